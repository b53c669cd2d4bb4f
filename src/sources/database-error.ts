import { KinsetError } from '../core/errors';

export type Refusal =
  'unique' | 'foreign key' | 'check' | 'not null' | 'locked' | 'read-only' | 'syntax' | 'other';

export interface RefusalFacts {
  refusal: Refusal;
  /** The engine's own code and words. */
  native: string;
  /** The constraint's name or, where the engine gives none, its text. */
  constraint?: string | undefined;
  columns?: readonly string[] | undefined;
  advice?: string | undefined;
}

/** The database refused a statement. The transaction, if there is one, still stands. */
export class DatabaseError extends KinsetError {
  constructor(
    message: string,
    readonly facts: RefusalFacts,
  ) {
    super(message, { detail: [facts.advice, facts.native].filter(Boolean).join('\n\n') });
  }
}

/** The transaction is gone, and with it every change since the last commit. */
export class TransactionLost extends KinsetError {
  constructor(cause: string) {
    super(`${cause} All uncommitted changes were rolled back.`);
  }
}
