import type { Catalog } from '../../core/catalog';
import { isNumeric, type ColumnType } from '../../core/column-type';
import { itemAt, KinsetError } from '../../core/errors';
import { plainColumn } from '../../core/expression';
import { columnNamed, type Column, type Relationship, type Table } from '../../core/table';
import { named } from '../../core/names';
import type { ExtractFile } from '../../sources/extract/extract-file';
import type { Source } from '../../sources/source';
import { destinationColumn, destinationOf, newNames } from './destination-names';
import { commonType, translateDefault, translateType, type Translation } from './translate-type';
import { profileOf, type ValueProfile } from './value-profile';

/** Writes the definitions of a file's tables in a destination's SQL, from their columns and keys. */
export class TableText {
  readonly isSameEngine: boolean;
  private readonly profiles = new Map<Table, ValueProfile[]>();

  constructor(
    private readonly file: ExtractFile,
    private readonly source: Source,
    private readonly destination: Catalog,
  ) {
    this.isSameEngine = file.description.blueprint.engine === source.engine;
  }

  readonly quote = (name: string): string => {
    const { longestName } = this.source.tableDialect;
    if (Buffer.byteLength(name) > longestName)
      throw new KinsetError(
        `The name ${name} is too long for ${this.source.engine}, which allows ${longestName} bytes.`,
      );
    return this.source.session.dialect.quote(name);
  };

  /** The table as it is, or will be, in the destination. */
  placed(table: Table): Table {
    const { file, destination, source } = this;
    const { schema, name } = newNames(file, table, destination, source.tableDialect);
    return destinationOf(file, table, destination) ?? { ...table, schema, name };
  }

  name(table: Table): string {
    const placed = this.placed(table);
    return placed.schema === this.destination.defaultSchema
      ? this.quote(placed.name)
      : `${this.quote(placed.schema)}.${this.quote(placed.name)}`;
  }

  columnName(table: Table, column: Column): string {
    const { file, destination, source } = this;
    const existing = destinationOf(file, table, destination);
    return (
      (existing && destinationColumn(file, table, column, existing)?.name) ??
      itemAt(newNames(file, table, destination, source.tableDialect).columns, column.index)
    );
  }

  columnList(table: Table, columns: readonly Column[]): string {
    return `(${columns.map((column) => this.quote(this.columnName(table, column))).join(', ')})`;
  }

  foreignKey(
    { parent, child, parentColumns, childColumns, onDelete, onUpdate, origin }: Relationship,
    name: string,
  ): string {
    const actions = Object.entries({
      DELETE: origin === 'directory' ? 'restrict' : onDelete,
      UPDATE: onUpdate,
    });
    const rules = actions.flatMap(([event, action]) =>
      action === 'no action' ? [] : ` ON ${event} ${action.toUpperCase()}`,
    );
    return `CONSTRAINT ${this.quote(name)} FOREIGN KEY ${this.columnList(child, childColumns)} REFERENCES ${this.name(parent)} ${this.columnList(parent, parentColumns)}${rules.join('')}`;
  }

  private profile(table: Table, column: Column): ValueProfile {
    const profiles = this.profiles.get(table) ?? profileOf(this.file, table);
    this.profiles.set(table, profiles);
    return itemAt(profiles, column.index);
  }

  /** The columns that foreign keys tie to one, directly or not. */
  private tiedTo(table: Table, column: Column, tied = new Map<Column, Table>()): Map<Column, Table> {
    tied.set(column, table);
    for (const { relationship, nearColumns, farColumns, table: other } of this.file.description.catalog.links(
      table,
    )) {
      const far = farColumns[nearColumns.indexOf(column)];
      if (far && plainColumn(far) === far && relationship.origin === 'foreign key' && !tied.has(far))
        this.tiedTo(other, far, tied);
    }
    return tied;
  }

  private translated(table: Table, column: Column): Translation & { declared: string } {
    const { tableDialect, session } = this.source;
    const { type } = column;
    if (!session.dialect.enforcesTypes) {
      const declared = this.isSameEngine
        ? type.declared + (type.collation ? ` COLLATE ${type.collation}` : '')
        : tableDialect.typeName(type, undefined);
      return { type, declared, why: (type.verbatim && 'there is no such type there') || undefined };
    }
    const tied = Array.from(this.tiedTo(table, column), ([each, owner]) => {
      const profile = this.profile(owner, each);
      return {
        profile,
        isBlank: each.type.kind === 'any' && profile.count === 0,
        ...translateType(each.type, profile, tableDialect.holds),
      };
    });
    // A column with neither a type nor values can take any.
    const telling = tied.filter(({ isBlank }) => !isBlank);
    const common =
      (telling.length > 0 ? telling : tied)
        .map((each) => each.type)
        .reduce<ColumnType | undefined>((a, b) => (a ? commonType(a, b) : b), undefined) ?? type;
    const isIndexed =
      tied.length > 1 ||
      this.file.description.catalog.keyOf(table).includes(column) ||
      table.indexes.some(({ special, columns }) => !special && columns.includes(column.name));
    const longest = Math.max(...tied.map(({ profile }) => profile.longest));
    return {
      type: common,
      why:
        common.kind === tied[0]?.type.kind ? tied[0].why : 'a foreign key ties it to a column of that kind',
      declared: tableDialect.typeName(common, isIndexed ? longest : undefined),
    };
  }

