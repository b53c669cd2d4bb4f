import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import { fileError, KinsetError } from './errors';

const MARKED_ENCODINGS: Record<number, string> = { 0xfffe: 'utf-16le', 0xfeff: 'utf-16be' };

function firstBadLine(bytes: Buffer): number {
  let line = 1;
  for (
    let start = 0, end;
    (end = bytes.indexOf(10, start)) >= 0 && isUtf8(bytes.subarray(start, end));
    start = end + 1
  )
    line++;
  return line;
}

/** A file of UTF-8, or of UTF-16 with its mark; `-` is standard input. Another encoding is refused, not guessed at. */
export function readTextFile(path: string, mostMegabytes = Infinity): string {
  let bytes: Buffer;
  try {
    if (path !== '-' && statSync(path).size > mostMegabytes * 2 ** 20)
      throw new KinsetError(`${path} is too large: the limit is ${mostMegabytes} MB.`);
    bytes = readFileSync(path === '-' ? 0 : path);
  } catch (error) {
    throw error instanceof KinsetError ? error : fileError('read', path, error);
  }
  const encoding = MARKED_ENCODINGS[bytes.length < 2 ? 0 : bytes.readUInt16BE(0)];
  if (!encoding && (!isUtf8(bytes) || bytes.includes(0))) {
    throw new KinsetError(
      `${path}, line ${isUtf8(bytes) ? 1 : firstBadLine(bytes)}: this is not UTF-8 text. Save the file as UTF-8.`,
    );
  }
  const text = new TextDecoder(encoding).decode(bytes);
  // In a file whose lines end in CR alone, a comment would otherwise swallow all the rest.
  return text.includes('\n') ? text : text.replaceAll('\r', '\n');
}
