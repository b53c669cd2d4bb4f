import Database from 'better-sqlite3';
import { Catalog } from '../../core/catalog';
import type { ColumnType } from '../../core/column-type';
import { codeOf, KinsetError, messageOf } from '../../core/errors';
import { isDatabase } from '../../core/output-file';
import { columnNamed, type Column, type Relationship, type Table } from '../../core/table';
import { valueText, type Row } from '../../core/value';
import { readHeader, ROW_NUMBER } from '../extract/format';
import { quote } from '../sqlite/dialect';
import { iterateExactly } from '../sqlite/exact-text';
import { columnType } from '../sqlite/types';
import {
  CHANGED,
  COMPARISON_VERSION,
  comparisonSchema,
  FIRST_VALUE,
  FLAG_LETTERS,
  FLAGS,
  LINE_COLUMNS,
  type ComparedTable,
  type Comparison,
  type Flag,
} from './format';

export const isComparisonFile = (path: string): boolean => isDatabase(path) && readHeader(path).isComparison;

export const hasFlag = (line: Row, flag: Flag): boolean =>
  valueText(line[FLAGS] ?? '').includes(FLAG_LETTERS[flag]);

/** Whether a line's value differs from its partner's. */
export const isChangedIn = (line: Row, { index }: Pick<Column, 'index'>): boolean =>
  valueText(line[CHANGED] ?? '')
    .split(',')
    .includes(String(index - FIRST_VALUE + 1));

function tableOf({ name, columns: values, linkColumns }: ComparedTable): Table {
  const own = (each: string): { name: string; type: ColumnType } => ({
    name: each,
    type: columnType('VARCHAR(3)'),
  });
  const columns = [...LINE_COLUMNS.map(own), ...values, ...linkColumns.map(own)].map(
    (column, index): Column => ({ name: column.name, type: column.type, index, nullable: true }),
  );
  const locator = { name: ROW_NUMBER, index: columns.length, type: columnType('INTEGER'), nullable: false };
  return {
    ...{ schema: 'main', name, label: name, kind: 'table', columns, locator, identity: [locator] },
    ...{ indexes: [], constraints: [], triggers: [] },
    primaryKey: columns.filter(({ index }) => values[index - FIRST_VALUE]?.status === 'MATCH'),
  };
}

function catalogOf({ tables: compared, relationships }: Comparison): Catalog {
  const tables = compared.map(tableOf);
  const unrelated = new Catalog(tables, []);
  return new Catalog(
    tables,
    relationships.flatMap(({ name, by, ...ends }): Relationship[] => {
      if (!by) return [];
      const [parent, child] = [unrelated.table(ends.parent), unrelated.table(ends.child)];
      return [
        {
          ...{ name, parent, child, onDelete: 'no action', onUpdate: 'no action' },
          origin: ends.origin === 'foreign key' ? ends.origin : 'directory',
          parentColumns: [columnNamed(parent, by.parent)],
          childColumns: [columnNamed(child, by.child)],
        },
      ];
    }),
  );
}

/** A compare file, opened to read its lines in their order. */
export class ComparisonFile {
  readonly comparison: Comparison;
  /** Its tables in the order of the comparison's. */
  readonly catalog: Catalog;
  private readonly database: Database.Database;

  constructor(readonly path: string) {
    const { isComparison, version } = readHeader(path);
    if (!isComparison) throw new KinsetError(`${path} is not a compare file. kinset compare -o makes one.`);
    if (version > COMPARISON_VERSION)
      throw new KinsetError(
        `${path} is in format ${version}, and this kinset reads up to ${COMPARISON_VERSION}. Upgrade kinset.`,
      );
    try {
      this.database = new Database(path, { readonly: true, fileMustExist: true }).defaultSafeIntegers(true);
      const text = this.database.prepare('SELECT description FROM kinset_comparison').pluck().get();
      this.comparison = comparisonSchema.parse(JSON.parse(String(text)));
      this.catalog = catalogOf(this.comparison);
    } catch (error) {
      throw this.damaged(error);
    }
  }

  private damaged(error: unknown): KinsetError {
    return new KinsetError(
      `${this.path} is damaged: ${codeOf(error) ? messageOf(error) : 'its description cannot be read'}.`,
    );
  }

  *lines({ name }: Pick<Table, 'name'>): Generator<Row> {
    try {
      yield* iterateExactly(this.database, `SELECT * FROM ${quote(name)} ORDER BY ${ROW_NUMBER}`, []);
    } catch (error) {
      throw this.damaged(error);
    }
  }

  close(): void {
    this.database.close();
  }
}
