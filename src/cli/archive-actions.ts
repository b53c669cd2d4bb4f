import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { KinsetError } from '../core/errors';
import { writeTextFile } from '../core/output-file';
import { textToBytes } from '../core/raw-text';
import { withStandIns } from '../core/text-width';
import { findDefinition } from '../directory/definitions';
import {
  pacingOf,
  type ArchiveRequest,
  type DeleteRequest,
  type Pacing,
} from '../engines/archive/archive-request';
import type { ReportKind } from '../engines/archive/file-report';
import type { SplitRequest } from '../engines/archive/offline-delete';
import { withOverrides } from '../engines/archive/overrides';
import { hasSelection } from '../engines/archive/selection';
import type { InsertRequest } from '../engines/insert/insert-request';
import { newControlPath, refuseIfInterrupted } from '../engines/jobs/jobs';
import { unlessIdle } from '../engines/mapping/map-settings';
import { adjustmentsFrom, choiceFrom, type BatchFlags, type ChoiceFlags } from './archive-flags';
import { checkSelection, selectionFrom, type SelectionFlags } from './extract';
import type { ProcessFlags } from './flags';
import { loadSettingsFrom, type LoadFlags } from './insert';
import { mapSettingsFrom, type MapFlags } from './map-flags';
import { EXIT, printData, printLines, tell, watched } from './output';
import { databaseFrom, runOrRestart, runRequest } from './run-process';

type DeleteFlags = ProcessFlags &
  Pacing &
  BatchFlags & { restart?: boolean; method?: Record<string, string> };

type Labels =
  | 'group'
  | 'description'
  | 'retain'
  | 'rowLimit'
  | 'without'
  | 'security'
  | 'collection'
  | 'registerDuplicate'
  | 'actionCommit';

type ArchiveFlags = DeleteFlags &
  SelectionFlags &
  ChoiceFlags &
  Pick<ArchiveRequest, Labels> & {
    delete?: boolean;
    deferDelete?: boolean;
    index?: string[];
    duplicate?: string;
  };

const controlFor = ({ dryRun }: ProcessFlags): string | undefined => (dryRun ? undefined : newControlPath());

const overridesOf = ({ overrides }: BatchFlags): string | undefined => overrides && resolve(overrides);

const deletingFrom = (flags: DeleteFlags) => ({
  ...pacingOf(flags),
  methods: flags.method,
  detailed: flags.detailed,
  control: controlFor(flags),
});

export async function archive(address: string, flags: ArchiveFlags): Promise<void> {
  const { database, access } = databaseFrom(address, flags);
  const {
    group,
    description,
    retain,
    rowLimit,
    without,
    security,
    collection,
    registerDuplicate,
    actionCommit,
  } = flags;
  if (registerDuplicate && flags.duplicate === undefined && flags.overrides === undefined)
    throw new KinsetError('--register-duplicate needs --duplicate.');
  const given: ArchiveRequest = {
    ...{
      kind: 'archive',
      database,
      ...selectionFrom(flags),
      adjustments: adjustmentsFrom(flags),
      ...deletingFrom(flags),
    },
    ...{
      group,
      description,
      retain,
      rowLimit,
      without,
      security,
      collection,
      actionCommit,
      indexes: flags.index,
    },
    ...{ duplicate: flags.duplicate && resolve(flags.duplicate), registerDuplicate },
    deletion: flags.delete ? 'now' : flags.deferDelete ? 'later' : undefined,
  };
  const request = withOverrides(given, overridesOf(flags));
  if (!flags.restart) checkSelection({ ...flags, ...(request.output && { output: request.output }) });
  await runOrRestart(request, access, flags);
}

export async function deleteRows(
  path: string,
  address: string,
  flags: DeleteFlags & { keep?: string[] },
): Promise<void> {
  const { database, access } = databaseFrom(address, flags);
  const request: DeleteRequest = {
    kind: 'delete',
    file: resolve(path),
    database,
    keep: flags.keep,
    actions: flags.actions,
    ...deletingFrom(flags),
  };
  await runOrRestart(withOverrides(request, overridesOf(flags)), access, flags);
}

