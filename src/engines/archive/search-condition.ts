import { isValidDate } from '../../core/calendar';
import { itemAt, KinsetError } from '../../core/errors';
import { named } from '../../core/names';
import { isSymbol, isWord, tokenize, type Token } from '../../sources/sql/tokens';

const OPERATORS: Record<string, string> = { EQ: '=', NE: '<>', LT: '<', LE: '<=', GT: '>', GE: '>=' };
const MOMENT = /^\d{4}([-_:/. ]\d\d?){0,5}$|^\d{4}([-_:/. ]\d\d?){5}[-_:/. ]\d{1,6}$/;
const SEPARATORS = ['', '-', '-', ' ', ':', ':', '.'];

/** A leading part of a date as two texts: every way to write a moment in that period sorts from the first, and before the second. */
function periodOf({ kind, text }: Token): [from: string, before: string] | undefined {
  if (kind !== 'string' || !MOMENT.test(text)) return undefined;
  const parts = text.split(/\D/).map((part, at) => (at < 6 ? part.padStart(2, '0') : part));
  const [year = 0, month = 1, day = 1, hour = 0, minute = 0, second = 0] = parts.map(Number);
  if (!isValidDate({ year, month, day }) || hour > 23 || minute > 59 || second > 59)
    throw new KinsetError(`${text} is no date.`, { field: 'where' });
  // A year alone gets its hyphen, or SQLite would take it for a number.
  const whole = parts
    .map((part, at) => `${SEPARATORS[at] ?? ''}${part}`)
    .join('')
    .padEnd(5, '-');
  return [`'${whole.replace(/(?<=\.\d*[1-9])0+$|( 00)?(:00)*(\.0+)?$/, '')}'`, `'${whole}~'`];
}

/** What follows a date column, as a test of periods, and how many tokens that was. */
function periodTestOf(column: string, tokens: readonly Token[]): [test: string, length: number] | undefined {
  const not = Number(isWord(tokens[0], 'NOT'));
  const [first, ...rest] = tokens.slice(not);
  const within = (from: string, before: string): string => `(${column} >= ${from} AND ${column} < ${before})`;
  const ending = (test: string, length: number): [string, number] | undefined =>
    isSymbol(rest[length], '||') ? undefined : [not ? `NOT ${test}` : test, not + 1 + length];
  if (isWord(first, 'IN') && isSymbol(rest[0], '(')) {
    const list = rest.slice(
      1,
      rest.findIndex((token) => isSymbol(token, ')')),
    );
    const periods = list.filter((token) => !isSymbol(token, ',')).map(periodOf);
    return list.length > 0 && periods.every((each) => each !== undefined)
      ? ending(`(${periods.map((each) => within(...each)).join(' OR ')})`, list.length + 2)
      : undefined;
  }
  const [from, before] = (rest[0] && periodOf(rest[0])) ?? [];
  if (!first || from === undefined || before === undefined) return undefined;
  const last = isWord(first, 'BETWEEN') && rest[2] && periodOf(rest[2]);
  if (last) return ending(within(from, last[1]), 3);
  const [equal, unequal] = [within(from, before), `NOT ${within(from, before)}`];
  const tests: Record<string, string> = {
    ...{ '=': equal, '==': equal, '<>': unequal, '!=': unequal },
    ...{
      '<': `${column} < ${from}`,
      '<=': `${column} < ${before}`,
      '>': `${column} >= ${before}`,
      '>=': `${column} >= ${from}`,
    },
  };
  const test = tests[OPERATORS[first.text.toUpperCase()] ?? first.text];
  return test === undefined ? undefined : ending(test, 1);
}

/** A search's condition as SQLite takes it: words for operators become signs, and a date is a period. It can be done twice. */
export function sqliteCondition(
  { columns }: { columns: readonly { name: string; kind?: string | undefined }[] },
  condition: string,
  ignoresCase = false,
): string {
  const tokens = joinedSymbols(tokenize(condition));
  const columnAt = (place: number) => {
    const { kind, text = '' } = tokens[place] ?? {};
    return (kind === 'word' || kind === 'name') &&
      !isSymbol(tokens[place + 1], '(') &&
      !isSymbol(tokens[place + 1], '.')
      ? named(columns, text)[0]
      : undefined;
  };
  let [result, done] = ['', 0];
  const put = (text: string, start: number, end: number): void =>
    void ([result, done] = [result + condition.slice(done, start) + text, end]);
  for (const [at, token] of tokens.entries()) {
    if (token.start < done) continue;
    const { kind = 'text' } = columnAt(at) ?? { kind: '' };
    const operator =
      token.kind === 'word' && columnAt(at - 1) ? OPERATORS[token.text.toUpperCase()] : undefined;
    const { start } = itemAt(tokens, isSymbol(tokens[at - 1], '.') ? Math.max(0, at - 2) : at);
    const written = condition.slice(start, token.end);
    const period =
      kind === 'date' || kind === 'timestamp' ? periodTestOf(written, tokens.slice(at + 1)) : undefined;
    if (operator) put(operator, token.start, token.end);
    else if (period) put(period[0], start, itemAt(tokens, at + period[1]).end);
    else if (ignoresCase && ['text', 'any'].includes(kind))
      put(`${written} COLLATE NOCASE`, start, token.end);
  }
  return result + condition.slice(done);
}

function joinedSymbols(tokens: readonly Token[]): Token[] {
  const joined: Token[] = [];
  for (const token of tokens) {
    const last = joined.at(-1);
    const text =
      last?.kind === 'symbol' && token.kind === 'symbol' && last.end === token.start
        ? last.text + token.text
        : '';
    if (last && /^([<>=!]=|<>|\|\|)$/.test(text)) Object.assign(last, { text, end: token.end });
    else joined.push({ ...token });
  }
  return joined;
}
