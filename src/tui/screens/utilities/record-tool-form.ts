import { inField, KinsetError } from '../../../core/errors';
import { typedPath } from '../../../core/locations';
import { columnRuler } from '../../../core/ruler';
import type { DefinitionOf } from '../../../directory/definition-schemas';
import { checkName, type Stored } from '../../../directory/definitions';
import {
  RECORD_TOOLS,
  recordSettingsSchema,
  recordToolSchema,
  type RecordSettings,
} from '../../../directory/utility-schemas';
import { definitionAt } from '../../../engines/definitions/definition-files';
import { previewRecords } from '../../../engines/records/tools/record-tool';
import type { UtilityRequest } from '../../../engines/utilities/utility-request';
import type { Canvas } from '../../dialog/canvas';
import type { FormFields } from '../../dialog/form-fields';
import { FormPanel } from '../../dialog/form-panel';
import { MenuPanel } from '../../dialog/menu-panel';
import type { Operands } from '../../dialog/operands';
import { panelDefinition, type FieldDefinition } from '../../dialog/panel-definition';
import { objectList } from '../definitions/object-list';
import { saveAsking } from '../definitions/saving';
import { showCommand } from '../jobs/job-panel';
import { showTrial } from '../migration/trial';
import { editPart, textsOf, valuesIn, type Holder } from '../parts/part-form';
import type { Workspace } from '../workspace/workspace';
import { outputIn, settingsIn, submitUtility } from './settings-form';

const SHAPES = { lists: ['before', 'after', 'sequence'] };
const [PREVIEW_RECORDS, SIDE_STEP] = [40, 40];

/** The fields that only some tools have. */
const OWN_FIELDS: Record<RecordSettings['tool'], string[]> = {
  ...{ test: [], eol: [], copy: ['first', 'last'], select: ['find', 'start', 'end'] },
  ...{ replace: ['find', 'text', 'start', 'end'], resize: ['length'], overlay: ['text', 'start', 'end'] },
};

type Preview = Awaited<ReturnType<typeof previewRecords>>;

/** The form of one tool, with the first records of its file below it, under a ruler. */
class ToolPanel extends FormPanel<never> {
  preview: Preview | string = 'Name a file and press Enter, to see its first records.';
  left = 0;

  override draw(canvas: Canvas): void {
    super.draw(canvas);
    const [{ preview, left }, top] = [this, this.lineCount + 1];
    if (typeof preview === 'string') return void canvas.write(2, top, preview, 'quiet');
    const isChanged = preview.after.join('\n') !== preview.before.join('\n');
    const [room, width] = [Math.floor((canvas.height - top) / (isChanged ? 2 : 1)) - 1, canvas.width - 5];
    for (const [part, lines] of (isChanged ? [preview.before, preview.after] : [preview.before]).entries()) {
      const y = top + part * (room + 1);
      canvas.spans(0, y, [
        [part === 0 ? ' In ' : ' Out', 'heading'],
        [columnRuler(left, width), 'rule'],
      ]);
      for (const [at, line] of lines.slice(0, room).entries())
        canvas.write(4, y + 1 + at, line.slice(left, left + width), 'value');
    }
  }
}

async function toolForm(
  workspace: Workspace,
  tool: RecordSettings['tool'],
  saved?: DefinitionOf<'record-tool'>,
): Promise<void> {
  const { dialog } = workspace;
  const isShown = ({ name }: FieldDefinition): boolean =>
    tool === 'test' && ['to', 'output', 'replace'].includes(name)
      ? false
      : OWN_FIELDS[tool].includes(name) || !Object.values(OWN_FIELDS).flat().includes(name);
  const shown = panelDefinition('utilities/record-tool').fields.filter(isShown);
  let more: Holder = { ...saved };
  const requestIn = (fields: FormFields): UtilityRequest & { work: { settings: RecordSettings } } => ({
    ...{ kind: 'utility', database: { address: typedPath(fields.text('open')) }, ...outputIn(fields) },
    work: {
      tool: 'records',
      settings: settingsIn(recordSettingsSchema, { ...more, ...valuesIn(fields, SHAPES), tool }),
    },
  });
  const look = async (): Promise<UtilityRequest> => {
    const request = requestIn(panel.fields);
    const read = (settings: RecordSettings): Promise<Preview> =>
      previewRecords(request.database.address, settings, PREVIEW_RECORDS);
    // The records show the columns that the rest of the form asks for.
    panel.preview = await read({ ...request.work.settings, tool: 'test', before: [], after: [] }).catch(
      (error: unknown) => {
        throw error instanceof KinsetError && !error.field ? inField('open', error) : error;
      },
    );
    panel.preview = await read(request.work.settings);
    return request;
  };
  const shift = (by: number) => (operands: Operands) =>
    void (panel.left = Math.max(0, panel.left + by * (operands.number() ?? SIDE_STEP)));
  const panel: ToolPanel = new ToolPanel(dialog, 'utilities/record-tool', {
    title: panelDefinition('utilities/record-tools').options[RECORD_TOOLS.indexOf(tool)]?.summary ?? '',
    fields: shown,
    values: saved ? textsOf(saved, shown, SHAPES) : {},
    async submit(fields) {
      const isNew = fields.changed.size > 0 || typeof panel.preview === 'string';
      const request = await look();
      if (tool === 'test') await showTrial(workspace, request);
      else if (isNew) dialog.say('Enter once more writes the file. LEFT and RIGHT show other columns.');
      else await submitUtility(workspace, fields, request);
      return undefined;
    },
    handlers: ({ fields }) => ({
      LEFT: shift(-1),
      RIGHT: shift(1),
      MORE: () =>
        editPart(
          dialog,
          'utilities/record-steps',
          'More settings',
          more,
          SHAPES,
          (changed) => void (more = { ...settingsIn(recordSettingsSchema, { ...changed, tool }) }),
        ).then(() => undefined),
      SHOW: () => showCommand(dialog, requestIn(fields)),
      async SAVE(operands) {
        const [name = saved?.name, { database, output, work }] = [operands.last(), requestIn(fields)];
        if (name === undefined) throw operands.error('Give the settings a name.');
        await saveAsking(
          dialog,
          recordToolSchema.parse({
            ...work.settings,
            kind: 'record-tool',
            name: checkName(name),
            open: database.address,
            output,
          }),
          undefined,
        );
      },
    }),
  });
  await dialog.show(panel);
}

export async function recordToolMenu(workspace: Workspace): Promise<void> {
  const { dialog } = workspace;
  const open = ({ name }: Stored): Promise<void> => {
    const { definition } = definitionAt('record-tool', name);
    return toolForm(workspace, definition.tool, definition);
  };
  const menu = new MenuPanel(dialog, 'utilities/record-tools', {
    ...Object.fromEntries(RECORD_TOOLS.map((tool, at) => [at + 1, () => toolForm(workspace, tool)])),
    S: () =>
      objectList(dialog, {
        kind: 'record-tool',
        pattern: '',
        open,
        create: () =>
          Promise.resolve(dialog.say('Fill in the panel of a tool, and type SAVE and a name there.')),
      }),
  });
  await dialog.show(menu);
}
