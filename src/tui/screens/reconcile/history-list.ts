import { join } from 'node:path';
import { cycleText } from '../../../core/cycle-id';
import { KinsetError } from '../../../core/errors';
import { typedPath } from '../../../core/locations';
import { writeTextFile } from '../../../core/output-file';
import { scratchFolder } from '../../../core/scratch-folder';
import { namesOf } from '../../../core/table';
import { counted, figureLines, grouped } from '../../../core/wording';
import { cyclesOf, entities, type Entity } from '../../../directory/history';
import { AGE_UNITS, aging, agingLines } from '../../../engines/reconcile/history/aging';
import {
  copyHistory,
  correctHistory,
  deleteHistory,
  entityNamed,
  entitySummary,
  historyTable,
  historyText,
  rowsMatching,
  writeHistoryDatabase,
  type HistoryFilter,
} from '../../../engines/reconcile/history/stored-history';
import { reloadHistory, unloadText } from '../../../engines/reconcile/history/unload';
import { keyShown } from '../../../engines/reconcile/keys';
import type { TextFormat } from '../../../engines/text-formats/row-format';
import type { Dialog } from '../../dialog/dialog';
import { listIn, type FormFields } from '../../dialog/form-fields';
import { showForm } from '../../dialog/form-panel';
import { ListPanel } from '../../dialog/list-panel';
import { showListing } from '../../dialog/listing-panel';
import { panelDefinition } from '../../dialog/panel-definition';
import { confirm } from '../../dialog/text-panel';
import type { Workspace } from '../workspace/workspace';
import { browseKeys } from './results';

const FILTER_FIELDS = ['key', 'job', 'from', 'through', 'code', 'since', 'until'];

const filterIn = (fields: FormFields): HistoryFilter =>
  Object.fromEntries(FILTER_FIELDS.map((name) => [name, fields.text(name) || undefined]));

/** Asks which rows, and for some more of the form's fields. `act` gives what to tell, or nothing to stay. */
async function withRows(
  dialog: Dialog,
  title: string,
  more: readonly string[],
  act: (filter: HistoryFilter, fields: FormFields) => Promise<string | undefined> | string,
): Promise<void> {
  const fields = panelDefinition('reconcile/filter').fields.filter(({ name }) =>
    [...more, ...FILTER_FIELDS].includes(name),
  );
  const done = await showForm(dialog, 'reconcile/filter', {
    title,
    fields,
    startsIn: more[0] ?? 'key',
    submit: (own) => act(filterIn(own), own),
  });
  if (done) dialog.say(done);
}

async function correctForm(dialog: Dialog, entity: Entity, key: string, cycle: string): Promise<boolean> {
  const [row] = rowsMatching(entity, { key: keyShown(key), from: cycle, through: cycle });
  const { columns, valuesOf } = historyTable(entity);
  const names = Object.keys(entity.items);
  const values = Object.fromEntries(
    names.map((name) => [name, (row && valuesOf(row)[columns.findLastIndex(([own]) => own === name)]) ?? '']),
  );
  const done = await showForm(dialog, 'reconcile/correct', {
    title: `Correct ${keyShown(key)} in ${cycle}`,
    fields: names.map((name) => ({
      name,
      label: name,
      type: 'text',
      width: 24,
      help: 'Its stored value. A blank removes it.',
    })),
    values,
    submit(fields) {
      const changed = names
        .filter((name) => fields.text(name) !== values[name])
        .map((name) => [name, fields.text(name)] as const);
      if (changed.length > 0) correctHistory(entity, keyShown(key), cycle, Object.fromEntries(changed));
      return changed.length > 0;
    },
  });
  return done ?? false;
}

async function browseHistory(workspace: Workspace, name: string, filter: HistoryFilter): Promise<undefined> {
  const folder = scratchFolder();
  try {
    for (let [turn, shown] = [1, 0]; shown < turn; shown++) {
      const [entity, path] = [entityNamed(name), join(folder.path, String(turn))];
      if (writeHistoryDatabase(entity, filter, path) === 0) throw new KinsetError('No row matches.');
      await browseKeys(
        workspace,
        path,
        'reconcile/history',
        { entity: entity.name, afterKey: 'Cycle' },
        (browser) => {
          browser.handlers.CORRECT = async () => {
            const { key, text } = browser.rowAtHand;
            if (!(await correctForm(workspace.dialog, entity, key, text('Cycle')))) return;
            workspace.dialog.say(`Corrected ${keyShown(key)}, and marked it as adjusted.`);
            turn++;
            browser.close();
          };
        },
      );
    }
    return undefined;
  } finally {
    folder.remove();
  }
}

