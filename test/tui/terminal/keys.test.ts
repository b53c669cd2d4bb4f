import { expect, test, vi } from 'vitest';
import { KeyDecoder } from '../../../src/tui/terminal/keys';

function decoded(chunks, terminal = 'xterm') {
  const keys = [];
  const decoder = new KeyDecoder(
    (key) => keys.push(key.number ? `F${key.number}` : (key.text ?? key.name)),
    terminal,
  );
  for (const chunk of chunks) decoder.feed(Buffer.from(chunk));
  return keys;
}

test.each([
  ['xterm and tmux', '\x1bOP\x1bOQ\x1bOR\x1bOS\x1b[15~\x1b[24~', 'F1 F2 F3 F4 F5 F12'],
  ['PuTTY', '\x1b[11~\x1b[12~\x1b[13~\x1b[14~\x1b[1~\x1b[4~', 'F1 F2 F3 F4 home end'],
  ['linux', '\x1b[[A\x1b[[B\x1b[[C\x1b[[D\x1b[[E\x1b\t', 'F1 F2 F3 F4 F5 shift-tab'],
  ['xterm, shifted', '\x1b[1;2P\x1b[1;2R\x1bO2S\x1b[15;2~\x1b[24;2~', 'F13 F15 F16 F17 F24'],
  ['PuTTY and rxvt, shifted', '\x1b[25~\x1b[26~\x1b[34~\x1b[23$', 'F15 F16 F22 F23'],
  ['linux, shifted', '\x1b[25~\x1b[28~', 'F13 F15'],
  ['any, with an unknown sequence between', 'a\x1b[99;9zb\r\n', 'a b enter'],
])('keys of %s', (terminal, bytes, keys) => {
  expect(decoded([bytes], terminal).join(' ')).toBe(keys);
});

test('a sequence or a character may arrive in pieces', () => {
  const bytes = Buffer.from('\x1b[1;2Ré\x1b[200~a\rb\x1b[201~');
  expect(decoded(Array.from(bytes, (byte) => [byte]))).toEqual(['F15', 'é', 'a\rb']);
});

test('Esc alone counts once nothing follows it', async () => {
  const keys = decoded(['\x1b']);
  expect(keys).toEqual([]);
  await vi.waitFor(() => expect(keys).toEqual(['escape']));
});
