import type { Command } from 'commander';
import { addCommitFlags, detachFlag, jsonFlag, productionFlag, replaceFlag, wholeNumber } from './flags';
import { lazyAction } from './lazy-action';

const actions = () => import('./job-actions');

export function addJobsCommand(program: Command): void {
  const group = program.command('jobs').description('follow, cancel, restart and retry extracts and inserts');
  const forOne = (name: string, description: string): Command =>
    group.command(name).description(description).argument('<job>', 'its number', wholeNumber);
  const running = (command: Command, action: keyof Awaited<ReturnType<typeof actions>>): unknown =>
    command.action(lazyAction(async () => (await actions())[action]));

  const list = group.command('list', { isDefault: true }).description('list your jobs, the oldest first');
  running(
    list
      .option('--all', "everyone's, in a shared directory")
      .option('--pending', 'only those to restart or retry')
      .addOption(jsonFlag()),
    'list',
  );
  running(forOne('show', "print a job's command, and its progress or report").addOption(jsonFlag()), 'show');
  running(
    forOne('wait', 'wait for a job to end, print its report, and exit as it did').addOption(jsonFlag()),
    'wait',
  );
  running(forOne('cancel', 'stop a job; what it has committed stays'), 'cancel');
  const again = {
    restart: 'go on with a job after its last commit',
    retry: "try an insert's discarded rows again",
  } as const;
  for (const name of ['restart', 'retry'] as const)
    running(
      addCommitFlags(forOne(name, again[name]))
        .addOption(productionFlag())
        .addOption(detachFlag())
        .addOption(jsonFlag()),
      name,
    );
  const discards = forOne('discards', 'list the rows that an insert discarded, with the reasons')
    .option('--all', 'every row, with what became of it')
    .option('-o, --output <file>', 'write them to a SQLite file, to browse');
  running(discards.addOption(replaceFlag()).addOption(jsonFlag()), 'discards');
  running(forOne('drop', 'forget a job, and with it the means to restart it'), 'drop');
}
