import { keyFor, type Table } from '../../core/table';
import type { Task } from '../../core/task';
import { rowKey, type Row } from '../../core/value';
import { hasFlag } from '../../sources/comparison/comparison-file';
import type { Source } from '../../sources/source';

const KEYS_AT_ONCE = 200;

/** For a line of a compare file: the tables below it that have changed or unmatched rows, and how many. */
export async function relatedChanges(
  source: Source,
  start: Table,
  line: Row,
  task: Task,
): Promise<Map<Table, number>> {
  const catalog = await source.catalog();
  const [found, seen] = [new Map<Table, number>(), new Set<string>()];
  const waiting = [{ table: start, lines: [line] }];
  for (const { table, lines } of waiting) {
    for (const link of catalog.links(table).filter(({ role }) => role === 'child')) {
      const match = { columns: link.farColumns, keys: lines.map((each) => keyFor(link, each)) };
      for await (const rows of source.stream({ table: link.table, match }, task.signal)) {
        const fresh = rows.filter(
          (row) => seen.size < seen.add(link.table.name + rowKey(row.slice(-1))).size,
        );
        const changes = fresh.filter(
          (row) => hasFlag(row, 'UNMatched') || (hasFlag(row, 'Dir') && hasFlag(row, 'S1')),
        ).length;
        const moved = fresh.some((row) => hasFlag(row, 'Dir'));
        if (changes > 0 || moved) found.set(link.table, (found.get(link.table) ?? 0) + Math.max(changes, 1));
        const marked = fresh.filter((row) => hasFlag(row, 'Rel'));
        for (let at = 0; at < marked.length; at += KEYS_AT_ONCE)
          waiting.push({ table: link.table, lines: marked.slice(at, at + KEYS_AT_ONCE) });
      }
    }
  }
  return found;
}
