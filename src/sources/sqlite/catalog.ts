import { Catalog } from '../../core/catalog';
import { named, sameName } from '../../core/names';
import {
  namesOf,
  type Column,
  type Constraint,
  type Index,
  type ReferentialAction,
  type Relationship,
  type Table,
} from '../../core/table';
import type { Row } from '../../core/value';
import { DatabaseError } from '../database-error';
import { groupRows, textAt } from '../sql/catalog-rows';
import { raw, sql } from '../sql/fragment';
import { inheritedRelationships, noteBaseTables, type ViewOrigins } from '../sql/view-relationships';
import type { SqliteConnection } from './connection';
import { quote } from './dialect';
import { declaredCollations, declaredConstraints } from './table-definition';
import { columnType } from './types';

const PLAIN_TABLES = raw(`(SELECT name FROM sqlite_schema WHERE type = 'table' AND rootpage > 0) AS t`);
const NAME_SUFFIXES = { 'primary key': 'pkey', unique: 'key', 'foreign key': 'fkey', check: 'check' };
const ROWID_NAMES = ['rowid', '_rowid_', 'oid'];

interface TableFacts {
  name: string;
  ddl: string;
  withoutRowid: boolean;
  isShadow: boolean;
  columns: Row[];
  indexes: Row[];
  triggers: Row[];
}

function withNames(table: string, constraints: Constraint[]): Constraint[] {
  const taken = new Set(namesOf(constraints));
  return constraints.map((constraint) => {
    if (constraint.name) return constraint;
    const columns = constraint.kind === 'primary key' ? [] : constraint.columns;
    const stem = [table, ...columns, NAME_SUFFIXES[constraint.kind]].join('_');
    let name = stem;
    for (let number = 2; taken.has(name); number++) name = `${stem}${number}`;
    taken.add(name);
    return { ...constraint, name };
  });
}

function buildTable(facts: TableFacts): Table {
  const indexRows = [...groupRows(facts.indexes).entries()];
  const indexes: Index[] = indexRows.map(([name, rows]) => ({
    name,
    unique: rows[0]?.[0] === 1n,
    columns: rows.map((row) => (row[2] === null ? null : textAt(row, 2))),
    special: rows[0]?.[4] === 1n,
  }));
  const collations = declaredCollations(facts.ddl);
  const keyRows = facts.columns.filter((row) => row[4] !== 0n).sort((a, b) => Number(a[4]) - Number(b[4]));
  // A key that needs no index of its own is the rowid under another name.
  const keyIsRowid = keyRows.length === 1 && !indexRows.some(([, rows]) => rows[0]?.[1] === 'pk');
  const columns = facts.columns.map((row, index): Column => {
    const inKey = row[4] !== 0n;
    return {
      name: textAt(row, 0),
      index,
      type: { ...columnType(textAt(row, 1)), collation: collations.get(textAt(row, 0)) },
      nullable: row[2] === 0n && !(inKey && (keyIsRowid || facts.withoutRowid)),
      defaultValue: row[3] === null ? undefined : textAt(row, 3),
      autoNumbered: inKey && keyIsRowid,
      computed: row[5] !== 0n,
    };
  });
  const primaryKey = keyRows.flatMap((row) => named(columns, textAt(row, 0)));
  // SQLite lets an ordinary primary key hold NULLs, so unless it is NOT NULL it may not single out a row.
  const keyIsEnough = primaryKey.length > 0 && primaryKey.every((column) => !column.nullable);
  const rowid = keyIsEnough ? undefined : ROWID_NAMES.find((name) => named(columns, name).length === 0);
  const locator = rowid
    ? { name: rowid, index: columns.length, type: columnType('INTEGER'), nullable: false }
    : undefined;
  const uniqueIndexes = indexRows.flatMap(([name, rows]): Constraint[] => {
    if (rows[0]?.[0] !== 1n || rows[0][1] !== 'c') return [];
    return [{ name, kind: 'unique', columns: rows.map((row) => textAt(row, 2)), text: textAt(rows[0], 3) }];
  });
  return {
    schema: 'main',
    name: facts.name,
    label: facts.name,
    kind: 'table',
    columns,
    primaryKey,
    locator,
    identity: locator ? [...primaryKey, locator] : keyIsEnough ? primaryKey : [],
    indexes,
    constraints: withNames(facts.name, [...declaredConstraints(facts.ddl), ...uniqueIndexes]),
    triggers: facts.triggers.map((row) => textAt(row, 0)),
    ofModule: facts.isShadow ? 'shadow' : undefined,
    readOnlyReason: /^sqlite_/i.test(facts.name)
      ? `${facts.name} is part of SQLite's own catalog.`
      : undefined,
  };
}

