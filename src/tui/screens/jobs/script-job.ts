import { newControlPath } from '../../../engines/jobs/jobs';
import type { UtilityRequest } from '../../../engines/utilities/utility-request';
import type { Workspace } from '../workspace/workspace';
import { JobPanel, startJob } from './job-panel';

/** Runs a shell script on the open database as a job, and shows how it goes. */
export async function runScriptAsJob(workspace: Workspace, script: string): Promise<void> {
  const request: UtilityRequest = {
    kind: 'utility',
    database: workspace.opened.target,
    work: { tool: 'upkeep', script },
    control: newControlPath(),
  };
  await workspace.dialog.show(new JobPanel(workspace, await startJob(workspace, { request })));
}
