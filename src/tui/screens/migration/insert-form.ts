import { blamingField, KinsetError } from '../../../core/errors';
import { typedPath } from '../../../core/locations';
import type { Table } from '../../../core/table';
import { counted, grouped, listed } from '../../../core/wording';
import { planInsert } from '../../../engines/insert/insert';
import { USUAL_COMMIT_INTERVAL, type InsertRequest } from '../../../engines/insert/insert-request';
import { insertMapper, settingsFor } from '../../../engines/insert/mapped-insert';
import { pendingLike, refuseIfInterrupted } from '../../../engines/jobs/jobs';
import { ExtractFile } from '../../../sources/extract/extract-file';
import type { Dialog } from '../../dialog/dialog';
import type { FormFields } from '../../dialog/form-fields';
import { showForm } from '../../dialog/form-panel';
import { ListPanel } from '../../dialog/list-panel';
import { confirm } from '../../dialog/text-panel';
import { showCommand, submitJob } from '../jobs/job-panel';
import { ProcessMaps } from '../maps/process-maps';
import type { Workspace } from '../workspace/workspace';
import { destinationIn, withFileAndDestination } from './destination';
import { showTrial } from './trial';

type TableModes = NonNullable<InsertRequest['tableModes']>;

const MODES = { I: 'insert', U: 'update', B: 'both', S: 'skip' } as const;

async function editTableModes(
  dialog: Dialog,
  path: string,
  modes: TableModes,
): Promise<TableModes | undefined> {
  const file = blamingField('file', () => new ExtractFile(path));
  file.close();
  const chosen = new Map(Object.entries(modes));
  return dialog.show(
    new ListPanel<Table, TableModes>(dialog, 'migration/table-modes', {
      items: file.description.catalog.tables,
      cells: (table) => ({
        name: table.label,
        rows: grouped(file.originOf(table).rowCount),
        mode: chosen.get(table.label)?.charAt(0).toUpperCase() ?? '',
      }),
      edit({ label }, _, text) {
        const mode = Object.entries(MODES).find(([letter]) => letter === text.toUpperCase())?.[1];
        if (mode) chosen.set(label, mode);
        else if (text === '') chosen.delete(label);
        else
          throw new KinsetError('Type I, U, B, or S to skip the table. Blank is the mode of the whole run.');
      },
      submit: (list) => list.close(Object.fromEntries(chosen)),
    }),
  );
}

export async function chooseTableModes(
  { dialog, recent: { tableModes } }: Workspace,
  fields: FormFields,
): Promise<void> {
  const file = typedPath(fields.text('file'));
  const modes = await editTableModes(dialog, file, tableModes.get(file) ?? {});
  if (!modes) return;
  tableModes.set(file, modes);
  dialog.say(
    `${counted(Object.keys(modes).length, 'table')} with a mode of its own, whenever this screen loads this file.`,
  );
}

export async function insertForm(workspace: Workspace): Promise<void> {
  const { dialog, recent } = workspace;
  const { tableModes } = recent;
  const maps = new ProcessMaps(workspace);
  const requestFrom = async (fields: FormFields): Promise<InsertRequest | undefined> => {
    const settings = await maps.settings(fields);
    const database = settings === false ? undefined : await destinationIn(workspace, fields);
    const [file, create, commitEvery] = [
      typedPath(fields.text('file')),
      fields.text('create'),
      fields.number('commitEvery'),
    ];
    return (
      database && {
        kind: 'insert',
        ...{ file, database, tableModes: tableModes.get(file), maps: settings || undefined },
        mode: MODES[fields.text('mode') as 'I' | 'U' | 'B'],
        create: create !== 'N',
        extras: create === 'A' ? ['triggers', 'views'] : undefined,
        deleteFirst: fields.isOn('deleteFirst'),
        commitEvery: commitEvery === USUAL_COMMIT_INTERVAL ? undefined : commitEvery,
        discardLimit: fields.number('discardLimit'),
        rowLimit: fields.number('rowLimit'),
        lockTables: fields.isOn('lockTables'),
      }
    );
  };
  const checked = (fields: FormFields, request: InsertRequest, mustWrite: boolean) =>
    withFileAndDestination(
      workspace,
      fields,
      request.database,
      { creates: request.create ?? false, isTrial: true, maps: request.maps },
      async (file, source, obstacle) => {
        if (obstacle && mustWrite) throw new KinsetError(obstacle, { field: 'allowProduction' });
        const mapper = request.maps && (await maps.review(insertMapper(source, file, request, dialog.task)));
        if (request.maps && !mapper) return undefined;
        const emptied = mapper
          ? mapper.plan.tables.filter((table) => !table.isAlike && settingsFor(request, table).deleteFirst)
          : (await planInsert(source, file, request, dialog.task)).pairings.filter(() => request.deleteFirst);
        return {
          name: source.name,
          tables: emptied.map(({ to: { label, file } }) => (file?.path ? `${label} (${file.path})` : label)),
        };
      },
    );

  await showForm(dialog, 'migration/insert', {
    values: { file: recent.file, destination: recent.destination },
    startsIn: recent.file === undefined ? 'file' : 'destination',
    async submit(fields) {
      const request = await requestFrom(fields);
      if (!request) return undefined;
      const { name, tables } = (await checked(fields, request, true)) ?? {};
      if (name === undefined || !tables) return undefined;
      refuseIfInterrupted(request);
      const earlier = pendingLike(request);
      const startsOver = `Job ${earlier?.id ?? ''} began to load this file there, and did not finish. =7.R would go on with it.`;
      if (earlier?.pending === 'restart' && !(await confirm(dialog, 'Start over?', startsOver)))
        return undefined;
      const exceptions = Object.entries(request.tableModes ?? {}).map(([table, mode]) => `${table}: ${mode}`);
      if (exceptions.length > 0) dialog.warn(`As set by TABLES: ${exceptions.join(', ')}.`);
      const question = `ALL rows of ${listed(tables)} in ${name} will be deleted, before the file is loaded.`;
      if (tables.length > 0 && !(await confirm(dialog, 'Empty the tables?', question))) return undefined;
      return submitJob(workspace, fields, request);
    },
    handlers: ({ fields }) => ({
      ...maps.handlers(fields, async () => {
        if (fields.text('file') === '')
          throw new KinsetError('Name the extract file first.', { field: 'file' });
        const database = await destinationIn(workspace, fields);
        return database && { file: typedPath(fields.text('file')), database, purpose: 'insert' };
      }),
      async COUNT() {
        const request = await requestFrom(fields);
        if (request && (await checked(fields, request, false))) await showTrial(workspace, request);
      },
      async SHOW() {
        const request = await requestFrom(fields);
        return request && showCommand(dialog, request, fields.isOn('allowProduction'));
      },
      TABLES: () => chooseTableModes(workspace, fields),
    }),
  });
}
