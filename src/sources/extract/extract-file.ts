import Database from 'better-sqlite3';
import { isNumeric } from '../../core/column-type';
import { codeOf, KinsetError, messageOf } from '../../core/errors';
import type { Column, Table } from '../../core/table';
import type { Row, Value } from '../../core/value';
import { plainPath } from '../archive/gzipped';
import { quote } from '../sqlite/dialect';
import { exactRows } from '../sqlite/exact-text';
import { checkVersion, readHeader, ROW_NUMBER } from './format';
import { readDescription, type Description, type TableOrigin } from './read-description';

const MOST_ROWS = 5000;
const MOST_BYTES = 4 << 20;

/** The numbers of the first and the last of some rows. */
export type Stretch = [first: number, last: number];

const between = ([first, last]: Stretch): string => `BETWEEN ${first} AND ${last}`;

/** An extract, opened to read its rows in bulk. Each read is short, so it needs no process of its own. */
export class ExtractFile {
  readonly description: Description;
  /** It differs once the file has been replaced or changed. */
  readonly fingerprint: string;
  private readonly database: Database.Database;

  constructor(readonly path: string) {
    const header = readHeader(path);
    const { isExtract, changes } = header;
    if (!isExtract) throw new KinsetError(`${path} is not an extract file. kinset extract makes one.`);
    checkVersion(path, header);
    const plain = plainPath(path);
    this.database = this.reading(() =>
      new Database(plain, { readonly: true, fileMustExist: true }).defaultSafeIntegers(true),
    );
    this.description = this.reading(() =>
      readDescription((table) => this.select(`SELECT * FROM ${table} ORDER BY rowid`)),
    );
    this.fingerprint = `${this.description.facts.get('id') ?? ''}/${changes}`;
  }

