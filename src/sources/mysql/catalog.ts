import { type ColumnType, isNumeric } from '../../core/column-type';
import type { Column, Constraint, ReferentialAction } from '../../core/table';
import type { Row } from '../../core/value';
import { DatabaseError } from '../database-error';
import { buildCatalog, type TableFacts } from '../server/catalog-facts';
import { groupRows, textAt } from '../sql/catalog-rows';
import type { Connection } from '../sql/connection';
import { joined, raw, sql, type Sql } from '../sql/fragment';
import { mysqlDialect } from './dialect';
import { mysqlType } from './types';

const SYSTEM_SCHEMAS = ['information_schema', 'mysql', 'performance_schema', 'sys'];
const NAME = '`((?:[^`]|``)*)`';

const idOf = (schema: string, table: string): string => `${schema}\0${table}`;

export async function mysqlSchemas(connection: Connection): Promise<string[]> {
  const rows = await connection.read(sql`SELECT schema_name FROM information_schema.schemata ORDER BY 1`);
  return rows.map((row) => textAt(row, 0));
}

/** A server may hold thousands of databases, so only the current one and those that it refers to are read. */
async function schemasToRead(connection: Connection, current: string): Promise<string[]> {
  if (current === '')
    return (await mysqlSchemas(connection)).filter((schema) => !SYSTEM_SCHEMAS.includes(schema));
  const referred =
    await connection.read(sql`SELECT DISTINCT referenced_table_schema FROM information_schema.key_column_usage
    WHERE table_schema = ${current} AND referenced_table_schema IS NOT NULL`);
  return [...new Set([current, ...referred.map((row) => textAt(row, 0))])];
}

