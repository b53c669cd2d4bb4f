import { KinsetError } from '../core/errors';
import { loginName } from '../core/locations';
import { named, unknownName } from '../core/names';
import { localTimestamp, sentence } from '../core/wording';
import { firstProblem } from '../core/yaml-file';
import { directoryPath, reading, writing } from './database';
import {
  definitionSchema,
  essentials,
  fullName,
  isOfTable,
  KIND_NAMES,
  type Definition,
  type DefinitionOf,
  type Kind,
} from './definition-schemas';

export interface Stored<D extends Definition = Definition> {
  name: string;
  definition: D;
  /** It goes up with each save, by which a change by someone else is noticed. */
  revision: number;
}

/** Saving would replace something that the user has not seen. */
export class WouldReplace extends KinsetError {}

export function storedDefinitions<K extends Kind>(kind: K): Stored<DefinitionOf<K>>[] {
  const rows = reading((database) =>
    database
      .prepare<[string], { name: string; revision: number; body: string }>(
        'SELECT * FROM definitions WHERE kind = ? ORDER BY name COLLATE NOCASE',
      )
      .all(kind),
  );
  return (rows ?? []).map(({ name, revision, body }) => {
    try {
      return { name, revision, definition: definitionSchema.parse(JSON.parse(body)) as DefinitionOf<K> };
    } catch {
      throw new KinsetError(`The ${KIND_NAMES[kind]} ${name} in ${directoryPath()} is damaged.`);
    }
  });
}

export function findDefinition<K extends Kind>(kind: K, name: string): Stored<DefinitionOf<K>> | undefined {
  return named(storedDefinitions(kind), name)[0];
}

export function mayUse({ security, owner }: Definition): boolean {
  return security !== 'private' || owner === loginName();
}

/** Why this user may not change a definition, if that is so. */
export function changeObstacle(definition: Definition): string | undefined {
  const { security, owner } = definition;
  return security === 'public' || owner === loginName()
    ? undefined
    : `${fullName(definition)} is ${security}: only ${owner} may change it.`;
}

/** A definition that exists and that this user may use. A key or relationship may be named by the end of its name. */
export function definitionNamed<K extends Kind>(kind: K, name: string): Stored<DefinitionOf<K>> {
  const all = storedDefinitions(kind);
  const byEnding = !isOfTable(kind)
    ? []
    : all.filter((each) => each.name.toLowerCase().endsWith(`.${name.toLowerCase()}`));
  const found = named(all, name)[0] ?? (byEnding.length === 1 ? byEnding[0] : undefined);
  if (!found)
    throw unknownName(
      `There is no ${KIND_NAMES[kind]} ${name}.`,
      name,
      [...byEnding, ...all].map((each) => each.name),
    );
  if (!mayUse(found.definition))
    throw new KinsetError(`${found.name} is private to ${found.definition.owner}.`);
  return found;
}

/** A name that the user gives must be one word in a command, and no pattern. */
export function checkName(name: string): string {
  if (/^[^\s%*;'"\p{C}]+$/u.test(name)) return name;
  throw new KinsetError(`The name ${name} has a blank, a quote or one of % * ; in it.`, { field: 'name' });
}

export interface SaveOptions {
  /** The revision that was edited, or `any`. Without one the name must be free. */
  replaces?: number | 'any' | undefined;
  /** Keeps the owner and time that the definition has, as an import may. */
  asItIs?: boolean | undefined;
}

export function saveDefinition<D extends Definition>(
  given: D,
  { replaces, asItIs }: SaveOptions = {},
): Stored<D> {
  const problem = firstProblem(definitionSchema.safeParse(given));
  if (problem) throw new KinsetError(sentence(problem.text));
  const name = fullName(given);
  if (!isOfTable(given.kind)) checkName(name);
  if (
    (given.kind === 'reconciliation' || given.kind === 'report') &&
    /"\w+:\/\/[^"/@]*:[^"@]*@|[?&]password=/.test(JSON.stringify(given))
  )
    throw new KinsetError(
      'Passwords are never saved. Take it out of the URL; you are asked for it when it is needed.',
    );
  return writing((database) => {
    const old = findDefinition(given.kind, name);
    const obstacle = old && changeObstacle(old.definition);
    if (obstacle) throw new KinsetError(obstacle);
    if (old && replaces === undefined)
      throw new WouldReplace(`The ${KIND_NAMES[given.kind]} ${old.name} exists already.`);
    if (old && replaces !== 'any' && replaces !== old.revision)
      throw new WouldReplace(
        `${old.name} was saved by someone else at ${old.definition.modified}, after you opened it.`,
      );
    const keepsOwner = old && given.security === old.definition.security;
    const stamp = {
      owner: keepsOwner ? old.definition.owner : loginName(),
      modified: localTimestamp().slice(0, 19),
    };
    const definition = {
      ...given,
      ...stamp,
      ...(asItIs ? { owner: given.owner || stamp.owner, modified: given.modified || stamp.modified } : {}),
    };
    const revision = (old?.revision ?? 0) + 1;
    database
      .prepare('DELETE FROM definitions WHERE kind = ? AND name = ?')
      .run(given.kind, old?.name ?? name);
    database
      .prepare('INSERT INTO definitions VALUES (?, ?, ?, ?)')
      .run(given.kind, name, revision, JSON.stringify(essentials(definition)));
    return { name, definition, revision };
  });
}

export function deleteDefinition(kind: Kind, name: string): void {
  writing((database) => {
    const found = definitionNamed(kind, name);
    const obstacle = changeObstacle(found.definition);
    if (obstacle) throw new KinsetError(obstacle);
    database.prepare('DELETE FROM definitions WHERE kind = ? AND name = ?').run(kind, found.name);
  });
}

/** A key's name is its table, a relationship keeps its child, and a step's aliases stay with the original. */
function underName(definition: Definition, name: string): Definition {
  if (definition.kind === 'key') return { ...definition, table: name };
  if (definition.kind === 'step' && findDefinition('step', definition.name))
    return { ...definition, name, aliases: [] };
  const prefix =
    definition.kind === 'relationship' && name.startsWith(`${definition.child}.`)
      ? definition.child.length + 1
      : 0;
  return { ...definition, name: name.slice(prefix) };
}

export function copyDefinition(
  kind: Kind,
  name: string,
  newName: string,
  { renames = false, replace = false } = {},
): Stored {
  return writing(() => {
    const { definition } = definitionNamed(kind, name);
    if (renames) deleteDefinition(kind, name);
    return saveDefinition(underName(definition, newName), {
      replaces: replace ? 'any' : undefined,
      asItIs: renames,
    });
  });
}
