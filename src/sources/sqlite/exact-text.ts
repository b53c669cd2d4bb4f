import type Database from 'better-sqlite3';
import { bytesToText } from '../../core/raw-text';
import type { Row, Value } from '../../core/value';

// SQLite stores any bytes as text, and the driver turns those that are not UTF-8 into U+FFFD. When one shows up,
// the query is read again with its text as bytes, so that Latin-1 in an old file is neither lost nor "mended".

function looksDamaged(row: Row): boolean {
  return row.some((value) => typeof value === 'string' && value.includes('\uFFFD'));
}

function canReadBytes(database: Database.Database, statement: Database.Statement<unknown[], Row>): boolean {
  return statement.readonly && database.prepare('PRAGMA encoding').pluck().get() === 'UTF-8';
}

function* iterateAsBytes(
  database: Database.Database,
  text: string,
  values: Value[],
  skip: number,
): Generator<Row> {
  const names = database
    .prepare(text)
    .columns()
    .map((_, index) => `c${index}`);
  // A leading byte tells text from a real blob without doubling the number of columns.
  const tagged = names.map(
    (name) => `CASE typeof(${name}) WHEN 'text' THEN CAST('t' || ${name} AS BLOB)
      WHEN 'blob' THEN CAST('b' || ${name} AS BLOB) ELSE ${name} END`,
  );
  const select = `WITH kinset_text(${names.join()}) AS (${text}\n) SELECT ${tagged.join()} FROM kinset_text`;
  for (const row of database
    .prepare<unknown[], Row>(`${select} LIMIT -1 OFFSET ${skip}`)
    .raw()
    .iterate(values)) {
    yield row.map((value) => {
      if (!(value instanceof Uint8Array)) return value;
      return value[0] === 0x74 ? bytesToText(value.subarray(1), 'utf8') : value.subarray(1);
    });
  }
}

export function exactRows(database: Database.Database, text: string, values: Value[]): Row[] {
  const statement = database.prepare<unknown[], Row>(text).raw();
  const rows = statement.all(values);
  const damaged = rows.some(looksDamaged) && canReadBytes(database, statement);
  return damaged ? [...iterateAsBytes(database, text, values, 0)] : rows;
}

export function* iterateExactly(database: Database.Database, text: string, values: Value[]): Generator<Row> {
  const statement = database.prepare<unknown[], Row>(text).raw();
  const recoverable = canReadBytes(database, statement);
  let delivered = 0;
  for (const row of statement.iterate(values)) {
    if (recoverable && looksDamaged(row)) {
      // The first cursor is still open, so the second reads the same snapshot.
      yield* iterateAsBytes(database, text, values, delivered);
      return;
    }
    delivered++;
    yield row;
  }
}
