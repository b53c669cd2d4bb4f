import type { Catalog } from '../../core/catalog';
import { named, sameName } from '../../core/names';
import { namesOf, type Index, type Relationship, type Table } from '../../core/table';
import {
  fullName,
  type KeyDefinition,
  type RelationshipDefinition,
} from '../../directory/definition-schemas';
import { findDefinition } from '../../directory/definitions';
import type { SchemaObject } from '../../sources/blueprint';
import type { ExtractFile } from '../../sources/extract/extract-file';
import type { Source } from '../../sources/source';
import { definitionOfRelationship, newKey } from '../definitions/keys-and-relationships';
import { qualifiedName } from '../definitions/table-names';
import { destinationColumn, destinationOf } from './destination-names';
import { TableText } from './table-text';

export type ObjectKind = SchemaObject['kind'] | 'primary key' | 'relationship' | 'grant';
export type Presence = 'absent' | 'exists' | 'changed' | 'conflict';

/** Something that a file describes, and how to make it in a destination. */
export interface PlannedObject {
  /** It stays the same when the object is renamed or moved. */
  id: string;
  kind: ObjectKind;
  name: string;
  /** The file's tables that it belongs to or needs; its own is the first. */
  tables: Table[];
  presence: Presence;
  place: 'database' | 'directory';
  /** The engine makes it only together with its table. */
  isPartOfTable?: boolean;
  /** It has expressions, which only the directory can hold. */
  isFixedInPlace?: boolean;
  /** Nobody gets it without asking. */
  isOptional: boolean;
  /** It would slow the load, or act on it. */
  isAfterRows: boolean;
  statements: string[];
  drop?: string | undefined;
  /** For a table or a view: its name in the destination's SQL. */
  sqlName?: string;
  /** For a table: the label of the one that the destination has. */
  existing?: string | undefined;
  definition?: KeyDefinition | RelationshipDefinition | undefined;
  /** What could not be kept as it was. An object without statements or a definition is not kept at all. */
  notes: string[];
}

/** The user's changes to a plan, by the objects' ids. */
export interface CreationChoices {
  names?: ReadonlyMap<string, string>;
  places?: ReadonlyMap<string, PlannedObject['place']>;
  leftOut?: ReadonlySet<string>;
  /** Also gives the statements for tables that are there. */
  spellsOutAll?: boolean | undefined;
}

type Draft = Pick<PlannedObject, 'kind' | 'name' | 'tables' | 'presence'> & Partial<PlannedObject>;

const idOf = (kind: ObjectKind, table: Table | undefined, name: string): string =>
  JSON.stringify([kind, table?.name, name]);

class Planner {
  private readonly text: TableText;
  private readonly catalog: Catalog;
  private readonly takenNames = new Set<string>();

  constructor(
    private readonly file: ExtractFile,
    private readonly source: Source,
    private readonly destination: Catalog,
    private readonly choices: CreationChoices,
  ) {
    this.text = new TableText(file, source, destination);
    this.catalog = file.description.catalog;
    for (const table of this.catalog.tables) this.takenNames.add(this.text.placed(table).name.toLowerCase());
    const own = this.catalog.tables.map((table) => this.existing(table));
    for (const table of destination.tables.filter((each) => !own.includes(each))) {
      for (const name of [
        table.name,
        ...namesOf(table.indexes),
        ...namesOf(destination.referencesFrom(table)),
      ])
        this.takenNames.add(name.toLowerCase());
    }
  }

  private existing(table: Table): Table | undefined {
    return destinationOf(this.file, table, this.destination);
  }

  private stored(kind: SchemaObject['kind'], table?: Table): SchemaObject[] {
    return this.file.description.blueprint.objects.filter(
      (object) => object.kind === kind && (!table || object.tables[0] === table.name),
    );
  }

  private planned(draft: Draft): PlannedObject {
    const id = idOf(draft.kind, draft.tables[0], draft.name);
    return {
      id,
      place: 'database',
      isOptional: false,
      isAfterRows: false,
      statements: [],
      notes: [],
      ...draft,
    };
  }

