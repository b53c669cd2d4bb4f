import { Decimal } from 'decimal.js';
import { integerRange, isNumeric, isTemporal, isWhole, type ColumnType } from '../../core/column-type';
import { Refusal, type Present, type Result } from '../../core/expression';
import { isIsoTemporal, parseDecimal } from '../../core/parse-value';
import { bytesToText } from '../../core/raw-text';
import { valueBytes, valueText } from '../../core/value';

// Which types a map may pair, and what becomes of a value on its way from one to the other.

export type Fit = (value: Present) => Result;

/** `onCut` is told of each value that loses something. */
interface Fitting {
  from: ColumnType;
  to: ColumnType;
  onCut: () => void;
  today: string;
}

const SHORTEST_FLOAT_TEXT = 5;
const NOT_FINITE = /^(NaN|-?Infinity)$/;

export function areMappable(from: ColumnType, to: ColumnType): boolean {
  const isText = ({ kind }: ColumnType): boolean => kind === 'text';
  const isCount = (type: ColumnType): boolean =>
    isWhole(type) || (type.kind === 'decimal' && type.precision === undefined);
  if (from.kind === to.kind || from.kind === 'any' || to.kind === 'any' || (isNumeric(from) && isNumeric(to)))
    return true;
  if (isTemporal(from) || isTemporal(to))
    return isTemporal(from) && isTemporal(to) && [from.kind, to.kind].includes('timestamp');
  if (from.kind === 'binary' || to.kind === 'binary')
    return [from, to].some(isText) && from.length === undefined && to.length === undefined;
  if (from.kind === 'boolean' || to.kind === 'boolean') return [from, to].some(isWhole);
  return isText(to)
    ? isCount(from) || (from.kind === 'float' && (to.length ?? Infinity) >= SHORTEST_FLOAT_TEXT)
    : isCount(to);
}

function toText({ from, to: { length = Infinity }, onCut }: Fitting): Fit {
  return (value) => {
    const text = value instanceof Uint8Array ? bytesToText(value, 'utf8') : valueText(value, from.scale);
    if (text.length <= length) return text;
    if (isNumeric(from)) return new Refusal('The number has more digits than the column has room for.');
    const characters = Array.from(text);
    if (characters.slice(length).some((character) => character !== ' ')) onCut();
    return characters.slice(0, length).join('');
  };
}

function toNumber({ to, onCut }: Fitting): Fit {
  const { least, size } = integerRange(to);
  const scale =
    to.kind === 'integer' ? 0 : to.precision === undefined ? undefined : Math.max(0, to.scale ?? 0);
  const tooLarge = new Refusal(`The number is too large for ${to.declared}.`);
  return (value) => {
    if (typeof value === 'bigint' && to.kind === 'integer')
      return value >= least && value < least + size ? value : tooLarge;
    const text = { true: '1', false: '0' }[valueText(value)] ?? valueText(value).trim();
    if (NOT_FINITE.test(text) && to.kind !== 'integer') return to.kind === 'float' ? Number(text) : text;
    const number = parseDecimal(text);
    if (!number) return new Refusal('It is not a number.');
    if (to.kind === 'float') return Number.isFinite(number.toNumber()) ? number.toNumber() : tooLarge;
    const kept = scale === undefined ? number : number.toDecimalPlaces(scale, Decimal.ROUND_DOWN);
    if (kept.abs().gte(`1e${to.kind === 'integer' ? 20 : (to.precision ?? 1e5) - (to.scale ?? 0)}`))
      return tooLarge;
    if (!kept.eq(number)) onCut();
    if (to.kind === 'decimal')
      return scale === undefined
        ? /^-?(0|[1-9]\d*)\.\d+$/.test(text)
          ? text
          : kept.toFixed()
        : kept.toFixed(scale);
    const integer = BigInt(kept.toFixed());
    return integer >= least && integer < least + size ? integer : tooLarge;
  };
}

function toTemporal({ from, to, onCut, today }: Fitting): Fit {
  const invalid = new Refusal(`It is not a ${to.kind} in ISO form.`);
  return (value) => {
    if (from.kind === to.kind) return value;
    const text = valueText(value).trim();
    if (isIsoTemporal(text, { kind: 'time', declared: '' }))
      return to.kind === 'date' ? invalid : to.kind === 'time' ? text : `${today} ${text}`;
    if (!isIsoTemporal(text, { kind: 'timestamp', declared: '' }))
      return isTemporal(from) && to.kind !== 'time' ? value : invalid;
    if (to.kind === 'timestamp') return text.length > 10 ? text : `${text} 00:00:00`;
    if (to.kind === 'time' || /^.{11}[\d:.]*[1-9]/.test(text)) onCut();
    return to.kind === 'date' ? text.slice(0, 10) : text.slice(11) || invalid;
  };
}

export function fitFor(fitting: Fitting): Fit | undefined {
  const { from, to, onCut } = fitting;
  if (from === to || to.kind === 'any') return undefined;
  if (isNumeric(to)) return toNumber(fitting);
  if (isTemporal(to)) return toTemporal(fitting);
  if (to.kind === 'text') return toText(fitting);
  if (to.kind === 'boolean') {
    return (value) =>
      /^(1|t|true|y|yes)$/i.test(valueText(value))
        ? 'true'
        : /^(0|f|false|n|no)$/i.test(valueText(value))
          ? 'false'
          : new Refusal('It is neither true nor false.');
  }
  return (value) => {
    const bytes = valueBytes(value);
    if (bytes.length > (to.length ?? Infinity)) onCut();
    return bytes.subarray(0, to.length);
  };
}
