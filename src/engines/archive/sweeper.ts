import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Catalog } from '../../core/catalog';
import { itemAt } from '../../core/errors';
import type { Column } from '../../core/table';
import { sameValue, valueBytes, type Value } from '../../core/value';
import type { Stretch } from '../../sources/extract/extract-file';
import type { Source } from '../../sources/source';
import { anyOf, raw, sql, type Sql } from '../../sources/sql/fragment';
import { chunksOf, RowRemover } from '../../sources/sql/row-remover';
import { Statements } from '../../sources/sql/statements';
import { quote } from '../../sources/sqlite/dialect';
import { MOST_PACKED_COLUMNS } from '../../sources/sqlite/packed-rows';
import type { Pairing } from '../insert/pairing';
import { referrersOf } from './delete-checks';

interface Image {
  first: number;
  /** A condition that only these rows can meet. */
  keys: (term: Sql) => Sql;
  text: Value;
}

/** MariaDB turns a longer list into a join. */
const KEYS_PER_LIST = 900;
const REAL_DIGITS = 15;

/** A stored value as `Dialect.rowsAsText` spells it. Where that is in doubt it gives what no server would. */
function storedField({ name: plain, type }: Column): string {
  const [name, { kind, scale }] = [quote(plain), type];
  if (kind === 'text') return `ifnull(octet_length(${name}) || ':' || ${name}, 'N')`;
  if (kind === 'binary') return `iif(${name} IS NULL, 'N', hex(${name}))`;
  if (kind !== 'decimal') return `ifnull(${name}, 'N')`;
  const scaled = `iif(abs(${name}) < 1e${REAL_DIGITS - (scale ?? 0)}, printf('%.${scale ?? 0}f', ${name}), '?')`;
  return `CASE typeof(${name}) WHEN 'real' THEN ${scale ? scaled : "'?'"} WHEN 'integer' THEN ${scale ? scaled : name} ELSE ifnull(${name}, 'N') END`;
}

/**
 * The short way to delete a stretch of rows, for when none has changed and none has a child. The server locks them and spells
 * them as one text, SQLite spells the archive's, and the two must be the same bytes. No row crosses into JavaScript.
 */
export class Sweeper {
  private readonly statements: Statements;
  private readonly remover: RowRemover;
  private ahead: Image | undefined;

  private constructor(
    private readonly source: Source,
    private readonly catalog: Catalog,
    private readonly pairing: Pairing,
    private readonly select: (from: Sql) => Sql,
    private readonly signal: AbortSignal,
  ) {
    this.statements = new Statements(source.session.dialect);
    this.remover = new RowRemover(source, signal);
  }

  /** Nothing unless the table has a key of one integer, and only types that both sides spell alike. */
  static of(source: Source, catalog: Catalog, pairing: Pairing, signal: AbortSignal): Sweeper | undefined {
    const [{ rowsAsText }, { key, feeds, isKeyEnforced, method }] = [source.session.dialect, pairing];
    const [sole, second] = key;
    const fields = feeds.flatMap(
      ({ from, to }) => (from.type.declared === to.type.declared && rowsAsText?.field(to)) || [],
    );
    if (!rowsAsText || !isKeyEnforced || sole?.type.kind !== 'integer' || second || method !== 'auto')
      return undefined;
    if (fields.length < feeds.length || fields.length > MOST_PACKED_COLUMNS) return undefined;
    return new Sweeper(source, catalog, pairing, (from) => rowsAsText.select(fields, from, sole), signal);
  }

  private imageOf([first, last]: Stretch): Image {
    const { file, from, feeds, filesKey } = this.pairing;
    const key = `CAST(${quote(itemAt(filesKey, 0).name)} AS INTEGER)`;
    const line = `concat_ws(',', ${feeds.map((feed) => storedField(feed.from)).join()})`;
    const numbers = String(file.aggregate(from, `group_concat(${key})`, first, last))
      .split(',')
      .map(BigInt);
    const isRising = numbers.every((number, at) => at === 0 || number > (numbers[at - 1] ?? 0n));
    const text = file.aggregate(
      from,
      `CAST(group_concat(${line}, ','${isRising ? '' : ` ORDER BY ${key}`}) AS BLOB)`,
      first,
      last,
    );
    const [low, high] = [itemAt(numbers, 0), itemAt(numbers, -1)];
    // With every key of a range locked, no other row can come into it.
    if (isRising && high - low === BigInt(numbers.length - 1))
      return { first, text, keys: (term) => sql`${term} BETWEEN ${raw(`${low} AND ${high}`)}` };
    const lists = Array.from(chunksOf(numbers, KEYS_PER_LIST), (some) => raw(some.join()));
    return { first, text, keys: (term) => anyOf(lists.map((list) => sql`${term} IN (${list})`)) };
  }

  /** In an open transaction. Returns whether all the rows went; if not, none did. */
  async sweep(stretch: Stretch, next: Stretch | undefined): Promise<boolean> {
    const { source, statements, signal, remover } = this;
    const { to, key } = this.pairing;
    const image = this.ahead?.first === stretch[0] ? this.ahead : this.imageOf(stretch);
    const isAmong = (alias?: string): Sql => image.keys(statements.term(itemAt(key, 0), alias));
    const from = sql`FROM ${statements.table(to)} WHERE ${isAmong()}`;
    const [[live = null] = []] = await source.session.connection.read(this.select(from), signal);
    if (live === null || !sameValue(valueBytes(live), image.text)) return false;
    for (const relationship of referrersOf(this.catalog, to))
      if (await remover.hasChild(relationship, isAmong('p'))) return false;
    let isWhole = false;
    const fault = await source.bulk.attempt(
      async () => {
        // The next stretch is read while the server is at work.
        const reading = nextTurn().then(() => (this.ahead = next && this.imageOf(next)));
        const [deleted] = await Promise.all([source.bulk.delete(sql`DELETE ${from}`, signal), reading]);
        isWhole = deleted === stretch[1] - stretch[0] + 1;
      },
      () => isWhole,
    );
    return !fault && isWhole;
  }
}
