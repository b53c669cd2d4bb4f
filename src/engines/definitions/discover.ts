import type { Catalog } from '../../core/catalog';
import { isNumeric } from '../../core/column-type';
import { throwIfCancelled } from '../../core/errors';
import { areCompatible } from '../../core/matching-sides';
import { matchesPattern } from '../../core/names';
import { isUnique, keyFor, linkTo, type Column, type Relationship, type Table } from '../../core/table';
import type { Task } from '../../core/task';
import type { Row } from '../../core/value';
import { DatabaseError } from '../../sources/database-error';
import type { Source } from '../../sources/source';

/** A relationship that nobody declared, and the reasons to believe in it. */
export interface Proposal {
  relationship: Relationship;
  /** How the names agree, if they do. */
  naming: Naming;
  /** Distinct values from the child's first rows, and how many of them the parent has. */
  sampled: number;
  found: number;
}

export type Naming = 'same name' | 'table and key' | 'ends alike' | 'role' | 'values only';

const SAMPLED_ROWS = 2000;
const MOST_LOOKUPS = 200;
/** The share of the sampled values that must be found. The weaker the names, the more the values must say. */
const NEEDED_SHARE: Record<Naming, number> = {
  'same name': 0.9,
  'table and key': 0.9,
  'ends alike': 0.95,
  role: 1,
  'values only': 1,
};
const FEWEST_FOR_VALUES_ALONE = 10;
const KEY_WORDS = ['id', 'key', 'code', 'no', 'num', 'number', 'nr', 'pk', 'fk', 'uuid'];
/** Words for a person who is a row of a table of staff or users, under another name. */
const ROLE =
  /\b(manager|mgr|supervisor|boss|report to|rep|owner|author|assignee|(created|updated|modified|approved) by)\b/;
const PEOPLE = /\b(employee|emp|staff|user|person|people|member|sale|salesman|account)\b/;

const singular = (word: string): string =>
  word
    .replace(/ies$/, 'y')
    .replace(/(ss|sh|ch|x)es$/, '$1')
    .replace(/([^s])s$/, '$1');

function wordsOf(name: string): string[] {
  return name
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .split(/[^\p{L}\p{N}]+/u)
    .filter(Boolean)
    .map(singular);
}

const stemOf = (name: string): string =>
  wordsOf(name)
    .filter((word) => !KEY_WORDS.includes(word))
    .join(' ');

function namingOf(parent: Table, key: Column, child: Table, column: Column): Naming {
  const [own, keyName, tableName] = [
    wordsOf(column.name).join(' '),
    wordsOf(key.name).join(' '),
    wordsOf(parent.name).join(' '),
  ];
  const [stem, keyStem] = [stemOf(column.name), stemOf(key.name)];
  const closed = (text: string): string => text.replaceAll(' ', '');
  if (keyStem !== '' && closed(own) === closed(keyName)) return 'same name';
  if ([closed(tableName + keyName), closed(tableName)].includes(closed(own)) || stem === tableName)
    return 'table and key';
  if ([keyStem, tableName].some((ending) => ending !== '' && stem.endsWith(` ${ending}`)))
    return 'ends alike';
  const isOwnParent = parent === child && /\bparent\b/.test(own);
  return isOwnParent || (ROLE.test(own) && PEOPLE.test(tableName)) ? 'role' : 'values only';
}

/** The primary key, and any other unique column. */
function keysOf(catalog: Catalog, table: Table): (readonly Column[])[] {
  const primary = catalog.keyOf(table);
  const others = table.columns.filter(
    (column) => isUnique(table, [column]) && !(primary.length === 1 && primary[0] === column),
  );
  return [primary, ...others.map((column) => [column])].filter((key) => key.length > 0);
}

function candidatesFor(catalog: Catalog, child: Table, parent: Table): Omit<Proposal, 'sampled' | 'found'>[] {
  const proposal = (parentColumns: readonly Column[], childColumns: Column[], naming: Naming) => ({
    naming,
    relationship: {
      name: `${childColumns.map(({ name }) => name).join('_')}_ref`,
      parent,
      parentColumns,
      child,
      childColumns,
      onDelete: 'no action',
      onUpdate: 'no action',
      origin: 'directory',
    } as const,
  });
  const fits = (key: Column, column: Column): boolean =>
    column !== key &&
    areCompatible(key, column) &&
    ['integer', 'decimal', 'text', 'any', 'binary'].includes(column.type.kind);
  return keysOf(catalog, parent).flatMap((key) => {
    const [only] = key;
    if (key.length > 1 || !only) {
      const columns = key.flatMap(
        (part) =>
          child.columns.find(
            (column) => fits(part, column) && wordsOf(column.name).join() === wordsOf(part.name).join(),
          ) ?? [],
      );
      return columns.length === key.length ? [proposal(key, columns, 'same name')] : [];
    }
    return child.columns.flatMap((column) => {
      const naming = fits(only, column) && namingOf(parent, only, child, column);
      // Small numbers are found in any table's key, so only codes can speak for themselves.
      const isCode =
        !isNumeric(column.type) && column.type.kind === only.type.kind && key === catalog.keyOf(parent);
      // Two tables that share the name of their keys: the one that the key is named after is the parent.
      const isOwnKey =
        isUnique(child, [column]) &&
        !(naming === 'table and key' || stemOf(only.name) === wordsOf(parent.name).join(' '));
      return naming && !isOwnKey && (naming !== 'values only' || isCode)
        ? [proposal(key, [column], naming)]
        : [];
    });
  });
}

