import { blamingField, KinsetError } from '../../core/errors';
import type { Table } from '../../core/table';
import type { AccessDefinition } from '../../directory/definition-schemas';
import type { ExtractFile } from '../../sources/extract/extract-file';
import { definitionFrom } from '../definitions/access-paths';
import { addTable } from '../definitions/access-tables';
import { sourceTable } from '../mapping/map-rules';
import type { ExtractRequest, Selection } from '../subset/extract-request';
import { sqliteCondition } from './search-condition';
import { definitionIn, entryIn } from './stored-definition';

const conditionOn = ({ columns }: Table, where: string): string =>
  sqliteCondition({ columns: columns.map(({ name, type }) => ({ name, kind: type.kind })) }, where);

/** An access definition for some rows of an archive. It has all its tables, and follows only the relationships in the file. */
export function selectionDefinition(
  file: ExtractFile,
  { start, where, variables = {} }: Selection,
): AccessDefinition {
  const { catalog } = file.description;
  const stored = definitionIn(file);
  const first = blamingField('start', () =>
    start === undefined
      ? sourceTable(catalog, stored?.start || (stored?.tables[0]?.name ?? ''), stored?.schema)
      : catalog.table(start),
  );
  if (!first) throw new KinsetError('Name the start table.', { field: 'start' });
  const definition = definitionFrom(catalog, first.label, first, where && conditionOn(first, where));
  for (const table of catalog.tables)
    addTable(catalog, definition, table).reference =
      table !== first && entryIn(file, stored, table)?.reference === true;
  definition.variables = Object.keys(variables).map((name) => ({
    name: name.replace(/^:/, ''),
    default: '',
    prompt: '',
  }));
  return definition;
}

export const hasSelection = ({ start, where, rowList, adjustments = [] }: Selection): boolean =>
  (start ?? where ?? rowList) !== undefined || adjustments.length > 0;

export function selectionRequest(file: ExtractFile, selection: Selection): ExtractRequest {
  const { variables, rowList, withCriteria, adjustments } = selection;
  return {
    kind: 'extract',
    database: { address: file.path },
    localDefinition: selectionDefinition(file, selection),
    variables,
    rowList,
    withCriteria,
    adjustments: adjustments?.map((each) => {
      const table = file.description.catalog.find(each.table);
      return table && each.where ? { ...each, where: conditionOn(table, each.where) } : each;
    }),
  };
}
