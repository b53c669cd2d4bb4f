import { named } from '../../../core/names';
import type { Column, Table } from '../../../core/table';
import type { Source } from '../../../sources/source';
import type { Reader } from './reader';
import { readColumn, type Scope } from './scope';

export const LOOKUPS = ['LOOKUP', 'RAND_LOOKUP', 'HASH_LOOKUP'] as const;
export type LookupKind = (typeof LOOKUPS)[number];

const CONDITIONS = ['NULL', 'SPACES', 'ZERO_LEN'] as const;
const MOST = 2_000_000_000;

/** A source value that goes through as it is when it meets a condition. */
export interface Keep {
  column: Column;
  conditions: (typeof CONDITIONS)[number][];
}

export interface Trim {
  characters: string;
  upperCase: boolean;
  trimsRight: boolean;
}

export interface Lookup {
  by?: Column | undefined;
  trim?: Trim;
  destinations: Column[];
  found: { source: Source; table: Table };
  search?: Column;
  values: Column[];
  limit: number;
  isCached: boolean;
  keeps: Keep[];
  keepsWhenNotFound: boolean;
  seed: number;
}

const NAME = String.raw`(?:"(?:[^"]|"")+"|[\p{L}\p{N}_$#@]+)`;
const COLUMN_FIRST = new RegExp(String.raw`${NAME}(?=\s*,)`, 'uy');

function readTrim(reader: Reader): Trim | undefined {
  if (!reader.take(/TRIM\s*=?\s*(?=\()/iy)) return undefined;
  const list = reader.take(/\((?:\\.|[^\\)])*\)/y)?.slice(1, -1);
  if (list === undefined) throw reader.fault('This bracket is never closed.');
  reader.need(',');
  const escapes: string[] = list.match(/\\./g) ?? [];
  const upperCase = escapes.some((escape) => /u/i.test(escape));
  const characters = list.replace(/\\(.)/g, (_, character: string) =>
    /[ur]/i.test(character) ? '' : character,
  );
  return {
    characters: upperCase ? characters.toUpperCase() : characters,
    upperCase,
    trimsRight: escapes.some((escape) => /r/i.test(escape)),
  };
}

async function readTable(reader: Reader, { run, to }: Scope): Promise<Lookup['found']> {
  const at = reader.at;
  const parts = [reader.name('the lookup table')];
  while (reader.takes('.')) parts.push(reader.name('the lookup table'));
  return run.lookupTable(parts.join('.'), to.schema).catch((error: unknown) => {
    throw reader.placed(at, error);
  });
}

function readKeeps(reader: Reader, { from }: Scope, lookup: Lookup, preserves: boolean): void {
  const notFound = (): boolean =>
    (lookup.keepsWhenNotFound ||= preserves && reader.keyword(['NOT_FOUND']) !== undefined);
  if (notFound()) return;
  const at = reader.at;
  reader.list(() => {
    if (!lookup.keepsWhenNotFound && notFound()) return;
    const keep: Keep = { column: readColumn(reader, from), conditions: [] };
    reader.need('(');
    while (!reader.takes(')')) {
      const condition = reader.keyword(CONDITIONS);
      if (!condition) throw reader.expected('NULL, SPACES or ZERO_LEN');
      keep.conditions.push(condition);
      reader.takes(',');
    }
    lookup.keeps.push(keep);
  });
  if (lookup.keeps.length > 0 && lookup.keeps.length !== lookup.destinations.length)
    throw reader.fault(
      'List one source column for each destination column, with () after one that has no condition.',
      at,
    );
}

function readOptions(kind: LookupKind, reader: Reader, scope: Scope, lookup: Lookup): void {
  let hasKeeps = false;
  while (reader.takes(',')) {
    const at = reader.at;
    const cache = kind === 'RAND_LOOKUP' ? undefined : reader.keyword(['CACHE', 'NOCACHE', 'NO_CACHE']);
    const keep = cache ? undefined : reader.keyword(['IGNORE', 'PRESERVE'], '=');
    if (keep && hasKeeps) throw reader.fault('IGNORE and PRESERVE exclude each other.', at);
    hasKeeps ||= keep !== undefined;
    if (cache) lookup.isCached = cache === 'CACHE';
    else if (keep) readKeeps(reader, scope, lookup, keep === 'PRESERVE');
    else if (kind === 'HASH_LOOKUP' && reader.keyword(['SEED'], '='))
      lookup.seed = Number(reader.whole(0, MOST));
    else if (kind === 'RAND_LOOKUP' && reader.sees(/\d/y)) lookup.limit = Number(reader.whole(1, MOST));
    else
      throw reader.expected(
        `${kind === 'RAND_LOOKUP' ? 'a limit' : 'CACHE, NOCACHE'}, ${kind === 'HASH_LOOKUP' ? 'SEED=, ' : ''}IGNORE= or PRESERVE=`,
      );
  }
  reader.need(')');
}

/** Reads what follows the opening bracket. */
export async function readLookup(kind: LookupKind, reader: Reader, scope: Scope): Promise<Lookup> {
  const start = reader.at;
  const isRandom = kind === 'RAND_LOOKUP';
  const by = !isRandom && reader.sees(COLUMN_FIRST) ? readColumn(reader, scope.from) : undefined;
  if (by) reader.need(',');
  const trim = kind === 'HASH_LOOKUP' ? readTrim(reader) : undefined;
  const readDestinations = (): Column[] | undefined => {
    const columns = reader.keyword(['DEST'], '=') && reader.list(() => readColumn(reader, scope.to));
    if (columns) reader.need(',');
    return columns;
  };
  let destinations = isRandom ? undefined : readDestinations();
  const found = await readTable(reader, scope);
  reader.need(isRandom ? ',' : '(');
  const search = isRandom ? undefined : readColumn(reader, found.table);
  if (isRandom) destinations = readDestinations();
  else reader.need(',');
  destinations ??= [scope.column];
  const valuesAt = reader.at;
  const values = reader.keyword(['VALUES'], '=')
    ? reader.list(() => readColumn(reader, found.table))
    : [readColumn(reader, found.table)];
  if (!isRandom) reader.need(')');
  if (values.length !== destinations.length)
    throw reader.fault('DEST and VALUES must list the same number of columns.', valuesAt);
  if (!destinations.includes(scope.column))
    throw reader.fault(`DEST must list ${scope.column.name}, which this entry is for.`, start);
  const lookup: Lookup = {
    ...{
      by: by ?? named(scope.from.columns, scope.column.name)[0],
      trim,
      destinations,
      found,
      search,
      values,
    },
    ...{ limit: Infinity, isCached: true, keeps: [], keepsWhenNotFound: false, seed: 0 },
  };
  if (!isRandom && !lookup.by)
    throw reader.fault(
      `${scope.from.label} has no column ${scope.column.name}. Name the one to look up first.`,
      start,
    );
  readOptions(kind, reader, scope, lookup);
  return lookup;
}
