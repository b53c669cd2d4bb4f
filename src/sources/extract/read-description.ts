import * as z from 'zod/mini';
import { Catalog } from '../../core/catalog';
import { TYPE_KINDS } from '../../core/column-type';
import { parseSide } from '../../core/relationship-side';
import { columnNamed, type Column, type Relationship, type Table } from '../../core/table';
import type { Row } from '../../core/value';
import { OBJECT_KINDS, type Blueprint } from '../blueprint';
import { groupRows, textAt } from '../sql/catalog-rows';
import { storageOf } from '../sqlite/storage';
import { columnType } from '../sqlite/types';
import type { TakenRows } from './description';
import { ROW_NUMBER, type OWN_TABLES } from './format';

const [text, flag, whole] = [z.optional(z.string()), z.optional(z.boolean()), z.optional(z.int())];
const names = z.array(z.string());
const action = z.enum(['no action', 'restrict', 'cascade', 'set null', 'set default']);

const tableFacts = z.object({
  key: names,
  keyIsDeclared: z.boolean(),
  indexes: z.array(
    z.object({
      name: z.string(),
      unique: z.boolean(),
      columns: z.array(z.nullable(z.string())),
      special: flag,
    }),
  ),
  constraints: z.array(
    z.object({
      name: z.string(),
      kind: z.enum(['primary key', 'unique', 'foreign key', 'check']),
      columns: names,
      text: z.string(),
    }),
  ),
});
const columnFacts = z.object({
  type: z.object({
    kind: z.enum(TYPE_KINDS),
    declared: z.string(),
    ...{ length: whole, precision: whole, scale: whole, secondDigits: whole, bits: whole },
    ...{ fixed: flag, verbatim: flag, zoned: flag, numbersAsText: flag },
    collation: z.optional(z.enum(['NOCASE', 'RTRIM'])),
  }),
  nullable: z.boolean(),
  defaultValue: text,
  overlaps: z.optional(names),
  ...{ autoNumbered: flag, computed: flag, selfUpdating: flag },
});
const relationshipFacts = z.object({
  parent: names,
  child: names,
  onDelete: action,
  onUpdate: action,
  origin: z.enum(['foreign key', 'view', 'directory']),
  exit: text,
});
const objectFacts = z.object({ tables: names, isOptional: flag });

/** What a table of the file was called in the source. */
export interface TableOrigin {
  name: string;
  /** Nothing for the default schema. */
  schema: string | undefined;
  columnNames: string[];
  rowCount: number;
}

export interface Description {
  facts: ReadonlyMap<string, string>;
  /** The tables as the file has them, with the source's types, keys and relationships. */
  catalog: Catalog;
  origins: ReadonlyMap<Table, TableOrigin>;
  blueprint: Blueprint;
  taken: TakenRows[];
}

const factsAt = <T>(schema: z.ZodMiniType<T>, row: Row, index: number): T =>
  schema.parse(JSON.parse(textAt(row, index)));

function buildTable(
  row: Row,
  columnRows: readonly Row[],
  enforcesTypes: boolean,
): { table: Table; key: Column[] } {
  const name = textAt(row, 0);
  const { key: keyNames, keyIsDeclared, indexes, constraints } = factsAt(tableFacts, row, 4);
  const columns = columnRows.map((columnRow, index): Column => {
    const column = factsAt(columnFacts, columnRow, 3);
    if (enforcesTypes && storageOf(column.type) === 'wide decimal') column.type.numbersAsText = true;
    return { ...column, name: textAt(columnRow, 0), index };
  });
  const locator = { name: ROW_NUMBER, index: columns.length, type: columnType('INTEGER'), nullable: false };
  const table: Table = {
    schema: 'main',
    name,
    label: name,
    kind: 'table',
    columns,
    primaryKey: [],
    locator,
    identity: [],
    indexes,
    constraints,
    triggers: [],
  };
  const key = keyNames.map((column) => columnNamed(table, column));
  table.primaryKey = keyIsDeclared ? key : [];
  table.identity = [...key, locator];
  return { table, key };
}

/** Throws whatever a damaged file gives rise to; the caller puts that into words. */
export function readDescription(rowsOf: (table: keyof typeof OWN_TABLES) => Row[]): Description {
  const facts = new Map(rowsOf('kinset_file').map((row) => [textAt(row, 0), textAt(row, 1)]));
  const enforcesTypes = facts.get('enforces_types') === 'true';
  const columns = groupRows(rowsOf('kinset_columns'));
  const [origins, keys] = [new Map<Table, TableOrigin>(), new Map<Table, Column[]>()];
  for (const row of rowsOf('kinset_tables')) {
    const own = columns.get(textAt(row, 0)) ?? [];
    if (own.length === 0) throw new Error(`${textAt(row, 0)} has no columns`);
    const { table, key } = buildTable(row, own, enforcesTypes);
    keys.set(table, key);
    origins.set(table, {
      name: textAt(row, 1),
      schema: textAt(row, 2) || undefined,
      columnNames: own.map((column) => textAt(column, 1)),
      rowCount: Number(row[3]),
    });
  }
  const tables = [...origins.keys()];
  const unrelated = new Catalog(tables, []);
  const relationships = rowsOf('kinset_relationships').flatMap((row): Relationship[] => {
    const [parent, child] = [unrelated.table(textAt(row, 1)), unrelated.table(textAt(row, 2))];
    const { exit, onDelete, onUpdate, origin, ...sides } = factsAt(relationshipFacts, row, 3);
    // Opening a file runs nothing that it names.
    if (exit !== undefined) return [];
    const [parentColumns, childColumns] = [
      sides.parent.map((side) => parseSide(side, parent)),
      sides.child.map((side) => parseSide(side, child)),
    ];
    return [{ name: textAt(row, 0), parent, child, parentColumns, childColumns, onDelete, onUpdate, origin }];
  });
  const objects = rowsOf('kinset_objects').map((row) => ({
    kind: z.enum(OBJECT_KINDS).parse(row[0]),
    name: textAt(row, 1),
    definition: textAt(row, 2),
    ...factsAt(objectFacts, row, 3),
  }));
  const blueprint = { engine: facts.get('engine') ?? '', enforcesTypes, objects };
  const taken = rowsOf('kinset_rows').map((row) => ({
    table: unrelated.table(textAt(row, 0)),
    first: Number(row[1]),
    last: Number(row[2]),
    onlyAsParent: row[3] === 1n,
    relationship: row[4] === null ? undefined : { name: textAt(row, 4) },
  }));
  return { facts, origins, blueprint, taken, catalog: new Catalog(tables, relationships, 'main', keys) };
}
