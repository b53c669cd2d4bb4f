import { namesOf, type Column, type Table } from '../../../core/table';
import type { Row } from '../../../core/value';
import { keyText, linkForm } from '../value-forms';

/** A statement, with the unique values that it takes and those that it gives up. */
export interface Move {
  text: string;
  takes: string[];
  frees: string[];
  /** It changes a foreign key, so it cannot wait until parents are deleted. */
  isBound?: boolean;
}

/** Puts one table's statements in an order in which no unique value is taken before it is given up. */
export class UniqueValues {
  /** The keys in which no such order exists. */
  readonly clashes = new Set<string>();
  private readonly keys: Column[][];
  private readonly held = new Set<string>();
  private readonly waiting = new Map<string, Move[]>();

  constructor({ columns, primaryKey, indexes }: Table) {
    const indexed = indexes
      .filter((index) => index.unique && !index.special && !index.columns.includes(null))
      .map((index) => columns.filter(({ name }) => index.columns.includes(name)));
    this.keys = [[...primaryKey], ...indexed].filter((key) => key.length > 0);
  }

  /** The unique values that one row has and another has not. */
  valuesIn(row: Row, other: Row = []): string[] {
    const of = (own: Row): string[] =>
      this.keys.flatMap((key, place) => {
        const forms = key.map(({ index, type }) => {
          const value = own[index] ?? null;
          return value === null ? null : linkForm(type)(value);
        });
        return forms.includes(null) ? [] : `${place} ${keyText(forms)}`;
      });
    const shared = of(other);
    return of(row).filter((value) => !shared.includes(value));
  }

  hold(values: readonly string[]): void {
    for (const value of values) this.held.add(value);
  }

  /** For a statement that cannot wait. */
  takeNow(values: readonly string[]): void {
    for (const value of values.filter((each) => this.held.has(each)))
      this.clashes.add(namesOf(this.keys[parseInt(value)] ?? []).join(', '));
  }

  /** Gives the statement if it can run now, and those that have waited for it. */
  *offer(first: Move): Generator<string> {
    const moves = [first];
    for (const move of moves) {
      const blocker = move.takes.find((value) => this.held.has(value));
      if (blocker !== undefined) {
        this.waiting.set(blocker, [...(this.waiting.get(blocker) ?? []), move]);
        continue;
      }
      yield move.text;
      for (const value of move.frees) {
        moves.push(...(this.waiting.get(value) ?? []));
        this.waiting.delete(value);
        this.held.delete(value);
      }
    }
  }

  /** Gives the statements that still wait, though they will fail. */
  *giveUp(isDue: (move: Move) => boolean): Generator<string> {
    for (const [value, moves] of this.waiting) {
      for (const move of moves.filter(isDue)) {
        this.takeNow([value]);
        yield move.text;
      }
      this.waiting.set(
        value,
        moves.filter((move) => !isDue(move)),
      );
    }
  }
}
