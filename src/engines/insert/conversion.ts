import { isNumeric, isTemporal, type ColumnType } from '../../core/column-type';
import { KinsetError } from '../../core/errors';
import { parseDecimal, parseValue } from '../../core/parse-value';
import { bytesToText } from '../../core/raw-text';
import { shortestFloat, valueBytes, valueText, type Value } from '../../core/value';
import { excerpt } from '../../core/wording';
import { restoredValue } from '../../sources/sqlite/storage';
import { storableNumber } from '../../sources/sqlite/types';
import type { TableDialect } from '../../sources/sql/table-dialect';

/** It throws a KinsetError for a value that the column cannot take, and calls `rounds` for one that loses its end. */
export type Converter = (value: NonNullable<Value>, rounds: () => void) => Value;

export interface Ends {
  fileEnforcesTypes: boolean;
  destinationEnforcesTypes: boolean;
  holds: TableDialect['holds'];
}

const ZONED = /^(\d{4}-\d\d-\d\d)[ T](\d\d:\d\d:\d\d)(\.\d+)? ?(?:Z|([+-])(\d\d):?(\d\d)?:?(\d\d)?)$/;

/** Only whole seconds go through a Date; the fraction stays text. */
function inUtc(text: string): string {
  const [, date, time, fraction = '', sign = '+', hours = 0, minutes = 0, seconds = 0] =
    ZONED.exec(text) ?? [];
  if (date === undefined) return text;
  const offset = (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds)) * Number(`${sign}1000`);
  const moment = new Date(Date.parse(`${date}T${time ?? ''}Z`) - offset);
  return Number.isNaN(moment.getTime())
    ? text
    : moment.toISOString().slice(0, 19).replace('T', ' ') + fraction;
}

function textOf(value: NonNullable<Value>, from: ColumnType): string {
  const text = value instanceof Uint8Array ? bytesToText(value, 'utf8') : valueText(value, from.scale);
  if (!text.isWellFormed()) throw new KinsetError('Its bytes are not valid UTF-8 text.');
  return text;
}

function toTemporal(to: ColumnType, from: ColumnType): Converter {
  const digits = to.secondDigits ?? 0;
  const dropsTime = to.kind === 'date' && from.kind !== 'time';
  return (value, rounds) => {
    if (typeof value !== 'string') throw new KinsetError(`${excerpt(valueText(value))} is not a ${to.kind}.`);
    const text = to.zoned || value.length < 20 ? value : inUtc(value);
    const point = text.indexOf('.');
    if (
      point > 0 &&
      /^\d*[1-9]/.test(text.slice(point + 1 + digits).replace(/\D.*/s, '')) &&
      /^\d*$/.test(text.slice(point + 1, point + 1 + digits))
    )
      rounds();
    else if (dropsTime && /^[ T][\d:]*[1-9]/.test(text.slice(10))) rounds();
    return text;
  };
}

function toServer(from: ColumnType, to: ColumnType, { holds }: Ends): Converter {
  if (isTemporal(to)) return toTemporal(to, from);
  switch (to.kind) {
    case 'integer':
      return (value) => (typeof value === 'bigint' ? value : parseValue(textOf(value, from), to));
    case 'decimal': {
      const { scale = Infinity } = to;
      return (value, rounds) => {
        if (typeof value === 'bigint') return value;
        const text = textOf(value, from);
        const point = text.indexOf('.');
        const mayLose = text.includes('e') || (point >= 0 && text.length - point - 1 > scale);
        if (mayLose && (parseDecimal(text)?.decimalPlaces() ?? 0) > scale) rounds();
        return text;
      };
    }
    case 'float':
      return (value, rounds) => {
        const number = typeof value === 'number' ? value : Number(parseValue(textOf(value, from), to));
        if (!Number.isFinite(number) && !holds.nonFinite)
          throw new KinsetError(`The destination cannot store ${number}.`);
        const kept = to.bits === 32 && from.bits !== 32 ? shortestFloat(Math.fround(number)) : number;
        if (
          Number.isFinite(number) &&
          (typeof value === 'number' ? kept !== value : !parseDecimal(textOf(value, from))?.eq(kept))
        )
          rounds();
        return number;
      };
    case 'boolean':
      return (value) => parseValue(textOf(value, from), to);
    case 'binary':
      return valueBytes;
    default:
      return (value) => {
        const text = textOf(value, from);
        if (!holds.nulInText && text.includes('\0'))
          throw new KinsetError('The destination cannot store text with a zero byte.');
        return text;
      };
  }
}

/** SQLite takes anything, but rounds long digits in a numeric column. */
function toSqlite(from: ColumnType, to: ColumnType): Converter | undefined {
  if (from.numbersAsText && isNumeric(to) && to.kind !== 'float')
    return (value) => (typeof value === 'string' && parseDecimal(value) ? storableNumber(value, to) : value);
  if (from.kind === 'decimal' && to.kind === 'text') return (value) => valueText(value, from.scale);
  return undefined;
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