  /** Some engines let two tables have an index or a key of one name, and others do not. */
  private freeName(id: string, wanted: string, table: Table, isLocal = false): string {
    const chosen = this.choices.names?.get(id);
    const cut = (name: string): string =>
      Buffer.from(name)
        .subarray(0, this.source.tableDialect.longestName - 4)
        .toString()
        .replace(/\uFFFD+$/, '');
    if (chosen) return chosen;
    let name = Buffer.byteLength(wanted) > this.source.tableDialect.longestName ? cut(wanted) : wanted;
    for (let number = 1; !isLocal && this.takenNames.has(name.toLowerCase()); number++)
      name = cut(`${this.text.placed(table).name}_${wanted}`) + (number > 1 ? String(number) : '');
    if (!isLocal) this.takenNames.add(name.toLowerCase());
    return name;
  }

  private presenceOf(table: Table): Presence {
    const there = this.existing(table);
    if (!there) return 'absent';
    if (there.kind !== 'table') return 'conflict';
    const fits = table.columns.every((column) => {
      const other = destinationColumn(this.file, table, column, there);
      return other && (!this.text.isSameEngine || sameName(other.type.declared, column.type.declared));
    });
    return fits && there.columns.length === table.columns.length ? 'exists' : 'changed';
  }

  private partPresence(table: Table, isThere: (there: Table) => boolean): Presence {
    const there = this.existing(table);
    if (there && there.kind !== 'table') return 'conflict';
    return there && isThere(there) ? 'exists' : 'absent';
  }

  private inDirectory(draft: Draft, definition: KeyDefinition | RelationshipDefinition): PlannedObject {
    const presence = findDefinition(definition.kind, fullName(definition)) ? 'exists' : 'absent';
    return this.planned({ ...draft, presence, place: 'directory', isOptional: true, definition });
  }

  private primaryKey(table: Table): PlannedObject[] {
    const key = this.catalog.keyOf(table);
    if (key.length === 0) return [];
    const draft: Draft = {
      kind: 'primary key',
      name: namesOf(key).join(', '),
      tables: [table],
      presence: this.partPresence(table, ({ primaryKey }) => primaryKey.length > 0),
    };
    const place =
      this.choices.places?.get(this.planned(draft).id) ??
      (table.primaryKey.length > 0 ? 'database' : 'directory');
    if (place === 'database') return [this.planned({ ...draft, isPartOfTable: true })];
    return [
      this.inDirectory(draft, {
        ...newKey(this.text.placed(table), key),
        columns: key.map((column) => this.text.columnName(table, column)),
      }),
    ];
  }

  private relationship(relationship: Relationship): PlannedObject & { clause?: string } {
    const { text, source } = this;
    const { parent, child, childColumns, parentColumns, origin } = relationship;
    const id = idOf('relationship', child, relationship.name);
    const isPlain = [...parentColumns, ...childColumns].every(({ derived }) => !derived);
    const place = isPlain
      ? (this.choices.places?.get(id) ?? (origin === 'foreign key' ? 'database' : 'directory'))
      : 'directory';
    const isThere = (there: Table): boolean =>
      this.destination
        .referencesFrom(there)
        .some(
          (other) =>
            other.parent === this.existing(parent) &&
            sameName(
              namesOf(other.childColumns).join(),
              childColumns.map((column) => text.columnName(child, column)).join(),
            ),
        );
    const name =
      place === 'directory'
        ? (this.choices.names?.get(id) ?? relationship.name)
        : this.freeName(id, relationship.name, child, this.text.isSameEngine);
    const draft: Draft = {
      id,
      kind: 'relationship',
      name,
      tables: [child, parent],
      presence: 'absent',
      isFixedInPlace: !isPlain,
    };
    if (place === 'directory') {
      const tables = { parent: qualifiedName(text.placed(parent)), child: qualifiedName(text.placed(child)) };
      return this.inDirectory(draft, { ...definitionOfRelationship(relationship), name, ...tables });
    }
    const [clause, presence] = [text.foreignKey(relationship, name), this.partPresence(child, isThere)];
    const { addsForeignKeysLater, dropForeignKey } = source.tableDialect;
    if (!addsForeignKeysLater)
      return { ...this.planned({ ...draft, presence, isPartOfTable: true }), clause };
    const alter = `ALTER TABLE ${text.name(child)}`;
    return this.planned({
      ...draft,
      presence,
      isAfterRows: true,
      statements: [`${alter} ADD ${clause}`],
      drop: `${alter} ${dropForeignKey} ${text.quote(name)}`,
    });
  }

