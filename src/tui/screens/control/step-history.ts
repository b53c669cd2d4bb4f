import { basename } from 'node:path';
import { cycleText } from '../../../core/cycle-id';
import { KinsetError } from '../../../core/errors';
import { counted, grouped } from '../../../core/wording';
import {
  stepRuns,
  stepsWithHistory,
  type CheckResult,
  type ControlledFile,
  type StepRun,
  type StoredRun,
} from '../../../directory/step-runs';
import { exceptionsIn } from '../../../engines/control/checks';
import { checkLines, fileState, identityLines, resultText } from '../../../engines/control/control-report';
import {
  deleteRuns,
  historyLines,
  runCells,
  runsMatching,
  useText,
} from '../../../engines/control/step-history';
import type { Dialog } from '../../dialog/dialog';
import { showForm } from '../../dialog/form-panel';
import { ListPanel, type ListHandler } from '../../dialog/list-panel';
import { showListing } from '../../dialog/listing-panel';
import { confirm, TextPanel } from '../../dialog/text-panel';
import type { Style } from '../../dialog/theme';

const styleOf = (state: string): Style | undefined =>
  state === 'FAILED' ? 'error' : state === 'REPORTED' ? 'warning' : undefined;

function checkList(
  dialog: Dialog,
  title: string,
  checks: readonly CheckResult[],
  intro = '',
): Promise<undefined> {
  const list = new ListPanel<CheckResult>(dialog, 'control/checks', {
    ...{ title, intro },
    items: checks.toSorted(
      (a, b) => Number(b.result === 'exception') - Number(a.result === 'exception') || a.number - b.number,
    ),
    cells: (check) => ({
      name: check.check,
      number: String(check.number),
      result: resultText(check),
      level: check.level,
      setBy: check.setBy,
      actual: check.actual,
    }),
    style: (check) => styleOf(resultText(check)),
    lineHandlers: () => ({
      S: ([check]) =>
        check &&
        dialog.show(
          new TextPanel(dialog, 'dialog/details', checkLines(check, true).join('\n'), { title: check.check }),
        ),
    }),
  });
  return dialog.show(list);
}

/** A run's own checks are listed as if they were those of one more file. */
export function fileList(dialog: Dialog, run: StepRun): Promise<undefined> {
  const own: ControlledFile = { item: '(step)', path: '', identity: null, checks: run.checks };
  const isCaptured = (file: ControlledFile): boolean => run.phase === 'capture' && file.identity !== null;
  const introOf = (file: ControlledFile): string =>
    [
      file.path ?? '',
      ...identityLines(file),
      isCaptured(file) ? `Uses: ${useText(run, file)}` : '',
      file.origin ? `Against ${file.origin.item} of ${file.origin.step}, cycle ${file.origin.cycle}` : '',
      file.skipped ?? '',
    ]
      .filter(Boolean)
      .join('\n');
  const list = new ListPanel<ControlledFile>(dialog, 'control/files', {
    title: `${run.step}, ${run.phase} ${cycleText(run.cycle)}`,
    intro: `Run by ${run.user} at ${run.lastRun}. Return code ${run.returnCode}.${run.commandStatus ? ` Its command ended with status ${run.commandStatus}.` : ''}`,
    items: [...run.files, own],
    cells: (file) => ({
      ...{
        name: file.item,
        state: fileState(file),
        file: basename(file.path ?? ''),
        exceptions: exceptionsIn({ checks: file.checks })
          .map(({ check }) => check)
          .join(', '),
      },
      ...{
        size: file.identity ? grouped(file.identity.size) : '',
        uses: isCaptured(file) ? useText(run, file).replace(/,.*/, '') : '',
      },
    }),
    style: (file) => styleOf(fileState(file)),
    lineHandlers: () => ({
      S: ([file]) => file && checkList(dialog, `Checks of ${file.item}`, file.checks, introOf(file)),
    }),
  });
  return dialog.show(list);
}

async function deleteForm(dialog: Dialog, step: string, cycle = ''): Promise<void> {
  await showForm(dialog, 'control/delete', {
    title: `Delete history of ${step}`,
    values: { from: cycle, through: cycle },
    async submit(fields) {
      const remove = (dryRun: boolean): string =>
        counted(deleteRuns(step, fields.text('from'), fields.text('through'), dryRun), 'run');
      if (
        !(await confirm(
          dialog,
          'Delete them?',
          `${remove(true)} of ${step} will go for good, with the uses that they made.`,
        ))
      )
        return undefined;
      dialog.say(`Deleted ${remove(false)}.`);
      return true;
    },
  });
}

function cycleList(dialog: Dialog, step: string): Promise<undefined> {
  const list = new ListPanel<StoredRun>(dialog, 'control/cycles', {
    title: `Cycles of ${step}`,
    items: stepRuns(step),
    cells: (run) => ({ ...runCells(run), name: cycleText(run.cycle) }),
    style: ({ returnCode }) => (returnCode > 0 ? 'error' : undefined),
    lineHandlers: (self) => ({
      S: ([run]) => run && fileList(dialog, run),
      async D([run]) {
        await deleteForm(dialog, step, run && cycleText(run.cycle));
        self.items = stepRuns(step);
      },
    }),
  });
  return dialog.show(list);
}

export function stepHistory(dialog: Dialog): Promise<undefined> {
  const newest = (): StoredRun[] => stepsWithHistory().flatMap((step) => stepRuns(step).slice(0, 1));
  const renewing =
    (act: (step: string) => Promise<void>): ListHandler<StoredRun> =>
    async ([run]) => {
      if (run) await act(run.step);
      list.items = newest();
    };
  const list: ListPanel<StoredRun> = new ListPanel<StoredRun>(dialog, 'control/steps', {
    items: newest(),
    cells: (run) => ({ ...runCells(run), name: run.step }),
    style: ({ returnCode }) => (returnCode > 0 ? 'error' : undefined),
    lineHandlers: () => ({
      S: renewing((step) => cycleList(dialog, step)),
      D: renewing((step) => deleteForm(dialog, step)),
    }),
  });
  return dialog.show(list);
}

export async function listingForm(dialog: Dialog): Promise<void> {
  await showForm(dialog, 'control/listing', {
    startsIn: 'steps',
    submit(fields) {
      const [from, through, since, until] = ['from', 'through', 'since', 'until'].map((name) =>
        fields.text(name),
      );
      const runs = runsMatching(fields.text('steps'), {
        from,
        through,
        since,
        until,
        exceptions: fields.isOn('exceptions'),
      });
      if (runs.length === 0) throw new KinsetError('No run matches.');
      return showListing(dialog, 'Runs', historyLines(runs, fields.isOn('detail')));
    },
  });
}
