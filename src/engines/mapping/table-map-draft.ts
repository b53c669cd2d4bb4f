import { KinsetError } from '../../core/errors';
import { matchesPattern, sameName } from '../../core/names';
import type { Table } from '../../core/table';
import { findDefinition, mayUse, storedDefinitions } from '../../directory/definitions';
import type { ColumnMap, TableMap, TablePair } from '../../directory/map-schemas';
import { baseName } from '../definitions/table-names';
import { ColumnMapDraft, type MapLine, type MappedTables } from './column-map-draft';
import { nameText } from './language/entry-text';
import type { MapBench } from './map-bench';
import { columnMapName, newPair, sourceTable } from './map-rules';
import { checkDestinations, destinationFor } from './table-plan';

export type DestinationType = 'TABLE' | 'VIEW' | 'NOT INS' | 'UNUSED' | 'UNKNOWN';
export type Grade = 'FULL' | 'TABLE' | 'NO MATCH';

export interface Candidate {
  map: ColumnMap;
  source: Grade;
  destination: Grade;
}

export interface Application {
  /** Destinations bring their schema along. */
  qualifies: boolean;
  /** Only blank entries are filled. */
  adds: boolean;
  parts: 'BOTH' | 'COLMAPS' | 'TABLES';
}

export const hasColumnMap = ({ columnMap, columns }: TablePair): boolean =>
  columnMap !== '' || columns.length > 0;

export const fits = ({ source, destination }: Candidate): boolean =>
  source !== 'NO MATCH' && destination !== 'NO MATCH';

function gradeOf(name: string, table: Table | undefined): Grade {
  if (table && [table.label, `${table.schema}.${table.name}`].some((own) => sameName(own, name)))
    return 'FULL';
  return table && sameName(baseName(name), table.name) ? 'TABLE' : 'NO MATCH';
}

/** A table map that is being edited. It shows every table of its source, and keeps those that it says something of. */
export class TableMapDraft {
  pairs: TablePair[];
  private readonly listed: Set<TablePair>;

  constructor(
    readonly bench: MapBench,
    readonly map: TableMap,
  ) {
    const own = structuredClone(map.tables);
    this.listed = new Set(own);
    const pairFor = (table: Table): TablePair =>
      own.find((pair) => this.sourceOf(pair) === table) ?? newPair(table.label);
    this.pairs = [...new Set([...bench.tables.map(pairFor), ...own])];
  }

  sourceOf({ name }: TablePair): Table | undefined {
    return sourceTable(this.bench.catalog, name, this.map.sourceSchema);
  }

  destinationName(pair: TablePair): string {
    return pair.skip ? '' : pair.destination || pair.name;
  }

  /** Blank skips the table. */
  setDestination(pair: TablePair, name: string): void {
    Object.assign(pair, { skip: name === '', destination: name === pair.name ? '' : name });
  }

  tablesOf(pair: TablePair): (MappedTables & { isKnown: boolean }) | undefined {
    const { destinations } = this.bench;
    const from = this.sourceOf(pair);
    if (!from) return undefined;
    const { table: to, isFound } = destinationFor(from, pair.destination, this.map.schema, destinations);
    return {
      from,
      to,
      isAlike: !isFound,
      isKnown: isFound || destinations?.catalog.tables.includes(to) === true,
    };
  }

  typeOf(pair: TablePair): DestinationType {
    const tables = this.tablesOf(pair);
    if (pair.skip || !tables?.isKnown) return pair.skip ? 'UNUSED' : 'UNKNOWN';
    return tables.to.kind === 'view'
      ? 'VIEW'
      : tables.to.kind !== 'table' || tables.to.readOnlyReason
        ? 'NOT INS'
        : 'TABLE';
  }

  check(): void {
    checkDestinations(this.pairs.flatMap((pair) => (pair.skip ? [] : (this.tablesOf(pair)?.to ?? []))));
    if (this.pairs.every(({ skip }) => skip))
      throw new KinsetError('Every table is skipped. Give at least one a destination.');
  }

  /** A map for comparing changes no value. */
  checkPairsOnly(): void {
    for (const pair of this.pairs) {
      const names = (this.sourceOf(pair)?.columns ?? []).flatMap(({ name }) => [name, nameText(name)]);
      const line = this.linesOf(pair).find(
        ({ text }) => text.trim() !== '' && !names.some((name) => sameName(name, text.trim())),
      );
      if (line)
        throw new KinsetError(
          `${this.map.name} is for comparing, so ${pair.name}.${line.name} can have only a column or a blank.`,
        );
    }
  }

