import type { ColumnMap, ColumnMapEntry, TableMap, TablePair } from '../map-schemas';
import { actionsText, clauses, filled, readsActions, readSettings } from './clauses';
import * as keywords from './keywords';
import type { Settings } from './keywords';
import { Malformed } from './statement';
import { nameText, slashedText, type Word, type Words } from './words';

// CREATE CM and CREATE TM.

/** What the codes that need no expression stand for. */
const CODED: Record<string, string> = {
  D: 'CURRENT TIME',
  E: 'CURRENT DATE',
  F: 'CURRENT TIMESTAMP',
  H: 'USER',
  I: 'CURRENT SQLID',
  T: 'CURRENT TSOID',
  N: 'NULL',
  J: '',
  L: '',
  U: '',
};
const NOT_SPECIFIED = 'NOT-SPECIFIED';

function expressionText(words: readonly Word[]): string {
  const [only] = words;
  if (words.length === 1 && only?.kind === 'text') return only.text;
  return words
    .map(({ raw }, at) =>
      at === 0 || /^[(),=]$/.test(raw) || /^[(=]$/.test(words[at - 1]?.raw ?? '') ? raw : ` ${raw}`,
    )
    .join('');
}

/** `SRCTYPE code expression = column`, where the expression may have commas and equals signs of its own. */
function readEntries(words: Words): ColumnMapEntry[] {
  const entries: ColumnMapEntry[] = [];
  while (words.takes('SRCTYPE')) {
    const [{ line }, code] = [words, words.name('a code').toUpperCase()];
    const item = words.item();
    while (words.takes(',') && words.next && !['SRCTYPE', ')'].includes(words.keyword))
      item.push({ kind: 'symbol', text: ',', raw: ',', line }, ...words.item());
    const [equals, column] = item.splice(-2);
    if (equals?.raw !== '=' || column?.kind !== 'word' || !/^[A-FH-NTUX]$/.test(code))
      throw new Malformed(line, 'expected SRCTYPE, a code, an expression, = and a column');
    const given = expressionText(item);
    entries.push({
      name: column.text,
      from:
        CODED[code] ??
        (code === 'M' ? column.raw : code === 'K' && !/^EXIT\b/i.test(given) ? `EXIT ${given}` : given),
    });
  }
  return entries;
}

export function readColumnMap(words: Words): Settings {
  const map: Settings = { kind: 'column-map', name: words.name() };
  return readSettings(words, keywords.COLUMN_MAP, map, () => {
    const isBracketed = words.takes('(');
    if (!isBracketed && words.keyword !== 'SRCTYPE') return false;
    map.columns = readEntries(words);
    if (isBracketed) words.need(')');
    return true;
  });
}

function readPair(words: Words): Settings {
  const pair: Settings = { name: words.name('a source table') };
  words.need('=');
  if (words.takes(NOT_SPECIFIED)) pair.skip = true;
  else pair.destination = words.name('a destination table');
  if (pair.destination === pair.name) pair.destination = '';
  const readsLocal = (): boolean => {
    if (!words.takes('LOCALCM', '(')) return false;
    pair.columns = readEntries(words);
    words.need(')');
    return true;
  };
  return readSettings(words, keywords.TABLE_PAIR, pair, () => readsLocal() || readsActions(words, pair), [
    ',',
  ]);
}

export const readTableMap = (words: Words): Settings =>
  readTableMapBody(words, { kind: 'table-map', name: words.name() });

export function readTableMapBody(words: Words, map: Settings): Settings {
  return readSettings(
    words,
    keywords.TABLE_MAP,
    map,
    () => words.keyword === '(' && (map.tables = words.list(() => readPair(words))).length > 0,
  );
}

/** An expression goes between slashes, so that it comes back to the letter. */
function entriesText(entries: readonly ColumnMapEntry[], indent: number): string {
  const lines = entries.map(({ name, from }) => {
    const code =
      from === name && nameText(name) === name
        ? 'M'
        : Object.keys(CODED).find((each) => CODED[each] === from);
    return `${' '.repeat(indent)}SRCTYPE ${code ?? `X ${slashedText(from)}`} = ${nameText(name)}`;
  });
  return lines.join(',\n');
}

export function columnMapText(map: ColumnMap): string {
  return [
    filled(0, [`CREATE CM ${nameText(map.name)}`, ...clauses(keywords.COLUMN_MAP, map)]),
    entriesText(map.columns, 2),
  ]
    .filter(Boolean)
    .join('\n');
}

function pairText(pair: TablePair): string {
  const { name, destination, skip, columns, actions } = pair;
  const head = filled(2, [
    `${nameText(name)} = ${skip ? NOT_SPECIFIED : nameText(destination || name)}`,
    ...clauses(keywords.TABLE_PAIR, pair),
    ...actionsText(actions),
  ]);
  return columns.length > 0 ? `${head} LOCALCM (\n${entriesText(columns, 4)})` : head;
}

export const pairsText = (pairs: readonly TablePair[]): string => `(\n${pairs.map(pairText).join(',\n')})`;

export function tableMapText(map: TableMap): string {
  return `${filled(0, [`CREATE TM ${nameText(map.name)}`, ...clauses(keywords.TABLE_MAP, map)])} ${pairsText(map.tables)}`;
}
