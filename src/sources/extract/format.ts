import { fileError, KinsetError } from '../../core/errors';
import { ARCHIVE_APPLICATION_ID, databaseHeader, leadingBytes } from '../../core/output-file';

// An extract is a SQLite database. docs/file-formats.md describes its tables.

/** The letters KNSX. */
export const EXTRACT_APPLICATION_ID = 0x4b4e5358;
export const EXTRACT_VERSION = 1;
/** The letters KNSM, for a compare file. */
export const COMPARISON_APPLICATION_ID = 0x4b4e534d;

/** Rows are numbered from 1 in the order in which they were taken. */
export const ROW_NUMBER = '_rowid_';

export const OWN_TABLES = {
  kinset_file: 'name TEXT PRIMARY KEY, value TEXT NOT NULL',
  kinset_tables:
    'name TEXT PRIMARY KEY, source_name TEXT NOT NULL, source_schema TEXT, row_count INTEGER NOT NULL, facts TEXT NOT NULL',
  kinset_columns:
    'table_name TEXT NOT NULL, name TEXT NOT NULL, source_name TEXT NOT NULL, source_type TEXT NOT NULL, facts TEXT NOT NULL',
  kinset_relationships: 'name TEXT NOT NULL, parent TEXT NOT NULL, child TEXT NOT NULL, facts TEXT NOT NULL',
  kinset_objects: 'kind TEXT NOT NULL, name TEXT NOT NULL, definition TEXT NOT NULL, facts TEXT NOT NULL',
  kinset_rows:
    'table_name TEXT NOT NULL, first_row INTEGER NOT NULL, last_row INTEGER NOT NULL, only_as_parent INTEGER NOT NULL, relationship TEXT',
};

export interface SqliteHeader {
  /** An archive is one too. */
  isExtract: boolean;
  isArchive: boolean;
  isComparison: boolean;
  version: number;
  /** It goes up with every change to the file. */
  changes: number;
  isUtf8: boolean;
}

export function readHeader(path: string): SqliteHeader {
  let header: Buffer;
  try {
    header = databaseHeader(path) ?? leadingBytes(path);
  } catch (error) {
    throw fileError('open', path, error);
  }
  const application = header.toString('latin1', 0, 6) === 'SQLite' && header.readUInt32BE(68);
  return {
    isExtract: application === EXTRACT_APPLICATION_ID || application === ARCHIVE_APPLICATION_ID,
    isArchive: application === ARCHIVE_APPLICATION_ID,
    isComparison: application === COMPARISON_APPLICATION_ID,
    version: header.readUInt32BE(60),
    changes: header.readUInt32BE(24),
    isUtf8: header.readUInt32BE(56) <= 1,
  };
}

export function checkVersion(path: string, { version }: SqliteHeader): void {
  if (version > EXTRACT_VERSION)
    throw new KinsetError(
      `${path} is in format ${version}, and this kinset reads up to ${EXTRACT_VERSION}. Upgrade kinset.`,
    );
}

/** Names that SQLite can tell apart, since it ignores case and keeps some for itself. The first to ask keeps its own. */
export function storableNames(names: readonly string[], reserved: RegExp): string[] {
  const taken = new Set<string>();
  return names.map((wanted) => {
    const stem = reserved.test(wanted) ? `~${wanted}` : wanted;
    let name = stem;
    for (let number = 2; taken.has(name.toLowerCase()); number++) name = `${stem}~${number}`;
    taken.add(name.toLowerCase());
    return name;
  });
}
