import { isUtf8 } from 'node:buffer';

// A byte that is not text travels in a string as a lone surrogate, U+DC80 to U+DCFF. No valid text holds one,
// so badly encoded data can be shown, searched and edited as a string and still be written back byte for byte.
const RAW_BASE = 0xdc00;

function sequenceLength(lead: number): number {
  if (lead >= 0xf0) return 4;
  return lead >= 0xe0 ? 3 : 2;
}

export function bytesToText(bytes: Uint8Array, encoding: 'utf8' | 'binary'): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  if (encoding === 'utf8' && isUtf8(buffer)) return buffer.toString();
  const units = Buffer.allocUnsafe(buffer.length * 2);
  let size = 0;
  for (let at = 0; at < buffer.length;) {
    const byte = buffer.readUInt8(at);
    const sequence = byte >= 0x80 && encoding === 'utf8' && buffer.subarray(at, at + sequenceLength(byte));
    if (sequence && isUtf8(sequence)) {
      size += units.write(sequence.toString(), size, 'utf16le');
      at += sequence.length;
    } else {
      size = units.writeUInt16LE(byte < 0x80 ? byte : RAW_BASE + byte, size);
      at++;
    }
  }
  return units.toString('utf16le', 0, size);
}

export function textToBytes(text: string): Buffer {
  if (text.isWellFormed()) return Buffer.from(text);
  const bytes = Buffer.allocUnsafe(text.length * 3);
  let size = 0;
  for (const character of text) {
    const code = character.charCodeAt(0);
    if (code >= RAW_BASE + 0x80 && code <= RAW_BASE + 0xff) bytes[size++] = code - RAW_BASE;
    else size += bytes.write(character, size);
  }
  return bytes.subarray(0, size);
}
