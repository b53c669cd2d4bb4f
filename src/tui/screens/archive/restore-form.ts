import { KinsetError } from '../../../core/errors';
import { typedPath } from '../../../core/locations';
import { grouped } from '../../../core/wording';
import type { TablePair } from '../../../directory/map-schemas';
import { marksIn } from '../../../engines/archive/marks';
import { withOverrides } from '../../../engines/archive/overrides';
import { restoreActions } from '../../../engines/archive/restore';
import type { Search } from '../../../engines/archive/search';
import { storableTarget } from '../../../engines/connections/connections';
import type { InsertReport } from '../../../engines/insert/insert-report';
import { USUAL_COMMIT_INTERVAL, type InsertRequest } from '../../../engines/insert/insert-request';
import { insertMapper } from '../../../engines/insert/mapped-insert';
import { refuseIfInterrupted } from '../../../engines/jobs/jobs';
import { runProcess } from '../../../engines/jobs/processes';
import { newPair } from '../../../engines/mapping/map-rules';
import { withExtract } from '../../../sources/extract/extract-file';
import type { FormFields } from '../../dialog/form-fields';
import { editSettings, showForm } from '../../dialog/form-panel';
import type { Handlers } from '../../dialog/panel';
import { showCommand, submitJob } from '../jobs/job-panel';
import { ProcessMaps } from '../maps/process-maps';
import { destinationIn, withFileAndDestination } from '../migration/destination';
import { chooseTableModes } from '../migration/insert-form';
import { showTrial } from '../migration/trial';
import type { Workspace } from '../workspace/workspace';
import { approvedActions } from './actions';
import { RowChoice } from './choice';
import { pacingIn, typedConfirmation } from './deleting';

const MODES = { I: 'insert', U: 'update', B: 'both' } as const;
const EXISTING = { N: 'empty', A: 'append', R: 'replace' } as const;

/** A new table map has destinations only for the tables that had rows for deletion. */
function firstPairs(path: string): TablePair[] {
  return withExtract(path, (file) => {
    const marks = marksIn(file);
    return file.description.catalog.tables.map((table) => ({
      ...newPair(table.label),
      skip: marks.size > 0 && !marks.has(table),
    }));
  });
}

/** What the restore and load panels share. `own` gives the rest of the request, or nothing if the user gives up. */
function loadingForm(
  workspace: Workspace,
  own: (fields: FormFields) => Promise<Partial<InsertRequest> | undefined> | Partial<InsertRequest>,
) {
  const { dialog } = workspace;
  const maps = new ProcessMaps(workspace);
  const requestFrom = async (fields: FormFields, mustWrite = false): Promise<InsertRequest | undefined> => {
    const [settings, rest] = [await maps.settings(fields), await own(fields)];
    const [database, create] = [
      settings !== false && rest && (await destinationIn(workspace, fields)),
      fields.isOn('create'),
    ];
    if (!database) return undefined;
    const given: InsertRequest = {
      kind: 'insert',
      file: typedPath(fields.text('file')),
      database,
      create,
      mode: 'insert',
      maps: settings || undefined,
      ...rest,
    };
    const request = withOverrides(given, given.overrides);
    const how = { creates: create, isTrial: true, maps: request.maps };
    const isFit = await withFileAndDestination(
      workspace,
      fields,
      request.database,
      how,
      async (file, source, obstacle) => {
        if (obstacle && mustWrite) throw new KinsetError(obstacle, { field: 'allowProduction' });
        return (
          !request.maps || (await maps.review(insertMapper(source, file, request, dialog.task))) !== undefined
        );
      },
    );
    if (!isFit || !request.restore) return isFit ? request : undefined;
    const approved = await approvedActions(dialog, () =>
      withExtract(request.file, (file) => restoreActions(file, request)),
    );
    return approved && { ...request, restore: { ...request.restore, ...approved } };
  };
  const handlers = (fields: FormFields): Handlers => ({
    ...maps.handlers(fields, async () => {
      if (fields.text('file') === '') throw new KinsetError('Name the archive first.', { field: 'file' });
      const [file, database] = [typedPath(fields.text('file')), await destinationIn(workspace, fields)];
      return database && { file, database, purpose: 'insert', firstPairs: firstPairs(file) };
    }),
    async COUNT() {
      const request = await requestFrom(fields);
      if (request) await showTrial(workspace, request);
    },
    async SHOW() {
      const request = await requestFrom(fields);
      return request && showCommand(dialog, request, fields.isOn('allowProduction'));
    },
  });
  const { address, schema } = storableTarget(workspace.opened.target);
  return { requestFrom, handlers, values: { destination: address, schema } };
}

export async function restoreForm(
  workspace: Workspace,
  file: string | undefined,
  search?: Pick<Search, 'table' | 'where'>,
): Promise<void> {
  const { dialog } = workspace;
  const choice = new RowChoice(workspace);
  let pace: FormFields['all'] = {};
  const { requestFrom, handlers, values } = loadingForm(workspace, async (fields) => {
    const selection = await choice.selection(fields);
    const [subset, overrides] = ['subset', 'overrides'].map((name) =>
      pace[name] ? typedPath(String(pace[name])) : undefined,
    );
    return (
      selection && {
        ...{
          restore: { ...selection, subset },
          mode: MODES[fields.text('mode') as keyof typeof MODES],
          overrides,
        },
        ...{
          ...pacingIn(pace, USUAL_COMMIT_INTERVAL),
          rowLimit: Number(pace.rowLimit ?? 0),
          detailed: pace.detailed === true,
        },
        tableModes: workspace.recent.tableModes.get(typedPath(fields.text('file'))),
      }
    );
  });
  await showForm(dialog, 'archive/restore', {
    values: { ...values, file, start: search?.table, where: search?.where },
    startsIn: file === undefined ? 'file' : 'start',
    async submit(fields) {
      const request = await requestFrom(fields, true);
      return request && submitJob(workspace, fields, request);
    },
    handlers: ({ fields }) => ({
      ...{ ...handlers(fields), ...choice.handlers(fields) },
      TABLES: () => chooseTableModes(workspace, fields),
      LIMITS: async () => void (pace = await editSettings(dialog, 'archive/restore-limits', pace)),
    }),
  });
}

export async function loadForm(workspace: Workspace): Promise<void> {
  const { dialog, recent } = workspace;
  const { requestFrom, handlers, values } = loadingForm(workspace, (fields) => ({
    load: EXISTING[fields.text('existing') as keyof typeof EXISTING],
  }));
  await showForm(dialog, 'archive/load', {
    values: { ...values, file: recent.archive },
    startsIn: recent.archive === undefined ? 'file' : 'destination',
    async submit(fields) {
      const request = await requestFrom(fields, true);
      if (!request) return undefined;
      if (request.load === 'append') refuseIfInterrupted(request);
      if (request.load === 'replace') {
        const { deletedFrom } = (
          await runProcess(request, { askPassword: workspace.openOptions.askPassword }, dialog.task)
        ).report as InsertReport;
        const counts = Object.entries(deletedFrom).map(([name, rows]) => `${name} ${grouped(rows)}`);
        const intro = `ALL rows of these tables will be deleted before the archive is loaded: ${counts.join(', ')}.`;
        if (counts.length > 0 && !(await typedConfirmation(dialog, intro))) return undefined;
      }
      return submitJob(workspace, fields, request);
    },
    handlers: ({ fields }) => handlers(fields),
  });
}
