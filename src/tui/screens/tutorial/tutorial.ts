import * as z from 'zod/mini';
import { itemAt } from '../../../core/errors';
import { shippedPath } from '../../../core/locations';
import { readYamlFile } from '../../../core/yaml-file';
import { samplePath } from '../../../engines/sample/default-sample';
import { openEditor } from '../editor/open-editor';
import { applicationHandlers } from '../workspace/main-menu';
import { Workspace } from '../workspace/workspace';

const BANNER_HEIGHT = 3;

const stepsSchema = z.array(
  z.strictObject({
    text: z.string(),
    /** A pattern for what the screen shows once the step is done. */
    until: z.optional(z.string()),
  }),
);

export function tutorialSteps(): z.infer<typeof stepsSchema> {
  return readYamlFile(shippedPath('panels', 'tutorial', 'steps.yaml'), stepsSchema);
}

/** The real editor on a fresh copy of the sample, with a banner that says what to try and notices when it is done. */
export async function runTutorial(outer: Workspace): Promise<void> {
  const { dialog } = outer;
  const steps = tutorialSteps();
  const { createSample } = await import('../../../engines/sample/create-sample');
  const { path } = await createSample(
    { path: samplePath('tutorial.sqlite'), scale: 1, replace: true },
    dialog.task,
  );
  const workspace = new Workspace(dialog, {});
  let step = 0;
  try {
    await workspace.open({ address: path }, false);
    const skip = (by: number) => () => void (step = Math.max(0, Math.min(step + by, steps.length - 1)));
    Object.assign(dialog.applicationHandlers, applicationHandlers(workspace), {
      NEXT: skip(1),
      BACK: skip(-1),
    });
    dialog.extraCommands = 'tutorial';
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
    const catalog = await workspace.source.catalog();
    await openEditor(workspace, { mode: 'edit', table: catalog.table('CUSTOMERS') });
  } finally {
    dialog.image.banner = dialog.extraCommands = undefined;
    Object.assign(dialog.applicationHandlers, applicationHandlers(outer));
    await workspace.close();
    outer.attach();
  }
}
