import { isNumeric } from '../../core/column-type';
import { KinsetError } from '../../core/errors';
import type { Present } from '../../core/expression';
import { keyText } from '../../core/key-text';
import { parseDecimal } from '../../core/parse-value';
import { valuesOf, type Column, type Table } from '../../core/table';
import { valueText, type Row } from '../../core/value';
import { grouped } from '../../core/wording';
import type { Source } from '../../sources/source';
import { spellingsOf } from '../definitions/row-list';
import { rowsFrom } from './map-input';

const KEYS_PER_QUERY = 300;
const MOST_CACHED = 200_000;
const MOST_DRAWN_FROM = 1_000_000;

/** A table whose rows take the place of values. It gives only the columns that are wanted. */
export class LookupTable {
  private readonly cache = new Map<string, Row | undefined>();

  constructor(
    private readonly source: Source,
    readonly table: Table,
    private readonly wanted: readonly Column[],
    private readonly signal: AbortSignal,
  ) {}

  /** For each key, the first row in the table's own order that has it. */
  async find(search: Column, keys: readonly Present[], isCached: boolean): Promise<(Row | undefined)[]> {
    const { cache, source, table } = this;
    if (!isCached || cache.size > MOST_CACHED) cache.clear();
    const ids = keys.map((key) => keyText(key, search.type));
    const missing = [...new Set(ids.filter((id) => !cache.has(id)))];
    for (const id of missing) cache.set(id, undefined);
    const usable = missing.flatMap((id) => this.searchable(search, id));
    for (let at = 0; at < usable.length; at += KEYS_PER_QUERY) {
      const match = { columns: [search], keys: usable.slice(at, at + KEYS_PER_QUERY) };
      for await (const rows of rowsFrom(source, { table, match }, this.signal)) {
        for (const row of rows) {
          const id = keyText(row[search.index] ?? '', search.type);
          cache.set(id, cache.get(id) ?? valuesOf(row, this.wanted));
        }
      }
    }
    return ids.map((id) => cache.get(id));
  }

  /** A value that the column cannot hold is merely not found. */
  private searchable(search: Column, id: string): Row[] {
    try {
      if (isNumeric(search.type)) return parseDecimal(id) ? [[this.source.valueFor(search, id)]] : [];
      return [
        ...spellingsOf([id], [search]),
        ...(search.type.kind === 'any' && /^-?[1-9]\d{0,17}$/.test(id) ? [[BigInt(id)]] : []),
      ];
    } catch (error) {
      if (error instanceof KinsetError) return [];
      throw error;
    }
  }

  async highest(column: Column): Promise<number> {
    const { maximum } = await this.source.summarize({ table: this.table }, column, this.signal);
    const highest = Number(valueText(maximum ?? '0'));
    if (Number.isSafeInteger(highest) && highest >= 1) return highest;
    throw new KinsetError(`${this.table.label} needs rows that ${column.name} numbers from 1 up.`);
  }

  async firstRows(limit: number): Promise<Row[]> {
    const kept: Row[] = [];
    for await (const rows of rowsFrom(this.source, { table: this.table }, this.signal)) {
      for (const row of rows.slice(0, limit - kept.length)) kept.push(valuesOf(row, this.wanted));
      if (kept.length >= limit) break;
      if (kept.length > MOST_DRAWN_FROM)
        throw new KinsetError(
          `RAND_LOOKUP draws from at most ${grouped(MOST_DRAWN_FROM)} rows. Give it a limit, or use HASH_LOOKUP.`,
        );
    }
    if (kept.length === 0) throw new KinsetError(`${this.table.label} has no rows to draw from.`);
    return kept;
  }
}
