import { chmodSync, constants, copyFileSync } from 'node:fs';
import Database from 'better-sqlite3';
import * as z from 'zod/mini';
import { codeOf, fileError, KinsetError, messageOf } from '../../core/errors';
import { OutputFile } from '../../core/output-file';
import type { Table } from '../../core/table';
import type { Task } from '../../core/task';
import { valueAt, valueLiteral, type Row } from '../../core/value';
import { listed } from '../../core/wording';
import { plainPath } from '../../sources/archive/gzipped';
import type { ExtractFile } from '../../sources/extract/extract-file';
import { EXTRACT_APPLICATION_ID, ROW_NUMBER } from '../../sources/extract/format';
import type { Source } from '../../sources/source';
import { quote } from '../../sources/sqlite/dialect';
import type { Pairing } from '../insert/pairing';
import { LiveRows } from './live-rows';
import { isWithin, type Ranges } from './marks';

const PRESENT_FACT = 'present';

const presenceSchema = z.array(
  z.object({
    /** As the destination calls it. */
    name: z.string(),
    rows: z.int(),
    /** Of those that were archived for deletion, and what is wrong with the first. */
    differing: z.int(),
    example: z.string(),
  }),
);
export type Presence = z.infer<typeof presenceSchema>;

export const presenceIn = ({ description }: ExtractFile): Presence =>
  presenceSchema.parse(JSON.parse(description.facts.get(PRESENT_FACT) ?? '[]'));

/** Whether a map gave a row these values for its key. */
export type IsRekeyed = (table: Table, number: number, key: Row) => boolean;

async function dropPresent(
  database: Database.Database,
  source: Source,
  pairing: Pairing,
  { marked, isRekeyed }: { marked: Ranges; isRekeyed: IsRekeyed | undefined },
  task: Task,
): Promise<Presence[number]> {
  const { file, from, to, key } = pairing;
  const presence = { name: to.label, rows: 0, differing: 0, example: '' };
  if ((await source.page({ table: to }, { range: {}, limit: 1 }, task.signal)).length === 0) return presence;
  const finder = new LiveRows(source, pairing, { isToDelete: false, signal: task.signal });
  const drop = database.prepare(`DELETE FROM ${quote(from.name)} WHERE ${ROW_NUMBER} = ?`);
  let done = 0;
  for (const rows of file.rows(from)) {
    task.progress(`Looking at ${to.label}`, (done += rows.length));
    for (const { number, live, changed } of await finder.find(pairing.prepare(rows))) {
      if (!live) continue;
      drop.run(number);
      presence.rows++;
      if (changed.length === 0) continue;
      const named = key.map(({ name, index }) => `${name}=${valueLiteral(live[index] ?? null)}`);
      if (
        isRekeyed?.(
          from,
          number,
          key.map(({ index }) => valueAt(live, index)),
        )
      )
        throw new KinsetError(
          `A map gives a row of ${to.label} the key ${named.join(', ')}, which another row has. Nothing was restored.`,
        );
      if (!isWithin(marked, number) || presence.differing++ > 0) continue;
      presence.example = `${named.join(', ')} differs in ${listed(changed)}. If another row has taken that key, the restored children now belong to it.`;
    }
  }
  return presence;
}

/** Writes an extract of those rows of a file that a database lacks, which also says how many it has. */
export async function writeMissingRows(
  source: Source,
  { file, pairings }: { file: ExtractFile; pairings: readonly Pairing[] },
  { marks, isRekeyed }: { marks: ReadonlyMap<Table, Ranges>; isRekeyed?: IsRekeyed },
  { path, facts }: { path: string; facts: Record<string, string> },
  task: Task,
): Promise<void> {
  const output = new OutputFile(path, true);
  let database: Database.Database | undefined;
  try {
    copyFileSync(plainPath(file.path), output.temporaryPath, constants.COPYFILE_FICLONE);
    chmodSync(output.temporaryPath, 0o600);
    database = new Database(output.temporaryPath);
    database.exec(`PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; BEGIN;
      PRAGMA application_id = ${EXTRACT_APPLICATION_ID}; DROP TABLE IF EXISTS kinset_seals`);
    const presence: Presence = [];
    for (const pairing of pairings.filter(
      ({ mode, key, to }) => (mode === 'insert' || key.length === 0) && !to.file,
    ))
      presence.push(
        await dropPresent(
          database,
          source,
          pairing,
          { marked: marks.get(pairing.from) ?? [], isRekeyed },
          task,
        ),
      );
    for (const fact of Object.entries({ ...facts, [PRESENT_FACT]: JSON.stringify(presence) }))
      database.prepare('INSERT OR REPLACE INTO kinset_file VALUES (?, ?)').run(fact);
    database.exec('COMMIT').close();
    output.finish();
  } catch (error) {
    const code = error instanceof KinsetError ? undefined : codeOf(error);
    if (code?.startsWith('SQLITE')) throw new KinsetError(`Cannot write ${path}: ${messageOf(error)}.`);
    throw code ? fileError('write', path, error) : error;
  } finally {
    database?.close();
    output.discard();
  }
}
