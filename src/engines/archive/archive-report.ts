import type { Table } from '../../core/table';
import { counted, figureLines, grouped } from '../../core/wording';
import type { ExtractFile } from '../../sources/extract/extract-file';
import type { ControlFile } from '../insert/control-file';
import { rowsIn, type Ranges } from './marks';

const HEADINGS = {
  rows: 'Archived',
  selected: 'To delete',
  deleted: 'Deleted',
  withheld: 'Withheld',
  notFound: 'Not found',
};
type Figures = Record<keyof typeof HEADINGS, number>;
const FIGURES = Object.keys(HEADINGS) as (keyof Figures)[];

export interface ArchivedTable extends Figures {
  name: string;
  reasons: { status: string; rows: number; example: string }[];
}

export interface ArchiveReport extends Figures {
  file: string | null;
  source: string;
  dryRun: boolean;
  deletion: 'now' | 'later' | 'none';
  tables: ArchivedTable[];
  /** How many rows met the start table's criteria or were listed, if this run took them. */
  firstPass: number | null;
  keysNotFound: string[];
  duplicate: string | null;
  /** Criteria, actions and access methods, if they were asked for. */
  details: string[];
  findings: string[];
  warnings: string[];
  /** Why the delete did not finish. */
  stopped: string | null;
  seconds: number;
}

export const untouched = (name: string, rows: number, selected: number): ArchivedTable => ({
  ...{ name, rows, selected },
  ...{ deleted: 0, withheld: 0, notFound: 0, reasons: [] },
});

export function reportOf(file: string | null, source: string, tables: ArchivedTable[]): ArchiveReport {
  const sums = Object.fromEntries(
    FIGURES.map((figure) => [figure, tables.reduce((sum, table) => sum + table[figure], 0)]),
  ) as Figures;
  return {
    ...{
      file,
      source,
      dryRun: file === null,
      deletion: sums.selected > 0 ? 'later' : 'none',
      ...sums,
      tables,
    },
    ...{ firstPass: null, keysNotFound: [], duplicate: null, details: [] },
    ...{ findings: [], warnings: [], stopped: null, seconds: 0 },
  };
}

export function archiveReport(
  file: ExtractFile,
  marks: ReadonlyMap<Table, Ranges>,
  control?: ControlFile,
): ArchiveReport {
  const { catalog, facts } = file.description;
  const tables = catalog.tables.map((table): ArchivedTable => {
    const { deleted = 0, absent = 0 } = control?.countsOf(table.name) ?? {};
    const reasons = (control?.discardSummary(table.name) ?? []).map(({ status, rows, example }) => ({
      status,
      rows,
      example,
    }));
    return {
      ...untouched(table.label, file.originOf(table).rowCount, rowsIn(marks.get(table))),
      ...{ deleted, notFound: absent, reasons, withheld: reasons.reduce((sum, { rows }) => sum + rows, 0) },
    };
  });
  return reportOf(file.path, facts.get('source') ?? '', tables);
}

export function archiveLines(report: ArchiveReport): string[] {
  const { tables, findings, warnings, deletion, dryRun } = report;
  const shown = FIGURES.slice(0, deletion === 'none' ? 1 : dryRun || deletion === 'later' ? 2 : undefined);
  const line = (name: string, of: Figures): string[] => [name, ...shown.map((figure) => grouped(of[figure]))];
  const notes = [
    ...tables.flatMap(({ name, reasons }) =>
      reasons.map(
        ({ status, rows, example }) =>
          `${name}, ${status}, ${counted(rows, 'row')}${rows > 1 ? ', the first' : ''}: ${example}`,
      ),
    ),
    ...findings,
    ...warnings,
    ...(report.firstPass === null ? [] : [`It began with ${counted(report.firstPass, 'start row')}.`]),
    ...(report.duplicate === null ? [] : [`Its duplicate, ${report.duplicate}, is verified too.`]),
    ...report.details,
  ];
  return [
    ...figureLines([
      ['Table', ...shown.map((figure) => HEADINGS[figure])],
      ...tables.filter(({ rows }) => rows > 0).map((table) => line(table.name, table)),
      line('Total', report),
    ]),
    ...(notes.length > 0 ? ['', ...notes] : []),
  ];
}

export function archiveSummary(report: ArchiveReport, hasArchived: boolean): string {
  const { rows, selected, deleted, withheld, notFound, file, source, deletion, dryRun, stopped } = report;
  if (dryRun) {
    const deleting = `delete at most ${counted(selected, 'row')} from ${source}`;
    const plan = hasArchived
      ? `archive ${counted(rows, 'row')}${deletion === 'now' ? `, and ${deleting}` : ''}`
      : deleting;
    return `Would ${plan}. Nothing was changed.`;
  }
  const others = [
    withheld > 0 && `${grouped(withheld)} withheld`,
    notFound > 0 && `${grouped(notFound)} not found`,
  ];
  return [
    hasArchived && `Archived ${counted(rows, 'row')} to ${file ?? ''}, and verified it.`,
    deletion === 'later' && `The delete of ${counted(selected, 'row')} is deferred.`,
    stopped,
    deletion === 'now' &&
      `${[`Deleted ${counted(deleted, 'row')} from ${source}${stopped ? ' so far' : ''}`, ...others].filter(Boolean).join('; ')}.`,
  ]
    .filter(Boolean)
    .join(' ');
}
