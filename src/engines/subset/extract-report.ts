import { pad, textWidth } from '../../core/text-width';
import { valueLiteral, type Row } from '../../core/value';
import { counted, grouped, listed } from '../../core/wording';
import { preferences } from '../../directory/preferences';
import { hasCriteria } from '../definitions/criteria';
import type { Plan, PlannedTable } from '../definitions/plan';
import { stepsOf } from '../definitions/steps';
import { mapLines, type MapReport } from '../mapping/map-report';
import type { ExtractRequest } from './extract-request';
import type { Traversal } from './traversal';

/** One way by which rows came into a table. */
export interface RowPath {
  as: 'start' | 'listed' | 'children' | 'parents' | 'reference';
  of?: string;
  relationship?: string;
  rows: number;
}

export interface ExtractedTable {
  name: string;
  rows: number;
  paths: RowPath[];
  /** Why it has no rows, if it has none. */
  why?: string;
}

export interface ExtractReport {
  source: string;
  definition: string | null;
  startTable: string;
  output: string | null;
  dryRun: boolean;
  rows: number;
  tables: ExtractedTable[];
  /** Listed start rows that the source does not have. */
  keysNotFound: string[];
  /** Rows that were asked for, or that the others need, are missing. */
  findings: string[];
  warnings: string[];
  maps?: MapReport | undefined;
  returnCode: number;
  seconds: number;
}

interface Run {
  request: ExtractRequest;
  plan: Plan;
  traversal: Traversal;
  notFound: readonly Row[];
  maps: MapReport | undefined;
  source: string;
  seconds: number;
}

const MOST_KEYS_SHOWN = 5;

function pathsInto({ table, entry }: PlannedTable, { traversal: { taken }, request, plan }: Run): RowPath[] {
  const isListed = Boolean(request.rowList ?? plan.definition.rowList) && !request.withCriteria;
  const paths = new Map<string, RowPath>();
  for (const { first, last, onlyAsParent, relationship } of taken.filter((rows) => rows.table === table)) {
    const way: Omit<RowPath, 'rows'> = relationship
      ? {
          as: onlyAsParent ? 'parents' : 'children',
          of: (onlyAsParent ? relationship.child : relationship.parent).label,
          relationship: relationship.name,
        }
      : { as: entry.reference ? 'reference' : isListed ? 'listed' : 'start' };
    const id = JSON.stringify(way);
    paths.set(id, { ...way, rows: (paths.get(id)?.rows ?? 0) + last - first + 1 });
  }
  return [...paths.values()];
}

function whyEmpty(planned: PlannedTable, { plan, traversal, request }: Run, isReachable: boolean): string {
  const { table, entry } = planned;
  const isFiltered = hasCriteria(entry) || entry.everyNth !== undefined;
  if (planned === plan.start && (request.rowList ?? plan.definition.rowList))
    return 'none of the listed rows is there';
  if (planned === plan.start || entry.reference)
    return isFiltered ? 'all rows filtered out by its criteria' : 'the table is empty';
  if (!isReachable) return 'not reached: no path leads to it';
  if (!traversal.searched.has(table)) return 'not reached: no row leads to it';
  return isFiltered ? 'all related rows, if any, filtered out by its criteria' : 'it has no related rows';
}

