import type { DatabaseError as ServerError } from 'pg';
import { sentence } from '../../core/wording';
import { DatabaseError, type Refusal } from '../database-error';

const REFUSALS: Record<string, Refusal> = {
  '23001': 'foreign key',
  '23502': 'not null',
  '23503': 'foreign key',
  '23505': 'unique',
  '23514': 'check',
  '25006': 'read-only',
  '55P03': 'locked',
};

function wording({ code, message, detail, column, constraint }: ServerError): string {
  const key = /^Key \((.*?)\)=/.exec(detail ?? '')?.[1];
  if (code === '23505' && key) return `Another row has the same ${key}.`;
  if (code === '23502' && column) return `${column} cannot be NULL.`;
  if (code === '23514' && constraint) return `The row fails the check ${constraint}.`;
  if (code === '55P03') return 'The row or table is locked by another session.';
  if (code === '25006') return `The connection is read-only: ${message}.`;
  return sentence(message);
}

export function postgresError(error: ServerError): DatabaseError {
  const { code = '', message, detail, hint, constraint, position } = error;
  return new DatabaseError(wording(error), {
    refusal:
      REFUSALS[code] ??
      (message.includes('violates row-level security') ? 'check' : undefined) ??
      (code.startsWith('42') ? 'syntax' : 'other'),
    native: [`PostgreSQL says: ${message} (SQLSTATE ${code})`, detail].filter(Boolean).join('\n'),
    code: `SQLSTATE ${code}`,
    position: position ? Number(position) - 1 : undefined,
    constraint,
    advice: hint,
  });
}
