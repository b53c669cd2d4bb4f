import { existsSync } from 'node:fs';
import { Option, type Command } from 'commander';
import { KinsetError } from '../core/errors';
import { isPattern, nearest } from '../core/names';
import type { Mode } from '../engines/editor/session';
import { NO_CRITERIA } from '../sources/query';
import type { Launch } from '../tui/application';
import { addSourceFlags, readOnlyFlag, SOURCE_HELP, type SourceFlags } from './flags';
import { EXIT, tell } from './output';

interface WorkbenchFlags extends SourceFlags {
  where?: string;
  definition?: string;
  readOnly?: boolean;
  command?: string;
  batch?: boolean;
}

/** Opens the source and checks what it can, so that a slip is reported at the shell and not on a screen that vanishes. */
async function prepare(
  address: string | undefined,
  flags: WorkbenchFlags,
  session?: Launch['session'],
): Promise<Launch> {
  const started = session?.mode === 'browse' ? 'kinset browse' : flags.readOnly && '--read-only';
  const openOptions = {
    readOnlyReason: started
      ? `Nothing can be changed after ${started}. Start kinset edit for that.`
      : undefined,
  };
  // Once the screen is up, what the connection has to tell goes there.
  const notices: NonNullable<Launch['notices']> = { notify: tell };
  const notify = (text: string): void => notices.notify(text);
  const opened =
    address === undefined
      ? undefined
      : await (await import('./open')).openFromShell(address, flags, { ...openOptions, notify });
  const source = opened?.source;
  if (source && session && !isPattern(session.table)) {
    const table = (await source.catalog()).table(session.table);
    if (session.where) await source.check({ table, criteria: { ...NO_CRITERIA, where: session.where } });
  } else if (session?.where) throw new KinsetError('--where needs the name of one table.');
  return { opened, notices, openOptions, session, commands: flags.command };
}

async function run(
  address: string | undefined,
  flags: WorkbenchFlags,
  session?: Launch['session'],
): Promise<void> {
  // The database opens in its own process while the screens load in this one.
  const launching = prepare(address, flags, session);
  launching.catch(() => undefined);
  if (flags.batch) {
    const { runBatch } = await import('../tui/batch');
    const { screen, warned } = await runBatch(await launching, ({ text }) => tell(text));
    if (screen.length > 0) console.log(screen.join('\n').trimEnd());
    process.exitCode = warned ? EXIT.findings : EXIT.done;
    return;
  }
  const { runFullScreen } = await import('../tui/full-screen');
  const farewell = await runFullScreen(launching);
  if (farewell?.style === 'error') throw new KinsetError(farewell.text);
  if (farewell) tell(farewell.text);
}

function withSharedFlags(command: Command): Command {
  return addSourceFlags(command)
    .addOption(readOnlyFlag())
    .option('--command <commands>', 'panel commands to run first, with ; between them');
}

export function addWorkbenchCommands(program: Command): void {
  withSharedFlags(program)
    .argument('[source]', `${SOURCE_HELP} (default: the last one used, and at first the sample)`)
    .allowExcessArguments()
    .action(async (address: string | undefined, flags: WorkbenchFlags) => {
      const names = program.commands.map((command) => command.name());
      const meant = address !== undefined && !existsSync(address) && nearest(address, names);
      if (meant && !(await import('../directory/connections')).savedConnection(address))
        throw new KinsetError(`There is no command or file ${address}. Did you mean kinset ${meant}?`);
      if (program.args.length > 1)
        throw new KinsetError('To open a table, use kinset browse SOURCE TABLE or kinset edit SOURCE TABLE.');
      return run(address, flags);
    });

  const descriptions: Record<Mode, string> = {
    browse: 'look at a table and those related to it; nothing can be changed',
    edit: 'change a table and those related to it',
  };
  for (const mode of ['browse', 'edit'] as const) {
    withSharedFlags(program.command(mode))
      .description(descriptions[mode])
      .argument('<source>', SOURCE_HELP)
      .argument('[table]', 'a table, a view or a pattern such as CUST% (default: list them all)', '')
      .option('--where <sql>', 'show only the rows that meet this condition')
      .addOption(
        new Option(
          '--definition <name>',
          'go by an access definition; a table then takes the place of its start table',
        ).conflicts('where'),
      )
      .option('--batch', 'run --command without a terminal, print the last screen, and end')
      .action((address: string, table: string, flags: WorkbenchFlags) =>
        run(address, flags, { mode, table, where: flags.where, definition: flags.definition }),
      );
  }
}
