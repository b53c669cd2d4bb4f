import { chmodSync, chownSync, statSync } from 'node:fs';
import { StringDecoder } from 'node:string_decoder';
import { KinsetError } from '../../core/errors';
import { OutputFile } from '../../core/output-file';
import { storedColumns, type Table } from '../../core/table';
import { sameValue, valueAt, type Row } from '../../core/value';
import { DatabaseError } from '../database-error';
import { raw, sql, type Sql } from '../sql/fragment';
import { quote } from '../sqlite/dialect';
import { restoredValue } from '../sqlite/storage';
import { iconv } from './code-pages';
import { spanOf } from './cursor';
import type { FileBytes } from './file-bytes';
import { UNHEEDED } from './record-file';
import type { RecordTable } from './record-table';
import { Rewriter } from './rewriter';
import type { Staging } from './staging';
import { reckoned } from './typed-sql';

// A commit makes each changed file anew from the one that was opened and all changes since. So an UNDO after a commit
// brings a record back in its place and with its own bytes.

const ROWS_PER_READ = 2000;

interface Part {
  place: number;
  table: Table;
  records: RecordTable;
}

interface Change {
  part: Part;
  record: number;
  /** As the working copy has it. */
  row: Row | undefined;
  isTyped: boolean;
  isNew: boolean;
  image: Buffer | undefined;
}

export function restoredRow({ columns }: Table, row: Row): Row {
  return row.map((value, index) => {
    const type = columns[index]?.type;
    // Typed SQL can put text into a column of numbers, which is then refused where it is written.
    return !type || (type.kind === 'integer' && typeof value !== 'bigint')
      ? value
      : restoredValue(value, type);
  });
}

export function checkUnchanged(bytes: FileBytes): void {
  if (!bytes.hasChanged) return;
  throw new DatabaseError(
    `${bytes.name} was changed by someone else after you opened it, so it is not overwritten. Open the table again.`,
    {
      refusal: 'other',
      native: '',
      advice:
        'ROLLBACK gives your uncommitted changes up. Then open the table again, to see the file as it is now.',
    },
  );
}

/** In the order of their records. */
async function* changesIn(
  { sqlite, hasRunTypedSql }: Staging,
  parts: readonly Part[],
  condition: Sql,
): AsyncGenerator<Change> {
  const places = raw(parts.map(({ place }) => place).join());
  for (let after: Row = [-1n, 0n]; ;) {
    const entries = await sqlite.read(sql`SELECT record, place, is_new, image FROM kinset_changes
      WHERE (record, place) > (${valueAt(after, 0)}, ${valueAt(after, 1)}) AND place IN (${places}) AND ${condition} ORDER BY 1, 2 LIMIT ${raw(ROWS_PER_READ)}`);
    if (entries.length === 0) return;
    const rows = new Map<string, Row>();
    for (const { table, place } of parts) {
      const numbers = entries.filter((entry) => Number(entry[1]) === place).map(([record]) => Number(record));
      const names = storedColumns(table).map(({ name }) => quote(name));
      for (const row of await sqlite.read(
        raw(`SELECT ${names.join()} FROM ${quote(table.label)} WHERE _rowid_ IN (${numbers.join()})`),
      ))
        rows.set([row.at(-1), place].join(), row);
    }
    for (const entry of entries) {
      const [record, place, isNew, image] = (after = entry);
      const part = parts.find((each) => each.place === Number(place));
      if (part)
        yield {
          part,
          record: Number(record),
          isNew: isNew === 1n,
          isTyped: hasRunTypedSql,
          row: rows.get([record, place].join()),
          image: image instanceof Uint8Array ? Buffer.from(image) : undefined,
        };
    }
  }
}

function withFloatsSettled({ records, table }: Part, row: Row, before: Buffer | undefined): Row {
  const [now, old] = [
    restoredRow(table, row),
    before && records.file.format.decode(spanOf(before), UNHEEDED),
  ];
  return table.columns.map((column) => {
    const value = valueAt(row, column.index);
    return old && sameValue(valueAt(now, column.index), old[column.index] ?? null)
      ? value
      : reckoned(value, column);
  });
}

function encoded({ part, record, row = [], image, isTyped }: Change, original?: Buffer): Buffer {
  const [{ records, table }, before] = [part, image ?? original];
  try {
    const values = restoredRow(table, isTyped ? withFloatsSettled(part, row, before) : row);
    const bytes = records.file.format.encode(values, before);
    records.checked(bytes);
    return bytes;
  } catch (error) {
    if (!(error instanceof KinsetError)) throw error;
    throw new DatabaseError(
      `${table.label}, ${original ? `record ${record}` : 'a new record'}: ${error.message}`,
      { refusal: 'check', native: '' },
    );
  }
}

