import { pad, textWidth } from '../../core/text-width';
import { counted, grouped, listed } from '../../core/wording';
import type { ComparedTable, Comparison } from '../../sources/comparison/format';
import type { CompareRequest } from './compare-request';

export interface TableCounts {
  name: string;
  name2: string;
  key: string[];
  match: ComparedTable['match']['property'];
  total1: number;
  total2: number;
  equal: number;
  /** Pairs of rows. */
  changed: number;
  only1: number;
  only2: number;
  /** The rows, in both sources, of keys that are not unique. */
  duplicates: number;
  related: number;
  /** In both sources. */
  orphans: number;
  changedColumns: Record<string, number>;
  notCompared: string[];
}

export interface CompareReport extends Pick<Comparison, 'sources' | 'findings' | 'warnings'> {
  tables: TableCounts[];
  onlyIn1: string[];
  onlyIn2: string[];
  isEqual: boolean;
  dryRun: boolean;
  output: string | null;
  patch: { file: string; statements: number } | null;
  seconds: number;
}

export function countsOf({ labels, counts, columns, match }: ComparedTable): TableCounts {
  const { total, equal, changed, unmatched, duplicates, related, orphans } = counts;
  const named = (status: string): string[] =>
    columns.flatMap((column) => (column.status === status ? column.name : []));
  return {
    ...{ name: labels[0], name2: labels[1], key: named('MATCH'), match: match.property },
    ...{ total1: total[0], total2: total[1], equal, changed, only1: unmatched[0], only2: unmatched[1] },
    ...{
      duplicates: duplicates[0] + duplicates[1],
      related: related ?? 0,
      orphans: (orphans?.[0] ?? 0) + (orphans?.[1] ?? 0),
    },
    changedColumns: Object.fromEntries(
      columns.flatMap(({ name, changes }) => (changes > 0 ? [[name, changes]] : [])),
    ),
    notCompared: named('NOTUSED'),
  };
}

export const differs = ({ changed, only1, only2 }: TableCounts): boolean => changed + only1 + only2 > 0;

export function compareReport(
  { sources, tables: compared, unpaired: [onlyIn1, onlyIn2], findings, warnings }: Comparison,
  { output, patch, dryRun = false }: Pick<CompareRequest, 'output' | 'patch' | 'dryRun'>,
  seconds: number,
  statements?: number,
): CompareReport {
  const tables = compared.map(countsOf);

  return {
    ...{
      sources,
      tables,
      onlyIn1,
      onlyIn2,
      isEqual: !tables.some(differs) && onlyIn1.length + onlyIn2.length === 0,
    },
    ...{
      findings,
      warnings,
      dryRun,
      output: dryRun ? null : (output ?? null),
      seconds: Number(seconds.toFixed(3)),
    },
    patch: patch === undefined || statements === undefined ? null : { file: patch, statements },
  };
}

const HEADINGS = {
  equal: 'Equal',
  changed: 'Changed',
  only1: 'Only 1',
  only2: 'Only 2',
  duplicates: 'Dups',
  related: 'Related',
  orphans: 'Orphans',
};

export const pairName = ({ name, name2 }: Pick<TableCounts, 'name' | 'name2'>): string =>
  name.replaceAll('_', '').toLowerCase() === name2.replaceAll('_', '').toLowerCase()
    ? name
    : `${name} / ${name2}`;

export const changesText = ({ changedColumns }: TableCounts): string =>
  Object.entries(changedColumns)
    .sort((a, b) => b[1] - a[1])
    .map(([column, count]) => `${column} ${grouped(count)}`)
    .join(', ');

export function compareLines({ tables, findings, warnings, dryRun }: CompareReport): string[] {
  const names = Object.keys(HEADINGS) as (keyof typeof HEADINGS)[];
  const rows = dryRun
    ? [['Table', 'Match key'], ...tables.map((table) => [pairName(table), table.key.join(', ') || 'none'])]
    : [
        ['Table', ...Object.values(HEADINGS)],
        ...tables.map((table) => [pairName(table), ...names.map((name) => grouped(table[name]))]),
      ];
  const widths = (rows[0] ?? []).map((_, place) =>
    Math.max(...rows.map((cells) => textWidth(cells[place] ?? ''))),
  );
  const notes = [
    ...tables.flatMap((table) =>
      table.changed > 0 ? `Changed in ${table.name}: ${changesText(table)}.` : [],
    ),
    ...findings,
    ...warnings,
  ];
  return [
    ...rows.map((cells) =>
      cells
        .map((cell, place) => pad(cell, widths[place] ?? 0, place === 0 || dryRun ? 'left' : 'right'))
        .join('  ')
        .trimEnd(),
    ),
    ...(notes.length > 0 ? ['', ...notes] : []),
  ];
}

export function compareSummary({
  tables,
  isEqual,
  dryRun,
  output,
  patch,
  onlyIn1,
  onlyIn2,
  findings,
}: CompareReport): string {
  if (dryRun) return `${counted(tables.length, 'pair')} of tables would be compared. No row was read.`;
  const sum = (name: 'equal' | 'changed' | 'only1' | 'only2'): number =>
    tables.reduce((total, table) => total + table[name], 0);
  const lone = onlyIn1.length + onlyIn2.length;
  const parts = [
    sum('changed') > 0 && `${counted(sum('changed'), 'row')} changed`,
    sum('only1') > 0 && `${counted(sum('only1'), 'row')} only in source 1`,
    sum('only2') > 0 && `${counted(sum('only2'), 'row')} only in source 2`,
    lone > 0 && `${counted(lone, 'table')} in only one source`,
  ].filter((part) => part !== false);
  return [
    isEqual
      ? `Equal: ${counted(sum('equal'), 'row')} in ${counted(tables.length, 'table')}${findings.length > 0 ? `, but with ${counted(findings.length, 'finding')}` : ''}.`
      : `Different: ${listed(parts)}.`,
    output && `The results are in ${output}.`,
    patch && `${patch.file} has ${counted(patch.statements, 'statement')}.`,
  ]
    .filter(Boolean)
    .join(' ');
}
