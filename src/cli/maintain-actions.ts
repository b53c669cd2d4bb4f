import { resolve } from 'node:path';
import { KinsetError, messageOf } from '../core/errors';
import { unknownName } from '../core/names';
import { writeTextFile } from '../core/output-file';
import { textToBytes } from '../core/raw-text';
import type { Task } from '../core/task';
import { readTextFile } from '../core/text-file';
import { withStandIns } from '../core/text-width';
import { counted } from '../core/wording';
import { definitionNamed, saveDefinition } from '../directory/definitions';
import { procedureSchema, type Procedure } from '../directory/utility-schemas';
import { newControlPath } from '../engines/jobs/jobs';
import { loggedText } from '../engines/sql/script-report';
import { splitScript } from '../engines/sql/splitter';
import { textTable } from '../engines/text-formats/text-table';
import {
  parseServerCommand,
  runServerCommand,
  SERVER_COMMANDS,
  syntaxLines,
} from '../engines/upkeep/commands';
import {
  allObjects,
  makeShadows,
  objectName,
  objectsLike,
  ownCatalogMap,
  withDependents,
  type UpkeepObject,
} from '../engines/upkeep/objects';
import { copyDatabase, isProblem, recoverFromCopy } from '../engines/upkeep/run-upkeep';
import { upkeepScript, utilitiesOf } from '../engines/upkeep/script';
import {
  cancelSession,
  serverState,
  stateLines,
  type StateEntry,
  type View,
} from '../engines/upkeep/server-state';
import type { Source } from '../sources/source';
import { raw } from '../sources/sql/fragment';
import { upkeepOf } from '../sources/upkeep';
import type { ProcessFlags, SourceFlags } from './flags';
import { openFromShell } from './open';
import { EXIT, printData, printLines, tell, watched } from './output';
import { databaseFrom, runAsJob } from './run-process';
import { settingsFrom, type WritingFlags } from './utility-actions';

type ScriptFlags = WritingFlags &
  Partial<
    Record<'utility' | 'tables' | 'message' | 'command' | 'procedure', string[]> &
      Record<'indexes' | 'template' | 'save', string> &
      Record<'dependents' | 'catalogMap' | 'run' | 'yes', boolean>
  > & { var?: Record<string, string> };

async function withSource<T>(
  address: string,
  flags: SourceFlags,
  work: (source: Source, task: Task) => Promise<T>,
): Promise<T> {
  const { source } = await openFromShell(address, flags, { forScripts: true });
  try {
    return await watched((task) => work(source, task));
  } finally {
    await source.close();
  }
}

const listing =
  (...views: View[]) =>
  (address: string, flags: ProcessFlags) =>
    withSource(address, flags, async (source, { signal }) => {
      const all: [View, StateEntry[]][] = [];
      for (const view of views) all.push([view, await serverState(source, view, signal)]);
      printLines(
        flags.json
          ? [JSON.stringify(Object.fromEntries(all))]
          : all
              .flatMap(([view, entries], at) => [...(at > 0 ? [''] : []), ...stateLines(view, entries)])
              .map(withStandIns),
      );
      if (all.some(([view, entries]) => view === 'lockWaits' && entries.length > 0))
        process.exitCode = EXIT.findings;
    });

export const activity = listing('activity');
export const locks = listing('lockWaits');
export const sizes = listing('facts', 'sizes');

export const cancel = (
  address: string,
  id: string,
  flags: SourceFlags & { terminate?: boolean },
): Promise<void> =>
  withSource(address, flags, async (source) =>
    tell(await cancelSession(source, id, flags.terminate ?? false)),
  );

