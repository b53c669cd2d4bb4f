import { KinsetError } from '../../core/errors';
import { parseDecimal } from '../../core/parse-value';
import type { Dialect } from '../../sources/sql/dialect';
import { joined, raw, sql, type Sql } from '../../sources/sql/fragment';
import { isSymbol, isWord, tokenize, type Lexicon, type Token } from '../../sources/sql/tokens';
import type { ScriptStatement } from './splitter';

/** One place where `:name` stands. With an indicator after it, it may be NULL. */
export interface HostVariable {
  name: string;
  hasIndicator: boolean;
  start: number;
  end: number;
}

export type HostValue = { kind: 'null' } | { kind: 'number' | 'text'; text: string };

/** A statement with a value for each of its host variables. */
export interface BoundStatement extends ScriptStatement {
  values: readonly (readonly [HostVariable, HostValue])[];
}

export function hostVariables(
  { text, lead }: Pick<ScriptStatement, 'text' | 'lead'>,
  lexicon: Lexicon,
): HostVariable[] {
  // A definition takes no parameters, and a colon in one is a label or a part of the routine's own language.
  if (!text.includes(':') || /^(CREATE|ALTER|DO|BEGIN)\b/.test(lead)) return [];
  const tokens = tokenize(text, lexicon);
  const nameAt = (index: number): Token | undefined => {
    const [colon, name] = [tokens[index], tokens[index + 1]];
    return isSymbol(colon, ':') && name?.kind === 'word' && name.start === colon?.end && /^\D/.test(name.text)
      ? name
      : undefined;
  };
  const found: HostVariable[] = [];
  for (let index = 0, subscripts = 0; index < tokens.length; index++) {
    const [before, colon] = [tokens[index - 1], tokens[index]];
    subscripts += Number(isSymbol(colon, '[')) - Number(isSymbol(colon, ']'));
    const name = nameAt(index);
    const isSlice = subscripts > 0 && before?.kind === 'word';
    if (!name || !colon || isSlice || (isSymbol(before, ':') && before?.end === colon.start)) continue;
    const next = index + (isWord(tokens[index + 2], 'INDICATOR') ? 3 : 2);
    const indicator = nameAt(next);
    found.push({
      name: name.text,
      hasIndicator: indicator !== undefined,
      start: colon.start,
      end: (indicator ?? name).end,
    });
    if (indicator) index = next;
  }
  return found;
}

/** A number is a number; all else is text. Quotes force text, `;` keeps blanks before it, and `?` may be NULL. */
export function hostValue(typed: string, { name, hasIndicator }: HostVariable): HostValue {
  const text = typed.trim();
  if (text === '') throw new KinsetError(`:${name} needs a value. Empty text is typed as ''.`);
  if (text === '?' && hasIndicator) return { kind: 'null' };
  const [, quote = '', inner] = /^(['"])(.*)\1$/s.exec(text) ?? [];
  if (inner !== undefined) return { kind: 'text', text: inner.replaceAll(quote + quote, quote) };
  // Digits that start with a zero are a code, which would lose them as a number.
  return parseDecimal(text) && !/^0\d/.test(text)
    ? { kind: 'number', text }
    : { kind: 'text', text: text.replace(/;$/, '') };
}

function filled({ text, values }: BoundStatement, put: (value: HostValue) => Sql): Sql {
  const pieces = values.flatMap(([{ start }, value], index) => [
    raw(text.slice(values[index - 1]?.[0].end ?? 0, start)),
    put(value),
  ]);
  return joined([...pieces, raw(text.slice(values.at(-1)?.[0].end ?? 0))], '');
}

/** The statement with its values bound. */
export function boundSql(statement: BoundStatement, dialect: Dialect): Sql {
  return filled(statement, (value) =>
    value.kind === 'number' ? dialect.number(value.text) : sql`${value.kind === 'null' ? null : value.text}`,
  );
}

/** The statement with its values written out, for a script file. */
export function literalSql(statement: BoundStatement, dialect: Dialect): string {
  const literal = (value: HostValue): string => {
    if (value.kind === 'null') return 'NULL';
    // After a minus, the sign of a negative number would start a comment.
    return value.kind === 'text' ? dialect.literal(value.text) : value.text.replace(/^-.*/, '($&)');
  };
  return filled(statement, (value) => raw(literal(value))).render(() => '').text;
}

/** The statement with no values, for having it checked. */
export function unbound(statement: ScriptStatement, lexicon: Lexicon): BoundStatement {
  return {
    ...statement,
    values: hostVariables(statement, lexicon).map((variable) => [variable, { kind: 'null' }]),
  };
}

export function withQuestionMarks(statement: BoundStatement): string {
  return filled(statement, () => raw('?')).render(() => '').text;
}
