import type { KinsetError } from '../../core/errors';
import { sameName } from '../../core/names';
import type { Task } from '../../core/task';
import { pad, textWidth } from '../../core/text-width';
import { counted, grouped, listed } from '../../core/wording';
import type { Source } from '../../sources/source';
import type { SequenceChange } from '../../sources/sql/bulk-writer';
import { mapLines, type MapReport } from '../mapping/map-report';
import type { ControlFile, Discard } from './control-file';
import type { InsertPlan } from './insert';
import { isEmptied, type InsertRequest } from './insert-request';
import type { Pairing } from './pairing';
import { RowWriter } from './row-writer';

const FIGURES = ['rows', 'inserted', 'updated', 'discarded'] as const;
type Figures = Record<(typeof FIGURES)[number], number>;

export interface InsertedTable extends Figures {
  name: string;
  /** In a restore: the rows that were there already. */
  present?: number;
  /** The destination's own, which fired. */
  triggers: readonly string[];
  discards: { status: string; rows: number; example: string }[];
}

export interface InsertReport extends Figures {
  file: string;
  destination: string;
  mode: string;
  dryRun: boolean;
  tables: InsertedTable[];
  present?: number;
  /** Before the load, in all and by table. */
  deleted: number;
  deletedFrom: Record<string, number>;
  created: string[];
  sequences: string[];
  /** Something that was asked for is not as asked, beyond the discards. */
  findings: string[];
  warnings: string[];
  /** Why it did not finish. */
  stopped: string | null;
  canRetry: boolean;
  maps?: MapReport | undefined;
  seconds: number;
}

function totals(tables: readonly InsertedTable[]): Figures {
  const sum = (figure: keyof Figures): number => tables.reduce((total, table) => total + table[figure], 0);
  return {
    rows: sum('rows'),
    inserted: sum('inserted'),
    updated: sum('updated'),
    discarded: sum('discarded'),
  };
}

function deletions(counts: Record<string, number>): Pick<InsertReport, 'deleted' | 'deletedFrom'> {
  const some = Object.entries(counts).filter(([, rows]) => rows > 0);
  return { deleted: some.reduce((sum, [, rows]) => sum + rows, 0), deletedFrom: Object.fromEntries(some) };
}

interface Run {
  request: InsertRequest;
  destination: string;
  pairings: readonly Pairing[];
  control: ControlFile;
  sequences: readonly SequenceChange[];
  stoppedBy: KinsetError | undefined;
  seconds: number;
}

export function insertReport({
  request,
  destination,
  pairings,
  control,
  sequences,
  stoppedBy,
  seconds,
}: Run): InsertReport {
  const { deleted = {}, created } = control.facts;
  const [findings, warnings] = [[...control.facts.findings], [...control.facts.warnings]];
  let canRetry = false;
  const tables = pairings.map(({ file, from, to, loss }): InsertedTable => {
    const { inserted, updated, ignored, altered } = control.countsOf(from.name);
    const [discards, rows] = [control.discardSummary(from.name), file.rowCount(from)];
    canRetry ||= discards.some((each) => each.canRetry);
    if (rows > 0 && loss) findings.push(loss);
    if (rows > 0 && to.caution) warnings.push(to.caution);
    if (ignored > 0)
      (request.restore ? findings : warnings).push(
        `A trigger on ${to.label} dropped or diverted ${counted(ignored, 'row')}.`,
      );
    for (const [column, count] of Object.entries(altered))
      findings.push(`${to.label}.${column} changed ${counted(count, 'value')} to fit its type.`);
    const triggers =
      inserted + updated + ignored > 0
        ? to.triggers.filter((name) => !created.includes(`trigger ${name}`))
        : [];
    const discarded = discards.reduce((sum, each) => sum + each.rows, 0);
    return {
      name: to.label,
      rows,
      inserted,
      updated,
      discarded,
      triggers,
      discards: discards.map(({ status, rows: count, example }) => ({ status, rows: count, example })),
    };
  });
  for (const { name, problem } of sequences)
    if (problem) findings.push(`The sequence ${name} was not advanced. ${problem}`);
  return {
    ...{ file: request.file, destination, mode: request.mode, dryRun: false },
    ...totals(tables),
    ...{ tables, created, findings, warnings, canRetry },
    ...deletions(deleted),
    sequences: sequences.flatMap(({ name, problem }) => (problem ? [] : name)),
    stopped: stoppedBy?.message ?? null,
    seconds: Number(seconds.toFixed(2)),
  };
}

