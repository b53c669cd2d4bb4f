import { resolve } from 'node:path';
import { KinsetError } from '../core/errors';
import { withStandIns } from '../core/text-width';
import { pacingOf, type ArchiveRequest, type Pacing } from '../engines/archive/archive-request';
import { newControlPath } from '../engines/jobs/jobs';
import { checkSelection, selectionFrom, type SelectionFlags } from './extract';
import type { ProcessFlags } from './flags';
import { loadSettingsFrom, type LoadFlags } from './insert';
import { EXIT, printLines, tell, watched } from './output';
import { databaseFrom, runOrRestart } from './run-process';

type DeleteFlags = ProcessFlags & Pacing & { restart?: boolean };
type ArchiveFlags = DeleteFlags &
  SelectionFlags &
  Pick<ArchiveRequest, 'group' | 'description' | 'retain' | 'rowLimit'> & {
    delete?: boolean;
    deferDelete?: boolean;
  };

const controlFor = ({ dryRun }: ProcessFlags): string | undefined => (dryRun ? undefined : newControlPath());

export async function archive(address: string, flags: ArchiveFlags): Promise<void> {
  if (!flags.restart) checkSelection(flags);
  const { database, access } = databaseFrom(address, flags);
  const { group, description, retain, rowLimit } = flags;
  const request: ArchiveRequest = {
    ...{
      kind: 'archive',
      database,
      ...selectionFrom(flags),
      ...pacingOf(flags),
      group,
      description,
      rowLimit,
    },
    deletion: flags.delete ? 'now' : flags.deferDelete ? 'later' : undefined,
    retain,
    control: controlFor(flags),
  };
  await runOrRestart(request, access, flags);
}

export async function deleteRows(
  path: string,
  address: string,
  flags: DeleteFlags & { keep?: string[] },
): Promise<void> {
  const { database, access } = databaseFrom(address, flags);
  await runOrRestart(
    {
      kind: 'delete',
      file: resolve(path),
      database,
      keep: flags.keep,
      ...pacingOf(flags),
      control: controlFor(flags),
    },
    access,
    flags,
  );
}

export async function restore(
  path: string,
  address: string,
  flags: LoadFlags & { start?: string; where?: string },
): Promise<void> {
  const { start, where } = flags;
  if (where !== undefined && start === undefined)
    throw new KinsetError('--where needs the table that it is about: --start TABLE.');
  const settings = loadSettingsFrom(path, flags, 'archive');
  const { database, access } = databaseFrom(address, flags);
  await runOrRestart(
    { ...settings, database, restore: { start, where }, control: controlFor(flags) },
    access,
    flags,
  );
}

export async function verify(path: string, { json }: ProcessFlags): Promise<void> {
  const { verifyArchive } = await import('../engines/archive/verify');
  const { report, lines, summary } = await watched((task) => verifyArchive(path, task));
  printLines(json ? [JSON.stringify(report)] : lines.map(withStandIns));
  if (!json) tell(summary);
  process.exitCode = report.isWhole ? EXIT.done : EXIT.findings;
}
