import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { KinsetError } from '../../../core/errors';
import { named } from '../../../core/names';
import type { Field } from '../../../core/record-layout';
import { DBASE_DATE } from '../../../sources/files/dbase/dbase-file';
import { fileTypeNamed, type FileType } from '../../../sources/files/layouts/definition-file';
import { formatField, isEndOfRecord } from '../../../sources/files/layouts/format-file';
import { readLayout } from '../../../sources/files/layouts/read-layout';
import type { RecordFile } from '../../../sources/files/record-file';
import { beside } from '../../../sources/files/side-files';
import { emptyFile, type NewLayout } from '../record-output';
import { at, fail, type JobFile } from './job-file';
import { flatFieldsOf, withFillers, type JobFiles } from './job-input';

type CreateBlock = JobFile['create'][number];

/** A file to which a job adds records. With `fresh`, it needs a format file and a definition. */
export interface Destination {
  file: RecordFile;
  fields: readonly Field[];
  fresh?: { type: FileType; layout: NewLayout } | undefined;
}

const LANGUAGES = { dBASE3: 'fmt', delimited: 'dmt', ASCII: 'fmt', EBCDIC: 'ebc' } as const;

/** Only fixed records hold packed and binary fields. */
function adapted(field: Field, type: FileType): Field[] {
  const { name, precision = 1, scale = 0, length } = field;
  if (type === 'ASCII' || type === 'EBCDIC') return [field];
  if (isEndOfRecord(field) || (type === 'delimited' && /^FILLER\w{0,4}$/i.test(name))) return [];
  if (field.type === 'OTH') fail(`${name} is a binary field, which a ${type} file cannot hold.`);
  if (field.type === 'DEC')
    return [
      {
        level: 5,
        name,
        type: 'NUM',
        form: 'written',
        scale: field.scale,
        length: precision + 1 + Number(scale > 0),
      },
    ];
  return [
    field.type === 'DAT' && type === 'dBASE3'
      ? { ...field, length: DBASE_DATE.length, picture: DBASE_DATE }
      : { ...field, length, hidden: undefined },
  ];
}

async function createdLayout(
  block: CreateBlock,
  type: FileType,
  files: JobFiles,
  signal: AbortSignal,
): Promise<{ layout: NewLayout; head: Buffer | undefined }> {
  const clonePath = block.path('clone');
  const clone = clonePath === undefined ? undefined : await files.open(clonePath);
  const cloned = clone ? await flatFieldsOf(clone, signal) : [];
  const fields = block.one('clone', () => cloned.flatMap((field) => adapted(field, type))) ?? [];
  block.each('field', (line) => {
    const field = formatField(
      type === 'dBASE3' ? line.replace(/^([^,]*,[^,]*,\s*D)\s*$/i, `$1,${DBASE_DATE}`) : line,
      type === 'delimited',
    );
    if (named(fields, field.name).length > 0) fail(`There is a field ${field.name} already.`);
    if (type === 'dBASE3' && (field.type === 'DEC' || field.type === 'OTH'))
      fail(`A dBASE3 file cannot hold ${field.name}, which is packed or binary.`);
    const end = fields.findIndex(isEndOfRecord);
    fields.splice(end < 0 ? fields.length : end, 0, ...adapted(field, type));
  });
  if (fields.length === 0) block.fail('The output has no fields. Clone a format, or list some.');
  const topOffset = type === 'ASCII' || type === 'EBCDIC' ? clone?.description.layout?.topOffset : undefined;
  const layout = {
    language: LANGUAGES[type],
    fields,
    topOffset,
    delimiters: type === 'delimited' ? { record: '\r\n' } : undefined,
  };
  return { layout, head: topOffset ? clone?.file.bytes.read(0, topOffset) : undefined };
}

/** An output's own .dmt file wins if it gives every length. */
function ownFormat(path: string): NewLayout | undefined {
  const own = beside(path, 'dmt');
  const layout = own === undefined ? undefined : readLayout([own]);
  return layout?.fields.every(({ length }) => length !== undefined) ? layout : undefined;
}

export async function destinationAt(
  path: string,
  appends: boolean,
  block: CreateBlock | undefined,
  files: JobFiles,
  signal: AbortSignal,
): Promise<Destination> {
  const type = block && (block.one('type', fileTypeNamed) ?? block.fail('This block needs a File Type.'));
  const encoding = block?.one('encoding', String);
  if (!block || !type || (appends && existsSync(path))) {
    if (!existsSync(path))
      throw new KinsetError(`${path} does not exist, and no Create File for Output block describes it.`);
    const {
      file,
      description: { layout },
    } = await files.open(path, { encoding });
    const fields = layout?.fields ?? file.shape?.fields ?? [];
    if (appends) {
      file.framer.check?.();
      // A file that was made only to have a .dmt beside it may hold a blank or an empty line.
      if (!layout?.delimiters || !/^\s*$/.test(file.bytes.read(0, 8).toString())) return { file, fields };
    }
    if (fields.length === 0)
      throw new KinsetError(`${path} has no format file, so it needs a Create File for Output block.`);
    return {
      fields,
      file: files.keep(
        await emptyFile(
          basename(path),
          layout ?? { language: 'fmt', fields: [...fields] },
          file.reading,
          file.bytes.read(0, layout?.topOffset ?? 0),
        ),
      ),
    };
  }
  const own = type === 'delimited' ? ownFormat(path) : undefined;
  const { layout, head } = own
    ? { layout: own, head: undefined }
    : await createdLayout(block, type, files, signal);
  const reading = {
    encoding: encoding ?? { EBCDIC: 'cp037', dBASE3: 'windows-1252' }[type as string] ?? 'latin1',
    framing: 'fixed' as const,
    from: type === 'dBASE3' ? ('dbase' as const) : undefined,
  };
  const file = await emptyFile(
    basename(path),
    { ...layout, fields: withFillers(layout.fields) },
    reading,
    head,
  ).catch((error: unknown) =>
    at(block.position, () => {
      throw error;
    }),
  );
  return { file: files.keep(file), fields: layout.fields, fresh: own ? undefined : { type, layout } };
}
