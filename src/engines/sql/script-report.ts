import { KinsetError } from '../../core/errors';
import { clip } from '../../core/text-width';
import { counted } from '../../core/wording';
import { DatabaseError } from '../../sources/database-error';
import type { ScriptStatement } from './splitter';

/** What became of one statement. */
export interface LogEntry {
  line: number;
  statement: string;
  outcome: 'done' | 'warning' | 'failed';
  /** Rows returned or changed. */
  rows?: number | undefined;
  /** More rows were left unread. */
  limited?: boolean | undefined;
  message?: string | undefined;
  code?: string | undefined;
  detail?: string | undefined;
}

/** The audit log of a script. */
export interface ScriptReport {
  entries: LogEntry[];
  notRun: number;
  stopped: boolean;
  /** What became of the changes. */
  ending: 'committed' | 'rolled back' | 'partly committed' | 'unknown';
  /** How many statements, from the first, were committed on the way. */
  committedStatements?: number | undefined;
  /** Changes to tables without transactions outlasted a rollback. */
  rollbackIncomplete?: boolean;
  hasOwnRollback?: boolean;
}

/** A statement as the log shows it: on one line, and without any password that it sets. */
export function loggedText(text: string): string {
  const hidden = text
    .slice(0, 2000)
    .replace(/\b(PASSWORD|IDENTIFIED)\b[^]*/i, (rest, word: string) =>
      /['"$]/.test(rest) ? `${word} ***` : rest,
    );
  return clip(hidden.replace(/\s+/g, ' '), 300);
}

export function failureEntry({ line, text }: ScriptStatement, error: KinsetError): LogEntry {
  const facts = error instanceof DatabaseError ? error.facts : undefined;
  const linesDown = text.slice(0, facts?.position ?? 0).split('\n').length - 1;
  return {
    line: line + linesDown,
    statement: loggedText(text),
    outcome: 'failed',
    message: error.message,
    code: facts?.code,
    detail: error.detail,
  };
}

export function outcomeText({ outcome, rows, limited, message, code }: LogEntry): string {
  const amount =
    rows === undefined ? 'Done.' : `${counted(rows, 'row')}${limited ? ', and more were left unread' : ''}.`;
  return [outcome !== 'failed' && amount, message, code && `(${code})`].filter(Boolean).join(' ');
}

/** An error that gives the line, the code and the statement. */
export function entryError(entry: LogEntry): KinsetError {
  return new KinsetError(`Line ${entry.line}: ${outcomeText(entry)}`, {
    detail: [entry.statement, entry.detail].filter(Boolean).join('\n\n'),
  });
}

export function endingText(report: ScriptReport): string {
  const { entries, notRun, ending, committedStatements: kept, rollbackIncomplete, hasOwnRollback } = report;
  const failed = entries.filter(({ outcome }) => outcome === 'failed').length;
  const counts = [
    `${counted(entries.length - failed, 'statement')} ran`,
    failed > 0 && `${failed} failed`,
    notRun > 0 && `${notRun} not run`,
  ];
  const endings = {
    committed: hasOwnRollback ? "Committed, less what the script's own ROLLBACK undid." : 'Committed.',
    'rolled back': 'Rolled back: nothing was changed.',
    'partly committed': kept
      ? `Changes up to statement ${kept} are committed; the rest were rolled back.`
      : 'Rolled back in part.',
    unknown: 'It is not known whether the commit took effect.',
  };
  return `${counts.filter(Boolean).join(', ')}. ${endings[ending]}${rollbackIncomplete ? ' Changes to tables without transactions STAY.' : ''}`;
}