function sinkInto(output: OutputFile, { recodedFrom }: FileBytes): (bytes: Buffer) => void {
  if (recodedFrom === undefined) return (bytes) => output.append(bytes);
  const [decoder, encoder] = [new StringDecoder('utf8'), iconv().getEncoder(recodedFrom, { addBOM: false })];
  return (bytes) => output.append(encoder.write(decoder.write(bytes)));
}

async function rewrite(
  staging: Staging,
  parts: readonly Part[],
  records: RecordTable,
  output: OutputFile,
): Promise<void> {
  const { file } = records;
  const places = raw(parts.map(({ place }) => place).join());
  const [added] = await staging.sqlite.read(
    sql`SELECT count(*) FROM kinset_changes WHERE is_new AND place IN (${places})`,
  );
  const rewriter = new Rewriter(file, sinkInto(output, file.bytes), Number(added?.[0]));
  const recordAt = records.follower();
  let previous = 0;
  for await (const change of changesIn(staging, parts, raw('(is_gone OR NOT is_new)'))) {
    const { record, row, isNew } = change;
    if (record === previous)
      throw new KinsetError(
        `Record ${record} of ${file.bytes.name} was changed through two tables. Undo one of the changes.`,
      );
    const old = await recordAt((previous = record));
    if (old)
      rewriter.replace(old, row && !isNew ? encoded(change, old.copy()) : file.markDeleted?.(old.copy()));
  }
  for await (const change of changesIn(staging, parts, raw('is_new'))) rewriter.append(encoded(change));
  rewriter.finish();
}

/** The new file is its owner's, and as open to others as the old one was. */
export function copyRights(from: string, to: string): void {
  const stats = statSync(from, { throwIfNoEntry: false });
  if (!stats) return;
  for (const owner of [stats.uid, -1]) {
    try {
      chownSync(to, owner, stats.gid);
      break;
    } catch {
      // Only root may give a file away, and only a member to a group.
    }
  }
  chmodSync(to, stats.mode & (statSync(to).gid === stats.gid ? 0o777 : 0o707));
}

/** Throws what a commit would, for a row that no record can hold. */
export async function checkChanges(staging: Staging): Promise<void> {
  if (
    (await staging.sqlite.read(raw("SELECT 1 FROM sqlite_schema WHERE name = 'kinset_changes'"))).length === 0
  )
    return;
  for (const each of staging.files.tables.filter((table) => staging.hasCopy(table))) {
    const part = { place: staging.placeOf(each), table: await each.table(), records: await each.records() };
    const recordAt = part.records.follower();
    for await (const change of changesIn(staging, [part], raw('(is_new OR NOT is_gone)')))
      if (change.row) encoded(change, change.isNew ? undefined : (await recordAt(change.record))?.copy());
  }
}

/** No file takes its name before all are whole. */
export async function writeBack(staging: Staging, readOnlyReason: string | undefined): Promise<void> {
  const { sqlite, files } = staging;
  if ((await sqlite.read(raw("SELECT 1 FROM sqlite_schema WHERE name = 'kinset_unsaved'"))).length === 0)
    return;
  const unsaved = (await sqlite.read(raw('SELECT place FROM kinset_unsaved'))).flatMap(
    ([place]) => files.tables[Number(place)]?.opened ?? [],
  );
  const changed = (await sqlite.read(raw('SELECT DISTINCT place FROM kinset_changes'))).flat();
  const outputs = new Map<FileBytes, OutputFile>();
  try {
    for (const records of unsaved) {
      const { bytes } = records.file;
      if (outputs.has(bytes)) continue;
      const reason = readOnlyReason ?? bytes.readOnlyReason;
      if (reason) throw new DatabaseError(reason, { refusal: 'read-only', native: '' });
      checkUnchanged(bytes);
      const parts: Part[] = [];
      for (const each of files.tables.filter(
        (table, place) =>
          table.opened?.file.bytes === bytes && staging.hasCopy(table) && changed.includes(BigInt(place)),
      ))
        parts.push({
          place: staging.placeOf(each),
          table: await each.table(),
          records: await each.records(),
        });
      const output = new OutputFile(bytes.realPath, true);
      outputs.set(bytes, output);
      await rewrite(staging, parts, records, output);
      copyRights(output.path, output.temporaryPath);
    }
    for (const bytes of outputs.keys()) checkUnchanged(bytes);
    for (const [bytes, output] of outputs) {
      output.finish(() => checkUnchanged(bytes));
      bytes.noteWritten();
    }
    await sqlite.write(raw('DELETE FROM kinset_unsaved'));
  } finally {
    for (const output of outputs.values()) output.discard();
  }
}
