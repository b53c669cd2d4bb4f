import type { Catalog } from '../../core/catalog';
import { KinsetError } from '../../core/errors';
import { columnsIn, expressionOf, partsOf, plainColumn } from '../../core/expression';
import { keyText } from '../../core/key-text';
import { escapeRegExp } from '../../core/names';
import { isUnique, type Column, type Link, type Table } from '../../core/table';
import { valueAt, type Row } from '../../core/value';
import type { ColumnPlan } from './column-plan';
import type { TablePlan } from './table-plan';

/** A column that must follow a key. With `when`, only in the rows that meet a relationship's constants. */
export interface Member {
  table: Table;
  column: Column;
  when?: ((row: Row) => boolean) | undefined;
}

/** A key that a map changes, and all the columns that hold its values. */
export interface KeySet {
  origin: Member;
  table: TablePlan;
  plan: ColumnPlan;
  members: Member[];
  /** The entry reads no other column, so any value of the key can be put through it. */
  readsOnlyKey: boolean;
  /** One value always gives the same result. */
  isRepeatable: boolean;
  /** Some table has it for its whole key. */
  isUnique: boolean;
  warnings: string[];
  problems: string[];
}

export const labelOf = ({ table, column }: Member): string => `${table.label}.${column.name}`;

export function isKey(catalog: Catalog, table: Table, columns: readonly Column[]): boolean {
  const key = catalog.keyOf(table);
  return isUnique(table, columns) || (key.length > 0 && key.every((column) => columns.includes(column)));
}

/** A pair of a column and a constant says which rows of the far table the relationship is about. */
function conditionOf({ relationship, role }: Link): Member['when'] {
  const { parentColumns, childColumns } = relationship;
  const [near, far] = role === 'child' ? [parentColumns, childColumns] : [childColumns, parentColumns];
  const tests = far.flatMap((column, index) => {
    const other = near[index] && expressionOf(near[index]);
    return other?.op === 'literal' && !column.derived
      ? { column, wanted: keyText(other.value, column.type) }
      : [];
  });
  return tests.length === 0
    ? undefined
    : (row) =>
        tests.every(
          ({ column, wanted }) => keyText(valueAt(row, column.index) ?? '', column.type) === wanted,
        );
}

/** Two entries that differ only in the name of their column do the same. */
function signatureOf({ text = '', replaces }: ColumnPlan): string {
  return text
    .replace(new RegExp(`"?\\b${escapeRegExp(replaces?.name ?? '')}\\b"?`, 'gi'), '')
    .replace(/\s/g, '');
}

class KeySetFinder {
  private readonly changers = new Map<Column, ColumnPlan>();
  private readonly claims = new Map<Column, { set: KeySet; member: Member }>();

  constructor(
    private readonly catalog: Catalog,
    private readonly plans: readonly TablePlan[],
  ) {
    for (const plan of plans.flatMap(({ columns }) => columns))
      if (plan.isChanged && plan.replaces && !this.changers.has(plan.replaces))
        this.changers.set(plan.replaces, plan);
  }

  all(): KeySet[] {
    const sets = this.plans.flatMap((table) =>
      table.columns.flatMap((plan) =>
        plan.replaces && this.changers.get(plan.replaces) === plan
          ? this.started(table, plan, plan.replaces)
          : [],
      ),
    );
    // What refers to a key follows that key, and not another column that refers to it too.
    for (const set of sets) this.spread(set, set.origin, false);
    for (const set of sets)
      if (set.plan.entry?.propagates ?? set.plan.entry?.isOneToOne)
        this.spread(set, set.origin, true, new Set());
    for (const set of sets)
      set.isUnique = [set.origin, ...set.members].some(({ table, column }) =>
        isKey(this.catalog, table, [column]),
      );
    return sets.filter(
      ({ members, warnings, problems, plan }) =>
        members.length + warnings.length + problems.length > 0 || plan.entry?.propagates,
    );
  }

