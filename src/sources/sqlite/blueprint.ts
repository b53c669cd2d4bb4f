import { sameName } from '../../core/names';
import type { Table } from '../../core/table';
import type { SchemaObject } from '../blueprint';
import { textAt } from '../sql/catalog-rows';
import type { Connection } from '../sql/connection';
import { sql } from '../sql/fragment';
import { isSymbol, tokenize } from '../sql/tokens';

export async function sqliteObjects(
  connection: Connection,
  tables: readonly Table[],
): Promise<SchemaObject[]> {
  const rows = await connection.read(
    sql`SELECT type, name, tbl_name, sql FROM sqlite_schema WHERE sql IS NOT NULL AND sql NOT LIKE 'CREATE VIRTUAL%' ORDER BY rowid`,
  );
  const plainTables = new Set(
    rows.filter(([type]) => type === 'table').map((row) => textAt(row, 1).toLowerCase()),
  );
  const labelOf = (name: string): string => tables.find((table) => sameName(table.name, name))?.label ?? name;
  return rows.flatMap((row): SchemaObject[] => {
    const [kind, name, owner, ddl] = [textAt(row, 0), textAt(row, 1), textAt(row, 2), textAt(row, 3)];
    if (kind === 'view') {
      const read = tokenize(ddl).filter(
        (token) => token.kind !== 'string' && plainTables.has(token.text.toLowerCase()),
      );
      return [{ kind, name, tables: [...new Set(read.map(({ text }) => labelOf(text)))], definition: ddl }];
    }
    if (!tables.some((table) => sameName(table.name, owner))) return [];
    if (kind === 'trigger') return [{ kind, name, tables: [labelOf(owner)], definition: ddl }];
    const definition = ddl.slice(tokenize(ddl).find((token) => isSymbol(token, '('))?.start);
    return [{ kind: kind === 'index' ? kind : 'table', name, tables: [labelOf(owner)], definition }];
  });
}