  private reading<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      if (error instanceof KinsetError && error.message.startsWith(this.path)) throw error;
      const isOwnFault = !codeOf(error) && !(error instanceof KinsetError);
      throw new KinsetError(
        `${this.path} is damaged: ${isOwnFault ? 'its description of the tables cannot be read' : messageOf(error).replace(/\.$/, '')}.`,
      );
    }
  }

  private select(text: string, ...values: Value[]): Row[] {
    return this.reading(() => exactRows(this.database, text, values));
  }

  originOf(table: Table): TableOrigin {
    const origin = this.description.origins.get(table);
    if (!origin) throw new Error(`${table.label} is not in ${this.path}`);
    return origin;
  }

  /** The number of a table's last row. Someone who deleted rows from the file has left gaps below it. */
  lastRow(table: Table): number {
    return Number(this.select(`SELECT max(${ROW_NUMBER}) FROM ${quote(table.name)}`)[0]?.[0] ?? 0);
  }

  rowCount(table: Table): number {
    return Number(this.select(`SELECT count(*) FROM ${quote(table.name)}`)[0]?.[0]);
  }

  private selectRows(table: Table, condition: string): Row[] {
    const columns = table.columns.map(({ name }) => quote(name)).join();
    return this.select(
      `SELECT ${columns}, ${ROW_NUMBER} FROM ${quote(table.name)} WHERE ${ROW_NUMBER} ${condition}`,
    );
  }

  /** Rows by their numbers, in batches of bounded size. Each row ends in its number. */
  *rows(table: Table, first = 1, last = this.lastRow(table)): Generator<Row[]> {
    for (const stretch of this.stretches(table, first, last)) yield this.selectRows(table, between(stretch));
  }

  /** The same batches, each as the lines that an expression gives for its rows. */
  *lines(
    table: Table,
    line: string,
    first: number,
    last: number,
  ): Generator<{ text: Uint8Array; rows: number }> {
    for (const stretch of this.stretches(table, first, last)) {
      const [[text, rows] = []] = this.select(
        `SELECT CAST(group_concat(${line}, '') AS BLOB), count(*) FROM ${quote(table.name)} WHERE ${ROW_NUMBER} ${between(stretch)}`,
      );
      if (text instanceof Uint8Array) yield { text, rows: Number(rows) };
    }
  }

  /** What an aggregate in SQL gives for some rows. */
  aggregate(table: Table, expression: string, ...stretch: Stretch): Value {
    return (
      this.select(
        `SELECT ${expression} FROM ${quote(table.name)} WHERE ${ROW_NUMBER} ${between(stretch)}`,
      )[0]?.[0] ?? null
    );
  }

  /** Stretches that are small enough to be read at once. */
  *stretches(table: Table, first: number, last: number, mostRows = MOST_ROWS): Generator<Stretch> {
    const unbounded = table.columns.filter(
      ({ type }) => ['text', 'binary', 'any'].includes(type.kind) && (type.length ?? Infinity) > 1000,
    );
    const sizes = unbounded.map(({ name }) => `total(octet_length(${quote(name)}))`).join(', ');
    const bytes = (from: number, to: number): number =>
      (
        this.select(
          `SELECT ${sizes} FROM ${quote(table.name)} WHERE ${ROW_NUMBER} BETWEEN ${from} AND ${to}`,
        )[0] ?? []
      ).reduce<number>((sum, size) => sum + Number(size), 0);
    const most = Math.min(mostRows, Math.ceil((MOST_ROWS * 20) / table.columns.length));
    for (let from = first, step = most; from <= last; step = Math.min(step * 2, most)) {
      while (sizes && step > 1 && bytes(from, from + step - 1) > MOST_BYTES) step >>= 1;
      yield [from, Math.min(last, from + step - 1)];
      from += step;
    }
  }

  rowsNumbered(table: Table, numbers: readonly number[]): Row[] {
    return this.selectRows(table, `IN (${numbers.join()})`);
  }

  /** The numbers of rows that share their values in some columns with another, a list for each such value. */
  sharing(table: Table, columns: readonly Column[], comparedAs: readonly Column[]): number[][] {
    const terms = columns.map(({ name }, index) => {
      const { foldsCase, collation = 'BINARY' } = comparedAs[index]?.type ?? {};
      return foldsCase ? `rtrim(${quote(name)}) COLLATE NOCASE` : `${quote(name)} COLLATE ${collation}`;
    });
    const key = terms.join();
    const select = `SELECT group_concat(${ROW_NUMBER} ORDER BY ${ROW_NUMBER}) FROM ${quote(table.name)} GROUP BY ${key} HAVING count(*) > 1`;
    return this.select(select).map(([numbers]) => String(numbers).split(',').map(Number));
  }

  /** A column has a range only if all its values are numbers, or all are short text that compares by its bytes. */
  valueRanges(
    table: Table,
  ): { name: string; kind: string; hasNull: boolean; range?: [number | string, number | string] }[] {
    return table.columns.map(({ name, type }) => {
      const term = quote(name);
      const [[low, high, hasNull, isPadded] = []] = this.select(
        `SELECT min(${term}), max(${term}), count(${term}) < count(*), ${isNumeric(type) ? 1 : `max(substr(${term}, -1) = ' ')`} FROM ${quote(table.name)}`,
      );
      const [numbers, texts] = [
        [low, high].flatMap((bound) =>
          typeof bound === 'number' || typeof bound === 'bigint' ? Number(bound) : [],
        ),
        [low, high].filter((bound) => typeof bound === 'string' && /^[ -~]{0,254}$/.test(bound)).map(String),
      ];
      const isPlainText = !isPadded && type.collation !== 'NOCASE' && !type.numbersAsText;
      const [first, last] =
        isPlainText && texts.length > 0 ? texts : numbers.filter((bound) => Math.abs(bound) < 2 ** 53);
      return {
        name,
        kind: type.kind,
        hasNull: hasNull === 1n,
        ...(first === undefined || last === undefined ? {} : { range: [first, last] }),
      };
    });
  }

  close(): void {
    this.database.close();
  }
}

export function withExtract<T>(path: string, work: (file: ExtractFile) => T): T {
  const file = new ExtractFile(path);
  try {
    return work(file);
  } finally {
    file.close();
  }
}

export function numberOf(row: Row): number {
  return Number(row[row.length - 1]);
}
