import { isUtf8 } from 'node:buffer';
import type chardet from 'chardet';
import { KinsetError } from '../../../core/errors';
import { listed } from '../../../core/wording';
import { codePage, type CodePage } from '../code-pages';
import type { FileBytes } from '../file-bytes';
import { loadModule } from '../../../core/load-module';

const SAMPLE = 1 << 16;
const MARKS = {
  efbbbf: 'utf-8',
  fffe0000: 'utf-32le',
  '0000feff': 'utf-32be',
  fffe: 'utf-16le',
  feff: 'utf-16be',
};

/** Some of the file from its first bytes that are not UTF-8. */
function firstNotUtf8(file: FileBytes): { bytes: Buffer; offset: number } | undefined {
  let [rest, offset]: [Buffer, number] = [Buffer.alloc(0), 0];
  for (const chunk of file.chunks()) {
    const bytes = rest.length > 0 ? Buffer.concat([rest, chunk]) : chunk;
    const isLast = offset + bytes.length === file.size;
    const end = isLast ? bytes.length : bytes.findLastIndex((byte) => byte < 0x80 || byte >= 0xc0);
    if (!isUtf8(bytes.subarray(0, end))) return { bytes, offset };
    [rest, offset] = [bytes.subarray(end), offset + end];
  }
  return undefined;
}

function eightBitEncoding(file: FileBytes, { bytes, offset }: { bytes: Buffer; offset: number }): string {
  if (
    !bytes.includes(0x20) &&
    bytes.filter((byte) => byte === 0x40 || byte > 0x80).length > bytes.length / 2 &&
    !/[,;\t]/.test(bytes.toString('latin1'))
  )
    throw new KinsetError(
      `${file.name} seems to be EBCDIC. Name its copybook (--layout) or, if it is delimited, its code page (--encoding).`,
      { field: 'layout' },
    );
  const text = bytes.toString('latin1');
  const lines = text.split('\n');
  const bad = lines.findIndex((line) => !isUtf8(Buffer.from(line, 'latin1')));
  if (lines.some((line) => /[\xc2-\xf4][\x80-\xbf]/.test(line) && isUtf8(Buffer.from(line, 'latin1'))))
    throw new KinsetError(
      `${file.name} is partly UTF-8, but line ${file.lineAt(offset) + bad} is not. Mend it, or give --encoding utf-8 or windows-1252.`,
      { field: 'encoding' },
    );
  // In Western text a letter with an accent has plain ones beside it. In other scripts whole words are high bytes.
  const [high = 0, inRuns = 0] = [/[\x80-\xff]/g, /[\x80-\xff]{3,}/g].map(
    (pattern) => text.match(pattern)?.join('').length ?? 0,
  );
  if (inRuns * 3 <= high) return 'windows-1252';
  const { analyse } = loadModule('chardet') as typeof chardet;
  const guesses = analyse(bytes.subarray(0, SAMPLE)).map(({ name }) => name.toLowerCase());
  const candidates = [
    ...new Set([...guesses.filter((name) => !/^(utf|ascii)/.test(name)).slice(0, 3), 'windows-1252']),
  ];
  throw new KinsetError(
    `${file.name} is not UTF-8, and could be ${listed(candidates, 'or')}. Say which (--encoding).`,
    { field: 'encoding' },
  );
}

function detected(file: FileBytes): string {
  const head = file.read(0, SAMPLE);
  const marked = Object.entries(MARKS).find(([mark]) => head.toString('hex', 0, 4).startsWith(mark));
  if (marked) return marked[1];
  const zeros = [0, 1].map((parity) => head.filter((byte, at) => byte === 0 && at % 2 === parity).length);
  const [even = 0, odd = 0] = zeros;
  if (Math.max(even, odd) > head.length / 4 && Math.min(even, odd) < Math.max(even, odd) / 8)
    return odd > even ? 'utf-16le' : 'utf-16be';
  if (even + odd > head.length / 50)
    throw new KinsetError(
      `${file.name} is not text. If it is a file of records, name its copybook (--layout).`,
      { field: 'layout' },
    );
  const other = firstNotUtf8(file);
  return other ? eightBitEncoding(file, other) : 'utf-8';
}

/** Leaves the file's bytes in a form in which a separator's byte is always that. `page` reads them, from `start`. */
export function textEncoding(
  file: FileBytes,
  given: string | undefined,
): { own: CodePage; page: CodePage; start: number } {
  const hasBigMark = file.read(0, 2).toString('hex') === 'feff';
  const named =
    given !== undefined && /^utf-?16$/i.test(given) ? (hasBigMark ? 'utf-16be' : 'utf-16le') : given;
  const own = codePage(file.recodedFrom ?? named ?? detected(file));
  const isDirect = own.name === 'utf-8' || (own.units !== undefined && !own.isEbcdic);
  if (!isDirect) file.recode(own.name);
  return {
    own,
    page: isDirect ? own : codePage('utf-8'),
    start: file.read(0, 3).toString('hex') === 'efbbbf' ? 3 : 0,
  };
}
