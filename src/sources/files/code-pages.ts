import type Iconv from 'iconv-lite';
import { KinsetError } from '../../core/errors';
import { bytesToText, textToBytes } from '../../core/raw-text';
import type { Charset } from '../../core/table';
import { excerpt } from '../../core/wording';
import EBCDIC_PAGES from './ebcdic-pages.json';
import { loadModule } from '../../core/load-module';

export interface CodePage extends Charset {
  isEbcdic: boolean;
  blank: number;
  /** Each byte's character, where every character is one byte. */
  units: Uint16Array | undefined;
  /** Each byte as ASCII, for digits and signs; 0xFF where it is something else. */
  ascii: Uint8Array;
  slice(bytes: Buffer, from: number, to: number): string;
}

/** A byte that has no character travels as a lone surrogate, as in all of kinset. */
const RAW_BASE = 0xdc00;
const ALL_BYTES = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
const ALIASES: Record<string, string> = {
  ebcdic: 'cp037',
  cp37: 'cp037',
  ascii: 'latin1',
  utf8: 'utf-8',
  cp65001: 'utf-8',
  cp1252: 'windows-1252',
  utf16le: 'utf-16le',
  utf16be: 'utf-16be',
};

const pages = new Map<string, CodePage>();
let library: typeof Iconv | undefined;
let scratch = Buffer.allocUnsafe(1024);

export function iconv(): typeof Iconv {
  if (library) return library;
  library = loadModule('iconv-lite') as typeof Iconv;
  // It fills its table of encodings on first use.
  library.encodingExists('utf8');
  for (const [name, chars] of Object.entries(EBCDIC_PAGES))
    Object.assign(library.encodings ?? {}, { [name]: { type: '_sbcs', chars } });
  return library;
}

function encodingName(given: string): string {
  const name = given
    .toLowerCase()
    .replace(/^(?:ibm|cp|ccsid)?-?(\d+)$/, (_, digits: string) => `cp${Number(digits)}`);
  return ALIASES[name] ?? name;
}

const lacking = (name: string, character: string): KinsetError =>
  new KinsetError(`${name} has no character ${excerpt(character)}.`);

const asBuffer = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);

function singleByte(name: string, characters: string): CodePage {
  const units = Uint16Array.from(ALL_BYTES, (byte) =>
    characters[byte] === '\ufffd' ? RAW_BASE + byte : characters.charCodeAt(byte),
  );
  const codes = new Int16Array(0x10000).fill(-1);
  for (let byte = 255; byte >= 0; byte--) codes[units[byte] ?? 0] = byte;
  const slice = (bytes: Buffer, from: number, to: number): string => {
    const size = to - from;
    if (scratch.length < size * 2) scratch = Buffer.allocUnsafe(size * 4);
    let widest = 0;
    for (let at = 0; at < size; at++) widest |= scratch[at] = units[bytes[from + at] ?? 0] ?? 0;
    if (widest < 0x100) return scratch.toString('latin1', 0, size);
    for (let at = 0; at < size; at++) scratch.writeUInt16LE(units[bytes[from + at] ?? 0] ?? 0, at * 2);
    return scratch.toString('utf16le', 0, size * 2);
  };
  return {
    name,
    units,
    slice,
    isEbcdic: characters[0x40] === ' ',
    blank: characters.indexOf(' '),
    ascii: Uint8Array.from(units, (unit) => (unit < 0x80 ? unit : 0xff)),
    decode: (bytes) => slice(asBuffer(bytes), 0, bytes.length),
    encode(text) {
      const bytes = Buffer.allocUnsafe(text.length);
      for (let at = 0; at < text.length; at++) {
        const byte = codes[text.charCodeAt(at)] ?? -1;
        if (byte < 0) throw lacking(name, String.fromCodePoint(text.codePointAt(at) ?? 0));
        bytes[at] = byte;
      }
      return bytes;
    },
  };
}

function multiByte(name: string): CodePage {
  const isUtf8 = name === 'utf-8';
  const decode = (bytes: Uint8Array): string =>
    isUtf8 ? bytesToText(bytes, 'utf8') : iconv().decode(bytes, name);
  return {
    name,
    decode,
    units: undefined,
    isEbcdic: false,
    blank: 0x20,
    ascii: Uint8Array.from(ALL_BYTES, (byte) => (byte < 0x80 ? byte : 0xff)),
    slice(bytes, from, to) {
      const text = isUtf8 ? bytes.toString('utf8', from, to) : '\ufffd';
      return text.includes('\ufffd') ? decode(bytes.subarray(from, to)) : text;
    },
    encode(text) {
      if (isUtf8) return textToBytes(text);
      const bytes = iconv().encode(text, name);
      if (decode(bytes) === text) return bytes;
      throw lacking(
        name,
        Array.from(text).find((each) => decode(iconv().encode(each, name)) !== each) ?? text,
      );
    },
  };
}

function load(name: string, given: string): CodePage {
  if (name === 'utf-8') return multiByte(name);
  if (!iconv().encodingExists(name) || /^(base64|hex|binary|utf-?7.*|cesu-?8)$/.test(name)) {
    throw new KinsetError(
      `There is no encoding ${given}. Try utf-8, windows-1252, latin1 or an EBCDIC page such as cp037.`,
      {
        detail: `The EBCDIC pages are ${Object.keys(EBCDIC_PAGES).join(', ')}.`,
        field: 'encoding',
      },
    );
  }
  const characters = iconv().decode(ALL_BYTES, name);
  const isSingleByte =
    Array.from(ALL_BYTES, (byte) => iconv().decode(Buffer.of(byte), name)).join('') === characters;
  return isSingleByte && characters.length === 256 ? singleByte(name, characters) : multiByte(name);
}

export function codePage(given: string): CodePage {
  const name = encodingName(given);
  const page = pages.get(name) ?? load(name, given);
  pages.set(name, page);
  return page;
}

/** For fields of a fixed size, whose blanks and digits must be one byte each. */
export function fieldCodePage(given: string): CodePage {
  const page = codePage(given);
  if (page.encode(' ').length === 1) return page;
  throw new KinsetError(
    `Records of fixed fields cannot be in ${page.name}. In a copybook, PIC N is UTF-16.`,
    {
      field: 'encoding',
    },
  );
}
