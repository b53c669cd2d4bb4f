import { sameName } from '../../core/names';
import type { Settings } from './keywords';
import { Words } from './words';

// The primary and foreign keys in SQL's CREATE TABLE and ALTER TABLE, as definitions for the directory.

function columnList(words: Words): string[] {
  return words.list(() => new Words(words.item()).name('a column'));
}

function keysInClause(words: Words, table: string): Settings[] {
  const found: Settings[] = [];
  const isColumn = !/^(CONSTRAINT|PRIMARY|FOREIGN|UNIQUE|CHECK|KEY|INDEX)$/.test(words.keyword);
  let columns = isColumn && words.next?.kind === 'word' ? [words.name()] : [];
  let name: string | undefined;
  while (words.next) {
    if (words.takes('CONSTRAINT')) name = words.name();
    else if (words.takes('PRIMARY', 'KEY'))
      found.push({ kind: 'key', table, columns: words.keyword === '(' ? columnList(words) : columns });
    else if (words.takes('FOREIGN', 'KEY')) {
      if (words.keyword !== '(') name = words.name();
      columns = columnList(words);
    } else if (words.takes('REFERENCES')) {
      const parent = words.name('a table');
      const parentColumns = words.keyword === '(' ? columnList(words) : [];
      const match = columns.map((child, index) => ({ parent: parentColumns[index] ?? '', child }));
      found.push({
        kind: 'relationship',
        name: name ?? `${columns.join('_')}_fkey`,
        parent,
        child: table,
        match,
      });
    } else words.skip();
  }
  return found;
}

/** Nothing if the statement is of another kind. */
export function keysInDdl(words: Words): Settings[] | undefined {
  const creates = words.takes('CREATE', 'TABLE');
  if (!creates && !words.takes('ALTER', 'TABLE')) return undefined;
  for (const noise of [['IF', 'NOT', 'EXISTS'], ['IF', 'EXISTS'], ['ONLY']]) words.takes(...noise);
  const table = words.name('a table');
  if (creates) return words.list(() => keysInClause(new Words(words.item()), table)).flat();
  const found: Settings[] = [];
  do {
    const adds = words.takes('ADD') || /^(PRIMARY|FOREIGN)$/.test(words.keyword);
    words.takes('COLUMN');
    const clause = new Words(words.item());
    if (adds) found.push(...keysInClause(clause, table));
  } while (words.takes(','));
  return found;
}

/** A foreign key that names no columns of its parent means the primary key, which may be declared later in the file. */
export function resolveParents(all: readonly Settings[]): void {
  for (const { kind, parent, match, exit } of all) {
    const key =
      kind === 'relationship' &&
      !exit &&
      all.find((other) => other.kind === 'key' && sameName(String(other.table), String(parent)));
    if (key)
      (match as Settings[]).forEach(
        (pair, index) => (pair.parent ||= (key.columns as string[] | undefined)?.[index]),
      );
  }
}
