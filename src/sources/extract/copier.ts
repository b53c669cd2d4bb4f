import { pathToFileURL } from 'node:url';
import { itemAt } from '../../core/errors';
import { indexRating, type Column } from '../../core/table';
import { valueAt, type Row, type Value } from '../../core/value';
import type { Criteria } from '../query';
import type { Source } from '../source';
import { joined, NOTHING, raw, sql, withoutIndex, type Sql } from '../sql/fragment';
import { orderClause, totalOrder } from '../sql/keyset';
import { Statements } from '../sql/statements';
import type { SqliteConnection } from '../sqlite/connection';
import { restoredValue, storageOf, storedValue } from '../sqlite/storage';
import type { StoredTable } from './stored-table';

/** How the rows for some keys are to be found; by default as the database sees fit. */
export interface AccessMethod {
  method?: 'key' | 'scan' | undefined;
  keysPerQuery?: number | undefined;
}

/** Values to look for in some columns. `select` gives them, in the file that is being written. */
export interface KeySet extends AccessMethod {
  columns: readonly Column[];
  select: Sql;
  /** The collation that each pair is compared in, where it is not the column's own. */
  collations?: readonly (string | undefined)[];
}

/** Some rows of a table in the source. */
export interface Selection {
  criteria?: Criteria | undefined;
  keys?: KeySet | undefined;
  /** In key order, and perhaps only every so many of them, up to a limit. */
  ordered?: { everyNth?: number | undefined; limit?: number | undefined } | undefined;
}

/** Brings rows from the source into a table of the file's connection. */
export interface Copier {
  /** Whether a row may come twice, in the answers for two keys that the source takes for equal. */
  mayRepeat(stored: StoredTable, selection: Selection): Promise<boolean>;
  /** `arrived` is told how many rows each query gave. */
  copy(
    stored: StoredTable,
    into: Sql,
    selection: Selection,
    arrived: (count: number) => Promise<void> | void,
  ): Promise<void>;
}

function selectRows(
  statements: Statements,
  { table, key }: StoredTable,
  selection: Selection,
  among?: Sql,
): Sql {
  const { criteria, keys, ordered } = selection;
  const query = { table, criteria, sort: key.map((column) => ({ column, descending: false })) };

  const from = statements.from(
    query,
    among && keys?.method === 'scan' ? withoutIndex(among) : (among ?? NOTHING),
  );
  const order = ordered ? orderClause(statements.dialect, totalOrder(query)) : NOTHING;
  const limit = ordered?.limit === undefined ? NOTHING : raw(` LIMIT ${ordered.limit}`);
  if (!ordered?.everyNth) return sql`SELECT ${statements.names(table.columns)} ${from}${order}${limit}`;
  const aliases = table.columns.map(({ index }) => raw(`c${index}`));
  const columns = table.columns.map(
    (column) => sql`${statements.name(column)} AS ${itemAt(aliases, column.index)}`,
  );
  return sql`SELECT ${joined(aliases)} FROM (SELECT ${joined(columns)}, row_number() OVER (${order}) AS n ${from}) AS numbered
    WHERE n % ${raw(ordered.everyNth)} = 0 ORDER BY n${limit}`;
}

function termsOf(statements: Statements, { columns, collations = [] }: KeySet): Sql[] {
  return columns.map(
    (column, index) =>
      sql`${statements.term(column)}${raw(collations[index] ? ` COLLATE ${collations[index]}` : '')}`,
  );
}

/** Between two SQLite files no row needs to leave SQLite. */
export async function attachedCopier(
  file: SqliteConnection,
  source: Source,
  path: string,
  signal: AbortSignal,
): Promise<Copier> {
  const statements = new Statements({ ...source.session.dialect, stopCheck: () => NOTHING });
  await file.write(sql`ATTACH ${`${pathToFileURL(path).href}?mode=ro`} AS kinset_source`);
  const among = (keys: KeySet): Sql => sql`(${joined(termsOf(statements, keys))}) IN (${keys.select})`;
  return {
    mayRepeat: () => Promise.resolve(false),
    async copy(stored, into, selection, arrived) {
      const select = selectRows(statements, stored, selection, selection.keys && among(selection.keys));
      await arrived(
        (await file.write(sql`INSERT INTO ${into} (${stored.terms()}) ${select}`, signal)).changed,
      );
    },
  };
}

const keyList = ({ columns }: KeySet): Sql => raw(`temp.kinset_keys_${columns.length}`);

/** Keys go to the source in large sets, and its rows stream into the file. */
export class StreamingCopier implements Copier {
  private readonly statements: Statements;
  private listed: { keys: KeySet; count: number } | undefined;

