import { inUtc } from '../../core/calendar';
import { isNumeric, isTemporal, type ColumnType } from '../../core/column-type';
import { KinsetError } from '../../core/errors';
import { parseDecimal, parseValue } from '../../core/parse-value';
import { bytesToText } from '../../core/raw-text';
import { shortestFloat, valueBytes, valueText, type Value } from '../../core/value';
import { excerpt } from '../../core/wording';
import { restoredValue } from '../../sources/sqlite/storage';
import { exactNumber, storableNumber } from '../../sources/sqlite/types';
import type { TableDialect } from '../../sources/sql/table-dialect';

/** It throws a KinsetError for a value that the column cannot take, and calls `alters` for one that it will change. */
export type Converter = (value: NonNullable<Value>, alters: () => void) => Value;

/** The column could be widened, so the row is worth another try. */
export class TooLong extends KinsetError {}

export interface Ends {
  fileEnforcesTypes: boolean;
  destinationEnforcesTypes: boolean;
  holds: TableDialect['holds'];
}

function textOf(value: NonNullable<Value>, from: ColumnType): string {
  const text = value instanceof Uint8Array ? bytesToText(value, 'utf8') : valueText(value, from.scale);
  if (!text.isWellFormed()) throw new KinsetError('Its bytes are not valid UTF-8 text.');
  return text;
}

const WITHOUT_ZONE = /^\d{4}-\d\d-\d\d([ T][\d:.]+)?$/;

/** A server would also take `now`, or 01/02/03 in an order of its own. */
function toTemporal(to: ColumnType, from: ColumnType, ends: Ends): Converter {
  const form = to.kind === 'time' ? /^(\d{4}-\d\d-\d\d[ T])?-?\d+:\d\d/ : /^(\d{4,}-\d\d-\d\d|-?infinity$)/;
  const isChecked = ends.fileEnforcesTypes && isTemporal(from);
  const losesPart = { date: /^[\d-]+[ T][\d:.]*[1-9]/, time: /^\d{4}-/, timestamp: /^$/ }[to.kind as string];
  const losesDigits = new RegExp(String.raw`:\d\d\.\d{${to.secondDigits ?? 0}}0*[1-9]`);
  return (value, alters) => {
    if (typeof value !== 'string' || !(isChecked || form.test(value)))
      throw new KinsetError(`${excerpt(valueText(value))} is not a ${to.kind} in ISO form.`);
    const text = to.zoned || value.length < 20 ? value : inUtc(value);
    if (losesDigits.test(text) || losesPart?.test(text)) alters();
    // The server would take it for a time in its own zone.
    return to.zoned && to.kind === 'timestamp' && WITHOUT_ZONE.test(text)
      ? `${text.length > 10 ? text : `${text} 00:00`}+00`
      : text;
  };
}

function toText(to: ColumnType, from: ColumnType, { holds }: Ends): Converter {
  const { length = Infinity, fixed } = to;
  return (value, alters) => {
    const text = textOf(value, from);
    if (!holds.nulInText && text.includes('\0'))
      throw new KinsetError('The destination cannot store text with a zero byte.');
    if (to.declared === 'money' && /\.\d\d0*[1-9]/.test(text)) alters();
    const excess = text.length > length ? Array.from(text).slice(length).join('') : '';
    if (/[^ ]/.test(excess))
      throw new TooLong(`${Array.from(text).length} characters do not fit ${to.declared}.`);
    // A server cuts trailing blanks without a word.
    if (excess !== '' && !fixed) alters();
    return text;
  };
}

function toServer(from: ColumnType, to: ColumnType, ends: Ends): Converter {
  const { holds } = ends;
  if (isTemporal(to)) return toTemporal(to, from, ends);
  switch (to.kind) {
    case 'integer':
      return (value, alters) => {
        const integer = typeof value === 'bigint' ? value : parseValue(textOf(value, from), to);
        // MariaDB reads a year below 100 as one of this century or the last.
        if (to.declared.startsWith('year') && Number(integer) > 0 && Number(integer) < 100) alters();
        return integer;
      };
    case 'decimal': {
      const { scale = Infinity } = to;
      return (value, alters) => {
        if (typeof value === 'bigint') return value;
        const text = textOf(value, from);
        const point = text.indexOf('.');
        const mayLose = text.includes('e') || (point >= 0 && text.length - point - 1 > scale);
        if (mayLose && (parseDecimal(text)?.decimalPlaces() ?? 0) > scale) alters();
        return text;
      };
    }
    case 'float':
      return (value, alters) => {
        const number = typeof value === 'number' ? value : Number(parseValue(textOf(value, from), to));
        if (!Number.isFinite(number) && !holds.nonFinite)
          throw new KinsetError(`The destination cannot store ${number}.`);
        const kept = to.bits === 32 && from.bits !== 32 ? shortestFloat(Math.fround(number)) : number;
        if (
          Number.isFinite(number) &&
          (typeof value === 'number' ? kept !== value : !parseDecimal(textOf(value, from))?.eq(kept))
        )
          alters();
        return number;
      };
    case 'boolean':
      return (value) => parseValue(textOf(value, from), to);
    case 'binary':
      return valueBytes;
    default:
      return toText(to, from, ends);
  }
}

/** SQLite takes anything, but a column of any type other than text or blob turns what looks like a number into one. */
function toSqlite(from: ColumnType, to: ColumnType): Converter | undefined {
  if (from.numbersAsText && isNumeric(to) && to.kind !== 'float')
    return (value) => (typeof value === 'string' && parseDecimal(value) ? storableNumber(value, to) : value);
  if (from.kind === 'decimal' && to.kind === 'text') return (value) => valueText(value, from.scale);
  const makesNumbers = !/CHAR|CLOB|TEXT|BLOB|^(ANY)?$/i.test(to.declared);
  if (!makesNumbers || from.declared === to.declared) return undefined;
  return (value, alters) => {
    const text =
      typeof value === 'string' || (typeof value === 'bigint' && to.kind === 'float') ? String(value) : '';
    const number = parseDecimal(text.trim());
    const stored = number && (to.kind === 'float' ? number.toNumber() : (exactNumber(number) ?? NaN));
    if (number && (isNumeric(from) ? !number.eq(String(stored)) : valueText(stored ?? '') !== text)) alters();
    return value;
  };
}

/** From a value as the file has it to one for a destination's column. Nothing if they are the same. */
export function converterFor(from: ColumnType, to: ColumnType, ends: Ends): Converter | undefined {
  if (!ends.destinationEnforcesTypes) return toSqlite(from, to);
  const isSame = ends.fileEnforcesTypes && from.declared === to.declared && from.kind === to.kind;
  if (isSame && (isTemporal(to) || to.kind === 'binary' || to.verbatim)) return undefined;
  const convert = toServer(from, to, ends);
  const spellsOut = ends.fileEnforcesTypes && from.kind === 'boolean' && to.kind === 'text';
  return spellsOut ? (value) => restoredValue(value, from) : convert;
}
