import type { Catalog } from '../../core/catalog';
import { KinsetError } from '../../core/errors';
import { namesOf, valuesOf, type Constraint, type Table } from '../../core/table';
import { valueLiteral, type Row } from '../../core/value';
import { counted } from '../../core/wording';
import type { DatabaseError } from '../../sources/database-error';
import type { SourceReader } from '../../sources/source';
import { actsOnChildren, countChildren } from './delete-effects';
import type { Write } from './edit-row';

export interface RefusedWrite {
  table: Table;
  write: Write;
  stored: Row | undefined;
}

interface Cause {
  message: string;
  constraint: Constraint | undefined;
}

function constraintNamed(table: Table, name: string): Constraint | undefined {
  return table.constraints.find((constraint) => constraint.name === name);
}

/** SQLite says only that some foreign key failed, so each that the write touches is tried. */
async function brokenForeignKey(
  source: SourceReader,
  catalog: Catalog,
  refused: RefusedWrite,
): Promise<Cause | undefined> {
  const { table, write, stored } = refused;
  const typed = write.kind === 'delete' ? undefined : write.values;
  for (const { name, parent, parentColumns, childColumns } of catalog.referencesFrom(table)) {
    if (!childColumns.some((column) => typed?.has(column))) continue;
    const key = childColumns.map(
      (column) => (typed?.has(column) ? typed.get(column) : stored?.[column.index]) ?? null,
    );
    if (key.includes(null)) continue;
    if ((await source.count({ table: parent, match: { columns: parentColumns, keys: [key] } })) > 0) continue;
    const message = `${parent.label} has no row with ${namesOf(parentColumns).join(', ')} ${key.map(valueLiteral).join(', ')}.`;
    return { message, constraint: constraintNamed(table, name) };
  }
  for (const relationship of stored ? catalog.referencesTo(table) : []) {
    const { name, child, parentColumns } = relationship;
    const restricts = typed
      ? parentColumns.some((column) => typed.has(column))
      : !actsOnChildren(relationship);
    if (!restricts || !stored || valuesOf(stored, parentColumns).includes(null)) continue;
    const rows = await countChildren(source, relationship, [stored]);
    if (rows === 0) continue;
    const message = `${counted(rows, 'row')} of ${child.label} still ${rows === 1 ? 'refers' : 'refer'} to this row.`;
    return { message, constraint: constraintNamed(child, name) };
  }
  return undefined;
}

function reportedConstraint(table: Table, { facts }: DatabaseError): Constraint | undefined {
  const squeezed = (text: string): string => text.replace(/\s+/g, '');
  const { constraint: reported, columns } = facts;
  if (reported) {
    return (
      constraintNamed(table, reported) ??
      table.constraints.find(
        ({ kind, text }) => kind === 'check' && squeezed(text).includes(squeezed(reported)),
      )
    );
  }
  const isUnique = ({ kind }: Constraint): boolean => kind === 'unique' || kind === 'primary key';
  if (facts.refusal !== 'unique') return undefined;
  return table.constraints.find(
    (constraint) => isUnique(constraint) && constraint.columns.join() === columns?.join(),
  );
}

/** The database's refusal in the user's terms, with the text of the constraint behind it. */
export async function explainRefusal(
  source: SourceReader,
  catalog: Catalog,
  refused: RefusedWrite,
  error: DatabaseError,
): Promise<KinsetError> {
  const found =
    error.facts.refusal === 'foreign key' ? await brokenForeignKey(source, catalog, refused) : undefined;
  const { message, constraint } = found ?? {
    message: error.message,
    constraint: reportedConstraint(refused.table, error),
  };
  const detail = [constraint && `Constraint ${constraint.name}:\n  ${constraint.text}`, error.detail];
  return new KinsetError(message, { detail: detail.filter(Boolean).join('\n\n') });
}