export async function command(
  address: string,
  words: string[],
  flags: SourceFlags & { file?: string },
): Promise<void> {
  const text = words.join(' ').trim();
  if (flags.file === undefined && (text === '' || text.toUpperCase() in SERVER_COMMANDS))
    return printLines(syntaxLines(text ? [text.toUpperCase()] : undefined));
  const lines = flags.file === undefined ? [text] : readTextFile(flags.file).split(/\r?\n/);
  const commands = lines.flatMap((line, at) => {
    try {
      return line.trim() === '' || /^[*#]/.test(line) ? [] : parseServerCommand(line);
    } catch (error) {
      throw flags.file === undefined
        ? error
        : new KinsetError(`${flags.file}, line ${at + 1}: ${messageOf(error)}`);
    }
  });
  await withSource(address, flags, async (source, { signal }) => {
    for (const each of commands) printLines((await runServerCommand(source, each, signal)).map(withStandIns));
  });
}

async function runAsScript(address: string, script: string, flags: ProcessFlags): Promise<void> {
  const { database, access } = databaseFrom(address, flags);
  const print = flags.json ? undefined : (bytes: Uint8Array): void => printData(bytes, true);
  await runAsJob(
    { request: { kind: 'utility', database, work: { tool: 'upkeep', script }, control: newControlPath() } },
    { ...access, print },
    flags,
  );
}

export const run = (address: string, path: string, flags: ProcessFlags): Promise<void> =>
  runAsScript(address, readTextFile(path), flags);

async function chosenObjects(
  source: Source,
  { tables = [''], indexes = '', dependents, catalogMap = true }: ScriptFlags,
): Promise<UpkeepObject[]> {
  const [all, catalog] = [await allObjects(source, catalogMap), await source.catalog()];
  const chosen = tables.flatMap((pattern) => {
    const found = objectsLike(all, pattern, indexes);
    if (found.length === 0 && pattern !== '')
      throw unknownName(`No table matches ${pattern}.`, pattern, all.map(objectName));
    return found;
  });
  return [...new Set(dependents ? chosen.flatMap((object) => withDependents(all, catalog, object)) : chosen)];
}

export async function script(address: string, flags: ScriptFlags): Promise<void> {
  const {
    message: messages = [],
    command: commands = [],
    template,
    var: variables,
    save,
    output,
    replace = false,
    allowProduction,
  } = flags;
  const own: Procedure = {
    codes: flags.utility?.flatMap((text) => text.split(/[ ,]+/)) ?? [],
    messages,
    commands,
    template: template && resolve(template),
    variables,
  };
  const saved = (flags.procedure ?? [])
    .map((name) => definitionNamed('procedure', name).definition)
    .map((each) => ({ ...each, variables: { ...each.variables, ...variables } }));
  if (own.codes.length + saved.length === 0) throw new KinsetError('Say which utilities to run (--utility).');
  const made = await withSource(address, flags, async (source) => {
    if (save === undefined)
      return upkeepScript({
        source,
        target: databaseFrom(address, flags).database,
        objects: await chosenObjects(source, flags),
        procedures: [own, ...saved],
        allowProduction,
      });
    utilitiesOf({ source, procedures: [own] });
    tell(
      `Saved the procedure ${saveDefinition(settingsFrom(procedureSchema, { ...own, kind: 'procedure', name: save }), { replaces: replace ? 'any' : undefined }).name}.`,
    );
    return undefined;
  });
  if (!made) return;
  made.skipped.forEach(tell);
  if (output !== undefined) await writeTextFile(resolve(output), [made.script], replace);
  if (flags.run && made.destroys && !flags.yes)
    throw new KinsetError('A recovery overwrites the database. If that is meant, add --yes.');
  if (flags.run) await runAsScript(address, made.script, flags);
  else if (output === undefined) printLines([flags.json ? JSON.stringify(made) : made.script.trimEnd()]);
}

export function shadow(address: string, name: string | undefined, flags: SourceFlags): Promise<void> {
  const map = name === undefined ? ownCatalogMap() : definitionNamed('catalog-map', name).definition;
  if (!map) throw new KinsetError('You have no catalog map. Option U.C makes one.');
  return withSource(address, flags, async (source) =>
    tell(`The shadows of ${map.name} have ${counted(await makeShadows(source, map), 'row')}.`),
  );
}

export function step(address: string, text: string, flags: SourceFlags): Promise<void> {
  return withSource(address, flags, async ({ session: { connection, dialect } }, { signal }) => {
    for (const statement of splitScript(text, dialect.lexicon)) {
      printLines([withStandIns(loggedText(statement.text))]);
      const execution = await connection.execute(raw(statement.text), signal);
      const { columns = [], batches } = execution;
      for await (const rows of batches) {
        const { header, line } = textTable(columns, rows);
        if (rows.length > 0) printData(textToBytes(header + rows.map(line).join('')), true);
        if (rows.some((row) => isProblem(columns, row))) process.exitCode = EXIT.findings;
      }
      (await execution.completion()).warnings.forEach(tell);
    }
    if (connection.inTransaction) await connection.commit();
  });
}

function sqlitePath(source: Source): string {
  if (upkeepOf(source).family !== 'sqlite')
    throw new KinsetError(
      `${source.name} is not a SQLite file. The utilities IC and RC of kinset maintain script use its server's own programs.`,
    );
  return source.address;
}

export async function copy(address: string, path: string, flags: SourceFlags): Promise<void> {
  copyDatabase(
    await withSource(address, flags, (source) => Promise.resolve(sqlitePath(source))),
    resolve(path),
  );
  tell(`Wrote ${resolve(path)}`);
}

export async function recover(address: string, path: string, flags: SourceFlags): Promise<void> {
  const own = await withSource(address, flags, (source) =>
    source.readOnlyReason
      ? Promise.reject(new KinsetError(source.readOnlyReason))
      : Promise.resolve(sqlitePath(source)),
  );
  await recoverFromCopy(resolve(path), own);
  tell(`${own} is now as ${path} has it.`);
}
