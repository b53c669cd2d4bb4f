import { basename } from 'node:path';
import { sentence } from '../../core/wording';
import { DatabaseError, type Refusal, type RefusalFacts } from '../database-error';
import type { Failure } from './protocol';

/** Puts SQLite's error into words that name the cause, and into facts that no engine needs to parse. */
export function sqliteError({ code, message }: Failure, path: string): DatabaseError {
  const file = basename(path);
  const subject = message.replace(/^[A-Z ]+ constraint failed: /, '');
  const columns = subject.split(', ').map((name) => name.slice(name.indexOf('.') + 1));
  const error = (refusal: Refusal, text: string, facts: Partial<RefusalFacts> = {}): DatabaseError =>
    new DatabaseError(text, { refusal, native: `SQLite says: ${message} (${code})`, code, ...facts });

  if (/^SQLITE_(BUSY|LOCKED)/.test(code)) {
    return error('locked', `${file} is locked by another program or screen.`, {
      advice: 'SQLite locks the whole file while anyone writes to it. Try again when they have committed.',
    });
  }
  if (code.startsWith('SQLITE_READONLY')) {
    return error('read-only', `${file} is read-only.`, {
      advice: 'SQLite needs to write both the file and, for its journal, the folder that holds it.',
    });
  }
  if (code.startsWith('SQLITE_CORRUPT')) return error('other', `${path} is damaged: ${message}.`);
  if (code.startsWith('SQLITE_CANTOPEN')) return error('other', `SQLite cannot open ${path} or its journal.`);
  if (/parameter values|named parameter/.test(message)) {
    return error('syntax', 'The SQL holds a parameter, such as ?, that has no value. Type the value itself.');
  }
  switch (code) {
    case 'SQLITE_NOTADB':
      return error('other', `${path} is not a SQLite database, or it is encrypted.`);
    case 'SQLITE_CONSTRAINT_PRIMARYKEY':
    case 'SQLITE_CONSTRAINT_UNIQUE':
    case 'SQLITE_CONSTRAINT_ROWID': {
      const index = /^index '(.*)'$/.exec(subject)?.[1];
      if (index) return error('unique', `Another row has the same value in ${index}.`, { constraint: index });
      return error('unique', `Another row has the same ${columns.join(', ')}.`, { columns });
    }
    case 'SQLITE_CONSTRAINT_NOTNULL':
      return error('not null', `${columns.join(', ')} cannot be NULL.`, { columns });
    case 'SQLITE_CONSTRAINT_CHECK':
      return error('check', `The row fails the check ${subject.replace(/\s+/g, ' ')}.`, {
        constraint: subject,
      });
    default:
      // ON DELETE RESTRICT reports itself with the code of a trigger.
      if (message === 'FOREIGN KEY constraint failed')
        return error('foreign key', 'A foreign key would be broken.');
      return error(code === 'SQLITE_ERROR' ? 'syntax' : 'other', sentence(message));
  }
}