function spread(rows: readonly Row[]): Row[] {
  const step = Math.ceil(rows.length / MOST_LOOKUPS);
  return rows.filter((_, index) => index % step === 0);
}

async function tested(
  source: Source,
  candidate: Omit<Proposal, 'sampled' | 'found'>,
  samples: Map<string, Row[]>,
  task: Task,
): Promise<Proposal | undefined> {
  const { relationship, naming } = candidate;
  const { child, childColumns, parent } = relationship;
  const id = childColumns.map(({ index }) => index).join();
  const sample =
    samples.get(id) ?? spread(await source.sampleValues(child, childColumns, SAMPLED_ROWS, task.signal));
  samples.set(id, sample);
  const isEvident = naming === 'same name' || naming === 'table and key';
  if (
    sample.length <
    (naming === 'values only' ? FEWEST_FOR_VALUES_ALONE : isEvident || naming === 'ends alike' ? 0 : 1)
  )
    return undefined;
  const link = linkTo('parent', relationship);
  const keys = sample.map((values) =>
    keyFor(
      link,
      child.columns.map((column) => values[childColumns.indexOf(column)] ?? null),
    ),
  );
  const count = async (some: Row[]): Promise<number> =>
    (
      await source.countMatches(
        parent,
        link.farColumns,
        some.filter((key) => !key.includes(null)),
        task.signal,
      )
    ).filter(Boolean).length;
  // Most candidates without a name in their favour fail at the first values.
  if (naming === 'values only' && (await count(keys.slice(0, 3))) < 3) return undefined;
  const found = await count(keys);
  return found >= sample.length * NEEDED_SHARE[naming]
    ? { ...candidate, sampled: sample.length, found }
    : undefined;
}

/** Proposes at most one parent for a column, and none for a column that has one. `pattern` picks the child tables. */
export async function discover(
  source: Source,
  catalog: Catalog,
  pattern: string,
  task: Task,
): Promise<Proposal[]> {
  const tables = catalog.tables.filter(
    ({ kind, name, unusableReason }) =>
      kind === 'table' && !unusableReason && !/^(sqlite|kinset)_/i.test(name),
  );
  const children = tables.filter(({ label }) => matchesPattern(label, pattern));
  const rank = ({ naming, relationship }: Pick<Proposal, 'naming' | 'relationship'>): number =>
    Object.keys(NEEDED_SHARE).indexOf(naming) * 2 -
    relationship.childColumns.length * 10 +
    Number(relationship.parent.schema !== relationship.child.schema);
  const proposals: Proposal[] = [];
  for (const [done, child] of children.entries()) {
    task.progress(`Looking at ${child.label}`, done, children.length);
    const settled = new Set(
      catalog
        .links(child)
        .flatMap(({ role, relationship }) => (role === 'parent' ? relationship.childColumns : [])),
    );
    const samples = new Map<string, Row[]>();
    for (const candidate of tables
      .flatMap((parent) => candidatesFor(catalog, child, parent))
      .sort((a, b) => rank(a) - rank(b))) {
      throwIfCancelled(task.signal);
      const { childColumns } = candidate.relationship;
      if (childColumns.every((column) => settled.has(column))) continue;
      // A table that may not be read, or a value that the other type cannot take, is no evidence.
      const proposal = await tested(source, candidate, samples, task).catch((error: unknown) => {
        if (!(error instanceof DatabaseError) || error.facts.refusal === 'unreachable') throw error;
      });
      if (!proposal) continue;
      proposals.push(proposal);
      for (const column of childColumns) settled.add(column);
    }
  }
  return proposals;
}

export function evidenceOf({ naming, sampled, found }: Proposal): string {
  return `${naming}; ${sampled === 0 ? 'no values yet' : `${found} of ${sampled} values found`}`;
}
