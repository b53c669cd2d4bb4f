import { KinsetError } from '../../../core/errors';
import type { Field, FileOptions } from '../../../core/record-layout';
import { codePage } from '../../../sources/files/code-pages';
import { FileBytes } from '../../../sources/files/file-bytes';
import {
  describeFile,
  isFlat,
  openRecordFile,
  type FileDescription,
} from '../../../sources/files/file-description';
import { isEndOfRecord } from '../../../sources/files/layouts/format-file';
import type { RecordFile } from '../../../sources/files/record-file';
import { RecordTable } from '../../../sources/files/record-table';
import { FieldSizes, fieldNames } from '../derived-fields';

/** A job can copy filler too, so there it has a column. */
export const withFillers = (fields: readonly Field[]): Field[] =>
  fields.map((field) =>
    field.hidden && !isEndOfRecord(field) ? { ...field, hidden: undefined, column: field.name } : field,
  );

/** The files that a job has open. */
export class JobFiles {
  private readonly opened: RecordFile[] = [];

  constructor(private readonly defaults: Pick<FileOptions, 'layout' | 'def'>) {}

  async open(path: string, options: FileOptions = {}): Promise<RecordTable> {
    const bytes = await FileBytes.open(path);
    try {
      const found = describeFile(path, options, this.defaults);
      const description: FileDescription =
        found.layout && isFlat(found.layout)
          ? { ...found, layout: { ...found.layout, fields: withFillers(found.layout.fields) } }
          : found;
      return new RecordTable(this.keep(await openRecordFile(bytes, description)), description);
    } catch (error) {
      bytes.close();
      throw error;
    }
  }

  keep(file: RecordFile): RecordFile {
    this.opened.push(file);
    return file;
  }

  close(): void {
    for (const file of this.opened) {
      file.close?.();
      file.bytes.close();
    }
  }
}

/** A file's fields in the terms of a format file. Where it gives no length, its longest value does. */
export async function flatFieldsOf(records: RecordTable, signal: AbortSignal): Promise<Field[]> {
  const {
    file,
    description: { layout },
  } = records;
  const own =
    layout && isFlat(layout)
      ? layout.fields
      : file.reading.from === 'dbase'
        ? file.shape?.shown.map(({ field }) => field)
        : undefined;
  const isUsable = ({ type, length }: Field, index: number): boolean =>
    length !== undefined &&
    (layout !== undefined ||
      (['CHR', 'NUM', 'DAT', 'LOG'].includes(type) && file.format.columns[index]?.type.kind !== 'float'));
  if (own?.every(isUsable)) return own;
  const { columns } = file.format;
  const sizes = new FieldSizes(columns, codePage('utf-8'));
  for await (const rows of records.rows(signal)) sizes.add(rows);
  return sizes.fields(fieldNames(columns, 200), Infinity).map((measured, index) => {
    const field = own?.[index];
    if (field?.type === 'DAT' && field.length === undefined)
      return { ...field, length: field.picture?.length };
    return field && isUsable(field, index) ? field : measured;
  });
}

export function checkChangeable({ file }: RecordTable): void {
  if (!file.shape)
    throw new KinsetError(
      `${file.bytes.name} is a delimited file, so results cannot be posted back into it. Post them to a new one.`,
    );
  if (file.bytes.readOnlyReason) throw new KinsetError(file.bytes.readOnlyReason);
}