export function extractReport(run: Run): ExtractReport {
  const { request, plan, traversal, notFound, maps, source, seconds } = run;
  const reachable = new Set(stepsOf(plan).map(({ table }) => table));
  const firstTaken = ({ table }: PlannedTable): number =>
    (traversal.taken.findIndex((rows) => rows.table === table) + 1 || Infinity) -
    Number(table === plan.start.table);
  const tables = [
    plan.start,
    ...plan.tables
      .filter((each) => each !== plan.start)
      .sort((a, b) => Math.sign(firstTaken(a) - firstTaken(b)) || 0),
  ].map((planned): ExtractedTable => {
    const paths = pathsInto(planned, run);
    const rows = paths.reduce((sum, path) => sum + path.rows, 0);
    return {
      name: planned.table.label,
      rows,
      paths,
      ...(rows === 0 ? { why: whyEmpty(planned, run, reachable.has(planned.table)) } : {}),
    };
  });
  const rows = tables.reduce((sum, table) => sum + table.rows, 0);
  const keysNotFound = notFound.map((key) => key.map(valueLiteral).join(', '));
  const someKeys = [
    ...keysNotFound.slice(0, MOST_KEYS_SHOWN),
    ...(keysNotFound.length > MOST_KEYS_SHOWN ? ['...'] : []),
  ].join('; ');
  const findings = [
    ...(notFound.length > 0
      ? [`${counted(notFound.length, 'key')} of the row list not found: ${someKeys}`]
      : []),
    ...Array.from(
      traversal.parentsLeftOut,
      ([{ label }, count]) =>
        `The row limit of ${label} kept out at least ${counted(count, 'row')}, whose children have no parent in the extract.`,
    ),
    ...(maps?.findings ?? []),
  ];
  const unreached = plan.tables
    .filter(({ table, entry }) => !entry.reference && !reachable.has(table))
    .map(({ table }) => table.label);
  const warnings = [
    ...plan.warnings,
    ...[...traversal.searched].flatMap(({ label, hasRowSecurity, heirs = [] }) => [
      ...(hasRowSecurity ? [`${label} has row-level security, which may have hidden rows.`] : []),
      ...(heirs.length > 0
        ? [`${label} includes the rows of ${listed(heirs)}, without the columns that only those have.`]
        : []),
    ]),
    ...(unreached.length > 0 && request.definition !== undefined
      ? [`No path leads to ${listed(unreached)}.`]
      : []),
    ...(rows === 0 ? ['No rows were found.'] : []),
    ...(maps?.warnings ?? []),
  ];
  const { warnEmptyTables, warnNoRows } = preferences();
  const isRemarkable =
    findings.length + (maps?.discarded ?? 0) > 0 ||
    (warnNoRows && rows === 0) ||
    (warnEmptyTables && tables.some((table) => table.rows === 0));
  return {
    source,
    definition: request.definition === undefined ? null : plan.definition.name,
    startTable: plan.start.table.label,
    output: request.output ?? null,
    dryRun: request.output === undefined,
    ...{ rows, tables, keysNotFound, findings, warnings, maps },
    returnCode: isRemarkable ? 4 : 0,
    seconds: Number(seconds.toFixed(2)),
  };
}

function pathText({ as, of, relationship, rows }: RowPath, isOnly: boolean): string {
  const way = of === undefined ? `${as} rows` : `${as} of ${of}, by ${relationship ?? ''}`;
  return isOnly ? way : `${grouped(rows)} ${way}`;
}

export function extractLines({
  tables,
  rows,
  findings,
  warnings,
  returnCode,
  maps,
}: ExtractReport): string[] {
  const nameWidth = Math.max(5, ...tables.map(({ name }) => textWidth(name)));
  const countWidth = Math.max(4, grouped(rows).length);
  const line = (name: string, count: string, text = ''): string =>
    `${pad(name, nameWidth)}  ${pad(count, countWidth, 'right')}  ${text}`.trimEnd();
  const notes = [...findings, ...warnings, ...(returnCode > 0 ? [`Return code ${returnCode}.`] : [])];
  return [
    line('Table', 'Rows', 'Taken as'),
    ...tables.flatMap(({ name, rows: count, paths, why }) => {
      const [first = why, ...others] = paths.map((path) => pathText(path, paths.length === 1));
      return [line(name, grouped(count), first), ...others.map((text) => line('', '', text))];
    }),
    line('Total', grouped(rows)),
    ...(maps ? mapLines(maps) : []),
    ...(notes.length > 0 ? ['', ...notes] : []),
  ];
}

export function extractSummary({ rows, tables, output, maps }: ExtractReport): string {
  const discarded = maps?.discarded ?? 0;
  const amount = `${counted(rows - discarded, 'row')} of ${counted(tables.filter((table) => table.rows > 0).length, 'table')}`;
  return output === null
    ? `Would extract ${amount}. Nothing was written.`
    : `Extracted ${amount} to ${output}${discarded > 0 ? `; ${grouped(discarded)} discarded` : ''}.`;
}
