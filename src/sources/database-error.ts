import { KinsetError } from '../core/errors';

export type Refusal =
  | 'unique'
  | 'foreign key'
  | 'check'
  | 'not null'
  | 'locked'
  | 'read-only'
  | 'unreachable'
  | 'syntax'
  | 'other';

export interface RefusalFacts {
  refusal: Refusal;
  /** The engine's own code and words. */
  native: string;
  /** The code alone, such as `SQLSTATE 42P01`. */
  code?: string | undefined;
  /** Where in the statement the fault lies, in characters from 0. */
  position?: number | undefined;
  /** The constraint's name or, where the engine gives none, its text. */
  constraint?: string | undefined;
  columns?: readonly string[] | undefined;
  advice?: string | undefined;
}

const ROW_FAULTS = /SQLSTATE (22|23|44|45|54000|P0)|error (1265|1366)$|^SQLITE_(CONSTRAINT|MISMATCH|TOOBIG)/;

/** The database refused a statement. The transaction, if there is one, still stands. */
export class DatabaseError extends KinsetError {
  constructor(
    message: string,
    readonly facts: RefusalFacts,
  ) {
    super(message, { detail: [facts.advice, facts.native].filter(Boolean).join('\n\n') });
  }

  /** A row's values were at fault, so other rows may still be taken. */
  get isRowFault(): boolean {
    const { refusal, code = '' } = this.facts;
    return ['unique', 'foreign key', 'check', 'not null'].includes(refusal) || ROW_FAULTS.test(code);
  }
}

/** The transaction is gone, and with it every change since the last commit. */
export class TransactionLost extends KinsetError {
  /** `isInDoubt` means that a commit was sent and never answered. */
  constructor(
    override readonly cause: string,
    readonly isInDoubt = false,
    detail?: string,
  ) {
    const outcome = isInDoubt
      ? 'The changes may or may not be saved: look before you repeat them.'
      : 'All uncommitted changes were rolled back; what was committed stays.';
    super(`${cause} ${outcome}`, { detail });
  }
}
