import { KinsetError } from '../../core/errors';
import type { Table } from '../../core/table';
import { listed } from '../../core/wording';
import type { TableMap } from '../../directory/map-schemas';
import { fitted } from './column-plan';
import { emptyComputedColumns } from './computed-columns';
import { KeyCarrier, type TakenKeys } from './key-carrier';
import { keySetsOf, labelOf, type KeySet, type Member } from './key-sets';
import { valueOf } from './language/scope';
import {
  absentTables,
  checkOverlaps,
  checkViews,
  keysLeftInChildren,
  keysOfAbsentParents,
  lostColumns,
} from './map-gaps';
import type { MapInput } from './map-input';
import { rulesFor, tableMapOf } from './map-rules';
import type { MapRun } from './map-run';
import type { MapSettings } from './map-settings';
import { hidesValues, planTables, type Destinations, type TablePlan } from './table-plan';

/** All that a run's maps come to, once they have been checked against the source and the destination. */
export interface MapPlan {
  map: TableMap | undefined;
  /** The tables to write, in the source's order. */
  tables: TablePlan[];
  keySets: KeySet[];
  carriers: KeyCarrier[];
  /** The maps hide something, if only in a table that is not written. */
  isMasking: boolean;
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

export async function planMaps(
  run: MapRun,
  input: MapInput,
  settings: MapSettings,
  { destinations, skipped = [], takenKeys }: PlanOptions = {},
): Promise<MapPlan> {
  const map = tableMapOf(settings);
  const { rules, absent } = rulesFor(input, settings, map);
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
  checkViews(tables, all);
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

  const warnings = [
    ...(input.warnings ?? []),
    ...keySets.flatMap((set) => set.warnings),
    ...tables.flatMap((table) => keysLeftInChildren(input.catalog, table, tables)),
    ...tables.flatMap(checkOverlaps),
    ...absentTables(absent),
  ];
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
  const isMasking = all.some(hidesValues);
  if (isMasking && idle.length === 0 && !tables.some(hidesValues))
    warnings.push(`The maps change no column of ${listed(tables.map(({ from }) => from.label))}.`);
  const findings = tables.flatMap((table) => [...lostColumns(table), ...keysOfAbsentParents(table, absent)]);
  return { map, tables, keySets, carriers, isMasking, warnings, findings };
}
