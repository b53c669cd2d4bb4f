import type { Value } from '../../core/value';

type Part = string | { bound: Value };

/** SQL text with its values kept apart, so that no value can ever be read as SQL. */
export class Sql {
  constructor(readonly parts: readonly Part[]) {}

  get isEmpty(): boolean {
    return this.parts.every((part) => part === '');
  }

  /** The text with each value replaced by the dialect's placeholder, and the values in that order. */
  render(placeholder: (value: Value, number: number) => string): { text: string; values: Value[] } {
    const values: Value[] = [];
    const pieces = this.parts.map((part) =>
      typeof part === 'string' ? part : placeholder(part.bound, values.push(part.bound)),
    );
    return { text: pieces.join(''), values };
  }
}

/** Builds SQL from a template. Whatever is put in it is bound as a value, unless it is SQL already. */
export function sql(text: TemplateStringsArray, ...inserts: (Sql | Value)[]): Sql {
  const parts: Part[] = [];
  for (const [index, piece] of text.entries()) {
    const insert = inserts[index];
    if (piece !== '') parts.push(piece);
    if (insert instanceof Sql) for (const part of insert.parts) parts.push(part);
    else if (insert !== undefined) parts.push({ bound: insert });
  }
  return new Sql(parts);
}

/** Text that is SQL as it stands: a keyword, a quoted name, or what the user typed as SQL. */
export function raw(text: string | number): Sql {
  return new Sql([String(text)]);
}

export const NOTHING = raw('');

export function joined(fragments: readonly Sql[], separator = ', '): Sql {
  const parts: Part[] = [];
  for (const fragment of fragments) {
    if (fragment.isEmpty) continue;
    if (parts.length > 0) parts.push(separator);
    for (const part of fragment.parts) parts.push(part);
  }
  return new Sql(parts);
}

export function whereAll(conditions: readonly Sql[]): Sql {
  const all = joined(conditions, ' AND ');
  return all.isEmpty ? NOTHING : sql` WHERE ${all}`;
}

/** Nests as a balanced tree, because engines limit the depth of an expression. */
export function anyOf(conditions: readonly Sql[]): Sql {
  if (conditions.length === 0) return raw('1 = 0');
  if (conditions.length <= 32) return sql`(${joined(conditions, ' OR ')})`;
  const half = conditions.length >> 1;
  return sql`(${anyOf(conditions.slice(0, half))} OR ${anyOf(conditions.slice(half))})`;
}

/** No engine uses an index for a test that is wrapped like this. */
export const withoutIndex = (condition: Sql): Sql => sql`CASE WHEN ${condition} THEN 1 END = 1`;
