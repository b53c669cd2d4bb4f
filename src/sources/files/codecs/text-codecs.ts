import { KinsetError } from '../../../core/errors';
import { bytesToText } from '../../../core/raw-text';
import type { Field } from '../../../core/record-layout';
import { valueBytes, valueText, type Value } from '../../../core/value';
import { counted } from '../../../core/wording';
import { codePage, type CodePage } from '../code-pages';
import { fileType, INVALID, type Codec } from './codec';

export const textOf = (value: Value): string =>
  value instanceof Uint8Array ? bytesToText(value, 'utf8') : valueText(value ?? '');

const unpadded = (text: string): string => text.replace(/(?<![ \0])[ \0]+$/, '');

function fitted(encoded: Buffer, room: number): Buffer {
  if (encoded.length > room)
    throw new KinsetError(`${counted(encoded.length, 'byte')} do not fit in ${room}.`);
  return encoded;
}

/** Blanks and low-values at the end are padding. With `scrubs`, so is every control character read as a blank. */
export function textCodec({ length = 0, form }: Field, page: CodePage, scrubs = false): Codec {
  const [{ blank }, isUtf8] = [page, page.name === 'utf-8'];
  return {
    type: fileType({ kind: 'text', length, fixed: true }),
    expects: 'text that starts with a whole character',
    isText: true,
    read(bytes, at) {
      if (isUtf8 && ((bytes[at] ?? 0) & 0xc0) === 0x80) return INVALID;
      let end = at + length;
      while (end > at && (bytes[end - 1] === blank || bytes[end - 1] === 0)) end--;
      const text = page.slice(bytes, at, end);
      if (form === 'justified') return text.replace(/^ +/, '');
      return scrubs && /\p{Cc}/u.test(text) ? unpadded(text.replace(/\p{Cc}/gu, ' ')) : text;
    },
    write(value, bytes, at) {
      const encoded = fitted(page.encode(unpadded(textOf(value))), length);
      encoded.copy(
        bytes.fill(blank, at, at + length),
        form === 'justified' ? at + length - encoded.length : at,
      );
    },
  };
}

export function nationalCodec({ length = 0 }: Field): Codec {
  const page = codePage('utf-16be');
  return {
    type: fileType({ kind: 'text', length: length / 2, fixed: true }),
    expects: 'UTF-16 text',
    isText: false,
    read(bytes, at) {
      const text = page.slice(bytes, at, at + length);
      return text.isWellFormed() ? unpadded(text) : INVALID;
    },
    write: (value, bytes, at) =>
      void fitted(page.encode(unpadded(textOf(value)).padEnd(length / 2)), length).copy(bytes, at),
  };
}

/** Two bytes of length, and then room for the longest text. */
export function varyingCodec({ length = 0 }: Field, page: CodePage, isLittle: boolean): Codec {
  return {
    type: fileType({ kind: 'text', length: length - 2 }),
    expects: 'text after its length',
    isText: false,
    read(bytes, at) {
      const used = isLittle ? bytes.readUInt16LE(at) : bytes.readUInt16BE(at);
      return used > length - 2 ? INVALID : page.slice(bytes, at + 2, at + 2 + used);
    },
    write(value, bytes, at) {
      const encoded = fitted(page.encode(textOf(value)), length - 2);
      encoded.copy(bytes.fill(page.blank, at, at + length), at + 2);
      bytes[isLittle ? 'writeUInt16LE' : 'writeUInt16BE'](encoded.length, at);
    },
  };
}

export function bytesCodec({ length = 0 }: Field): Codec {
  return {
    type: fileType({ kind: 'binary', length }),
    expects: 'bytes',
    isText: false,
    read: (bytes, at) => Buffer.from(bytes.subarray(at, at + length)),
    write: (value, bytes, at) =>
      void fitted(Buffer.from(valueBytes(value ?? '')), length).copy(bytes.fill(0, at, at + length), at),
  };
}