  private started(table: TablePlan, plan: ColumnPlan, column: Column): KeySet {
    const parts = plan.expression ? partsOf(plan.expression) : [];
    return {
      ...{
        origin: { table: table.from, column },
        table,
        plan,
        members: [],
        isUnique: false,
        warnings: [],
        problems: [],
      },
      readsOnlyKey: parts.every((part) => part.op !== 'column' || part.column === column),
      isRepeatable: !parts.some((part) => part.op === 'call' && part.varies),
    };
  }

  private spread(set: KeySet, from: Member, goesUp: boolean, seen = new Set<Column>()): void {
    seen.add(from.column);
    for (const link of this.catalog.links(from.table)) {
      const { relationship, role, table } = link;
      const { parentColumns, childColumns, name, exit, origin } = relationship;
      const [near, far] = role === 'child' ? [parentColumns, childColumns] : [childColumns, parentColumns];
      if (origin === 'view' && role === 'parent') continue;
      for (const [index, side] of near.entries()) {
        const other = far[index];
        if (
          !columnsIn(expressionOf(side)).includes(from.column) ||
          !other ||
          expressionOf(other).op === 'literal'
        )
          continue;
        const column = exit || !plainColumn(side) ? undefined : plainColumn(other);
        const isPartial = role === 'parent' && conditionOf({ ...link, role: 'child' }) !== undefined;
        if (role === 'parent' && !goesUp) continue;
        if (!column || isPartial)
          this.note(
            set.warnings,
            `${labelOf(from)} changes, and the relationship ${name} with ${table.label} cannot follow it.`,
          );
        else if (!seen.has(column)) this.reach(set, { table, column, when: conditionOf(link) }, goesUp, seen);
      }
    }
  }

  private reach(set: KeySet, member: Member, goesUp: boolean, seen: Set<Column>): void {
    const [own, claim] = [this.changers.get(member.column), this.claims.get(member.column)];
    const agrees = (other: ColumnPlan): boolean =>
      set.isRepeatable && set.readsOnlyKey && signatureOf(other) === signatureOf(set.plan);
    const [here, there] = [labelOf(set.origin), labelOf(member)];
    if (own) {
      if (own.entry?.propagates && set.plan.entry?.propagates)
        this.note(set.problems, `${here} and ${there} both have PROP. Give it to one of them.`);
      else if (!agrees(own) && own.status !== 'NULL' && !goesUp)
        this.note(set.warnings, `${there} has an entry of its own, so it may no longer match ${here}.`);
      return;
    }
    if (claim && claim.set !== set && !(claim.member.when && member.when)) {
      if (!agrees(claim.set.plan))
        this.note(
          set.problems,
          `${there} would follow both ${labelOf(claim.set.origin)} and ${here}. Give it an entry of its own.`,
        );
      return;
    }
    if (claim?.set !== set || (member.when && !goesUp)) set.members.push(member);
    this.claims.set(member.column, { set, member });
    if (!member.when) this.spread(set, member, goesUp, seen);
  }

  private note(notes: string[], text: string): void {
    if (!notes.includes(text)) notes.push(text);
  }
}

export function keySetLines(sets: readonly KeySet[]): string[] {
  return sets.flatMap(({ origin, members, warnings, problems }) => [
    `${labelOf(origin)} is carried to ${members.map(labelOf).join(', ') || 'no other column'}.`,
    ...[...problems, ...warnings].map((note) => `  ${note}`),
  ]);
}

/** Keys cannot be carried as the maps stand. Its `detail` lists the key sets. */
export class KeySetError extends KinsetError {
  override readonly isDetailPart = true;
}

export function keySetsOf(catalog: Catalog, plans: readonly TablePlan[]): KeySet[] {
  const sets = new KeySetFinder(catalog, plans).all();
  const [problem] = sets.flatMap(({ problems }) => problems);
  if (problem !== undefined) throw new KeySetError(problem, { detail: keySetLines(sets).join('\n') });
  return sets;
}
