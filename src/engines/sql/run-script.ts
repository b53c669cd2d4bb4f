import { Cancelled, KinsetError, throwIfCancelled } from '../../core/errors';
import type { Column } from '../../core/table';
import type { Task } from '../../core/task';
import type { Row } from '../../core/value';
import { DatabaseError, TransactionLost } from '../../sources/database-error';
import type { CsvSink, Source } from '../../sources/source';
import { raw } from '../../sources/sql/fragment';
import { tokenize } from '../../sources/sql/tokens';
import { boundSql, type BoundStatement } from './host-variables';
import { failureEntry, loggedText, type LogEntry, type ScriptReport } from './script-report';

export interface ScriptSettings {
  commit: boolean;
  continueOnErrors: boolean;
  continueOnWarnings: boolean;
  /** For SELECT only; 0 is no limit. */
  rowLimit: number;
}

export interface ResultRows {
  columns: readonly Column[];
  batches: AsyncIterable<Row[]>;
  /** A plain query may be given up half read. Anything else must run to its end. */
  isQuery: boolean;
}

export interface ScriptOutput {
  /** Reads a statement's rows. What it returns is called once the statement holds nothing up that it need not. */
  take(result: ResultRows): Promise<((entry: LogEntry) => Promise<void>) | undefined>;
  /** Where rows that are wanted as CSV may go straight from the engine. */
  csv?: CsvSink | undefined;
}

const CONTROLS_TRANSACTION =
  /^(BEGIN(?! NOT ATOMIC)|START TRANSACTION|COMMIT|END|ABORT|ROLLBACK(?!( \w+)? TO\b))\b(?! PREPARED)/;
const OWN_SAVEPOINTS = /^(SAVEPOINT|RELEASE|ROLLBACK|SET TRANSACTION)\b/;
const CHANGES_ROWS = /^(INSERT|UPDATE|DELETE|REPLACE|MERGE|WITH)\b/;

function checkRunnable(statements: readonly BoundStatement[]): void {
  const copy = statements.find(
    ({ lead, text }) => lead.startsWith('COPY') && /\b(FROM\s+STDIN|TO\s+STDOUT)\b/i.test(text),
  );
  if (!copy) return;
  throw new KinsetError(
    `Line ${copy.line}: COPY with STDIN or STDOUT is for psql. To get CSV, run a SELECT with --to csv. Nothing was run.`,
  );
}

/** Refuses, before anything runs, what would outlast the rollback. */
async function checkRollsBack(source: Source, statements: readonly BoundStatement[]): Promise<void> {
  const { outsideTransaction, lexicon } = source.session.dialect;
  for (const { lead, line, text, isQuery } of statements) {
    const refuse = (why: string): never => {
      throw new KinsetError(
        `Line ${line}: ${why}, so it runs only when you choose to commit. Nothing was run.`,
      );
    };
    const controls = CONTROLS_TRANSACTION.test(lead);
    if (controls && /^(COMMIT|END)/.test(lead)) refuse('the script commits');
    if (!controls && outsideTransaction.test(lead))
      refuse(`this ${lead.split(' ')[0] ?? ''} cannot be rolled back on ${source.engine}`);
    if (isQuery || !CHANGES_ROWS.test(lead) || !source.session.dialect.hasTablesWithoutRollback) continue;
    const names = new Set(tokenize(text, lexicon).map((token) => token.text.toLowerCase()));
    const unsafe = (await source.catalog()).tables.find(
      ({ name, caution }) => caution && names.has(name.toLowerCase()),
    );
    if (unsafe) refuse(`${unsafe.label} has no transactions`);
  }
}

/** One run of a script: a single transaction, with a savepoint for each statement where a failure must not end it. */
class ScriptRun {
  readonly report: ScriptReport = { entries: [], notRun: 0, stopped: false, ending: 'rolled back' };
  private show: (() => Promise<void>) | undefined;

  constructor(
    private readonly source: Source,
    private readonly settings: ScriptSettings,
    private readonly output: ScriptOutput,
    private readonly task: Task,
  ) {}

  async run(statements: readonly BoundStatement[]): Promise<ScriptReport> {
    const { report } = this;
    try {
      for (const [index, statement] of statements.entries()) {
        await this.showResult();
        this.task.progress('Running SQL', statements.length > 1 ? index : undefined, statements.length);
        report.notRun = statements.length - index - 1;
        report.stopped = !(await this.attempt(statement));
        if (report.stopped) break;
      }
      const last = statements.at(-1);
      if (!report.stopped && last) await this.finish(last);
    } finally {
      await this.rollBack();
    }
    const keptSome = report.committedStatements !== undefined || report.rollbackIncomplete;
    if (report.ending === 'rolled back' && keptSome) report.ending = 'partly committed';
    await this.showResult();
    return report;
  }

  private async showResult(): Promise<void> {
    const { show } = this;
    this.show = undefined;
    await show?.();
  }

  /** Only the server knows whether a view, a function or a trigger reached a table without transactions. */
  private async rollBack(): Promise<void> {
    const { connection, dialect } = this.source.session;
    if (dialect.hasTablesWithoutRollback && connection.inTransaction) {
      const rollback = connection.execute(raw('ROLLBACK')).then((execution) => execution.completion());
      if ((await rollback.catch(() => undefined))?.warnings.length) this.report.rollbackIncomplete = true;
    }
    await this.source.rollback();
  }

