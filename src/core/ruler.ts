/** Marks every fifth column, and numbers every tenth by its tens. `left` columns come before it. */
export function columnRuler(left: number, width: number): string {
  return Array.from({ length: width }, (_, at) => left + at + 1)
    .map((column) => (column % 10 === 0 ? String((column / 10) % 10) : column % 5 === 0 ? '+' : '-'))
    .join('');
}
