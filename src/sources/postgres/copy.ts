import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { from as copyFrom, to as copyTo } from 'pg-copy-streams';
import type { Row, Value } from '../../core/value';
import { inputText } from './types';
import type { PostgresWire } from './wire';

const [QUOTE, LINE_FEED, RETURN] = [0x22, 0x0a, 0x0d];
const ESCAPES: Record<string, string> = { '\\': '\\\\', '\n': '\\n', '\r': '\\r', '\t': '\\t' };

const NEEDS_ESCAPE = /[\\\n\r\t]/;
const ROWS_PER_PIECE = 500;
const BYTES_PER_BATCH = 1 << 18;

function copyField(value: Value): string {
  if (value === null) return '\\N';
  const text = typeof value === 'string' ? value : inputText(value);
  return NEEDS_ESCAPE.test(text)
    ? text.replace(/[\\\n\r\t]/g, (character) => ESCAPES[character] ?? character)
    : text;
}

/** In pieces, so that the server is at work on one while the next is made. */
export function* copyText(batches: Iterable<readonly Row[]>): Generator<string> {
  for (const rows of batches) {
    let text = '';
    for (const [number, row] of rows.entries()) {
      for (let index = 0; index < row.length; index++)
        text += (index > 0 ? '\t' : '') + copyField(row[index] ?? null);
      text += '\n';
      if (number % ROWS_PER_PIECE !== ROWS_PER_PIECE - 1) continue;
      yield text;
      text = '';
    }
    if (text !== '') yield text;
  }
}

/** Returns how many rows the server took, which a trigger can make fewer than were sent. */
export function copyIn(
  wire: PostgresWire,
  statement: string,
  pieces: Iterable<string | Uint8Array>,
): Promise<number> {
  return wire.exchange(async () => {
    const stream = wire.client.query(copyFrom(statement));
    await pipeline(Readable.from(pieces, { highWaterMark: 1 }), stream);
    return stream.rowCount;
  });
}

/** Hands on COPY text in batches of whole lines, and waits for each to be taken. */
export function copyLines(
  wire: PostgresWire,
  statement: string,
  take: (lines: Uint8Array) => Promise<void>,
): Promise<void> {
  return wire.exchange(async () => {
    let [pieces, size]: [Buffer[], number] = [[], 0];
    for await (const piece of wire.client.query(copyTo(statement)) as AsyncIterable<Buffer>) {
      size += piece.length;
      const end = size < BYTES_PER_BATCH ? 0 : piece.lastIndexOf(LINE_FEED) + 1;
      pieces.push(end > 0 ? piece.subarray(0, end) : piece);
      if (end === 0) continue;
      await take(Buffer.concat(pieces));
      [pieces, size] = [[piece.subarray(end)], piece.length - end];
    }
    if (size > 0) await take(Buffer.concat(pieces));
  });
}

/** Hands on the server's own CSV, with each row ending in CR LF. Returns the number of rows. */
export function copyOut(
  wire: PostgresWire,
  statement: string,
  write: (bytes: Uint8Array) => void,
): Promise<number> {
  let [rows, inQuotes] = [0, false];
  const withReturns = (bytes: Buffer): Uint8Array => {
    const result = Buffer.allocUnsafe(bytes.length * 2);
    let size = 0;
    for (let at = 0; at < bytes.length; at++) {
      const byte = bytes[at] ?? 0;
      if (byte === QUOTE) inQuotes = !inQuotes;
      else if (byte === LINE_FEED && !inQuotes) {
        result[size++] = RETURN;
        rows++;
      }
      result[size++] = byte;
    }
    return result.subarray(0, size);
  };
  return wire.exchange(async () => {
    for await (const bytes of wire.client.query(copyTo(statement))) write(withReturns(bytes as Buffer));
    return rows;
  });
}