  constructor(
    private readonly file: SqliteConnection,
    private readonly source: Source,
    private readonly signal: AbortSignal,
    private readonly progress: (rows: number) => void,
  ) {
    this.statements = new Statements(source.session.dialect);
  }

  async mayRepeat(stored: StoredTable, { keys }: Selection): Promise<boolean> {
    const isLoose = ({ type }: Column): boolean =>
      type.kind !== 'integer' && (type.kind !== 'decimal' || type.precision === undefined);
    return (
      keys !== undefined && keys.columns.some(isLoose) && (await this.list(keys)) > this.stepFor(stored, keys)
    );
  }

  private stepFor({ table }: StoredTable, { columns, method, keysPerQuery = 1 }: KeySet): number {
    const hasIndex = method !== 'scan' && indexRating(table, columns) !== 'none';
    const most = Math.ceil(
      this.statements.dialect.keysPerQuery[hasIndex ? 'indexed' : 'unindexed'] / columns.length,
    );
    return method === 'key' ? Math.min(keysPerQuery, most) : most;
  }

  /** Puts the distinct keys into a table, from which they can be read in turn. Returns how many there are. */
  private async list(keys: KeySet): Promise<number> {
    if (this.listed?.keys === keys) return this.listed.count;
    const list = keyList(keys);
    await this.file.write(
      sql`CREATE TABLE IF NOT EXISTS ${list} (${raw(keys.columns.map((_, index) => `k${index}`).join())})`,
    );
    await this.file.write(sql`DELETE FROM ${list}`);
    const { changed } = await this.file.write(
      sql`INSERT INTO ${list} SELECT DISTINCT * FROM (${keys.select})`,
      this.signal,
    );
    this.listed = { keys, count: changed };
    return changed;
  }

  async copy(
    stored: StoredTable,
    into: Sql,
    selection: Selection,
    arrived: (count: number) => Promise<void> | void,
  ): Promise<void> {
    const { statements } = this;
    const { keys } = selection;
    if (!keys) return arrived(await this.stream(stored, into, selectRows(statements, stored, selection)));
    for await (const some of this.keysInTurn(stored, keys)) {
      const select = selectRows(
        statements,
        stored,
        selection,
        statements.among(termsOf(statements, keys), keys.columns, some),
      );
      await arrived(await this.stream(stored, into, select));
    }
  }

  private async *keysInTurn(stored: StoredTable, keys: KeySet): AsyncGenerator<Row[]> {
    const { file, signal } = this;
    const { enforcesTypes } = this.statements.dialect;
    const [count, step, list] = [await this.list(keys), this.stepFor(stored, keys), keyList(keys)];
    // Only an integer that was too large for SQLite needs its type back, lest it be compared as a float.
    const restored = (value: Value, { type }: Column): Value =>
      enforcesTypes && type.kind === 'integer' && typeof value === 'string' && /^\d+$/.test(value)
        ? restoredValue(value, type)
        : value;
    const mayBeLarge = keys.columns.some(({ type }) => (type.bits ?? 0) > 64);
    for (let done = 0; done < count; done += step) {
      const rows = await file.read(
        sql`SELECT * FROM ${list} WHERE rowid > ${done} LIMIT ${raw(step)}`,
        signal,
      );
      const whole = rows.filter((key) => !key.includes(null));
      if (whole.length === 0) continue;
      yield mayBeLarge
        ? whole.map((key) => keys.columns.map((column, index) => restored(valueAt(key, index), column)))
        : whole;
    }
  }

  private async stream(stored: StoredTable, into: Sql, select: Sql): Promise<number> {
    const { file, source, signal } = this;
    const { columns } = stored.table;
    const target = {
      into: sql`INSERT INTO ${into} (${stored.terms()})`.render(() => '').text,
      columns: columns.map(({ type }) => ({ storage: storageOf(type), scale: type.scale })),
    };
    let count = 0;
    let storing: Promise<void> = Promise.resolve();
    // One batch is stored while the next is read.
    const store = async (rows: Value[] | Uint8Array): Promise<void> => {
      await storing;
      storing = file.load(target, rows, signal).then((added) => this.progress((count += added)));
      storing.catch(() => undefined);
    };
    const { enforcesTypes } = this.statements.dialect;
    if (source.selectAsCopyText) await source.selectAsCopyText(select, store, signal);
    else {
      for await (const rows of source.session.connection.stream(select, signal)) {
        const values: Value[] = [];
        for (const row of rows) {
          for (const { index, type } of columns)
            values.push(enforcesTypes ? storedValue(valueAt(row, index), type) : valueAt(row, index));
        }
        await store(values);
      }
    }
    await storing;
    return count;
  }
}
