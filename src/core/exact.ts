// Arithmetic on decimals in their digits. It keeps their scale, as money wants, and is far faster than decimal.js.

/** So many units of the last decimal. */
export interface Exact {
  units: bigint;
  scale: number;
}

export type Rounding = 'round' | 'truncate';

const QUOTIENT_DECIMALS = 30;
const POWERS = Array.from({ length: 40 }, (_, power) => 10n ** BigInt(power));

const tenTo = (power: number): bigint => POWERS[power] ?? 10n ** BigInt(power);

/** The text must be digits, with perhaps a minus and a point. */
export function exactOf(digits: string): Exact {
  const point = digits.indexOf('.');
  return point < 0
    ? { units: BigInt(digits), scale: 0 }
    : { units: BigInt(digits.slice(0, point) + digits.slice(point + 1)), scale: digits.length - point - 1 };
}

export function digitsOf({ units, scale }: Exact): string {
  if (scale === 0) return String(units);
  const digits = String(units < 0n ? -units : units).padStart(scale + 1, '0');
  return `${units < 0n ? '-' : ''}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

const unitsAt = ({ units, scale }: Exact, wanted: number): bigint =>
  scale === wanted ? units : units * tenTo(wanted - scale);

function sumOf(a: Exact, b: Exact): Exact {
  const scale = Math.max(a.scale, b.scale);
  return { units: unitsAt(a, scale) + unitsAt(b, scale), scale };
}

const [MINUS, POINT, ZERO] = [0x2d, 0x2e, 0x30];
/** A float holds every integer of 15 digits, and so the sum of two that have 14. */
const [SAFE_DIGITS, SAFE_UNITS] = [14, 1e14];

/** A running sum. Short amounts of one scale gather as whole units in a number, which spares a BigInt for each. */
export class Total {
  private sum: Exact = { units: 0n, scale: 0 };
  /** In units of the sum's last decimal. */
  private pending = 0;

  add(digits: string): void {
    let [units, scale] = [0, 0];
    const isNegative = digits.charCodeAt(0) === MINUS;
    for (let at = Number(isNegative); at < digits.length; at++) {
      const code = digits.charCodeAt(at);
      if (code === POINT) scale = digits.length - at - 1;
      else units = units * 10 + code - ZERO;
    }
    if (scale === this.sum.scale && digits.length <= SAFE_DIGITS && Math.abs(this.pending) < SAFE_UNITS)
      this.pending += isNegative ? -units : units;
    else [this.sum, this.pending] = [sumOf(this.exact, exactOf(digits)), 0];
  }

  private get exact(): Exact {
    return { units: this.sum.units + BigInt(this.pending), scale: this.sum.scale };
  }

  get digits(): string {
    return digitsOf(this.exact);
  }
}

/** Without the zeros at its end, but with at least so many decimals. */
function shortened({ units, scale }: Exact, least: number): Exact {
  for (; scale > least && units % 10n === 0n; scale--) units /= 10n;
  return { units, scale };
}

/** A half goes away from zero. */
function divided(dividend: bigint, divisor: bigint, rounding: Rounding): bigint {
  const [quotient, rest] = [dividend / divisor, dividend % divisor];
  const isHalf = 2n * (rest < 0n ? -rest : rest) >= (divisor < 0n ? -divisor : divisor);
  return rounding === 'round' && isHalf ? quotient + (dividend < 0n === divisor < 0n ? 1n : -1n) : quotient;
}

export const plus = (a: string, b: string): string => digitsOf(sumOf(exactOf(a), exactOf(b)));

function zeroLike(digits: string): string {
  const point = digits.indexOf('.');
  return point < 0 || point === digits.length - 1 ? '0' : '0.'.padEnd(digits.length - point + 1, '0');
}

export const isZero = (digits: string): boolean => !/[1-9]/.test(digits);

export const magnitude = (digits: string): string => (digits.startsWith('-') ? digits.slice(1) : digits);

export const negated = (digits: string): string =>
  digits.startsWith('-') || isZero(digits) ? magnitude(digits) : `-${digits}`;

export function minus(a: string, b: string): string {
  // Most amounts that are compared agree.
  if (a === b) return zeroLike(a);
  const { units, scale } = exactOf(b);
  return digitsOf(sumOf(exactOf(a), { units: -units, scale }));
}

export function times(a: string, b: string): string {
  const [x, y] = [exactOf(a), exactOf(b)];
  return digitsOf(
    shortened({ units: x.units * y.units, scale: x.scale + y.scale }, Math.max(x.scale, y.scale)),
  );
}

/** It has 30 decimals more than its operands, if it needs them. The divisor must not be zero. */
export function quotient(a: string, b: string): string {
  const [x, y] = [exactOf(a), exactOf(b)];
  const scale = x.scale + QUOTIENT_DECIMALS;
  return digitsOf(
    shortened(
      { units: divided(x.units * tenTo(QUOTIENT_DECIMALS + y.scale), y.units, 'round'), scale },
      x.scale,
    ),
  );
}

export function orderOf(a: string, b: string): number {
  if (a === b) return 0;
  const [x, y] = [exactOf(a), exactOf(b)];
  const scale = Math.max(x.scale, y.scale);
  const [left, right] = [unitsAt(x, scale), unitsAt(y, scale)];
  return left < right ? -1 : left > right ? 1 : 0;
}

export function toDecimals(digits: string, scale: number, rounding: Rounding = 'round'): string {
  const number = exactOf(digits);
  return digitsOf({
    scale,
    units:
      scale >= number.scale
        ? unitsAt(number, scale)
        : divided(number.units, tenTo(number.scale - scale), rounding),
  });
}

export const percentOf = (percent: string, digits: string): string => times(times(percent, digits), '0.01');
