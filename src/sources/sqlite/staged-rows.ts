import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isNumeric } from '../../core/column-type';
import { parseDecimal } from '../../core/parse-value';
import { textToBytes } from '../../core/raw-text';
import type { Column } from '../../core/table';
import type { Row, Value } from '../../core/value';
import type { Source } from '../source';
import { SqliteBuilder } from './builder';
import { quote } from './dialect';
import { openSqlite } from './sqlite-source';
import { exactNumber } from './types';

export const STAGED_TABLE = 'Result';

const folders = new Set<string>();

process.once('exit', () => {
  for (const folder of folders) rmSync(folder, { recursive: true, force: true });
});

function distinctNames(columns: readonly Column[]): string[] {
  const taken = new Set<string>();
  return columns.map((column) => {
    let name = column.name || 'column';
    for (let number = 2; taken.has(name.toLowerCase()); number++) name = `${column.name}_${number}`;
    taken.add(name.toLowerCase());
    return name;
  });
}

/** Rows from anywhere, kept in a private temporary SQLite file so that they can be browsed like a table. */
export class StagedRows {
  count = 0;
  private readonly folder = mkdtempSync(join(tmpdir(), 'kinset-'));
  private readonly path = join(this.folder, 'result');
  private readonly builder = new SqliteBuilder(this.path);
  /** The fewest decimals that each column's values had, which a REAL does not keep. */
  private readonly scales: number[] = [];
  private readonly notNumbers = new Set<number>();
  private source: Source | undefined;

  constructor(private readonly columns: readonly Column[]) {
    folders.add(this.folder);
    // Columns without a type convert nothing.
    this.builder.run(`CREATE TABLE ${STAGED_TABLE} (${distinctNames(columns).map(quote).join()})`);
  }

  /** A number is stored as one, so that it sorts as one, wherever that is exact; else as its text. */
  private storable(value: Value, { index, type }: Column): Value {
    if (typeof value === 'string' || value instanceof Uint8Array) this.notNumbers.add(index);
    if (typeof value === 'number') return Number.isNaN(value) ? 'NaN' : value;
    if (typeof value === 'bigint') return value >= 2n ** 63n ? String(value) : value;
    if (typeof value !== 'string') return value;
    const number = isNumeric(type) ? parseDecimal(value) : undefined;
    if (!number) return value.isWellFormed() ? value : textToBytes(value);
    this.scales[index] = Math.min(this.scales[index] ?? Infinity, value.split('.')[1]?.length ?? 0);
    return exactNumber(number) ?? value;
  }

  add(rows: readonly Row[]): void {
    for (const row of rows) {
      this.builder.add(
        STAGED_TABLE,
        this.columns.map((column) => this.storable(row[column.index] ?? null, column)),
      );
    }
    this.count += rows.length;
  }

  async open(): Promise<Source> {
    this.builder.finish();
    this.source = await openSqlite(this.path, { readOnlyReason: 'The result of a query cannot be changed.' });
    for (const column of (await this.source.catalog()).table(STAGED_TABLE).columns) {
      const { type = column.type } = this.columns[column.index] ?? {};
      const kind = type.kind === 'any' && !this.notNumbers.has(column.index) ? 'decimal' : type.kind;
      column.type = { ...type, kind, scale: this.scales[column.index] ?? type.scale };
    }
    return this.source;
  }

  async discard(): Promise<void> {
    this.builder.close();
    await this.source?.close();
    rmSync(this.folder, { recursive: true, force: true });
    folders.delete(this.folder);
  }
}
