import { isValidDate, leadingDate } from '../../../core/calendar';
import type { ColumnType } from '../../../core/column-type';
import { parseDecimal } from '../../../core/parse-value';
import { valueText } from '../../../core/value';
import { fileType, INVALID, misfit } from '../codecs/codec';
import {
  dateNotation,
  floatNotation,
  LOGICAL_NOTATION,
  numberNotation,
  TEXT_NOTATION,
  type Notation,
} from '../codecs/notations';

// The type of a column of text, from all of its values. A number counts only if its digits can be given back as they are.

const [MINUS, POINT, ZERO, NINE] = [0x2d, 0x2e, 0x30, 0x39];
const [REAL_DIGITS, INTEGER_DIGITS, MOST_DIGITS] = [15, 18, 38];
const WITH_COMMA = /^-?(0|[1-9]\d*|[1-9]\d{0,2}(\.\d{3})+)(,\d+)?$/;

class Numbers {
  areAll = true;
  private whole = 0;
  private leastScale = Infinity;
  private mostScale = 0;
  private endsInZero = false;

  /** Returns whether it is made of digits, as a code with leading zeros is too. */
  add(bytes: Buffer, from: number, to: number): boolean {
    const first = from + Number(bytes[from] === MINUS);
    let point = to;
    let isZero = true;
    for (let at = first; at < to; at++) {
      const byte = bytes[at] ?? 0;
      if (byte === POINT && point === to) point = at;
      else if (byte < ZERO || byte > NINE) return (this.areAll = false);
      else if (byte !== ZERO) isZero = false;
    }
    const scale = point === to ? 0 : to - point - 1;
    if (
      point === first ||
      point === to - 1 ||
      (bytes[first] === ZERO && point > first + 1) ||
      (isZero && first > from && scale === 0)
    )
      this.areAll = false;
    if (point - first > this.whole) this.whole = point - first;
    if (scale > this.mostScale) this.mostScale = scale;
    if (scale < this.leastScale) this.leastScale = scale;
    if (scale > 0 && bytes[to - 1] === ZERO) this.endsInZero = true;
    return true;
  }

  get scale(): number | undefined {
    return this.leastScale === this.mostScale ? this.mostScale : undefined;
  }

  get hasFraction(): boolean {
    return this.mostScale > 0;
  }

  get type(): ColumnType | undefined {
    const { whole, mostScale: scale } = this;
    if (!this.areAll || whole + scale > MOST_DIGITS) return undefined;
    if (scale === 0 && whole <= INTEGER_DIGITS) return fileType({ kind: 'integer', bits: 64 });
    // Numbers in their shortest form keep it. Others get one scale, since 1.50 and 1.5 must sort and match as one.
    if (this.scale === undefined && !this.endsInZero) return fileType({ kind: 'decimal' });
    return fileType({
      kind: 'decimal',
      precision: whole + scale <= REAL_DIGITS ? REAL_DIGITS : MOST_DIGITS,
      scale,
    });
  }
}

function numberAt(bytes: Buffer, from: number, to: number): number {
  let number = 0;
  for (let at = from; at < to; at++) {
    const byte = bytes[at] ?? 0;
    number = byte >= ZERO && byte <= NINE ? number * 10 + byte - ZERO : NaN;
  }
  return number;
}

function isDate(bytes: Buffer, from: number, to: number): boolean {
  if (to - from !== 10 || bytes[from + 4] !== MINUS || bytes[from + 7] !== MINUS) return false;
  const year = numberAt(bytes, from, from + 4);
  return (
    year >= 0 &&
    isValidDate({ year, month: numberAt(bytes, from + 5, from + 7), day: numberAt(bytes, from + 8, to) })
  );
}

export class ValueProfile {
  readonly withPoint = new Numbers();
  readonly withComma = new Numbers();
  hasComma = false;
  private areDates = true;
  hasValues = false;
  /** The first value that is no number, where numbers came before it. */
  stray: string | undefined;

  constructor(mayHaveCommas: boolean) {
    this.withComma.areAll = mayHaveCommas;
  }

  add(bytes: Buffer, from: number, to: number): void {
    if (from === to) return;
    if (this.withPoint.areAll && !this.withPoint.add(bytes, from, to) && this.hasValues)
      this.stray = bytes.toString('utf8', from, to);
    this.hasValues = true;
    if (this.areDates) this.areDates = isDate(bytes, from, to);
    if (!this.withComma.areAll) return;
    const text = bytes.toString('latin1', from, to);
    this.withComma.areAll = WITH_COMMA.test(text);
    this.hasComma ||= text.includes(',');
    const plain = Buffer.from(text.replaceAll('.', '').replace(',', '.'));
    this.withComma.add(plain, 0, plain.length);
  }

  typeOf(decimal: 'point' | 'comma'): ColumnType {
    const type = this.areDates
      ? fileType({ kind: 'date' })
      : (decimal === 'point' ? this.withPoint : this.withComma).type;
    return this.hasValues && type ? type : TEXT_NOTATION.type;
  }
}

function plainNotation({ kind, precision, scale = 0 }: ColumnType): Omit<Notation, 'type'> {
  if (kind === 'date')
    return {
      ...dateNotation('yyyy-mm-dd', false),
      parse: (text) => (text.length === 10 && leadingDate(text) ? text : INVALID),
    };
  if (kind === 'float') return floatNotation();
  if (kind === 'boolean')
    return { ...LOGICAL_NOTATION, format: (value) => String(LOGICAL_NOTATION.format(value) === 'T') };
  if (kind === 'integer')
    return {
      ...numberNotation(INTEGER_DIGITS, 0),
      parse: (text) => (/^-?\d{1,18}$/.test(text) ? BigInt(text) : INVALID),
    };
  if (kind !== 'decimal') return TEXT_NOTATION;
  if (precision === undefined) {
    return {
      expects: 'a number',
      parse: (text) =>
        !/^-?\d+(\.\d+)?$/.test(text)
          ? INVALID
          : text.endsWith('0')
            ? (parseDecimal(text)?.toFixed() ?? INVALID)
            : text,
      format(value) {
        const number = parseDecimal(valueText(value));
        if (!number) throw misfit(value, 'is not a number');
        return number.toFixed();
      },
    };
  }
  const exact = numberNotation(precision, scale);
  const usual = new RegExp(
    `^(-?[1-9]\\d{0,${Math.max(0, precision - scale - 1)}}|0)${scale > 0 ? `\\.\\d{${scale}}` : ''}$`,
  );
  return { ...exact, parse: (text) => (usual.test(text) ? text : exact.parse(text)) };
}

export function notationFor(type: ColumnType, decimal: 'point' | 'comma' = 'point'): Notation {
  const notation = { ...plainNotation(type), type };
  if (decimal === 'point' || !['integer', 'decimal'].includes(type.kind)) return notation;
  return {
    ...notation,
    parse: (text) =>
      WITH_COMMA.test(text) ? notation.parse(text.replaceAll('.', '').replace(',', '.')) : INVALID,
    format: (value) => notation.format(value).replace('.', ','),
  };
}
