import type { Catalog } from '../../core/catalog';
import type { Relationship, Table } from '../../core/table';

/** Tables that refer to each other, directly or not, and the foreign keys by which they do. Most are one table and none. */
export interface TableGroup {
  tables: Table[];
  cycle: Relationship[];
}

/** Parents before children, by Tarjan's search for strongly connected components. It goes by the foreign keys, unless given others. */
export function parentsFirst(
  catalog: Catalog,
  tables: readonly Table[],
  relationships?: readonly Relationship[],
): TableGroup[] {
  const referencesFrom = (table: Table): readonly Relationship[] =>
    relationships?.filter(({ child }) => child === table) ?? catalog.referencesFrom(table);
  const groups: TableGroup[] = [];
  const [numbers, stack] = [new Map<Table, number>(), new Array<Table>()];
  const visit = (table: Table): number => {
    const number = numbers.size;
    let lowest = number;
    numbers.set(table, number);
    stack.push(table);
    for (const { parent } of referencesFrom(table).filter((each) => tables.includes(each.parent))) {
      const known = numbers.get(parent);
      if (known === undefined) lowest = Math.min(lowest, visit(parent));
      else if (stack.includes(parent)) lowest = Math.min(lowest, known);
    }
    if (lowest === number) {
      const members = stack.splice(stack.indexOf(table));
      groups.push({
        tables: members,
        cycle: members.flatMap((member) =>
          referencesFrom(member).filter(({ parent }) => members.includes(parent)),
        ),
      });
    }
    return lowest;
  };
  for (const table of tables) if (!numbers.has(table)) visit(table);
  return groups;
}
