import { Cancelled, KinsetError } from '../../core/errors';
import { loginName } from '../../core/locations';
import { running } from '../../core/run-mode';
import type { Row } from '../../core/value';
import { localTimestamp, sentence } from '../../core/wording';
import { DatabaseError, TransactionLost } from '../../sources/database-error';
import { numberOf } from '../../sources/extract/extract-file';
import type { Source } from '../../sources/source';
import type { ControlFile, Discard } from '../insert/control-file';
import type { Pairing } from '../insert/pairing';
import { discardFor } from '../insert/row-writer';
import { ActionStatement, type Variables } from './action-statement';
import { eventAt, POINTS, type ActionPlan, type Point } from './events';

export interface Tally {
  done: number;
  total: number;
  errors: number;
}

/** What came of one row. It has a result unless an action kept it from its turn, or undid that. */
export interface Turn<Result> {
  result?: Result | undefined;
  discard?: Discard | undefined;
  commits: boolean;
}

export const ROW_STATUS = { done: 0, failed: 1, absent: 100 };

const [GO_ON, SKIP, STOP, COMMIT, UNDO] = [0, 1, 2, 3, 4];

/** Runs the actions of one table, in the transactions of the process that works on its rows. */
export class TableActions {
  readonly tally: Tally;
  private readonly statements = new Map<Point, ActionStatement>();
  private readonly startedAt = localTimestamp().slice(0, 19);

  private constructor(
    private readonly source: Source,
    private readonly pairing: Pairing,
    private readonly plan: ActionPlan,
    private readonly run: { overall: () => Tally; signal: AbortSignal },
    rows: number,
  ) {
    this.tally = { done: 0, total: rows, errors: 0 };
  }

  /** Has the database check each statement. Nothing if the table has none. */
  static async of(
    source: Source,
    pairing: Pairing,
    plan: ActionPlan | undefined,
    run: { overall: () => Tally; signal: AbortSignal },
    rows: number,
  ): Promise<TableActions | undefined> {
    const own = plan?.tables[pairing.from.name];
    if (!plan || !own) return undefined;
    if (pairing.to.file)
      throw new KinsetError(`${pairing.to.label} is a record file, and so can have no actions.`);
    const actions = new TableActions(source, pairing, plan, run, rows);
    const { connection, dialect } = source.session;
    const scope = { columns: pairing.columns, substitutions: plan.substitutions };
    for (const point of POINTS) {
      try {
        const text = own.statements[point];
        if (text === undefined) continue;
        const statement = new ActionStatement(text, eventAt(plan.phase, point), scope, dialect);
        // MariaDB does not even check a change on a connection that only reads.
        if (!source.readOnlyReason) await connection.prepare(statement.bound([], actions.variablesAt(point)));
        actions.statements.set(point, statement);
      } catch (error) {
        throw actions.explained(point, error);
      }
    }
    return actions;
  }

  get hasRowActions(): boolean {
    return this.statements.has('before') || this.statements.has('after');
  }

  private nameOf(point: Point): string {
    return `The action of ${this.pairing.to.label} ${eventAt(this.plan.phase, point).description}`;
  }

  private explained(point: Point, error: unknown): unknown {
    if (!(error instanceof KinsetError) || error instanceof Cancelled || error instanceof TransactionLost)
      return error;
    const message = `${this.nameOf(point)}: ${error.message}`;
    return error instanceof DatabaseError
      ? new DatabaseError(message, error.facts)
      : new KinsetError(message);
  }

  private variablesAt(point: Point, status = ROW_STATUS.done): Variables {
    const { plan, pairing, source } = this;
    const { code, text } = eventAt(plan.phase, point);
    const counts = (prefix: string, { done, total, errors }: Tally): Record<string, number> => {
      const processed = Math.min(total, done + Number(point === 'after'));
      return {
        [`${prefix}_ROWS_EXTRACTED`]: processed,
        [`${prefix}_ROWS_PROCESSED`]: processed,
        [`${prefix}_ROWS_REMAINING_TO_BE_PROCESSED`]: total - processed,
        [`${prefix}_ROWS_IN_ERROR`]: errors + Number(status === ROW_STATUS.failed),
      };
    };
    const all: Record<string, string | number> = {
      ...{ ...plan.variables, ...plan.tables[pairing.from.name]?.variables },
      ...{ ...counts('TBL', this.tally), ...counts('TOTAL', this.run.overall()) },
      ...{ ACTION: code, ACTION_TEXT: text, AFTER_ROW_STATUS: status, SERVER_NAME: source.name },
      ...{ START_DATETIME: this.startedAt, CURRENT_DATETIME: localTimestamp().slice(0, 19) },
      ...{ BATCH_ONLINE_FLAG: running.mode === 'panel' ? 'O' : 'B', BATCH_JOBNAME: loginName() },
      ...{ DSTTBL_CREATOR_ID: pairing.to.schema, DSTTBL_NAME: pairing.to.name },
    };
    return (name) => all[name] ?? '';
  }

