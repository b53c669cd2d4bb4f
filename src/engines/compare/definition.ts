import { KinsetError } from '../../core/errors';
import { sameName } from '../../core/names';
import { compareSchema, type CompareDefinition, type CompareSide } from '../../directory/compare-schema';
import { definitionNamed } from '../../directory/definitions';
import type { TablePair } from '../../directory/map-schemas';
import { storableTarget } from '../connections/connections';
import { baseName } from '../definitions/table-names';
import { newPair } from '../mapping/map-rules';
import type { CompareRequest } from './compare-request';

/** The name of a definition that is not saved. */
export const TEMPORARY = 'TEMPORARY';

export const newComparison = (name = TEMPORARY): CompareDefinition =>
  compareSchema.parse({ kind: 'compare', name });

/** What a definition says of a table. An entry is made if there is none. */
export function entryFor({ tables }: CompareDefinition, name: string): TablePair {
  const entry =
    tables.find((each) => sameName(each.name, name)) ??
    tables.find((each) => sameName(baseName(each.name), name) || sameName(each.name, baseName(name))) ??
    newPair(name);
  if (!tables.includes(entry)) tables.push(entry);
  return entry;
}

export function applyTableMap(definition: CompareDefinition, name: string): void {
  const { tables, columnMapId } = definitionNamed('table-map', name).definition;
  Object.assign(definition, { tables: structuredClone(tables), columnMapId });
}

/** A source that the definition leaves blank is `usual`, or the same as source 1. */
export function requestFor(
  definition: CompareDefinition,
  settings: Omit<CompareRequest, 'kind' | 'database' | 'definition'>,
  usual?: CompareRequest['database'],
): CompareRequest {
  const placed = (side: CompareSide, other: CompareRequest['database'] | undefined): CompareSide => {
    if (side.open !== '') return { ...side, open: storableTarget({ address: side.open }).address };
    if (!other)
      throw new KinsetError(`${definition.name} names no source 1. Give it as an operand.`, {
        field: 'open1',
      });
    return { ...side, open: other.address, schema: side.schema || (other.schema ?? '') };
  };
  const source1 = placed(definition.source1, usual && storableTarget(usual));
  const database = { address: source1.open, schema: source1.schema || undefined };
  const source2 = placed(definition.source2, usual ? storableTarget(usual) : database);
  return { kind: 'compare', database, definition: { ...definition, source1, source2 }, ...settings };
}
