import { throwIfCancelled } from '../../core/errors';
import type { Column, Relationship, Table } from '../../core/table';
import { valueAt, type Row } from '../../core/value';
import { counted } from '../../core/wording';
import { DatabaseError } from '../database-error';
import type { SourceReader } from '../source';
import type { Connection } from './connection';
import { joined, NOTHING, raw, sql, type Sql } from './fragment';
import type { Statements } from './statements';

/** Below the fewest values that any engine takes in one statement. */
const MOST_VALUES = 30_000;
const MOST_ROWS = 500;

/** Rows for a table. Each has the values of `columns`. */
export interface Load {
  table: Table;
  columns: readonly Column[];
  batches: Iterable<readonly Row[]>;
}

export interface TransactionOptions {
  /** Foreign keys that cannot be checked row by row, because they form a cycle. They are checked by `verify`. */
  putOff?: readonly Relationship[] | undefined;
  /** Tables that nobody else may change until it ends. */
  locked?: readonly Table[] | undefined;
}

export interface SequenceChange {
  name: string;
  /** Why it stays where it was. */
  problem?: string | undefined;
}

/** Writes many rows by the engine's fastest way. Its transactions are its own, apart from those of `atomically`. */
export abstract class BulkWriter {
  private unchecked = new Map<Relationship, number>();
  private depth = 0;

  constructor(
    protected readonly connection: Connection,
    protected readonly statements: Statements,
    protected readonly reader: SourceReader,
  ) {}

  /** The statement that turns the checks of foreign keys off or on, for an engine that needs it to load a cycle. */
  protected abstract foreignKeyChecks(on: boolean): string | undefined;

  protected abstract start(locked: readonly Table[]): Promise<void>;

  /** For dropping tables: SQLite would first delete their rows, with all that cascades from that. */
  async withoutForeignKeyChecks<T>(work: () => Promise<T>): Promise<T> {
    const [off, on] = [this.foreignKeyChecks(false), this.foreignKeyChecks(true)];
    if (off) await this.run(off);
    try {
      return await work();
    } finally {
      if (on) await this.run(on);
    }
  }

  async run(statement: Sql | string, signal?: AbortSignal): Promise<number> {
    return (await this.connection.write(typeof statement === 'string' ? raw(statement) : statement, signal))
      .changed;
  }

  async begin({ putOff = [], locked = [] }: TransactionOptions = {}, signal?: AbortSignal): Promise<void> {
    const off = putOff.length > 0 && this.foreignKeyChecks(false);
    if (off) await this.run(off);
    this.unchecked = new Map(off ? putOff.map((relationship) => [relationship, 0]) : []);
    await this.start(locked);
    // Orphans that were there before are not this transaction's fault.
    for (const relationship of this.unchecked.keys())
      this.unchecked.set(relationship, await this.reader.countOrphans(relationship, signal));
  }

  /** Makes the checks that were put off. */
  async verify(signal?: AbortSignal): Promise<void> {
    for (const [relationship, before] of this.unchecked) {
      const orphans = (await this.reader.countOrphans(relationship, signal)) - before;
      const { name, child, parent } = relationship;
      if (orphans <= 0) continue;
      throw new DatabaseError(
        `${counted(orphans, 'row')} of ${child.label} would have no parent in ${parent.label} (${name}).`,
        {
          refusal: 'foreign key',
          native: '',
        },
      );
    }
  }

  async end(how: 'commit' | 'rollback'): Promise<void> {
    if (this.connection.inTransaction) await this.connection[how]();
    const on = this.unchecked.size > 0 && this.foreignKeyChecks(true);
    this.unchecked.clear();
    if (on) await this.run(on);
  }

  /** Runs work, and undoes it unless it is to be kept. If the database refuses it because of a row, returns why. */
  async attempt(work: () => Promise<unknown>, keeps = () => true): Promise<DatabaseError | undefined> {
    // In MariaDB a savepoint takes the place of an earlier one of its name.
    const savepoint = `SAVEPOINT kinset_rows_${++this.depth}`;
    await this.run(savepoint);
    const fault = await work()
      .finally(() => this.depth--)
      .then(
        () => undefined,
        (error: unknown) => {
          if (error instanceof DatabaseError && error.isRowFault) return error;
          throw error;
        },
      );
    if (fault ?? !keeps()) await this.run(`ROLLBACK TO ${savepoint}`);
    await this.run(`RELEASE ${savepoint}`);
    return fault;
  }

