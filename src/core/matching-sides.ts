import { TEXT } from './calls';
import { isNumeric, isTemporal, isWhole, type ColumnType } from './column-type';
import { asColumn, expressionOf, type Expression } from './expression';
import { bytesToText } from './raw-text';
import type { Column } from './table';

// Which types a relationship may pair, and how a value of one is made to match the other.

const NUMBER: ColumnType = { kind: 'decimal', declared: 'numeric' };

function pairsOneWay(a: Column, b: Column): boolean {
  const [{ type }, other] = [a, b.type];
  if (type.kind === other.kind || type.kind === 'any') return true;
  if (isNumeric(type) && (isNumeric(other) || other.kind === 'boolean')) return true;
  if (type.zoned) return other.kind === 'timestamp' || other.kind === 'date' || other.kind === 'text';
  const isHex = type.kind === 'binary' && expressionOf(a).op === 'literal';
  return (isWhole(type) || isHex) && other.kind === 'text' && !other.verbatim;
}

export function areCompatible(a: Column, b: Column): boolean {
  return pairsOneWay(a, b) || pairsOneWay(b, a);
}

function hexAsText(side: Expression, other: Expression): Expression {
  return side.op === 'literal' && side.value instanceof Uint8Array && other.type.kind === 'text'
    ? { op: 'literal', value: bytesToText(side.value, 'utf8'), type: TEXT }
    : side;
}

function converted(near: Expression, far: Expression): [Expression, Expression] {
  const [from, to] = [near.type, far.type];
  const widthOf = ({ fixed, length }: ColumnType): number | undefined => (fixed ? length : undefined);
  if (from.kind === 'text' && isWhole(to))
    return [{ op: 'number', of: near, length: widthOf(from), type: NUMBER }, far];
  if (isWhole(from) && to.kind === 'text') {
    const length = widthOf(to);
    return length === undefined
      ? [near, { op: 'number', of: far, length, type: NUMBER }]
      : [{ op: 'digits', of: near, length, type: TEXT }, far];
  }
  if (from.kind !== 'text' || to.kind !== 'text') {
    return from.kind !== to.kind && isTemporal(from) && to.kind === 'text'
      ? [{ op: 'text', of: near, type: TEXT }, far]
      : [near, far];
  }
  if ((from.verbatim || to.verbatim) && from.declared !== to.declared) {
    const asText = (of: Expression): Expression => (of.type.verbatim ? { op: 'text', of, type: TEXT } : of);
    return [asText(near), asText(far)];
  }
  const areAlike = near.op === 'column' && far.op === 'column' && widthOf(from) === widthOf(to);
  if (areAlike || (!from.fixed && !to.fixed)) return [near, far];
  const unpadded = (of: Expression): Expression =>
    of.op === 'literal'
      ? { ...of, value: String(of.value).replace(/ +$/, '') }
      : { op: 'trimmed', of, type: of.op === 'column' ? of.type : TEXT };
  return [unpadded(near), unpadded(far)];
}

/** Two sides in forms that are equal when they match. The far one stays a plain column where it can, for its index. */
export function matchingForms(near: Column, far: Column): { near: Column; far: Column } {
  const [from, to] = [expressionOf(near), expressionOf(far)];
  const forms = converted(hexAsText(from, to), hexAsText(to, from));
  return { near: asColumn(forms[0], near.name), far: asColumn(forms[1], far.name) };
}
