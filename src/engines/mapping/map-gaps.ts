import type { Catalog } from '../../core/catalog';
import { KinsetError } from '../../core/errors';
import { named, sameName } from '../../core/names';
import { namesOf, overlapping } from '../../core/table';
import { listed } from '../../core/wording';
import type { TablePair } from '../../directory/map-schemas';
import { tokenize } from '../../sources/sql/tokens';
import { baseName } from '../definitions/table-names';
import type { ColumnPlan } from './column-plan';
import { hidesValues, type TablePlan } from './table-plan';

// What maps lose or let through, although their author may think otherwise.

export function lostColumns({ from, to, columns, rule, isAlike }: TablePlan): string[] {
  const isDeliberate = isAlike || (rule?.columns.length ?? 0) > 0;
  const read = new Set(
    columns
      .flatMap(({ replaces, to: column, status }) => [
        replaces?.name,
        ['NOT_INS', 'NOTUSED', 'REQUIRD'].includes(status) ? column.name : undefined,
      ])
      .map((name) => name?.toLowerCase()),
  );
  const lost = from.columns.filter(({ name }) => !read.has(name.toLowerCase())).map(({ name }) => name);
  return isDeliberate || lost.length === 0
    ? []
    : [`${to.label} has no column for ${listed(lost)}, so those values are left out.`];
}

/** A view takes its values from tables, and not from their maps. */
export function checkViews(written: readonly TablePlan[], all: readonly TablePlan[]): void {
  const view = written.find(({ from, rule }) => !rule && (from.kind !== 'table' || from.ofModule));
  const masked = all.filter(hidesValues).map(({ from }) => from.label);
  if (view && masked.length > 0)
    throw new KinsetError(
      `${view.from.label} may show what the maps hide in ${listed(masked)}, since they do not apply to it. Give it entries of its own.`,
      { field: 'table' },
    );
}

/** Fields that redefine each other show the same bytes, so a mask on one hides nothing while another is copied. */
export function checkOverlaps({ from, columns }: TablePlan): string[] {
  const warnings: string[] = [];
  const isHidden = ({ isChanged, text }: ColumnPlan): boolean => isChanged || text?.trim() === '';
  const copied = new Set(
    columns.flatMap((plan) =>
      !isHidden(plan) && plan.expression?.op === 'column' ? plan.expression.column : [],
    ),
  );
  for (const { to, replaces = named(from.columns, to.name)[0], text } of columns.filter(isHidden)) {
    const others = replaces ? overlapping(from, replaces).filter((column) => copied.has(column)) : [];
    if (others.length === 0) continue;
    const fact = `${from.label}.${to.name} shares its bytes with ${listed(namesOf(others).slice(0, 3))}${others.length > 3 ? ' and more' : ''}`;
    if (!/^\s*(NULL)?\s*$/i.test(text ?? 'a key'))
      throw new KinsetError(
        `${fact}, which would keep its value. Say when each redefinition applies (--when), or map the others to NULL.`,
      );
    warnings.push(`${fact}, which can still show them.`);
  }
  return warnings;
}

export function keysLeftInChildren(
  catalog: Catalog,
  { from, columns }: TablePlan,
  written: readonly TablePlan[],
): string[] {
  const blanked = columns.filter(({ text }) => text?.trim() === '').map(({ to }) => to.name);
  return catalog.links(from).flatMap(({ role, table, nearColumns, farColumns }) => {
    const child = role === 'child' ? written.find((each) => each.from === table) : undefined;
    return nearColumns.flatMap(({ name }, index) => {
      const copy = child?.columns.find(
        ({ replaces, isChanged }) => replaces === farColumns[index] && !isChanged,
      );
      return copy && blanked.some((each) => sameName(each, name))
        ? `${from.label}.${name} is left out, but ${table.label}.${copy.to.name} still has its values.`
        : [];
    });
  });
}

export const absentTables = (absent: readonly TablePair[]): string[] =>
  absent.length > 0
    ? [`The source has no ${listed(namesOf(absent), 'or')}, so that part of the table map is not used.`]
    : [];

/** Only a table that is there can hand its new keys down. */
export function keysOfAbsentParents({ from, columns }: TablePlan, absent: readonly TablePair[]): string[] {
  return from.constraints.flatMap(({ kind, text, columns: own }) => {
    const words = tokenize(kind === 'foreign key' ? text.replace(/^.*?\bREFERENCES\b/is, '') : '').map(
      (token) => token.text,
    );
    const mentions = (name: string): boolean => words.some((word) => sameName(word, name));
    const changesKey = ({ name, from: entry }: TablePair['columns'][number]): boolean =>
      !sameName(entry, name) && (mentions(name) || own.some((each) => sameName(each, name)));
    const parent = absent.find(
      ({ name, columns: entries }) => mentions(baseName(name)) && entries.some(changesKey),
    );
    const isCopied = columns.some(
      ({ replaces, isChanged }) => !isChanged && own.includes(replaces?.name ?? ''),
    );
    return parent && isCopied
      ? `${from.label}.${own.join()} keeps its values, although the map changes the key of ${parent.name}, which is not in the source.`
      : [];
  });
}
