// The tables of several archives as one set: those of one name, in any case, become one with all their columns.
import { basename } from 'node:path';
import { Catalog } from '../../core/catalog';
import { isCharacter, isTemporal, type ColumnType } from '../../core/column-type';
import { itemAt, KinsetError } from '../../core/errors';
import { named, sameName } from '../../core/names';
import { parseSide } from '../../core/relationship-side';
import { columnNamed, namesOf, type Column, type Relationship, type Table } from '../../core/table';
import type { Value } from '../../core/value';
import type { MemberTable } from '../../sources/archive/union-builder';
import type { Description } from '../../sources/extract/read-description';
import { WIDE_DECIMAL } from '../../sources/sqlite/exact-decimals';
import { storageOf, STORED_TYPES } from '../../sources/sqlite/storage';
import { meaningOf } from '../compare/meaning';

export interface Union {
  catalog: Catalog;
  enforcesTypes: boolean;
  members: { path: string; tables: MemberTable[] }[];
}

interface Member {
  path: string;
  description: Description;
}

function widened(one: ColumnType, other: ColumnType): ColumnType | undefined {
  if (one.declared === other.declared && one.kind === other.kind) return one;
  if (one.kind === 'integer' && other.kind === 'integer')
    return (one.bits ?? 64) >= (other.bits ?? 64) ? one : other;
  const type = meaningOf([one, other])?.type;
  return type && { ...type, numbersAsText: one.numbersAsText ?? other.numbersAsText };
}

function constantFor({ nullable, type }: Column, date: string): Value {
  if (nullable) return null;
  if (isTemporal(type)) return { date, timestamp: `${date} 00:00:00` }[type.kind as string] ?? '00:00:00';
  if (type.kind === 'binary') return new Uint8Array();
  return isCharacter(type) ? ' '.repeat(type.fixed ? (type.length ?? 1) : 0) : 0n;
}

function unitedTable(parts: readonly (Member & { table: Table })[], isMixed: boolean): Table {
  const { table: first } = itemAt(parts, 0);
  const columns: Column[] = [];
  for (const { table, path } of parts) {
    for (const { name, type, nullable } of table.columns) {
      const [known] = named(columns, name);
      if (!known) columns.push({ name, type, nullable, index: columns.length });
      else {
        const both = widened(known.type, type);
        if (!both)
          throw new KinsetError(
            `${table.name}.${name} is ${type.declared} in ${basename(path)}, which does not go with ${known.type.declared} in the archives before it.`,
          );
        Object.assign(known, { type: both, nullable: known.nullable || nullable });
      }
    }
  }
  // Beside SQLite's own, a server's type names would give its values the wrong affinity.
  for (const column of columns.filter(({ type }) => (isMixed && type.kind !== 'any') || type.numbersAsText))
    if (isMixed || parts.every(({ description }) => !description.blueprint.enforcesTypes))
      column.type = {
        ...column.type,
        declared: column.type.numbersAsText ? WIDE_DECIMAL : STORED_TYPES[storageOf(column.type)],
      };
  return {
    ...first,
    columns,
    primaryKey: [],
    identity: [],
    locator: undefined,
    indexes: [],
    constraints: [],
  };
}

/** It throws if two columns of one name have types that do not go together. */
export function unionOf(members: readonly Member[], defaultDate: string): Union {
  const enforcing = members.filter(({ description }) => description.blueprint.enforcesTypes).length;
  const parts = members.flatMap((member) =>
    member.description.catalog.tables.map((table) => ({ ...member, table })),
  );
  const names = [...new Set(parts.map(({ table }) => table.name.toLowerCase()))];
  const tables = names.map((name) =>
    unitedTable(
      parts.filter(({ table }) => sameName(table.name, name)),
      enforcing > 0 && enforcing < members.length,
    ),
  );
  const unitedOf = ({ name }: Table): Table => itemAt(named(tables, name), 0);
  const sides = (table: Table, columns: readonly Column[]): Column[] =>
    columns.map(({ name }) => parseSide(name, unitedOf(table)));
  const keys = new Map(
    parts
      .toReversed()
      .map(({ table, description }) => [
        unitedOf(table),
        description.catalog.keyOf(table).map(({ name }) => columnNamed(unitedOf(table), name)),
      ]),
  );
  const relationships = members
    .flatMap(({ description }) => description.catalog.relationships)
    .map((each) => ({
      ...{ ...each, parent: unitedOf(each.parent), child: unitedOf(each.child) },
      ...{
        parentColumns: sides(each.parent, each.parentColumns),
        childColumns: sides(each.child, each.childColumns),
      },
    }));
  const idOf = ({ parent, child, childColumns }: Relationship): string =>
    JSON.stringify([parent.name, child.name, namesOf(childColumns)]);
  return {
    catalog: new Catalog(
      tables,
      [...new Map(relationships.map((each) => [idOf(each), each])).values()],
      'main',
      keys,
    ),
    enforcesTypes: enforcing === members.length,
    members: members.map(({ path, description }) => ({
      path,
      tables: description.catalog.tables.map((from) => ({
        from,
        to: unitedOf(from),
        values: unitedOf(from).columns.map((wanted) => {
          const [column] = named(from.columns, wanted.name);
          return column ? { column } : { constant: constantFor(wanted, defaultDate) };
        }),
      })),
    })),
  };
}
