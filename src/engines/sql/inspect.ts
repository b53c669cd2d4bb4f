import { KinsetError } from '../../core/errors';
import type { Task } from '../../core/task';
import type { Row } from '../../core/value';
import type { Source } from '../../sources/source';
import { raw, sql } from '../../sources/sql/fragment';
import { boundSql, unbound, withQuestionMarks, type BoundStatement } from './host-variables';
import { entryError, failureEntry, loggedText } from './script-report';
import type { ScriptStatement } from './splitter';

// Ways to look at a statement without running it.

const HAS_PLAN = /^(SELECT|WITH|VALUES|TABLE|INSERT|UPDATE|DELETE|REPLACE|MERGE)\b/;

async function naming<T>(statement: BoundStatement, work: Promise<T>): Promise<T> {
  try {
    return await work;
  } catch (error) {
    if (!(error instanceof KinsetError)) throw error;
    throw entryError({
      ...failureEntry(statement, error),
      statement: loggedText(withQuestionMarks(statement)),
    });
  }
}

/** Has the database check a statement. */
export async function checkStatement(
  { session: { connection, dialect } }: Source,
  statement: ScriptStatement,
): Promise<void> {
  const bound = unbound(statement, dialect.lexicon);
  await naming(bound, connection.prepare(boundSql(bound, dialect)));
}

export function hasPlan({ lead }: ScriptStatement): boolean {
  return HAS_PLAN.test(lead);
}

export async function explainStatement(
  { session: { connection, dialect } }: Source,
  statement: BoundStatement,
  task: Task,
): Promise<string[]> {
  // With ANALYZE in front, EXPLAIN would run it.
  if (!hasPlan(statement))
    throw new KinsetError(`Line ${statement.line}: only a query, or a change to rows, has a plan.`);
  const plan = async (): Promise<string[]> => {
    const execution = await connection.execute(
      sql`${raw(dialect.explain)} ${boundSql(statement, dialect)}`,
      task.signal,
    );
    const rows: Row[] = [];
    for await (const batch of execution.batches) rows.push(...batch);
    return dialect.planLines(execution.columns ?? [], rows);
  };
  return naming(statement, plan());
}