async function agingForm(dialog: Dialog, entity: Entity): Promise<void> {
  const ofType = (type: string): string[] =>
    Object.keys(entity.items).filter((name) => entity.items[name] === type);
  await showForm(dialog, 'reconcile/aging', {
    values: { date: ofType('date')[0], items: ofType('amount').slice(0, 2).join(', ') },
    submit(fields) {
      const [text, number] = [
        (name: string) => fields.text(name),
        (name: string) => fields.number(name) || undefined,
      ];
      const request = {
        date: text('date'),
        items: listIn(text('items')),
        asOf: text('asOf'),
        key: text('key'),
        segments: number('segments'),
        length: number('length'),
      };
      return showListing(
        dialog,
        `Aging of ${entity.name}`,
        agingLines(
          aging(entity, {
            ...request,
            buckets: listIn(text('buckets')).map(Number),
            unit: AGE_UNITS.find((unit) => unit === text('unit')),
          }),
        ),
      );
    },
  });
}

function lineHandlersFor(workspace: Workspace): Record<string, (entity: Entity) => Promise<unknown>> {
  const { dialog } = workspace;
  const writing =
    (
      title: string,
      more: string[],
      pieces: (entity: Entity, filter: HistoryFilter, fields: FormFields) => Iterable<string>,
    ) =>
    (entity: Entity) =>
      withRows(dialog, `${title} ${entity.name}`, ['file', 'replace', ...more], async (filter, fields) => {
        await writeTextFile(
          typedPath(fields.text('file')),
          pieces(entity, filter, fields),
          fields.isOn('replace'),
        );
        return `Written to ${typedPath(fields.text('file'))}.`;
      });
  return {
    S: ({ name }) => browseHistory(workspace, name, {}),
    F: ({ name }) =>
      withRows(dialog, `Browse ${name}`, [], (filter) => browseHistory(workspace, name, filter)),
    Y: ({ name }) =>
      showListing(
        dialog,
        `Cycles of ${name}`,
        figureLines([
          ['Cycle', 'Keys', 'Failed', 'RC', 'Last run'],
          ...cyclesOf(name)
            .reverse()
            .map(({ cycle, keys, failed, code, lastRun }) => [
              cycleText(cycle),
              grouped(keys),
              grouped(failed),
              String(code),
              lastRun,
            ]),
        ]),
      ),
    A: (entity) => agingForm(dialog, entity),
    D: (entity) =>
      withRows(dialog, `Delete from ${entity.name}`, [], async (filter) => {
        const rows = counted(deleteHistory(entity, filter, true), 'row');
        return (await confirm(
          dialog,
          'Delete them?',
          `${rows} will leave the history of ${entity.name} for good.`,
        ))
          ? `Deleted ${counted(deleteHistory(entity, filter), 'row')}.`
          : undefined;
      }),
    C: (entity) =>
      withRows(
        dialog,
        `Copy ${entity.name}`,
        ['to', 'replace'],
        (filter, fields) =>
          `Copied ${counted(copyHistory(entity, filter, fields.text('to'), fields.isOn('replace')), 'row')}.`,
      ),
    U: writing('Unload', [], unloadText),
    E: writing('Export', ['format'], (entity, filter, fields) =>
      historyText(entity, filter, fields.text('format') as TextFormat),
    ),
  };
}

export async function historyList(workspace: Workspace): Promise<void> {
  const { dialog } = workspace;
  let summaries = new Map<string, Record<string, string>>();
  const list = new ListPanel<string>(dialog, 'reconcile/entities', {
    items: [],
    cells: (name) => summaries.get(name) ?? {},
    lineHandlers: () =>
      Object.fromEntries(
        Object.entries(lineHandlersFor(workspace)).map(([command, act]) => [
          command,
          ([name = '']: string[]) => act(entityNamed(name)).then(() => undefined),
        ]),
      ),
    handlers: () => ({
      async RELOAD() {
        const done = await showForm(dialog, 'reconcile/reload', {
          submit: (fields) =>
            reloadHistory(
              typedPath(fields.text('file')),
              fields.text('into') || undefined,
              fields.isOn('replace'),
            ),
        });
        if (done) dialog.say(`Reloaded ${counted(done.rows, 'row')} into ${done.entity}.`);
      },
    }),
  });
  let revisions: string | undefined;
  list.prepare = () => {
    const all = entities();
    if (revisions !== JSON.stringify(all))
      [revisions, summaries, list.items] = [
        JSON.stringify(all),
        new Map(all.map((each) => [each.name, entitySummary(each)])),
        namesOf(all),
      ];
    return Promise.resolve();
  };
  await dialog.show(list);
}
