import { namesOf, type Relationship } from '../../../core/table';
import { counted, listed } from '../../../core/wording';
import type { Both } from '../meaning';
import type { Side } from '../sides';
import type { TablePatch } from './table-patch';

const told = (texts: readonly (string | false)[]): string[] => texts.filter((text) => text !== false);

/** What is known to be wrong with a table's statements, once they are written. */
export function findingsOn({ table, steps, statements, unique, failures }: TablePatch): string[] {
  const { label } = table;
  const unfed = table.columns.filter(
    (column) =>
      !(column.nullable || column.autoNumbered || column.computed || statements.isFed(column)) &&
      column.defaultValue === undefined,
  );
  return told([
    failures.count > 0 &&
      `The patch lacks ${counted(failures.count, 'statement')} for ${label}, whose values source 2 cannot hold. ${failures.first}`,
    statements.altered.size > 0 &&
      `${label} in source 2 will round or cut what the patch gives ${listed([...statements.altered])}.`,
    unfed.length > 0 &&
      steps.has('insert') &&
      `The patch will fail: source 1 has no value for ${listed(namesOf(unfed))}, which a new row of ${label} needs.`,
    ...Array.from(
      unique.clashes,
      (key) =>
        `The patch will fail unless the unique key (${key}) of ${label} is deferred or dropped: a row must take a value that another cannot give up first.`,
    ),
  ]);
}

/** The foreign keys whose parent's columns change, and whose children do not follow by themselves. */
export function movedKeys({ catalog }: Side, { table, steps }: TablePatch): Relationship[] {
  return catalog
    .referencesTo(table)
    .filter(
      ({ onUpdate, parentColumns }) =>
        onUpdate !== 'cascade' && parentColumns.some((column) => steps.changedColumns.has(column)),
    );
}

/** What depends on rows that were not compared. */
export function warningsOn(sides: Both<Side>, parts: readonly TablePatch[]): string[] {
  const { catalog, settings } = sides[1];
  const isPart = settings.where !== '' || settings.access !== '';
  return told([
    isPart &&
      parts.some(({ steps }) => steps.has('insert')) &&
      'Only a part of source 2 was compared. The patch fails if a row that it inserts is there outside that part.',
    ...parts.flatMap(({ table, steps, ledger }) => [
      ledger.count("state = 'unmatched' AND orphan1") > 0 &&
        catalog.referencesFrom(table).length > 0 &&
        `The patch inserts orphans into ${table.label}, which a foreign key may refuse.`,
      ...(steps.has('delete') ? catalog.referencesTo(table) : []).map(
        ({ child, onDelete }) =>
          !['no action', 'restrict'].includes(onDelete) &&
          (isPart || !parts.some((part) => part.table === child)) &&
          `The patch deletes from ${table.label}, and ON DELETE ${onDelete.toUpperCase()} may reach rows of ${child.label} that were not compared.`,
      ),
    ]),
  ]);
}
