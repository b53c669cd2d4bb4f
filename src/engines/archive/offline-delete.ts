import { createHash } from 'node:crypto';
import Database from 'better-sqlite3';
import { itemAt, KinsetError } from '../../core/errors';
import { fileAddress, pathOf } from '../../core/file-address';
import { named } from '../../core/names';
import { checkTextOutput, isSameFile, OutputFile } from '../../core/output-file';
import { columnNamed, type Column } from '../../core/table';
import type { Task } from '../../core/task';
import { valueText } from '../../core/value';
import { counted, grouped } from '../../core/wording';
import { refuseIfDamaged } from '../../sources/archive/seal';
import { withExtract } from '../../sources/extract/extract-file';
import type { Faults } from '../../sources/files/record-file';
import type { RecordTable } from '../../sources/files/record-table';
import { openSource } from '../../sources/open-source';
import { meaningOf } from '../compare/meaning';
import { keyText, untypedForm } from '../compare/value-forms';
import { plainText } from '../text-formats/row-format';
import { marksIn } from './marks';
import { checkUse, startUse } from './usage';

export const MATCHES = ['row', 'checksum', 'key'] as const;

export interface SplitRequest {
  /** The address of a CSV file with a header, which has all rows of the table. */
  unload: string;
  table: string;
  archives: readonly string[];
  match: (typeof MATCHES)[number];
  delta: string;
  discard: string;
  replace?: boolean | undefined;
  dryRun?: boolean | undefined;
}

export interface SplitReport {
  rows: number;
  discarded: number;
  kept: number;
  /** Marked rows that the unload lacks, or has with other values. */
  notFound: number;
  dryRun: boolean;
}

const FLUSH_AT = 1000;

/** Gives a row a name that is the same in an archive and in CSV. */
function namer(
  columns: readonly Column[],
  match: SplitRequest['match'],
): (texts: readonly (string | null)[]) => string {
  const forms = columns.map(
    ({ type }) => (type.kind === 'binary' ? undefined : meaningOf([type, type])?.forms[0]) ?? untypedForm,
  );
  return (texts) => {
    const name = keyText(texts.map((text, at) => (text === null ? null : itemAt(forms, at)(text))));
    return match === 'checksum' ? createHash('sha256').update(name).digest('base64') : name;
  };
}

/** Notes each marked row in a table `marked`. Gives the columns by which rows are matched. */
async function noteMarked(
  work: Database.Database,
  { archives, table: name, match }: SplitRequest,
  task: Task,
): Promise<readonly Column[]> {
  const note = work
    .prepare<[string], number>(
      'INSERT INTO marked VALUES (?, 1, 0) ON CONFLICT DO UPDATE SET copies = copies + 1 RETURNING copies',
    )
    .pluck();
  const ids = new Set<string>();
  let matched: readonly Column[] | undefined;
  for (const path of archives) {
    await refuseIfDamaged(path, task);
    withExtract(path, (file) => {
      const [{ catalog }, table] = [file.description, file.description.catalog.table(name)];
      const [ranges, own] = [
        marksIn(file).get(table),
        match === 'key' ? catalog.keyOf(table) : table.columns,
      ];
      if (ids.size === ids.add(file.fingerprint).size)
        throw new KinsetError(`${path} is given twice, or is a duplicate of another.`);
      if (!ranges) throw new KinsetError(`No row of ${table.label} in ${path} was archived for deletion.`);
      if (own.length === 0)
        throw new KinsetError(`${table.label} has no key, so it must be matched by row or by checksum.`);
      matched ??= own;
      if (own.length !== matched.length)
        throw new KinsetError(`${table.label} has other columns in ${path} than in the archives before it.`);
      const [columns, nameOf] = [
        matched.map((column) => columnNamed(table, column.name)),
        namer(matched, match),
      ];
      for (const row of ranges.flatMap(([first, last]) => [...file.stretches(table, first, last)])) {
        for (const values of [...file.rows(table, ...row)].flat()) {
          const texts = columns.map((column) =>
            values[column.index] === null ? null : plainText(values[column.index] ?? '', column),
          );
          if (Number(note.get(nameOf(texts))) > 1 && match === 'key')
            throw new KinsetError(`${path} repeats the key ${texts.join(', ')}. Match by row instead.`);
        }
      }
    });
  }
  return matched ?? [];
}

/** Collects a file's bytes, and writes them in large pieces. */
function sink(path: string, { replace = false, dryRun }: SplitRequest) {
  checkTextOutput(path);
  const [file, pieces] = [dryRun ? undefined : new OutputFile(path, replace), new Array<Buffer>()];
  const flush = (): void => file?.append(Buffer.concat(pieces.splice(0)));
  const add = (bytes: Buffer): void => {
    if (file && pieces.push(Buffer.from(bytes)) >= FLUSH_AT) flush();
  };
  return { file, flush, add };
}

