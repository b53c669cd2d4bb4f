import { blamingField, KinsetError } from '../../../core/errors';
import type { PrintedReport } from '../../../directory/utility-schemas';
import { storableTarget } from '../../../engines/connections/connections';
import { addressFrom } from '../../../engines/definitions/definition-files';
import { exportText } from '../../../engines/definitions/transfer';
import { reportAt } from '../../../engines/report/parameters';
import { usesFields } from '../../../engines/report/report-lines';
import { checkReport, noReport, reportSummary, reportText } from '../../../engines/report/write-report';
import type { UtilityRequest } from '../../../engines/utilities/utility-request';
import type { FormFields } from '../../dialog/form-fields';
import { showForm } from '../../dialog/form-panel';
import { showListing } from '../../dialog/listing-panel';
import { chooseDefinition, wantsList } from '../definitions/choosing';
import { showCommand } from '../jobs/job-panel';
import { flowText, partsList, type PartKind, type PartsOptions } from '../parts/parts-editor';
import type { Workspace } from '../workspace/workspace';
import { outputIn, submitUtility } from './settings-form';

const MOST_SHOWN = 2_000_000;

export async function reportForm(workspace: Workspace, name?: string): Promise<void> {
  const { dialog } = workspace;
  const found = async (fields: FormFields): Promise<ReturnType<typeof reportAt> | undefined> => {
    const typed = fields.text('report');
    const own = wantsList(dialog, typed) ? (await chooseDefinition(dialog, 'report', typed))?.name : typed;
    if (own !== undefined) fields.set('report', own);
    return own === undefined ? undefined : blamingField('report', () => reportAt(own));
  };
  const requestFor = (
    fields: FormFields,
    { definition, file }: ReturnType<typeof reportAt>,
  ): UtilityRequest => {
    const address =
      fields.text('input') === '' ? definition.open : addressFrom(process.cwd(), fields.text('input'));
    const database = address === undefined ? usesFields(definition) && workspace.target : { address };
    if (!database) throw new KinsetError('Name the file of records.', { field: 'input' });
    return {
      kind: 'utility',
      database: storableTarget(database),
      work: { tool: 'report', definition, file },
      ...outputIn(fields),
    };
  };
  const list = ({ definition }: ReturnType<typeof reportAt>): Promise<undefined> => {
    checkReport(definition);
    dialog.say(`${definition.name} has no fault. No record was read.`);
    return showListing(dialog, definition.name, exportText([definition], 'yaml').split('\n'));
  };
  await showForm(dialog, 'utilities/print', {
    values: { report: name },
    startsIn: name === undefined ? 'report' : 'input',
    async submit(fields) {
      const report = await found(fields);
      if (!report || report.isTest) return report && list(report);
      const [request, { definition }] = [requestFor(fields, report), report];
      if (request.output !== undefined) return submitUtility(workspace, fields, request);
      const pieces = (counts = noReport(definition)) =>
        reportText(definition, request.database, workspace.openOptions, dialog.task, counts);
      const counts = noReport(definition);
      let text = '';
      for await (const piece of pieces(counts)) if ((text += piece).length > MOST_SHOWN) break;
      dialog.say(
        text.length > MOST_SHOWN
          ? 'This is its start. OUTPUT writes all.'
          : [reportSummary(counts), ...counts.warnings].join(' '),
      );
      return showListing(dialog, definition.name, text.split('\n'), () => pieces());
    },
    handlers: ({ fields }) => ({
      CHECK: () => found(fields).then((report) => report && list(report)),
      SHOW: () => found(fields).then((report) => report && showCommand(dialog, requestFor(fields, report))),
    }),
  });
}

export function reportList(workspace: Workspace): Promise<void> {
  const margin = (word: string, list: string): PartKind => ({ word, list, form: 'utilities/report-line' });
  const options: PartsOptions<PrintedReport> = {
    id: 'utilities/report',
    kinds: [
      {
        word: 'Part',
        list: 'parts',
        form: 'utilities/report-part',
        describe: ({ column, width, ...rest }) => ({
          name: `${String(column)}-${Number(column) + Number(width) - 1}`,
          summary: flowText({ ...rest, name: undefined }),
        }),
      },
      ...[margin('HEADEr', 'headers'), margin('HEADIng', 'headings'), margin('Footer', 'footers')],
      { word: 'Change', list: 'changes', form: 'utilities/report-change' },
    ],
    settings: { form: 'utilities/report-settings', lists: ['key.values'] },
    handlers: (editor) => ({
      RUN: async () => ((await editor.save()) ? reportForm(workspace, editor.definition.name) : undefined),
    }),
  };
  return partsList(workspace.dialog, 'report', { parts: [] }, options, (name) => reportForm(workspace, name));
}
