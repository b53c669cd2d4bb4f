import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { from as copyFrom, to as copyTo } from 'pg-copy-streams';
import type { Row, Value } from '../../core/value';
import { inputText } from './types';
import type { PostgresWire } from './wire';

const [QUOTE, LINE_FEED, RETURN] = [0x22, 0x0a, 0x0d];
const ESCAPES: Record<string, string> = { '\\': '\\\\', '\n': '\\n', '\r': '\\r', '\t': '\\t' };

function copyField(value: Value): string {
  return value === null
    ? '\\N'
    : inputText(value).replace(/[\\\n\r\t]/g, (character) => ESCAPES[character] ?? character);
}

export function copyIn(wire: PostgresWire, statement: string, rows: readonly Row[]): Promise<void> {
  const text = rows.map((row) => `${row.map(copyField).join('\t')}\n`).join('');
  return wire.exchange(() => pipeline(Readable.from([text]), wire.client.query(copyFrom(statement))));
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
