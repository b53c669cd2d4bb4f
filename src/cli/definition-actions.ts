import { itemAt, KinsetError } from '../core/errors';
import { isPattern, matchesPattern, sameName, unknownName } from '../core/names';
import { listed } from '../core/wording';
import {
  belongsToTable,
  essentials,
  KIND_NAMES,
  KINDS,
  type Definition,
  type Kind,
} from '../directory/definition-schemas';
import {
  copyDefinition,
  definitionNamed,
  deleteDefinition,
  mayUse,
  saveDefinition,
  storedDefinitions,
  type Stored,
} from '../directory/definitions';
import { makeGeneric } from '../engines/definitions/keys-and-relationships';
import { usersWarning } from '../engines/mapping/map-rules';
import { summaryOf } from '../engines/definitions/summary';
import {
  countsText,
  exportDefinitions,
  exportText,
  fittingForm,
  formFor,
  importDefinitions,
  importLines,
  withSubordinates,
  type Form,
} from '../engines/definitions/transfer';
import { alignedLines } from '../engines/text-formats/text-table';
import { openFromShell } from './open';
import { EXIT, printLines, tell } from './output';

interface Flags {
  kind?: Kind;
  json?: boolean;
  replace?: boolean;
}

const allOf = ({ kind }: Flags): Stored[] =>
  (kind ? [kind] : KINDS).flatMap((each) => storedDefinitions(each));

/** A key or relationship may be named by the end of its name. */
function one(name: string, flags: Flags): Stored {
  const all = allOf(flags);
  const whole = all.filter((each) => sameName(each.name, name));
  const found =
    whole.length > 0
      ? whole
      : all.filter(
          (each) =>
            belongsToTable(each.definition) && each.name.toLowerCase().endsWith(`.${name.toLowerCase()}`),
        );
  if (found.length === 0)
    throw unknownName(
      `There is no ${flags.kind ? KIND_NAMES[flags.kind] : 'definition'} ${name}.`,
      name,
      all.map((each) => each.name),
    );
  if (found.length > 1)
    throw new KinsetError(
      `${name} could be ${listed(
        found.map((each) => `the ${KIND_NAMES[each.definition.kind]} ${each.name}`),
        'or',
      )}. Give its whole name, or --kind.`,
    );
  return definitionNamed(itemAt(found, 0).definition.kind, itemAt(found, 0).name);
}

function chosen(names: readonly string[], flags: Flags): Definition[] {
  const like = (pattern: string): Stored[] =>
    allOf(flags).filter(({ name, definition }) => mayUse(definition) && matchesPattern(name, pattern));
  const found = (names.length > 0 ? names : ['']).flatMap((name) =>
    isPattern(name) ? like(name) : one(name, flags),
  );
  if (found.length === 0)
    throw new KinsetError(names.length > 0 ? 'No definition matches.' : 'The directory has no definitions.');
  return found.map(({ definition }) => definition);
}

export function list(pattern: string | undefined, flags: Flags & { start?: string }): void {
  const startsThere = (definition: Definition): boolean =>
    flags.start === undefined ||
    (definition.kind === 'access' &&
      matchesPattern(definition.start || (definition.tables[0]?.name ?? ''), flags.start));
  const found = allOf(flags).filter(
    ({ name, definition }) => matchesPattern(name, pattern ?? '') && startsThere(definition),
  );
  const data = found.map(({ name, definition }) => {
    const { kind, owner, modified, security, description } = definition;
    return { kind, name, owner, modified, security, description };
  });
  if (flags.json) return printLines([JSON.stringify({ definitions: data })]);
  if (found.length === 0) return tell(`There are no definitions${pattern ? ` like ${pattern}` : ''}.`);
  printLines(
    alignedLines(
      found.map(({ name, definition }) => [
        definition.kind,
        name,
        definition.description || summaryOf(definition),
      ]),
    ),
  );
}

export function show(names: string[], flags: Flags): void {
  const definitions = chosen(names, flags);
  printLines([
    flags.json
      ? JSON.stringify({ definitions: definitions.map(essentials) })
      : exportText(definitions, 'yaml').trimEnd(),
  ]);
}

