import { KinsetError, throwIfCancelled } from '../../core/errors';
import type { Task } from '../../core/task';
import { fullName } from '../../directory/definition-schemas';
import { deleteDefinition, saveDefinition } from '../../directory/definitions';
import { DatabaseError } from '../../sources/database-error';
import type { Source } from '../../sources/source';
import type { ObjectKind, PlannedObject } from './creation-plan';

export type Extra = 'triggers' | 'views' | 'definitions';

/** What it takes to make an object, in a form that can wait in a file. */
export type Creation = Pick<PlannedObject, 'kind' | 'name' | 'statements' | 'definition'>;

const ORDER: ObjectKind[] = ['table', 'index', 'primary key', 'relationship', 'view', 'trigger', 'grant'];
const EXISTS_ALREADY = /SQLSTATE (42710|42P07|42723)|error (1050|1061|1359|1826)$/;

export function inCreationOrder<T extends Creation>(objects: readonly T[]): T[] {
  return objects.toSorted((a, b) => ORDER.indexOf(a.kind) - ORDER.indexOf(b.kind));
}

/** An optional function or type serves triggers, views or both. */
function isAskedFor({ kind, place }: PlannedObject, extras: readonly Extra[]): boolean {
  if (place === 'directory') return extras.includes('definitions');
  return (kind !== 'trigger' && extras.includes('views')) || (kind !== 'view' && extras.includes('triggers'));
}

/** What is missing and wanted. With `onlyNewTables`, a table that is there gets nothing added. */
export function missingObjects(
  plan: readonly PlannedObject[],
  extras: readonly Extra[],
  onlyNewTables: boolean,
): PlannedObject[] {
  const newTables = new Set(
    plan
      .filter(({ kind, presence }) => kind === 'table' && presence === 'absent')
      .flatMap(({ tables }) => tables),
  );
  const belongsToNew = ({ kind, tables }: PlannedObject): boolean =>
    kind === 'view' ||
    (kind === 'relationship' ? tables.slice(0, 1) : tables).some((table) => newTables.has(table));
  return inCreationOrder(
    plan.filter(
      (object) =>
        object.presence === 'absent' &&
        (!object.isOptional || isAskedFor(object, extras)) &&
        (!onlyNewTables || belongsToNew(object)),
    ),
  );
}

export const canBeMade = ({ statements, definition }: Creation): boolean =>
  statements.length > 0 || definition !== undefined;

/** `mayExist` is for an object that an interrupted run may have made. Types and the like may always have been there. */
export async function createObject(
  source: Source,
  { kind, name, statements, definition }: Creation,
  task: Task,
  mayExist = false,
): Promise<void> {
  throwIfCancelled(task.signal);
  task.progress(`Creating the ${kind} ${name}`);
  if (source.readOnlyReason) throw new KinsetError(source.readOnlyReason);
  if (definition) saveDefinition(definition, { replaces: mayExist ? 'any' : undefined });
  source.refreshCatalog();
  try {
    for (const statement of statements) await source.bulk.run(statement, task.signal);
  } catch (error) {
    if (!(error instanceof DatabaseError) || error.facts.refusal === 'unreachable') throw error;
    const isThere =
      EXISTS_ALREADY.test(error.facts.code ?? '') || /already exists|errno: 121/.test(error.message);
    if (isThere && (mayExist || !ORDER.includes(kind))) return;
    const cause = /^Key \(.*$/m.exec(error.facts.native)?.[0] ?? error.message;
    throw new DatabaseError(
      `The ${kind === 'relationship' ? 'foreign key' : kind} ${name} could not be created. ${cause}`,
      error.facts,
    );
  }
}

/** Goes on past an object that the database refuses, and returns why it did. */
export async function tryToCreate(...given: Parameters<typeof createObject>): Promise<string | undefined> {
  try {
    await createObject(...given);
    return undefined;
  } catch (error) {
    if (error instanceof DatabaseError && error.facts.refusal !== 'unreachable') return error.message;
    throw error;
  }
}

/** Whatever goes with a table is left to go with it. Returns the problems. */
export async function dropObjects(
  source: Source,
  objects: readonly PlannedObject[],
  task: Task,
): Promise<string[]> {
  if (source.readOnlyReason) throw new KinsetError(source.readOnlyReason);
  const droppedTables = new Set(
    objects.filter(({ kind }) => kind === 'table').flatMap(({ tables }) => tables),
  );
  const goesAlong = ({ kind, tables: [own] }: PlannedObject): boolean =>
    (kind === 'index' || kind === 'trigger') && own !== undefined && droppedTables.has(own);
  const catalog = await source.catalog();
  const dropped = catalog.tables.filter(({ label }) => objects.some(({ existing }) => existing === label));
  const needed = dropped
    .flatMap((table) => catalog.referencesTo(table))
    .find(
      ({ child, name }) =>
        !dropped.includes(child) &&
        !objects.some((object) => object.kind === 'relationship' && object.drop && object.name === name),
    );
  if (needed)
    throw new KinsetError(
      `${needed.parent.label} cannot be dropped while ${needed.child.label} refers to it (${needed.name}). Nothing was dropped.`,
    );
  for (const table of dropped) {
    const child = await source.bulk.unlistedChild?.(table);
    if (child !== undefined)
      throw new KinsetError(
        `${table.label} cannot be dropped while ${child} refers to it. Nothing was dropped.`,
      );
  }
  for (const { definition } of objects)
    if (definition) deleteDefinition(definition.kind, fullName(definition));
  let left = inCreationOrder(
    objects.filter((object) => object.drop !== undefined && !goesAlong(object)),
  ).reverse();
  // A parent can go only after its children, so those that are refused get another turn while any succeeds.
  for (;;) {
    const refused = new Map<PlannedObject, string>();
    for (const object of left) {
      task.progress(`Dropping ${object.name}`);
      await source.bulk
        .withoutForeignKeyChecks(() => source.bulk.run(object.drop ?? '', task.signal))
        .catch((error: unknown) => {
          if (!(error instanceof DatabaseError)) throw error;
          refused.set(object, `The ${object.kind} ${object.name} could not be dropped. ${error.message}`);
        });
    }
    source.refreshCatalog();
    if (refused.size === 0 || refused.size === left.length) return [...refused.values()];
    left = [...refused.keys()];
  }
}

export function ddlText(objects: readonly (Creation & { notes?: string[] })[]): string {
  const comment = (note: string): string => `-- ${note.replace(/\s+/g, ' ')}\n`;
  const texts = inCreationOrder(objects).map(({ notes = [], statements }) =>
    [...notes.map(comment), ...statements.map((statement) => `${statement};\n`)].join(''),
  );
  return texts.filter(Boolean).join('\n');
}
