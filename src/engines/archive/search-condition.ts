import { named } from '../../core/names';
import type { EntryTable } from '../../directory/archive-entries';
import { isSymbol, isWord, tokenize } from '../../sources/sql/tokens';

const OPERATORS: Record<string, string> = { EQ: '=', NE: '<>', LT: '<', LE: '<=', GT: '>', GE: '>=' };
const MOMENT =
  /^(\d{4})(?:[-_:/. ](\d\d)(?:[-_:/. ](\d\d)(?:[-_:/. ](\d\d)(?:[-_:/. ](\d\d)(?:[-_:/. ](\d\d)(?:[-_:/. ](\d{1,6}))?)?)?)?)?)?$/;
const SEPARATORS = ['', '-', '-', ' ', ':', ':', '.'];

/** A year alone gets its hyphen, or SQLite would take it for a number. */
function isoMoment(text: string): string | undefined {
  const parts = MOMENT.exec(text)?.slice(1).filter(Boolean);
  return parts
    ?.map((part, at) => `${SEPARATORS[at] ?? ''}${part}`)
    .join('')
    .padEnd(5, '-');
}

/** A search's condition as SQLite takes it: words for operators become signs, and dates get ISO's separators. */
export function sqliteCondition({ columns }: EntryTable, condition: string, ignoresCase = false): string {
  const tokens = tokenize(condition);
  let [result, done, isDate] = ['', 0, false];
  for (const [at, token] of tokens.entries()) {
    const columnAt = (place: number) => {
      const { kind, text = '' } = tokens[place] ?? {};
      return (kind === 'word' || kind === 'name') &&
        !isSymbol(tokens[place + 1], '(') &&
        !isSymbol(tokens[place + 1], '.')
        ? named(columns, text)[0]
        : undefined;
    };
    const [column, written] = [columnAt(at), condition.slice(token.start, token.end)];
    const operator =
      token.kind === 'word' && columnAt(at - 1) ? OPERATORS[token.text.toUpperCase()] : undefined;
    const moment = isDate && token.kind === 'string' ? isoMoment(token.text) : undefined;
    if (column && !operator) isDate = column.kind === 'date' || column.kind === 'timestamp';
    if (isWord(token, 'LIKE')) isDate = false;
    const folded =
      ignoresCase && column && ['text', 'any'].includes(column.kind ?? 'text')
        ? `${written} COLLATE NOCASE`
        : written;
    result += condition.slice(done, token.start) + (operator ?? (moment ? `'${moment}'` : folded));
    done = token.end;
  }
  return result + condition.slice(done);
}
