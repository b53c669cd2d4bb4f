import { leadingDate, zeroFilled } from '../../../core/calendar';
import { atPlace } from '../../../core/definition-fault';
import { magnitude } from '../../../core/exact';
import type { Formats } from '../../../directory/reconciliation-schema';
import { dateLayout } from '../../mapping/aging/date-layout';
import type { ItemType } from '../model';

export type Formatter = (value: string, type: ItemType) => string;

function timeText(hundredths: number, isHalved: boolean): string {
  const seconds = Math.floor(Math.abs(hundredths) / 100);
  const hours = Math.floor(seconds / 3600);
  const text = [isHalved ? hours % 12 || 12 : hours, Math.floor(seconds / 60) % 60, seconds % 60]
    .map((part) => zeroFilled(part, 2))
    .join(':');
  return `${hundredths < 0 ? '-' : ''}${text}${hundredths % 100 ? `.${zeroFilled(Math.abs(hundredths) % 100, 2)}` : ''}${isHalved ? (hours < 12 ? ' AM' : ' PM') : ''}`;
}

export function formatterFor({
  currency = '',
  currencyAfter = '',
  thousands = ',',
  point = '.',
  negative = 'leading',
  date,
  time,
}: Formats = {}): Formatter {
  const layout = date === undefined ? undefined : atPlace(['formats', 'date'], () => dateLayout(date));
  return (value, type) => {
    if (type === 'text') return value;
    if (type === 'time') return timeText(Math.trunc(Number(value)), time === '12h');
    if (type === 'date') {
      const civil = leadingDate(value);
      return layout && civil ? layout.write({ date: civil, parts: {}, delimiters: [] }) : value;
    }
    const [whole = '', fraction] = magnitude(value).split('.');
    const digits =
      whole.replace(/\B(?=(\d{3})+$)/g, () => thousands) + (fraction === undefined ? '' : point + fraction);
    const text = type === 'amount' ? currency + digits + currencyAfter : digits;
    return value.startsWith('-')
      ? { leading: `-${text}`, trailing: `${text}-`, CR: `${text}CR`, parentheses: `(${text})` }[negative]
      : text;
  };
}

/** For files that programs read: digits as they are, dates in ISO form, and times as on a clock. */
export const plainValue: Formatter = (value, type) =>
  type === 'time' ? timeText(Math.trunc(Number(value)), false) : value;