  /** Returns how many rows were stored, which a trigger can make fewer than were given. */
  async load({ table, columns, batches }: Load, signal?: AbortSignal): Promise<number> {
    const step = Math.min(MOST_ROWS, Math.floor(MOST_VALUES / columns.length));
    let count = 0;
    for (const rows of batches) {
      for (let start = 0; start < rows.length; start += step) {
        throwIfCancelled(signal);
        count += await this.run(this.statements.insertInto(table, columns, rows.slice(start, start + step)));
      }
    }
    return count;
  }

  /** As `load`, for an engine that takes rows as COPY text. */
  loadCopyText?(
    table: Table,
    columns: readonly Column[],
    lines: Iterable<Uint8Array>,
    signal?: AbortSignal,
  ): Promise<number>;

  /** Loads tables that refer to each other. */
  async loadTogether(loads: readonly Load[], signal?: AbortSignal): Promise<void> {
    for (const load of loads) await this.load(load, signal);
  }

  /** Gives new values to the row that has a key. Columns that the database sets by itself are among them, and so stay as given. */
  async update(
    table: Table,
    key: readonly Column[],
    keyValues: Row,
    columns: readonly Column[],
    values: Row,
  ): Promise<void> {
    const { statements } = this;
    const { dialect } = statements;
    const settings = columns.map(
      (column, index) => sql`${statements.name(column)} = ${dialect.bind(column, valueAt(values, index))}`,
    );
    const modifier = dialect.writeModifier?.(table) ?? NOTHING;
    const update = sql`UPDATE${modifier} ${statements.table(table)} SET ${joined(settings)} WHERE ${statements.sameAs(key, keyValues)}`;
    if ((await this.run(update)) === 0)
      throw new DatabaseError(`A trigger or a policy on ${table.label} kept the row from being updated.`, {
        refusal: 'check',
        native: '',
      });
  }

  /** Deletes all rows of some groups of tables, in that order. The tables of a group refer to each other. */
  async empty(groups: readonly (readonly Table[])[], signal?: AbortSignal): Promise<void> {
    for (const table of groups.flat())
      await this.delete(sql`DELETE FROM ${this.statements.table(table)}`, signal);
  }

  /** Runs a DELETE of rows to which, as far as the catalog shows, nothing refers. */
  delete(statement: Sql, signal?: AbortSignal): Promise<number> {
    return this.run(statement, signal);
  }

  protected get checksForeignKeys(): boolean {
    return this.unchecked.size === 0;
  }

  /** What the user should know of a delete, if the catalog may not show all that refers to a table. */
  blindSpot?(): Promise<string | undefined>;

  /** Why the rows that are read from a table are less than all that it holds. */
  unreadPart?(table: Table): Promise<string | undefined>;

  /** Runs statements that delete rows which refer to each other, and returns how many went. */
  async deleteTogether(statements: readonly Sql[], signal?: AbortSignal): Promise<number> {
    let count = 0;
    for (const statement of statements) count += await this.run(statement, signal);
    return count;
  }

  /** Whether a row without its parent is refused only by the commit, when it is too late to tell which row it was. */
  checksLate?(table: Table): boolean;

  /** A table that refers to this one from a schema which the catalog does not cover. */
  unlistedChild?(table: Table): Promise<string | undefined>;

  /** Moves the sequences behind a table's columns past its values, where the engine does not do so itself. */
  advanceSequences?(table: Table): Promise<SequenceChange[]>;

  /** Where the engine can say later what became of a transaction: its number, and then whether it committed. */
  transactionId?(): Promise<string>;
  hasCommitted?(id: string, signal?: AbortSignal): Promise<boolean | undefined>;

  /** Counts the rows that have some values, and waits for a transaction that is still writing them. */
  async countEqual(table: Table, columns: readonly Column[], values: Row): Promise<number> {
    const { statements } = this;
    const where = columns.length > 0 ? sql` WHERE ${statements.sameAs(columns, values)}` : NOTHING;
    const some = sql`SELECT 1 AS one FROM ${statements.table(table)}${where}${raw(statements.dialect.rowLock)}`;
    return Number((await this.connection.write(sql`SELECT count(*) FROM (${some}) AS found`)).rows[0]?.[0]);
  }
}
