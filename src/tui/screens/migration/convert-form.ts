import { KinsetError } from '../../../core/errors';
import { typedPath } from '../../../core/locations';
import { counted } from '../../../core/wording';
import { storableTarget } from '../../../engines/connections/connections';
import { prepareConversion } from '../../../engines/convert/convert';
import { isOneTable, type ConvertRequest, type Format } from '../../../engines/convert/convert-request';
import { newControlPath } from '../../../engines/jobs/jobs';
import { checkCsvOptions } from '../../../engines/text-formats/row-format';
import type { FormFields } from '../../dialog/form-fields';
import { showForm } from '../../dialog/form-panel';
import { ListPanel } from '../../dialog/list-panel';
import { tableInField } from '../definitions/choosing';
import { JobPanel, showCommand, startJob } from '../jobs/job-panel';
import { ProcessMaps } from '../maps/process-maps';
import { withBench, type Sides } from '../maps/sides';
import type { Workspace } from '../workspace/workspace';
import { RecordOptions } from './record-options';
import { showTrial } from './trial';

const FORMATS: Record<string, Format> = {
  C: 'csv',
  J: 'jsonl',
  S: 'sqlite',
  X: 'extract',
  F: 'fixed',
  D: 'dbase',
};

function csvIn(fields: FormFields): NonNullable<ConvertRequest['csv']> {
  const text = (name: string): string | undefined =>
    fields.text(name).replace(/^(tab|\\t)$/i, '\t') || undefined;
  const csv = {
    ...{
      delimiter: text('delimiter'),
      quote: text('quote'),
      escape: text('escape'),
      headerDelimiter: text('headerDelimiter'),
    },
    ...{
      spreadsheet: fields.isOn('spreadsheet'),
      noHeader: !fields.isOn('header'),
      labels: fields.isOn('labels'),
    },
    ...{ beginLabel: text('beginLabel'), endLabel: text('endLabel') },
  };
  checkCsvOptions(csv);
  return csv;
}

export async function convertForm(workspace: Workspace, values?: FormFields['all']): Promise<void> {
  const { dialog, recent } = workspace;
  const [maps, records] = [new ProcessMaps(workspace), new RecordOptions()];
  const text: Pick<ConvertRequest, 'csv' | 'combine'> & {
    values: FormFields['all'];
    files: Map<string, string>;
  } = { values: {}, files: new Map() };

  const sidesIn = async (fields: FormFields): Promise<Sides | undefined> => {
    const sides: Sides = { file: fields.text('file'), purpose: 'file' };
    if (fields.text('table') === '') return sides;
    const table = await withBench(workspace, sides, ({ catalog }) =>
      tableInField(dialog, catalog, fields, 'table'),
    );
    return table && { ...sides, tables: [table.label] };
  };
  const requestFrom = async (fields: FormFields): Promise<ConvertRequest | undefined> => {
    const [sides, settings] = [await sidesIn(fields), await maps.settings(fields)];
    if (!sides || settings === false) return undefined;
    const [format = 'csv', output] = [FORMATS[fields.text('format')], fields.text('output')];
    return {
      ...{
        kind: 'convert',
        format,
        maps: settings,
        table: sides.tables?.[0],
        where: fields.text('where') || undefined,
      },
      database: storableTarget(sides.file ? { address: sides.file } : workspace.opened.target),
      ...{ output: output === '' ? undefined : typedPath(output), replace: fields.isOn('replace') },
      ...{
        discardLimit: fields.number('discardLimit'),
        sort: fields.isOn('sort'),
        csv: format === 'csv' ? text.csv : undefined,
      },
      ...records.for(format),
      ...(isOneTable(format) ? { combine: text.combine, files: Object.fromEntries(text.files) } : {}),
    };
  };

  await showForm(dialog, 'migration/convert', {
    values: values ?? { output: recent.converted },
    startsIn: 'tableMap',
    async submit(fields) {
      const request = await requestFrom(fields);
      if (!request) return undefined;
      if (
        request.output === undefined &&
        request.format === 'extract' &&
        request.replace &&
        fields.text('file') !== ''
      )
        request.output = request.database.address;
      if (request.output === undefined)
        throw new KinsetError('Name the file or folder to write. COUNT says what it would get.', {
          field: 'output',
        });
      const checked = await withBench(
        workspace,
        { file: fields.text('file'), purpose: 'file' },
        ({ source }) =>
          maps.review(prepareConversion(source, request, dialog.task).then(({ mapper }) => mapper)),
      );
      if (!checked) return undefined;
      const id = await startJob(workspace, { request: { ...request, control: newControlPath() } });
      fields.remember();
      if (request.format === 'extract') recent.file = request.output;
      await dialog.show(new JobPanel(workspace, id));
      return undefined;
    },
    handlers: ({ fields }) => ({
      ...maps.handlers(fields, () => sidesIn(fields)),
      async COUNT() {
        const request = await requestFrom(fields);
        if (request) await showTrial(workspace, { ...request, output: undefined, dryRun: true });
      },
      async SHOW() {
        const request = await requestFrom(fields);
        return request && showCommand(dialog, request);
      },
      async CSV() {
        const submit = (own: FormFields) =>
          Object.assign(text, { csv: csvIn(own), combine: own.isOn('combine'), values: own.all });
        await showForm(dialog, 'migration/csv', { values: text.values, submit });
      },
      RECORDS: () => records.edit(dialog),
      async FILES() {
        const [sides, chosen] = [await sidesIn(fields), new Map(text.files)];
        const items =
          sides &&
          (await withBench(workspace, sides, ({ tables }) =>
            Promise.resolve(tables.map(({ label }) => label)),
          ));
        const list = new ListPanel<string, true>(dialog, 'migration/files', {
          items: items ?? [],
          cells: (name) => ({ name, path: chosen.get(name) ?? '' }),
          edit(name, _, path) {
            if (path === '') chosen.delete(name);
            else chosen.set(name, typedPath(path));
          },
          submit: (self) => self.close(true),
        });
        if (items && (await dialog.show(list)))
          dialog.say(`${counted((text.files = chosen).size, 'table')} with a file of its own.`);
      },
    }),
  });
}