/** What the keys and the values say would happen. The destination's checks and triggers have their say only in a real run. */
export async function trialReport(
  source: Source,
  request: InsertRequest,
  { file, modes, pairings, toCreate, warnings }: InsertPlan,
  task: Task,
): Promise<InsertReport> {
  const tables: InsertedTable[] = [];
  const deleted: Record<string, number> = {};
  for (const from of modes.keys()) {
    const pairing = pairings.find((each) => each.from === from);
    const rows = file.rowCount(from);
    const table: InsertedTable = {
      name: pairing?.to.label ?? from.label,
      rows,
      inserted: pairing ? 0 : rows,
      updated: 0,
      discarded: 0,
      triggers: rows > 0 ? (pairing?.to.triggers ?? []) : [],
      discards: [],
    };
    tables.push(table);
    if (!pairing) continue;
    task.progress(`Looking at ${table.name}`);
    const present = await source.count({ table: pairing.to }, {}, task.signal);
    if (isEmptied(request, from)) deleted[table.name] = present;
    const writer = new RowWriter(source, pairing, present === 0 || isEmptied(request, from), task.signal);
    for (const batch of file.rows(from)) {
      const discards: Discard[] = [];
      const { inserts, updates } = await writer.sort(batch, discards, true);
      table.inserted += inserts.length;
      table.updated += updates.length;
      table.discarded += discards.length;
      for (const { status, reason } of discards) {
        const same = table.discards.find((each) => each.status === status);
        if (same) same.rows++;
        else table.discards.push({ status, rows: 1, example: reason });
      }
    }
  }
  return {
    ...{ file: request.file, destination: source.name, mode: request.mode, dryRun: true },
    ...totals(tables),
    ...deletions(deleted),
    findings: pairings.flatMap(({ loss }) => loss ?? []),
    ...{ tables, sequences: [], stopped: null, canRetry: false, seconds: 0 },
    created: toCreate.map(({ kind, name }) => `${kind} ${name}`),
    warnings: [
      ...warnings,
      'This goes by the keys and types of tables that exist. Constraints and triggers may refuse more rows.',
    ],
  };
}

/** Rows that the maps discarded count among those of their table. */
export function withMaps(report: InsertReport, file: string, maps: MapReport): InsertReport {
  const tables = report.tables.map((table) => {
    const { rows = table.rows } =
      maps.tables.find(({ destination }) => sameName(destination, table.name)) ?? {};
    return { ...table, rows, discarded: table.discarded + rows - table.rows };
  });
  const [findings, warnings] = [
    [...maps.findings, ...report.findings],
    [...report.warnings, ...maps.warnings],
  ];
  return {
    ...report,
    file,
    tables,
    findings,
    warnings,
    maps,
    rows: report.rows + maps.discarded,
    discarded: report.discarded + maps.discarded,
  };
}

function createdText(created: readonly string[]): string {
  const kinds = created.map((each) => /^(primary key|\w+)/.exec(each)?.[0] ?? '');
  return listed(
    [...new Set(kinds)].map((kind) =>
      counted(kinds.filter((each) => each === kind).length, kind, kind === 'index' ? 'indexes' : undefined),
    ),
  );
}

export function insertLines(report: InsertReport): string[] {
  const { tables, deleted, created, sequences, findings, warnings, dryRun } = report;
  const nameWidth = Math.max(5, ...tables.map(({ name }) => textWidth(name)));
  const line = (name: string, cells: readonly string[]): string =>
    pad(name, nameWidth) + cells.map((cell) => pad(cell, 12, 'right')).join('');
  const figures = (of: Figures & { present?: number }): string[] =>
    [...FIGURES.map((figure) => of[figure]), of.present ?? []].flat().map((figure) => grouped(figure));
  const notes = [
    ...tables.flatMap(({ name, discards }) =>
      discards.map(
        ({ status, rows, example }) =>
          `${name}, ${status}, ${counted(rows, 'row')}${rows > 1 ? ', the first' : ''}: ${example}`,
      ),
    ),
    ...findings,
    ...(deleted > 0
      ? [
          `${dryRun ? 'Would first delete' : 'First deleted'} ${counted(deleted, 'row')}: ${Object.entries(
            report.deletedFrom,
          )
            .map(([name, rows]) => `${name} ${grouped(rows)}`)
            .join(', ')}.`,
        ]
      : []),
    ...(created.length > 0 ? [`${dryRun ? 'Would create' : 'Created'} ${createdText(created)}.`] : []),
    ...(sequences.length > 0 ? [`${counted(sequences.length, 'sequence')} now past the loaded keys.`] : []),
    ...tables.flatMap(({ name, triggers }) =>
      triggers.length > 0
        ? `${name} has triggers, which ${dryRun ? 'would fire' : 'were in force'}: ${triggers.join(', ')}.`
        : [],
    ),
    ...warnings,
  ];
  return [
    line('Table', [
      'In file',
      'Inserted',
      'Updated',
      'Discarded',
      ...(report.present === undefined ? [] : ['Present']),
    ]),
    ...tables.map((table) => line(table.name, figures(table))),
    line('Total', figures(report)),
    ...(report.maps ? mapLines(report.maps) : []),
    ...(notes.length > 0 ? ['', ...notes] : []),
  ];
}

export function insertSummary({
  inserted,
  updated,
  discarded,
  present = 0,
  destination,
  dryRun,
  stopped,
}: InsertReport): string {
  const parts = [
    `${grouped(inserted)} inserted`,
    updated > 0 && `${grouped(updated)} updated`,
    present > 0 && `${grouped(present)} there already`,
    discarded > 0 && `${grouped(discarded)} discarded`,
  ]
    .filter(Boolean)
    .join(', ');
  if (dryRun) return `Would load ${destination}: ${parts}. Nothing was changed.`;
  return stopped === null ? `Loaded ${destination}: ${parts}.` : `${stopped} Committed so far: ${parts}.`;
}
