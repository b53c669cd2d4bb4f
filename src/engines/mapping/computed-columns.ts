import { callOnRow } from '../../core/calls';
import { sameName } from '../../core/names';
import type { Column } from '../../core/table';
import type { Blueprint } from '../../sources/blueprint';
import { isSymbol, tokenize } from '../../sources/sql/tokens';
import type { TablePlan } from './table-plan';

/** The words in each column's clause of a CREATE TABLE, by the column's name. */
function wordsByColumn(definition: string): Map<string, string[]> {
  const clauses: string[][] = [[]];
  let depth = 0;
  for (const token of tokenize(definition)) {
    depth += Number(isSymbol(token, '(')) - Number(isSymbol(token, ')'));
    if (depth === 1 && isSymbol(token, ',')) clauses.push([]);
    else if (token.kind === 'word' || token.kind === 'name') clauses.at(-1)?.push(token.text.toLowerCase());
  }
  return new Map(clauses.reverse().map(([name = '', ...words]) => [name, words]));
}

/** A column that the source computes from a changed one would give that one's old values away, so it is left empty. */
export function emptyComputedColumns({ from, to, columns }: TablePlan, { objects }: Blueprint): string[] {
  const definition = objects.find(
    ({ kind, tables }) => kind === 'table' && tables[0] === from.label,
  )?.definition;
  const words = wordsByColumn(definition ?? '');
  const copied = new Set(
    columns.flatMap(({ isChanged, expression, replaces }) => (expression && !isChanged && replaces) || []),
  );
  const hidden = from.columns.filter((column) => !copied.has(column) && !column.computed);
  const givesAway = (column: Column, seen: Column[] = []): boolean => {
    const own = words.get(column.name.toLowerCase());
    const read = from.columns.filter(
      (other) =>
        other !== column &&
        !seen.includes(other) &&
        (own?.some((word) => sameName(word, other.name)) ?? true),
    );
    return read.some(
      (other) => hidden.includes(other) || (other.computed === true && givesAway(other, [...seen, column])),
    );
  };
  return columns.flatMap((plan) => {
    if (plan.isChanged || !plan.expression || !plan.replaces?.computed || !givesAway(plan.replaces))
      return [];
    Object.assign(plan, {
      to: { ...plan.to, nullable: true },
      expression: callOnRow(plan.to.type, [], () => null),
      status: 'NULL',
      isChanged: true,
    });
    return `${to.label}.${plan.to.name} is computed from a column that is changed, so it is empty unless its destination computes it anew.`;
  });
}
