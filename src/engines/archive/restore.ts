import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { KinsetError } from '../../core/errors';
import { scratchFolder } from '../../core/scratch-folder';
import type { Table } from '../../core/table';
import type { Task } from '../../core/task';
import { counted } from '../../core/wording';
import { refuseIfDamaged } from '../../sources/archive/seal';
import { ExtractFile } from '../../sources/extract/extract-file';
import { openSource } from '../../sources/open-source';
import type { Source } from '../../sources/source';
import { ControlFile } from '../insert/control-file';
import { insert, planInsert } from '../insert/insert';
import type { InsertReport } from '../insert/insert-report';
import { loadedFile, type InsertRequest } from '../insert/insert-request';
import { extract } from '../subset/extract';
import { marksIn, type Ranges } from './marks';
import { presenceIn, writeMissingRows, type Presence } from './missing-rows';

/** Takes the rows that were asked for, with their children and parents in the archive. */
async function select({ file, restore }: InsertRequest, output: string, task: Task): Promise<void> {
  const source = await openSource(file, {});
  const request = {
    kind: 'extract',
    database: { address: file },
    ...restore,
    output,
    replace: true,
  } as const;
  const { rows } = await extract(source, request, task).finally(() => source.close());
  if (rows === 0)
    throw new KinsetError(`No row of ${restore?.start ?? ''} in ${file} meets the condition.`, {
      field: 'where',
    });
}

/** A selection numbers its rows anew. Those that it took for their own sake count as marked, in a table that has marks. */
function marksInSelection(archive: ExtractFile, { description }: ExtractFile): Map<Table, Ranges> {
  const marked = Array.from(marksIn(archive).keys(), ({ name }) => name);
  const own = description.taken.filter(
    ({ table, onlyAsParent }) => !onlyAsParent && marked.includes(table.name),
  );
  return new Map(
    own.map(({ table }) => [
      table,
      own.filter((each) => each.table === table).map(({ first, last }) => [first, last]),
    ]),
  );
}

async function stage(source: Source, request: InsertRequest, path: string, task: Task): Promise<void> {
  await refuseIfDamaged(request.file, task);
  const archive = new ExtractFile(request.file);
  const selection = `${path}.selection`;
  let file = archive;
  try {
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    if (request.restore?.start !== undefined) {
      await select(request, selection, task);
      file = new ExtractFile(selection);
    }
    const marks = file === archive ? marksIn(archive) : marksInSelection(archive, file);
    await writeMissingRows(source, await planInsert(source, file, request, task), marks, path, task);
  } finally {
    for (const each of [file, archive]) each.close();
    rmSync(selection, { force: true });
  }
}

function withPresence(report: InsertReport, presence: Presence): InsertReport {
  const present = presence.reduce((sum, { rows }) => sum + rows, 0);
  const differences = presence.flatMap(({ name, differing, example }) =>
    differing > 0
      ? `${name} has ${counted(differing, 'row')} that changed after being archived for deletion, and keeps ${differing > 1 ? 'them. The first:' : 'it:'} ${example}`
      : [],
  );
  return {
    ...{ ...report, present, rows: report.rows + present, findings: [...differences, ...report.findings] },
    tables: report.tables.map((table) => {
      const { rows = 0 } = presence.find(({ name }) => name === table.name) ?? {};
      return { ...table, present: rows, rows: table.rows + rows };
    }),
  };
}

/** An insert of the rows that the destination lacks. They are set aside first, and a restart goes on with those. */
export async function restore(source: Source, request: InsertRequest, task: Task): Promise<InsertReport> {
  const { control } = request;
  if (control !== undefined && source.readOnlyReason) throw new KinsetError(source.readOnlyReason);
  const folder = control === undefined ? scratchFolder() : undefined;
  const path = folder ? join(folder.path, 'missing') : loadedFile(request);
  let report: InsertReport | undefined;
  try {
    if (control === undefined || !ControlFile.exists(control)) await stage(source, request, path, task);
    else if (!existsSync(path)) return await restoreAfresh(source, request, control, task);
    const missing = new ExtractFile(path);
    missing.close();
    report = await insert(source, { ...request, file: path }, task);
    return { ...withPresence(report, presenceIn(missing)), file: request.file };
  } finally {
    folder?.remove();
    if (report?.stopped === null && report.discarded === 0) rmSync(path, { force: true });
  }
}

/** The rows that were set aside are gone, as when the job was killed in its last moment. Looking again does no harm. */
function restoreAfresh(
  source: Source,
  request: InsertRequest,
  control: string,
  task: Task,
): Promise<InsertReport> {
  rmSync(control);
  return restore(source, request, task);
}
