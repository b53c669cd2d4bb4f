import { blamingField, KinsetError } from '../../../core/errors';
import { typedPath } from '../../../core/locations';
import { sameName } from '../../../core/names';
import type { AccessDefinition } from '../../../directory/definition-schemas';
import { SECURITY } from '../../../directory/schema-parts';
import { statementsOf } from '../../../engines/actions/events';
import { asExtract } from '../../../engines/archive/archive';
import { checkArchiveOutput, checkArchivePlan, isDefined } from '../../../engines/archive/archive-checks';
import { OPTIONAL_OBJECTS, type ArchiveRequest } from '../../../engines/archive/archive-request';
import { withOverrides } from '../../../engines/archive/overrides';
import { retainedUntil } from '../../../engines/archive/retention';
import { criteriaText } from '../../../engines/archive/stored-definition';
import { definitionFrom } from '../../../engines/definitions/access-paths';
import { newAccessDefinition } from '../../../engines/definitions/access-tables';
import type { Plan, PlannedTable } from '../../../engines/definitions/plan';
import { bindFiles, prepareExtract } from '../../../engines/subset/extract';
import { yesOrNo } from '../../dialog/cell-input';
import { listIn, type FormFields } from '../../dialog/form-fields';
import { editSettings, showForm } from '../../dialog/form-panel';
import { ListPanel } from '../../dialog/list-panel';
import { AccessEditor } from '../definitions/access-editor';
import { editAccess } from '../definitions/definitions-menu';
import { LOCAL } from '../definitions/saving';
import { showCommand, submitJob } from '../jobs/job-panel';
import { selectionIn } from '../migration/selection';
import { showTrial } from '../migration/trial';
import type { Workspace } from '../workspace/workspace';
import { checkWritable, confirmDeletion, pacingIn } from './deleting';

const DELETIONS = { Y: 'now', D: 'later', N: undefined } as const;

/** What the archive panel keeps besides its fields. */
class ArchiveDraft {
  settings: FormFields['all'] = {};
  objects: FormFields['all'] = {};
  local: AccessDefinition | undefined;
  readonly flags = new Map<string, boolean>();

  constructor(private readonly workspace: Workspace) {}

  async request(fields: FormFields): Promise<ArchiveRequest | undefined> {
    const { workspace, settings, local } = this;
    const isLocal = sameName(fields.text('definition'), LOCAL);
    if (isLocal && !local)
      throw new KinsetError('There is no LOCAL definition yet. DEFINE makes one.', { field: 'definition' });
    const selection = await selectionIn(workspace, fields, true, isLocal ? local : undefined);
    const text = (name: string): string | undefined =>
      String(settings[name] ?? fields.text(name)) || undefined;
    const path = (name: string): string | undefined => text(name) && typedPath(text(name) ?? '');
    const without = OPTIONAL_OBJECTS.filter((kind) => this.objects[kind] === false);
    return (
      selection && {
        ...{
          kind: 'archive',
          ...selection,
          ...pacingIn(settings),
          output: path('output'),
          replace: settings.replace === true,
        },
        ...{
          group: text('group'),
          description: text('description'),
          retain: text('retain'),
          collection: text('collection'),
        },
        ...{
          rowList: path('rowList'),
          withCriteria: settings.withCriteria === true,
          rowLimit: fields.number('rowLimit'),
        },
        ...{
          duplicate: path('duplicate'),
          registerDuplicate: settings.registerDuplicate === true,
          actionCommit: Number(settings.actionCommit ?? 0),
        },
        ...{
          indexes: listIn(text('indexes') ?? ''),
          security: SECURITY.find((level) => level === text('security') && level !== 'readonly'),
        },
        deletion: DELETIONS[fields.text('deletion') as keyof typeof DELETIONS],
        without: without.length > 0 ? without : undefined,
        adjustments: Array.from(this.flags, ([table, deleteAfterArchive]) => ({ table, deleteAfterArchive })),
        detailed: settings.detailed === true,
        overrides: path('overrides'),
      }
    );
  }

  async plan(request: ArchiveRequest): Promise<Plan> {
    const { source } = this.workspace;
    source.refreshCatalog();
    const unbind = await bindFiles(source, asExtract(request));
    return (await prepareExtract(source, asExtract(request)).finally(unbind)).plan;
  }

