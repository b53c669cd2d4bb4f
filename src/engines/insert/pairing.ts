import type { Catalog } from '../../core/catalog';
import { itemAt, KinsetError } from '../../core/errors';
import { isUnique, namesOf, uniqueKey, type Column, type Table } from '../../core/table';
import type { Row, Value } from '../../core/value';
import { listed } from '../../core/wording';
import { numberOf, type ExtractFile } from '../../sources/extract/extract-file';
import type { Source } from '../../sources/source';
import { destinationColumn } from '../create/destination-names';
import type { Discard } from './control-file';
import { converterFor, TooLong, type Converter } from './conversion';
import type { Mode } from './insert-request';

/** A row of the file, with the values for the destination's columns. */
export interface Ready {
  number: number;
  values: Row;
  /** The columns whose type changes its value, as by rounding. */
  altered?: string[];
}

/** A table of the file and the one that it goes into. */
export class Pairing {
  /** The destination's columns that get a value. */
  readonly columns: Column[] = [];
  readonly key: readonly Column[];
  /** The database keeps the key unique. */
  readonly isKeyEnforced: boolean;
  /** What is lost of every row, if anything is. */
  readonly loss: string | undefined;
  readonly feeds: { from: Column; to: Column; convert: Converter | undefined }[] = [];

  constructor(
    readonly file: ExtractFile,
    readonly from: Table,
    readonly to: Table,
    readonly mode: Mode,
    source: Source,
    destination: Catalog,
    /** How to find the rows that are there already. */
    readonly method: 'auto' | 'key' | 'scan' = 'auto',
  ) {
    const ends = {
      fileEnforcesTypes: file.description.blueprint.enforcesTypes,
      destinationEnforcesTypes: source.session.dialect.enforcesTypes,
      holds: source.tableDialect.holds,
    };
    const unmatched: string[] = [];
    for (const column of from.columns) {
      const other = destinationColumn(file, from, column, to);
      if (!other) unmatched.push(column.name);
      else if (!other.computed)
        this.feeds.push({ from: column, to: other, convert: converterFor(column.type, other.type, ends) });
    }
    this.columns = this.feeds.map((feed) => feed.to);
    if (unmatched.length > 0)
      this.loss = `${to.label} has no column for ${listed(unmatched)}, so those values are left out.`;
    const filesKey = file.description.catalog
      .keyOf(from)
      .flatMap((column) => destinationColumn(file, from, column, to) ?? []);
    const keys = [
      to.primaryKey,
      destination.keyOf(to),
      uniqueKey(to),
      filesKey.length === file.description.catalog.keyOf(from).length ? filesKey : [],
    ];
    this.key =
      keys.find((key) => key.length > 0 && key.every((column) => this.columns.includes(column))) ?? [];
    this.isKeyEnforced = isUnique(to, this.key) && this.key.every(({ nullable }) => !nullable);
  }

  /** Throws what would make every row fail. */
  check(): void {
    const { to, columns, mode } = this;
    if (to.readOnlyReason) throw new KinsetError(to.readOnlyReason);
    if (columns.length === 0)
      throw new KinsetError(`${to.label} has none of the columns of ${this.from.label} in the file.`);
    const lacking = to.columns.filter(
      (column) =>
        !columns.includes(column) &&
        !column.nullable &&
        column.defaultValue === undefined &&
        !column.autoNumbered &&
        !column.computed,
    );
    if (lacking.length > 0 && mode !== 'update' && to.triggers.length === 0)
      throw new KinsetError(
        `${to.label} needs a value for ${listed(namesOf(lacking))}, and the file has none.`,
      );
  }

  /** Nothing if the file has no values for one of the columns. */
  placesOf(columns: readonly Column[]): number[] | undefined {
    const places = columns.map((column) => this.columns.indexOf(column));
    return places.includes(-1) ? undefined : places;
  }

  keyOf({ values }: Ready): Row {
    return this.key.map((column) => values[this.columns.indexOf(column)] ?? null);
  }

  get filesKey(): Column[] {
    return this.key.map((column) => itemAt(this.feeds, this.columns.indexOf(column)).from);
  }

  /** Rows that cannot be converted go to `discards`. */
  prepare(rows: readonly Row[], discards: Discard[] = []): Ready[] {
    const { feeds } = this;
    const prepared: Ready[] = [];
    let [ready, feed]: [Ready | undefined, (typeof feeds)[number] | undefined] = [undefined, undefined];
    const alters = (): void => {
      if (ready) (ready.altered ??= []).push(feed?.to.name ?? '');
    };
    for (const row of rows) {
      const values: Value[] = [];
      ready = { number: numberOf(row), values };
      try {
        for (feed of feeds) {
          const value = row[feed.from.index] ?? null;
          if (value === null && !feed.to.nullable && !feed.to.autoNumbered && this.to.triggers.length === 0)
            throw new KinsetError('It cannot be NULL.');
          values.push(value === null || !feed.convert ? value : feed.convert(value, alters));
        }
        prepared.push(ready);
      } catch (error) {
        if (!(error instanceof KinsetError)) throw error;
        discards.push({
          row: ready.number,
          status: error instanceof TooLong ? 'DB ERROR' : 'CONV ERROR',
          reason: `${feed?.to.name ?? ''}: ${error.message}`,
          column: feed?.from.name,
        });
      }
    }
    return prepared;
  }
}
