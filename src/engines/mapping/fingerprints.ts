import type { Table } from '../../core/table';
import { valueText } from '../../core/value';
import { listed } from '../../core/wording';
import { DatabaseError } from '../../sources/database-error';
import type { Description } from '../../sources/extract/read-description';
import type { OwnTable, Source } from '../../sources/source';
import { raw, sql } from '../../sources/sql/fragment';

// Which keys some data was masked with. An extract says so among its facts, and a database in a table of kinset's own.

export const KEYS_FACT = 'mask_keys';

const MASKING: OwnTable = {
  name: 'kinset_masking',
  columns: [
    { name: 'table_name', type: 'text', length: 255 },
    { name: 'key_fingerprint', type: 'text', length: 32 },
  ],
};

export const keysOfFile = ({ facts }: Description): string[] => facts.get(KEYS_FACT)?.split(',') ?? [];

async function marksIn(source: Source): Promise<{ table: string; key: string }[]> {
  if (!(await source.catalog()).tables.some(({ label }) => label === MASKING.name)) return [];
  const rows = await source.session.connection
    .read(raw(`SELECT table_name, key_fingerprint FROM ${MASKING.name}`))
    .catch((error: unknown) => {
      if (error instanceof DatabaseError && error.facts.refusal !== 'unreachable') return [];
      throw error;
    });
  return rows.map(([table, key]) => ({ table: valueText(table ?? ''), key: valueText(key ?? '') }));
}

/** `except` are tables whose rows will be gone. */
export async function keysOf(source: Source, except: readonly Table[] = []): Promise<string[]> {
  if (source.description) return keysOfFile(source.description);
  const marks = (await marksIn(source)).filter(({ table }) => !except.some(({ label }) => label === table));
  return [...new Set(marks.map(({ key }) => key))];
}

export function mixingWarning(place: string, there: readonly string[], own: readonly string[]): string[] {
  const others = there.filter((key) => !own.includes(key));
  if (own.length === 0 || others.length === 0) return [];
  return [
    `${place} has data that was masked with another key (fingerprint ${listed(others)}, not ${listed(own)}). The same value is masked differently in the two, so they do not join.`,
  ];
}

/** Returns why the keys could not be noted, if they could not. */
export async function noteKeys(
  source: Source,
  keys: readonly string[],
  loaded: readonly Table[],
  emptied: readonly Table[],
): Promise<string[]> {
  const isEmptied = (label: string): boolean => emptied.some((table) => table.label === label);
  try {
    const marks = await marksIn(source);
    const wanted = loaded.flatMap(({ label }) => keys.map((key) => ({ table: label, key })));
    const fresh = wanted.filter(
      ({ table, key }) => isEmptied(table) || !marks.some((mark) => mark.table === table && mark.key === key),
    );
    const stale = marks.filter(({ table }) => isEmptied(table));
    if (fresh.length + stale.length === 0) return [];
    await source.provideTable(MASKING);
    await source.atomically(async () => {
      for (const { table } of stale)
        await source.bulk.run(sql`DELETE FROM ${raw(MASKING.name)} WHERE table_name = ${table}`);
      await source.append(
        MASKING,
        fresh.map(({ table, key }) => [table, key]),
      );
    });
    await source.commit();
    return [];
  } catch (error) {
    if (!(error instanceof DatabaseError)) throw error;
    await source.rollback();
    return [`The mask key's fingerprint could not be noted in ${MASKING.name}. ${error.message}`];
  }
}
