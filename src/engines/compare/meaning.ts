import { isNumeric, isTemporal, type ColumnType } from '../../core/column-type';
import { KinsetError } from '../../core/errors';
import type { Value } from '../../core/value';
import { counted } from '../../core/wording';
import { numberTolerance, sameAtPrecision, timeTolerance, type Closeness } from './tolerance';
import {
  bytesForm,
  momentForm,
  numberForm,
  textForm,
  truthForm,
  untypedForm,
  type Form,
} from './value-forms';

export type Both<T> = readonly [T, T];
export type SideIndex = 0 | 1;
export const SIDES = [0, 1] as const;

export const both = <T>(of: (side: SideIndex) => T): [T, T] => [of(0), of(1)];
export const otherSide = (side: SideIndex): SideIndex => (side === 0 ? 1 : 0);

/** How the values of two columns are compared. */
export interface Meaning {
  /** One that holds the values of both. */
  type: ColumnType;
  forms: Both<Form>;
  /** Values whose forms differ may still count as equal. */
  isClose?: Closeness | undefined;
  /** Values that a database keeps apart may have one form, so its unique key proves nothing. */
  merges?: boolean | undefined;
  /** What a report should say of it. */
  note?: string | undefined;
}

export interface MeaningOptions {
  as?: 'text' | 'number' | 'time' | undefined;
  tolerance?: string | undefined;
  /** The type was only detected from the values, as in a CSV file. */
  areGuessed?: Both<boolean>;
  isOneEngine?: boolean;
}

const INTEGER_DIGITS = 19;
const isNumberLike = (type: ColumnType): boolean => isNumeric(type) || type.kind === 'boolean';

function widenedNumber(types: Both<ColumnType>): ColumnType {
  const [one, other] = types;
  if (one.kind === other.kind && one.kind !== 'decimal') return one;
  if (types.some(({ kind }) => kind === 'float')) return { kind: 'float', declared: 'FLOAT' };
  const scale = Math.max(0, ...types.map((type) => type.scale ?? 0));
  const whole = Math.max(
    ...types.map((type) =>
      type.kind === 'decimal' ? (type.precision ?? NaN) - (type.scale ?? 0) : INTEGER_DIGITS,
    ),
  );
  const precision = Number.isNaN(whole) ? undefined : whole + scale;
  const declared = precision === undefined ? 'DECIMAL' : `DECIMAL(${precision},${scale})`;
  return { kind: 'decimal', declared, precision, scale, numbersAsText: true };
}

function asNumbers(types: Both<ColumnType>, readsText = false): Meaning {
  const form = readsText || types.some(({ kind }) => kind === 'boolean') ? truthForm : numberForm;
  const hasShortFloat = types.some(({ kind, bits }) => kind === 'float' && bits === 32);
  const isUnlike = hasShortFloat && types[0].bits !== types[1].bits;
  return {
    type: widenedNumber(types),
    forms: [form, form],
    note: isUnlike ? 'as the shortest decimal of a four-byte float' : undefined,
  };
}

function asText(types: Both<ColumnType>): Meaning {
  const isPadded = types.some(({ fixed }) => fixed);
  const length = Math.max(...types.map((type) => type.length ?? Infinity));
  return {
    type: {
      kind: 'text',
      declared: 'TEXT',
      length: Number.isFinite(length) ? length : undefined,
      fixed: isPadded,
    },
    forms: both((side) => textForm(isPadded, types[side].scale)),
    merges: isPadded && !types.every(({ fixed }) => fixed),
  };
}

function asMoments(types: Both<ColumnType>): Meaning {
  const [one, other] = both((side) => types[side].secondDigits ?? Infinity);
  const digits = Math.min(one, other);
  // What SQLite has is seldom finer than microseconds, so that precision goes without saying.
  const isCoarser = one !== other && digits < 6;
  const notes = [
    isCoarser && (digits === 0 ? 'to the second' : `to ${counted(digits, 'decimal')} of a second`),
    types.every(isTemporal) && !types[0].zoned !== !types[1].zoned && 'taking a time without a zone for UTC',
  ].filter(Boolean);
  return {
    type: isTemporal(types[0]) ? types[0] : types[1],
    forms: both(() => momentForm(digits)),
    isClose: isCoarser ? sameAtPrecision(digits) : undefined,
    merges: isCoarser,
    note: notes.join(', ') || undefined,
  };
}

function exactMeaning(given: Both<ColumnType>, options: MeaningOptions): Meaning | undefined {
  const { as, areGuessed = [false, false], isOneEngine } = options;
  if (as) {
    const meaning = {
      text: asText,
      number: (types: Both<ColumnType>) => asNumbers(types, true),
      time: asMoments,
    }[as](given);
    return { ...meaning, merges: true, note: `as ${as === 'text' ? as : `${as}s`}` };
  }
  if (given.every(({ kind }) => kind === 'any')) return { type: given[0], forms: [untypedForm, untypedForm] };
  const types = both((side) => (given[side].kind === 'any' ? given[otherSide(side)] : given[side]));
  const has = (test: (type: ColumnType) => boolean): boolean => types.some(test);
  const [one, other] = types;
  if (types.every(isNumberLike)) return asNumbers(types);
  if (types.every(({ kind }) => kind === 'text')) return asText(types);
  if (types.every(({ kind }) => kind === 'binary')) {
    const form = bytesForm(has(({ declared }) => /^binary/i.test(declared)));
    return { type: one, forms: [form, form] };
  }
  if (isTemporal(one) && one.kind === other.kind)
    return isOneEngine && !one.zoned !== !other.zoned ? undefined : asMoments(types);
  if (has(isTemporal) && has(({ kind }) => kind === 'text')) return asMoments(types);
  if (!areGuessed.includes(true) || has(({ kind }) => kind === 'binary')) return undefined;
  // A declared type has the say over a detected one, and of two detected ones text loses nothing.
  const declared = areGuessed[0] ? (areGuessed[1] ? undefined : other) : one;
  if (declared && isTemporal(declared)) return asMoments([declared, declared]);
  return declared && isNumberLike(declared) ? asNumbers([declared, declared], true) : asText(types);
}

/** Nothing if the types cannot be compared. */
export function meaningOf(types: Both<ColumnType>, options: MeaningOptions = {}): Meaning | undefined {
  const [meaning, { tolerance }] = [exactMeaning(types, options), options];
  if (!meaning || !tolerance) return meaning;
  const { type, isClose, note } = meaning;
  if (!isTemporal(type) && !isNumeric(type) && type.kind !== 'any')
    throw new KinsetError('Only numbers and times can have a tolerance.');
  const isWithin = isTemporal(type) ? timeTolerance(tolerance) : numberTolerance(tolerance);
  return {
    ...meaning,
    isClose: (a, b) => isWithin(a, b) || (isClose?.(a, b) ?? false),
    note: [note, `within ${tolerance}`].filter(Boolean).join(', '),
  };
}

export function areEqual({ forms, isClose, type }: Meaning, a: Value, b: Value): boolean {
  if (a === null || b === null) return a === b;
  if (a === b && (typeof a === 'string' || type.kind !== 'text')) return true;
  // The commonest case across engines: a short decimal as text, and as SQLite's float.
  if (type.kind === 'decimal' && (isShortly(a, b) || isShortly(b, a))) return true;
  return forms[0](a) === forms[1](b) || (isClose?.(a, b) ?? false);
}

const isShortly = (text: Value, number: Value): boolean =>
  typeof number === 'number' &&
  number !== 0 &&
  typeof text === 'string' &&
  text.length <= 15 &&
  Number(text) === number &&
  !text.startsWith('0x');
