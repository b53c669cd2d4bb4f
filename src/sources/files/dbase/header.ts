import { KinsetError } from '../../../core/errors';
import type { Field } from '../../../core/record-layout';
import { counted, grouped } from '../../../core/wording';
import type { CodePage } from '../code-pages';
import type { FileBytes } from '../file-bytes';

export const [DELETED, END_OF_FILE] = [0x2a, 0x1a];
const [ENTRY, END_OF_FIELDS, NAME_BYTES] = [32, 0x0d, 10];

const VERSIONS: Record<number, string> = {
  0x03: 'dBASE III',
  0x83: 'dBASE III',
  0x04: 'dBASE IV',
  0x43: 'dBASE IV',
  0x63: 'dBASE IV',
  0x8b: 'dBASE IV',
  0xcb: 'dBASE IV',
  0x30: 'Visual FoxPro',
  0x31: 'Visual FoxPro',
  0x32: 'Visual FoxPro',
  0xf5: 'FoxPro',
  0xfb: 'FoxPro',
};

/** By the language driver's number in the header. */
export const DRIVERS: Record<number, string> = {
  0x01: 'cp437',
  0x02: 'cp850',
  0x03: 'windows-1252',
  0x04: 'macintosh',
  0x08: 'cp865',
  0x13: 'shift_jis',
  0x1f: 'cp852',
  0x26: 'cp866',
  0x4d: 'gbk',
  0x57: 'windows-1252',
  0x58: 'windows-1252',
  0x59: 'windows-1252',
  0x64: 'cp852',
  0x65: 'cp866',
  0x66: 'cp865',
  0x67: 'cp861',
  0x6a: 'cp737',
  0x6b: 'cp857',
  0x78: 'big5',
  0x79: 'cp949',
  0x7a: 'gbk',
  0x7b: 'shift_jis',
  0x7c: 'cp874',
  0x7d: 'cp1255',
  0x7e: 'cp1256',
  0xc8: 'cp1250',
  0xc9: 'cp1251',
  0xca: 'cp1254',
  0xcb: 'cp1253',
  0xcc: 'cp1257',
};

export interface Descriptor {
  name: Buffer;
  letter: string;
  length: number;
  decimals: number;
  /** Visual FoxPro's: 1 for a field of its own, 2 for one that may be NULL, 4 for bytes. */
  flags: number;
}

export interface Header {
  version: number;
  product: string;
  records: number;
  length: number;
  recordLength: number;
  hasIndex: boolean;
  driver: number;
  descriptors: Descriptor[];
}

export const looksLikeDbase = (head: Buffer): boolean =>
  head.length > 2 * ENTRY &&
  head.readUInt8(0) in VERSIONS &&
  head.readUInt8(2) <= 12 &&
  head.readUInt8(3) <= 31 &&
  /[A-Z]/.test(head.toString('latin1', ENTRY + 11, ENTRY + 12));

