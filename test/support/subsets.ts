import { writeFileSync } from 'node:fs';
import { unwatchedTask } from '../../src/core/task';
import { definitionSchema } from '../../src/directory/definition-schemas';
import { saveDefinition } from '../../src/directory/definitions';
import { newControlPath, runHere } from '../../src/engines/jobs/jobs';
import { runProcess } from '../../src/engines/jobs/processes';
import { connect, scratchPath } from './databases';
import { runKinset } from './in-terminal';

let lastNumber = 0;

export function define(definition) {
  return saveDefinition(definitionSchema.parse(definition), { replaces: 'any' });
}

/** `pairs` are as `A = B`. */
export function relate(name, parent, child, ...pairs) {
  const match = pairs
    .map((pair) => pair.split(' = '))
    .map(([left, right]) => ({ parent: left, child: right }));
  return define({ kind: 'relationship', name, parent, child, match });
}

/** Saves an access definition called TEST. A table is its name or its entry; the first is the start table. */
export function access(tables, settings = {}) {
  return define({
    kind: 'access',
    name: 'TEST',
    tables: tables.map((table) => (table.name ? table : { name: table })),
    ...settings,
  });
}

export function fileWith(text, name = `file${++lastNumber}.txt`) {
  writeFileSync(scratchPath(name), text);
  return scratchPath(name);
}

/** Runs an extract, by default of the definition TEST. `ids` gives the sorted values of a table's first column. */
export async function extracted(db, request = { definition: 'TEST' }) {
  const output = scratchPath(`extract${++lastNumber}.kx`);
  const { report } = await runProcess(
    { kind: 'extract', database: { address: db.path }, output, ...request },
    {},
    unwatchedTask(),
  );
  const file = connect(output);
  const counts = Object.fromEntries(
    report.tables.filter(({ rows }) => rows > 0).map(({ name, rows }) => [name, rows]),
  );
  const ids = (table) =>
    file.rows(`SELECT * FROM "${table.replaceAll('"', '""')}" ORDER BY 1`).map(([id]) => id);
  return { ...file, report, counts, ids };
}

/** Runs an insert as a job, and gives its outcome and number. */
export async function inserted(file, db, settings = {}) {
  const request = {
    kind: 'insert',
    file: file.path,
    database: { address: db.path },
    mode: 'insert',
    control: newControlPath(),
    ...settings,
  };
  const { id, outcome } = await runHere(
    { request },
    { password: URL.parse(db.path)?.password },
    unwatchedTask(),
  );
  return { id, ...outcome };
}

export async function runAgain(id, changes) {
  return (await runHere({ id, changes }, {}, unwatchedTask())).outcome;
}

/** Runs the program with --json. */
export function kinsetJson(...args) {
  const { status, stdout, stderr } = runKinset([...args, '--json']);
  return { status, stderr, ...JSON.parse(stdout || '{}') };
}
