import { isAscii } from 'node:buffer';
import { bytesToText } from '../../core/raw-text';
import type { Column } from '../../core/table';
import { valueText, type Row, type Value } from '../../core/value';
import { quote } from './dialect';

// SQLite can join many rows into one string in a third of the time that they take to cross into JavaScript one by one.
// Each value follows a byte that says what it is. Text that has such a byte makes too many values, which shows.

const [TEXT, INTEGER, NULL, SCALED, FLOAT, BYTES, DOUBTFUL] = [1, 2, 3, 4, 5, 6, 7];
const LONGEST_VALUE = 16_000;
const MOST_SCALE = 9;
const [LINE_FEED, RETURN, BLANK, QUOTE, COMMA, MINUS, POINT, ZERO] = [
  0x0a, 0x0d, 0x20, 0x22, 0x2c, 0x2d, 0x2e, 0x30,
];

/** Fewer than SQLite allows a function arguments for. */
export const MOST_PACKED_COLUMNS = 450;

export interface PackedRows {
  bytes: Buffer;
  count: number;
}

const tag = (kind: number): string => `'${String.fromCharCode(kind)}'`;

function fieldSql({ name: plain, type: { kind, length = Infinity, scale = 0 } }: Column): string {
  const name = quote(plain);
  const [text, integer] = [`WHEN 'text' THEN ${tag(TEXT)}`, `WHEN 'integer' THEN ${tag(INTEGER)}`];
  const plainTags = `${kind === 'integer' ? `${integer} ${text}` : `${text} ${integer}`} WHEN 'null' THEN ${tag(NULL)}`;
  const isBounded = length <= LONGEST_VALUE || !['text', 'binary', 'any'].includes(kind);
  if (isBounded && !['decimal', 'float', 'binary', 'any'].includes(kind))
    return `CASE typeof(${name}) ${plainTags} ELSE ${tag(DOUBTFUL)} END, ${name}`;
  const scaled = (sign: string, least: number, most: number): string => {
    const units = `CAST(${name} * 1e${scale} ${sign} 0.5 AS INTEGER)`;
    return `WHEN ${name} BETWEEN ${least} AND ${most} AND ${units} / 1e${scale} = ${name} THEN ${tag(SCALED)} || ${units}`;
  };
  const [least, most] = [1e-15, 10 ** (15 - scale)];
  const asUnits =
    scale > 0 && scale <= MOST_SCALE ? `${scaled('+', least, most)} ${scaled('-', -most, -least)}` : '';
  const float = `${tag(FLOAT)} || printf('%!.20e', ${name})`;
  const real = `CASE ${asUnits} WHEN abs(${name}) BETWEEN 1e-15 AND 1e15 THEN ${float}
    WHEN ${name} = 0 AND atan2(${name}, -1) > 0 THEN ${tag(FLOAT)} || '0' ELSE ${tag(DOUBTFUL)} END`;
  const unlessLong = (value: string): string =>
    `iif(octet_length(${name}) > ${LONGEST_VALUE}, ${tag(DOUBTFUL)}, ${value})`;
  return `CASE typeof(${name}) WHEN 'real' THEN ${real} WHEN 'text' THEN ${unlessLong(`${tag(TEXT)} || ${name}`)}
    WHEN 'integer' THEN ${tag(INTEGER)} || ${name} WHEN 'null' THEN ${tag(NULL)} ELSE ${unlessLong(`${tag(BYTES)} || hex(${name})`)} END`;
}

export const packedRowSql = (columns: readonly Column[]): string => `concat(${columns.map(fieldSql).join()})`;

function endOfValue(bytes: Buffer, start: number): number {
  let at = start;
  for (let byte = bytes[at] ?? TEXT; byte > DOUBTFUL || byte === 0; byte = bytes[++at] ?? TEXT);
  return at;
}

