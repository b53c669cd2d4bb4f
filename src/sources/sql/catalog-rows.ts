import { valueText, type Row } from '../../core/value';

export function textAt(row: Row, index: number): string {
  return valueText(row[index] ?? '');
}

/** Groups rows by their first value, which is taken off. */
export function groupRows(rows: readonly Row[]): Map<string, Row[]> {
  const groups = new Map<string, Row[]>();
  for (const row of rows) {
    const group = groups.get(textAt(row, 0));
    if (group) group.push(row.slice(1));
    else groups.set(textAt(row, 0), [row.slice(1)]);
  }
  return groups;
}
