import { KinsetError } from '../../core/errors';
import { columnsIn, expressionOf } from '../../core/expression';
import { sameName } from '../../core/names';
import {
  keyFor,
  linkTo,
  namesOf,
  valuesOf,
  type Column,
  type Link,
  type Relationship,
} from '../../core/table';
import type { Row } from '../../core/value';
import type { CompareDefinition } from '../../directory/compare-schema';
import { baseName } from '../definitions/table-names';
import { isSuffix, type ColumnPair } from './column-pairs';
import { SIDES, type Both, type SideIndex } from './meaning';
import type { Side } from './sides';
import type { TablePairing } from './table-pair';
import { keyText, linkForm, type Form } from './value-forms';

export type Role = 'parent' | 'child';

/** A relationship of one source, which is followed in both. */
export class CompareLink {
  isSelected = true;
  /** The other source has the same. */
  isInBoth = false;
  /** Its parent's columns include a suffix that tells twins apart, which each source gives in its own way. */
  isByTwins = false;
  readonly upward: Link;
  readonly columns: Record<Role, (ColumnPair | undefined)[]>;
  private readonly forms: Form[];

  constructor(
    readonly relationship: Relationship,
    readonly side: SideIndex,
    readonly parent: TablePairing,
    readonly child: TablePairing,
  ) {
    this.upward = linkTo('parent', relationship);
    this.forms = this.upward.farColumns.map(({ type }) => linkForm(type));
    const pairsFor = (pairing: TablePairing, sides: readonly Column[]) =>
      sides
        .flatMap((each) => (each.derived ? columnsIn(expressionOf(each)) : each))
        .map((column) => pairing.pairOf(side, column));
    this.columns = {
      parent: pairsFor(parent, relationship.parentColumns),
      child: pairsFor(child, relationship.childColumns),
    };
  }

  get name(): string {
    return this.relationship.name;
  }

  get obstacle(): string | undefined {
    const isUnused = (pair: ColumnPair | undefined): boolean =>
      !pair || pair.columns.includes(undefined) || (!pair.meaning && !isSuffix(pair));
    return this.isSelected && [...this.columns.parent, ...this.columns.child].some(isUnused)
      ? `${this.name}, from ${this.parent.label} to ${this.child.label}, has a column that is not compared, so it marks no row.`
      : undefined;
  }

  get isFollowed(): boolean {
    return this.isSelected && !this.obstacle;
  }

  /** It matches stored columns as they are. */
  get isPlain(): boolean {
    const { nearColumns, farColumns, relationship } = this.upward;
    return (
      !relationship.exit && !this.isByTwins && ![...nearColumns, ...farColumns].some(({ derived }) => derived)
    );
  }

  /** The same relationship between the tables of a side, if it is plain. */
  on(side: SideIndex): Relationship {
    const columnsOf = (role: Role): Column[] =>
      this.columns[role].flatMap((pair) => pair?.columns[side] ?? []);
    return {
      ...{ ...this.relationship, parent: this.parent.tables[side], child: this.child.tables[side] },
      ...{ parentColumns: columnsOf('parent'), childColumns: columnsOf('child') },
    };
  }

  /** What a parent has, or what a child refers to. */
  valuesIn(role: Role, side: SideIndex, given: Row): Row {
    const row = side === this.side ? given : this[role].turned(side, given);
    return role === 'child' ? keyFor(this.upward, row) : valuesOf(row, this.upward.farColumns);
  }

  /** Nothing for a NULL, which refers to no row. */
  keyIn(role: Role, side: SideIndex, row: Row): string | undefined {
    const values = this.valuesIn(role, side, row);
    if (values.includes(null)) return undefined;
    return keyText(
      values.map((value, index) => (value === null ? null : (this.forms[index]?.(value) ?? null))),
    );
  }

  /** What it matches, in the names of source 1. */
  get signature(): string {
    const { parentColumns, childColumns } = this.relationship;
    const names = this.isPlain
      ? [this.columns.parent, this.columns.child].map((pairs) => pairs.map((pair) => pair?.name))
      : [parentColumns, childColumns].map(namesOf);
    return JSON.stringify([this.parent.label, this.child.label, names]).toLowerCase();
  }
}

/** Children of twins are compared only under parents that are paired, so what names their parent leads their key. */
function markTwins(links: readonly CompareLink[]): void {
  const inherited = new Set<ColumnPair | undefined>();
  for (let isDone = false; !isDone;) {
    const link = links.find(
      ({ isByTwins, isFollowed, columns, parent, child }) =>
        !isByTwins &&
        isFollowed &&
        parent !== child &&
        columns.parent.some((pair) => pair && (isSuffix(pair) || inherited.has(pair))),
    );
    isDone = !link;
    if (!link) continue;
    link.isByTwins = true;
    const { child, columns } = link;
    for (const pair of columns.child) inherited.add(pair);
    child.setKey([
      ...new Set([...columns.child.flatMap((pair) => pair ?? []), ...child.key.map(({ pair }) => pair)]),
    ]);
  }
}

export function linksAmong(
  sides: Both<Side>,
  pairings: readonly TablePairing[],
  { relationships: choices }: CompareDefinition,
  physical: readonly Relationship[],
): CompareLink[] {
  const links = new Map<string, CompareLink>();
  const all: CompareLink[] = [];
  for (const side of SIDES) {
    for (const relationship of [...sides[side].catalog.relationships, ...(side === 0 ? physical : [])]) {
      const [parent, child] = [relationship.parent, relationship.child].map((table) =>
        pairings.find(({ tables }) => tables[side].label === table.label),
      );
      if (!parent || !child) continue;
      const link = new CompareLink(relationship, side, parent, child);
      const same = links.get(link.signature);
      if (same) same.isInBoth ||= same.side !== side;
      else links.set(link.signature, link);
      link.isSelected = !SIDES.some((each) => sides[each].references.includes(parent.tables[each].label));
      all.push(link);
    }
  }
  for (const { name, parent, child, status } of choices) {
    const fits = (given: string, { tables }: TablePairing): boolean =>
      given === '' || tables.some(({ label }) => sameName(baseName(label), baseName(given)));
    const meant = all.filter(
      (link) => sameName(link.name, name) && fits(parent, link.parent) && fits(child, link.child),
    );
    const isOfPairs =
      pairings.some((each) => fits(parent, each)) && pairings.some((each) => fits(child, each));
    if (meant.length === 0 && isOfPairs)
      throw new KinsetError(
        `Neither source has a relationship ${name} between the tables that are compared.`,
      );
    for (const { signature } of meant)
      Object.assign(links.get(signature) ?? {}, { isSelected: status === 'select' });
  }
  markTwins([...links.values()]);
  return [...links.values()];
}

/** The sets of relationships that have the same parent and the same child. */
export function rivalLinks(links: readonly CompareLink[]): CompareLink[][] {
  return links
    .map((link) => links.filter(({ parent, child }) => parent === link.parent && child === link.child))
    .filter((set, index) => set.length > 1 && set[0] === links[index]);
}
