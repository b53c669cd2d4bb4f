import { setImmediate as nextTurn } from 'node:timers/promises';
import { KinsetError, throwIfCancelled } from '../../core/errors';
import { OutputFile } from '../../core/output-file';
import type { Task } from '../../core/task';
import { SqliteBuilder } from '../../sources/sqlite/builder';
import { FIRST_ORDER, MOST_ORDERS_PER_CUSTOMER, SampleRows } from './rows';
import { SAMPLE_INDEXES, SAMPLE_TABLES } from './schema';

const CUSTOMERS_PER_SCALE = 200;
const LARGEST_SCALE = 50_000;

export interface SampleRequest {
  path: string;
  /** 1 is 200 customers and about 4,000 order details. */
  scale: number;
  replace: boolean;
}

export interface SampleReport {
  path: string;
  tables: { name: string; rows: number }[];
}

export function customersAtScale(scale: number): number {
  if (!(scale > 0 && scale <= LARGEST_SCALE))
    throw new KinsetError(`The scale must be above 0 and at most ${LARGEST_SCALE}.`);
  return Math.ceil(scale * CUSTOMERS_PER_SCALE);
}

export async function createSample(
  { path, scale, replace }: SampleRequest,
  task: Task,
): Promise<SampleReport> {
  const customers = customersAtScale(scale);
  const file = new OutputFile(path, replace);
  const builder = new SqliteBuilder(file.temporaryPath);
  try {
    const orderDigits = FIRST_ORDER + customers * MOST_ORDERS_PER_CUSTOMER < 100_000 ? 5 : 10;
    builder.run(SAMPLE_TABLES.replace(':orderDigits', String(orderDigits)));
    const rows = new SampleRows((table, ...values) => builder.add(table, values));
    for (let number = 1; number <= customers; number++) {
      rows.addCustomer(number);
      if (number % 500 !== 0) continue;
      task.progress('Making customers', number, customers);
      await nextTurn();
      throwIfCancelled(task.signal);
    }
    builder.run(SAMPLE_INDEXES);
    builder.finish();
    file.finish();
    const tables = Array.from(builder.rowCounts, ([name, count]) => ({ name, rows: count }));
    return { path, tables: tables.sort((a, b) => (a.name < b.name ? -1 : 1)) };
  } finally {
    builder.close();
    file.discard();
  }
}
