import { Argument, Option, type Command } from 'commander';
import { addFileFlags } from './file-flags';
import {
  addSourceFlags,
  assignments,
  dryRunFlag,
  jsonFlag,
  positiveNumber,
  replaceFlag,
  SOURCE_HELP,
} from './flags';
import { lazyAction } from './lazy-action';
import { entryFlag } from './map-flags';

const KINDS = [
  'access',
  'key',
  'relationship',
  'column-map',
  'table-map',
  'legacy',
  'compare',
  'collection',
  'reconciliation',
  'analysis',
  'cycle-table',
  'step',
  'record-tool',
  'report',
  'procedure',
  'catalog-map',
  'ims',
];
const kindFlag = (): Option => new Option('--kind <kind>', 'which kind of definition').choices(KINDS);

const legacyFileFlag = (): Option =>
  new Option(
    '--legacy-file <table=path>',
    "a legacy table's file; in a map, by the table that goes into it (repeatable)",
  ).argParser(assignments);

type Actions = typeof import('./definition-actions') &
  typeof import('./definition-source-actions') &
  typeof import('./map-action');

export function addDefinitionsCommand(program: Command): void {
  const group = program.command('definitions').description("keep the directory's definitions, of every kind");
  const add = (name: keyof Actions, spelling: string, description: string): Command =>
    group
      .command(spelling, { isDefault: name === 'list' })
      .description(description)
      .action(
        lazyAction(
          async () =>
            ({
              ...(await import('./definition-actions')),
              ...(await import('./definition-source-actions')),
              ...(await import('./map-action')),
            })[name],
        ),
      );
  const onSource = (name: keyof Actions, description: string): Command =>
    addSourceFlags(add(name, name, description).argument('<source>', SOURCE_HELP));
  const names = (): Argument => new Argument('[names...]', 'names, or patterns such as SALES.%');

  add('list', 'list', 'list definitions')
    .argument('[pattern]', 'a pattern such as SALES.%')
    .addOption(kindFlag())
    .option('--start <table>', 'only access definitions that start from this table or pattern')
    .addOption(jsonFlag());
  add('show', 'show', 'print definitions as YAML')
    .addArgument(names())
    .addOption(kindFlag())
    .addOption(jsonFlag());
  onSource('create', 'make an access definition of a table and those related to it')
    .argument('<name>', 'what to call it')
    .requiredOption('--start <table>', 'the start table')
    .option('--where <sql>', 'the condition on the start table')
    .option('--levels <n>', 'how far to go from it (default: all the way)', positiveNumber)
    .addOption(
      new Option('--only <role>', 'go only to parents, or only to children').choices(['parent', 'child']),
    )
    .addOption(
      new Option('--origin <origin>', 'go only by these relationships').choices(['database', 'directory']),
    )
    .addOption(legacyFileFlag())
    .option('--description <text>', 'what it is for')
    .addOption(replaceFlag());
  const legacy = group
    .command('legacy')
    .description(
      'make a legacy table: a layout over a record file, which can then be joined with any database',
    )
    .argument('<name>', 'CREATOR.NAME; with --split, only the creator')
    .argument('[file]', 'its usual file')
    .option('--criteria <sql>', 'the condition that picks its records from a file of several kinds')
    .option('--beside <sources>', 'names or patterns of the sources that it appears in (default: all)')
    .option('--description <text>', 'what it is for');
  addFileFlags(legacy)
    .addOption(replaceFlag())
    .action(lazyAction(async () => (await import('./record-actions')).legacy));
  onSource('key', 'give a table that has none a primary key in the directory')
    .argument('<table>', 'the table')
    .argument('<columns...>', "the key's columns")
    .addOption(replaceFlag());
  onSource('relate', 'add a relationship to the directory')
    .argument('<parent>', 'the parent table')
    .argument('<child>', 'the child table')
    .argument(
      '[pairs...]',
      "what must match, each as PARENT=CHILD, such as \"SEX='M'\" (default: by the parent's key)",
    )
    .option('--name <name>', "its name (default: the parent's)")
    .option('--exit <module>', 'a module in your exit folder that turns one side into the other')
    .addOption(replaceFlag());
  onSource('map', 'make a table map, or change one, and check it against the source')
    .argument('<name>', 'what it is called')
    .addOption(entryFlag())
    .option(
      '--to <table=destination>',
      'another destination for a table; none after = skips it (repeatable)',
      assignments,
    )
    .option('--column-map <table=name>', 'a saved column map for a table (repeatable)', assignments)
    .addOption(legacyFileFlag())
    .option('--reference <source>', 'the database with the destination tables and the lookup tables')
    .option('--description <text>', 'what it is for');
  onSource('steps', 'say how an access definition would be traversed').argument(
    '<name>',
    'the access definition',
  );
  onSource('indexes', 'say how well indexes serve its relationships')
    .argument('<name>', 'the access definition')
    .addOption(jsonFlag());
  onSource('indent', 'draw its tables as a tree').argument('<name>', 'the access definition');
  onSource('discover', 'propose relationships that nobody has declared')
    .argument('[tables]', 'a pattern for the child tables', '')
    .option('--accept [names...]', 'save the proposals for these tables or table.columns, or all of them')
    .addOption(jsonFlag());
  onSource('check', 'count the children that have no parent')
    .argument('[relationships]', 'a name or pattern, of a relationship or its child table', '')
    .addOption(jsonFlag());
  for (const name of ['copy', 'rename'] as const)
    add(name, name, `${name} a definition`)
      .argument('<name>', 'its name')
      .argument('<new-name>', 'the new name')
      .addOption(kindFlag())
      .addOption(replaceFlag());
  add('set', 'set', "change a definition's description or security")
    .argument('<name>', 'its name')
    .option('--description <text>', 'what it is for')
    .addOption(
      new Option('--security <level>', 'readonly lets only its owner change it, private also use it').choices(
        ['public', 'readonly', 'private'],
      ),
    )
    .addOption(kindFlag());
  add('generic', 'generic', 'make a key or relationship fit tables of its names in any schema')
    .argument('<name>', 'its name')
    .option('--keep', 'keep the original too')
    .addOption(kindFlag());
  add('remove', 'delete', 'delete a definition').argument('<name>', 'its name').addOption(kindFlag());
  add('exportTo', 'export', 'write definitions out')
    .addArgument(names())
    .addOption(kindFlag())
    .option('-o, --output <file>', 'where (default: standard output)')
    .addOption(
      new Option(
        '--format <format>',
        'YAML, or CREATE statements (default: yaml, unless the file has another extension)',
      ).choices(['yaml', 'create']),
    )
    .option(
      '--subordinates',
      "also the keys and relationships of an access definition's tables, and a table map's column maps",
    )
    .option('--append', 'add to the file')
    .option('--delete', 'then delete the named definitions from the directory')
    .addOption(replaceFlag())
    .addOption(jsonFlag());
  add(
    'importFrom',
    'import',
    "read definitions in YAML or as CREATE statements, or the keys in SQL's CREATE and ALTER TABLE",
  )
    .argument('<file>', 'the file, or - for standard input')
    .addOption(kindFlag())
    .option('--replace', 'overwrite definitions of the same name, which are otherwise skipped')
    .option('--continue', 'go on after an error, which otherwise undoes the import')
    .option('--source <source>', 'a database to check keys and relationships against')
    .option('--generic-relationships', 'make every relationship generic')
    .option('--generic-keys [schema]', 'make the keys of a schema, or all, generic')
    .option('--owner <who>', 'me, file for whom the file names, or a user', 'me')
    .addOption(dryRunFlag())
    .addOption(jsonFlag());
}
