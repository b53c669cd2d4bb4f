import { isCharacter, isNumeric, isTemporal } from '../../core/column-type';
import { escapeRegExp } from '../../core/names';
import { parseDecimal } from '../../core/parse-value';
import { bytesToText, textToBytes } from '../../core/raw-text';
import type { Column } from '../../core/table';
import { valueBytes, valueText, type Value } from '../../core/value';
import type { Probe } from '../../sources/query';

/** A value to look for, or to put in place of what was found. */
export type Term =
  | { kind: 'text'; text: string; matchCase: boolean }
  | { kind: 'hex'; bytes: Uint8Array }
  | { kind: 'number'; digits: string }
  | { kind: 'null' };

/** Where in a value a term was found. For hex the unit is bytes; a number or NULL is the whole value. */
export interface Span {
  offset: number;
  length: number;
}

const WHOLE: Span = { offset: 0, length: 0 };

/** Whether a column is searched for a term when the user names none. */
export function suits(term: Term, { type }: Column): boolean {
  if (term.kind === 'null' || type.kind === 'any') return true;
  if (term.kind === 'number') return isNumeric(type);
  return isCharacter(type) || (term.kind === 'text' && isTemporal(type));
}

/** Hex stands for bytes in the code page of the columns that are searched. */
export function inCodePage(term: Term, columns: readonly Column[]): Term {
  const charset = columns.find((column) => column.charset)?.charset;
  return term.kind === 'hex' && charset
    ? { kind: 'text', text: charset.decode(term.bytes), matchCase: true }
    : term;
}

export function probeFor(term: Term, columns: readonly Column[]): Probe {
  if (term.kind !== 'hex') return { ...term, columns };
  return { kind: 'text', text: bytesToText(term.bytes, 'binary'), matchCase: true, columns };
}

function searchedText(term: Term, value: NonNullable<Value>): string {
  return term.kind === 'hex' ? bytesToText(valueBytes(value), 'binary') : valueText(value);
}

/** A function that lists the places where a value matches a term. */
export function matcher(term: Term): (value: Value) => Span[] {
  if (term.kind === 'null') return (value) => (value === null ? [WHOLE] : []);
  if (term.kind === 'number') {
    return (value) =>
      value !== null && parseDecimal(valueText(value).trim())?.eq(term.digits) ? [WHOLE] : [];
  }
  const pattern =
    term.kind === 'hex'
      ? new RegExp(escapeRegExp(bytesToText(term.bytes, 'binary')), 'g')
      : new RegExp(escapeRegExp(term.text), term.matchCase ? 'gu' : 'giu');
  return (value) => {
    if (value === null) return [];
    return Array.from(searchedText(term, value).matchAll(pattern), (match) => ({
      offset: match.index,
      length: match[0].length,
    }));
  };
}

function termText(term: Exclude<Term, { kind: 'null' }>): string {
  if (term.kind === 'hex') return bytesToText(term.bytes, 'binary');
  return term.kind === 'text' ? term.text : term.digits;
}

/** How far a replacement reaches, so that the next search starts behind it. */
export function replacementLength(replacement: Term): number {
  return replacement.kind === 'null' ? 0 : termText(replacement).length;
}

/** The text of a value with some spans replaced, or null where the replacement is NULL. */
export function replaced(value: Value, term: Term, spans: readonly Span[], replacement: Term): string | null {
  if (replacement.kind === 'null') return null;
  let text = termText(replacement);
  if (value !== null && term.kind !== 'number') {
    const inserted = text;
    text = spans.reduceRight(
      (result, { offset, length }) => result.slice(0, offset) + inserted + result.slice(offset + length),
      searchedText(term, value),
    );
  }
  // Bytes that have come together may be a character now.
  return bytesToText(textToBytes(text), 'utf8');
}
