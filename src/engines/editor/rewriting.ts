import { KinsetError } from '../../core/errors';
import type { Column } from '../../core/table';
import { valueText, type Value } from '../../core/value';
import type { Changes, Source } from '../../sources/source';
import type { EditRow } from './edit-row';
import { inCodePage, replaced, type Term } from './matching';
import type { Hit } from './search';
import type { TableWindow } from './window';

// New values made from old ones: replacements and changes of case.

function checkedValue(source: Source, column: Column, text: string | null, previous: Value): Value {
  try {
    return text === null ? null : source.valueFor(column, text, previous);
  } catch (error) {
    if (!(error instanceof KinsetError)) throw error;
    throw new KinsetError(`Nothing was changed. ${column.name}: ${error.message}`, error);
  }
}

/** The values of one row with its hits replaced. It throws if a result does not fit its column. */
export function replacedValues(
  source: Source,
  hits: readonly Hit[],
  term: Term,
  replacement: Term,
  valueOf = (row: EditRow, column: Column): Value => row.value(column) ?? null,
): Changes {
  const changes = new Map<Column, Value>();
  for (const { row, column } of hits) {
    if (!column || changes.has(column)) continue;
    const value = valueOf(row, column);
    const spans = hits.filter((hit) => hit.column === column);
    const isPart =
      term.kind === 'text' && value !== null && spans[0]?.length !== valueText(value).trimEnd().length;
    if (replacement.kind === 'null' && (isPart || term.kind === 'hex')) {
      throw new KinsetError(
        `Nothing was changed. Only a whole value can become NULL, and ${column.name} holds more. The word is 'null'.`,
      );
    }
    changes.set(
      column,
      checkedValue(
        source,
        column,
        replaced(value, inCodePage(term, [column]), spans, inCodePage(replacement, [column])),
        value,
      ),
    );
  }
  return changes;
}

export type LetterCase = 'upper' | 'lower';

export function inCase(source: Source, column: Column, value: Value, letterCase: LetterCase): Value {
  if (
    typeof value !== 'string' ||
    column.type.verbatim ||
    (column.type.kind !== 'text' && column.type.kind !== 'any')
  )
    return value;
  const text = letterCase === 'upper' ? value.toUpperCase() : value.toLowerCase();
  return text === value ? value : checkedValue(source, column, text, value);
}

/** The shown, writable text columns of a row in one case. */
export function rowInCase(
  source: Source,
  window: TableWindow,
  row: EditRow,
  letterCase: LetterCase,
): Changes {
  const changes = new Map<Column, Value>();
  for (const column of window.settings.shown) {
    const value = row.value(column);
    if (value === undefined || window.protection(column)) continue;
    const converted = inCase(source, column, value, letterCase);
    if (converted !== value) changes.set(column, converted);
  }
  return changes;
}
