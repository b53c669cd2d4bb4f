import { isNumeric, type ColumnType } from '../../core/column-type';
import type { Column } from '../../core/table';
import type { Dialect } from '../../sources/sql/dialect';
import type { TableDialect } from '../../sources/sql/table-dialect';
import type { ValueProfile } from './value-profile';

type Limits = TableDialect['holds'];

export interface Translation {
  type: ColumnType;
  /** What is not as it was, as the end of a sentence. */
  why?: string | undefined;
}

const MOST_SECOND_DIGITS = 6;
/** A float holds every whole number of this many digits. */
const FLOAT_DIGITS = 15;

const asText = (why: string): Translation => ({ type: { kind: 'text', declared: '' }, why });

function decimal(type: ColumnType, values: ValueProfile, limits: Limits): Translation {
  if (values.hasWords || (values.hasNonFinite && !limits.nonFinite))
    return asText('it has values that are no numbers there');
  const { precision, scale: declaredScale = 0 } = type;
  const scale = Math.max(declaredScale, values.decimals, 0);
  const whole = Math.max((precision ?? 1) - declaredScale, values.wholeDigits);
  // Only an engine with no limit worth the name has a decimal without a size.
  if (limits.nonFinite && (precision === undefined || values.hasNonFinite || whole === Infinity))
    return { type: { kind: 'decimal', declared: '' } };
  const room = Math.min(scale, limits.decimals);
  if (values.decimals > limits.decimals || values.wholeDigits + room > limits.digits)
    return asText('its numbers have too many digits');
  if (precision === undefined) {
    const usual = Math.max(room, Math.min(limits.decimals, limits.digits - values.wholeDigits, 10));
    return {
      type: { kind: 'decimal', declared: '', precision: limits.digits, scale: usual },
      why: 'a decimal must have a size there',
    };
  }
  const size = Math.min(whole + room, limits.digits);
  const isKept = size === precision && room === declaredScale;
  return {
    type: { kind: 'decimal', declared: '', precision: size, scale: room },
    why: isKept ? undefined : 'that is what its values need, or what there is',
  };
}

function temporal(type: ColumnType, values: ValueProfile, limits: Limits): Translation {
  if (!values.allTemporal || values.secondDigits > MOST_SECOND_DIGITS)
    return asText(`it has values that are no ${type.kind} there`);
  const losesZone = values.hasZone && !(type.zoned && (limits.zones || type.kind === 'timestamp'));
  if (losesZone) return asText('its values have time zones');
  const kind = type.kind === 'date' && values.hasTimeOfDay ? 'timestamp' : type.kind;
  const secondDigits = Math.max(type.secondDigits ?? 0, values.secondDigits);
  const why =
    kind === type.kind
      ? type.zoned && !limits.zones && 'there are no time zones there, so its times are in UTC'
      : 'its values have a time of day';
  return {
    type: { kind, declared: '', secondDigits, zoned: type.zoned && limits.zones },
    why: why || undefined,
  };
}

function text(type: ColumnType, values: ValueProfile): Translation {
  if (type.verbatim) return asText('there is no such type there');
  const length = type.length === undefined ? undefined : Math.max(type.length, values.longest);
  // A server would add the blanks that these values do not have, or drop those that they do.
  const fixed = type.fixed && (values.count === 0 || values.shortest === length);
  return {
    type: { kind: 'text', declared: '', length, fixed },
    why: length === type.length ? undefined : 'it has longer values',
  };
}

