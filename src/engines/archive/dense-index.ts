// A dense index has every value of a column, and how many rows have it. It is a side file, which can be built again.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Database from 'better-sqlite3';
import { codeOf, fileError } from '../../core/errors';
import { OutputFile } from '../../core/output-file';
import type { Column, Table } from '../../core/table';
import { valueLiteral } from '../../core/value';
import type { ArchiveEntry, EntryTable } from '../../directory/archive-entries';
import { directoryPath } from '../../directory/database';
import { plainPath } from '../../sources/archive/gzipped';
import type { ExtractFile } from '../../sources/extract/extract-file';
import { SqliteBuilder } from '../../sources/sqlite/builder';
import { quote } from '../../sources/sqlite/dialect';

export const MOST_DENSE_INDEXES = 16;
const LONGEST_VALUE = 254;

export const indexPath = (id: string): string =>
  join(
    dirname(directoryPath()),
    'archive-indexes',
    `${createHash('sha256').update(id).digest('hex').slice(0, 32)}.index`,
  );

const tableFor = (table: string, column: string): string => quote(JSON.stringify([table, column]));

export const denseColumns = ({ columns }: EntryTable): EntryTable['columns'] =>
  columns.filter(({ index }) => index === 'dense');

/** Why a column can have no dense index, if that is so. */
export function denseObstacle(file: ExtractFile, table: Table, { name, type }: Column): string | undefined {
  if (type.numbersAsText) return 'its numbers have too many digits';
  const longest = Number(file.aggregate(table, `max(octet_length(${quote(name)}))`, 1, file.lastRow(table)));
  return longest > LONGEST_VALUE ? `it has a value of more than ${LONGEST_VALUE} bytes` : undefined;
}

/** Replaces an archive's side file with one for the dense indexes that some tables have. */
export function writeDenseIndexes({ path, id }: ArchiveEntry, tables: readonly EntryTable[]): void {
  const wanted = tables.flatMap((table) =>
    denseColumns(table).map(({ name }) => [table.name, name] as const),
  );
  if (wanted.length === 0) return rmSync(indexPath(id), { force: true });
  try {
    mkdirSync(dirname(indexPath(id)), { recursive: true });
  } catch (error) {
    throw fileError('write', indexPath(id), error);
  }
  const output = new OutputFile(indexPath(id), true);
  const builder = new SqliteBuilder(output.temporaryPath);
  try {
    builder.run(`ATTACH ${valueLiteral(plainPath(path))} AS archive`);
    for (const [table, column] of wanted)
      builder.run(`CREATE TABLE main.${tableFor(table, column)} AS SELECT ${quote(column)} AS value, count(*) AS copies
        FROM archive.${quote(table)} GROUP BY ${quote(column)}, typeof(${quote(column)})`);
    builder.run('COMMIT');
    builder.close();
    output.finish();
  } finally {
    builder.close();
    output.discard();
  }
}

/** How many rows meet a condition. Nothing unless that is about one column alone, which has a dense index. */
export function denseCount({ id }: ArchiveEntry, table: EntryTable, condition: string): number | undefined {
  for (const { name } of existsSync(indexPath(id)) ? denseColumns(table) : []) {
    let database: Database.Database | undefined;
    try {
      database = new Database(indexPath(id), { readonly: true });
      // Whatever else the condition names is unknown here, and so is refused.
      const values = `SELECT value AS ${quote(name)}, copies AS kinset_copies FROM ${tableFor(table.name, name)}`;
      return Number(
        database
          .prepare(
            `SELECT total(kinset_copies) FROM (${values}) AS ${quote(table.name)} WHERE (${condition}\n)`,
          )
          .pluck()
          .get(),
      );
    } catch (error) {
      if (
        !codeOf(error)?.startsWith('SQLITE') &&
        !(error instanceof RangeError || error instanceof TypeError)
      )
        throw error;
    } finally {
      database?.close();
    }
  }
  return undefined;
}
