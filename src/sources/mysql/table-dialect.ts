import type { ColumnType } from '../../core/column-type';
import type { TableDialect } from '../sql/table-dialect';
import { mysqlDialect } from './dialect';

/** A row holds 65,535 bytes, at four a character, so longer text goes outside it. An index takes no such column. */
const LONGEST_VARCHAR = 500;
const [USUAL_KEY_LENGTH, LONGEST_CHAR] = [255, 255];

function typeName(type: ColumnType, indexedLength: number | undefined): string {
  const { kind, fixed, precision = 65, scale = 0, bits = 64, secondDigits = 0 } = type;
  const isLong = !type.length || type.length > LONGEST_VARCHAR;
  const length = isLong
    ? indexedLength === undefined
      ? undefined
      : Math.max(indexedLength, USUAL_KEY_LENGTH)
    : type.length;
  const fraction = secondDigits > 0 ? `(${secondDigits})` : '';
  switch (kind) {
    case 'integer':
      return bits <= 16 ? 'SMALLINT' : bits <= 32 ? 'INT' : 'BIGINT';
    case 'decimal':
      return `DECIMAL(${precision},${scale})`;
    case 'float':
      return bits === 32 ? 'FLOAT' : 'DOUBLE';
    case 'binary':
      return length === undefined ? 'LONGBLOB' : `VARBINARY(${length})`;
    case 'time':
      return `TIME${fraction}`;
    case 'timestamp':
      return `DATETIME${fraction}`;
    case 'text':
    case 'any':
      return length === undefined
        ? 'LONGTEXT'
        : `${fixed && length <= LONGEST_CHAR ? 'CHAR' : 'VARCHAR'}(${length})`;
    default:
      return kind.toUpperCase();
  }
}

export function mysqlTables(engine: string): TableDialect {
  return {
    typeName,
    holds: { nulInText: true, nonFinite: false, zones: false, digits: 65, decimals: 30 },
    autoNumber: { clause: 'AUTO_INCREMENT', onlyAsKey: true },
    now: ({ kind, secondDigits = 0 }) =>
      kind === 'timestamp'
        ? `CURRENT_TIMESTAMP(${secondDigits})`
        : `(CURRENT_${kind === 'date' ? 'DATE' : kind === 'time' ? 'TIME' : 'TIMESTAMP'})`,
    // The usual collations take keys that differ in case or in trailing blanks for the same.
    tableOptions: ` ENGINE=InnoDB CHARACTER SET utf8mb4 COLLATE ${engine === 'MariaDB' ? 'utf8mb4_nopad_bin' : 'utf8mb4_0900_bin'}`,
    bracketsDefault: (declared) => engine === 'MySQL' && /TEXT|BLOB|JSON/i.test(declared),
    addsForeignKeysLater: true,
    createsSchemas: false,
    namesKeepCase: false,
    longestName: 64,
    indexNamesAreLocal: true,
    dropIndex: (index, table) => `DROP INDEX ${index} ON ${table}`,
    grantee: (user) =>
      user
        .split(/@(?=[^@]*$)/)
        .map(mysqlDialect.quote)
        .join('@'),
    dropForeignKey: 'DROP FOREIGN KEY',
    dropTrigger: (trigger) => `DROP TRIGGER ${trigger}`,
  };
}
