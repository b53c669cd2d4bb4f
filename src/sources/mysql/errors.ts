import type { QueryError } from 'mysql2';
import { sentence } from '../../core/wording';
import { DatabaseError, type Refusal, type RefusalFacts } from '../database-error';

export function mysqlError({ errno = 0, sqlState = '', message }: QueryError, engine: string): DatabaseError {
  const code = `SQLSTATE ${sqlState}, error ${errno}`;
  const error = (refusal: Refusal, text: string, facts: Partial<RefusalFacts> = {}): DatabaseError =>
    new DatabaseError(text, { refusal, native: `${engine} says: ${message} (${code})`, code, ...facts });
  const quoted = /[`']([^`']*)[`']/.exec(message)?.[1] ?? '';
  switch (errno) {
    case 1062: {
      const key = /for key '(?:.*\.)?(.*)'$/.exec(message)?.[1] ?? '';
      return error(
        'unique',
        `Another row has the same ${key === 'PRIMARY' ? 'primary key' : `value in ${key}`}.`,
        { constraint: key },
      );
    }
    case 1048:
      return error('not null', `${quoted} cannot be NULL.`);
    case 1451:
    case 1452:
      return error('foreign key', sentence(message));
    case 3819:
    case 4025:
      return error('check', `The row fails the check ${quoted}.`, {
        constraint: quoted.replace(/^.*\./, ''),
      });
    case 1205:
      return error('locked', 'The row or table is locked by another session.');
    case 1290:
    case 1792:
      return error('read-only', `The connection is read-only: ${message.replace(/\.$/, '')}.`);
    case 1142:
    case 1143:
      return error('other', `Permission is missing: ${message}.`);
    default:
      return error(
        sqlState.startsWith('42') ? 'syntax' : 'other',
        sentence(message.replace(/^You have an error in your SQL syntax;.* to use/, 'Syntax error')),
      );
  }
}
