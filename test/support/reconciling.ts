import { readFileSync } from 'node:fs';
import Database from 'better-sqlite3';
import { unwatchedTask } from '../../src/core/task';
import { reconciliationSchema } from '../../src/directory/reconciliation-schema';
import { runProcess } from '../../src/engines/jobs/processes';
import { resultsPath } from '../../src/engines/reconcile/reconcile-request';
import { reconcileRequest } from '../../src/engines/reconcile/requests';
import { scratchPath } from './databases';
import { fileWith } from './subsets';

let last = 0;

/** A CSV file, from rows that have semicolons between them. */
export const csv = (text) => fileWith(`${text.split(/ *; */).join('\n')}\n`, `source${++last}.csv`);
export const printed = (...lines) => fileWith(`${lines.join('\n')}\n`, `report${++last}.txt`);

/** Runs a job, and gives its report, what it printed, and the results of its first level by key. */
export async function balanced(job, settings = {}) {
  const definition = reconciliationSchema.parse({ kind: 'reconciliation', name: 'job', ...job });
  const { request, passwords } = reconcileRequest(
    { definition },
    { control: scratchPath(`run${++last}`), ...settings },
  );
  const { report, spool, state } = await runProcess(request, { passwords }, unwatchedTask());
  const results = new Database(resultsPath(request), { readonly: true });
  const rows = results.prepare(`SELECT * FROM "${definition.name}"`).all();
  results.close();
  const keyOf = (row) => Object.values(row).slice(0, Object.keys(row).indexOf('Status')).join(' ');
  const column = (name) =>
    Object.fromEntries(rows.map((row) => [keyOf(row), row[name] === null ? null : String(row[name])]));
  return { ...report, state, column, order: rows.map(keyOf), text: spool ? readFileSync(spool, 'utf8') : '' };
}

/** A source of one amount for each key. */
export const amounts = (name, rows, more = {}) => ({
  open: csv(`k,v; ${rows}`),
  key: ['k'],
  items: { [name]: 'v' },
  ...more,
});
