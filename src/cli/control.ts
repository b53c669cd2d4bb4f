import { InvalidArgumentError, Option, type Command } from 'commander';
import { assignments, dryRunFlag, jsonFlag, positiveNumber, repeated, wholeNumber } from './flags';
import { lazyAction } from './lazy-action';
import { exitWithCodeFlag } from './reconcile';

const STEP = "a step's name, such as billing.export, whose job is billing";
const ITEMS = 'each is ITEM=PATH; a pattern, or an item given several times, is a list';

function offset(text: string): number {
  if (!/^(0|-\d{1,4})$/.test(text)) throw new InvalidArgumentError('It must be 0, or a whole number below.');
  return Number(text);
}

function addRunFlags(command: Command): Command {
  return command
    .option(
      '--cycle <cycle>',
      'up to 8 digits or a date, and perhaps /RUN (default: by the definition, or today and the next run)',
    )
    .option('--rerun', "repeat the step's newest cycle, or the one given")
    .option(
      '--check <check=level>',
      'ignore, report or fail; the check all stands for every one',
      assignments,
    )
    .addOption(
      new Option(
        '--mode <mode>',
        'what a failed check does: report gives status 0, abort 2, and zero 0 even for an error',
      ).choices(['set', 'report', 'abort', 'zero']),
    )
    .addOption(
      new Option(
        '--report <form>',
        'all has every check, and expanded adds advice to the exceptions',
      ).choices(['exceptions', 'all', 'expanded']),
    )
    .option('--keep <count>', 'how many cycles of the step are kept (default: 100)', positiveNumber)
    .option(
      '--generation <number>',
      'of the files that a pattern matches: 0 is the last by name, -1 the one before',
      offset,
    )
    .option('--layout <file>', 'count records by this layout, and not by lines')
    .option('--encoding <name>', 'the encoding for that')
    .addOption(
      new Option('--framing <framing>', 'the framing for that').choices(['fixed', 'lines', 'rdw', 'bdw']),
    )
    .addOption(exitWithCodeFlag())
    .addOption(new Option('--dry-run', 'check, and store no history and no use'))
    .addOption(jsonFlag());
}

const addFileLimitFlags = (command: Command): Command =>
  command
    .option('--max-uses <count>', 'how often an output may be verified', wholeNumber)
    .option('--max-cycles <count>', 'how many captures may be newer when it is', wholeNumber)
    .option('--max-days <count>', 'how many days old it may be then', wholeNumber);

const addOriginFlags = (command: Command): Command =>
  command
    .option(
      '--from <step[:item]>',
      'the step that captured the inputs, and its item if that has another name',
    )
    .option('--relative <number>', '-1 is the capture before', offset)
    .addOption(
      new Option(
        '--anchor <anchor>',
        'which capture is meant (default: newest, or cycle for a step with a cycle rule)',
      ).choices(['cycle', 'newest', 'oldest-unused', 'newest-unused']),
    );

const addItemFlags = (command: Command): Command =>
  command
    .option('--input <item=path>', 'an input', repeated)
    .option('--output <item=path>', 'an output', repeated);

export function addControlCommand(program: Command): void {
  const control = program
    .command('control')
    .description(
      'prove that batch steps read the files that other steps wrote; the exit status is 1 if a check fails',
    );
  const ofStep = (name: string, description: string): Command =>
    control.command(name).description(description).argument('<step>', STEP);
  const range = (command: Command): Command =>
    command
      .option('--from <cycle>', 'the first cycle')
      .option('--through <cycle>', 'the last cycle (default: the newest)');
  const commands = {
    capture: addRunFlags(
      addFileLimitFlags(
        ofStep('capture', 'record the identity of the files that a step wrote').argument('[items...]', ITEMS),
      ),
    ),
    verify: addRunFlags(
      addOriginFlags(
        ofStep('verify', "check a step's inputs against their captures").argument('[items...]', ITEMS),
      ),
    ),
    run: addRunFlags(
      addFileLimitFlags(
        addOriginFlags(
          addItemFlags(
            ofStep(
              'run',
              'verify, run a command, and capture; a command that fails gives its own exit status',
            ).argument('<words...>', 'perhaps ITEM=PATH for defined items, then -- and the command'),
          ),
        ),
      ),
    ),
    start: control
      .command('start')
      .description('mark a fresh run of a job, after which a step that runs twice counts as a rerun')
      .argument('<job>', 'the names of its steps, up to their last dot')
      .option('--rerun', 'this is a restart, so leave the mark'),
    history: range(
      control
        .command('history')
        .description('list the runs of steps')
        .argument('[steps]', 'a step, a job or a pattern'),
    )
      .option('--since <date>', 'run on or after this day')
      .option('--until <date>', 'run on or before this day')
      .option('--exceptions', 'only the runs that had one')
      .option('--detail', 'with their files, exceptions and uses')
      .addOption(jsonFlag()),
    aged: control
      .command('aged')
      .description('list the captured files that are unused and past a limit')
      .addOption(jsonFlag()),
    uses: control
      .command('uses')
      .description('list each output, and the inputs that verify it')
      .option('--unverified', 'only those that nobody verifies')
      .addOption(jsonFlag()),
    remove: range(ofStep('delete', "delete a step's history in a range of cycles"))
      .option('--all', 'all of it')
      .addOption(dryRunFlag()),
    draft: addFileLimitFlags(
      addItemFlags(ofStep('draft', 'print a definition for some files, to edit and import')),
    ).option(
      '--from <step>',
      'the step that captures the inputs (default: the one that captured each path last)',
    ),
    script: ofStep('script', 'print the lines that put a step in a script or a crontab'),
  };
  for (const [name, command] of Object.entries(commands))
    command.action(
      lazyAction(async () => (await import('./control-actions'))[name as keyof typeof commands]),
    );
}
