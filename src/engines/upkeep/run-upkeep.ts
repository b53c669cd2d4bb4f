import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import Database from 'better-sqlite3';
import { KinsetError, messageOf } from '../../core/errors';
import { shippedPath } from '../../core/locations';
import { appendTextFile, isDatabase, isSameFile, OutputFile } from '../../core/output-file';
import { textToBytes } from '../../core/raw-text';
import { scratchFolder } from '../../core/scratch-folder';
import { shellWord } from '../../core/shell-word';
import type { Column } from '../../core/table';
import type { Task } from '../../core/task';
import { valueText, type Row } from '../../core/value';
import { counted } from '../../core/wording';
import { readHeader } from '../../sources/extract/format';
import { passwordOf } from '../connections/connections';
import type { Access, Outcome } from '../jobs/processes';
import type { UtilityRequest } from '../utilities/utility-request';

const LAST_LINES = 200;

/** Whether a row that a utility gave tells of damage or of orphans. */
export function isProblem(columns: readonly Column[], row: Row): boolean {
  return columns.some(({ name, index }) => {
    const text = valueText(row[index] ?? '');
    return (
      name === 'problem' ||
      (name === 'orphans' && text !== '0') ||
      (name === 'Msg_type' && /^error$/i.test(text))
    );
  });
}

/** Runs a script in a shell in which kinset is this program, and the password is in the engines' usual variables. */
export async function runUpkeep(
  { control, database }: UtilityRequest,
  script: string,
  { password = passwordOf(database.address), print }: Access,
  task: Task,
): Promise<Outcome> {
  const [folder, spool] = [scratchFolder(), control === undefined ? undefined : `${control}.report`];
  const path = join(folder.path, 'script');
  writeFileSync(path, script);
  writeFileSync(
    join(folder.path, 'kinset'),
    `#!/bin/sh\nexec ${[process.execPath, shippedPath('dist', 'kinset.cjs')].map(shellWord).join(' ')} "$@"\n`,
    { mode: 0o700 },
  );
  if (spool) mkdirSync(dirname(spool), { recursive: true, mode: 0o700 });
  if (spool) writeFileSync(spool, '', { mode: 0o600 });
  const env = {
    ...process.env,
    PATH: `${folder.path}:${process.env.PATH ?? ''}`,
    ...(password !== undefined && { PGPASSWORD: password, MYSQL_PWD: password }),
  };
  // In a group of its own, so that stopping it stops the program that it is running.
  const child = spawn('sh', ['-c', 'exec sh "$0" 2>&1', path], {
    env,
    detached: true,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const stop = (): void => {
    if (child.pid !== undefined && child.exitCode === null) process.kill(-child.pid);
  };
  const [lines, ended] = [new Array<string>(), once(child, 'close')];
  let [step, steps, count] = ['', 0, 0];
  task.signal.addEventListener('abort', stop);
  try {
    for await (const line of createInterface({ input: child.stdout })) {
      if (/^== UTIL\d+:/.test(line))
        task.progress((step = line.slice(3)), steps++, script.match(/== UTIL\d+:/g)?.length);
      if (lines.push(line) > LAST_LINES) lines.shift();
      if (spool) appendTextFile(spool, `${line}\n`);
      print?.(textToBytes(`${line}\n`));
      count++;
    }
    const [status] = (await ended) as [number | null];
    const state = task.signal.aborted
      ? 'cancelled'
      : status === 0
        ? 'done'
        : status === 1
          ? 'findings'
          : 'failed';
    const ran = `Ran ${counted(steps, 'step')}`;
    const summary = {
      done: `${ran}.`,
      findings: `${ran}, with findings.`,
      failed: `The script failed${step && ` in ${step}`}. What it had committed stays.`,
      cancelled: 'Stopped. What the script had done stays.',
    }[state];
    return {
      state,
      summary,
      lines: print ? [] : lines,
      spool: count > LAST_LINES && !print ? spool : undefined,
      report: { state, steps, lines },
    };
  } finally {
    task.signal.removeEventListener('abort', stop);
    folder.remove();
  }
}

export function copyDatabase(path: string, to: string): void {
  const [output, database] = [
    new OutputFile(to, false),
    new Database(path, { readonly: true, timeout: 30_000 }),
  ];
  try {
    database.prepare('VACUUM INTO ?').run(output.temporaryPath);
    output.finish();
  } catch (error) {
    throw error instanceof KinsetError ? error : new KinsetError(`Cannot write ${to}: ${messageOf(error)}.`);
  } finally {
    database.close();
    output.discard();
  }
}

/** Makes a SQLite database the same as a copy of it, under SQLite's own locks. */
export async function recoverFromCopy(copy: string, path: string): Promise<void> {
  if (!isDatabase(copy) || readHeader(copy).isExtract)
    throw new KinsetError(`${copy} is not a copy of a SQLite database.`);
  if (isSameFile(copy, path)) throw new KinsetError(`${copy} is the database itself.`);
  const database = new Database(copy, { readonly: true });
  try {
    // SQLite reads what a last page lacks as zeros.
    const isCut = statSync(copy).size % (database.pragma('page_size', { simple: true }) as number) !== 0;
    if (isCut || database.pragma('quick_check', { simple: true }) !== 'ok')
      throw new KinsetError(`${copy} is damaged, so nothing was recovered.`);
    await database.backup(path);
  } catch (error) {
    throw error instanceof KinsetError
      ? error
      : new KinsetError(`Cannot recover ${path}: ${messageOf(error)}.`);
  } finally {
    database.close();
  }
}