  get result(): TableMap {
    const says = (pair: TablePair): boolean =>
      this.listed.has(pair) || JSON.stringify(pair) !== JSON.stringify(newPair(pair.name));
    return {
      ...this.map,
      tables: structuredClone(this.pairs.some(says) ? this.pairs.filter(says) : this.pairs),
    };
  }

  /** The saved column maps, the best fit first. */
  candidates(pair: TablePair, pattern = ''): Candidate[] {
    const { from, to } = this.tablesOf(pair) ?? {};
    const rank = ({ source, destination }: Candidate): number =>
      [source, destination].reduce((sum, grade) => sum + { FULL: 0, TABLE: 1, 'NO MATCH': 3 }[grade], 0);
    return storedDefinitions('column-map')
      .filter(({ name, definition }) => mayUse(definition) && matchesPattern(name, pattern))
      .map(({ definition: map }) => ({
        map,
        source: gradeOf(map.source, from),
        destination: gradeOf(map.destination, to),
      }))
      .sort((a, b) => rank(a) - rank(b));
  }

  /** Those made for just these tables or, failing that, for tables of their names. */
  matches(pair: TablePair, pattern = ''): Candidate[] {
    const all = this.candidates(pair, pattern).filter(fits);
    const full = all.filter(({ source, destination }) => source === 'FULL' && destination === 'FULL');
    return full.length > 0 ? full : all;
  }

  /** Copies another map's entries for the same source names. Returns how many pairs it had one for. */
  apply(other: TableMap, { qualifies, adds, parts }: Application): number {
    // A saved map leaves out the tables that go to their own names.
    const hasSameSource = (['file', 'access', 'database'] as const).every(
      (part) => other[part] === this.map[part],
    );
    const found = this.pairs.map((pair) => ({
      pair,
      given:
        other.tables.find(({ name }) => name === pair.name) ??
        (hasSameSource ? newPair(pair.name) : undefined),
    }));
    for (const { pair, given } of found) {
      const name = given && !given.skip ? given.destination || given.name : '';
      const qualified =
        qualifies && other.schema && name && !name.includes('.') ? `${other.schema}.${name}` : name;
      if (given && parts !== 'COLMAPS' && (!adds || pair.skip))
        this.setDestination(pair, qualifies ? qualified : name === pair.name ? name : baseName(name));
      if (given?.match && parts !== 'COLMAPS' && !(adds && pair.match))
        pair.match = structuredClone(given.match);
      if (parts === 'TABLES' || (adds && hasColumnMap(pair))) continue;
      const prefix =
        given?.columnMap && !given.columnMap.includes('.') && other.columnMapId
          ? `${other.columnMapId}.`
          : '';
      Object.assign(pair, {
        columnMap: prefix + (given?.columnMap ?? ''),
        columns: structuredClone(given?.columns ?? []),
      });
    }
    return found.filter(({ given }) => given).length;
  }

  private linesOf(pair: TablePair): MapLine[] {
    const tables = pair.skip ? undefined : this.tablesOf(pair);
    const stored =
      pair.columnMap === ''
        ? undefined
        : findDefinition('column-map', columnMapName(this.map, pair.columnMap));
    return tables
      ? new ColumnMapDraft(this.bench, tables, stored?.definition.columns ?? pair.columns).lines
      : [];
  }

  /** Whether some column of the destination gets a source column's values as they are. */
  copies(table: string, column: string): boolean {
    const pair = this.pairs.find((each) => this.sourceOf(each)?.label === table);
    return pair !== undefined && this.linesOf(pair).some(({ text }) => sameName(text, nameText(column)));
  }

  /**
   * Puts masks in the place of the plain copies of their source columns. A named column map is shared, so its pair gets a
   * local copy of it. Returns the names of those.
   */
  addMasks(masks: TableMap): string[] {
    return masks.tables.flatMap(({ name: table, columns }) => {
      const pair = this.pairs.find((each) => this.sourceOf(each)?.label === table);
      if (!pair) return [];
      const { columnMap } = pair;
      const entries = this.linesOf(pair).map(({ name, text }) => {
        const mask = columns.find((each) => sameName(text, nameText(each.name)));
        const from =
          mask && !sameName(mask.name, name)
            ? mask.from.replace(/^(FAKE\(\w+)\)$/i, `$1, ${text})`).replace(/^TRANS CCN$/i, `MASK(${text})`)
            : mask?.from;
        return { name, from: from ?? text };
      });
      const tables = this.tablesOf(pair);
      Object.assign(pair, {
        columnMap: '',
        columns: tables ? new ColumnMapDraft(this.bench, tables, entries).entries(true) : [],
      });
      return columnMap || [];
    });
  }
}