export async function restore(
  path: string,
  address: string,
  flags: LoadFlags & MapFlags & ChoiceFlags & BatchFlags & { subset?: string },
): Promise<void> {
  const { subset, actions, commitMinutes, detailed } = flags;
  if (!existsSync(path) && findDefinition('collection', path))
    throw new KinsetError(
      `${path} is a collection, and a restore takes one archive. kinset archives list --collection ${path} names them.`,
    );
  const [choice, settings] = [choiceFrom(flags), loadSettingsFrom(path, flags, 'archive')];
  const { database, access } = databaseFrom(address, flags);
  const given: InsertRequest = {
    ...{ ...settings, database, commitMinutes, detailed, control: controlFor(flags) },
    maps: unlessIdle((await mapSettingsFrom(flags, false)) ?? {}),
    restore: { ...choice, actions, subset: subset && resolve(subset) },
  };
  const request = withOverrides(given, overridesOf(flags));
  if (request.restore?.subset !== undefined && !hasSelection(request.restore))
    throw new KinsetError('A subset needs criteria.');
  await runOrRestart(request, access, flags);
}

export async function load(
  path: string,
  address: string,
  flags: Omit<LoadFlags, 'mode'> & MapFlags & { existing: 'refuse' | 'append' | 'replace' },
): Promise<void> {
  const settings = loadSettingsFrom(path, { ...flags, mode: 'insert' }, 'archive');
  const { database, access } = databaseFrom(address, flags);
  const [maps, existing] = [
    await mapSettingsFrom(flags),
    flags.existing === 'refuse' ? 'empty' : flags.existing,
  ] as const;
  const request: InsertRequest = { ...settings, database, maps, load: existing, control: controlFor(flags) };
  if (!flags.restart && existing === 'append') refuseIfInterrupted(request);
  await runOrRestart(request, access, flags);
}

export async function subset(path: string, flags: SelectionFlags & ChoiceFlags): Promise<void> {
  checkSelection({ ...flags, start: '' });
  const { output, replace } = selectionFrom(flags);
  const database = { address: resolve(path) };
  await runRequest(
    { kind: 'archive', database, subset: choiceFrom(flags), output, replace, control: controlFor(flags) },
    {},
    flags,
  );
}

export async function verify(path: string, { json }: ProcessFlags): Promise<void> {
  const { verifyArchive } = await import('../engines/archive/verify');
  const { report: verdict, lines, summary } = await watched((task) => verifyArchive(path, task));
  printLines(json ? [JSON.stringify(verdict)] : lines.map(withStandIns));
  if (!json) tell(summary);
  process.exitCode = verdict.isWhole ? EXIT.done : EXIT.findings;
}

export async function report(
  path: string,
  { show, output, replace = false }: { show: ReportKind; output?: string; replace?: boolean },
): Promise<void> {
  const pieces = (await import('../engines/archive/file-report')).fileReport(resolve(path), show);
  if (output !== undefined) return writeTextFile(resolve(output), pieces, replace);
  for (const piece of pieces) printData(textToBytes(piece));
}

export async function split(
  unload: string,
  files: string[],
  flags: Omit<SplitRequest, 'unload' | 'archives'> & ProcessFlags,
): Promise<void> {
  const { offlineDelete, splitSummary } = await import('../engines/archive/offline-delete');
  const request = {
    ...flags,
    unload,
    archives: files.map((path) => resolve(path)),
    delta: resolve(flags.delta),
    discard: resolve(flags.discard),
  };
  const counts = await watched((task) => offlineDelete(request, task));
  if (flags.json) printLines([JSON.stringify(counts)]);
  else tell(splitSummary(counts));
  process.exitCode = counts.notFound > 0 ? EXIT.findings : EXIT.done;
}
