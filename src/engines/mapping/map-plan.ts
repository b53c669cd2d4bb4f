import { KinsetError } from '../../core/errors';
import type { Table } from '../../core/table';
import { listed } from '../../core/wording';
import type { TableMap } from '../../directory/map-schemas';
import { fitted } from './column-plan';
import { emptyComputedColumns } from './computed-columns';
import { KeyCarrier, type TakenKeys } from './key-carrier';
import { keySetsOf, labelOf, type KeySet, type Member } from './key-sets';
import { valueOf } from './language/scope';
import type { MapInput } from './map-input';
import { rulesFor, tableMapOf } from './map-rules';
import type { MapRun } from './map-run';
import type { MapSettings } from './map-settings';
import { planTables, type Destinations, type TablePlan } from './table-plan';

/** All that a run's maps come to, once they have been checked against the source and the destination. */
export interface MapPlan {
  map: TableMap | undefined;
  /** The tables to write, in the source's order. */
  tables: TablePlan[];
  keySets: KeySet[];
  carriers: KeyCarrier[];
  findings: string[];
  warnings: string[];
}

export interface PlanOptions {
  destinations?: Destinations | undefined;
  skipped?: readonly Table[] | undefined;
  /** Where the destination's own keys must not be given out again. */
  takenKeys?: ((set: KeySet) => TakenKeys | undefined) | undefined;
}

/** Puts a carrier in the place of every plain copy of its columns. */
function carry(
  run: MapRun,
  carrier: KeyCarrier,
  plans: readonly TablePlan[],
  isParent: (member: Member) => boolean,
): void {
  const { origin, plan: own, members } = carrier.set;
  if (carrier.needsTable) own.expression = carrier.expressionFor(origin, valueOf(origin.column), false);
  for (const member of [origin, ...members]) {
    const table = plans.find(({ from }) => from === member.table);
    for (const plan of table?.columns ?? []) {
      const given = plan.entry?.expression;
      if (!table || given?.op !== 'column' || given.column !== member.column || plan === own) continue;
      const expression = carrier.expressionFor(member, plan.expression ?? given, isParent(member));
      Object.assign(plan, {
        expression: fitted({ run, to: table.to, column: plan.to }, expression),
        isChanged: true,
        status: 'EXPR',
      });
      plan.text = `follows ${labelOf(origin)}`;
    }
  }
}

function lostColumns({ from, to, columns, rule, isAlike }: TablePlan): string[] {
  const isDeliberate = isAlike || (rule?.columns.length ?? 0) > 0;
  const read = new Set(
    columns
      .flatMap(({ replaces, to: column, status }) => [
        replaces?.name,
        status === 'NOT_INS' || status === 'NOTUSED' ? column.name : undefined,
      ])
      .map((name) => name?.toLowerCase()),
  );
  const lost = from.columns.filter(({ name }) => !read.has(name.toLowerCase())).map(({ name }) => name);
  return isDeliberate || lost.length === 0
    ? []
    : [`${to.label} has no column for ${listed(lost)}, so those values are left out.`];
}

export async function planMaps(
  run: MapRun,
  input: MapInput,
  settings: MapSettings,
  { destinations, skipped = [], takenKeys }: PlanOptions = {},
): Promise<MapPlan> {
  const map = tableMapOf(settings);
  const rules = rulesFor(input, settings, map);
  const all = await planTables({
    run,
    input,
    rules,
    schema: map?.schema ?? '',
    destinations,
    agesAll: settings.ages === 'all',
  });
  const tables = all.filter(
    ({ from, rule }) => input.tables.includes(from) && !rule?.skip && !skipped.includes(from),
  );
  if (tables.length === 0)
    throw new KinsetError(
      input.tables.length > 0 ? 'Every table is skipped.' : `${input.name} has no tables.`,
    );
  const isWritten = ({ table }: Member): boolean => tables.some(({ from }) => from === table);
  const keySets = keySetsOf(input.catalog, all).filter(({ origin, members }) =>
    [origin, ...members].some(isWritten),
  );
  const carriers = keySets
    .filter(({ members, plan }) => members.length > 0 || plan.entry?.propagates)
    .map((set) => new KeyCarrier(set, takenKeys?.(set)));
  const isParent = ({ table, column }: Member): boolean =>
    !input.catalog
      .links(table)
      .some(({ role, relationship }) => role === 'parent' && relationship.childColumns.includes(column));
  for (const carrier of carriers) carry(run, carrier, all, isParent);

  const warnings = keySets.flatMap((set) => set.warnings);
  for (const plan of tables) {
    const isAltered = plan.columns.some(({ isChanged, expression }) => isChanged || !expression);
    if (isAltered && plan.from.columns.some(({ computed }) => computed))
      warnings.push(...emptyComputedColumns(plan, await input.blueprint()));
  }
  const idle = all.filter(
    ({ from, rule }) =>
      !input.tables.includes(from) &&
      rule?.overrides.length &&
      !carriers.some(({ set }) => set.origin.table === from),
  );
  if (idle.length > 0)
    warnings.push(
      `The maps for ${listed(idle.map(({ from }) => from.label))} are not used, since that is not among the tables.`,
    );
  return { map, tables, keySets, carriers, warnings, findings: tables.flatMap(lostColumns) };
}
