import { randomInt } from 'node:crypto';
import { isPresent } from '../../../core/calls';
import { isNumeric } from '../../../core/column-type';
import { itemAt } from '../../../core/errors';
import { Refusal, type Batch, type Expression, type Result } from '../../../core/expression';
import { keyText } from '../../../core/key-text';
import { named } from '../../../core/names';
import type { Column } from '../../../core/table';
import { valueAt, valueText, type Row, type Value } from '../../../core/value';
import { drawFrom } from '../../masks/keyed-hash';
import { LookupTable } from '../lookup-table';
import { readLookup, type Keep, type Lookup, type LookupKind } from './lookup-syntax';
import type { Reader } from './reader';
import { valueOf, type Entry, type Scope } from './scope';

export { LOOKUPS } from './lookup-syntax';

/** For each row of a batch, the row of the lookup table that it gets; or why it gets none. */
type Picker = (rows: readonly Row[]) => Promise<(Row | Refusal)[]>;

const SPECIAL_ROWS = { null: -1n, blanks: -2n, empty: -3n };

function byValue({ by, search, isCached }: Lookup, table: LookupTable): Picker {
  const miss = new Refusal(`${table.table.label} has no row for its value.`);
  return async (rows) => {
    const values = rows.map((row) => valueAt(row, by?.index ?? 0));
    const keys = values.filter(isPresent).map((value) => (by?.type.fixed ? keyText(value, by.type) : value));
    const found = search ? await table.find(search, keys, isCached) : [];
    let next = 0;
    return values.map((value) => (value === null ? miss : (found[next++] ?? miss)));
  };
}

function atRandom({ limit }: Lookup, table: LookupTable): Picker {
  let all: Row[] | undefined;
  return async (rows) => {
    const from = (all ??= await table.firstRows(limit));
    return rows.map(() => itemAt(from, randomInt(from.length)));
  };
}

/** The text to hash, or the number of the row that stands for a value which has none. */
function hashInput(value: Value, { type }: Column, { trim }: Lookup): string | bigint {
  if (value === null) return SPECIAL_ROWS.null;
  if (isNumeric(type)) return keyText(value, type);
  let text = valueText(value);
  if (text === '' && !type.fixed) return SPECIAL_ROWS.empty;
  if (type.fixed) text = trim?.trimsRight ? text.replace(/ +$/, '') : text.padEnd(type.length ?? 0);
  if (trim?.upperCase) text = text.toUpperCase();
  if (trim?.characters)
    text = Array.from(text, (character) => (trim.characters.includes(character) ? '' : character)).join('');
  return /^ *$/.test(text) ? SPECIAL_ROWS.blanks : text;
}

function byHash(lookup: Lookup, table: LookupTable, { run }: Scope): Picker {
  const { by, search, seed, isCached } = lookup;
  const hash = run.key().hash(`lookup ${seed}`);
  let highest: number | undefined;
  return async (rows) => {
    if (!by || !search) return [];
    const count = (highest ??= await table.highest(search));
    const inputs = rows.map((row) => hashInput(valueAt(row, by.index), by, lookup));
    const digests = hash.of(inputs.map(String));
    const numbers = inputs.map((input, at) =>
      typeof input === 'bigint' ? input : BigInt(1 + drawFrom(itemAt(digests, at), count)),
    );
    const found = await table.find(search, numbers, isCached);
    return found.map(
      (row, at) =>
        row ?? new Refusal(`${table.table.label} has no row with ${search.name} ${itemAt(numbers, at)}.`),
    );
  };
}

function meets(value: Value, { column, conditions }: Keep): boolean {
  if (value === null) return conditions.includes('NULL');
  if (value === '' && !column.type.fixed) return conditions.includes('ZERO_LEN');
  return typeof value === 'string' && /^ *$/.test(value) && conditions.includes('SPACES');
}

export async function lookupCall(kind: LookupKind, reader: Reader, scope: Scope): Promise<Entry> {
  const lookup = await readLookup(kind, reader, scope);
  const { found, values, destinations, keeps, by, keepsWhenNotFound } = lookup;
  const table = new LookupTable(found.source, found.table, values, scope.run.task.signal);
  const pick = { LOOKUP: byValue, RAND_LOOKUP: atRandom, HASH_LOOKUP: byHash }[kind](lookup, table, scope);
  const picks = new WeakMap<Batch, (Row | Refusal)[]>();

  const expressionFor = (destination: Column, place: number): Expression => {
    const keep = keeps[place];
    const original =
      keep?.column ?? (destinations.length === 1 ? by : named(scope.from.columns, destination.name)[0]);
    const read = new Set([
      kind === 'RAND_LOOKUP' ? undefined : by,
      keep?.column,
      keepsWhenNotFound ? original : undefined,
    ]);
    const resultOf = (row: Row, picked: Row | Refusal): Result => {
      const isKept =
        (keep && meets(valueAt(row, keep.column.index), keep)) ||
        (picked instanceof Refusal && keepsWhenNotFound);
      if (isKept && original) return valueAt(row, original.index);
      return picked instanceof Refusal ? picked : valueAt(picked, place);
    };
    return {
      op: 'call',
      // What is kept need not fit as the table's own values do.
      type:
        keep || keepsWhenNotFound
          ? { ...itemAt(values, place).type, length: undefined, bits: undefined }
          : itemAt(values, place).type,
      operands: [...read].flatMap((column) => (column ? valueOf(column) : [])),
      varies: kind === 'RAND_LOOKUP',
      async apply(_, batch) {
        const picked = picks.get(batch) ?? (await pick(batch.rows));
        picks.set(batch, picked);
        return batch.rows.map((row, at) => resultOf(row, itemAt(picked, at)));
      },
    };
  };
  const all = new Map(
    destinations.map((destination, place) => [destination, expressionFor(destination, place)]),
  );
  const expression = all.get(scope.column) ?? expressionFor(scope.column, 0);
  all.delete(scope.column);
  return { expression, status: 'EXPR', alsoFills: all.size > 0 ? all : undefined };
}
