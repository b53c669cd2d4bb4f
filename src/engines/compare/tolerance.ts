import { Decimal } from 'decimal.js';
import { KinsetError } from '../../core/errors';
import type { Value } from '../../core/value';
import { momentOf, numberText } from './value-forms';

export type Closeness = (a: NonNullable<Value>, b: NonNullable<Value>) => boolean;

const Exact = Decimal.clone({ precision: 400 });
const SECONDS: Record<string, string> = { ms: '0.001', s: '1', m: '60', min: '60', h: '3600', d: '86400' };

function numberOf(value: NonNullable<Value>): Decimal | undefined {
  const text = numberText(value);
  return text === undefined ? undefined : new Exact(text);
}

function secondsOf(value: NonNullable<Value>): Decimal | undefined {
  const { seconds = '', fraction = '' } = momentOf(value) ?? {};
  const whole = Date.parse(`${seconds.length > 18 ? seconds.replace(' ', 'T') : `1970-01-01T${seconds}`}Z`);
  return Number.isNaN(whole) ? undefined : new Exact(whole / 1000).plus(`0.${fraction}0`);
}

function within(measure: typeof numberOf, isClose: (apart: Decimal, larger: Decimal) => boolean): Closeness {
  return (a, b) => {
    const [one, other] = [measure(a), measure(b)];
    return !!one && !!other && isClose(one.minus(other).abs(), Exact.max(one.abs(), other.abs()));
  };
}

/** `0.01`, or `0.5%` of the larger value. */
export function numberTolerance(text: string): Closeness {
  const [, amount, percent] = /^(\d+(?:\.\d+)?(?:e-?\d{1,3})?) ?(%)?$/i.exec(text) ?? [];
  if (amount === undefined) throw new KinsetError(`${text} is no tolerance for a number. Write 0.01 or 1%.`);
  return within(numberOf, (apart, larger) => apart.lte(percent ? larger.times(amount).div(100) : amount));
}

export function timeTolerance(text: string): Closeness {
  const [, amount, unit = 's'] = /^(\d+(?:\.\d+)?) ?(ms|s|min|m|h|d)?$/i.exec(text) ?? [];
  if (amount === undefined)
    throw new KinsetError(`${text} is no tolerance for a time. Write 500ms, 2s, 5m, 1h or 1d.`);
  const most = new Exact(amount).times(SECONDS[unit.toLowerCase()] ?? 1);
  return within(secondsOf, (apart) => apart.lte(most));
}

/** One engine rounds a time that is too fine for its column, and another cuts it. */
export const sameAtPrecision = (digits: number): Closeness =>
  within(secondsOf, (apart) => apart.lt(`1e-${digits}`));