  /** Commits or, in a trial, makes the checks that a commit would. */
  private async finish(last: BoundStatement): Promise<void> {
    const { connection, dialect } = this.source.session;
    try {
      if (this.settings.commit) {
        await this.source.commit();
        this.report.ending = 'committed';
      } else if (dialect.checkDeferred && connection.inTransaction)
        await connection.write(raw(dialect.checkDeferred));
      else await connection.checkCommit?.();
    } catch (error) {
      if (!(error instanceof KinsetError)) throw error;
      this.report.entries.push(failureEntry({ ...last, text: '(the end of the script)' }, error));
      this.report.stopped = true;
      if (error instanceof TransactionLost && error.isInDoubt) this.report.ending = 'unknown';
    }
  }

  /** Runs a statement and logs it. Returns whether to go on. */
  private async attempt(statement: BoundStatement): Promise<boolean> {
    const { errors = this.settings.continueOnErrors, warnings = this.settings.continueOnWarnings } =
      statement.options;
    const entry: LogEntry = { line: statement.line, statement: loggedText(statement.text), outcome: 'done' };
    try {
      throwIfCancelled(this.task.signal);
      if (CONTROLS_TRANSACTION.test(statement.lead)) await this.control(statement);
      else await this.inPlace(statement, errors, () => this.execute(statement, entry));
      this.report.entries.push(entry);
      return entry.outcome === 'done' || warnings || statement.isQuery;
    } catch (error) {
      if (!(error instanceof KinsetError)) throw error;
      this.report.entries.push(
        failureEntry(statement, error instanceof Cancelled ? new KinsetError('Stopped.') : error),
      );
      return errors && error instanceof DatabaseError && error.facts.refusal !== 'unreachable';
    }
  }

  /** The script's own BEGIN does nothing, since a transaction is open whenever one is needed. */
  private async control({ lead }: BoundStatement): Promise<void> {
    if (/^(ROLLBACK|ABORT)/.test(lead)) {
      await this.rollBack();
      this.report.hasOwnRollback = true;
    }
    if (!/^(COMMIT|END)/.test(lead)) return;
    await this.source.commit();
    this.report.committedStatements = this.report.entries.length + 1;
  }

  /** Runs a statement inside the transaction or, if it cannot be in one, after committing that. */
  private async inPlace(
    { lead, isQuery }: BoundStatement,
    goesOn: boolean,
    work: () => Promise<void>,
  ): Promise<void> {
    const { connection, dialect } = this.source.session;
    if (dialect.outsideTransaction.test(lead)) {
      const before = this.report.entries.length;
      await this.source.commit();
      this.report.committedStatements = before || undefined;
      await work();
      this.report.committedStatements = before + 1;
      return;
    }
    if (!connection.inTransaction && !dialect.onlyReads?.test(isQuery ? 'SELECT' : lead))
      await connection.begin();
    // Releasing ours would also release the script's own savepoints.
    const guards = goesOn && connection.inTransaction && !OWN_SAVEPOINTS.test(lead);
    const lostBefore = connection.lostTransactions;
    if (guards) await connection.write(raw('SAVEPOINT kinset_statement'));
    try {
      await work();
    } catch (error) {
      if (guards && connection.lostTransactions === lostBefore)
        await connection.write(raw('ROLLBACK TO SAVEPOINT kinset_statement'));
      throw error;
    }
    if (guards) await connection.write(raw('RELEASE SAVEPOINT kinset_statement'));
  }

  private async execute(statement: BoundStatement, entry: LogEntry): Promise<void> {
    const { source, output, task } = this;
    const { connection, dialect } = source.session;
    const { isQuery } = statement;
    const limit = (isQuery && this.settings.rowLimit) || Infinity;
    if (
      output.csv &&
      source.selectAsCsv &&
      isQuery &&
      limit === Infinity &&
      statement.values.length === 0 &&
      !/^SHOW/.test(statement.lead)
    ) {
      entry.rows = await source.selectAsCsv(statement.text, output.csv, task.signal);
      return;
    }
    const execution = await connection.execute(boundSql(statement, dialect), task.signal, isQuery);
    const { columns } = execution;
    async function* batches(): AsyncGenerator<Row[]> {
      entry.limited = true;
      for await (const batch of execution.batches) {
        const rows = batch.slice(0, limit - (entry.rows ?? 0));
        entry.rows = (entry.rows ?? 0) + rows.length;
        if (rows.length > 0) yield rows;
        if (rows.length < batch.length) return;
      }
      entry.limited = undefined;
    }
    if (columns) entry.rows = 0;
    const show = columns && (await output.take({ columns, batches: batches(), isQuery }));
    const { changed, warnings } = await execution.completion();
    if (!columns && CHANGES_ROWS.test(statement.lead)) entry.rows = changed;
    if (warnings.length > 0)
      Object.assign(entry, { outcome: 'warning', message: warnings.slice(0, 5).join(' ') });
    this.show = show && (() => show(entry));
  }
}

/** Runs statements in one transaction, which is rolled back unless the settings say to commit and nothing stopped it. */
export async function runScript(
  source: Source,
  statements: readonly BoundStatement[],
  settings: ScriptSettings,
  output: ScriptOutput,
  task: Task,
): Promise<ScriptReport> {
  const wouldWrite = settings.commit && !statements.every(({ isQuery }) => isQuery);
  if (wouldWrite && source.readOnlyReason) throw new KinsetError(source.readOnlyReason);
  checkRunnable(statements);
  if (!settings.commit) await checkRollsBack(source, statements);
  return new ScriptRun(source, settings, output, task).run(statements);
}
