import { firstProblem } from '../../core/yaml-file';
import { definitionSchema } from '../definition-schemas';
import { put, readsActions, readSettings } from './clauses';
import { readComparison } from './compare-language';
import * as keywords from './keywords';
import type { Settings } from './keywords';
import { readLegacyTable, readImsDefinition } from './legacy-language';
import { readColumnMap, readTableMap } from './map-language';
import { keysInDdl, resolveParents } from './read-ddl';
import { Malformed, type Statement } from './statement';
import { Words, wordsOf, type Word } from './words';

/** `KEYWORD (name ...)`, added to a list among the settings. */
function readsEntry(
  words: Words,
  keyword: string,
  settings: Settings,
  list: string,
  read: (entry: Settings) => void,
): boolean {
  if (!words.takes(keyword)) return false;
  words.need('(');
  const entry = { name: words.name() };
  read(entry);
  words.need(')');
  settings[list] = [...((settings[list] as Settings[] | undefined) ?? []), entry];
  return true;
}

function readColumn(words: Words, column: Settings): void {
  readSettings(words, keywords.COLUMN, column, () => {
    const second = /^[LRC]$/.test(words.keyword)
      ? keywords.ALIGNMENT
      : /^[AD]$/.test(words.keyword)
        ? keywords.DIRECTION
        : undefined;
    if (second) put(column, second.setting, second.read(words));
    return second !== undefined;
  });
}

function readAccess(words: Words, name = words.name()): Settings {
  const access: Settings = { kind: 'access', name };
  const readTable = (table: Settings): unknown =>
    readSettings(
      words,
      keywords.TABLE,
      table,
      () =>
        readsActions(words, table) ||
        readsEntry(words, 'COLUMN', table, 'columns', (column) => readColumn(words, column)),
    );
  const readVariable = (variable: Settings): void => {
    readSettings(words, keywords.VARIABLE, variable).name = String(variable.name).replace(/^:/, '');
  };
  return readSettings(
    words,
    keywords.ACCESS,
    access,
    () =>
      readsEntry(words, 'TABLE', access, 'tables', readTable) ||
      readsEntry(words, 'REL', access, 'relationships', (path) => readSettings(words, keywords.PATH, path)) ||
      readsEntry(words, 'SUBVAR', access, 'variables', readVariable),
  );
}

function sideText(side: readonly Word[]): string {
  const [only] = side;
  if (side.length === 1 && only?.kind === 'word') return only.text;
  return side
    .map(({ raw }, at) => (at === 0 || /^[(),]$/.test(raw) || side[at - 1]?.raw === '(' ? raw : ` ${raw}`))
    .join('');
}

function readPairs(words: Words): Settings[] {
  const pair = (): Settings[] => {
    if (words.keyword === '(') return readPairs(words);
    const { line } = words;
    const item = words.item();
    const equals = item.findIndex(({ raw }) => raw === '=');
    if (equals < 0) throw new Malformed(line, 'expected parent = child');
    return [{ parent: sideText(item.slice(0, equals)), child: sideText(item.slice(equals + 1)) }];
  };
  words.need('(');
  const pairs = pair();
  while (words.takes(',') || words.keyword === '(') pairs.push(...pair());
  words.need(')');
  return pairs;
}

function readRelationship(words: Words): Settings {
  const match: Settings[] = [];
  const relationship = readSettings(
    words,
    keywords.RELATIONSHIP,
    { kind: 'relationship', name: words.name(), match },
    () => {
      words.takes(',');
      return words.keyword === '(' && match.push(...readPairs(words)) > 0;
    },
  );
  const [name, prefix] = [String(relationship.name), `${String(relationship.child)}.`];
  return { ...relationship, name: name.startsWith(prefix) ? name.slice(prefix.length) : name };
}

function readKey(words: Words): Settings {
  const key: Settings = { kind: 'key', table: words.name() };
  return readSettings(
    words,
    keywords.HEADER,
    key,
    () => words.takes('COLS') && (key.columns = words.list(() => words.name('a column'))).length > 0,
  );
}

function readStatement(words: Words): Settings[] {
  const { line } = words;
  const ddl = keysInDdl(words);
  if (ddl) return ddl;
  const start = words.keyword;
  const kind = words.takes('CREATE') ? words.keyword : '';
  const readers: Record<string, (words: Words) => Settings | Settings[]> = {
    ...{ PK: readKey, REL: readRelationship, AD: readAccess, CM: readColumnMap, TM: readTableMap },
    AC: () => readSettings(words, keywords.COLLECTION, { kind: 'collection', name: words.name() }),
    CD: () => readComparison(words, words.name(), readAccess),
    LT: readLegacyTable,
    ED: () => readImsDefinition(words, 'ED'),
    RD: () => readImsDefinition(words, 'RD'),
  };
  const read = readers[kind];

  if (!read)
    throw new Malformed(
      line,
      `${`${start} ${kind}`.trim().slice(0, 40)} is not a statement that defines a key, a relationship, an access definition, a map, a legacy table, a comparison or a collection`,
    );
  words.skip();
  const settings = read(words);
  if (words.next) throw words.expected(';');
  return [settings].flat();
}

type Draft = { line: number } & ({ settings: Settings } | { problem: string });

function attempt(line: number, work: () => Draft[]): Draft[] {
  try {
    return work();
  } catch (error) {
    // The stack has run out.
    if (error instanceof RangeError)
      return [{ line, problem: 'this statement is nested too deep, or has a word without end' }];
    if (!(error instanceof Malformed)) throw error;
    return [{ line: error.line, problem: error.message }];
  }
}

function draftsIn(lines: readonly string[], firstLine: number): Draft[] {
  const words = wordsOf(lines, firstLine);
  const drafts: Draft[] = [];
  for (let start = 0, first; (first = words[start]);) {
    const end = words.findIndex(({ raw }, at) => at >= start && raw === ';');
    const { line } = first;
    const found = attempt(line, () =>
      readStatement(new Words(words.slice(start, end < 0 ? undefined : end))).map((settings) => ({
        line,
        settings,
      })),
    );
    if (end < 0)
      return [
        ...drafts,
        found.find((draft) => 'problem' in draft) ?? {
          line,
          problem: 'the statement that starts here has no ; at its end',
        },
      ];
    if (end > start) drafts.push(...found);
    start = end + 1;
  }
  return drafts;
}

/** A fault costs only its own statement, because the next one starts in the first column. */
export function readLanguage(text: string): Statement[] {
  const lines = text.split(/\r?\n/);
  const starts = lines.flatMap((line, index) =>
    index === 0 || /^(CREATE|ALTER)\b/i.test(line) ? [index] : [],
  );
  const drafts = starts.flatMap((start, index) =>
    attempt(start + 1, () => draftsIn(lines.slice(start, starts[index + 1]), start + 1)),
  );
  resolveParents(drafts.flatMap((draft) => ('settings' in draft ? [draft.settings] : [])));
  return drafts.map((draft) => {
    if ('problem' in draft) return draft;
    const result = definitionSchema.safeParse(draft.settings);
    return result.success
      ? { line: draft.line, definition: result.data }
      : { line: draft.line, problem: firstProblem(result)?.text ?? '' };
  });
}
