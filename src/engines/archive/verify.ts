import type { Task } from '../../core/task';
import { counted, figureLines, grouped, listed } from '../../core/wording';
import { checkSeals, damageLines, type CheckedTable } from '../../sources/archive/seal';

export interface Verdict {
  report: { file: string; isWhole: boolean; rows: number; tables: CheckedTable[] };
  lines: string[];
  summary: string;
}

export async function verifyArchive(file: string, task: Task): Promise<Verdict> {
  const tables = await checkSeals(file, task);
  const damaged = tables.flatMap(({ name, damage }) => (damage === null ? [] : name));
  const rows = tables.reduce((sum, table) => sum + table.rows, 0);
  const figures = tables.map(({ name, rows: count, damage }) => [
    name,
    grouped(count),
    damage === null ? 'whole' : 'DAMAGED',
  ]);
  return {
    report: { file, isWhole: damaged.length === 0, rows, tables },
    lines: [
      ...figureLines([['Table', 'Rows', 'State'], ...figures]),
      ...(damaged[0] ? ['', ...damageLines(tables)] : []),
    ],
    summary: damaged[0]
      ? `${file} is damaged, in ${listed(damaged)}.`
      : `${file} is whole: ${counted(rows, 'row')} in ${counted(tables.length, 'table')}.`,
  };
}
