import type { TableEntry } from '../definition-schemas';
import type { Keyword, Settings } from './keywords';
import { slashedText, type Words } from './words';

// Reading and writing the clauses that all statements are made of.

export function put(settings: Settings, setting: string, value: unknown): void {
  const [first = '', second] = setting.split('.');
  if (first !== '')
    settings[first] =
      second === undefined ? value : { ...(settings[first] as Settings | undefined), [second]: value };
}

/** Reads keywords in any order, up to a closing bracket or the end. `other` takes what the list does not have. */
export function readSettings(
  words: Words,
  known: readonly Keyword[],
  settings: Settings,
  other: () => boolean = () => false,
  ends: readonly string[] = [],
): Settings {
  while (words.next && ![')', ...ends].includes(words.keyword)) {
    const found = known.find(({ spellings }) => spellings.includes(words.keyword));
    if (found) {
      words.skip();
      put(settings, found.setting, found.read(words));
    } else if (!other()) throw words.expected('a keyword');
  }
  return settings;
}

export function readsActions(words: Words, table: Settings): boolean {
  if (!words.takes('ARC_ACTION')) return false;
  const actions: Settings[] = [];
  words.need('(');
  while (words.takes('(')) {
    const [event, sharing] = [words.name('an event'), words.name('NOT_SHARED or OWNER')];
    actions.push({ event, sharing, sql: words.next?.kind === 'text' ? words.take('', 'text') : '' });
    words.need(')');
  }
  words.need(')');
  table.actions = actions;
  return true;
}

const WIDTH = 78;

export function clauses(known: readonly Keyword[], settings: Settings): string[] {
  return known.flatMap((keyword) => {
    const [first = '', second] = keyword.setting.split('.');
    const written = keyword.write(
      second === undefined ? settings[first] : (settings[first] as Settings | undefined)?.[second],
    );
    return written === undefined ? [] : `${keyword.spellings[0] ?? ''} ${written}`;
  });
}

/** Fills lines with whole clauses. */
export function filled(indent: number, pieces: readonly string[]): string {
  const lines: string[] = [];
  for (const piece of pieces) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + piece.length < WIDTH)
      lines[lines.length - 1] = `${last} ${piece}`;
    else lines.push(' '.repeat(indent + (last === undefined ? 0 : 2)) + piece);
  }
  return lines.join('\n');
}

export function actionsText(actions: TableEntry['actions']): string[] {
  const texts = actions.map(
    ({ event, sharing, sql }) => `(${[event, sharing, sql && slashedText(sql)].filter(Boolean).join(' ')})`,
  );
  return texts.length > 0 ? ['ARC_ACTION (', ...texts, ')'] : [];
}