/** Views and virtual tables are described one by one, so that one that cannot run does not hide the rest. */
async function describeDerived(
  connection: SqliteConnection,
  name: string,
  isView: boolean,
): Promise<ViewOrigins> {
  let rows: Row[] = [];
  let unusableReason: string | undefined;
  try {
    rows = await connection.prepare(sql`SELECT * FROM ${raw(quote(name))}`);
  } catch (error) {
    if (!(error instanceof DatabaseError) || error.facts.refusal !== 'syntax') throw error;
    unusableReason = `${name} cannot be read. ${error.message}`;
  }
  const view: Table = {
    schema: 'main',
    name,
    label: name,
    kind: isView ? 'view' : 'table',
    columns: rows.map((row, index) => ({
      name: textAt(row, 0),
      index,
      type: columnType(textAt(row, 1)),
      nullable: true,
    })),
    primaryKey: [],
    identity: [],
    indexes: [],
    constraints: [],
    triggers: [],
    ofModule: isView ? undefined : 'virtual',
    readOnlyReason: `${name} is a ${isView ? 'view' : 'virtual table'}, and is read-only.`,
    unusableReason,
  };
  return { view, origins: rows.map((row) => ({ table: textAt(row, 2), column: textAt(row, 3) })) };
}

function buildRelationship(child: Table, rows: Row[], tables: ReadonlyMap<string, Table>): Relationship[] {
  const [first = []] = rows;
  const parent = tables.get(textAt(first, 0).toLowerCase());
  if (!parent) return [];
  const childColumns = rows.flatMap((row) => named(child.columns, textAt(row, 1)));
  const parentColumns =
    first[2] === null ? parent.primaryKey : rows.flatMap((row) => named(parent.columns, textAt(row, 2)));
  // SQLite accepts a foreign key to columns that do not exist.
  if (childColumns.length !== rows.length || parentColumns.length !== rows.length) return [];
  const declarations = child.constraints.filter(
    ({ kind, columns }) => kind === 'foreign key' && sameName(columns.join(), namesOf(childColumns).join()),
  );
  const declared = declarations.find(({ text }) => text.toLowerCase().includes(parent.name.toLowerCase()));
  const action = (index: number): ReferentialAction =>
    textAt(first, index).toLowerCase() as ReferentialAction;
  const name = (declared ?? declarations[0])?.name ?? `${child.name}_fkey`;
  return [
    {
      name,
      parent,
      parentColumns,
      child,
      childColumns,
      onUpdate: action(3),
      onDelete: action(4),
      origin: 'foreign key',
    },
  ];
}

export async function readSqliteCatalog(connection: SqliteConnection): Promise<Catalog> {
  const byTable = async (select: ReturnType<typeof sql>): Promise<Map<string, Row[]>> =>
    groupRows(await connection.read(select));
  const objects = await connection.read(sql`
    SELECT name, type, rootpage, sql FROM sqlite_schema WHERE type IN ('table', 'view') ORDER BY name COLLATE NOCASE`);
  const columns = await byTable(sql`
    SELECT t.name, c.name, c.type, c."notnull", c.dflt_value, c.pk, c.hidden
    FROM ${PLAIN_TABLES}, pragma_table_xinfo(t.name) AS c ORDER BY c.cid`);
  const indexes = await byTable(sql`
    WITH d AS MATERIALIZED (SELECT name, sql FROM sqlite_schema WHERE type = 'index')
    SELECT t.name, i.name, i."unique", i.origin, c.name, d.sql, i.partial
    FROM ${PLAIN_TABLES} JOIN pragma_index_list(t.name) AS i JOIN pragma_index_info(i.name) AS c
    LEFT JOIN d ON d.name = i.name ORDER BY i.name, c.seqno`);
  const foreignKeys = await byTable(sql`
    SELECT t.name, f.id, f."table", f."from", f."to", f.on_update, f.on_delete
    FROM ${PLAIN_TABLES}, pragma_foreign_key_list(t.name) AS f ORDER BY f.id DESC, f.seq`);
  const triggers = await byTable(sql`SELECT lower(tbl_name), name FROM sqlite_schema WHERE type = 'trigger'`);

  const virtual = objects.filter((object) => object[1] === 'table' && !object[2]);
  const shadows =
    virtual.length > 0
      ? await byTable(sql`SELECT name FROM pragma_table_list WHERE type = 'shadow'`)
      : undefined;

  const tables: Table[] = [];
  const views: ViewOrigins[] = [];
  for (const object of objects) {
    const [name, ddl] = [textAt(object, 0), textAt(object, 3)];
    if (object[2]) {
      const withoutRowid = /\)[\s\w,]*\bWITHOUT\s+ROWID\b[\s\w,]*$/i.test(ddl);
      const facts = {
        columns: columns.get(name) ?? [],
        indexes: indexes.get(name) ?? [],
        isShadow: shadows?.has(name) ?? false,
      };
      tables.push(
        buildTable({ name, ddl, withoutRowid, ...facts, triggers: triggers.get(name.toLowerCase()) ?? [] }),
      );
    } else {
      const derived = await describeDerived(connection, name, object[1] === 'view');
      tables.push(derived.view);
      if (derived.view.kind === 'view') views.push(derived);
    }
  }
  const byName = new Map(tables.map((table) => [table.name.toLowerCase(), table]));
  const declared = tables.flatMap((table) =>
    [...groupRows(foreignKeys.get(table.name) ?? []).values()].flatMap((rows) =>
      buildRelationship(table, rows, byName),
    ),
  );
  noteBaseTables(views);
  return new Catalog(tables, [...declared, ...inheritedRelationships(views, declared)]);
}
