import Database from 'better-sqlite3';
import type { Catalog } from '../../core/catalog';
import { KinsetError } from '../../core/errors';
import type { Column, Table } from '../../core/table';
import type { Task } from '../../core/task';
import { counted } from '../../core/wording';
import { ExtractFile } from '../../sources/extract/extract-file';
import { ROW_NUMBER } from '../../sources/extract/format';
import type { Source } from '../../sources/source';
import { quote } from '../../sources/sqlite/dialect';
import type { Phase } from '../actions/events';
import { ROW_STATUS, TableActions } from '../actions/table-actions';
import { destinationOf } from '../create/destination-names';
import type { Discard } from '../insert/control-file';
import { Pairing } from '../insert/pairing';
import type { ArchiveRequest } from './archive-request';
import { MARKS_FACT, without, type Ranges } from './marks';
import { actionPlan } from './stored-actions';

/** Adds the descendants of the rows that are skipped, since those would be orphans in the file. Returns how many they are. */
function addDescendants(
  database: Database.Database,
  { relationships }: Catalog,
  skipped: Map<string, number[]>,
): number {
  const list = (columns: readonly Column[]): string => columns.map(({ name }) => quote(name)).join();
  const among = `${ROW_NUMBER} IN (SELECT value FROM json_each(?))`;
  const [waiting, before] = [[...skipped], [...skipped.values()].flat().length];
  for (const [table, numbers] of waiting) {
    for (const { parent, parentColumns, child, childColumns, exit } of relationships) {
      const isPlain =
        parentColumns.every((each) => parent.columns.includes(each)) &&
        childColumns.every((each) => child.columns.includes(each));
      if (parent.name !== table || exit || !isPlain) continue;
      const known = skipped.get(child.name) ?? [];
      const found = database
        .prepare<string[], number>(
          `SELECT ${ROW_NUMBER} FROM ${quote(child.name)} WHERE NOT ${among} AND (${list(childColumns)}) IN (SELECT ${list(parentColumns)} FROM ${quote(table)} WHERE ${among})`,
        )
        .pluck()
        .all(JSON.stringify(known), JSON.stringify(numbers));
      if (found.length === 0) continue;
      skipped.set(
        child.name,
        [...known, ...found].sort((a, b) => a - b),
      );
      waiting.push([child.name, found]);
    }
  }
  return [...skipped.values()].flat().length - before;
}

/** Takes rows out of an archive that is not sealed yet, and out of its marks. Returns how many descendants went with them. */
function leaveOut(path: string, catalog: Catalog, skipped: Map<string, number[]>): number {
  const database = new Database(path);
  try {
    database.exec('PRAGMA journal_mode = MEMORY; PRAGMA secure_delete = ON; BEGIN');
    const fact = database
      .prepare<[], string>(`SELECT value FROM kinset_file WHERE name = '${MARKS_FACT}'`)
      .pluck();
    const marks = JSON.parse(fact.get() ?? '{}') as Record<string, Ranges>;
    const descendants = addDescendants(database, catalog, skipped);
    for (const [table, numbers] of skipped) {
      database
        .prepare(`DELETE FROM ${quote(table)} WHERE ${ROW_NUMBER} IN (SELECT value FROM json_each(?))`)
        .run(JSON.stringify(numbers));
      database
        .prepare('UPDATE kinset_tables SET row_count = row_count - ? WHERE name = ?')
        .run(numbers.length, table);
      if (marks[table]) marks[table] = without(marks[table], numbers);
    }
    const left = Object.fromEntries(Object.entries(marks).filter(([, ranges]) => ranges.length > 0));
    database.prepare('UPDATE kinset_file SET value = ? WHERE name = ?').run(JSON.stringify(left), MARKS_FACT);
    database.exec('COMMIT');
    return descendants;
  } finally {
    database.close();
  }
}

/**
 * Runs an archive's actions for the rows in its file, which has no name yet. The rows came in sets, so this is when each has
 * its turn. Gives a finding for each table of which some were skipped.
 */
export async function runExtractActions(
  source: Source,
  catalog: Catalog,
  path: string,
  request: ArchiveRequest,
  task: Task,
): Promise<string[]> {
  const { bulk } = source;
  const [file, skipped, findings] = [new ExtractFile(path), new Map<string, number[]>(), new Array<string>()];
  try {
    const { tables } = file.description.catalog;
    const overall = {
      done: 0,
      errors: 0,
      total: tables.reduce((sum, table) => sum + file.rowCount(table), 0),
    };
    const actionsAt = async (phase: Phase): Promise<Map<Table, TableActions | undefined>> => {
      const [plan, all] = [
        actionPlan(file, phase, { choice: 'run', path: request.output }),
        new Map<Table, TableActions | undefined>(),
      ];
      for (const from of tables) {
        const to = plan?.tables[from.name] && destinationOf(file, from, catalog);
        const pairing = to && new Pairing(file, from, to, 'update', source, catalog);
        const run = { overall: () => overall, signal: task.signal };
        all.set(from, pairing && (await TableActions.of(source, pairing, plan, run, file.rowCount(from))));
      }
      return all;
    };
    await source.rollback();
    // A delete that could not run is better found before there is a file.
    await actionsAt('DEL');
    const acting = await actionsAt('EXT');
    if (![...acting.values()].some(Boolean)) return [];
    if (source.readOnlyReason) throw new KinsetError(source.readOnlyReason);
    let uncommitted = 0;
    const commitIf = async (isWanted: boolean): Promise<void> => {
      if (!isWanted) return;
      await bulk.end('commit');
      await bulk.begin();
      uncommitted = 0;
    };
    await bulk.begin();
    for (const [table, actions] of acting) {
      const [before, rows, discards] = [overall.done, file.rowCount(table), new Array<Discard>()];
      if (actions && rows > 0) await commitIf(await actions.atEdge('first'));
      for (const batch of actions?.hasRowActions ? file.rows(table) : []) {
        for (const row of batch) {
          task.progress(`Acting on ${table.label}`, overall.done, overall.total);
          const turn = await actions?.around(
            row,
            () => Promise.resolve(true),
            () => ROW_STATUS.done,
          );
          if (turn?.discard) overall.errors += Math.sign(discards.push(turn.discard));
          overall.done++;
          await commitIf(turn?.commits === true || ++uncommitted === request.actionCommit);
        }
      }
      overall.done = before + rows;
      if (actions) actions.tally.done = rows;
      if (actions && rows > 0) await commitIf(await actions.atEdge('last'));
      if (!discards[0]) continue;
      skipped.set(
        table.name,
        discards.map(({ row }) => row),
      );
      findings.push(
        `${counted(discards.length, 'row')} of ${table.label} stayed out of the archive. ${discards[0].reason}`,
      );
    }
    await bulk.end('commit');
  } finally {
    file.close();
  }
  const descendants = skipped.size > 0 ? leaveOut(path, file.description.catalog, skipped) : 0;
  return descendants > 0
    ? [...findings, `So did ${counted(descendants, 'descendant')} of those rows.`]
    : findings;
}
