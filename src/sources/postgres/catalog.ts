import type { Column, Constraint, ReferentialAction, Table } from '../../core/table';
import type { Row } from '../../core/value';
import { buildCatalog, type TableFacts } from '../server/catalog-facts';
import { groupRows, textAt } from '../sql/catalog-rows';
import type { Connection } from '../sql/connection';
import { raw } from '../sql/fragment';
import { postgresType } from './types';

const KINDS: Record<string, Table['kind']> = { v: 'view', m: 'materialized view' };
const CONSTRAINTS: Record<string, Constraint['kind']> = { p: 'primary key', u: 'unique', f: 'foreign key' };
const ACTIONS: Record<string, ReferentialAction> = {
  r: 'restrict',
  c: 'cascade',
  n: 'set null',
  d: 'set default',
};

const LISTED = `SELECT c.oid FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
  WHERE c.relkind IN ('r', 'p', 'v', 'm', 'f') AND NOT c.relispartition
    AND (n.nspname !~ '^(pg_|information_schema$)' OR n.nspname = current_schema())`;

const root = (table: string): string => `coalesce(pg_partition_root(${table})::oid, ${table})`;
const names = (table: string, numbers: string): string => `(SELECT json_agg(a.attname ORDER BY k.place)
  FROM unnest(${numbers}) WITH ORDINALITY k(number, place)
  LEFT JOIN pg_attribute a ON a.attrelid = ${table} AND a.attnum = k.number)`;

const QUERIES = {
  tables: `SELECT c.oid, n.nspname, c.relname, c.relkind,
      CASE WHEN c.relkind = 'p' AND c.reltuples < 0 THEN (SELECT sum(p.reltuples) FROM pg_partition_tree(c.oid) t
        JOIN pg_class p ON p.oid = t.relid WHERE t.isleaf AND p.reltuples >= 0) ELSE nullif(c.reltuples, -1) END,
      has_table_privilege(c.oid, 'DELETE') OR has_any_column_privilege(c.oid, 'INSERT, UPDATE'), current_user,
      c.relrowsecurity AND row_security_active(c.oid),
      CASE WHEN c.relkind = 'r' AND c.relhassubclass THEN (SELECT json_agg(inhrelid::regclass::text) FROM pg_inherits WHERE inhparent = c.oid) END
    FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace WHERE c.oid IN (${LISTED})`,
  columns: `WITH RECURSIVE base(oid, base, modifier, required) AS (
      SELECT oid, oid, -1, false FROM pg_type WHERE typtype <> 'd'
      UNION ALL SELECT d.oid, b.base, greatest(d.typtypmod, b.modifier), d.typnotnull OR b.required
      FROM pg_type d JOIN base b ON b.oid = d.typbasetype)
    SELECT a.attrelid, a.attname, b.base, greatest(a.atttypmod, b.modifier), format_type(a.atttypid, a.atttypmod),
      a.attnotnull OR b.required, coalesce(pg_get_expr(d.adbin, d.adrelid), own.typdefault), a.attidentity <> '', a.attgenerated <> '',
      t.typcategory IN ('A', 'C', 'G') OR t.typname ~ '^(json|jsonpath|xml|xid|cid|aclitem|refcursor|\\w+_snapshot)$', a.attnum, format_type(b.base, -1)
    FROM pg_attribute a JOIN base b ON b.oid = a.atttypid JOIN pg_type t ON t.oid = b.base JOIN pg_type own ON own.oid = a.atttypid
    LEFT JOIN pg_attrdef d ON d.adrelid = a.attrelid AND d.adnum = a.attnum
    WHERE a.attrelid IN (${LISTED}) AND a.attnum > 0 AND NOT a.attisdropped ORDER BY a.attrelid, a.attnum`,
  constraints: `SELECT ${root('conrelid')}, conname, contype, pg_get_constraintdef(oid), ${names('conrelid', 'conkey')},
      ${root('confrelid')}, ${names('confrelid', 'confkey')}, confdeltype, confupdtype
    FROM pg_constraint WHERE conrelid <> 0 AND conparentid = 0 AND contype IN ('p', 'u', 'f', 'c', 'x')
      AND (contype = 'f' OR conrelid = ${root('conrelid')}) ORDER BY conname`,
  indexes: `SELECT indrelid, c.relname, indisunique, indisprimary, indpred IS NULL AND indisvalid,
      ${names('indrelid', '(indkey::int2[])[0:indnkeyatts - 1]')}, c.relam <> (SELECT oid FROM pg_am WHERE amname = 'btree')
    FROM pg_index JOIN pg_class c ON c.oid = indexrelid WHERE indrelid IN (${LISTED}) ORDER BY indnkeyatts, c.relname`,
  // A rule acts as a trigger does.
  triggers: `SELECT ${root('tgrelid')}, tgname FROM pg_trigger WHERE NOT tgisinternal
    UNION ALL SELECT ev_class, rulename FROM pg_rewrite WHERE ev_type <> '1'`,
  // The stored tree of a view says which table and column each of its columns shows.
  origins: `SELECT ev_class, m[1], m[2], m[3] FROM pg_rewrite, regexp_matches(ev_action::text,
      ':resno (\\d+) :resname \\S+ :ressortgroupref \\d+ :resorigtbl (\\d+) :resorigcol (\\d+)', 'g') WITH ORDINALITY r(m, place)
    WHERE ev_type = '1' AND ev_class IN (${LISTED}) ORDER BY ev_class, place`,
};

