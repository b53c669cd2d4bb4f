import Database from 'better-sqlite3';
import { Refusal, type Result } from '../../core/expression';
import { hexOf } from '../../core/value';

function encoded(result: Result): string {
  if (result instanceof Refusal) return `${result.isDeliberate ? 'X' : 'E'}${result.reason}`;
  if (result instanceof Uint8Array) return `B${hexOf(result)}`;
  if (typeof result === 'string') return `S${JSON.stringify(result)}`;
  return result === null ? '0' : `${typeof result === 'bigint' ? 'I' : 'F'}${result}`;
}

function decoded(stored: string): Result {
  const text = stored.slice(1);
  switch (stored.charAt(0)) {
    case 'S':
      return JSON.parse(text) as string;
    case 'I':
      return BigInt(text);
    case 'F':
      return Number(text);
    case 'B':
      return Buffer.from(text, 'hex');
    case '0':
      return null;
    default:
      return new Refusal(text, stored.startsWith('X'));
  }
}

/** The new value of each old key. It spills into a file that has no name, so nothing is left of it whatever happens. */
export class KeyTable {
  private readonly database = new Database('');
  private readonly statements;

  constructor() {
    const { database } = this;
    database.exec(`PRAGMA journal_mode = MEMORY; PRAGMA cache_size = -32000; BEGIN;
      CREATE TABLE keys (old TEXT PRIMARY KEY, new TEXT NOT NULL) WITHOUT ROWID;
      CREATE TABLE taken (new TEXT PRIMARY KEY) WITHOUT ROWID`);
    this.statements = {
      get: database.prepare<[string], string>('SELECT new FROM keys WHERE old = ?').pluck(),
      set: database.prepare('INSERT INTO keys VALUES (?, ?)'),
      take: database.prepare('INSERT OR IGNORE INTO taken VALUES (?)'),
    };
  }

  get(old: string): Result | undefined {
    const stored = this.statements.get.get(JSON.stringify(old));
    return stored === undefined ? undefined : decoded(stored);
  }

  set(old: string, result: Result): void {
    this.statements.set.run(JSON.stringify(old), encoded(result));
  }

  /** Returns whether no other key had this new value. */
  take(value: string): boolean {
    return this.statements.take.run(JSON.stringify(value)).changes > 0;
  }

  close(): void {
    this.database.close();
  }
}