  private index(table: Table, index: Index, definition: string | undefined): PlannedObject {
    const { text, source } = this;
    const id = idOf('index', table, index.name);
    const wanted = /^(sqlite_autoindex_|PRIMARY$)/.test(index.name)
      ? `${table.name}_${index.columns.join('_')}_key`
      : index.name;
    const name = this.freeName(
      id,
      wanted,
      table,
      source.tableDialect.indexNamesAreLocal || text.placed(table).schema !== this.destination.defaultSchema,
    );
    const draft: Draft = {
      id,
      kind: 'index',
      name,
      tables: [table],
      presence: this.partPresence(table, ({ indexes }) => named(indexes, name).length > 0),
    };
    if (definition === undefined && (index.special || index.columns.includes(null)))
      return this.planned({
        ...draft,
        notes: [`${table.label} is without its index ${index.name}, which is more than a list of columns.`],
      });
    const { schema } = text.placed(table);
    const fullIndexName =
      (schema === this.destination.defaultSchema || source.tableDialect.indexNamesAreLocal
        ? ''
        : `${text.quote(schema)}.`) + text.quote(name);
    const columns = definition ?? text.columnList(table, text.indexColumns(table, index.columns));
    return this.planned({
      ...draft,
      // A unique one must be there to refuse a row, and for a foreign key to point at.
      isAfterRows: !index.unique,
      statements: [
        `CREATE ${index.unique ? 'UNIQUE ' : ''}INDEX ${text.quote(name)} ON ${text.name(table)} ${columns}`,
      ],
      drop: source.tableDialect.dropIndex(fullIndexName, text.name(table)),
    });
  }

  private trigger(table: Table, { name, definition }: SchemaObject): PlannedObject {
    const presence = this.partPresence(table, ({ triggers }) => triggers.includes(name));
    const drop = this.source.tableDialect.dropTrigger(this.text.quote(name), this.text.name(table));
    return this.planned({
      kind: 'trigger',
      name,
      tables: [table],
      presence,
      isOptional: true,
      isAfterRows: true,
      drop,
      ...this.ownSql('trigger', name, definition),
    });
  }

  private ownSql(kind: string, name: string, definition: string): Partial<PlannedObject> {
    return this.text.isSameEngine
      ? { statements: [definition] }
      : {
          notes: [
            `The ${kind} ${name} is in ${this.file.description.blueprint.engine}'s SQL, and is not created.`,
          ],
        };
  }

