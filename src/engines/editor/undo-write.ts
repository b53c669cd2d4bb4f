import { storedColumns, type Table } from '../../core/table';
import { sameValue, valueAt } from '../../core/value';
import type { EditRow, Step, Write } from './edit-row';
import { imageOf } from './row-writer';

/** The write that takes a row back to how it was before a step; nothing if it is so already. */
export function undoWrite({ stored, history }: EditRow, step: Step, table: Table): Write | undefined {
  const { before } = step;
  if (!before) return stored && { kind: 'delete' };
  if (!stored) return { kind: 'insert', values: imageOf(before, storedColumns(table)) };
  // Only what the user set goes back. What triggers set, they will set again.
  const columns = history
    .slice(history.indexOf(step))
    .flatMap((later) => later.columns)
    .filter(({ index }) => !sameValue(valueAt(before, index), valueAt(stored, index)));
  return columns.length > 0 ? { kind: 'update', values: imageOf(before, columns) } : undefined;
}
