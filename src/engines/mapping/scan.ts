import type { Catalog } from '../../core/catalog';
import { isCharacter } from '../../core/column-type';
import { isUnique, type Column, type Table } from '../../core/table';
import type { Task } from '../../core/task';
import type { Row } from '../../core/value';
import { tableMapSchema, type TableMap } from '../../directory/map-schemas';
import { DatabaseError } from '../../sources/database-error';
import type { Source } from '../../sources/source';
import { cardProblem } from '../masks/card-numbers';
import { wordLists, type WordLists } from '../masks/fake';
import { canMask } from '../masks/mask';
import { holdsIdentifier } from './language/identifiers';
import { nameText } from './language/entry-text';
import { personalKind, SAMPLED_ROWS, sampledTexts, type Personal } from './personal-data';

export interface PersonalColumn extends Personal {
  table: string;
  column: string;
  /** What would mask it. Blank if nothing fits. */
  expression: string;
}

export interface ScanReport {
  source: string;
  tablesScanned: number;
  columns: PersonalColumn[];
  warnings: string[];
}

const FAKES: Record<string, string> = {
  ...{ 'first name': 'first_name', 'last name': 'last_name', name: 'name', company: 'company' },
  ...{ 'e-mail': 'email', phone: 'phone', street: 'street', city: 'city' },
};
const LEAST_NAMES = 5;

/** Names tell themselves only by a list of names, which takes too long to load for the look that every run takes. */
function byNameLists(texts: readonly string[], lists: WordLists): Personal | undefined {
  const distinct = [...new Set(texts.map((text) => text.toLowerCase()))];
  const [first, last] = [lists.firstNames, lists.lastNames].map(
    (names) => new Set(names.map((name) => name.toLowerCase())),
  );
  const tests = {
    'first name': (text: string) => first?.has(text),
    'last name': (text: string) => last?.has(text),
    name: (text: string) => /^\S+( \S\.?)? \S+$/.test(text) && first?.has(text.split(' ')[0] ?? ''),
  };
  for (const [kind, test] of Object.entries(tests)) {
    const passing = distinct.filter(test).length;
    if (passing >= LEAST_NAMES && passing * 2 >= distinct.length)
      return { kind, evidence: `${passing} of ${distinct.length} values` };
  }
  return undefined;
}

function expressionFor(
  catalog: Catalog,
  table: Table,
  column: Column,
  kind: string,
  rows: readonly Row[],
): string {
  const { type, name, nullable, computed } = column;
  if (computed) return '';
  if (!canMask(table, column)) return nullable ? 'NULL' : '';
  const isInKey =
    catalog.keyOf(table).includes(column) ||
    isUnique(table, [column]) ||
    table.indexes.some(({ unique, columns }) => unique && columns.includes(name)) ||
    catalog.links(table).some(({ nearColumns }) => nearColumns.includes(column));
  const areCards =
    kind === 'card number' &&
    holdsIdentifier(type, 13) &&
    sampledTexts(column, rows).every((text) => !cardProblem(text));
  if (areCards && !isInKey) return 'TRANS CCN';
  return FAKES[kind] && isCharacter(type) && !isInKey ? `FAKE(${FAKES[kind]})` : `MASK(${nameText(name)})`;
}

/** Looks at each column's name, and at the first rows of its table. */
export async function scan(
  source: Source,
  catalog: Catalog,
  tables: readonly Table[],
  task: Task,
): Promise<ScanReport> {
  const [lists, found, warnings] = [
    await wordLists(),
    new Map<Column, PersonalColumn>(),
    new Array<string>(),
  ];
  for (const [index, table] of tables.entries()) {
    task.progress(`Looking at ${table.label}`, index, tables.length);
    const page = await source
      .page({ table }, { range: {}, limit: SAMPLED_ROWS }, task.signal)
      .catch((error: unknown) => {
        if (!(error instanceof DatabaseError) || error.facts.refusal === 'unreachable') throw error;
        warnings.push(`${table.label} is judged by its names alone. ${error.message}`);
        return [];
      });
    const rows = page.map(({ values }) => values);
    for (const column of table.columns) {
      const personal =
        personalKind(table, column, rows) ??
        (column.type.kind === 'text' ? byNameLists(sampledTexts(column, rows), lists) : undefined);
      if (personal)
        found.set(column, {
          table: table.label,
          column: column.name,
          ...personal,
          expression: expressionFor(catalog, table, column, personal.kind, rows),
        });
    }
  }
  return { source: source.name, tablesScanned: tables.length, columns: [...found.values()], warnings };
}

export function draftMap(name: string, columns: readonly PersonalColumn[]): TableMap {
  const masked = columns.filter(({ expression }) => expression !== '');
  const tables = [...new Set(masked.map(({ table }) => table))].map((table) => ({
    name: table,
    columns: masked
      .filter((each) => each.table === table)
      .map(({ column, expression }) => ({ name: column, from: expression })),
  }));
  return tableMapSchema.parse({
    kind: 'table-map',
    name,
    description: 'Masks the columns that look personal',
    tables,
  });
}
