import type { ColumnType } from '../../core/column-type';
import type { TableDialect } from '../sql/table-dialect';
import { WIDE_DECIMAL } from './exact-decimals';
import { storageOf } from './storage';

function typeName(type: ColumnType): string {
  const { kind, length, fixed, precision, scale = 0 } = type;
  const size = precision === undefined || scale < 0 ? '' : `(${precision},${scale})`;
  if (storageOf(type) === 'wide decimal') return WIDE_DECIMAL + size;
  if (kind === 'decimal') return `DECIMAL${size}`;
  if (kind === 'text') return length === undefined ? 'TEXT' : `${fixed ? 'CHAR' : 'VARCHAR'}(${length})`;
  return { float: 'REAL', binary: 'BLOB', any: '' }[kind as string] ?? kind.toUpperCase();
}

export const sqliteTables: TableDialect = {
  typeName,
  holds: { nulInText: true, nonFinite: true, zones: true, digits: Infinity, decimals: Infinity },
  autoNumber: { clause: '', onlyAsKey: true },
  now: ({ kind }) =>
    kind === 'date' || kind === 'time' ? `CURRENT_${kind.toUpperCase()}` : 'CURRENT_TIMESTAMP',
  tableOptions: '',
  addsForeignKeysLater: false,
  createsSchemas: false,
  namesKeepCase: false,
  longestName: Infinity,
  indexNamesAreLocal: false,
  dropIndex: (index) => `DROP INDEX ${index}`,
  dropForeignKey: '',
  dropTrigger: (trigger) => `DROP TRIGGER ${trigger}`,
};
