import type { Row } from '../../core/value';
import type { Query } from '../../sources/query';
import type { SourceReader } from '../../sources/source';

/** The rows of a query in batches, up to a limit; 0 is no limit. */
export async function* rowsUpTo(
  source: SourceReader,
  query: Query,
  limit: number,
  signal: AbortSignal,
): AsyncGenerator<Row[]> {
  let left = limit || Infinity;
  for await (const batch of source.stream(query, signal)) {
    yield batch.slice(0, left);
    if ((left -= batch.length) <= 0) return;
  }
}
