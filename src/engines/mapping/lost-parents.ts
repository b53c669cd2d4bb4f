import type { Catalog } from '../../core/catalog';
import { keyText } from '../../core/key-text';
import { keyFor, linkTo, valuesOf, type Column, type Relationship, type Table } from '../../core/table';
import type { Row } from '../../core/value';
import { isKey } from './key-sets';

function idOf(values: Row, columns: readonly Column[]): string | undefined {
  const texts = values.map((value, index) =>
    value === null || !columns[index] ? null : keyText(value, columns[index].type),
  );
  return texts.includes(null) ? undefined : JSON.stringify(texts);
}

/** The keys of discarded rows, so that their children are discarded too. */
export class LostParents {
  /** Only those in which a child has one parent. */
  readonly relationships: Relationship[];
  private readonly lost = new Map<Relationship, Set<string>>();

  constructor(catalog: Catalog, tables: readonly Table[]) {
    this.relationships = catalog.relationships.filter(
      ({ parent, child, parentColumns, exit }) =>
        !exit && tables.includes(parent) && tables.includes(child) && isKey(catalog, parent, parentColumns),
    );
  }

  add(table: Table, row: Row): void {
    for (const relationship of this.relationships.filter(({ parent }) => parent === table)) {
      const link = linkTo('child', relationship);
      const id = idOf(keyFor(link, row), link.farColumns);
      if (id !== undefined)
        this.lost.set(relationship, (this.lost.get(relationship) ?? new Set<string>()).add(id));
    }
  }

  /** A test of a table's rows, which gives the relationship whose parent is lost. Nothing if no row can have lost one. */
  testFor(table: Table, mayLoseOwn: boolean): ((row: Row) => Relationship | undefined) | undefined {
    const links = this.relationships
      .filter(
        (each) => each.child === table && (this.lost.has(each) || (mayLoseOwn && each.parent === table)),
      )
      .map((each) => linkTo('child', each));
    if (links.length === 0) return undefined;
    return (row) =>
      links.find(({ relationship, farColumns }) =>
        this.lost.get(relationship)?.has(idOf(valuesOf(row, farColumns), farColumns) ?? ''),
      )?.relationship;
  }
}
