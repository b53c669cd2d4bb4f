import { basename } from 'node:path';
import { KinsetError } from '../../../core/errors';
import { typedPath } from '../../../core/locations';
import { counted, figureLines, grouped } from '../../../core/wording';
import { archiveEntries, type ArchiveEntry } from '../../../directory/archive-entries';
import { dropEntry, importArchive, rowsOf, stateOf } from '../../../engines/archive/registry';
import {
  searchArchives,
  searchSummary,
  type Search,
  type SearchedFile,
} from '../../../engines/archive/search';
import type { Dialog } from '../../dialog/dialog';
import { showForm } from '../../dialog/form-panel';
import { ListPanel, type ListHandler } from '../../dialog/list-panel';
import { TextPanel } from '../../dialog/text-panel';
import { browseFile } from '../workspace/other-database';
import type { Workspace } from '../workspace/workspace';
import { restoreForm } from './restore-form';
import { showVerdict } from './verify-form';

const STATUS = { found: 'FND', 'not found': 'NF', skipped: 'SKIP', 'not processed': 'UNK' };

function statusOf(entry: ArchiveEntry, searched: SearchedFile | undefined): string {
  if (!searched) return stateOf(entry) === 'missing' ? 'UNK' : '';
  return `${STATUS[searched.result]}${searched.rows > 0 ? ` ${grouped(searched.rows)}` : ''}`;
}

function information(entry: ArchiveEntry): string {
  const { path, source, created, owner, retainedUntil, forDeletion, tables } = entry;
  return [
    `${path} (${stateOf(entry)})`,
    `From ${source} at ${created}, registered by ${owner}.`,
    `${counted(forDeletion, 'row')} marked for deletion. Retention: ${retainedUntil || 'none'}.`,
    '',
    ...figureLines([['Table', 'Rows'], ...tables.map(({ name, rows }) => [name, grouped(rows)])]),
  ].join('\n');
}

function dropForm(dialog: Dialog, entry: ArchiveEntry): Promise<true | undefined> {
  const { path, forDeletion } = entry;
  const risk = forDeletion > 0 ? ` It may have the only copy of ${counted(forDeletion, 'row')}.` : '';
  return showForm(dialog, 'archive/drop', {
    intro: `Enter removes the entry of ${path}.${risk}`,
    submit(fields) {
      dropEntry(entry, fields.isOn('withFile'));
      dialog.say(`Removed the entry${fields.isOn('withFile') ? ' and the file' : ''}.`);
      return true;
    },
  });
}

export async function archiveList(workspace: Workspace): Promise<void> {
  const { dialog } = workspace;
  let search: Search | undefined;
  let results: SearchedFile[] = [];
  const resultFor = ({ path }: ArchiveEntry) => results.find(({ file }) => file === path);
  const onEach =
    (act: (entry: ArchiveEntry) => Promise<unknown>): ListHandler<ArchiveEntry> =>
    async (entries) => {
      for (const entry of entries) if (!dialog.isJumping) await act(entry);
    };
  const list: ListPanel<ArchiveEntry> = new ListPanel<ArchiveEntry>(dialog, 'archive/list', {
    items: archiveEntries().reverse(),
    cells: (entry) => ({
      ...{ name: basename(entry.path), created: entry.created.slice(0, 10), rows: grouped(rowsOf(entry)) },
      ...{ status: statusOf(entry, resultFor(entry)), group: entry.group, description: entry.description },
    }),
    lineHandlers: () => ({
      B: onEach(({ path }) => browseFile(workspace, path)),
      R: onEach((entry) => restoreForm(workspace, entry.path, resultFor(entry)?.rows ? search : undefined)),
      V: onEach(({ path }) => showVerdict(dialog, path)),
      I: onEach((entry) => dialog.show(new TextPanel(dialog, 'archive/information', information(entry)))),
      D: onEach(async (entry) => {
        if (await dropForm(dialog, entry)) list.items = list.items.filter((each) => each !== entry);
      }),
    }),
    handlers: () => ({
      async SEARCH() {
        await showForm(dialog, 'archive/search', {
          startsIn: 'table',
          async submit(fields) {
            const wanted = { table: fields.text('table'), where: fields.text('where') };
            [results, search] = [await searchArchives(list.items, wanted, dialog.task), wanted];
            fields.remember();
            dialog.say(searchSummary(results));
            return true;
          },
        });
      },
      async IMPORT(operands) {
        const typed = operands.last();
        if (!typed) throw new KinsetError('Name the file: IMPORT path.');
        const entry = await importArchive(typedPath(typed), dialog.task);
        list.items = archiveEntries().reverse();
        dialog.say(`Registered ${basename(entry.path)}, which has ${counted(rowsOf(entry), 'row')}.`);
      },
    }),
  });
  if (list.items.length === 0)
    dialog.say('There is no archive yet. =9.1 makes one, and IMPORT registers one.');
  await dialog.show(list);
}