function listAt(row: Row, index: number): (string | null)[] {
  return JSON.parse(textAt(row, index) || '[]') as (string | null)[];
}

function namesAt(row: Row, index: number): string[] {
  return listAt(row, index).map((name) => name ?? '');
}

function buildColumn(row: Row, index: number): Column {
  const defaultValue = row[5] === null ? undefined : textAt(row, 5);
  const type = {
    ...postgresType(Number(row[1]), Number(row[2]), textAt(row, 3)),
    sortsAsText: row[8] === 'true',
    base: textAt(row, 10),
  };
  const autoNumbered = row[6] === 'true' || defaultValue?.startsWith('nextval(');
  return {
    name: textAt(row, 0),
    index,
    type,
    nullable: row[4] === 'false',
    defaultValue,
    autoNumbered,
    computed: row[7] === 'true',
  };
}

export async function readPostgresCatalog(connection: Connection): Promise<ReturnType<typeof buildCatalog>> {
  const read = async (part: keyof typeof QUERIES): Promise<Map<string, Row[]>> =>
    groupRows(await connection.read(raw(QUERIES[part])));
  const [tables, columns, constraints, indexes, triggers, origins] = await Promise.all([
    read('tables'),
    read('columns'),
    read('constraints'),
    read('indexes'),
    read('triggers'),
    read('origins'),
  ]);
  const [current = []] = await connection.read(raw('SELECT current_schema()'));
  const facts = Array.from(tables, ([id, [table = []]]): TableFacts => {
    const [name, own, ownIndexes] = [textAt(table, 1), constraints.get(id) ?? [], indexes.get(id) ?? []];
    const ownColumns = (columns.get(id) ?? []).map(buildColumn);
    const originOf = ({ index }: Column) => {
      // Subqueries come before the view's own list in the tree.
      const origin = origins.get(id)?.findLast((row) => Number(row[0]) === index + 1) ?? [];
      const column = columns.get(textAt(origin, 1))?.find((row) => textAt(row, 9) === origin[2]);
      return column && { table: textAt(origin, 1), column: textAt(column, 0) };
    };
    const foreignReason = table[2] === 'f' ? `${name} is a foreign table, and is read-only.` : undefined;
    return {
      id,
      schema: textAt(table, 0),
      name,
      kind: KINDS[textAt(table, 2)] ?? 'table',
      estimate: table[3] === null || table[2] === 'v' ? undefined : Math.round(Number(table[3])),
      readOnlyReason:
        table[4] === 'true'
          ? foreignReason
          : `The role ${textAt(table, 5)} has no permission to change ${name}.`,
      hasRowSecurity: table[6] === 'true',
      heirs: namesAt(table, 7),
      columns: ownColumns,
      triggers: (triggers.get(id) ?? []).map((row) => textAt(row, 0)),
      constraints: own.map((row) => ({
        name: textAt(row, 0),
        kind: CONSTRAINTS[textAt(row, 1)] ?? 'check',
        text: textAt(row, 2),
        columns: namesAt(row, 3),
      })),
      indexes: ownIndexes.map((row) => ({
        name: textAt(row, 0),
        unique: row[1] === 'true',
        columns: listAt(row, 4),
        special: row[3] === 'false' || row[5] === 'true',
      })),
      keys: ownIndexes
        .filter((row) => row[1] === 'true' && row[3] === 'true' && !listAt(row, 4).includes(null))
        .map((row) => ({ columns: namesAt(row, 4), isPrimary: row[2] === 'true' })),
      foreignKeys: own
        .filter((row) => row[1] === 'f')
        .map((row) => ({
          name: textAt(row, 0),
          childColumns: namesAt(row, 3),
          parent: textAt(row, 4),
          parentColumns: namesAt(row, 5),
          onDelete: ACTIONS[textAt(row, 6)] ?? 'no action',
          onUpdate: ACTIONS[textAt(row, 7)] ?? 'no action',
        })),
      origins: origins.has(id) ? ownColumns.map(originOf) : [],
    };
  });
  return buildCatalog(facts, textAt(current, 0));
}
