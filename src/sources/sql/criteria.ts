import { isNumeric } from '../../core/column-type';
import { KinsetError } from '../../core/errors';
import { parseDecimal } from '../../core/parse-value';
import type { Column } from '../../core/table';
import type { Criteria } from '../query';
import { dateCondition } from './date-criteria';
import type { Dialect } from './dialect';
import { isSymbol, tokenize, type Lexicon } from './tokens';

const OPERATOR = /^([=<>]|[!^¬][=<>]|(NOT|IN|I?LIKE|GLOB|REGEXP|BETWEEN|IS)\b)/i;
const NEGATED: Record<string, string> = { '=': '<>', '>': '<=', '<': '>=' };

/** Wraps a condition in brackets, having made sure that it cannot reach out of them. */
function enclosed(text: string, lexicon: Lexicon): string {
  let depth = 0;
  const tokens = tokenize(text, lexicon);
  for (const token of tokens) {
    const place = `at character ${token.start + 1} of the condition`;
    if (token.unclosed) throw new KinsetError(`The quote ${place} is never closed.`);
    if (isSymbol(token, ';')) throw new KinsetError(`A ; is not allowed ${place}.`);
    if (isSymbol(token, '(')) depth++;
    if (isSymbol(token, ')') && --depth < 0) throw new KinsetError(`The ) ${place} has no opening bracket.`);
  }
  if (depth > 0) throw new KinsetError('The condition has a ( that is never closed.');
  // A trailing comment would swallow the closing bracket.
  return `(${text.slice(0, tokens.at(-1)?.end ?? 0)})`;
}

/** Reads the mainframe's `^=`, and takes a bare value as `= value` or, with a `%` in it, as LIKE. */
function predicateText(dialect: Dialect, column: Column, typed: string): string {
  const text = typed.trim();
  if (OPERATOR.test(text)) return text.replace(/^[!^¬]([=<>])/, (_, sign: string) => NEGATED[sign] ?? sign);
  if (/^null$/i.test(text)) return 'IS NULL';
  if (isNumeric(column.type) && parseDecimal(text)) return `= ${text}`;
  const literal = text.startsWith("'") ? text : dialect.literal(text);
  return `${text.includes('%') ? 'LIKE' : '='} ${literal}`;
}

/** The criteria as SQL conditions, all of which must hold. */
export function criteriaConditions(
  dialect: Dialect,
  criteria: Criteria | undefined,
  quote = dialect.quote,
): string[] {
  if (!criteria) return [];
  const predicates = criteria.predicates.map(({ column, text }) =>
    enclosed(`${quote(column.name)} ${predicateText(dialect, column, text)}`, dialect.lexicon),
  );
  const combined = (conditions: string[], by: Criteria['combine'] | undefined): string[] =>
    by === 'OR' && conditions.length > 1 ? [`(${conditions.join(' OR ')})`] : conditions;
  const { dates, where, combine, combinesAll } = criteria;
  const byDate = (dates?.all ?? []).map((date) => dateCondition(dialect, date));
  const all = [
    ...combined(predicates, combine),
    ...(byDate.length > 0 ? [`(${byDate.join(` ${dates?.combine ?? 'AND'} `)})`] : []),
    ...(tokenize(where, dialect.lexicon).length > 0 ? [enclosed(where, dialect.lexicon)] : []),
  ];
  return combinesAll ? combined(all, combine) : all;
}