function copier(renames: boolean) {
  return (name: string, newName: string, flags: Flags): void => {
    const old = one(name, flags);
    tell(
      `${renames ? 'Renamed' : 'Copied'} ${old.name} to ${copyDefinition(old.definition.kind, old.name, newName, { renames, replace: flags.replace ?? false }).name}.${renames ? usersWarning(old.definition.kind, old.name) : ''}`,
    );
  };
}

export const [copy, rename] = [copier(false), copier(true)];

export function set(
  name: string,
  flags: Flags & Partial<Pick<Definition, 'description' | 'security'>>,
): void {
  const { definition, revision } = one(name, flags);
  const { description = definition.description, security = definition.security } = flags;
  tell(`Saved ${saveDefinition({ ...definition, description, security }, { replaces: revision }).name}.`);
}

export function generic(name: string, flags: Flags & { keep?: boolean }): void {
  const stored = one(name, flags);
  const { definition } = stored;
  if (!belongsToTable(definition)) throw new KinsetError('Only a key or a relationship can be generic.');
  tell(`Saved ${makeGeneric({ ...stored, definition }, flags.keep ?? false).name}.`);
}

export function remove(name: string, flags: Flags): void {
  const found = one(name, flags);
  deleteDefinition(found.definition.kind, found.name);
  tell(`Deleted ${found.name}.${usersWarning(found.definition.kind, found.name)}`);
}

export async function exportTo(
  names: string[],
  flags: Flags & {
    output?: string;
    format?: Form;
    subordinates?: boolean;
    append?: boolean;
    delete?: boolean;
  },
): Promise<void> {
  const { output: path, format } = flags;
  const form = format ?? (path === undefined ? 'yaml' : formFor(path));
  const { named, note } = fittingForm(chosen(names, flags), form);
  if (note) tell(note);
  if (note) process.exitCode = EXIT.findings;
  const definitions = flags.subordinates ? withSubordinates(named) : named;
  if (path === undefined && (flags.delete ?? flags.append ?? flags.json))
    throw new KinsetError('--delete, --append and --json need a file: -o FILE.');
  if (path === undefined) return printLines([exportText(definitions, form).trimEnd()]);
  const existing = flags.append ? 'append' : flags.replace ? 'replace' : 'refuse';
  await exportDefinitions({
    definitions,
    path,
    form,
    existing,
    toDelete: flags.delete ? named : [],
  });
  if (flags.json)
    printLines([
      JSON.stringify({
        output: path,
        exported: definitions.length,
        deleted: flags.delete ? named.length : 0,
      }),
    ]);
  else
    tell(
      `Exported ${countsText(definitions)} to ${path}.${flags.delete ? ` Deleted ${countsText(named)}.` : ''}`,
    );
}

interface ImportFlags extends Flags {
  continue?: boolean;
  source?: string;
  genericRelationships?: boolean;
  genericKeys?: string | true;
  owner: string;
  dryRun?: boolean;
}

export async function importFrom(path: string, flags: ImportFlags): Promise<void> {
  const { kind, replace: overwrite, genericRelationships, genericKeys, owner, dryRun } = flags;
  const source =
    flags.source === undefined
      ? undefined
      : (await openFromShell(flags.source, {}, { readOnlyReason: 'An import only reads.' })).source;
  const catalog = await source?.catalog();
  await source?.close();
  const entries = importDefinitions({
    path,
    kinds: kind && [kind],
    overwrite,
    goesOn: flags.continue,
    genericRelationships,
    genericKeys: genericKeys === true ? '*' : genericKeys,
    owner,
    dryRun,
    catalog,
  });
  printLines(
    flags.json
      ? [JSON.stringify({ dryRun: dryRun ?? false, entries })]
      : alignedLines(importLines(entries).map((line) => [line])),
  );
  if (dryRun && !flags.json) tell('That was a dry run. Nothing was changed.');
  if (entries.some(({ result }) => result === 'failed' || result === 'skipped'))
    process.exitCode = EXIT.findings;
}