/** The type in which a server holds every value of a column from another engine. */
export function translateType(type: ColumnType, values: ValueProfile, limits: Limits): Translation {
  if (type.kind === 'binary')
    return {
      type: {
        kind: 'binary',
        declared: '',
        length: (type.length ?? 0) >= values.longest ? type.length : undefined,
      },
    };
  if (values.hasBytes || (values.hasNul && !limits.nulInText))
    return { type: { kind: 'binary', declared: '' }, why: 'it has bytes that are not text' };
  const isUntyped = type.kind === 'any' || (type.kind === 'boolean' && !values.onlyZeroAndOne);
  if (isUntyped && (values.hasText || values.count === 0)) return asText('it has no type');
  const kind = isUntyped ? (values.hasFloats ? 'float' : 'integer') : type.kind;
  switch (kind) {
    case 'integer':
      if ((type.bits ?? 64) > 64) return { type: { kind: 'decimal', declared: '', precision: 20, scale: 0 } };
      if (!values.hasText && !values.hasFloats)
        return {
          type: { kind, declared: '', bits: type.bits },
          why: type.kind === 'boolean' ? 'it has other values than 0 and 1' : undefined,
        };
      return {
        why: 'not all its values are whole numbers',
        ...withReason(decimal({ kind, declared: '' }, values, limits)),
      };
    case 'decimal':
      return decimal(type, values, limits);
    case 'float':
      if (values.hasWords || (values.hasNonFinite && !limits.nonFinite))
        return asText('it has values that are no numbers there');
      return isUntyped && values.wholeDigits > FLOAT_DIGITS
        ? decimal(type, values, limits)
        : { type: { kind, declared: '', bits: type.bits } };
    case 'date':
    case 'time':
    case 'timestamp':
      return temporal(type, values, limits);
    case 'boolean':
      return { type: { kind, declared: '' } };
    default:
      return text(type, values);
  }
}

function withReason({ type, why }: Translation): Translation {
  return why === undefined ? { type } : { type, why };
}

/** A type for both ends of a foreign key, which some engines want to be the same. */
export function commonType(a: ColumnType, b: ColumnType): ColumnType {
  const larger = (x: number | undefined, y: number | undefined): number | undefined =>
    x === undefined || y === undefined ? undefined : Math.max(x, y);
  if (a.kind === b.kind && a.kind !== 'decimal')
    return {
      ...a,
      bits: larger(a.bits, b.bits),
      length: larger(a.length, b.length),
      fixed: a.fixed && b.fixed && a.length === b.length,
      secondDigits: larger(a.secondDigits, b.secondDigits),
    };
  if (!isNumeric(a) || !isNumeric(b)) return { kind: 'text', declared: '' };
  const wholeOf = ({ kind, precision, scale = 0 }: ColumnType): number | undefined =>
    kind === 'integer' ? 19 : precision && precision - scale;
  const [whole, scale] = [larger(wholeOf(a), wholeOf(b)), Math.max(a.scale ?? 0, b.scale ?? 0)];
  return { kind: 'decimal', declared: '', precision: whole && whole + scale, scale };
}

const NOW =
  /^(now\(\d?\)|current_(timestamp|date|time)(\(\d?\))?|localtimestamp|(datetime|date|time)\('now'(, *'localtime')?\))$/i;

/** A default in another engine's words; nothing if it has none there. */
export function translateDefault(
  { defaultValue = '' }: Column,
  type: ColumnType,
  dialect: Dialect,
  tables: TableDialect,
): string | undefined {
  const bare = defaultValue
    .replace(/^\((.*)\)$/s, '$1')
    .replace(/(::[\w ."]+(\([\d,]+\))?(\[\])?)+$/, '')
    .replace(/^\((-?[\d.]+)\)$/, '$1');
  const quoted = /^'((?:[^'\\]|'')*)'$/s.exec(bare)?.[1]?.replaceAll("''", "'");
  const constant =
    quoted ?? (/^[+-]?\d+(\.\d+)?$/.test(bare) ? bare : { true: '1', false: '0' }[bare.toLowerCase()]);
  if (/^null$/i.test(bare)) return 'NULL';
  if (NOW.test(bare)) return isNumeric(type) || type.kind === 'binary' ? undefined : tables.now(type);
  if (constant === undefined || type.kind === 'binary') return undefined;
  if (type.kind === 'boolean') return { 1: 'TRUE', 0: 'FALSE' }[constant];
  if (isNumeric(type)) return /^[+-]?\d+(\.\d+)?$/.test(constant) ? constant : undefined;
  return type.kind === 'text' || type.kind === 'any' || /^(?!0000)\d+[-:]\d/.test(constant)
    ? dialect.literal(constant)
    : undefined;
}
