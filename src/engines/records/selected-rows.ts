import type { Column } from '../../core/table';
import type { Row } from '../../core/value';
import type { FileDescription } from '../../sources/files/file-description';
import type { RecordTable } from '../../sources/files/record-table';
import { Limiter, type Limits } from './input-limits';
import { call, type Term } from './language/terms';
import { RecordScope, type ScopeOptions } from './record-scope';

export interface Selecting {
  name: string;
  scope: RecordScope;
  /** If the rows are those of a file, and so end in their numbers. */
  records: RecordTable | undefined;
  limits: Limits;
  filter: Term | undefined;
}

export function scopeFor(
  columns: readonly Column[],
  description: FileDescription | undefined,
  excuses?: ScopeOptions['excuses'],
): RecordScope {
  return new RecordScope(columns, {
    aliases: description?.definition?.aliases,
    fields: description?.layout?.fields,
    excuses,
  });
}

/** The rows that are not marked as deleted, are within the limits, and pass the filter. Each is in the form of its scope. */
export async function* selectedRows(
  batches: AsyncIterable<Row[]> | Iterable<Row[]>,
  { name, scope, records, limits, filter }: Selecting,
): AsyncGenerator<readonly Row[]> {
  const limiter = new Limiter(limits);
  const { isDeleted, reading } = records?.file ?? {};
  const recordAt = isDeleted && reading?.deleted ? records?.follower() : undefined;
  const { deleteMark } = scope;
  const isLive =
    deleteMark && !reading?.deleted ? call('L', [deleteMark], (mark) => mark !== 'true') : undefined;
  let count = 0;
  for await (const batch of batches) {
    const rows: Row[] = [];
    for (const row of batch) {
      const number = records ? Number(row.at(-1)) : ++count;
      const record = recordAt && (await recordAt(number));
      rows.push(scope.rowFor(row, number, record && isDeleted?.(record)));
    }
    const taken = (await scope.passing(isLive, rows, name)).filter(() => limiter.takes());
    const passed = await scope.passing(filter, taken, name);
    if (passed.length > 0) yield passed;
    if (limiter.isDone) return;
  }
}
