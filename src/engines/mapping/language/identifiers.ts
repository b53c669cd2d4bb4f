import { callOnColumn } from '../../../core/calls';
import { isNumeric, isWhole, type ColumnType } from '../../../core/column-type';
import { KinsetError } from '../../../core/errors';
import { Refusal, type Expression, type Present, type Result } from '../../../core/expression';
import type { Column } from '../../../core/table';
import { valueText } from '../../../core/value';
import { counted } from '../../../core/wording';
import { enciphered, type Later } from '../../masks/cipher';
import { valueOf } from './scope';

// What the masks of numbers such as an SSN have in common: blanks and zero pass, and a numeric column drops leading zeros.

/** Whether a column can hold an identifier of so many characters. Only one of all digits can be in a numeric column. */
export function holdsIdentifier(type: ColumnType, length: number, isAllDigits = true): boolean {
  if (type.kind === 'any') return true;
  if (type.kind === 'text') return !type.verbatim && (type.length ?? Infinity) >= length;
  return (
    isAllDigits &&
    isWhole(type) &&
    (type.precision ?? Infinity) >= length &&
    (type.bits ?? 64) >= (length > 9 ? 64 : 32)
  );
}

export interface IdentifierMask {
  from: Column;
  to: ColumnType;
  /** How many digits a number stands for. */
  digits?: number | undefined;
  /** An invalid value is copied, in place of discarding its row. */
  keepsInvalid: boolean;
  onKept: () => void;
  varies?: boolean | undefined;
  mask: (text: string) => Later<Result> | Refusal;
}

export function identifierCall({
  from,
  to,
  digits = 0,
  keepsInvalid,
  onKept,
  varies,
  mask,
}: IdentifierMask): Expression {
  const toNumber = isNumeric(to);
  const start = (value: Present): Later<Result> => {
    const text = valueText(value).trim();
    if (/^0*$/.test(text)) return () => (toNumber ? 0n : value);
    const later = mask(
      typeof value === 'string' && !isNumeric(from.type) ? text : text.padStart(digits, '0'),
    );
    if (later instanceof Refusal && keepsInvalid) onKept();
    if (later instanceof Refusal) return () => (keepsInvalid ? value : later);
    return () => {
      const masked = later();
      return typeof masked === 'string' && (toNumber || (typeof value === 'bigint' && to.kind === 'any'))
        ? BigInt(masked.replace(/\D/g, ''))
        : masked;
    };
  };
  return callOnColumn(
    { kind: 'any', declared: '' },
    valueOf(from),
    (values) => enciphered(values, start),
    varies,
  );
}

/** Stops the process once an expression has refused so many rows. */
export function withDiscardLimit(
  expression: Expression,
  limit: number | undefined,
  place: string,
): Expression {
  if (limit === undefined) return expression;
  let refused = 0;
  const apply = ([results = []]: (readonly Result[])[]): readonly Result[] => {
    refused += results.filter((result) => result instanceof Refusal).length;
    if (refused >= limit)
      throw new KinsetError(`Stopped at the limit of ${counted(limit, 'discard')} for ${place}.`);
    return results;
  };
  return { op: 'call', type: expression.type, operands: [expression], apply };
}
