import { atPlace, faultAt, type Place } from '../../core/definition-fault';
import { KinsetError } from '../../core/errors';
import { compileRow, Refusal } from '../../core/expression';
import type { TableDefinition } from '../../directory/reconciliation-schema';
import type { Kind } from '../records/language/functions';
import { literal } from '../records/language/terms';
import { feedsOf, type Feed, type FeedContext } from './feeds';
import { columnTerm, recordNames, RecordState, type RecordScope } from './record-names';
import { parseExpression } from './syntax';

/** A table that lookups read: its own values, or the rows of any source. */
export class LookupTable {
  columns: { name: string; kind: Kind }[] = [];
  /** It must be read again before it is used. */
  isStale = false;
  private rows: (string | null)[][] | undefined;
  private feeds: AsyncGenerator<Feed> | undefined;
  private readonly indexes = new Map<string, Map<string, (string | null)[][]>>();

  constructor(
    readonly name: string,
    private readonly table: TableDefinition,
    private readonly scope: Pick<RecordScope, 'definition' | 'variables'>,
    private readonly context: FeedContext,
  ) {}

  private get place(): Place {
    return ['tables', this.name];
  }

  private async read(feed: Feed, rows: (string | null)[][]): Promise<void> {
    const { table, place } = this;
    const names = recordNames({
      ...this.scope,
      source: table,
      place,
      columns: feed.columns,
      state: new RecordState(),
    });
    const terms = table.columns
      ? Object.entries(table.columns).map(([name, text]) => ({
          name,
          term: atPlace([...place, 'columns', name], () => parseExpression(text, names)),
        }))
      : feed.columns.map((column) => ({ name: column.name, term: columnTerm(column) }));
    const { when } = table;
    const condition =
      when === undefined
        ? literal('L', 'true')
        : atPlace([...place, 'when'], () => parseExpression(when, names, 'L'));
    const [isWanted, ...readers] = [condition, ...terms.map(({ term }) => term)].map(({ expression }) =>
      compileRow(expression),
    );
    this.columns = terms.map(({ name, term }) => ({ name, kind: term.kind }));
    let number = 0;
    for await (const batch of feed.batches) {
      for (const row of batch) {
        const wanted = isWanted?.(row);
        const values = wanted === 'true' ? readers.map((read) => read(row)) : [wanted];
        const refusal = values.find((value) => value instanceof Refusal);
        number++;
        if (refusal && !refusal.isDeliberate)
          throw new KinsetError(`${await feed.placeOf(row, number)}: ${refusal.reason}`);
        if (wanted === 'true' && !refusal) rows.push(values as (string | null)[]);
      }
    }
  }

  async load(): Promise<void> {
    const [{ table, context }, rows] = [this, new Array<(string | null)[]>()];
    try {
      if (table.values) {
        this.columns = ['from', 'to'].map((name) => ({ name, kind: 'C' }));
        rows.push(...Object.entries(table.values));
      } else if (table.refresh === 'each') {
        const step = await (this.feeds ??= feedsOf(table, context, Infinity)).next();
        if (!step.done) await this.read(step.value, rows);
      } else for await (const feed of feedsOf(table, context)) await this.read(feed, rows);
    } catch (error) {
      throw faultAt(this.place, error);
    }
    this.rows = rows;
    this.indexes.clear();
  }

  /** It is read to learn its columns. If variables choose its rows, it is read again at its first use. */
  async prepare(): Promise<void> {
    if (this.rows) return;
    await this.load();
    const { where, query, when, columns = {} } = this.table;
    const texts = [where, query, when, ...Object.values(columns)].join(' ').toLowerCase();
    this.isStale = this.scope.variables.some(({ name }) => texts.includes(name.toLowerCase()));
  }

  /** The rows that have some values in some columns, in their order. */
  rowsWith(places: readonly number[], values: readonly (string | null)[]): readonly (string | null)[][] {
    const nameOf = (own: readonly (string | null | undefined)[]): string =>
      JSON.stringify(
        own.map(
          (value, at) =>
            value && (this.columns[places[at] ?? 0]?.kind === 'N' ? shortest(value) : value.trim()),
        ),
      );
    let index = this.indexes.get(places.join());
    if (!index) {
      this.indexes.set(places.join(), (index = new Map<string, (string | null)[][]>()));
      for (const row of this.rows ?? []) {
        const name = nameOf(places.map((place) => row[place]));
        if (!index.get(name)?.push(row)) index.set(name, [row]);
      }
    }
    this.isStale = this.table.refresh === 'each';
    return index.get(nameOf(values)) ?? [];
  }

  async close(): Promise<void> {
    await this.feeds?.return(undefined);
  }
}

export const shortest = (digits: string): string =>
  digits.includes('.') ? digits.replace(/\.?0*$/, '') : digits;