  /** Gives the return code, which must be among those `allowed`. */
  private async act(point: Point, values: Row, allowed: readonly number[], status?: number): Promise<number> {
    const statement = this.statements.get(point);
    if (!statement) return GO_ON;
    const { code, message } = await statement
      .run(this.source.session.connection, values, this.variablesAt(point, status), this.run.signal)
      .catch((error: unknown) => {
        throw this.explained(point, error);
      });
    if (code === STOP)
      throw new KinsetError(sentence(`${this.nameOf(point)} stopped the run${message && `: ${message}`}`));
    if (code === GO_ON || code === COMMIT || allowed.includes(code)) return code;
    throw new KinsetError(`${this.nameOf(point)} returned ${code}, which it cannot have here.`);
  }

  /** In an open transaction. Returns whether that is to be committed. */
  async atEdge(point: 'first' | 'last'): Promise<boolean> {
    return (await this.act(point, [], [])) === COMMIT;
  }

  /** In a transaction of its own, unless an earlier run of the job has done it. */
  async once(point: 'first' | 'last', control: ControlFile): Promise<void> {
    const [name, { acted = [] }] = [`${point} ${this.pairing.from.name}`, control.facts];
    if (!this.statements.has(point) || acted.includes(name)) return;
    await this.source.bulk.begin();
    await this.atEdge(point);
    await this.source.bulk.end('commit');
    control.update({ acted: [...acted, name] });
  }

  private skipped(row: Row, point: Point): Discard {
    return { row: numberOf(row), status: 'SKIPPED', reason: `${this.nameOf(point)} skipped it.` };
  }

  /** Does a row's work between its actions. Unless the work succeeds, nothing of the action before it is left. */
  async around<Result>(
    row: Row,
    work: () => Promise<Result>,
    statusOf: (result: Result) => number,
  ): Promise<Turn<Result>> {
    const [ready] = this.pairing.prepare([row]);
    if (!ready) return { result: await work(), commits: false };
    const turn: Turn<Result> = { commits: false };
    const seen = { before: GO_ON, after: GO_ON, status: ROW_STATUS.done };
    const fault = await this.source.bulk.attempt(
      async () => {
        seen.before = await this.act('before', ready.values, [SKIP, UNDO]);
        if (seen.before === SKIP || seen.before === UNDO) return;
        seen.status = statusOf((turn.result = await work()));
        if (seen.status === ROW_STATUS.done) seen.after = await this.act('after', ready.values, [UNDO]);
      },
      () => seen.before !== UNDO && seen.after !== UNDO && seen.status === ROW_STATUS.done,
    );
    // An audit that knows nothing of failures must not list a row that stayed.
    if (
      seen.status !== ROW_STATUS.done &&
      this.statements.get('after')?.variables.includes('AFTER_ROW_STATUS')
    )
      seen.after = await this.act('after', ready.values, [], seen.status);
    const discard = fault
      ? discardFor(ready, fault)
      : seen.after === UNDO
        ? this.skipped(row, 'after')
        : turn.result === undefined
          ? this.skipped(row, 'before')
          : undefined;
    this.tally.done++;
    this.tally.errors += Number(discard !== undefined || seen.status === ROW_STATUS.failed);
    const commits = seen.before === COMMIT || seen.after === COMMIT;
    return discard ? { discard, commits } : { ...turn, commits };
  }

  /** For rows that go together: the action before each. Gives those that are to be left out. */
  async beforeAll(rows: readonly Row[]): Promise<Discard[]> {
    const skipped: Discard[] = [];
    for (const row of this.statements.has('before') ? rows : []) {
      const [ready] = this.pairing.prepare([row]);
      const seen = { code: GO_ON };
      if (!ready) continue;
      const fault = await this.source.bulk.attempt(
        async () => (seen.code = await this.act('before', ready.values, [SKIP, UNDO])),
        () => seen.code !== UNDO,
      );
      if (fault) skipped.push(discardFor(ready, fault));
      else if (seen.code === SKIP || seen.code === UNDO) skipped.push(this.skipped(row, 'before'));
    }
    return skipped;
  }

  /** And the action after each of those that went. If the caller `canUndo` them all, it is given the first that is not to go. */
  async afterAll(
    rows: readonly Row[],
    failed: readonly Discard[],
    canUndo = false,
  ): Promise<Discard | undefined> {
    const left = new Set(failed.map(({ row }) => row));
    for (const { number, values } of this.pairing.prepare(rows)) {
      if (!left.has(number) && (await this.act('after', values, canUndo ? [UNDO] : [])) === UNDO)
        return { row: number, status: 'SKIPPED', reason: `${this.nameOf('after')} skipped it.` };
      this.tally.done++;
      this.tally.errors += Number(left.has(number));
    }
    return undefined;
  }
}
