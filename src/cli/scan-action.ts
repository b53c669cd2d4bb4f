import { KinsetError } from '../core/errors';
import { counted } from '../core/wording';
import { saveDefinition } from '../directory/definitions';
import { relatedCatalog } from '../engines/definitions/related-catalog';
import { exportDefinitions, formFor } from '../engines/definitions/transfer';
import { tablesToScan } from '../engines/mapping/map-input';
import { draftMap, scan } from '../engines/mapping/scan';
import { alignedLines } from '../engines/text-formats/text-table';
import type { ProcessFlags } from './flags';
import { openFromShell } from './open';
import { EXIT, printLines, tell, watched } from './output';

interface ScanFlags extends ProcessFlags {
  table?: string;
  save?: string;
  output?: string;
  replace?: boolean;
  check?: boolean;
}

export async function runScan(address: string, flags: ScanFlags): Promise<void> {
  const { source } = await openFromShell(address, flags, { readOnlyReason: 'A scan only reads.' });
  const report = await watched(async (task) => {
    const catalog = await relatedCatalog(source);
    return scan(source, catalog, tablesToScan(catalog, flags.table), task);
  }).finally(() => source.close());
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
