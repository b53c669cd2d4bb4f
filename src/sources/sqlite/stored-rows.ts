import { setImmediate as nextTurn } from 'node:timers/promises';
import { codeOf, itemAt, throwIfCancelled } from '../../core/errors';
import type { Table } from '../../core/table';
import { loadKernel } from '../../core/webassembly';
import type { Source } from '../source';
import { sql } from '../sql/fragment';
import { LeafPages, PAGE_WINDOW, UnreadablePages } from './leaf-pages';

// Two SQLite tables compared as their files store them, by kernels/leaf-cells.ts.

interface Kernel {
  merge(one: number, other: number, noted: number): number;
  equalRows(): number;
}

export interface StoredTable {
  path: string;
  rootPage: number;
}

// The kernel's memory: where each table stands, a window on each file, and the rowids of one step.
const [PLACE_WORDS, PLACES_AT, WINDOWS_AT] = [4, 64, 128];
const NOTED_AT = WINDOWS_AT + 2 * PAGE_WINDOW;
const MOST_CELLS = 0xffff;
const STEPS_PER_TURN = 4096;

/** For a table whose primary key is its rowid, in a source that is holding its snapshot. */
export async function storedTable(
  source: Source,
  { name, primaryKey }: Table,
): Promise<StoredTable | undefined> {
  const { connection } = source.session;
  if (!source.handOver || !connection.inTransaction || primaryKey.length !== 1) return undefined;
  const [row] =
    await connection.read(sql`SELECT rootpage, (SELECT file FROM pragma_database_list WHERE name = 'main')
    FROM main.sqlite_schema WHERE type = 'table' AND name = ${name} AND rootpage > 1
    AND NOT EXISTS (SELECT 1 FROM pragma_index_list(${name}, 'main') WHERE origin = 'pk')`);
  return row && { rootPage: Number(row[0]), path: String(row[1]) };
}

/**
 * The rowids that one table lacks or stores as other bytes, with the number of the rest and each table's number of rows.
 * Nothing, if there are more than `most` of them or the files cannot be read so.
 */
export async function unlikeRowids(
  tables: readonly [StoredTable, StoredTable],
  most: number,
  signal: AbortSignal,
): Promise<{ rowids: bigint[]; equal: number; counts: number[] } | undefined> {
  const loaded = loadKernel('leaf-cells', NOTED_AT + 2 * 8 * MOST_CELLS);
  if (!loaded) return undefined;
  const [kernel, { memory }] = [loaded.exports as Kernel, loaded];
  const [files, rowids] = [new Array<LeafPages>(), new Array<bigint>()];
  try {
    const sides = tables.map(({ path, rootPage }, side) => {
      const [windowAt, placeAt] = [WINDOWS_AT + side * PAGE_WINDOW, PLACES_AT + side * 4 * PLACE_WORDS];
      const file = new LeafPages(path, rootPage, memory.subarray(windowAt, windowAt + PAGE_WINDOW));
      files.push(file);
      const place = new Int32Array(memory.buffer, placeAt, PLACE_WORDS);
      place.set([windowAt, 0, 0, file.longestLocal]);
      return { windowAt, placeAt, place, file, count: 0 };
    });
    if (!files.every(({ isWhole }) => isWhole)) return undefined;
    for (let step = 1; rowids.length <= most; step++) {
      for (const side of sides) {
        const { place, file, windowAt } = side;
        if (place[0] === 0 || place[1] !== place[2]) continue;
        const at = file.next();
        place[0] = at < 0 ? 0 : windowAt + at;
        place[1] = 0;
        side.count += place[2] = at < 0 ? 0 : memory.readUInt16BE(windowAt + at + 3);
      }
      if (sides.every(({ place }) => place[0] === 0))
        return files.every(({ isWhole }) => isWhole)
          ? { rowids, equal: kernel.equalRows(), counts: sides.map(({ count }) => count) }
          : undefined;
      const end = kernel.merge(itemAt(sides, 0).placeAt, itemAt(sides, 1).placeAt, NOTED_AT);
      for (let at = NOTED_AT; at < end; at += 8) rowids.push(memory.readBigInt64LE(at));
      if (step % STEPS_PER_TURN > 0) continue;
      await nextTurn();
      throwIfCancelled(signal);
    }
    return undefined;
  } catch (error) {
    // SQLite says what is wrong with a damaged file, and still has one open that has lost its name.
    if (error instanceof UnreadablePages || codeOf(error) || (error as Error).name === 'RuntimeError')
      return undefined;
    throw error;
  } finally {
    for (const file of files) file.close();
  }
}
