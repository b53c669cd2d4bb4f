import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { TEXT } from '../../core/calls';
import type { Catalog } from '../../core/catalog';
import { cycleOf, runOf } from '../../core/cycle-id';
import { itemAt, KinsetError } from '../../core/errors';
import { fileAddress, STANDARD_INPUT } from '../../core/file-address';
import { isDatabase } from '../../core/output-file';
import { isPathPattern, pathsMatching } from '../../core/path-pattern';
import { fileOptionsSchema, type FileOptions } from '../../core/record-layout';
import type { Column, Table } from '../../core/table';
import { valueAt, valueLiteral, type Row } from '../../core/value';
import { grouped, listed } from '../../core/wording';
import { findEntity, historyRows, type HistoryRow } from '../../directory/history';
import type { Opening, SourceDefinition } from '../../directory/reconciliation-schema';
import { printedLines } from '../../sources/files/print-file';
import { NO_CRITERIA } from '../../sources/query';
import { isUrl } from '../../sources/server/address';
import type { OpenOptions, Source } from '../../sources/source';
import { openTarget, type Target } from '../connections/connections';
import { readingNotes, type ReadingNotes } from '../legacy/reading-notes';
import { TERM_TYPES } from '../records/language/terms';
import {
  boundSql,
  hostVariables,
  literalSql,
  type BoundStatement,
  type HostValue,
} from '../sql/host-variables';
import { splitScript, type ScriptStatement } from '../sql/splitter';
import { SEGMENT_MARK } from './keys';
import { KINDS_OF_ITEMS, type Model } from './model';
import { storedItem } from './run-history';

/** The records of one file, table or query. */
export interface Feed {
  path: string;
  columns: readonly Column[];
  /** Each record is one line of text. */
  isPrinted: boolean;
  batches: AsyncIterable<readonly Row[]> | Iterable<readonly Row[]>;
  /** Where a record is, for a message. They are numbered from 1. */
  placeOf(row: Row, number: number): Promise<string> | string;
  /** Once it has been read. */
  notes?(): Promise<Pick<ReadingNotes, 'findings' | 'warnings'>>;
}

export interface FeedContext {
  /** For a source that names nothing to open. */
  database: Target | undefined;
  options: (address: string) => OpenOptions;
  signal: AbortSignal;
  /** The present value of a variable, to bind in SQL. */
  variable: (name: string) => HostValue;
}

export const LINE: Column = { name: 'line', index: 0, type: TEXT, nullable: false };

const isPrinted = ({ report, fields = {}, layout, table, query }: Partial<SourceDefinition>): boolean =>
  report ??
  ((layout ?? table ?? query) === undefined &&
    Object.values(fields).some(({ at, column }) => at !== undefined && column === undefined));

function fileOptionsOf({ layout, redefines, ...rest }: Opening): FileOptions {
  const options = Object.fromEntries(
    Object.entries(rest).filter(([name]) => name in fileOptionsSchema.shape),
  );
  return { ...options, layout: layout === undefined ? undefined : [layout].flat(), when: redefines };
}

function addressesOf({ open }: Pick<Opening, 'open'>): string[] {
  return [open ?? []].flat().flatMap((address) => {
    if (isUrl(address) || !isPathPattern(address)) return address;
    const paths = pathsMatching(address);
    if (paths.length === 0) throw new KinsetError(`No file matches ${address}.`);
    return paths;
  });
}

function tableIn({ tables }: Catalog, source: Source): Table {
  const own = tables.filter(({ file, name }) => !file?.isGuest && !name.startsWith('sqlite_'));
  if (own.length === 1) return itemAt(own, 0);
  throw new KinsetError(
    `Say which table of ${source.name} to read, or give a query. It has ${listed(own.slice(0, 8).map(({ label }) => label)) || 'none'}.`,
  );
}

