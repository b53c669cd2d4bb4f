import { readFileSync } from 'node:fs';
import { KinsetError } from '../../../core/errors';
import type { Field, Reading } from '../../../core/record-layout';
import { fieldCodePage, iconv } from '../code-pages';
import type { Span } from '../cursor';
import { FileBytes } from '../file-bytes';
import { Shape } from '../fixed/shape';
import { fixedFramer } from '../framing/fixed-framing';
import { UNHEEDED, type RecordFile, type RecordFormat } from '../record-file';
import { beside } from '../side-files';
import { memoCodec, ownCodec } from './dbase-codecs';
import { DELETED, DRIVERS, readHeader, stamped, type Descriptor, type Header } from './header';
import { memoReader } from './memos';

export const DBASE_DATE = 'yyyymmdd';

const isMemo = ({ letter, length }: Descriptor): boolean =>
  'MGPW'.includes(letter) || (letter === 'B' && length === 10);

function storage({ letter, length, decimals }: Descriptor): Omit<Field, 'level' | 'name'> | undefined {
  if ('CV'.includes(letter)) return { type: 'CHR' };
  if ('NF'.includes(letter)) return { type: 'NUM', form: 'written', scale: decimals };
  if (letter === 'D') return { type: 'DAT', picture: DBASE_DATE };
  if (letter === 'L') return { type: 'LOG' };
  if (letter === 'I' || letter === 'Y')
    return { type: 'BIN', sign: 'trailing', scale: letter === 'Y' ? 4 : 0 };
  if (letter === 'B' && length === 8) return { type: 'FLT', form: 'ieee' };
  return 'MGPWBTQ0'.includes(letter) ? { type: 'OTH', hidden: letter === '0' } : undefined;
}

function encodingOf({ path }: FileBytes, { driver }: Header): string {
  // Map software names it in a file of its own.
  const note = beside(path, 'cpg');
  const named =
    note &&
    readFileSync(note, 'latin1')
      .trim()
      .replace(/^(ANSI )?(?=\d+$)/i, 'cp');
  return named && iconv().encodingExists(named) ? named : (DRIVERS[driver] ?? 'windows-1252');
}

/** Visual FoxPro has a hidden field of bits: one for each field that varies in length, and one for each that may be NULL. */
function withNullFlags(shape: Shape, descriptors: readonly Descriptor[]): RecordFormat {
  const flagsAt = shape.slots[descriptors.findIndex(({ letter }) => letter === '0')]?.offset;
  if (flagsAt === undefined) return shape;
  let next = 0;
  const marked = shape.shown.map((slot) => {
    const { letter = '', flags = 0 } = descriptors[slot.index] ?? {};
    return {
      slot,
      short: 'VQ'.includes(letter) ? next++ : undefined,
      isNull: flags & 2 ? next++ : undefined,
    };
  });
  const isSet = ({ bytes, from }: Span, bit: number | undefined): boolean =>
    bit !== undefined && ((bytes[from + flagsAt + (bit >> 3)] ?? 0) & (1 << (bit & 7))) !== 0;
  const decode: RecordFormat['decode'] = (record, faults, only) => {
    const row = shape.decode(record, faults, only);
    for (const { slot, short, isNull } of marked) {
      const at = record.from + slot.offset;
      const used =
        isSet(record, short) &&
        record.bytes.subarray(at, at + Math.min(slot.length - 1, record.bytes[at + slot.length - 1] ?? 0));
      if (isSet(record, isNull)) row[slot.column.index] = null;
      else if (used)
        row[slot.column.index] =
          slot.field.type === 'CHR' ? shape.options.page.decode(used) : Buffer.from(used);
    }
    return row;
  };
  return {
    ...{ columns: shape.columns, decode, inspect: (record) => shape.inspect(record) },
    encode(row, before) {
      const old = before && decode({ bytes: before, from: 0, to: before.length }, UNHEEDED);
      const changes = row.map((value, index) => (old && Object.is(value, old[index]) ? undefined : value));
      const bytes = Buffer.from(shape.encode(changes, before));
      if (!before) bytes.fill(0, flagsAt, flagsAt + Math.ceil(next / 8));
      const set = (bit: number | undefined, isOn: boolean): void => {
        const [at, mask] = [flagsAt + ((bit ?? 0) >> 3), bit === undefined ? 0 : 1 << (bit & 7)];
        bytes[at] = ((bytes[at] ?? 0) & ~mask) | (isOn ? mask : 0);
      };
      for (const { slot, short, isNull } of marked.filter(
        ({ slot }) => changes[slot.column.index] !== undefined,
      )) {
        set(short, false);
        set(isNull, changes[slot.column.index] === null);
      }
      return bytes;
    },
  };
}

export async function openDbase(file: FileBytes, given: Reading): Promise<RecordFile & { shape: Shape }> {
  const header = readHeader(file);
  const { descriptors, length: start, records, recordLength, product } = header;
  const page = fieldCodePage(given.encoding ?? encodingOf(file, header));
  const fields = descriptors.map((descriptor, index): Field => {
    const [name, stored] = [page.decode(descriptor.name).trim() || `FIELD${index + 1}`, storage(descriptor)];
    if (!stored || descriptor.length === 0)
      throw new KinsetError(
        `In ${file.name}, ${name} has the type ${descriptor.letter} ${descriptor.length}, which kinset does not read.`,
      );
    return { level: 5, name, length: descriptor.length, ...stored };
  });
  const memoPath = beside(file.path, 'fpt') ?? beside(file.path, 'dbt');
  const memos =
    memoPath !== undefined && descriptors.some(isMemo) ? await FileBytes.open(memoPath) : undefined;
  const memoAt = memos ? memoReader(memos, /fpt$/i.test(memos.path)) : () => undefined;
  const codecOf = (field: Field) => {
    const descriptor = descriptors[fields.indexOf(field)];
    if (!descriptor || !isMemo(descriptor)) return descriptor && ownCodec(descriptor, page);
    const codec = memoCodec(
      descriptor.length,
      descriptor.letter === 'M' && !(descriptor.flags & 4) ? page : undefined,
      memoAt,
    );
    return memos
      ? codec
      : {
          ...codec,
          expects: `readable without its memo file (.${product.includes('FoxPro') ? 'fpt' : 'dbt'})`,
        };
  };
  const shape = new Shape(fields, { page, prefix: 1, littleEndian: 'all', codecOf });
  const format = withNullFlags(shape, descriptors);
  const isDeleted = ({ bytes, from }: Span): boolean => bytes[from] === DELETED;
  const framer = fixedFramer(file, { start, end: start + records * recordLength }, recordLength);
  return {
    ...{ bytes: file, shape, format, isDeleted, skips: given.deleted ? undefined : isDeleted },
    framer: {
      ...framer,
      frame: (record) => Buffer.concat([record, Buffer.alloc(recordLength - record.length, page.blank)]),
    },
    ...{ reading: { ...given, from: 'dbase', encoding: page.name }, how: `${page.name}, ${product}` },
    isNotable: given.encoding === undefined && !(header.driver in DRIVERS),
    markDeleted: (record) => record.fill(DELETED, 0, 1),
    head: (added) => stamped(file.read(0, start), records + added),
    caution: header.hasIndex
      ? `${file.name} has an index, which kinset does not keep up. Reindex it after a change.`
      : undefined,
    close: () => memos?.close(),
  };
}
