import { unwatchedTask } from '../../src/core/task';
import { newControlPath, runHere } from '../../src/engines/jobs/jobs';
import { scratchPath } from './databases';
import { inserted } from './subsets';

let lastNumber = 0;

async function run(db, request) {
  const { id, outcome } = await runHere(
    { request: { database: { address: db.path }, control: newControlPath(), ...request } },
    { password: URL.parse(db.path)?.password },
    unwatchedTask(),
  );
  return { id, ...outcome };
}

/** Runs an archive as a job. It defers the delete, unless told otherwise. */
export async function archived(db, start, where, settings = {}) {
  const path = scratchPath(`archive${++lastNumber}.ka`);
  return {
    path,
    ...(await run(db, { kind: 'archive', start, where, output: path, deletion: 'later', ...settings })),
  };
}

export const deleted = (archive, db, settings) =>
  run(db, { kind: 'delete', file: archive.path, ...settings });
export const restored = (archive, db, settings) => inserted(archive, db, { restore: {}, ...settings });

/** All rows of some tables as sorted texts, each led by its table. */
export async function contentsOf(db, ...tables) {
  const lines = [];
  for (const table of tables)
    lines.push((await db.rows(`SELECT * FROM ${table}`)).map((row) => `${table} ${row.map(String).join()}`));
  return lines.flat().sort();
}
