import { KinsetError } from '../../core/errors';
import { loginName } from '../../core/locations';
import { unknownName } from '../../core/names';
import type { Table } from '../../core/table';
import type { Task } from '../../core/task';
import { localTimestamp } from '../../core/wording';
import { parseAddress } from '../../sources/server/address';
import type { OpenOptions, Source } from '../../sources/source';
import { openTarget, serverUrl, type Target } from '../connections/connections';
import { findTable } from '../definitions/table-names';
import { maskKey, type MaskKey } from '../masks/secret';
import type { AgingCounts } from './aging/aged-column';
import { readAging, type AgingSettings } from './aging/aging-settings';
import { Parameters } from './language/parameters';
import { ExpressionError, pointedAt, Reader } from './language/reader';
import type { Scope } from './language/scope';
import type { MapSettings } from './map-settings';

/** A database that is open and idle, or one to open when a lookup first needs it. */
export type Place = Source | { target: Target; options: OpenOptions };

export interface RunOptions {
  task: Task;
  names: { source: string; target: string };
  /** Where lookup tables are looked for, in turn. */
  places: readonly Place[];
  settings: Pick<MapSettings, 'aging' | 'ages'>;
  /** The process is not known yet, so what it would supply may be missing. */
  isPreview?: boolean;
}

/** Values that were cut to fit, or invalid ones that were copied as they are. */
export interface Tally {
  kind: 'cut' | 'kept';
  table: string;
  column: string;
  values: number;
}

export function agingOf({ aging = '', ages }: RunOptions['settings']): AgingSettings | undefined {
  try {
    const parameters = new Parameters(new Reader(aging));
    const settings = readAging(parameters);
    parameters.reader.done();
    parameters.done();
    if (ages === 'all' && !settings.amount && !settings.rule)
      throw new KinsetError('Aging all dates needs an amount, such as YEARS=1 (--age).', { field: 'aging' });
    return ages === 'none' ? undefined : settings;
  } catch (error) {
    if (!(error instanceof ExpressionError)) throw error;
    throw new KinsetError(`In the aging, ${pointedAt(aging, error).sentence}`, { field: 'aging' });
  }
}

/** What all entries of one run share. */
export class MapRun {
  readonly startedAt = localTimestamp();
  readonly task: Task;
  readonly names: RunOptions['names'];
  readonly isPreview: boolean;
  /** Nothing if no date is to be aged. */
  readonly aging: AgingSettings | undefined;
  readonly agingCounts: AgingCounts[] = [];
  readonly tallies: Tally[] = [];
  readonly printed: string[] = [];
  readonly rowCounts = new Map<Table, number>();
  /** Of the user's key, if an entry has used it. */
  fingerprint: string | undefined;
  private readonly things = new Map<string, unknown>();
  private readonly endings = new Map<Table | undefined, (() => unknown)[]>();
  private readonly opened = new Map<Place, Source>();

  constructor(private readonly options: RunOptions) {
    ({ task: this.task, names: this.names } = options);
    this.isPreview = options.isPreview ?? false;
    this.aging = agingOf(options.settings);
  }

  get databaseUser(): string {
    const urls = this.options.places.flatMap(
      (place) => serverUrl('target' in place ? place.target.address : place.address) ?? [],
    );
    return urls.map((url) => parseAddress(url).user)[0] ?? loginName();
  }

  /** The user's key, unless an entry brings its own. */
  key(secret?: string): MaskKey {
    const key = maskKey(secret);
    if (secret === undefined) this.fingerprint = key.fingerprint;
    return key;
  }

  shared<T>(name: string, make: () => T): T {
    if (!this.things.has(name)) this.things.set(name, make());
    return this.things.get(name) as T;
  }

  counter({ to, column }: Pick<Scope, 'to' | 'column'>, kind: Tally['kind']): () => void {
    const tally = { kind, table: to.label, column: column.name, values: 0 };
    this.tallies.push(tally);
    return () => {
      tally.values++;
    };
  }

  /** Work for the end of a table or, without one, of the run. */
  atEnd(work: () => unknown, table?: Table): void {
    this.endings.set(table, [...(this.endings.get(table) ?? []), work]);
  }

  end(table?: Table): void {
    for (const work of this.endings.get(table) ?? []) work();
    this.endings.delete(table);
  }

  async sourceAt(place: Place): Promise<Source> {
    if (!('target' in place)) return place;
    const source =
      this.opened.get(place) ??
      (await openTarget(place.target, { ...place.options, readOnlyReason: 'A map only reads it.' })).source;
    this.opened.set(place, source);
    return source;
  }

  async lookupTable(name: string, schema: string): Promise<{ source: Source; table: Table }> {
    const labels = [];
    for (const place of this.options.places) {
      const source = await this.sourceAt(place);
      const catalog = await source.catalog();
      const table = findTable(catalog, name, schema) ?? catalog.find(name);
      if (table) return { source, table };
      labels.push(...catalog.tables.map(({ label }) => label));
    }
    throw unknownName(
      `There is no lookup table ${name}. A reference database (--reference) can supply it.`,
      name,
      labels,
    );
  }

  async close(): Promise<void> {
    for (const source of this.opened.values()) await source.close();
    this.opened.clear();
  }
}