  /** Edits the named definition, or one that lasts only as long as this panel. */
  async define(fields: FormFields): Promise<void> {
    const { workspace } = this;
    const [name, start] = [fields.text('definition'), fields.text('start')];
    let definition;
    if (name !== '' && !sameName(name, LOCAL)) definition = await editAccess(workspace, name);
    else {
      const catalog = await workspace.freshCatalog();
      const fresh =
        start === ''
          ? newAccessDefinition(LOCAL)
          : definitionFrom(
              catalog,
              LOCAL,
              blamingField('start', () => catalog.table(start)),
              fields.text('where'),
            );
      for (const entry of (this.local ?? fresh).tables)
        entry.deleteAfterArchive = this.flags.get(entry.name) ?? entry.deleteAfterArchive;
      definition = await new AccessEditor(
        workspace,
        catalog,
        structuredClone(this.local) ?? fresh,
        undefined,
        true,
      ).run();
    }
    if (!definition?.tables[0]) return;
    if (definition.name === LOCAL) this.local = definition;
    for (const [field, value] of Object.entries({ definition: definition.name, start: '', where: '' }))
      fields.set(field, value);
    this.flags.clear();
  }

  async editFlags(request: ArchiveRequest): Promise<void> {
    const { tables } = await this.plan({ ...request, adjustments: [] });
    const usual = ({ entry }: PlannedTable): string =>
      isDefined(request) ? (entry.deleteAfterArchive ? 'Y' : 'N') : '';
    const list = new ListPanel<PlannedTable, true>(this.workspace.dialog, 'archive/flags', {
      items: tables,
      cells: (each) => {
        const flag = this.flags.get(each.table.label);
        return {
          name: each.table.label,
          flag: flag === undefined ? usual(each) : flag ? 'Y' : 'N',
          criteria: criteriaText(each.entry),
        };
      },
      edit: ({ table }, _, text) =>
        text === '' ? this.flags.delete(table.label) : this.flags.set(table.label, yesOrNo(text)),
      submit: (self) => self.close(true),
    });
    await this.workspace.dialog.show(list);
  }
}

export async function archiveForm(workspace: Workspace): Promise<void> {
  const { dialog, recent } = workspace;
  const draft = new ArchiveDraft(workspace);
  const overridden = (request: ArchiveRequest): ArchiveRequest =>
    withOverrides({ ...request, control: '' }, request.overrides);
  const asTrial = (request: ArchiveRequest): ArchiveRequest => ({
    ...request,
    output: undefined,
    control: undefined,
  });
  const withRequest = (fields: FormFields, work: (request: ArchiveRequest) => Promise<void>) => async () => {
    const request = await draft.request(fields);
    if (request) await work(overridden(request));
  };
  await showForm(dialog, 'archive/archive', {
    values: recent.archiving ?? {},
    startsIn: recent.archiving ? 'deletion' : 'definition',
    async submit(fields) {
      if (fields.text('output') === '' && !draft.settings.overrides)
        throw new KinsetError('Name the file to write. COUNT says how many rows it would get.', {
          field: 'output',
        });
      const given = await draft.request(fields);
      const request = given && overridden(given);
      if (!request) return undefined;
      if (request.output === undefined) throw new KinsetError('Name the file to write.', { field: 'output' });
      blamingField('output', () => checkArchiveOutput(request));
      retainedUntil(request.retain ?? '');
      const plan = await draft.plan(request);
      checkArchivePlan(request, plan);
      if (plan.tables.some(({ entry }) => statementsOf(entry.actions, 'EXT')))
        await checkWritable(workspace, fields, request.database);
      if (request.deletion === 'now' && !(await confirmDeletion(workspace, fields, asTrial(request))))
        return undefined;
      recent.archive = request.output;
      return submitJob(workspace, fields, request);
    },
    handlers: ({ fields }) => ({
      COUNT: withRequest(fields, (request) => showTrial(workspace, asTrial(request))),
      SHOW: withRequest(fields, (request) => showCommand(dialog, request, fields.isOn('allowProduction'))),
      FLAGS: withRequest(fields, (request) => draft.editFlags(request)),
      DEFINE: () => draft.define(fields),
      OBJECTS: async () =>
        void (draft.objects = await editSettings(dialog, 'archive/objects', draft.objects)),
      SETTINGS: async () =>
        void (draft.settings = await editSettings(dialog, 'archive/settings', draft.settings)),
    }),
  });
}
