import { itemAt } from '../../core/errors';
import { columnsIn, expressionOf } from '../../core/expression';
import { loginName } from '../../core/locations';
import type { Column, Relationship, Table } from '../../core/table';
import type { Row, Value } from '../../core/value';
import { localTimestamp } from '../../core/wording';
import type { Blueprint } from '../../sources/blueprint';
import type { TakenRows } from '../../sources/extract/description';
import { ExtractBuilder } from '../../sources/extract/extract-builder';
import { storedValue } from '../../sources/sqlite/storage';
import { sqliteTables } from '../../sources/sqlite/table-dialect';
import type { ColumnPlan } from './column-plan';
import { KEYS_FACT } from './fingerprints';
import { usedColumns, type Mapper } from './mapper';
import type { TablePlan } from './table-plan';

/** A table as it comes out of its maps, and what has become of each of the source's columns. */
interface Output {
  plan: TablePlan;
  table: Table;
  successors: Map<Column, Column>;
  /** The source's own SQL still describes it. */
  isAsDefined: boolean;
}

/** A column that is copied keeps the source's type, since its values are still in that. */
export function outputColumn({ to, expression }: ColumnPlan, index: number): Column {
  const copied = expression?.op === 'column' ? expression.column : undefined;
  return {
    ...to,
    index,
    type: copied?.type ?? (to.type.kind === 'any' && expression ? expression.type : to.type),
    nullable: to.nullable || copied?.nullable === true,
  };
}

function outputOf(plan: TablePlan, enforcesTypes: boolean): Output {
  const { from, to, isAlike, isRenamed, hasServerTypes } = plan;
  const used = usedColumns(plan);
  const columns = used.map((each, index) => {
    const column = outputColumn(each, index);
    const needsAffinity = hasServerTypes && !enforcesTypes && each.expression?.op !== 'column';
    return needsAffinity
      ? { ...column, type: { ...column.type, declared: sqliteTables.typeName(column.type, undefined) } }
      : column;
  });
  const successors = new Map(
    used
      .flatMap(({ replaces }, index) => (replaces ? [[replaces, itemAt(columns, index)] as const] : []))
      .reverse(),
  );
  const renamed = (names: readonly (string | null)[]): (string | null)[] | undefined => {
    const found = names.map((name) =>
      name === null ? name : [...successors].find(([old]) => old.name === name)?.[1].name,
    );
    return found.every((name) => name !== undefined) ? found : undefined;
  };
  const key = from.primaryKey.flatMap((column) => successors.get(column) ?? []);
  const table: Table = {
    ...{
      schema: to.schema,
      name: to.name,
      label: to.label,
      kind: 'table',
      columns,
      identity: [],
      triggers: [],
    },
    primaryKey: key.length === from.primaryKey.length ? key : [],
    indexes: from.indexes.flatMap((index) => {
      const names = renamed(index.columns);
      return names ? { ...index, columns: names } : [];
    }),
    constraints: from.constraints.filter(
      ({ kind }) => isAlike && (kind !== 'check' || used.length === from.columns.length),
    ),
  };
  return { plan, table, successors, isAsDefined: isAlike && !isRenamed };
}

function relationshipsAmong(
  all: readonly Relationship[],
  outputs: ReadonlyMap<Table, Output>,
): Map<Relationship, Relationship> {
  const sides = ({ successors }: Output, columns: readonly Column[]): Column[] | undefined => {
    const keepsNames = (column: Column): boolean =>
      columnsIn(expressionOf(column)).every((each) => successors.get(each)?.name === each.name);
    const found = columns.map((column) =>
      column.derived ? (keepsNames(column) ? column : undefined) : successors.get(column),
    );
    return found.every((column) => column !== undefined) ? found : undefined;
  };
  return new Map(
    all.flatMap((relationship) => {
      const [parent, child] = [outputs.get(relationship.parent), outputs.get(relationship.child)];
      const [parentColumns, childColumns] = [
        parent && sides(parent, relationship.parentColumns),
        child && sides(child, relationship.childColumns),
      ];
      if (!parent || !child || !parentColumns || !childColumns) return [];
      return [
        [
          relationship,
          { ...relationship, parent: parent.table, child: child.table, parentColumns, childColumns },
        ] as const,
      ];
    }),
  );
}