  private column(table: Table, column: Column, key: readonly Column[], notes: string[]): string {
    const { tableDialect, session } = this.source;
    const { type, declared, why } = this.translated(table, column);
    const [name, place] = [this.columnName(table, column), `${table.label}.${column.name}`];
    if (why) notes.push(`${place} is ${declared}, not ${column.type.declared || 'untyped'}: ${why}.`);
    const original = itemAt(this.file.originOf(table).columnNames, column.index);
    if (name.toLowerCase() !== original.toLowerCase())
      notes.push(`${table.label}.${original} is called ${name}, to tell it from another column.`);
    if (column.computed)
      notes.push(`${place} is an ordinary column, with the values that the source computed.`);
    if (column.selfUpdating) notes.push(`${place} is not set anew on each update.`);
    const { clause, onlyAsKey } = tableDialect.autoNumber;
    const isNumbered =
      column.autoNumbered &&
      type.kind === 'integer' &&
      (!onlyAsKey || (key.length === 1 && key[0] === column));
    if (column.autoNumbered && !isNumbered) notes.push(`${place} does not number new rows.`);
    const hasDefault = column.defaultValue !== undefined && !column.autoNumbered && !column.computed;
    const keepsDefault = this.isSameEngine && !session.dialect.enforcesTypes;
    const given = hasDefault
      ? keepsDefault
        ? `(${column.defaultValue ?? ''})`
        : translateDefault(column, type, session.dialect, tableDialect)
      : undefined;
    if (hasDefault && given === undefined)
      notes.push(`${place} has no default; it had ${column.defaultValue ?? ''}.`);
    return [
      this.quote(name),
      declared,
      !column.nullable && 'NOT NULL',
      given && `DEFAULT ${tableDialect.bracketsDefault?.(declared) ? `(${given})` : given}`,
      isNumbered && clause,
    ]
      .filter(Boolean)
      .join(' ');
  }

  /** Comparisons of numbers mean the same on every engine; those of text go by its collation. */
  private portableCheck(table: Table, text: string): string | undefined {
    const pieces =
      text
        .replace(/::(numeric|integer|bigint|smallint|double precision|real)/g, '')
        .match(/"[^"]+"|`[^`]+`|\[[^\]]+\]|[<>!]=|<>|[\w.]+|\S/g) ?? [];
    const translated = pieces.map((piece) => {
      if (/^(CHECK|AND|OR|NOT|IN|BETWEEN|IS|NULL|[\d.]+|[<>!]=|<>|[-+*<>=(),])$/i.test(piece)) return piece;
      const [column] = named(table.columns, piece.replace(/^["`[]|["`\]]$/g, ''));
      return column && !column.autoNumbered && isNumeric(this.translated(table, column).type)
        ? this.quote(this.columnName(table, column))
        : undefined;
    });
    const isComparison = pieces.some((piece) => /^([<>=!]+|IN|BETWEEN|IS)$/i.test(piece));
    return isComparison && !translated.includes(undefined)
      ? translated.join(' ').replace(/(?<=\() | (?=[),])/g, '')
      : undefined;
  }

  /** What follows the name in CREATE TABLE. `notes` gets whatever could not be kept. */
  body(table: Table, key: readonly Column[], constraints: readonly string[], notes: string[]): string {
    const checks = table.constraints.flatMap(({ kind, name, text }, index) => {
      const kept = kind === 'check' && (this.isSameEngine ? text : this.portableCheck(table, text));
      if (kind === 'check' && !kept)
        notes.push(`${table.label} is without its check ${name}, which is in another engine's SQL.`);
      return kept
        ? `CONSTRAINT ${this.quote(Buffer.byteLength(name) > this.source.tableDialect.longestName ? `check_${index}` : name)} ${kept}`
        : [];
    });
    const lines = [
      ...table.columns.map((column) => this.column(table, column, key, notes)),
      ...(key.length > 0 ? [`PRIMARY KEY ${this.columnList(table, key)}`] : []),
      ...checks,
      ...constraints,
    ];
    return `(\n  ${lines.join(',\n  ')}\n)${this.source.tableDialect.tableOptions}`;
  }

  indexColumns(table: Table, names: readonly (string | null)[]): Column[] {
    return names.map((name) => columnNamed(table, name ?? ''));
  }
}
