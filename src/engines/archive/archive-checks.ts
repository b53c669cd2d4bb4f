// All that can be found wrong with an archive before a row is read.
import { existsSync } from 'node:fs';
import { Catalog } from '../../core/catalog';
import { blamingField, KinsetError } from '../../core/errors';
import { checkOutputPath } from '../../core/output-file';
import type { Table } from '../../core/table';
import { findEntry } from '../../directory/archive-entries';
import { checkName } from '../../directory/definitions';
import { withExtract } from '../../sources/extract/extract-file';
import { readHeader } from '../../sources/extract/format';
import type { Plan } from '../definitions/plan';
import type { ArchiveRequest } from './archive-request';
import { methodIn } from './delete-checks';
import { indexChangesIn } from './indexes';
import { marksIn } from './marks';
import { checkRemovable } from './registry';
import { checkRetention, daysAfter, today } from './retention';
import { checkChange } from './usage';

export function checkArchiveOutput({
  output,
  duplicate,
  collection,
  replace = false,
  database,
}: ArchiveRequest): void {
  if (collection !== undefined) checkName(collection);
  if (output === undefined) return;
  if (output === database.address) throw new KinsetError(`${output} is the source. Choose another name.`);
  if (duplicate === output)
    throw new KinsetError('The duplicate needs a name of its own.', { field: 'duplicate' });
  if (duplicate !== undefined) blamingField('duplicate', () => checkOutputPath(duplicate, false));
  checkOutputPath(output, replace && 'archive');
  if (!existsSync(output)) return checkEntryGoes(output, replace);
  if (!readHeader(output).isArchive)
    throw new KinsetError(`${output} is not an archive, so it is not replaced. Choose another name.`);
  checkRemovable(output);
  if (withExtract(output, marksIn).size > 0)
    throw new KinsetError(
      `${output} may have the only copy of rows that were deleted, so it is not replaced. Choose another name.`,
    );
}

/** The file may only have moved to other storage, and then its entry is all that tells of it. */
function checkEntryGoes(path: string, replace: boolean): void {
  const entry = findEntry(path);
  if (!entry) return;
  checkChange(entry);
  checkRetention(path, entry.retainedUntil);
  if (!replace)
    throw new KinsetError(
      `The directory has an archive ${path} from ${entry.created}, whose file is missing. Choose another name, or ask to replace the entry (--replace).`,
    );
}

/** Days count from when it was last saved. */
function lastDayOf({ expires, modified }: Plan['definition']): string {
  if (!/^\d{1,5}$/.test(expires)) return expires;
  return modified === '' || Number(expires) === 0 ? '' : daysAfter(modified.slice(0, 10), Number(expires));
}

export const isDefined = ({ definition, localDefinition }: ArchiveRequest): boolean =>
  (definition ?? localDefinition) !== undefined;

export function checkArchivePlan(
  request: ArchiveRequest,
  { definition, tables, paths, catalog }: Plan,
): void {
  const refuse = (problem: string): KinsetError =>
    new KinsetError(`${definition.name} ${problem}`, { field: 'definition' });
  const lastDay = lastDayOf(definition);
  if (lastDay !== '' && lastDay < today()) throw refuse(`expired on ${lastDay}.`);
  if (isDefined(request) && request.deletion && !tables.some(({ entry }) => entry.deleteAfterArchive))
    throw refuse(
      'has no table to delete from. Give some Y under DAA, in the definition or for this run (FLAGS, --delete-table).',
    );
  const unknown = paths.find(({ status }) => status === 'unknown');
  if (unknown && request.unknown === 'fail')
    throw refuse(
      `has the relationship ${unknown.entry.name}, which this database lacks. UNKNOWN ALLOW would pass over it.`,
    );
  indexChangesIn(
    new Catalog(
      tables.map(({ table }) => table),
      [],
    ),
    request.indexes ?? [],
  );
  for (const [table, method] of Object.entries(request.methods ?? {}))
    methodIn(method, catalog.table(table).label);
}

export function cascadeWarnings({ tables, catalog }: Plan, marked: Iterable<Table>): string[] {
  return [...marked].flatMap((table) =>
    catalog
      .referencesTo(table)
      .filter(({ child, onDelete }) => onDelete === 'cascade' && !tables.some((each) => each.table === child))
      .map(
        ({ child }) =>
          `Deletes from ${table.label} cascade to ${child.label}, which is not archived. A row with children there is withheld.`,
      ),
  );
}
