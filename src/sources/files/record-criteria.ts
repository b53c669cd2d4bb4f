import type Database from 'better-sqlite3';
import { isNumeric } from '../../core/column-type';
import { KinsetError, messageOf } from '../../core/errors';
import { named } from '../../core/names';
import type { Column } from '../../core/table';
import { valueAt, type Row } from '../../core/value';
import { sentence } from '../../core/wording';
import { tokenize } from '../sql/tokens';
import { quote } from '../sqlite/dialect';
import { storedValue } from '../sqlite/storage';
import { loadModule } from '../../core/load-module';

const MOST_REMEMBERED = 10_000;

let database: Database.Database | undefined;

/** A WHERE clause as a test of one record. It needs only the columns that it names, so others may be of another layout. */
export function recordCriteria(
  where: string,
  columns: readonly Column[],
): { needs: Column[]; test: (row: Row) => boolean } {
  const words = tokenize(where).filter(({ kind }) => kind === 'word' || kind === 'name');
  if (words.some(({ kind, text }) => kind === 'word' && /^(SELECT|WITH|VALUES)$/i.test(text)))
    throw new KinsetError('The criteria are on one record, and cannot have a query in them.', {
      field: 'criteria',
    });
  const needs = [...new Set(words.flatMap(({ text }) => named(columns, text)))];
  const terms = needs.map(
    ({ name, type }) =>
      `${isNumeric(type) ? 'CAST(? AS NUMERIC)' : type.kind === 'text' ? 'CAST(? AS TEXT) COLLATE RTRIM' : '?'} AS ${quote(name)}`,
  );
  database ??= new (loadModule('better-sqlite3') as typeof Database)(':memory:');
  const explained = <T>(work: () => T): T => {
    try {
      return work();
    } catch (error) {
      throw new KinsetError(`In the criteria: ${sentence(messageOf(error))}`, { field: 'criteria' });
    }
  };
  const statement = explained(() =>
    database?.prepare(`SELECT 1 FROM (SELECT ${terms.join() || '1'}) WHERE (${where}\n)`),
  );
  const answers = new Map<string, boolean>();
  return {
    needs,
    test(row) {
      const values = needs.map(({ index, type }) => storedValue(valueAt(row, index), type));
      const key = values.map((value) => (value === null ? '' : `=${String(value)}`)).join('\0');
      const answer = answers.get(key) ?? explained(() => statement?.get(values) !== undefined);
      if (answers.size < MOST_REMEMBERED) answers.set(key, answer);
      return answer;
    },
  };
}