export function readHeader(file: FileBytes): Header {
  const damaged = (problem: string): KinsetError =>
    new KinsetError(`${file.name} is not a whole dBASE file: ${problem}.`);
  const head = file.read(0, 0x10000);
  if (head.length <= ENTRY) throw damaged(`it has only ${counted(head.length, 'byte')}`);
  const [version, length, recordLength] = [head.readUInt8(0), head.readUInt16LE(8), head.readUInt16LE(10)];
  const product = VERSIONS[version];
  if (!product)
    throw new KinsetError(
      `${file.name} starts with X'${head.toString('hex', 0, 1).toUpperCase()}', and is none of dBASE III, dBASE IV and FoxPro.`,
    );
  if (head.readUInt8(15) === 1) throw new KinsetError(`${file.name} is encrypted.`);
  const descriptors: Descriptor[] = [];
  for (let at = ENTRY; head[at] !== END_OF_FIELDS; at += ENTRY) {
    if (at + ENTRY >= Math.min(length, head.length)) throw damaged('its list of fields has no end');
    const [name, letter] = [
      head.subarray(at, at + NAME_BYTES + 1),
      head.toString('latin1', at + 11, at + 12),
    ];
    descriptors.push({
      ...{ name: name.subarray(0, name.includes(0) ? name.indexOf(0) : undefined), letter },
      ...{
        length: head.readUInt8(at + 16),
        decimals: head.readUInt8(at + 17),
        flags: product === 'Visual FoxPro' ? head.readUInt8(at + 18) : 0,
      },
    });
  }
  const sum = (): number => descriptors.reduce((total, field) => total + field.length, 1);
  // Clipper keeps the high byte of a long text's length in the place of the decimals.
  if (sum() < recordLength)
    for (const field of descriptors) if (field.letter === 'C') field.length += 0x100 * field.decimals;
  if (descriptors.length === 0 || sum() > recordLength)
    throw damaged(`its fields take ${counted(sum(), 'byte')}, and its records ${grouped(recordLength)}`);
  const records = head.readUInt32LE(4);
  if (length + records * recordLength > file.size)
    throw damaged(
      `it should have ${counted(records, 'record')}, and has room for ${grouped(Math.max(0, Math.floor((file.size - length) / recordLength)))}`,
    );
  return {
    version,
    product,
    records,
    length,
    recordLength,
    descriptors,
    hasIndex: (head.readUInt8(28) & 1) === 1,
    driver: head.readUInt8(29),
  };
}

/** Sets the count of records, and today as the day of the last change. */
export function stamped(header: Buffer, records: number): Buffer {
  const today = new Date();
  header.set([today.getFullYear() - 1900, today.getMonth() + 1, today.getDate()], 1);
  header.writeUInt32LE(records, 4);
  return header;
}

const LETTERS: Partial<Record<Field['type'], { letter: string; least: number; most: number }>> = {
  CHR: { letter: 'C', least: 1, most: 254 },
  NUM: { letter: 'N', least: 1, most: 19 },
  DAT: { letter: 'D', least: 8, most: 8 },
  LOG: { letter: 'L', least: 1, most: 1 },
};
const [MOST_FIELDS, MOST_BYTES] = [128, 4000];

/** The header of a new dBASE III file. It throws for what that format cannot hold. */
export function newHeader(fields: readonly Field[], page: CodePage, records: number): Buffer {
  const recordLength = fields.reduce((sum, { length = 0 }) => sum + length, 1);
  if (fields.length > MOST_FIELDS || recordLength > MOST_BYTES)
    throw new KinsetError(
      `dBASE III takes at most ${MOST_FIELDS} fields and ${grouped(MOST_BYTES)} bytes, not ${fields.length} and ${grouped(recordLength)}.`,
    );
  const header = Buffer.alloc(ENTRY * (fields.length + 1) + 1);
  header[0] = 0x03;
  header.writeUInt16LE(header.length, 8);
  header.writeUInt16LE(recordLength, 10);
  header[29] = Number(
    Object.entries(DRIVERS).find(([, name]) => name === page.name.replace('latin1', 'windows-1252'))?.[0] ??
      0,
  );
  header[header.length - 1] = END_OF_FIELDS;
  for (const [index, { name, type, length = 0, scale = 0 }] of fields.entries()) {
    const [kind, at] = [LETTERS[type], ENTRY * (index + 1)];
    if (!kind) throw new KinsetError(`${name} is a binary field, which dBASE III cannot hold.`);
    if (length < kind.least || length > kind.most || (scale > 0 && scale + 2 > length))
      throw new KinsetError(
        `${name} would be ${kind.letter} ${length}${scale > 0 ? `.${scale}` : ''}. dBASE III allows a length of ${kind.least === kind.most ? kind.most : `up to ${kind.most}`}${scale > 0 ? ', with a digit before the point' : ''}.`,
      );
    if (!/^[A-Z]\w{0,9}$/i.test(name))
      throw new KinsetError(
        `${name} cannot be a name in dBASE III, which has up to ${NAME_BYTES} letters, digits and _.`,
      );
    header.write(name.toUpperCase(), at, 'latin1');
    header.write(kind.letter, at + 11, 'latin1');
    header.set([length, scale], at + 16);
  }
  return stamped(header, records);
}
