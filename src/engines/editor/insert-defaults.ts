import { isNumeric } from '../../core/column-type';
import type { Column, Table } from '../../core/table';
import type { Value } from '../../core/value';
import { localTimestamp } from '../../core/wording';
import type { Changes } from '../../sources/source';
import type { EditorPrompts } from './prompts';
import type { Session } from './session';

function typeDefault({ type }: Column): string {
  const now = localTimestamp();
  if (isNumeric(type)) return '0';
  if (type.kind === 'boolean') return 'false';
  if (type.kind === 'date') return now.slice(0, 10);
  if (type.kind === 'time') return now.slice(11, 19);
  return type.kind === 'timestamp' ? now.slice(0, 19) : '';
}

/** Adds values for the columns of a new row that neither the user nor the database fills. Nothing if declined. */
export async function withInsertDefaults(
  { source, catalog, settings }: Session,
  prompts: EditorPrompts,
  table: Table,
  typed: Changes,
): Promise<Changes | undefined> {
  // A record starts as blanks and zeros, and only its layout knows which fields it has.
  if (table.file) return typed;
  const references = catalog.referencesFrom(table).flatMap(({ childColumns }) => childColumns);
  const values = new Map<Column, Value>(typed);
  const open: Column[] = [];
  for (const column of table.columns) {
    if (typed.has(column) || column.computed || column.autoNumbered || column.defaultValue !== undefined)
      continue;
    // A blank or a zero in an optional foreign key would refer to nothing, and the row would be refused.
    if (column.nullable && (settings.nullAsDefault || column.type.verbatim || references.includes(column)))
      values.set(column, null);
    else open.push(column);
  }
  if (settings.promptForDefaults && open.length > 0) {
    const supplied = await prompts.supplyValues(table, open);
    return supplied && new Map([...values, ...supplied]);
  }
  for (const column of open) values.set(column, source.valueFor(column, typeDefault(column)));
  return values;
}
