import { cycleIn } from '../../../core/cycle-id';
import { typedPath } from '../../../core/locations';
import { counted } from '../../../core/wording';
import { markStart, type StepPhase } from '../../../directory/step-runs';
import type { StepDefinition } from '../../../directory/step-schema';
import { agedFiles } from '../../../engines/control/captures';
import { levelsFrom } from '../../../engines/control/checks';
import { control, type ControlRequest } from '../../../engines/control/control';
import {
  agedLines,
  controlCommand,
  controlSummary,
  snippetLines,
  useLines,
} from '../../../engines/control/control-report';
import { crossReference, findStep } from '../../../engines/control/steps';
import type { Dialog } from '../../dialog/dialog';
import { listIn, type FormFields } from '../../dialog/form-fields';
import { showForm } from '../../dialog/form-panel';
import { showListing } from '../../dialog/listing-panel';
import { MenuPanel } from '../../dialog/menu-panel';
import { panelDefinition } from '../../dialog/panel-definition';
import { chooseDefinition, wantsList } from '../definitions/choosing';
import { showShellLines } from '../jobs/job-panel';
import { partsList, type PartsOptions } from '../parts/parts-editor';
import { cycleTableList } from '../reconcile/cycle-tables';
import { pairsIn } from '../reconcile/run-form';
import type { Workspace } from '../workspace/workspace';
import { fileList, listingForm, stepHistory } from './step-history';

const PHASE_FIELDS = { capture: /^max/, verify: /^(from|relative|anchor)$/ };

async function phaseForm(dialog: Dialog, phase: StepPhase, step?: string): Promise<void> {
  const requestIn = async (fields: FormFields): Promise<ControlRequest | undefined> => {
    const typed = fields.text('step');
    const name = wantsList(dialog, typed) ? (await chooseDefinition(dialog, 'step', typed))?.name : typed;
    if (name === undefined) return undefined;
    fields.set('step', name);
    const [text, number] = [
      (field: string) => fields.text(field) || undefined,
      (field: string) => fields.number(field) || undefined,
    ];
    return {
      ...{
        step: name,
        phase,
        bindings: listIn(fields.text('files')).map((each) => each.replace(/(?<==).+/s, typedPath)),
        cycle: text('cycle'),
        rerun: fields.isOn('rerun'),
      },
      ...{
        from: text('from'),
        relative: number('relative') && -fields.number('relative'),
        anchor: text('anchor') as ControlRequest['anchor'],
      },
      ...{ maxUses: number('maxUses'), maxCycles: number('maxCycles'), maxDays: number('maxDays') },
      ...{ checks: levelsFrom(pairsIn(fields, 'checks')), store: fields.isOn('store') && undefined },
    };
  };
  await showForm(dialog, 'control/run', {
    title: phase === 'capture' ? 'Capture' : 'Verify',
    fields: panelDefinition('control/run').fields.filter(
      ({ name }) => !PHASE_FIELDS[phase === 'capture' ? 'verify' : 'capture'].test(name),
    ),
    values: { step },
    startsIn: step === undefined ? 'step' : 'files',
    async submit(fields) {
      const request = await requestIn(fields);
      if (!request) return undefined;
      const report = await control(request, dialog.task);
      const text = [
        controlSummary(report),
        ...(report.aged.length > 0
          ? [`${counted(report.aged.length, 'unused file')} past a limit: see option F.5.`]
          : []),
      ].join(' ');
      if (report.failed.length > 0) dialog.warn(text);
      else dialog.say(text);
      return fileList(dialog, { ...report, cycle: cycleIn(report.cycle) });
    },
    handlers: ({ fields }) => ({
      async SHOW() {
        const request = await requestIn(fields);
        if (request) await showShellLines(dialog, controlCommand(request));
      },
    }),
  });
}

function stepList(dialog: Dialog): Promise<void> {
  const shapes = { lists: ['path', 'aliases'], maps: ['checks'] };
  const options: PartsOptions<StepDefinition> = {
    id: 'control/step',
    kinds: [
      { word: 'Output', list: 'outputs', form: 'control/output', ...shapes },
      { word: 'Input', list: 'inputs', form: 'control/input', ...shapes },
    ],
    settings: { form: 'control/settings', ...shapes },
    handlers(editor) {
      const saved = (phase: StepPhase) => async () =>
        (await editor.save()) ? phaseForm(dialog, phase, editor.definition.name) : undefined;
      return {
        CAPTURE: saved('capture'),
        VERIFY: saved('verify'),
        SHOW: () => showShellLines(dialog, snippetLines(editor.definition)),
      };
    },
  };
  return partsList(dialog, 'step', { aliases: [], inputs: [], outputs: [] }, options, (name) =>
    phaseForm(dialog, findStep(name)?.inputs[0] ? 'verify' : 'capture', name),
  );
}

export async function controlMenu({ dialog }: Workspace): Promise<void> {
  const menu = new MenuPanel(dialog, 'control/menu', {
    1: () => stepList(dialog),
    2: () => phaseForm(dialog, 'capture'),
    3: () => phaseForm(dialog, 'verify'),
    4: () => stepHistory(dialog),
    5() {
      const files = agedFiles(crossReference());
      return files.length > 0
        ? showListing(dialog, 'Unused, and past a limit', agedLines(files))
        : dialog.say('No unused file is past a limit.');
    },
    6: () => showListing(dialog, 'Outputs and their users', useLines(crossReference())),
    7: () => listingForm(dialog),
    C: () => cycleTableList(dialog),
    async S() {
      const job = await showForm(dialog, 'control/start', { submit: (fields) => fields.text('job') });
      if (job !== undefined && markStart(job)) dialog.say(`${job} starts a fresh run.`);
    },
  });
  await dialog.show(menu);
}
