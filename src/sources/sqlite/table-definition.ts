import { itemAt } from '../../core/errors';
import type { Constraint } from '../../core/table';
import { isSymbol, isWord, tokenize, type Token } from '../sql/tokens';

// SQLite's pragmas give neither the names of constraints nor the text of checks. Both are in CREATE TABLE.

const KINDS: Record<string, Constraint['kind']> = {
  PRIMARY: 'primary key',
  UNIQUE: 'unique',
  CHECK: 'check',
  FOREIGN: 'foreign key',
  REFERENCES: 'foreign key',
};

/** The comma-separated items inside the bracket at `open`, and the place of its closing bracket. */
function bracketed(tokens: readonly Token[], open: number): { items: Token[][]; close: number } {
  const items: Token[][] = [[]];
  let close = open + 1;
  for (let depth = 0; close < tokens.length; close++) {
    const token = itemAt(tokens, close);
    if (isSymbol(token, '(')) depth++;
    if (isSymbol(token, ')') && depth-- === 0) break;
    if (depth === 0 && isSymbol(token, ',')) items.push([]);
    else itemAt(items, -1).push(token);
  }
  return { items: items.filter((item) => item.length > 0), close };
}

function kindOf(token: Token): Constraint['kind'] | undefined {
  return token.kind === 'word' ? KINDS[token.text.toUpperCase()] : undefined;
}

/** The constraints in one column definition or table constraint. */
function constraintsIn(item: readonly Token[], ddl: string): Constraint[] {
  const first = itemAt(item, 0);
  const ownColumn = kindOf(first) || isWord(first, 'CONSTRAINT') ? undefined : first.text;
  const starts: number[] = [];
  for (let at = 0; at < item.length; at++) {
    const token = itemAt(item, at);
    if (isSymbol(token, '(')) at = bracketed(item, at).close;
    else if (kindOf(token) && (ownColumn !== undefined || !isWord(token, 'REFERENCES'))) starts.push(at);
  }
  const isNamed = (at: number): boolean => isWord(item[at - 2], 'CONSTRAINT');
  return starts.map((at, number) => {
    const kind = kindOf(itemAt(item, at)) ?? 'check';
    const next = starts[number + 1];
    const open = item.findIndex((token, index) => index > at && isSymbol(token, '('));
    const { items, close } = bracketed(item, open);
    const last =
      kind === 'check' ? close : (next === undefined ? item.length : next - (isNamed(next) ? 2 : 0)) - 1;
    const listed = kind === 'check' ? [] : items.map((tokens) => itemAt(tokens, 0).text);
    return {
      name: isNamed(at) ? itemAt(item, at - 1).text : '',
      kind,
      columns: ownColumn === undefined ? listed : [ownColumn],
      text: ddl.slice(itemAt(item, at).start, item[last]?.end).replace(/\s*\n\s*/g, ' '),
    };
  });
}

/** The constraints that a CREATE TABLE statement declares. One without a name has an empty one. */
export function declaredConstraints(ddl: string): Constraint[] {
  return definitionsIn(ddl).flatMap((item) => constraintsIn(item, ddl));
}

/** The built-in collations that columns declare, by the column's name. */
export function declaredCollations(ddl: string): Map<string, string> {
  const collations = new Map<string, string>();
  for (const item of /\bCOLLATE\b/i.test(ddl) ? definitionsIn(ddl) : []) {
    const name = item.find((_, at) => isWord(item[at - 1], 'COLLATE'))?.text.toUpperCase();
    if (name === 'NOCASE' || name === 'RTRIM') collations.set(itemAt(item, 0).text, name);
  }
  return collations;
}

function definitionsIn(ddl: string): Token[][] {
  const tokens = tokenize(ddl);
  const open = tokens.findIndex((token) => isSymbol(token, '('));
  if (open < 0 || isWord(tokens[1], 'VIRTUAL')) return [];
  return bracketed(tokens, open).items;
}
