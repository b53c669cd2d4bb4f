import { named } from '../../core/names';
import type { EntryTable } from '../../directory/archive-entries';
import { isSymbol, isWord, tokenize, type Token } from '../../sources/sql/tokens';

// Whether any row of a table could meet a condition, by the ranges of its columns. What is not understood could.

const LITERAL = String.raw`'(?:[^']|'')*'|-?\d{1,15}(?:\.\d+)?`;
const COMPARISON = new RegExp(String.raw`^(==?|<=?|>=?)\s*(${LITERAL})$`);
const BETWEEN = new RegExp(String.raw`^BETWEEN\s+(${LITERAL})\s+AND\s+(${LITERAL})$`, 'i');
const AMONG = new RegExp(String.raw`^IN\s*\(\s*(?:${LITERAL})(?:\s*,\s*(?:${LITERAL}))*\s*\)$`, 'i');

/** The parts between a word, outside parentheses. */
function split(tokens: readonly Token[], word: 'AND' | 'OR'): Token[][] {
  const parts: Token[][] = [[]];
  let [depth, betweens] = [0, 0];
  for (const token of tokens) {
    depth += Number(isSymbol(token, '(')) - Number(isSymbol(token, ')'));
    if (depth === 0 && word === 'AND' && isWord(token, 'BETWEEN')) betweens++;
    const isWordHere = depth === 0 && isWord(token, word);
    if (isWordHere && betweens === 0) parts.push([]);
    else parts.at(-1)?.push(token);
    if (isWordHere && betweens > 0) betweens--;
  }
  return parts;
}

function isEnclosed(tokens: readonly Token[]): boolean {
  let depth = 0;
  const closing = tokens.findIndex(
    (token) => (depth += Number(isSymbol(token, '(')) - Number(isSymbol(token, ')'))) === 0,
  );
  return closing > 0 && closing === tokens.length - 1;
}

/** The sign of a bound less a literal. NaN where SQLite might convert one of them, or pass over its blanks. */
function order(bound: number | string, literal: string): number {
  if (typeof bound === 'number') return bound - Number(literal);
  const text = literal.slice(1, -1).replaceAll("''", "'");
  const isPlainText = literal.startsWith("'") && !text.endsWith(' ') && Number.isNaN(Number(text));
  return isPlainText ? Buffer.compare(Buffer.from(bound), Buffer.from(text)) : NaN;
}

function mayHold({ range, hasNull }: EntryTable['columns'][number], test: string): boolean {
  if (/^IS\s+NULL$/i.test(test)) return hasNull;
  if (!range) return true;
  const may = (operator: string, literal: string): boolean => {
    const [low = NaN, high = NaN] = range.map((bound) => order(bound, literal));
    const isRuledOut = { '<': low >= 0, '<=': low > 0, '>': high <= 0, '>=': high < 0 }[operator];
    return !(isRuledOut ?? (low > 0 || high < 0));
  };
  const [, operator, literal = ''] = COMPARISON.exec(test) ?? [];
  if (operator !== undefined) return may(operator, literal);
  const [, from, to = ''] = BETWEEN.exec(test) ?? [];
  if (from !== undefined) return may('>=', from) && may('<=', to);
  return (
    !AMONG.test(test) || Array.from(test.matchAll(new RegExp(LITERAL, 'g'))).some(([each]) => may('=', each))
  );
}

export type Verdict = 'yes' | 'no' | 'unknown';

/** `count` says how many rows meet a part of the condition, where an index knows that. Ranges can only say no. */
export function verdictOn(
  { rows, columns }: EntryTable,
  condition: string,
  count: (part: string) => number | undefined = () => undefined,
): Verdict {
  const judge = (tokens: readonly Token[]): Verdict => {
    const known =
      tokens.length > 0 ? count(condition.slice(tokens[0]?.start, tokens.at(-1)?.end)) : undefined;
    if (known !== undefined) return known > 0 ? 'yes' : 'no';
    const [choices, terms] = [split(tokens, 'OR'), split(tokens, 'AND')];
    if (choices.length > 1) {
      const verdicts = choices.map(judge);
      return verdicts.includes('yes') ? 'yes' : verdicts.includes('unknown') ? 'unknown' : 'no';
    }
    if (terms.length > 1) return terms.map(judge).includes('no') ? 'no' : 'unknown';
    if (isEnclosed(tokens)) return judge(tokens.slice(1, -1));
    const [first, second] = tokens;
    const [column] = first?.kind === 'word' || first?.kind === 'name' ? named(columns, first.text) : [];
    const isName = first?.kind === 'name' || !/^(\d|NULL$)/i.test(first?.text ?? '');
    const may =
      !column || !second || !isName || mayHold(column, condition.slice(second.start, tokens.at(-1)?.end));
    return may ? 'unknown' : 'no';
  };
  const all = tokenize(condition);
  if (rows === 0) return 'no';
  return all.some((token) => isWord(token, 'SELECT') || isWord(token, 'CASE')) ? 'unknown' : judge(all);
}
