import { typedPath } from '../../../core/locations';
import { clip } from '../../../core/text-width';
import { grouped, listed } from '../../../core/wording';
import { addressSettingsSchema } from '../../../engines/address/address-settings';
import { AddressChecker, checkedLines, NO_ADDRESS } from '../../../engines/address/checker';
import { ADDRESS_LIMITS } from '../../../engines/address/reasons';
import { withPostal } from '../../../engines/address/reference';
import { storableTarget } from '../../../engines/connections/connections';
import { addressFrom } from '../../../engines/definitions/definition-files';
import type { UtilityRequest } from '../../../engines/utilities/utility-request';
import type { Canvas } from '../../dialog/canvas';
import type { Dialog } from '../../dialog/dialog';
import { listIn, type FormFields } from '../../dialog/form-fields';
import { FormPanel, showForm } from '../../dialog/form-panel';
import { showCommand, submitJob } from '../jobs/job-panel';
import { showTrial } from '../migration/trial';
import { editPart, valuesIn, type Holder } from '../parts/part-form';
import type { Workspace } from '../workspace/workspace';
import { outputIn, settingsIn, submitUtility } from './settings-form';

const SHAPES = { lists: ['name', 'street', 'block', 'seek', 'only', 'confirm', 'post', 'unmatched'] };

export async function postalForm(workspace: Workspace): Promise<void> {
  const loaded = withPostal(({ countries }) =>
    countries.map(({ country, rows }) => `${country} (${grouped(rows)})`),
  );
  await showForm(workspace.dialog, 'utilities/postal', {
    intro: `Loaded so far: ${listed(loaded) || 'nothing'}. ${ADDRESS_LIMITS}`,
    submit: (fields) =>
      submitJob(workspace, fields, {
        kind: 'utility',
        database: { address: typedPath(fields.text('file')) },
        work: { tool: 'postal', countries: listIn(fields.text('countries')) },
      }),
  });
}

export async function addressForm(workspace: Workspace): Promise<void> {
  const { dialog } = workspace;
  let more: Holder = {};
  const requestIn = (fields: FormFields): UtilityRequest => {
    const database =
      fields.text('open') === ''
        ? workspace.opened.target
        : storableTarget({ address: addressFrom(process.cwd(), fields.text('open')) });
    const to = /\.jsonl$/i.test(fields.text('output')) ? 'jsonl' : undefined;
    return {
      kind: 'utility',
      database,
      work: {
        tool: 'address',
        settings: settingsIn(addressSettingsSchema, { ...more, ...valuesIn(fields, SHAPES), to }),
      },
      ...outputIn(fields),
    };
  };
  await showForm(dialog, 'utilities/addresses', {
    intro: ADDRESS_LIMITS,
    startsIn: 'table',
    submit: (fields) =>
      fields.text('output') === ''
        ? showTrial(workspace, { ...requestIn(fields), dryRun: true }).then(() => undefined)
        : submitUtility(workspace, fields, requestIn(fields)),
    handlers: ({ fields }) => ({
      MORE: () =>
        editPart(
          dialog,
          'utilities/address-settings',
          'More settings',
          more,
          SHAPES,
          (changed) => void (more = settingsIn(addressSettingsSchema, changed)),
        ).then(() => undefined),
      SHOW: () => showCommand(dialog, requestIn(fields)),
    }),
  });
}

/** The result stands below the fields, so that one can be changed and tried again. */
class OneAddressPanel extends FormPanel<never> {
  lines: string[] = [];

  override draw(canvas: Canvas): void {
    super.draw(canvas);
    const gap = this.lines.indexOf('');
    const [label, statuses] = [this.lines.slice(0, gap), this.lines.slice(gap + 1)];
    for (const [at, line] of label.entries())
      canvas.write(2, this.lineCount + 1 + at, clip(line, 24), 'strong');
    for (const [at, line] of statuses.entries()) canvas.write(28, this.lineCount + 1 + at, line);
  }
}

export function oneAddress(dialog: Dialog): Promise<undefined> {
  const panel: OneAddressPanel = new OneAddressPanel(dialog, 'utilities/address', {
    intro: ADDRESS_LIMITS,
    startsIn: 'street',
    submit(fields) {
      const [street = '', city = '', state = '', code = '', country = ''] = [
        'street',
        'city',
        'state',
        'code',
        'country',
      ].map((name) => fields.text(name));
      const address = {
        ...NO_ADDRESS,
        street: street ? [street] : [],
        ...(state + code === '' ? { lastLine: city } : { city, state, code }),
        country,
      };
      panel.lines = checkedLines(
        withPostal((data) =>
          new AddressChecker(data, { diacritics: 'keep', first: fields.isOn('first') }).check(address),
        ),
      );
      return undefined;
    },
  });
  return dialog.show(panel);
}
