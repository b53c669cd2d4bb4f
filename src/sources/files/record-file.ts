import type { Reading } from '../../core/record-layout';
import type { Column, RecordStructure } from '../../core/table';
import { hexOf, type Value } from '../../core/value';
import type { Framer, Span } from './cursor';
import type { FileBytes } from './file-bytes';
import type { Shape } from './fixed/shape';
import type { LineEncoder, LineStyle } from './line-style';

export type Oddity = 'blank' | 'notApplying' | 'short' | 'long' | 'cut' | 'empty';

/** Is told what a record has besides values. An invalid field reads as NULL, unless `invalid` throws. */
export interface Faults {
  invalid(problem: string): void;
  note(oddity: Oddity): void;
}

export const UNHEEDED: Faults = { invalid: () => undefined, note: () => undefined };

/** One field of one record, as the layout panel shows it. */
export interface FieldView {
  name: string;
  type: string;
  offset: number;
  bytes: Buffer;
  value: Value;
  state: 'value' | 'filler' | 'blank' | 'other' | 'missing' | 'invalid';
  scale?: number | undefined;
  /** What the bytes should have been or, for a value, the conditions that it meets. */
  remark?: string | undefined;
}

/** A value for each column. One that is left out gets what the field starts with. */
export type Draft = readonly (Value | undefined)[];

/** Turns a record into a row and back. */
export interface RecordFormat {
  readonly columns: readonly Column[];
  readonly structure?: RecordStructure | undefined;
  /** With `only`, other columns may be left NULL. */
  decode(record: Span, faults: Faults, only?: readonly Column[]): Value[];
  /** Only the fields that differ from `before` are written, so all other bytes stay as they are. */
  encode(row: Draft, before?: Buffer): Buffer;
  inspect(record: Span): FieldView[];
}

export interface RecordFile {
  bytes: FileBytes;
  framer: Framer;
  format: RecordFormat;
  /** Where its fields lie at offsets. */
  shape?: Shape | undefined;
  /** All that was given or detected. */
  reading: Reading;
  /** The same in words. */
  how: string;
  /** Some of that was detected, and is not what one would take for granted. */
  isNotable: boolean;
  /** Records that are no rows: empty lines, and those marked as deleted. */
  skips?: ((record: Span, faults: Faults) => boolean) | undefined;
  isDeleted?: ((record: Span) => boolean) | undefined;
  /** Where a deleted record stays in the file: what becomes of it. */
  markDeleted?: ((record: Buffer) => Buffer) | undefined;
  /** What goes before the records when so many are added, if that changes. */
  head?: ((added: number) => Buffer) | undefined;
  lineEncoder?: ((style: LineStyle) => LineEncoder | undefined) | undefined;
  caution?: string | undefined;
  close?: (() => void) | undefined;
}

const MOST_HEX = 24;

export function invalidField({
  name,
  offset,
  bytes,
  remark,
}: Pick<FieldView, 'name' | 'offset' | 'bytes' | 'remark'>): string {
  return `${name} at offset ${offset} holds X'${hexOf(bytes.subarray(0, MOST_HEX))}${bytes.length > MOST_HEX ? '…' : ''}', which is not ${remark ?? 'valid'}.`;
}

/** Gives out column names that differ in more than case. */
export function uniqueNamer(): (...wishes: string[]) => string {
  const counts = new Map([['_rowid_', 1]]);
  return (...wishes) => {
    const [first = ''] = wishes;
    let name = wishes.find((wish) => !counts.has(wish.toLowerCase())) ?? first;
    for (let count = counts.get(first.toLowerCase()) ?? 1; counts.has(name.toLowerCase());) {
      name = `${first}_${++count}`;
      counts.set(first.toLowerCase(), count);
    }
    counts.set(name.toLowerCase(), 1);
    return name;
  };
}