/** Nothing if the rows must be read one by one. */
export function unpackedRows({ bytes, count }: PackedRows, columns: readonly Column[]): Row[] | undefined {
  const [latin, isPlain] = [bytes.toString('latin1'), isAscii(bytes)];
  const units = columns.map(({ type }) => Number(`1e${type.scale ?? 0}`));
  const rows: Row[] = [];
  let at = 0;
  while (rows.length < count) {
    const row: Value[] = [];
    for (const unit of units) {
      const kind = bytes[at];
      const end = endOfValue(bytes, at + 1);
      const text = latin.slice(at + 1, end);
      if (kind === TEXT)
        row.push(
          isPlain || !/[\x80-\xff]/.test(text) ? text : bytesToText(bytes.subarray(at + 1, end), 'utf8'),
        );
      else if (kind === INTEGER && /^-?\d+$/.test(text)) row.push(BigInt(text));
      else if (kind === NULL) row.push(null);
      else if (kind === SCALED || kind === FLOAT)
        row.push(kind === SCALED ? Number(text) / unit : Number(text));
      else if (kind === BYTES) row.push(Buffer.from(text, 'hex'));
      else return undefined;
      at = end;
    }
    rows.push(row);
  }
  return at === bytes.length ? rows : undefined;
}

/** The rows as kinset's CSV, bytes to bytes. Nothing if they must be read one by one. */
export function packedCsv({ bytes, count }: PackedRows, columns: readonly Column[]): Buffer | undefined {
  const scales = columns.map(({ type }) => Math.max(0, type.scale ?? 0));
  const areFixed = columns.map(({ type }) => type.fixed === true);
  const output = Buffer.allocUnsafe(
    bytes.length * 2 + count * scales.reduce((sum, scale) => sum + scale + 4, 2),
  );
  let size = 0;
  let at = 0;
  for (let left = count * scales.length, column = 0; left > 0; left--) {
    const kind = bytes[at] ?? DOUBTFUL;
    const start = ++at;
    const first = size;
    const scale = scales[column] ?? 0;
    if (kind === DOUBTFUL) return undefined;
    let needsQuotes = false;
    for (let byte = bytes[at] ?? TEXT; byte > DOUBTFUL || byte === 0; byte = bytes[++at] ?? TEXT) {
      if (byte <= COMMA && (byte === COMMA || byte === QUOTE || byte === LINE_FEED || byte === RETURN))
        needsQuotes = true;
      output[size++] = byte;
    }
    if (kind === TEXT) {
      while (areFixed[column] && size > first && output[size - 1] === BLANK) size--;
      if (needsQuotes || size === first)
        size = quoted(output, first, bytes.subarray(start, start + size - first));
    } else if (kind === SCALED) size = pointed(output, first + Number(output[first] === MINUS), size, scale);
    else if (kind === INTEGER && scale > 0) size += output.write('.'.padEnd(scale + 1, '0'), size, 'latin1');
    else if (kind === FLOAT)
      size =
        first + output.write(valueText(Number(bytes.toString('latin1', start, at)), scale), first, 'latin1');
    else if (kind === BYTES)
      size = first + output.write(`\\x${bytes.toString('latin1', start, at).toLowerCase()}`, first, 'latin1');
    column = column + 1 < scales.length ? column + 1 : 0;
    output[size++] = column > 0 ? COMMA : RETURN;
    if (column === 0) output[size++] = LINE_FEED;
  }
  return at === bytes.length ? output.subarray(0, size) : undefined;
}

function quoted(output: Buffer, start: number, text: Buffer): number {
  let size = start;
  output[size++] = QUOTE;
  for (let at = 0; at < text.length; at++)
    if ((output[size++] = text[at] ?? 0) === QUOTE) output[size++] = QUOTE;
  output[size++] = QUOTE;
  return size;
}

/** Puts a point before the last so many of some digits, with zeros if they are too few. */
function pointed(output: Buffer, start: number, end: number, scale: number): number {
  const size = start + Math.max(end - start, scale + 1) + 1;
  for (let to = size - 1, from = end - 1; to >= start; to--)
    output[to] = to === size - 1 - scale ? POINT : from >= start ? (output[from--] ?? ZERO) : ZERO;
  return size;
}
