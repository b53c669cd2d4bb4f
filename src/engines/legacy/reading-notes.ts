import type { Catalog } from '../../core/catalog';
import type { Table } from '../../core/table';
import { counted } from '../../core/wording';
import type { RecordTable, Tally } from '../../sources/files/record-table';
import type { Source } from '../../sources/source';

/** What was out of the ordinary in the records of a table. */
export interface ReadingCounts extends Omit<Tally, 'firstInvalid'> {
  table: string;
  file: string;
  /** Where tables share a file by criteria: the records that none of them takes, and that several do. */
  unclaimed: number;
  contested: number;
}

export interface ReadingNotes {
  counts: ReadingCounts[];
  findings: string[];
  warnings: string[];
}

const are = (count: number, noun: string): string => `${counted(count, noun)} ${count === 1 ? 'is' : 'are'}`;

async function claims(
  source: Source,
  catalog: Catalog,
  table: Table,
  own: RecordTable,
): Promise<{ unclaimed: number; contested: number }> {
  const counts = { unclaimed: 0, contested: 0 };
  if (!own.claims) return counts;
  const tests: NonNullable<RecordTable['claims']>[] = [];
  for (const other of catalog.tables.filter(
    ({ file, unusableReason }) => file?.path === table.file?.path && !unusableReason,
  ))
    tests.push(...[(await source.recordsOf?.(other))?.claims ?? []].flat());
  for (const cursor = await own.cursorAfter(0); own.step(cursor);) {
    const takers = own.skips(cursor) ? 1 : tests.filter((test) => test(cursor)).length;
    if (takers !== 1) counts[takers === 0 ? 'unclaimed' : 'contested']++;
  }
  return counts;
}

export function notesOn(name: string, tally: Tally): Omit<ReadingNotes, 'counts'> {
  const { blank, notApplying, short, long, cut, empty, invalid, discarded, firstInvalid = '' } = tally;
  const told = (texts: [number, string][]): string[] =>
    texts.flatMap(([count, text]) => (count > 0 ? `In ${name}, ${text}` : []));
  return {
    findings: told([
      [invalid, `${are(invalid, 'field')} invalid, and read as NULL. The first is in ${firstInvalid}`],
      [discarded, `${are(discarded, 'record')} invalid, and left out. The first is in ${firstInvalid}`],
    ]),
    warnings: told([
      [blank, `${are(blank, 'field')} only blanks or low-values, and read as NULL.`],
      [notApplying, `${are(notApplying, 'field')} in a redefinition that does not apply, and read as NULL.`],
      [short, `records end early, which leaves NULL ${counted(short, 'time')}.`],
      [long, `${are(long, 'record')} longer than the layout, and the rest is not read.`],
      [cut, `${are(cut, 'value')} cut to the length in the format file.`],
      [empty, `${are(empty, 'line')} empty, and left out.`],
    ]),
  };
}

/** For the tables among some that are in files, after they have been read. */
export async function readingNotes(source: Source, tables: readonly Table[]): Promise<ReadingNotes> {
  const notes: ReadingNotes = { counts: [], findings: [], warnings: [] };
  const census = new Map<string, { unclaimed: number; contested: number }>();
  for (const table of tables) {
    const records = table.file?.path === undefined ? undefined : await source.recordsOf?.(table);
    if (!records) continue;
    const { path, name } = records.file.bytes;
    const { findings, warnings } = notesOn(table.label, records.tally);
    const shared = census.get(path) ?? (await claims(source, await source.catalog(), table, records));
    if (!census.has(path) && shared.unclaimed > 0)
      warnings.push(`In ${name}, ${are(shared.unclaimed, 'record')} in no table, by their criteria.`);
    if (!census.has(path) && shared.contested > 0)
      warnings.push(`In ${name}, ${are(shared.contested, 'record')} in several tables, by their criteria.`);
    census.set(path, shared);
    const { blank, notApplying, short, long, cut, empty, invalid, discarded } = records.tally;
    notes.counts.push({
      table: table.label,
      file: path,
      blank,
      notApplying,
      short,
      long,
      cut,
      empty,
      invalid,
      discarded,
      ...shared,
    });
    notes.findings.push(...findings);
    notes.warnings.push(...warnings);
  }
  return notes;
}
