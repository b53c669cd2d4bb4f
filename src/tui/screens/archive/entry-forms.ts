// The panels that change what the directory knows of an archive.
import { basename } from 'node:path';
import { blamingField } from '../../../core/errors';
import { typedPath } from '../../../core/locations';
import { namesOf } from '../../../core/table';
import { counted, grouped } from '../../../core/wording';
import { findEntry, type ArchiveEntry, type EntryTable } from '../../../directory/archive-entries';
import { SECURITY } from '../../../directory/schema-parts';
import type { IndexChanges, IndexKind } from '../../../engines/archive/indexes';
import {
  changeEntry,
  dropEntry,
  entryOf,
  importArchive,
  rowsOf,
  updateIndexes,
  type EntrySettings,
  type Security,
} from '../../../engines/archive/registry';
import { checkChange } from '../../../engines/archive/usage';
import type { Dialog } from '../../dialog/dialog';
import type { FormFields } from '../../dialog/form-fields';
import { showForm } from '../../dialog/form-panel';
import { ListPanel } from '../../dialog/list-panel';
import { indexKindIn } from '../definitions/table-criteria';
import type { Workspace } from '../workspace/workspace';

export function dropForm(dialog: Dialog, entry: ArchiveEntry): Promise<true | undefined> {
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

const securityIn = (fields: FormFields): Security | undefined =>
  SECURITY.find((level) => level === fields.text('security'));

export function attributesForm(
  dialog: Dialog,
  { path, group, description, security, retainedUntil: until }: ArchiveEntry,
): Promise<unknown> {
  return showForm(dialog, 'archive/attributes', {
    title: `Attributes of ${basename(path)}`,
    values: { group, description, security, retain: until },
    submit: (fields) =>
      changeEntry(path, {
        ...{
          group: fields.text('group'),
          description: fields.text('description'),
          security: securityIn(fields),
        },
        ...{ retain: fields.text('retain'), shorten: fields.isOn('shorten') },
      }),
  });
}

export async function importFile(
  dialog: Dialog,
  path: string,
  settings?: EntrySettings,
): Promise<ArchiveEntry> {
  const { entry, warnings } = await importArchive(path, dialog.task, settings);
  dialog[warnings.length > 0 ? 'warn' : 'say'](
    [`Registered ${basename(path)}, which has ${counted(rowsOf(entry), 'row')}.`, ...warnings].join(' '),
  );
  return entry;
}

export async function importArchiveForm({ dialog, recent }: Workspace): Promise<void> {
  await showForm(dialog, 'archive/import', {
    async submit(fields) {
      const path = typedPath(fields.text('file'));
      const entry = await importFile(dialog, path, {
        security: findEntry(path) ? undefined : securityIn(fields),
      });
      recent.archive = path;
      if (fields.isOn('indexes')) await editIndexes(dialog, entry);
      return undefined;
    },
  });
}

async function editColumnIndexes(
  dialog: Dialog,
  table: EntryTable,
  chosen: Record<string, IndexKind>,
): Promise<void> {
  await dialog.show(
    new ListPanel<EntryTable['columns'][number], true>(dialog, 'archive/column-indexes', {
      title: `Indexes of ${table.name}`,
      items: table.columns,
      cells: ({ name, index, range }) => ({
        name,
        index: (chosen[name] ?? index).charAt(0).toUpperCase(),
        low: String(range?.[0] ?? ''),
        high: String(range?.[1] ?? ''),
      }),
      edit: ({ name }, _, text) => (chosen[name] = indexKindIn(text)),
      submit: (list) => list.close(true),
    }),
  );
}

export async function editIndexes(dialog: Dialog, entry: ArchiveEntry): Promise<void> {
  checkChange(entry);
  const changes: IndexChanges = {};
  const indexesOf = ({ name, columns }: EntryTable, kind: IndexKind): string =>
    namesOf(columns.filter((column) => (changes[name]?.[column.name] ?? column.index) === kind)).join(', ');
  await dialog.show(
    new ListPanel<EntryTable, true>(dialog, 'archive/indexes', {
      title: `Indexes of ${basename(entry.path)}`,
      items: entry.tables,
      cells: (table) => ({
        name: table.name,
        rows: grouped(table.rows),
        dense: indexesOf(table, 'dense'),
        sparse: indexesOf(table, 'sparse'),
      }),
      lineHandlers: () => ({
        async Y(tables) {
          for (const table of tables) await editColumnIndexes(dialog, table, (changes[table.name] ??= {}));
        },
        N: (tables) => tables.forEach(({ name }) => (changes[name] = {})),
        D: (tables) =>
          tables.forEach(
            ({ name, columns }) =>
              (changes[name] = Object.fromEntries(columns.map((column) => [column.name, 'none']))),
          ),
      }),
      handlers: (list) => ({
        async END() {
          if (Object.keys(changes).length > 0) {
            await updateIndexes(entry.path, () => changes);
            dialog.say('The indexes are up to date.');
          }
          list.close(true);
        },
      }),
    }),
  );
}

export async function updateForm({ dialog, recent }: Workspace): Promise<void> {
  await showForm(dialog, 'archive/file', {
    title: 'Update indexes',
    values: { file: recent.archive },
    startsIn: 'file',
    submit: (fields) =>
      editIndexes(
        dialog,
        blamingField('file', () => entryOf(typedPath(fields.text('file')))),
      ).then(() => undefined),
  });
}
