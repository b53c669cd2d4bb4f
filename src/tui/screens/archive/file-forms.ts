// The panels that only look at one archive.
import { basename } from 'node:path';
import { blamingField } from '../../../core/errors';
import { typedPath } from '../../../core/locations';
import { grouped } from '../../../core/wording';
import { fileReport, type ReportKind } from '../../../engines/archive/file-report';
import { logged } from '../../../engines/archive/usage';
import { verifyArchive } from '../../../engines/archive/verify';
import { ExtractFile } from '../../../sources/extract/extract-file';
import type { Dialog } from '../../dialog/dialog';
import { showForm } from '../../dialog/form-panel';
import { showListing } from '../../dialog/listing-panel';
import { TextPanel } from '../../dialog/text-panel';
import { browseFile } from '../workspace/other-database';
import type { Workspace } from '../workspace/workspace';

const MODES: Record<string, ReportKind> = { S: 'summary', A: 'definition', D: 'deleted', R: 'all' };
const MOST_LINES = 20_000;

export async function showVerdict(dialog: Dialog, path: string): Promise<undefined> {
  const { report, lines, summary } = await verifyArchive(path, dialog.task);
  if (report.isWhole) dialog.say(summary);
  else dialog.warn(summary);
  return dialog.show(new TextPanel(dialog, 'archive/verdict', lines.join('\n')));
}

export async function verifyForm({ dialog, recent }: Workspace): Promise<void> {
  await showForm(dialog, 'archive/file', {
    values: { file: recent.archive },
    startsIn: 'file',
    submit(fields) {
      fields.remember();
      return showVerdict(dialog, typedPath(fields.text('file')));
    },
  });
}

export function showReport(dialog: Dialog, path: string, kind: ReportKind): Promise<undefined> {
  let lines: string[] = [];
  for (const piece of fileReport(path, kind)) {
    lines = lines.concat(piece.slice(0, -1).split('\n'));
    if (lines.length < MOST_LINES) continue;
    dialog.warn(`These are its first ${grouped(lines.length)} lines. OUTPUT writes all of them.`);
    break;
  }
  return showListing(dialog, `Archive ${basename(path)}`, lines, () => fileReport(path, kind));
}

/** Asks how to look at an archive. Without `withTables`, only as text. */
export async function browseForm(
  workspace: Workspace,
  file = workspace.recent.archive,
  mode = 'T',
): Promise<void> {
  const { dialog } = workspace;
  await showForm(dialog, 'archive/browse', {
    values: { file, mode },
    startsIn: mode === 'T' ? 'file' : 'mode',
    async submit(fields) {
      const [path, kind] = [typedPath(fields.text('file')), MODES[fields.text('mode')]];
      blamingField('file', () => new ExtractFile(path).close());
      fields.remember();
      await (kind ? logged('BROW', path, () => showReport(dialog, path, kind)) : browseFile(workspace, path));
      return undefined;
    },
  });
}
