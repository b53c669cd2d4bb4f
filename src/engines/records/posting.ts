import { leadingDate } from '../../core/calendar';
import { isNumeric, type ColumnType } from '../../core/column-type';
import { KinsetError } from '../../core/errors';
import { parseDecimal } from '../../core/parse-value';
import type { Column } from '../../core/table';
import { valueText, type Value } from '../../core/value';
import { counted } from '../../core/wording';
import type { CodePage } from '../../sources/files/code-pages';
import { currentCentury } from '../../sources/files/codecs/notations';
import { Decimal, withoutTrailing } from './language/functions';
import { toLatin1 } from './language/latin1';
import { printable } from './language/terms';

// What becomes of a value on its way into a field. The field's own codec then refuses what still does not fit.

export type Post = (value: Value) => Value;

/** Counts the values that lose something, by field. */
export class Losses {
  private readonly counts = new Map<string, number>();

  note(field: string, loss: string): void {
    const key = `${field}: # ${loss}.`;
    this.counts.set(key, (this.counts.get(key) ?? 0) + 1);
  }

  lines(place: string): string[] {
    return Array.from(
      this.counts,
      ([key, count]) => `In ${place}, ${key.replace(' # ', ` ${counted(count, 'value')} `)}`,
    );
  }
}

export interface PostOptions {
  page: CodePage;
  losses: Losses;
  /** The field's date picture. */
  picture?: string | undefined;
  /** The rules of a conversion job: dates as yyyymmdd, and stand-ins for characters that the code page lacks. */
  isJob?: boolean | undefined;
}

function toText(
  from: ColumnType,
  { name, type: { length = Infinity, fixed } }: Column,
  { page, losses, isJob }: PostOptions,
): Post {
  const sizeOf = (text: string): number => (fixed && !page.units ? page.encode(text).length : text.length);
  return (value) => {
    let text =
      value instanceof Uint8Array
        ? isJob
          ? printable(value)
          : Buffer.from(value).toString('hex')
        : valueText(value ?? '', from.scale);
    if (from.kind === 'boolean' && value !== null) text = /^[1t]/.test(text) ? 'T' : 'F';
    if (isJob) text = withoutTrailing(from.kind === 'date' ? text.replaceAll('-', '') : text);
    if (isJob && page.units && /[^\0-\xff]/.test(text)) {
      text = text.replace(/[^\0-\xff]/gu, (character) =>
        page.units?.includes(character.codePointAt(0) ?? 0) ? character : toLatin1(character).text,
      );
      if (text !== value) losses.note(name, `got stand-ins for characters that ${page.name} lacks`);
    }
    if (value === null || isNumeric(from) || sizeOf(withoutTrailing(text)) <= length)
      return value === null ? value : text;
    losses.note(name, 'cut to fit');
    const kept = Array.from(text).slice(0, length);
    while (sizeOf(kept.join('')) > length) kept.pop();
    return kept.join('');
  };
}

function toNumber({ name, type }: Column, losses: Losses): Post {
  const { scale = 0, kind } = type;
  const mayBeLonger = new RegExp(`e|\\.\\d{${scale + 1}}`, 'i');
  return (value) => {
    if (typeof value === 'bigint') return value;
    const text = valueText(value ?? '').trim();
    if (text === '' || kind === 'float') return text === '' ? null : value;
    if (text === 'true' || text === 'false') return BigInt(text === 'true');
    const number = mayBeLonger.test(text) ? parseDecimal(text) : undefined;
    if (!number || number.decimalPlaces() <= scale) return value;
    losses.note(name, `cut to ${counted(scale, 'decimal')}`);
    return number.toFixed(scale, Decimal.ROUND_DOWN);
  };
}

function toDate({ name }: Column, { picture = 'yyyy', losses }: PostOptions): Post {
  return (value) => {
    const text = valueText(value ?? '')
      .trim()
      .replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3');
    const year = leadingDate(text)?.year;
    if (/[1-9]/.test(text.slice(10))) losses.note(name, 'lost the time of day');
    if (year !== undefined && !/yyyy/i.test(picture) && year - (year % 100) !== currentCentury())
      losses.note(name, 'lost the century');
    return text === '' ? null : text;
  };
}

export function poster(from: ColumnType, to: Column, options: PostOptions): Post {
  const { kind } = to.type;
  if (kind === 'text') return toText(from, to, options);
  if (isNumeric(to.type)) return toNumber(to, options.losses);
  if (kind === 'date') return toDate(to, options);
  if (kind === 'boolean' && from.kind !== 'boolean' && options.isJob)
    throw new KinsetError(
      `${to.name} is a logical field, and takes only a logical. Use iif(condition, .T., .F.).`,
    );
  return (value) => (kind === 'binary' && typeof value === 'string' ? options.page.encode(value) : value);
}
