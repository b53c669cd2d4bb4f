import { loginName } from '../../core/locations';
import { pad, textWidth } from '../../core/text-width';
import { counted, grouped, localTimestamp } from '../../core/wording';
import type { ReadingCounts, ReadingNotes } from '../legacy/reading-notes';
import { mapLines, mapReport, type MappedTable, type MapReport } from '../mapping/map-report';
import type { Mapper } from '../mapping/mapper';
import type { ConvertRequest } from './convert-request';
import type { TextFiles } from './text-files';

const FIGURES = ['rows', 'converted', 'errors', 'exitDiscards'] as const;
type Figures = Record<(typeof FIGURES)[number], number>;

export interface ConvertReport extends MapReport, Figures {
  source: string;
  format: string;
  output: string | null;
  /** For formats of one table: every file that was written. */
  files: string[];
  /** For each table that was read from a record file. */
  records: ReadingCounts[];
  dryRun: boolean;
  user: string;
  started: string;
  ended: string;
  seconds: number;
}

interface Run {
  request: ConvertRequest;
  mapper: Mapper;
  files: TextFiles | undefined;
  findings: string[];
  warnings: string[];
  reading: ReadingNotes;
  seconds: number;
}

export function convertReport({
  request,
  mapper,
  files,
  findings,
  warnings,
  reading,
  seconds,
}: Run): ConvertReport {
  const maps = mapReport(mapper, request.maps?.detailed);
  const sum = (figure: keyof Figures): number =>
    maps.tables.reduce((total, table) => total + table[figure], 0);
  return {
    ...{
      source: mapper.input.name,
      format: request.format,
      output: request.output ?? null,
      dryRun: request.dryRun ?? false,
    },
    files: [...new Set(files?.paths.values())].filter((path) => path !== undefined),
    ...{
      rows: sum('rows'),
      converted: sum('converted'),
      errors: sum('errors'),
      exitDiscards: sum('exitDiscards'),
    },
    ...maps,
    records: reading.counts,
    findings: [...reading.findings, ...maps.findings, ...findings],
    warnings: [...reading.warnings, ...warnings, ...maps.warnings],
    ...{
      user: loginName(),
      started: mapper.run.startedAt.slice(0, 19),
      ended: localTimestamp().slice(0, 19),
    },
    seconds: Number(seconds.toFixed(2)),
  };
}

/** With `onlyNotes`, only what goes beyond the counts. */
export function convertLines(report: ConvertReport, onlyNotes = false): string[] {
  const { tables, findings, warnings, source, user, started, ended } = report;
  const notes = [
    ...mapLines(report),
    ...(findings.length + warnings.length > 0 ? ['', ...findings, ...warnings] : []),
  ];
  if (onlyNotes) return notes.filter((line) => line !== '');
  const nameOf = ({ name, destination }: MappedTable): string =>
    name === destination ? name : `${name} to ${destination}`;
  const width = Math.max(5, ...tables.map((table) => textWidth(nameOf(table))));
  const line = (name: string, cells: readonly string[]): string =>
    pad(name, width) + cells.map((cell) => pad(cell, 12, 'right')).join('');
  const figures = (of: Figures): string[] => FIGURES.map((figure) => grouped(of[figure]));
  return [
    line('Table', ['Source', 'Converted', 'Errors', 'By exits']),
    ...tables.map((table) => line(nameOf(table), figures(table))),
    line('Total', figures(report)),
    ...notes,
    '',
    `From ${source}, by ${user}, ${started} to ${ended.slice(11)}.`,
  ];
}

export function convertSummary({
  converted,
  discarded,
  tables,
  output,
  files,
  dryRun,
}: ConvertReport): string {
  const amount = `${counted(converted, 'row')} of ${counted(tables.length, 'table')}`;
  const rest = discarded > 0 ? `; ${grouped(discarded)} discarded` : '';
  const place = output ?? (files.join(', ') || undefined);
  return dryRun
    ? `Would convert ${amount}${rest}. Nothing was written.`
    : `Converted ${amount}${place === undefined ? '' : ` to ${place}`}${rest}.`;
}
