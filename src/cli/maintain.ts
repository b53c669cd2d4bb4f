import type { Command } from 'commander';
import { assignments, detachFlag, jsonFlag, productionFlag, repeated, replaceFlag } from './flags';
import { lazyAction } from './lazy-action';

export function addMaintainCommand(program: Command): void {
  const group = program
    .command('maintain')
    .description("see a database's sessions, locks and sizes, and run its upkeep");
  const on = (name: string, description: string): Command =>
    group
      .command(name)
      .description(description)
      .argument('<source>', 'a saved connection, a URL or a SQLite file')
      .option('--schema <name>', 'the default schema')
      .addOption(productionFlag());
  const commands = {
    activity: on('activity', 'list the sessions of a server').addOption(jsonFlag()),
    locks: on('locks', 'list who waits for whom; the exit status is 1 if anyone does').addOption(jsonFlag()),
    sizes: on('sizes', 'list the bytes of each table and of its indexes').addOption(jsonFlag()),
    cancel: on('cancel', "stop a session's statement")
      .argument('<session>', 'its id')
      .option('--terminate', 'end the session, and roll back its transaction'),
    command: on(
      'command',
      'run operator commands such as "-DISPLAY THREAD"; a code such as DT, or nothing, gives their syntax',
    )
      .argument('[command...]', 'its words')
      .option('--file <file>', 'take one from each line of a file')
      .allowUnknownOption(),
    script: on('script', 'print a shell script that runs utilities on some objects')
      .option(
        '--utility <codes>',
        'RS statistics, RO reorganise, CK check, CD orphans, ST space, QU checkpoint, IC back up, RC recover, UN unload, MP message, CP commands, US your template',
        repeated,
      )
      .option('--tables <pattern>', 'the tables, by name or pattern (default: all)', repeated)
      .option('--indexes <pattern>', 'their indexes too, by name or pattern')
      .option('--dependents', 'and the tables that descend from them, with all indexes')
      .option('--no-catalog-map', 'choose from the real catalog')
      .option('--message <text>', 'for MP', repeated)
      .option('--command <command>', 'for CP', repeated)
      .option('--template <file>', 'for US: SQL if its name ends in .sql, and else shell')
      .option('--var <name=value>', "a template's variable, such as BACKUP for RC", assignments)
      .option('--procedure <name>', 'add a saved procedure', repeated)
      .option('--save <name>', 'save the utilities as a procedure, and make no script')
      .option('--run', 'run the script as a job')
      .option('--yes', 'with --run, allow a recovery to overwrite the database')
      .option('-o, --output <file>', 'write the script to a file')
      .addOption(replaceFlag())
      .addOption(detachFlag())
      .addOption(jsonFlag()),
    run: on('run', 'run such a script as a job, and give it the password')
      .argument('<script>', 'its file')
      .addOption(detachFlag())
      .addOption(jsonFlag()),
    shadow: on('shadow', 'make or renew the tables that a catalog map names').argument(
      '[map]',
      'its name (default: your own)',
    ),
    step: on(
      'step',
      "for scripts: run and commit a utility's SQL; the exit status is 1 if it reports a problem",
    ).argument('<sql>', 'its statements'),
    copy: on('copy', 'for scripts: back up a SQLite database').argument('<file>', 'the copy'),
    recover: on('recover', 'for scripts: overwrite a SQLite database with a backup').argument(
      '<file>',
      'the copy',
    ),
  };
  for (const [name, command] of Object.entries(commands))
    command.action(
      lazyAction(async () => (await import('./maintain-actions'))[name as keyof typeof commands]),
    );
}
