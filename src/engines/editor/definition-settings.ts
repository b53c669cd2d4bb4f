import { KinsetError } from '../../core/errors';
import { named } from '../../core/names';
import type { Table } from '../../core/table';
import type { TableEntry } from '../../directory/definition-schemas';
import { columnEntry, tidyColumns } from '../definitions/access-tables';
import { criteriaOf } from '../definitions/criteria';
import { TableSettings } from './settings';

// Between a table's entry in an access definition and its settings in the editor.

/** A column that the entry does not know goes last, and is hidden if any other is. */
export function settingsFrom(table: Table, entry: TableEntry): TableSettings {
  const settings = new TableSettings(table);
  const known = entry.columns.flatMap((own) =>
    named(table.columns, own.name)
      .slice(0, 1)
      .map((column) => ({ column, own })),
  );
  const hidesNew = entry.arranged && known.some(({ own }) => own.hidden);
  const placeOf = (column: unknown): number =>
    entry.arranged ? known.findIndex((each) => each.column === column) + 1 || known.length + 1 : 0;
  settings.columns = settings.columns
    .map((usual) => {
      const own = known.find(({ column }) => column === usual.column)?.own;
      if (!own) return { ...usual, hidden: hidesNew };
      const alignment = own.alignment === 'auto' ? undefined : own.alignment;
      return {
        ...usual,
        hidden: own.hidden,
        writeProtected: own.readOnly,
        label: own.heading === 'label' ? own.label : '',
        alignment,
      };
    })
    .sort((a, b) => placeOf(a.column) - placeOf(b.column));
  if (settings.shown.length === 0)
    settings.columns = settings.columns.map((each) => ({ ...each, hidden: false }));
  settings.sort = known
    .filter(({ own }) => own.sort)
    .sort((a, b) => (a.own.sort ?? 0) - (b.own.sort ?? 0))
    .map(({ column, own }) => ({ column, descending: own.descending }));
  settings.criteria = criteriaOf(table, entry);
  settings.access = entry.access;
  return settings;
}

/** It drops what the entry says of columns that are gone. */
export function recordSettings(entry: TableEntry, { columns, criteria, sort }: TableSettings): void {
  const hasBoth = criteria.predicates.length > 0 && criteria.where !== '';
  // Outside a definition, the WHERE clause holds whichever way the predicates are joined. In one, it is joined like them.
  if (criteria.combine === 'OR' && hasBoth && !criteria.combinesAll)
    throw new KinsetError(
      'An access definition joins all criteria of a table by AND, or all by OR. Move the OR into the WHERE clause.',
    );
  entry.where = criteria.where;
  entry.combine = criteria.combine === 'OR' ? 'or' : 'and';
  entry.arranged = columns.some(({ column, hidden }, place) => hidden || column.index !== place);
  if (!criteria.dates) for (const own of entry.columns) own.before = undefined;
  entry.columns = columns.map(({ column, hidden, writeProtected, label, alignment = 'auto' }) => {
    const level = sort.findIndex((key) => key.column === column);
    return Object.assign(columnEntry(entry, column), {
      ...{ hidden, alignment, label, readOnly: writeProtected, heading: label ? 'label' : 'name' },
      predicate: criteria.predicates.find((predicate) => predicate.column === column)?.text ?? '',
      sort: level < 0 ? undefined : level + 1,
      descending: sort[level]?.descending ?? false,
    });
  });
  tidyColumns(entry);
}
