import { counted, grouped, listed } from '../../core/wording';
import { alignedLines } from '../text-formats/text-table';
import type { AgingCounts } from './aging/aged-column';
import { keySetLines } from './key-sets';
import { shownEntry } from './language/entry-text';
import type { Mapper, TableCounts } from './mapper';

export interface MappedTable extends TableCounts {
  name: string;
  destination: string;
  converted: number;
  /** Rows that could not be converted, and those that an exit or a procedure turned down. */
  errors: number;
  exitDiscards: number;
  /** In a detailed report. */
  columns?: { name: string; from: string; status: string }[];
}

export interface MapReport {
  tableMap: string | null;
  keyFingerprint: string | null;
  tables: MappedTable[];
  discarded: number;
  changedColumns: number;
  truncated: { table: string; column: string; values: number }[];
  keySets: string[];
  aging: AgingCounts[];
  printed: string[];
  unmasked: string[];
  findings: string[];
  warnings: string[];
}

export function mapReport({ run, plan, counts, unmasked, findings }: Mapper, isDetailed = false): MapReport {
  const tables = Array.from(counts, ([{ from, to, columns }, { rows, discards }]): MappedTable => {
    const sum = (isExit: boolean): number =>
      discards.reduce((total, each) => total + ((each.status === 'EXIT') === isExit ? each.rows : 0), 0);
    const entries = columns.map(({ to: { name }, text, replaces, status }) => ({
      name,
      from: shownEntry(text ?? replaces?.name ?? ''),
      status,
    }));
    return {
      ...{ name: from.label, destination: to.label, rows, converted: rows - sum(true) - sum(false) },
      ...{ errors: sum(false), exitDiscards: sum(true), discards },
      ...(isDetailed ? { columns: entries } : {}),
    };
  });
  const tallied = (kind: string) =>
    run.tallies
      .filter((tally) => tally.kind === kind && tally.values > 0)
      .map(({ table, column, values }) => ({ table, column, values }));
  const aging = run.agingCounts.filter(({ valid, invalid, skipped }) => valid + invalid + skipped > 0);
  return {
    tableMap: plan.map?.name ?? null,
    keyFingerprint: run.fingerprint ?? null,
    tables,
    discarded: tables.reduce((sum, { rows, converted }) => sum + rows - converted, 0),
    changedColumns: plan.tables.flatMap(({ columns }) => columns).filter(({ isChanged }) => isChanged).length,
    truncated: tallied('cut'),
    keySets: keySetLines(
      plan.keySets.map((set) => ({
        ...set,
        members: set.members.filter(({ table }) => plan.tables.some(({ from }) => from === table)),
      })),
    ).filter((line) => !line.startsWith(' ')),
    ...{ aging, printed: run.printed, unmasked },
    findings: [
      ...tallied('cut').map(
        ({ table, column, values }) => `${table}.${column}: ${counted(values, 'value')} truncated to fit.`,
      ),
      ...plan.findings,
      ...plan.carriers.flatMap((carrier) => carrier.findings),
      ...findings,
    ],
    warnings: [
      ...plan.warnings,
      ...tallied('kept').map(
        ({ table, column, values }) =>
          `${table}.${column}: ${counted(values, 'invalid value')} copied unmasked.`,
      ),
      ...aging.flatMap(({ table, column, ambiguous }) =>
        ambiguous > 0
          ? `${table}.${column}: ${counted(ambiguous, 'date')} aged into another century than the pivot gives.`
          : [],
      ),
      ...(unmasked.length > 0
        ? [
            `${unmasked.length > 1 ? 'These look' : 'This looks'} personal, and ${unmasked.length > 1 ? 'are' : 'is'} not masked: ${listed(unmasked)}.`,
          ]
        : []),
    ],
  };
}

/** What the maps did, but for the findings and warnings, which go with those of the process. */
export function mapLines({
  tables,
  changedColumns,
  keyFingerprint,
  keySets,
  aging,
  printed,
}: MapReport): string[] {
  const block = (lines: string[]): string[] => (lines.length > 0 ? ['', ...lines] : []);
  const agingRows = aging.map(({ table, column, valid, invalid, skipped, earliest, latest }) => [
    `${table}.${column}`,
    ...[valid, invalid, skipped].map(grouped),
    earliest ?? '',
    latest ?? '',
  ]);
  return [
    ...tables.flatMap(({ name, destination, columns }) =>
      block(
        columns
          ? alignedLines([
              [name === destination ? name : `${name} to ${destination}`, 'Status', 'From'],
              ...columns.map((each) => [`  ${each.name}`, each.status, each.from]),
            ])
          : [],
      ),
    ),
    ...block(
      aging.length > 0
        ? alignedLines([['Aged', 'Valid', 'Invalid', 'Skipped', 'Earliest', 'Latest'], ...agingRows])
        : [],
    ),
    ...block(printed),
    ...block([
      ...(changedColumns > 0
        ? [
            `The maps change ${counted(changedColumns, 'column')}.${keyFingerprint ? ` The mask key's fingerprint is ${keyFingerprint}.` : ''}`,
          ]
        : []),
      ...keySets,
      ...tables.flatMap(({ name, discards }) =>
        discards.map(
          ({ status, rows, example }) =>
            `${name}, ${status}, ${counted(rows, 'row')}${rows > 1 ? ', the first' : ''}: ${example}`,
        ),
      ),
    ]),
  ];
}
