import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import { fileError, KinsetError } from '../../../core/errors';
import { codePage } from '../code-pages';

const MOST_BYTES = 8 << 20;
const CARD = 80;

/** A copybook, format file or job. It may have come from the mainframe as it was, in cards of EBCDIC. */
export function readLayoutText(path: string): string {
  let bytes: Buffer;
  try {
    if (statSync(path).size > MOST_BYTES)
      throw new KinsetError(`${path} is too large to be a layout: the limit is 8 MB.`);
    bytes = readFileSync(path);
  } catch (error) {
    throw fileError('read', path, error);
  }
  const marked = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.toString('hex', 0, 2)];
  const isEbcdic = bytes.includes(0x40) && !bytes.includes(0x20) && !isUtf8(bytes);
  const text = codePage(marked ?? (isEbcdic ? 'cp037' : isUtf8(bytes) ? 'utf-8' : 'windows-1252')).decode(
    bytes,
  );
  if (text.includes('\0')) throw new KinsetError(`${path} is not text, so it cannot be a layout.`);
  const lines = !isEbcdic
    ? text
    : /[\n\x85]/.test(text)
      ? text.replaceAll('\x85', '\n')
      : text.replace(new RegExp(`[^]{${CARD}}`, 'g'), '$&\n');
  return lines.replace(/^\ufeff/, '').replaceAll('\x1a', '');
}
