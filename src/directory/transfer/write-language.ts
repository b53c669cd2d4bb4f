import { KinsetError } from '../../core/errors';
import {
  belongsToTable,
  KIND_NAMES,
  type AccessDefinition,
  type ColumnEntry,
  type Definition,
  type TableEntry,
} from '../definition-schemas';
import { actionsText, clauses, filled } from './clauses';
import { comparisonText } from './compare-language';
import * as keywords from './keywords';
import { legacyTableText, imsText } from './legacy-language';
import { columnMapText, tableMapText } from './map-language';
import { nameText } from './words';

function columnText(column: ColumnEntry): string {
  const seconds: Record<string, string | undefined> = {
    HEADING: keywords.ALIGNMENT.write(column.alignment),
    SORT: keywords.DIRECTION.write(column.descending),
  };
  const pieces = clauses(keywords.COLUMN, column).map((clause) =>
    [clause, seconds[clause.split(' ')[0] ?? '']].filter(Boolean).join(' '),
  );
  return `${filled(4, [`COLUMN (${nameText(column.name)}`, ...pieces])})`;
}

function tableText(table: TableEntry): string {
  const own = [
    `TABLE (${nameText(table.name)}`,
    ...clauses(keywords.TABLE, table),
    ...actionsText(table.actions),
  ];
  return `${[filled(2, own), ...table.columns.map(columnText)].join('\n')})`;
}

function accessText(access: AccessDefinition): string {
  return [
    filled(0, [`CREATE AD ${nameText(access.name)}`, ...clauses(keywords.ACCESS, access)]),
    ...access.tables.map(tableText),
    ...access.relationships.map(
      (path) => `${filled(2, [`REL (${nameText(path.name)}`, ...clauses(keywords.PATH, path)])})`,
    ),
    ...access.variables.map(
      (variable) =>
        `${filled(2, [`SUBVAR (:${variable.name}`, 'VALUELEN 101', ...clauses(keywords.VARIABLE, variable)])})`,
    ),
  ].join('\n');
}

/** A column whose name is not plain gets quotes; an expression has its own. */
function sideText(side: string): string {
  return side === '' || /^x?'|^"|^SUBSTR(ING)?\s*\(|\|\||\sCONCAT\s/i.test(side) ? side : nameText(side);
}

export const hasStatement = ({ kind }: Definition): boolean =>
  [
    'key',
    'relationship',
    'access',
    'column-map',
    'table-map',
    'compare',
    'collection',
    'legacy',
    'ims',
  ].includes(kind);

export function statementText(definition: Definition): string {
  if (definition.kind === 'access') return `${accessText(definition)};\n`;
  if (definition.kind === 'column-map') return `${columnMapText(definition)};\n`;
  if (definition.kind === 'collection')
    return `${filled(0, [`CREATE AC ${nameText(definition.name)}`, ...clauses(keywords.COLLECTION, definition)])};\n`;
  if (definition.kind === 'legacy') return `${legacyTableText(definition)};\n`;
  if (definition.kind === 'ims') return `${imsText(definition)};\n`;
  if (definition.kind === 'compare') return `${comparisonText(definition)};\n`;
  if (definition.kind === 'table-map') return `${tableMapText(definition)};\n`;
  if (!belongsToTable(definition))
    throw new KinsetError(
      `The ${KIND_NAMES[definition.kind]} ${definition.name} has no CREATE form. Export it as YAML.`,
    );
  const pieces =
    definition.kind === 'key'
      ? [
          `CREATE PK ${nameText(definition.table)}`,
          ...clauses(keywords.HEADER, definition),
          `COLS (${definition.columns.map(nameText).join(', ')})`,
        ]
      : [
          `CREATE REL ${nameText(definition.name)}`,
          ...clauses(keywords.RELATIONSHIP, definition),
          `(${definition.match.map(({ parent, child }) => `${sideText(parent)} = ${sideText(child)}`).join(', ')})`,
        ];
  return `${filled(0, pieces)};\n`;
}
