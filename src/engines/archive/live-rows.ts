import type { Column } from '../../core/table';
import type { Row } from '../../core/value';
import type { Source } from '../../sources/source';
import { chunksOf, RowRemover } from '../../sources/sql/row-remover';
import { meaningOf } from '../compare/meaning';
import { keyText, untypedForm, type Form } from '../compare/value-forms';
import type { Pairing, Ready } from '../insert/pairing';

/** What a database now has for a row of an archive. */
export interface Sighting {
  number: number;
  /** Nothing if it lacks the row. */
  live: Row | undefined;
  /** The columns in which that differs. */
  changed: readonly string[];
}

interface Field {
  column: Column;
  /** Among the values of a row that is ready. */
  place: number;
  form: Form;
}

export interface Looking {
  /** For a delete: the rows are locked, and in SQLite nothing but the same value is equal. */
  isToDelete: boolean;
  /** How many keys to ask for at once, if not as many as the engine takes. */
  keys?: number | undefined;
  signal: AbortSignal;
}

/** Finds the rows of an archive in a database. Each row there answers for one of the archive at most. */
export class LiveRows {
  private readonly fields: Field[];
  private readonly key: Field[];
  private readonly remover: RowRemover;
  /** Where rows stay and no key is enforced: how many of each name have answered in earlier batches. */
  private readonly spoken = new Map<string, number>();

  constructor(
    source: Source,
    readonly pairing: Pairing,
    private readonly looking: Looking,
  ) {
    const isLiteral = looking.isToDelete && !source.session.dialect.enforcesTypes;
    this.fields = pairing.columns.map((column, place) => ({
      column,
      place,
      form: (isLiteral ? undefined : meaningOf([column.type, column.type])?.forms[0]) ?? untypedForm,
    }));
    this.key = this.fields.filter(({ column }) => pairing.key.includes(column));
    this.remover = new RowRemover(source, looking.signal);
  }

  private changesIn({ values }: Ready, live: Row): string[] {
    const changed = [];
    for (const { column, place, form } of this.fields) {
      const [then = null, now = null] = [values[place], live[column.index]];
      if (then !== now && (then === null || now === null || form(then) !== form(now)))
        changed.push(column.name);
    }
    return changed;
  }

  /** Equal rows pair first. */
  private pair(rows: readonly Ready[], lives: Row[], sightings: Sighting[]): void {
    const unequal = rows.filter((ready) => {
      const at = lives.findLastIndex((live) => this.changesIn(ready, live).length === 0);
      if (at >= 0) sightings.push({ number: ready.number, live: lives.splice(at, 1)[0], changed: [] });
      return at < 0;
    });
    for (const ready of unequal) {
      const live = lives.pop();
      sightings.push({ number: ready.number, live, changed: live ? this.changesIn(ready, live) : [] });
    }
  }

  private async look(rows: readonly Ready[], fields: readonly Field[], sightings: Sighting[]): Promise<void> {
    const { remover, spoken, pairing, looking } = this;
    const nameOf = (row: Row, isLive: boolean): string =>
      keyText(
        fields.map(({ column, place, form }) => {
          const value = row[isLive ? column.index : place] ?? null;
          return value === null ? null : form(value);
        }),
      );
    const [columns, isByKey] = [fields.map(({ column }) => column), fields === this.key];
    const groups = new Map<string, Ready[]>();
    for (const ready of rows) {
      const name = nameOf(ready.values, false);
      if (!groups.get(name)?.push(ready)) groups.set(name, [ready]);
    }
    for (const some of chunksOf(
      [...groups],
      Math.min(looking.keys ?? Infinity, remover.chunkSize(columns, isByKey)),
    )) {
      const values = some.map(([, [first]]) => fields.map(({ place }) => first?.values[place] ?? null));
      const found = new Map(some.map(([name]) => [name, new Array<Row>()]));
      for (const live of await remover.rowsWith(pairing.to, columns, values, {
        isByKey,
        locks: looking.isToDelete,
        scans: pairing.method === 'scan',
      }))
        found.get(nameOf(live, true))?.push(live);
      for (const [name, own] of some) {
        const lives = found.get(name) ?? [];
        if (!looking.isToDelete && !pairing.isKeyEnforced && lives.length > 0) {
          const earlier = spoken.get(name) ?? 0;
          spoken.set(name, earlier + own.length);
          lives.splice(0, earlier);
        }
        this.pair(own, lives, sightings);
      }
    }
  }

  async find(rows: readonly Ready[]): Promise<Sighting[]> {
    const { key, fields } = this;
    const hasKey = ({ values }: Ready): boolean =>
      key.length > 0 && key.every(({ place }) => values[place] !== null);
    const sightings: Sighting[] = [];
    await this.look(rows.filter(hasKey), key, sightings);
    await this.look(
      rows.filter((ready) => !hasKey(ready)),
      fields,
      sightings,
    );
    return sightings;
  }

  /** How many rows are just like one. */
  async copiesOf(ready: Ready): Promise<number> {
    const { pairing, remover } = this;
    const lives = await remover.rowsWith(pairing.to, pairing.columns, [ready.values], {
      isByKey: false,
      locks: true,
    });
    return lives.filter((live) => this.changesIn(ready, live).length === 0).length;
  }
}
