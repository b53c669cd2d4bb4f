import { Decimal } from 'decimal.js';
import { isTemporal, type ColumnType } from '../../core/column-type';
import { KinsetError } from '../../core/errors';
import { isIsoTemporal, parseDecimal, parseValue } from '../../core/parse-value';
import { textToBytes } from '../../core/raw-text';
import type { Value } from '../../core/value';
import { excerpt } from '../../core/wording';
import { WIDE_DECIMAL } from './exact-decimals';

const INTEGER_LIMIT = 2n ** 63n;
const ISO_FORMS: Record<string, string> = { date: 'YYYY-MM-DD', time: 'HH:MM:SS' };

/** Reads a declared type in the order of SQLite's own affinity rules, then refines what they call numeric. */
export function columnType(declared: string): ColumnType {
  const name = declared.toUpperCase();
  const [size, scale] = /\(([\d\s,]+)\)/.exec(name)?.[1]?.split(',').map(Number) ?? [];
  if (name.startsWith(WIDE_DECIMAL))
    return { kind: 'decimal', declared, precision: size, scale, numbersAsText: true };
  if (name.includes('INT')) return { kind: /POINT|INTERVAL/.test(name) ? 'any' : 'integer', declared };
  if (/CHAR|CLOB|TEXT/.test(name)) {
    return {
      kind: 'text',
      declared,
      length: size || undefined,
      fixed: name.includes('CHAR') && !name.includes('VAR'),
    };
  }
  if (/BLOB|BINARY/.test(name)) return { kind: 'binary', declared, length: size || undefined };
  if (/REAL|FLOA|DOUB/.test(name)) return { kind: 'float', declared };
  if (/DATETIME|TIMESTAMP/.test(name)) return { kind: 'timestamp', declared };
  if (/^DATE\b/.test(name)) return { kind: 'date', declared };
  if (/^TIME\b/.test(name)) return { kind: 'time', declared };
  if (name.startsWith('BOOL')) return { kind: 'boolean', declared };
  if (/^(DEC|NUM|MONEY)/.test(name))
    return { kind: 'decimal', declared, precision: size || undefined, scale };
  return { kind: 'any', declared };
}

/** An INTEGER or a REAL that reads back as exactly this number, if there is one. */
export function exactNumber(number: Decimal): bigint | number | undefined {
  if (number.isInteger() && number.abs().lt('1e19')) {
    const integer = BigInt(number.toFixed());
    if (integer >= -INTEGER_LIMIT && integer < INTEGER_LIMIT) return integer;
  }
  return new Decimal(number.toNumber()).eq(number) ? number.toNumber() : undefined;
}

export function storableNumber(text: string, type: ColumnType): bigint | number | string {
  const number = parseDecimal(text);
  if (!number) throw new KinsetError(`SQLite cannot store ${excerpt(text)} as a number.`);
  const stored = exactNumber(number);
  if (stored !== undefined && (type.kind !== 'integer' || typeof stored === 'bigint')) return stored;
  if (type.numbersAsText)
    return type.scale === undefined
      ? number.toFixed()
      : number.toFixed(Math.max(type.scale, number.decimalPlaces()));
  throw new KinsetError(`SQLite would round ${excerpt(text)} in a column of type ${type.declared}.`, {
    detail:
      'It keeps a number as a 64-bit integer, or as a float of about 16 digits. Only a TEXT column keeps more.',
  });
}

/** A column with no type takes the typed text in the form of the value that it replaces. */
function untypedValue(text: string, type: ColumnType, previous: Value): Value {
  if (previous instanceof Uint8Array) return textToBytes(text);
  const number = parseDecimal(text.trim());
  if (!number) return text;
  // An unknown type name has numeric affinity: SQLite converts whatever looks like a number.
  if (!/^(ANY)?$/i.test(type.declared)) return storableNumber(text.trim(), type);
  if (typeof previous === 'string' || /^[+-]?0\d/.test(text)) return text;
  return exactNumber(number) ?? text;
}

/** SQLite has no date types and checks nothing, so ISO form is asked for unless the old value was in another. */
function temporalValue(text: string, type: ColumnType, previous: Value): Value {
  if (isIsoTemporal(text, type)) return text;
  const wasNumber = typeof previous === 'bigint' || typeof previous === 'number';
  const wasOtherText = typeof previous === 'string' && !isIsoTemporal(previous, type);
  if ((wasNumber || wasOtherText) && parseDecimal(text)) return storableNumber(text, type);
  if (wasOtherText) return text;
  const form = ISO_FORMS[type.kind] ?? 'YYYY-MM-DD HH:MM:SS';
  throw new KinsetError(`${excerpt(text)} is not a valid ${type.kind}. Use ${form}.`);
}

export function sqliteValue(text: string, type: ColumnType, previous: Value): Value {
  if (type.kind === 'any') return untypedValue(text, type, previous);
  if (isTemporal(type)) return temporalValue(text.trim(), type, previous);
  if (type.kind === 'text' && previous instanceof Uint8Array) return textToBytes(text);
  if (type.kind === 'binary' && typeof previous === 'string') return text;
  const value = parseValue(text, type);
  if (type.kind === 'boolean') return typeof previous === 'string' ? text.trim() : BigInt(value === 'true');
  if (Number.isNaN(value)) throw new KinsetError('SQLite cannot store NaN.');
  return type.kind === 'integer' || type.kind === 'decimal' ? storableNumber(String(value), type) : value;
}
