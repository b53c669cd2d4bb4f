import { runProcess } from '../../../engines/jobs/processes';
import type { Request } from '../../../engines/jobs/requests';
import { TextPanel } from '../../dialog/text-panel';
import type { Workspace } from '../workspace/workspace';

/** A dry run changes nothing, so it needs no job. */
export async function showTrial(
  { dialog, openOptions: { askPassword } }: Workspace,
  request: Request,
): Promise<void> {
  const { summary, lines } = await runProcess(request, { askPassword }, dialog.task);
  dialog.say(summary);
  await dialog.show(new TextPanel(dialog, 'migration/trial', lines.join('\n')));
}
