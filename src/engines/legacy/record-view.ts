import { KinsetError } from '../../core/errors';
import type { Table } from '../../core/table';
import { valueText } from '../../core/value';
import { counted, grouped } from '../../core/wording';
import type { FieldView } from '../../sources/files/record-file';
import type { RecordTable } from '../../sources/files/record-table';
import type { Source } from '../../sources/source';

/** One record, field by field. */
export interface RecordView {
  number: number;
  /** Where it starts in the file, and its length without framing. */
  offset: number;
  length: number;
  fields: FieldView[];
  /** What is wrong with the file as a whole. */
  problem: string | undefined;
  isRow: boolean;
}

const RECORDS_PER_TURN = 5000;

export async function recordsBehind(source: Source, table: Table): Promise<RecordTable> {
  const records = table.file && (await source.recordsOf?.(table));
  if (!records) throw new KinsetError(`${table.label} is not in a record file, so it has no layout.`);
  return records;
}

export const invalidCount = ({ fields }: Pick<RecordView, 'fields'>): number =>
  fields.filter(({ state }) => state === 'invalid').length;

export async function viewRecord(
  records: RecordTable,
  number: number,
  signal?: AbortSignal,
): Promise<RecordView> {
  const { framer, format, bytes } = records.file;
  const cursor = await records.recordAt(number, signal);
  if (!cursor)
    throw new KinsetError(
      `${bytes.name} has ${counted(await records.recordCount(signal), 'record')}, so there is no record ${grouped(number)}.`,
    );
  let problem;
  try {
    framer.check?.();
  } catch (error) {
    if (!(error instanceof KinsetError)) throw error;
    problem = error.message;
  }
  return {
    number,
    offset: cursor.start,
    length: cursor.to - cursor.from,
    fields: format.inspect(cursor),
    problem,
    isRow: records.isRow(cursor),
  };
}

/** The number of the table's next record after one, or of its next that has an invalid field. */
export async function nextRecord(
  records: RecordTable,
  after: number,
  onlyInvalid: boolean,
  signal?: AbortSignal,
): Promise<number | undefined> {
  const found = { isInvalid: false };
  const faults = { note: () => undefined, invalid: () => void (found.isInvalid = true) };
  for (let cursor = await records.cursorAfter(after, signal); records.step(cursor);) {
    if (records.isRow(cursor)) {
      if (onlyInvalid) records.file.format.decode(cursor, faults);
      if (found.isInvalid || !onlyInvalid) return cursor.number;
    }
    if (cursor.number % RECORDS_PER_TURN === 0) {
      await records.pause(signal);
      cursor = await records.cursorAfter(cursor.number, signal);
    }
  }
  return undefined;
}

/** A field's value, or why it has none. The mark at its start says so without colour. */
export function viewText({ state, value, scale, remark, bytes }: FieldView): string {
  if (state === 'invalid') return `!! not ${remark ?? 'valid'}`;
  if (state === 'other') return '(another redefinition applies)';
  if (state === 'missing') return '(the record ends before it)';
  if (state === 'blank')
    return bytes.length > 0 && bytes.every((byte) => byte === 0) ? '(low-values: NULL)' : '(blank: NULL)';
  const text = value instanceof Uint8Array ? '' : valueText(value ?? '', scale);
  return remark ? `${text}  = ${remark}` : text;
}

export function verdictOn(view: RecordView): string {
  const invalid = invalidCount(view);
  const own =
    invalid > 0
      ? `${counted(invalid, 'field')} ${invalid === 1 ? 'does' : 'do'} not decode. Check the copybook, the code page and the framing.`
      : undefined;
  return (
    view.problem ??
    (view.isRow
      ? (own ?? 'Every field decodes.')
      : 'This record is not a row of the table: it is empty, deleted or of another kind.')
  );
}