async function feedOf(
  source: Source,
  { table: name, where, query }: Opening,
  { signal, variable }: FeedContext,
): Promise<Feed> {
  const { dialect } = source.session;
  const bound = (statement: ScriptStatement): BoundStatement => ({
    ...statement,
    values: hostVariables(statement, dialect.lexicon).map((each) => [each, variable(each.name)]),
  });
  const common = { path: source.address, isPrinted: false };
  if (query !== undefined) {
    const [statement, second] = splitScript(query, dialect.lexicon);
    if (!statement?.isQuery || second) throw new KinsetError('A query is one SELECT.');
    const execution = await source.session.connection.execute(
      boundSql(bound(statement), dialect),
      signal,
      true,
    );
    async function* batches(): AsyncGenerator<Row[]> {
      yield* execution.batches;
      await execution.completion();
    }
    return {
      ...common,
      columns: execution.columns ?? [],
      batches: batches(),
      placeOf: (_, number) => `${source.name}, row ${grouped(number)} of the query`,
    };
  }
  const catalog = await source.catalog();
  const table = name === undefined ? tableIn(catalog, source) : catalog.table(name);
  const condition =
    where &&
    literalSql(bound({ text: where, lead: '', start: 0, line: 1, isQuery: true, options: {} }), dialect);
  const rows = { table, criteria: condition ? { ...NO_CRITERIA, where: condition } : undefined };
  if (condition) await source.check(rows);
  return {
    ...{
      ...common,
      path: table.file?.path ?? source.address,
      columns: table.columns,
      batches: source.stream(rows, signal),
    },
    notes: () => readingNotes(source, [table]),
    async placeOf(row, number) {
      const records = await source.recordsOf?.(table);
      const cursor = await records?.recordAt(Number(row[table.columns.length] ?? number));
      if (records && cursor) {
        const { bytes, reading } = records.file;
        const hasLines = reading.from === 'csv' || reading.from === 'jsonl' || reading.framing === 'lines';
        return `${bytes.name}, ${hasLines ? `line ${grouped(bytes.lineAt(cursor.start))}` : `record ${grouped(cursor.number)}`}`;
      }
      const key = catalog
        .keyOf(table)
        .map((column) => `${column.name}=${valueLiteral(valueAt(row, column.index))}`);
      return `${table.label} in ${source.name}, ${key.length > 0 ? key.join(', ') : `row ${grouped(number)}`}`;
    },
  };
}

function printedFeed(path: string, reading: Opening): Feed {
  async function* batches(): AsyncGenerator<Row[]> {
    for await (const lines of printedLines(path, reading)) yield lines.map((line) => [line]);
  }
  return {
    path,
    columns: [LINE],
    isPrinted: true,
    batches: batches(),
    placeOf: (_, number) => `${basename(path)}, line ${grouped(number)}`,
  };
}

/** A source's files in turn. `times` reads each again for as long as its caller asks, on one connection. */
export async function* feedsOf(
  opening: Opening & Partial<SourceDefinition>,
  context: FeedContext,
  times = 1,
): AsyncGenerator<Feed> {
  const { database } = context;
  const targets: Target[] = addressesOf(opening).map((address) => ({ address, schema: opening.schema }));
  if (targets.length === 0 && !database)
    throw new KinsetError('It names nothing to open, and no database was given (--database).');
  for (const target of database && targets.length === 0
    ? [{ ...database, schema: opening.schema ?? database.schema }]
    : targets) {
    if (isPrinted(opening)) {
      if (target.address !== STANDARD_INPUT && !existsSync(target.address))
        throw new KinsetError(`Cannot open ${target.address}: no such file or folder.`);
      yield printedFeed(target.address, opening);
      continue;
    }
    const options = fileOptionsOf(opening);
    const address =
      isUrl(target.address) || isDatabase(target.address)
        ? target.address
        : fileAddress(target.address, options);
    const { source } = await openTarget(
      { ...target, address },
      { ...context.options(target.address), readOnlyReason: 'A reconciliation only reads.' },
    );
    try {
      for (let time = 0; time < times; time++) yield await feedOf(source, opening, context);
    } finally {
      await source.close();
    }
  }
}

/** The entity's stored rows: the newest of each key, or all. */
export function historyFeed({ entity, keyNames, extracted }: Model, all: boolean): Feed {
  const stored = findEntity(entity);
  const items = { ...stored?.items, ...Object.fromEntries(extracted.map(({ name, type }) => [name, type])) };
  const own = [
    ...keyNames.map((name) => [name, 'text'] as const),
    ...Object.entries(items),
    ['note', 'text'],
    ['cycle', 'count'],
    ['run', 'count'],
  ] as const;
  const columns = own.map(([name, type = 'amount'], index) => ({
    name,
    index,
    nullable: true,
    type: TERM_TYPES[KINDS_OF_ITEMS[type]],
  }));
  const valuesOfRow = (row: HistoryRow): Row => {
    const segments = row.key.split(SEGMENT_MARK);
    return [
      ...keyNames.map((_, at) => segments[at] ?? ''),
      ...Object.keys(items).map((name) => storedItem(row, name)),
      row.note,
      BigInt(cycleOf(row.cycle)),
      BigInt(runOf(row.cycle)),
    ];
  };
  function* batches(): Generator<Row[]> {
    let rows: HistoryRow[] = [];
    for (const row of stored ? historyRows(stored.name) : []) {
      if (!all && rows.at(-1)?.key === row.key) rows.pop();
      if (rows.push(row) < 2000) continue;
      yield rows.slice(0, -1).map(valuesOfRow);
      rows = [row];
    }
    yield rows.map(valuesOfRow);
  }
  return {
    path: entity,
    columns,
    isPrinted: false,
    batches: batches(),
    placeOf: (row) => `The history of ${entity}, key ${row.slice(0, keyNames.length).join(' ')}`,
  };
}
