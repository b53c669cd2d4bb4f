import { basename, extname } from 'node:path';
import { KinsetError } from '../../core/errors';
import { STANDARD_INPUT } from '../../core/file-address';
import { readingSchema, type Field, type FileOptions, type Reading } from '../../core/record-layout';
import type { Column, RecordStructure } from '../../core/table';
import { codePage } from './code-pages';
import { openDbase } from './dbase/dbase-file';
import { looksLikeDbase } from './dbase/header';
import { describedFields, openCsv, openDescribed, type KnownColumn } from './delimited/delimited-file';
import { columnsOf } from './delimited/delimited-format';
import { openJsonLines } from './delimited/json-lines';
import { notationFor } from './delimited/value-types';
import type { FileBytes } from './file-bytes';
import { openFixed, shapeOf } from './fixed/fixed-file';
import { columnName } from './fixed/slots';
import { FORMAT_FILES, readDefinitionFile, type FileDefinition } from './layouts/definition-file';
import type { Layout } from './layouts/layout';
import { applyChoices, chosenRecord, readLayout, recordNames, withPositions } from './layouts/read-layout';
import type { RecordFile } from './record-file';
import { beside } from './side-files';

/** All that is known of a file before it is opened. */
export interface FileDescription {
  reading: Reading;
  layout?: (Omit<Layout, 'positions'> & Partial<Layout>) | undefined;
  /** For a file that describes itself: its columns as they were found before. */
  known?: readonly KnownColumn[] | undefined;
  definition?: FileDefinition | undefined;
}

const FORMATS: Record<string, Reading['from']> = {
  csv: 'csv',
  tsv: 'csv',
  tab: 'csv',
  psv: 'csv',
  jsonl: 'jsonl',
  ndjson: 'jsonl',
  dbf: 'dbase',
};
const ENCODINGS: Partial<Record<Layout['language'], string>> = { fmt: 'latin1', ebc: 'cp037' };

const formatByName = (path: string): Reading['from'] =>
  FORMATS[extname(path.replace(/\.gz$/i, '')).slice(1).toLowerCase()];

const sideLayout = (path: string): string | undefined =>
  beside(path, 'fmt') ?? beside(path, 'ebc') ?? beside(path, 'dmt');

export const describesItself = (path: string): boolean =>
  formatByName(path) !== undefined || (!/\.(fmt|ebc|dmt|def)$/i.test(path) && sideLayout(path) !== undefined);

function readingIn(options: FileOptions): Reading {
  return Object.fromEntries(Object.entries(options).filter(([name]) => name in readingSchema.shape));
}

/** Finds and reads the layout. The options come first, then the files beside the data, then `defaults`. */
export function describeFile(
  path: string,
  options: FileOptions,
  defaults: Pick<FileOptions, 'layout' | 'def'> = {},
): FileDescription {
  const reading = readingIn(options);
  const named = reading.from ?? formatByName(path);
  const ownDefinition = options.layout ? undefined : beside(path, 'def');
  const found = [options.def ?? ownDefinition ?? defaults.def].flatMap((each) =>
    each === undefined ? [] : readDefinitionFile(each),
  )[0];
  // Files of one base name and several kinds may share a folder.
  const definition =
    options.def === undefined && named === 'dbase' && found?.type !== 'dBASE3' ? undefined : found;
  const extension = definition && FORMAT_FILES[definition.type];
  const isBare = definition?.type === 'dBASE3' || (reading.from ?? 'fixed') !== 'fixed';
  const own = isBare
    ? undefined
    : extension
      ? beside(path, extension)
      : named
        ? beside(path, 'dmt')
        : sideLayout(path);
  const paths =
    options.layout ??
    (own && named !== 'dbase' ? [own] : isBare || (named && !definition) ? undefined : defaults.layout);
  if (!paths?.length) {
    if (extension && !named)
      throw new KinsetError(
        `${basename(path)} is of the type ${definition.type}, and has no .${extension} file beside it.`,
        { field: 'layout' },
      );
    const stray = (['record', 'when', 'split', 'framing', 'recordLength'] as const).find(
      (name) => options[name],
    );
    if (stray ?? named === 'fixed')
      throw new KinsetError(`${basename(path)} needs a layout for that. Name its copybook (--layout).`, {
        field: 'layout',
      });
    return { definition, reading: { ...reading, from: definition?.type === 'dBASE3' ? 'dbase' : named } };
  }
  const layout = readLayout(paths);
  layout.fields = chosenRecord(layout, options.record);
  applyChoices(layout.fields, options.when ?? []);
  const encoding = reading.encoding ?? (definition?.type === 'EBCDIC' ? 'cp037' : ENCODINGS[layout.language]);
  return { layout, definition, reading: { ...reading, encoding } };
}

export const isFlat = ({ language }: Pick<Layout, 'language'>): boolean =>
  language !== 'cobol' && language !== 'pli';

export async function openRecordFile(
  file: FileBytes,
  { reading, layout, known }: FileDescription,
): Promise<RecordFile> {
  if (layout?.delimiters)
    return openDescribed(file, layout.fields, layout.delimiters, reading, layout.topOffset);
  if (layout) {
    return withPositions(layout.positions, () =>
      openFixed(file, { fields: layout.fields, isFlat: isFlat(layout) }, reading, layout.topOffset),
    );
  }
  const head = file.read(0, 256);
  const from =
    reading.from ??
    (looksLikeDbase(head) ? 'dbase' : /^\W{0,8}\{\W{0,4}"/.test(head.toString('latin1')) ? 'jsonl' : 'csv');
  if (from === 'dbase') return openDbase(file, reading);
  return from === 'jsonl' ? openJsonLines(file, reading, known) : openCsv(file, reading, known);
}

/** The columns that a description gives without its file. */
export function describedColumns({ reading, layout, known = [] }: FileDescription): {
  columns: readonly Column[];
  structure?: RecordStructure;
} {
  if (layout && !layout.delimiters)
    return shapeOf({ fields: layout.fields, isFlat: isFlat(layout) }, reading);
  const fields = layout
    ? describedFields(layout.fields)
    : known.map(({ name, type }) => ({ name, notation: notationFor(type) }));
  return { columns: columnsOf(fields, codePage(reading.encoding ?? 'utf-8')) };
}

export function tableNameFor(path: string, fields: readonly Field[] = []): string {
  const record = fields.find(({ level, hidden, type }) => level === 1 && !hidden && type === 'GRP');
  if (record && recordNames(fields).length > 0 && record.name !== 'FILLER') return columnName(record);
  const plain = basename(path).replace(/\.gz$/i, '');
  return path === STANDARD_INPUT
    ? 'stdin'
    : plain
        .slice(0, plain.length - extname(plain).length)
        .replace(/[.%*]/g, '_')
        .replace(/^(?=(sqlite|kinset)_)/i, '_');
}
