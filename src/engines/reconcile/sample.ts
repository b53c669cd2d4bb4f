import { KinsetError } from '../../core/errors';
import { compileRow } from '../../core/expression';
import type { Row } from '../../core/value';
import type { Reconciliation, SourceDefinition } from '../../directory/reconciliation-schema';
import { feedsOf, LINE, type Feed, type FeedContext } from './feeds';
import { hostValueOf, recordNames, RecordState, variablesOf } from './record-names';
import { parseExpression } from './syntax';

export type Sample = Pick<Feed, 'columns' | 'isPrinted'> & { rows: Row[] };

/** The first records of a source. */
export async function sampleOf(
  job: Reconciliation,
  source: SourceDefinition,
  most: number,
  context: Omit<FeedContext, 'variable'>,
): Promise<Sample> {
  for await (const { columns, isPrinted, batches } of feedsOf(source, {
    ...context,
    variable: (name) => hostValueOf(variablesOf(job), name),
  })) {
    const rows: Row[] = [];
    for await (const batch of batches) if (rows.push(...batch.slice(0, most)) >= most) break;
    return { columns, isPrinted, rows: rows.slice(0, most) };
  }
  throw new KinsetError('The source opens nothing.');
}

/** Gives what says whether a condition selects a line of a report. */
export function selector(
  definition: Reconciliation,
  source: SourceDefinition,
  condition: string,
): (line: string) => boolean {
  const state = new RecordState();
  const names = recordNames({
    definition,
    source,
    state,
    place: [],
    columns: [LINE],
    variables: variablesOf(definition),
  });
  const read = compileRow(parseExpression(condition, names, 'L', source).expression);
  return (line) => read((state.row = [line])) === 'true';
}

/** A condition that cannot be worked out from the line alone selects nothing. */
export function selects(
  job: Reconciliation,
  source: SourceDefinition,
  condition: string,
  line: string,
): boolean {
  try {
    return selector(job, source, condition)(line);
  } catch (error) {
    if (error instanceof KinsetError) return false;
    throw error;
  }
}