async function split(
  work: Database.Database,
  records: RecordTable,
  request: SplitRequest,
  task: Task,
): Promise<SplitReport> {
  const { bytes, framer, format } = records.file;
  const matched = await noteMarked(work, request, task);
  const lacking = matched.find(({ name }) => named(format.columns, name).length === 0);
  const extra =
    request.match === 'key'
      ? undefined
      : format.columns.find(({ name }) => named(matched, name).length === 0);
  if (lacking) throw new KinsetError(`${bytes.name} has no column ${lacking.name}.`);
  if (extra)
    throw new KinsetError(`The archive lacks ${extra.name} of ${bytes.name}, so no row is discarded.`);
  const [places, nameOf] = [
    matched.map(({ name }) => itemAt(named(format.columns, name), 0).index),
    namer(matched, request.match),
  ];
  const take = work
    .prepare<[string], number>('UPDATE marked SET taken = taken + 1 WHERE name = ? RETURNING copies - taken')
    .pluck();
  const sinks: ReturnType<typeof sink>[] = [];
  try {
    for (const path of [request.delta, request.discard]) sinks.push(sink(path, request));
    for (const { add } of sinks) add(bytes.read(0, framer.start));
    const [cursor, counts] = [await records.cursorAfter(0), { kept: 0, discarded: 0 }];
    const faults: Faults = {
      note: () => undefined,
      invalid(problem) {
        throw cursor.error(problem);
      },
    };
    while (cursor.next()) {
      const row = records.isRow(cursor) ? format.decode(cursor, faults) : undefined;
      const left =
        row &&
        take.get(nameOf(places.map((place) => (row[place] === null ? null : valueText(row[place] ?? '')))));
      if (request.match === 'key' && left !== undefined && left < 0)
        throw cursor.error('An earlier record has the same key. Match by row instead.');
      const goes = left !== undefined && left >= 0;
      itemAt(sinks, Number(goes)).add(
        cursor.bytes.subarray(cursor.start - cursor.offset, cursor.end - cursor.offset),
      );
      if (row) counts[goes ? 'discarded' : 'kept']++;
      if (cursor.number % 10_000 > 0) continue;
      task.progress(`Splitting ${bytes.name}`, cursor.end, framer.end);
      await records.pause(task.signal);
    }
    for (const { file, flush } of sinks.toReversed()) {
      flush();
      file?.finish();
    }
    const notFound = Number(work.prepare('SELECT total(max(copies - taken, 0)) FROM marked').pluck().get());
    return { rows: counts.kept + counts.discarded, ...counts, notFound, dryRun: request.dryRun ?? false };
  } finally {
    for (const { file } of sinks) file?.discard();
  }
}

/** Splits a table's unload into the rows that archives have marked for deletion, and the rest. No record changes a byte. */
export async function offlineDelete(request: SplitRequest, task: Task): Promise<SplitReport> {
  const { unload, delta, discard, archives } = request;
  if (delta === discard || [delta, discard].some((path) => isSameFile(path, pathOf(unload))))
    throw new KinsetError('The unload, the delta and the discards must be three files.', { field: 'delta' });
  archives.forEach(checkUse);
  const source = await openSource(fileAddress(unload, { from: 'csv', allText: true }), {
    readOnlyReason: 'It is only read.',
  });
  const work = new Database('').exec(
    'CREATE TABLE marked (name TEXT PRIMARY KEY, copies, taken) WITHOUT ROWID; BEGIN',
  );
  const ends = request.dryRun ? [] : archives.map((path) => startUse('DELE', path));
  let result = 'failed';
  try {
    const records = await source.recordsOf?.(itemAt((await source.catalog()).tables, 0));
    if (!records) throw new KinsetError(`${pathOf(unload)} is not a CSV file.`);
    const report = await split(work, records, request, task);
    result = 'offline';
    return report;
  } finally {
    for (const end of ends) end(result);
    work.close();
    await source.close();
  }
}

export function splitSummary({ rows, discarded, kept, notFound, dryRun }: SplitReport): string {
  const missing = notFound > 0 ? ` It lacks ${counted(notFound, 'marked row')}, or has other values.` : '';
  return `${dryRun ? 'Would split' : 'Split'} ${counted(rows, 'row')}: ${grouped(discarded)} to discard, ${grouped(kept)} in the delta.${missing}`;
}
