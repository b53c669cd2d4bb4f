import { resolve } from 'node:path';
import type { Command } from 'commander';
import { writeTextFile } from '../core/output-file';
import { withStandIns } from '../core/text-width';
import { counted } from '../core/wording';
import type { Extra } from '../engines/create/create';
import {
  addSourceFlags,
  DESTINATION_HELP,
  dryRunFlag,
  extrasFlag,
  jsonFlag,
  replaceFlag,
  type ProcessFlags,
} from './flags';
import { EXIT, printLines, tell, watched } from './output';

interface CreateFlags extends ProcessFlags {
  with?: Extra[];
  grant?: string;
  ddl?: string;
  all?: boolean;
  replace?: boolean;
}

async function create(path: string, address: string, flags: CreateFlags): Promise<void> {
  const [{ ExtractFile }, { openDestination }, { planCreation }, engine, { databaseFrom }] =
    await Promise.all([
      import('../sources/extract/extract-file'),
      import('../engines/connections/destination'),
      import('../engines/create/creation-plan'),
      import('../engines/create/create'),
      import('./run-process'),
    ]);
  const file = new ExtractFile(resolve(path));
  const { database, access } = databaseFrom(address, flags);
  const isTrial = flags.dryRun === true || flags.ddl !== undefined;
  const { source, close } = await openDestination(
    { ...database, allowProduction: access.allowProduction },
    access,
    { creates: true, isTrial },
  );
  try {
    const plan = planCreation(file, source, await source.catalog(), { spellsOutAll: flags.all });
    const wanted = engine.missingObjects(
      flags.all && isTrial ? plan.map((object) => ({ ...object, presence: 'absent' })) : plan,
      flags.with ?? [],
      false,
    );
    const { grantsOn, parseGrant } = await import('../engines/create/grants');
    const present = plan.filter(({ presence }) => presence === 'exists' || presence === 'changed');
    const granted = flags.all && isTrial ? wanted : [...present, ...wanted];
    const grants = flags.grant === undefined ? [] : grantsOn(source, granted, parseGrant(flags.grant));
    const ddl = engine.ddlText([...wanted, ...grants]);
    const [objects, notes, problems] = [
      [...wanted.filter(engine.canBeMade), ...grants],
      wanted.flatMap((object) => object.notes),
      new Array<string>(),
    ];
    if (flags.ddl === '-') return printLines([ddl.trimEnd()]);
    if (flags.ddl !== undefined) await writeTextFile(flags.ddl, [ddl], flags.replace ?? false);
    const created: string[] = [];
    await watched(async (task) => {
      for (const object of objects) {
        const problem = isTrial ? undefined : await engine.tryToCreate(source, object, task);
        if (problem) problems.push(problem);
        else created.push(`${object.kind} ${object.name}`);
      }
    });
    if (flags.json)
      printLines([JSON.stringify({ dryRun: isTrial, created, findings: problems, warnings: notes })]);
    else printLines([...created, ...problems, ...notes].map(withStandIns));
    if (!flags.json)
      tell(
        `${flags.ddl ? 'Wrote the SQL for' : isTrial ? 'Would create' : 'Created'} ${counted(created.length, 'object')}.`,
      );
    process.exitCode = problems.length > 0 ? EXIT.findings : EXIT.done;
  } finally {
    await close();
  }
}

export function addCreateCommand(program: Command): void {
  const command = program
    .command('create')
    .description("build an extract's missing tables, keys and indexes, without its rows")
    .argument('<file>', 'an extract file')
    .argument('<destination>', DESTINATION_HELP)
    .addOption(extrasFlag())
    .option('--grant <text>', "privileges on the file's tables and views, as in 'SELECT, INSERT TO tester'")
    .option('--ddl <file>', 'write the SQL to a file, or with - to standard output, and run nothing')
    .option('--all', 'with --ddl, also what the destination has already')
    .addOption(replaceFlag())
    .addOption(dryRunFlag())
    .addOption(jsonFlag());
  addSourceFlags(command).action(create);
}