/** As SQL. MariaDB gives it so; MySQL gives a literal without its quotes, and marks an expression. */
function defaultOf(row: Row, type: ColumnType, engine: string): string | undefined {
  const text = textAt(row, 4);
  if (row[4] === null || (engine === 'MariaDB' && text === 'NULL')) return undefined;
  if (engine === 'MariaDB' || isNumeric(type) || (type.kind === 'binary' && text.startsWith('0x')))
    return text;
  return /default_generated/i.test(textAt(row, 5))
    ? text.replaceAll("\\'", "'").replace(/^_\w+(?=')/, '')
    : mysqlDialect.literal(text);
}

function buildColumn(row: Row, index: number, engine: string): Column {
  const extra = textAt(row, 5).toLowerCase();
  const type = mysqlType(textAt(row, 1).toLowerCase(), textAt(row, 2));
  return {
    name: textAt(row, 0),
    index,
    type: {
      ...type,
      foldsCase: textAt(row, 6).endsWith('_ci'),
    },
    nullable: row[3] === 'YES',
    defaultValue: defaultOf(row, type, engine),
    autoNumbered: extra.includes('auto_increment'),
    computed: /(virtual|stored) generated|persistent/.test(extra),
    selfUpdating: extra.includes('on update'),
  };
}

/** The server stores a view with every name quoted and qualified, which shows the columns that it only passes on. */
function viewOrigins(definition: string, columns: readonly Column[]): TableFacts['origins'] {
  const aliases = new Map(
    Array.from(
      definition.matchAll(new RegExp(`${NAME}\\.${NAME} ${NAME}`, 'g')),
      ([, schema = '', table = '', alias]) => [alias, idOf(schema, table)],
    ),
  );
  const item = new RegExp(`(?:^select (?:distinct )?|,)(?:${NAME}\\.)?${NAME}\\.${NAME} AS ${NAME}`, 'g');
  const shown = [...definition.matchAll(item)];
  return columns.map(({ name }) => {
    const [, schema, table = '', column] = shown.find((match) => match[4] === name) ?? [];
    return column === undefined
      ? undefined
      : { table: schema ? idOf(schema, table) : (aliases.get(table) ?? ''), column };
  });
}

export async function readMysqlCatalog(
  connection: Connection,
  engine: string,
): Promise<ReturnType<typeof buildCatalog>> {
  const current = textAt((await connection.read(sql`SELECT DATABASE()`))[0] ?? [], 0);
  const wanted = joined(
    [...(await schemasToRead(connection, current)), '']
      .slice(0, current ? -1 : undefined)
      .map((schema) => sql`${schema}`),
  );
  const read = async (
    view: string,
    list: string,
    order = '1',
    [schema, table] = ['table_schema', 'table_name'],
  ): Promise<Map<string, Row[]>> => {
    const select: Sql = sql`SELECT ${raw(`${schema}, ${table}, ${list} FROM information_schema.${view} WHERE ${schema}`)} IN (${wanted}) ORDER BY ${raw(order)}`;
    return groupRows(
      (await connection.read(select)).map((row) => [idOf(textAt(row, 0), textAt(row, 1)), ...row.slice(2)]),
    );
  };
  const byConstraint: [string, string] = ['constraint_schema', 'table_name'];
  // MySQL's list of checks does not name their tables.
  const checkView =
    engine === 'MariaDB'
      ? 'check_constraints'
      : 'check_constraints JOIN information_schema.table_constraints USING (constraint_schema, constraint_name)';
  const [tables, columns, indexes, keyColumns, rules, triggers, views, checks] = await Promise.all([
    read(
      'tables',
      `table_schema, table_name, table_type, table_rows, engine, table_comment,
      engine IN (SELECT engine FROM information_schema.engines WHERE transactions = 'YES')`,
    ),
    read(
      'columns',
      'column_name, data_type, column_type, is_nullable, column_default, extra, collation_name',
      'ordinal_position',
    ),
    read('statistics', 'index_name, non_unique, column_name, index_type', 'seq_in_index'),
    read(
      'key_column_usage',
      'constraint_name, column_name, referenced_table_schema, referenced_table_name, referenced_column_name',
      'ordinal_position',
    ),
    read(
      'referential_constraints',
      'constraint_name, delete_rule, update_rule',
      'constraint_name',
      byConstraint,
    ),
    read('triggers', 'trigger_name', '1', ['event_object_schema', 'event_object_table']),
    read('views', 'view_definition'),
    read(checkView, 'constraint_name, check_clause', '1', byConstraint).catch((error: unknown) => {
      // Old servers have no checks.
      if (error instanceof DatabaseError && error.facts.refusal === 'syntax') return new Map<string, Row[]>();
      throw error;
    }),
  ]);

  const facts = Array.from(tables, ([id, [table = []]]): TableFacts => {
    const [name, isView] = [textAt(table, 1), textAt(table, 2).includes('VIEW')];
    const ownColumns = (columns.get(id) ?? []).map((row, index) => buildColumn(row, index, engine));
    const ownIndexes = Array.from(groupRows(indexes.get(id) ?? []), ([index, rows]) => ({
      name: index,
      unique: Number(rows[0]?.[0]) === 0,
      columns: rows.map((row) => (row[1] === null ? null : textAt(row, 1))),
      special: /FULLTEXT|SPATIAL/.test(textAt(rows[0] ?? [], 2)),
    }));
    const keys = ownIndexes
      .filter((index) => index.unique && !index.columns.includes(null))
      .map((index) => ({
        name: index.name,
        columns: index.columns.map(String),
        isPrimary: index.name === 'PRIMARY',
      }));
    const references = groupRows((keyColumns.get(id) ?? []).filter((row) => row[3] !== null));
    const foreignKeys = Array.from(references, ([key, rows]) => {
      // The server hides the rules from a user who may only read.
      const rule = rules.get(id)?.find((row) => row[0] === key) ?? [];
      const action = (index: number) =>
        (textAt(rule, index).toLowerCase() || 'no action') as ReferentialAction;
      const [childColumns, parentColumns] = [
        rows.map((row) => textAt(row, 0)),
        rows.map((row) => textAt(row, 3)),
      ];
      const parent = idOf(textAt(rows[0] ?? [], 1), textAt(rows[0] ?? [], 2));
      return {
        name: key,
        parent,
        childColumns,
        parentColumns,
        onDelete: action(1),
        onUpdate: action(2),
      };
    });
    const constraints = [
      ...keys.map((key): Constraint => {
        const kind = key.isPrimary ? 'primary key' : 'unique';
        return {
          name: key.name,
          kind,
          columns: key.columns,
          text: `${kind.toUpperCase()} (${key.columns.join(', ')})`,
        };
      }),
      ...foreignKeys.map((key): Constraint => {
        const target = `${key.parent.replace('\0', '.')} (${key.parentColumns.join(', ')}) ON DELETE ${key.onDelete.toUpperCase()}`;
        return {
          name: key.name,
          kind: 'foreign key',
          columns: key.childColumns,
          text: `FOREIGN KEY (${key.childColumns.join(', ')}) REFERENCES ${target}`,
        };
      }),
      ...(checks.get(id) ?? []).map((row): Constraint => ({
        name: textAt(row, 0),
        kind: 'check',
        columns: [],
        text: `CHECK (${textAt(row, 1)})`,
      })),
    ];
    const isUnsafe = !isView && Number(table[6]) !== 1;
    return {
      ...{
        id,
        schema: textAt(table, 0),
        name,
        kind: isView ? 'view' : 'table',
        columns: ownColumns,
        indexes: ownIndexes,
        keys,
        foreignKeys,
        constraints,
      },
      triggers: (triggers.get(id) ?? []).map((row) => textAt(row, 0)),
      estimate: table[3] === null ? undefined : Number(table[3]),
      origins: isView ? viewOrigins(textAt(views.get(id)?.[0] ?? [], 0), ownColumns) : [],
      caution: isUnsafe
        ? `${name} is a ${textAt(table, 4)} table, which has no transactions: a change to it cannot be rolled back.`
        : undefined,
      unusableReason: ownColumns.length === 0 ? `${name} cannot be read. ${textAt(table, 5)}` : undefined,
    };
  });
  const unsafe = facts.filter(({ caution }) => caution);
  for (const view of facts.filter(({ kind }) => kind === 'view')) {
    const definition = textAt(views.get(view.id)?.[0] ?? [], 0);
    view.caution = unsafe.find(({ schema, name }) =>
      definition.includes(`\`${schema}\`.\`${name}\``),
    )?.caution;
  }
  return buildCatalog(facts, current);
}
