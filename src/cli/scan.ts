import type { Command } from 'commander';
import { KinsetError } from '../core/errors';
import { counted } from '../core/wording';
import { addSourceFlags, jsonFlag, replaceFlag, SOURCE_HELP, type ProcessFlags } from './flags';
import { EXIT, printLines, tell, watched } from './output';

interface ScanFlags extends ProcessFlags {
  table?: string;
  save?: string;
  output?: string;
  replace?: boolean;
  check?: boolean;
}

async function run(address: string, flags: ScanFlags): Promise<void> {
  const [
    { openFromShell },
    { scan, draftMap },
    { relatedCatalog },
    { alignedLines },
    { saveDefinition },
    { exportDefinitions, formFor },
  ] = await Promise.all([
    import('./open'),
    import('../engines/mapping/scan'),
    import('../engines/definitions/related-catalog'),
    import('../engines/text-formats/text-table'),
    import('../directory/definitions'),
    import('../engines/definitions/transfer'),
  ]);
  const { source } = await openFromShell(address, flags, { readOnlyReason: 'A scan only reads.' });
  const report = await watched(async (task) =>
    scan(source, await relatedCatalog(source), task, flags.table),
  ).finally(() => source.close());
  const { columns, tablesScanned, warnings } = report;
  if (tablesScanned === 0)
    throw new KinsetError(
      `${source.name} has no table${flags.table === undefined ? 's' : ` like ${flags.table}`}.`,
    );
  const draft = columns.some(({ expression }) => expression !== '')
    ? draftMap(flags.save ?? 'MASKS', columns)
    : undefined;
  if (draft && flags.output !== undefined)
    await exportDefinitions({
      definitions: [draft],
      path: flags.output,
      form: formFor(flags.output),
      existing: flags.replace ? 'replace' : 'refuse',
      toDelete: [],
    });
  const saved =
    draft && flags.save !== undefined
      ? saveDefinition(draft, { replaces: flags.replace ? 'any' : undefined }).name
      : null;
  if (flags.check && columns.length > 0) process.exitCode = EXIT.findings;
  if (flags.json) return printLines([JSON.stringify({ ...report, tableMap: saved })]);
  const rows = columns.map(({ table, column, kind, evidence, expression }) => [
    `${table}.${column}`,
    kind,
    expression,
    evidence,
  ]);
  if (rows.length > 0) printLines(alignedLines([['Column', 'Looks like', 'Mask', 'By'], ...rows]));
  const next =
    saved !== null
      ? ` Saved the table map ${saved}; --table-map ${saved} applies it.`
      : !draft
        ? ''
        : flags.output === undefined
          ? ' --save NAME keeps these masks as a table map.'
          : ` The map is in ${flags.output}.`;
  tell(
    [
      ...warnings,
      `${counted(columns.length, 'column')} in ${counted(tablesScanned, 'table')} ${columns.length === 1 ? 'looks' : 'look'} personal.${next}`,
    ].join('\n'),
  );
}

export function addScanCommand(program: Command): void {
  const command = program
    .command('scan')
    .description(
      'find the columns that look personal, by name and by sampled values, and draft a map that masks them',
    )
    .argument('<source>', `${SOURCE_HELP}, or an extract`)
    .option('--table <pattern>', 'only this table, or those that match')
    .option('--save <name>', 'save the draft as a table map')
    .option('-o, --output <file>', 'write the draft to a file, to edit and import')
    .option('--check', 'exit with status 1 if any column looks personal')
    .addOption(replaceFlag())
    .addOption(jsonFlag());
  addSourceFlags(command).action(run);
}
