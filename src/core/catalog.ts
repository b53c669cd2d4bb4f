import { itemAt, KinsetError } from './errors';
import { matchesPattern, sameName, unknownName } from './names';
import { linkTo, type Column, type Link, type Relationship, type Table } from './table';
import { listed } from './wording';

/** What a source holds: its tables and views, and how they relate. */
export class Catalog {
  private readonly linksByTable = new Map<Table, Link[]>();

  constructor(
    readonly tables: readonly Table[],
    readonly relationships: readonly Relationship[],
    readonly defaultSchema = 'main',
    private readonly directoryKeys: ReadonlyMap<Table, readonly Column[]> = new Map(),
  ) {
    for (const table of tables) this.linksByTable.set(table, []);
    for (const relationship of relationships) {
      this.linksByTable.get(relationship.child)?.push(linkTo('parent', relationship));
      this.linksByTable.get(relationship.parent)?.push(linkTo('child', relationship));
    }
  }

  with(relationship: Relationship): Catalog {
    return new Catalog(
      this.tables,
      [...this.relationships, relationship],
      this.defaultSchema,
      this.directoryKeys,
    );
  }

  /** The table's primary key: the database's, else the directory's. Nothing keeps the second unique. */
  keyOf(table: Table): readonly Column[] {
    return table.primaryKey.length > 0 ? table.primaryKey : (this.directoryKeys.get(table) ?? []);
  }

  /** Every way from a table to a neighbour. A self-reference gives two. */
  links(table: Table): readonly Link[] {
    return this.linksByTable.get(table) ?? [];
  }

  /** The declared foreign keys that refer to a table. */
  referencesTo(table: Table): Relationship[] {
    return this.foreignKeys(table, 'child');
  }

  referencesFrom(table: Table): Relationship[] {
    return this.foreignKeys(table, 'parent');
  }

  private foreignKeys(table: Table, role: Link['role']): Relationship[] {
    return this.links(table)
      .filter((link) => link.role === role && link.relationship.origin === 'foreign key')
      .map((link) => link.relationship);
  }

  matching(pattern: string): Table[] {
    return this.tables.filter((table) => spellings(table).some((name) => matchesPattern(name, pattern)));
  }

  /** The best reading of a name: exact before any case, and the default schema before others. */
  find(name: string): Table | undefined {
    const readings: ((table: Table) => boolean)[] = [
      (table) => spellings(table).slice(0, 2).includes(name),
      (table) => sameName(table.label, name),
      (table) => spellings(table).some((spelling) => sameName(spelling, name)),
    ];
    for (const reading of readings) {
      const matches = this.tables.filter(reading);
      if (matches.length === 1) return itemAt(matches, 0);
      if (matches.length > 1) {
        const labels = matches.map((table) => table.label);
        throw new KinsetError(`${name} could be ${listed(labels, 'or')}. Type the exact name.`);
      }
    }
    return undefined;
  }

  table(name: string): Table {
    const table = this.find(name);
    if (table) return table;
    const labels = this.tables.map((known) => known.label);
    throw unknownName(`There is no table or view ${name}.`, name, labels);
  }
}

function spellings(table: Table): string[] {
  return [table.label, `${table.schema}.${table.name}`, table.name];
}
