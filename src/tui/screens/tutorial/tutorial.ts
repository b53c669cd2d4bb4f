import { rmSync } from 'node:fs';
import * as z from 'zod/mini';
import { itemAt } from '../../../core/errors';
import { shippedPath } from '../../../core/locations';
import { readYamlFile } from '../../../core/yaml-file';
import { withFreshDirectory } from '../../../directory/database';
import { samplePath } from '../../../engines/sample/default-sample';
import { openEditor } from '../editor/open-editor';
import { mainMenu } from '../workspace/main-menu';
import { inOtherDatabase } from '../workspace/other-database';
import type { Workspace } from '../workspace/workspace';

const BANNER_HEIGHT = 3;

const stepsSchema = z.array(
  z.strictObject({
    text: z.string(),
    /** A pattern for what the screen shows once the step is done. */
    until: z.optional(z.string()),
    /** From this step on, leaving the editor leads to a main menu and not out of the tutorial. */
    leavesEditor: z.optional(z.boolean()),
  }),
);

export function tutorialSteps(): z.infer<typeof stepsSchema> {
  return readYamlFile(shippedPath('panels', 'tutorial', 'steps.yaml'), stepsSchema);
}

/** The real panels on a fresh copy of the sample, with a banner that says what to try and notices when it is done. */
export async function runTutorial(outer: Workspace): Promise<void> {
  const { dialog } = outer;
  const steps = tutorialSteps();
  const { createSample } = await import('../../../engines/sample/create-sample');
  const { path } = await createSample(
    { path: samplePath('tutorial.sqlite'), scale: 1, replace: true },
    dialog.task,
  );

  const made = {
    file: samplePath('tutorial.kx'),
    destination: samplePath('tutorial-copy.sqlite'),
    converted: samplePath('tutorial-masked.sqlite'),
    archive: samplePath('tutorial.ka'),
  };
  for (const file of Object.values(made)) rmSync(file, { force: true });

  let step = 0;
  const skip = (by: number) => () => void (step = Math.max(0, Math.min(step + by, steps.length - 1)));
  const teach = async (workspace: Workspace): Promise<void> => {
    (await import('../../../engines/sample/sample-definitions')).installSampleDefinitions(path);
    await workspace.meetLegacyTables();
    Object.assign(workspace.recent, made, {
      archiving: { start: 'ORDERS', where: "ORDER_DATE < '2020-01-01'", output: made.archive },
      program: (await import('../../../engines/sample/sample-files')).sampleFile('orders.cbl'),
      job: (await import('../../../engines/sample/sample-files')).sampleFile('returns.job'),
    });
    Object.assign(dialog.applicationHandlers, { NEXT: skip(1), BACK: skip(-1) });
    dialog.extraCommands = 'tutorial';
    dialog.profile.remembers = false;
    dialog.image.banner = {
      height: BANNER_HEIGHT,
      content(screen) {
        const { until } = itemAt(steps, step);
        if (until !== undefined && new RegExp(until, 'm').test(screen)) step++;
        return {
          heading: `Tutorial, step ${step + 1} of ${steps.length}. NEXT skips, BACK repeats, END leaves.`,
          text: itemAt(steps, step).text,
        };
      },
    };
    await openEditor(workspace, {
      mode: 'edit',
      table: (await workspace.source.catalog()).table('CUSTOMERS'),
    });
    if (step >= steps.findIndex(({ leavesEditor }) => leavesEditor) && !dialog.isJumping)
      await mainMenu(workspace);
  };
  try {
    await withFreshDirectory(samplePath('tutorial-directory.sqlite'), () =>
      inOtherDatabase(outer, path, teach),
    );
  } finally {
    dialog.image.banner = dialog.extraCommands = undefined;
    dialog.profile.remembers = true;
  }
}
