import { existsSync } from 'node:fs';
import { KinsetError } from '../../core/errors';
import { OutputFile } from '../../core/output-file';
import { valueLiteral } from '../../core/value';
import { storableNames } from '../../sources/extract/format';
import { SqliteBuilder } from '../../sources/sqlite/builder';
import { quote } from '../../sources/sqlite/dialect';
import { loadedFile } from '../insert/insert-request';
import { rowResults, type RowResult } from '../insert/row-results';
import { discardLogPath, loggedDiscards, type MapDiscard } from '../mapping/discard-log';
import { changesOf, type Request } from './requests';

// What became of a job's rows: those that its maps did not let through, and for an insert what the destination said.

const MAP_DISCARDS = 'Discarded by maps';

function loadResults(request: Request, all: boolean): Iterable<RowResult> {
  const changes = changesOf(request);
  const hasRows = changes && (loadedFile(changes) === changes.file || existsSync(loadedFile(changes)));
  if (all && !hasRows)
    throw new KinsetError('Only the discards of this job are kept, and not its other rows.');
  return hasRows ? rowResults(changes, all) : [];
}

const mapDiscards = ({ control }: Request): Iterable<MapDiscard> =>
  control === undefined ? [] : loggedDiscards(discardLogPath(control));

export function* discardsOf(request: Request, all: boolean): Generator<MapDiscard> {
  yield* mapDiscards(request);
  for (const { table, row, status, reason, values } of loadResults(request, all)) {
    const key = table.identity.slice(0, -1);
    const shown = (key.length > 0 ? key : table.columns).map(
      ({ name, index }) => `${name}=${valueLiteral(values[index] ?? null)}`,
    );
    yield { table: table.name, row, key: shown.join(', '), status, reason };
  }
}

/** A SQLite database with a table for each that has results, to browse or to query. Returns how many rows it has. */
export function writeRowResults(request: Request, all: boolean, path: string, replace: boolean): number {
  const output = new OutputFile(path, replace);
  const builder = new SqliteBuilder(output.temporaryPath);
  const define = (table: string, columns: string[]): void => {
    if (!builder.rowCounts.has(table))
      builder.run(`CREATE TABLE ${quote(table)} (${storableNames(columns, /^$/).map(quote).join()})`);
  };
  try {
    for (const { table, row, key, status, reason } of mapDiscards(request)) {
      define(MAP_DISCARDS, ['Table', 'Row', 'Status', 'Reason', 'Key']);
      builder.add(MAP_DISCARDS, [table, BigInt(row), status, reason, key]);
    }
    for (const { table, status, reason, values } of loadResults(request, all)) {
      define(table.name, ['Done', 'Status', 'Reason', ...table.columns.map(({ name }) => name)]);
      builder.add(table.name, [
        status.startsWith('OK') ? 'Y' : reason ? 'X' : 'N',
        status,
        reason,
        ...values,
      ]);
    }
    builder.finish();
    output.finish();
    return [...builder.rowCounts.values()].reduce((sum, count) => sum + count, 0);
  } finally {
    builder.close();
    output.discard();
  }
}