  tableObjects(table: Table): PlannedObject[] {
    const { text, catalog, choices, source } = this;
    const [keys, presence] = [this.primaryKey(table), this.presenceOf(table)];
    const own = catalog.relationships.filter(({ child, origin }) => child === table && origin !== 'view');
    const relationships = own.map((relationship) => this.relationship(relationship));
    const unheld = table.constraints.filter(
      ({ kind, columns }) =>
        kind === 'foreign key' &&
        !own.some(({ childColumns }) => sameName(namesOf(childColumns).join(), columns.join())),
    );
    const parts = [...keys, ...relationships].filter(
      (part) => part.kind === 'primary key' || !source.tableDialect.addsForeignKeysLater,
    );
    const isAltered = parts.some(
      ({ id, isPartOfTable }) =>
        choices.places?.has(id) === true ||
        choices.names?.has(id) === true ||
        (isPartOfTable && choices.leftOut?.has(id)),
    );
    const isUnchanged =
      text.isSameEngine && !isAltered && (unheld.length === 0 || source.tableDialect.addsForeignKeysLater);
    const native = isUnchanged ? this.stored('table', table)[0]?.definition : undefined;

    const notes = unheld.map(
      ({ name }) => `${table.label} is without its foreign key ${name}, whose parent is not in the file.`,
    );
    const isWanted = ({ id, isPartOfTable }: PlannedObject): boolean =>
      isPartOfTable === true && !choices.leftOut?.has(id);
    const key = keys.some(isWanted) ? catalog.keyOf(table) : [];
    const { schema, name } = text.placed(table);
    if (presence === 'absent' && name !== this.file.originOf(table).name && !this.file.originOf(table).schema)
      notes.push(`${this.file.originOf(table).name} is called ${name}, to tell it from another table.`);
    const clauses = relationships.filter(isWanted).flatMap(({ clause }) => clause ?? []);
    // Working the types out reads every row, so it is left for a table that is to be created.
    const statements =
      presence === 'absent' || choices.spellsOutAll
        ? [`CREATE TABLE ${text.name(table)} ${native ?? text.body(table, key, clauses, notes)}`]
        : [];
    if (schema !== this.destination.defaultSchema && presence === 'absent')
      statements.unshift(`CREATE SCHEMA IF NOT EXISTS ${text.quote(schema)}`);

    const definitionOf = (index: Index): string | undefined =>
      text.isSameEngine && (native !== undefined || !source.session.dialect.enforcesTypes)
        ? named(this.stored('index', table), index.name)[0]?.definition
        : undefined;
    const isKey = ({ unique, columns }: Index): boolean =>
      unique && columns.join() === namesOf(table.primaryKey).join();
    const indexes = table.indexes.filter((index) =>
      native === undefined ? !isKey(index) : definitionOf(index) !== undefined,
    );
    return [
      this.planned({
        kind: 'table',
        name,
        tables: [table],
        presence,
        statements,
        notes,
        existing: this.existing(table)?.label,
        sqlName: text.name(table),
        drop: `DROP ${presence === 'conflict' ? 'VIEW' : 'TABLE'} ${text.name(table)}`,
      }),
      ...keys,
      ...indexes.map((index) => this.index(table, index, definitionOf(index))),
      ...relationships,
      ...this.stored('trigger', table).map((trigger) => this.trigger(table, trigger)),
    ];
  }

  /** The types, sequences and functions that the tables use, and the views on them. */
  sharedObjects(): PlannedObject[] {
    return this.file.description.blueprint.objects.flatMap(
      ({ kind, name, definition, isOptional, tables: names }) => {
        const tables = this.catalog.tables.filter((table) => names.includes(table.name));
        if (kind === 'view') {
          const there = this.destination.tables.find(({ label }) => sameName(label, name));
          const presence = there ? (there.kind === 'view' ? 'exists' : 'conflict') : 'absent';
          const drop = `DROP ${presence === 'conflict' ? 'TABLE' : 'VIEW'} ${this.text.quote(name)}`;
          return this.planned({
            kind,
            name,
            sqlName: this.text.quote(name),
            tables,
            presence,
            isOptional: true,
            isAfterRows: true,
            drop,
            ...this.ownSql(kind, name, definition),
          });
        }
        if (!this.text.isSameEngine || !['type', 'sequence', 'function'].includes(kind)) return [];
        const presence = tables.every((table) => this.existing(table)) && !isOptional ? 'exists' : 'absent';
        return this.planned({
          kind,
          name,
          tables,
          presence,
          isOptional: isOptional ?? false,
          statements: [definition],
        });
      },
    );
  }
}

/** Each table with its objects after it. What the tables use comes first, and views last. */
export function planCreation(
  file: ExtractFile,
  source: Source,
  destination: Catalog,
  choices: CreationChoices = {},
): PlannedObject[] {
  const planner = new Planner(file, source, destination, choices);
  const shared = planner.sharedObjects();
  const tables = file.description.catalog.tables.flatMap((table) => planner.tableObjects(table));
  return [
    ...shared.filter(({ kind }) => kind !== 'view'),
    ...tables,
    ...shared.filter(({ kind }) => kind === 'view'),
  ];
}
