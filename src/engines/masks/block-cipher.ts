import { createCipheriv } from 'node:crypto';

/** AES on each of many blocks. One call for all of them costs little more than a call for one. */
export type BlockCipher = (blocks: DataView) => DataView;

export const viewOf = (bytes: Uint8Array): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export const blocks = (count: number): DataView => new DataView(new ArrayBuffer(count * 16));

export function aes(key: Uint8Array): BlockCipher {
  const cipher = createCipheriv(`aes-${key.length * 8}-ecb`, key, null).setAutoPadding(false);
  return (input) => viewOf(cipher.update(input));
}
