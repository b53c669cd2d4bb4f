import type { Catalog } from '../../core/catalog';
import type { Table } from '../../core/table';
import type { Row } from '../../core/value';
import type { SchemaObject } from '../blueprint';
import { DatabaseError } from '../database-error';
import { textAt } from '../sql/catalog-rows';
import type { Connection } from '../sql/connection';
import { raw, sql } from '../sql/fragment';
import { mysqlDialect } from './dialect';

const { quote } = mysqlDialect;

/** SHOW CREATE TABLE gives a line to each column and constraint. */
function tableBody(ddl: string): string {
  return ddl
    .slice(ddl.indexOf('(\n'))
    .replace(/,\n {2}CONSTRAINT `(?:[^`]|``)*` FOREIGN KEY .*?(?=,?\n)/g, '')
    .replace(/^(\).*?) AUTO_INCREMENT=\d+/m, '$1');
}

export async function mysqlObjects(
  connection: Connection,
  catalog: Catalog,
  tables: readonly Table[],
): Promise<SchemaObject[]> {
  const schema = catalog.defaultSchema;
  const unqualified = (ddl: string): string => ddl.replaceAll(`${quote(schema)}.`, '');
  // A user who may read only some columns may not see the definition; the table is then built from its columns.
  const shown = (statement: string): Promise<Row[]> =>
    connection.read(raw(statement)).catch((error: unknown) => {
      if (error instanceof DatabaseError && error.facts.refusal !== 'unreachable') return [];
      throw error;
    });
  const objects: SchemaObject[] = [];
  for (const table of tables.filter(({ kind }) => kind === 'table')) {
    const [row] = await shown(`SHOW CREATE TABLE ${mysqlDialect.tableName(table)}`);
    if (!row) continue;
    const definition = unqualified(tableBody(textAt(row, 1)));
    for (const [, name = ''] of definition.matchAll(/\bnextval\(`([^`]+)`\)/g)) {
      const [sequence] = await shown(`SHOW CREATE SEQUENCE ${quote(name)}`);
      if (sequence)
        objects.push({ kind: 'sequence', name, tables: [table.label], definition: textAt(sequence, 1) });
    }
    objects.push({ kind: 'table', name: table.name, tables: [table.label], definition });
  }
  const views = await connection.read(sql`
    SELECT table_name, view_definition FROM information_schema.views WHERE table_schema = ${schema} AND view_definition <> ''`);
  for (const row of views) {
    const [name, select] = [textAt(row, 0), textAt(row, 1)];
    const read = catalog.tables.filter(
      (table) => table.kind === 'table' && select.includes(mysqlDialect.tableName(table)),
    );
    const definition = `CREATE VIEW ${quote(name)} AS ${unqualified(select)}`;
    objects.push({ kind: 'view', name, tables: read.map(({ label }) => label), definition });
  }
  const triggers = await connection.read(sql`
    SELECT trigger_name, event_object_table, action_timing, event_manipulation, action_statement
    FROM information_schema.triggers WHERE event_object_schema = ${schema} AND action_statement IS NOT NULL ORDER BY action_order`);
  for (const row of triggers) {
    const [name, table] = [textAt(row, 0), textAt(row, 1)];
    const definition = `CREATE TRIGGER ${quote(name)} ${textAt(row, 2)} ${textAt(row, 3)} ON ${quote(table)} FOR EACH ROW ${textAt(row, 4)}`;
    if (tables.some(({ label }) => label === table))
      objects.push({ kind: 'trigger', name, tables: [table], definition });
  }
  return objects;
}
