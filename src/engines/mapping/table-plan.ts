import type { Catalog } from '../../core/catalog';
import { KinsetError } from '../../core/errors';
import { namesOf, columnNamed, type Column, type Table } from '../../core/table';
import type { ColumnMapEntry } from '../../directory/map-schemas';
import type { Description } from '../../sources/extract/read-description';
import { checkDistinct } from '../definitions/plan';
import { findTable } from '../definitions/table-names';
import { planColumns, type ColumnPlan } from './column-plan';
import { pointedAt } from './language/reader';
import type { MapInput } from './map-input';
import type { TableRule } from './map-rules';
import type { MapRun } from './map-run';

/** A source table, the one that it becomes, and how each of that one's columns is filled. */
export interface TablePlan {
  from: Table;
  to: Table;
  /** The destination is the source's own shape, and not a table that was found somewhere. */
  isAlike: boolean;
  isRenamed: boolean;
  /** The destination's types are those of a server. */
  hasServerTypes: boolean;
  rule: TableRule | undefined;
  columns: ColumnPlan[];
}

/** Some of the source's values are changed, or left out on purpose. */
export const hidesValues = ({ columns }: TablePlan): boolean =>
  columns.some(({ isChanged, text }) => isChanged || text?.trim() === '');

/** Where destination tables are looked for. */
export interface Destinations {
  catalog: Catalog;
  enforcesTypes: boolean;
  /** Only a table that a map names in place of the source's own is looked for. */
  onlyRenamed?: boolean;
}

/** A table as its source knew it, which for one in an extract is not quite as the file does. */
function asInSource(table: Table, description: Description | undefined): Table {
  const origin = description?.origins.get(table);
  if (!origin) return table;
  const { name, schema, columnNames } = origin;
  const columns = table.columns.map((column) => ({
    ...column,
    name: columnNames[column.index] ?? column.name,
  }));
  return {
    ...table,
    name,
    schema: schema ?? 'main',
    label: schema === undefined ? name : `${schema}.${name}`,
    columns,
  };
}

export function destinationFor(
  own: Table,
  name: string,
  schema: string,
  destinations: Destinations | undefined,
): { table: Table; isFound: boolean; isRenamed: boolean } {
  const wanted = name || (schema ? own.name : own.label);
  const label = schema && !wanted.includes('.') ? `${schema}.${wanted}` : wanted;
  const isRenamed = label !== own.label;
  const { catalog, onlyRenamed } = destinations ?? {};
  const found =
    catalog && (isRenamed || !onlyRenamed)
      ? (findTable(catalog, wanted, schema) ?? catalog.find(label))
      : undefined;
  if (found && found !== own)
    return { table: found, isFound: true, isRenamed: isRenamed && found.label !== own.label };
  if (!isRenamed || found) return { table: own, isFound: false, isRenamed: false };
  const dot = label.indexOf('.');
  const [prefix, bare] = [label.slice(0, Math.max(0, dot)), label.slice(dot + 1)];
  const isDefault = ['', 'main', catalog?.defaultSchema].includes(prefix);
  const table = { ...own, schema: isDefault ? 'main' : prefix, name: bare, label: isDefault ? bare : label };
  return { table, isFound: false, isRenamed: table.label !== own.label };
}

/** With `isElsewhere`, the map may be meant for a table in another database. */
function textsFor(
  to: Table,
  lists: readonly (readonly ColumnMapEntry[])[],
  isElsewhere: boolean,
): Map<Column, string> {
  const texts = new Map<Column, string>();
  for (const entries of lists) {
    const columns = entries.map(({ name }) => {
      try {
        return columnNamed(to, name);
      } catch (error) {
        if (!(error instanceof KinsetError)) throw error;
        const advice = isElsewhere
          ? ` If ${to.label} is in another database, name that as the reference (--reference).`
          : '';
        throw new KinsetError(`The map cannot be used: ${error.message}${advice}`, {
          field: isElsewhere ? 'reference' : undefined,
        });
      }
    });
    const twice = columns.find((column, index) => columns.indexOf(column) !== index);
    if (twice) throw new KinsetError(`${to.label}.${twice.name} is mapped twice.`);
    columns.forEach((column, index) => texts.set(column, entries[index]?.from ?? ''));
  }
  return texts;
}

/** A fault in an entry. Its `detail` shows the place. */
class EntryError extends KinsetError {
  override readonly isDetailPart = true;
}

interface Context {
  run: MapRun;
  input: MapInput;
  rules: ReadonlyMap<Table, TableRule>;
  schema: string;
  destinations: Destinations | undefined;
  agesAll: boolean;
}

/** Also plans tables that are not written but have a map, since their keys may be carried to those that are. */
export async function planTables({
  run,
  input,
  rules,
  schema,
  destinations,
  agesAll,
}: Context): Promise<TablePlan[]> {
  const plans: TablePlan[] = [];
  for (const from of new Set([...input.tables, ...rules.keys()])) {
    const rule = rules.get(from);
    const {
      table: to,
      isFound,
      isRenamed,
    } = destinationFor(asInSource(from, input.description), rule?.destination ?? '', schema, destinations);
    const texts = textsFor(
      to,
      [rule?.columns ?? [], rule?.overrides ?? []],
      isRenamed && !isFound && destinations?.onlyRenamed === true,
    );
    const columns = await planColumns(run, { from, to, isAlike: !isFound, texts, agesAll });
    for (const { problem, text = '', to: column } of columns) {
      if (!problem) continue;
      const { sentence, picture } = pointedAt(text, problem);
      throw new EntryError(`${to.label}.${column.name}, ${sentence}`, { detail: picture });
    }

    plans.push({
      from,
      to,
      isAlike: !isFound,
      isRenamed,
      hasServerTypes: isFound && destinations?.enforcesTypes === true,
      rule,
      columns,
    });
  }
  checkDestinations(
    plans.filter(({ from, rule }) => input.tables.includes(from) && !rule?.skip).map(({ to }) => to),
  );
  for (const { from, to, rule, columns } of plans)
    if (!rule?.skip && !columns.some(({ expression }) => expression))
      throw new KinsetError(
        `${to.label} would get no column of ${from.label}, which has ${namesOf(from.columns).join(', ')}.`,
      );
  return plans;
}

export function checkDestinations(tables: readonly Table[]): void {
  try {
    checkDistinct(tables);
  } catch (error) {
    throw error instanceof KinsetError
      ? new KinsetError(`No table may be a destination twice. ${error.message}`)
      : error;
  }
}
