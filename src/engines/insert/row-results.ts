import { itemAt, KinsetError } from '../../core/errors';
import type { Table } from '../../core/table';
import { valueText, type Row } from '../../core/value';
import { ExtractFile, numberOf } from '../../sources/extract/extract-file';
import { ControlFile } from './control-file';
import { loadedFile } from './insert-request';

/** What became of one row of the file. */
export interface RowResult {
  table: Table;
  row: number;
  /** `OK: n` with the number of its commit, UNPROCESSED, or why it was discarded. */
  status: string;
  reason: string;
  /** A value that could not be converted has > before it. */
  values: Row;
}

const DISCARDS_PER_READ = 1000;

function* resultsOf(
  file: ExtractFile,
  control: ControlFile,
  table: Table,
  all: boolean,
): Generator<RowResult> {
  const commits = control.commitsOf(table.name);
  const retriedIn = new Map(commits.flatMap(({ unit, retried }) => retried.map((row) => [row, unit])));
  function* discardedRows(): Generator<Row[]> {
    for (
      let after = 0, some;
      (some = control.discardsOf(table.name, after + 1, Infinity, DISCARDS_PER_READ)).length > 0;
      after = itemAt(some, -1).row
    )
      yield file.rowsNumbered(
        table,
        some.map(({ row }) => row),
      );
  }
  for (const rows of all ? file.rows(table) : discardedRows()) {
    const discards = new Map(
      control
        .discardsOf(table.name, numberOf(rows[0] ?? [0]), numberOf(rows.at(-1) ?? [0]))
        .map((discard) => [discard.row, discard]),
    );
    for (const stored of rows) {
      const row = numberOf(stored);
      const discard = discards.get(row);
      const unit = retriedIn.get(row) ?? commits.find(({ upTo }) => (upTo ?? 0) >= row)?.unit;
      const values = table.columns.map(({ name, index }) =>
        name === discard?.column ? `>${valueText(stored[index] ?? 'NULL')}` : (stored[index] ?? null),
      );
      yield {
        table,
        row,
        status: discard?.status ?? (unit === undefined ? 'UNPROCESSED' : `OK: ${unit}`),
        reason: discard?.reason ?? '',
        values,
      };
    }
  }
}

/** The rows that an insert discarded or a delete withheld, or all of them. */
export function* rowResults(request: Parameters<typeof loadedFile>[0], all: boolean): Generator<RowResult> {
  const control = new ControlFile(request.control ?? '');
  const file = new ExtractFile(loadedFile(request));
  try {
    if (file.fingerprint !== control.facts.fingerprint)
      throw new KinsetError(`${file.path} has changed since the job ran, so its rows cannot be shown.`);
    for (const table of file.description.catalog.tables) yield* resultsOf(file, control, table, all);
  } finally {
    file.close();
    control.close();
  }
}