/** A table's own SQL names its parents, so it holds only while they keep their names too. */
function blueprintOf(
  blueprint: Blueprint,
  outputs: readonly Output[],
  relationships: Iterable<Relationship>,
): Blueprint {
  const changed = new Set(outputs.filter(({ isAsDefined }) => !isAsDefined).map(({ table }) => table));
  const stale = new Set([
    ...changed,
    ...[...relationships].flatMap(({ parent, child }) => (changed.has(parent) ? child : [])),
  ]);
  const objects = blueprint.objects.flatMap((object) => {
    const tables = object.tables.map((label) => outputs.find(({ plan }) => plan.from.label === label)?.table);
    const isShared = ['type', 'sequence', 'function'].includes(object.kind);
    if (!isShared && tables.some((table) => !table || stale.has(table))) return [];
    return { ...object, tables: tables.flatMap((table) => table?.label ?? []) };
  });
  return { ...blueprint, objects };
}

function storer({ plan, table }: Output, enforcesTypes: boolean): (row: Row) => Row {
  const used = usedColumns(plan);
  const converted = table.columns.filter(
    ({ type, index }) =>
      type.kind !== 'text' &&
      (enforcesTypes || (type.kind === 'boolean' && used[index]?.expression?.op !== 'column')),
  );
  if (converted.length === 0) return (row) => row;
  return (row) => {
    const values: Value[] = [...row];
    for (const { index, type } of converted) values[index] = storedValue(values[index] ?? null, type);
    return values;
  };
}

export interface FileOptions {
  paths: { temporary: string; shown: string };
  /** The fingerprints of the keys that the input was masked with already. */
  earlierKeys: readonly string[];
  /** Why each row is there, by the input's tables. */
  taken?: readonly TakenRows[] | undefined;
  /** More of kinset's facts, once all rows are written. */
  facts?: (() => Record<string, string>) | undefined;
}

/** Writes an extract of the mapped rows. It says nothing of the criteria that chose them, which may quote what is masked. */
export async function writeMappedFile(
  mapper: Mapper,
  { paths, earlierKeys, taken, facts }: FileOptions,
): Promise<void> {
  const { input, plan, run } = mapper;
  const blueprint = await input.blueprint();
  const outputs = new Map(plan.tables.map((table) => [table.from, outputOf(table, blueprint.enforcesTypes)]));
  const relationships = relationshipsAmong(input.catalog.relationships, outputs);
  const keys = new Map(
    Array.from(outputs, ([from, { table, successors }]) => {
      const key = input.catalog.keyOf(from).map((column) => successors.get(column));
      return [table, key.every((column) => column !== undefined) ? key : []];
    }),
  );
  const builder = new ExtractBuilder(paths, paths.shown, run.task.signal);
  try {
    await builder.define([...keys.keys()], (table) => keys.get(table) ?? [], blueprint);
    await mapper.eachTable(async ({ from }, batches) => {
      const output = outputs.get(from);
      const stored = output && storer(output, blueprint.enforcesTypes);
      for await (const { rows, numbers } of batches)
        if (output && stored) await builder.append(output.table, rows.map(stored), numbers);
    });
    const whole = Array.from(mapper.counts, ([{ from }, { rows }]): TakenRows => ({
      table: from,
      first: 1,
      last: rows,
      onlyAsParent: false,
      relationship: undefined,
    }));
    await builder.finish({
      facts: {
        ...{
          created: localTimestamp().slice(0, 19),
          user: loginName(),
          source: input.description?.facts.get('source') ?? input.name,
        },
        ...(run.fingerprint !== undefined || earlierKeys.length > 0
          ? { [KEYS_FACT]: [...new Set([...earlierKeys, run.fingerprint ?? []].flat())].join() }
          : {}),
        ...facts?.(),
      },
      blueprint: blueprintOf(blueprint, [...outputs.values()], relationships.values()),
      relationships: [...relationships.values()],
      taken: (taken ?? whole).flatMap((rows) => {
        const table = outputs.get(rows.table)?.table;
        return table && rows.last >= rows.first ? { ...rows, table } : [];
      }),
    });
  } finally {
    await builder.close();
  }
}
