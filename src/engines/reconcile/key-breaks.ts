import { combinerFor, type Values } from './accumulation';
import { keyShown, SEGMENT_MARK, sortableKey } from './keys';
import type { Item } from './model';

export interface SourceCounts {
  name: string;
  read: number;
  selected: number;
  /** Values that never got a whole key, and NULLs, which are no value. */
  keyless: number;
  nulls: number;
  /** In a match. */
  disordered: number;
  duplicates: number;
}

export interface BreakOptions {
  items: readonly Item[];
  /** How many segments this source sets. */
  segments: number;
  keysAfter: boolean;
  /** Each key must be higher than the last. `complain` is told if one is not. */
  complain: ((problem: string) => void) | undefined;
  /** It takes keys that have no values too. */
  keepsEmpty: boolean;
  counts: SourceCounts;
  emit: (segments: readonly string[], values: Values) => void;
}

/** Gathers a source's values, and hands them on each time that the key changes. */
export class KeyBreaks {
  private readonly segments: (string | undefined)[];
  private readonly combiners;
  private values: Values;
  private hasValues = false;
  private previous: string | undefined;

  constructor(private readonly options: BreakOptions) {
    this.segments = Array<undefined>(options.segments).fill(undefined);
    this.combiners = options.items.map((item) => combinerFor(item, item.each));
    this.values = this.blank();
  }

  private blank(): Values {
    const values: Values = [null];
    for (let at = 0; at < this.combiners.length; at++) values.push(null);
    return values;
  }

  take(index: number, value: string): void {
    const earlier = this.values[index] ?? null;
    this.values[index] = earlier === null ? value : (this.combiners[index]?.(earlier, value) ?? value);
    this.hasValues ||= index < this.combiners.length;
  }

  /** A NULL adds nothing, but its key is there, and lacks the item. */
  takeNull(): void {
    this.hasValues = true;
    this.options.counts.nulls++;
  }

  private emit(): void {
    const { segments, options } = this;
    if (segments.includes(undefined)) return;
    if (this.hasValues || options.keepsEmpty) options.emit(segments as string[], this.values);
    [this.values, this.hasValues] = [this.blank(), false];
  }

  private checkOrder(complain: (problem: string) => void): void {
    const [{ previous }, { counts }, key] = [this, this.options, this.segments.join(SEGMENT_MARK)];
    this.previous = key;
    if (previous === undefined) return;
    // A source may have sorted its keys as text or as numbers.
    const isLower = key < previous && sortableKey(key) < sortableKey(previous);
    if (key !== previous && !isLower) return;
    counts[isLower ? 'disordered' : 'duplicates']++;
    complain(
      isLower
        ? `The key ${keyShown(key)} comes after ${keyShown(previous)}.`
        : `The key ${keyShown(key)} comes twice.`,
    );
  }

  setKey(places: readonly number[], texts: readonly string[]): void {
    const { segments, options } = this;
    const isLast = places.includes(segments.length - 1);
    let hasChanged = isLast && options.complain !== undefined;
    for (let at = 0; at < places.length; at++) hasChanged ||= segments[places[at] ?? 0] !== texts[at];
    if (hasChanged && !options.keysAfter) this.emit();
    for (let at = 0; at < places.length; at++) segments[places[at] ?? 0] = texts[at];
    if (isLast && options.complain && !segments.includes(undefined)) this.checkOrder(options.complain);
    if (isLast && options.keysAfter) this.emit();
  }

  end(): void {
    if (!this.options.keysAfter) this.emit();
    if (this.hasValues)
      this.options.counts.keyless += this.values.slice(0, -1).filter((value) => value !== null).length;
  }
}
