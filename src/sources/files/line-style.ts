import { textToBytes } from '../../core/raw-text';
import type { Cursor } from './cursor';
import type { Faults } from './record-file';

// Records go to CSV and JSON Lines as bytes, with no string for each field. The result is that of the usual formats.

export const QUOTE = 0x22;
export const FAILED = -1;

export const LINE_ROOM = 1 << 21;

export interface LineEncoder {
  /** Where the lines go, of LINE_ROOM bytes. */
  lines: Buffer;
  /** Writes the next record's line at `at`, and returns its end; or FAILED for a record that must take the usual way. */
  encode(record: Cursor, at: number, faults: Faults): number;
}

export class LineStyle {
  /** What goes before each value, and after the last. */
  readonly marks: Buffer[];
  readonly nothing: Buffer;
  /** The bytes of a line besides its values. */
  readonly overhead: number;

  constructor(
    readonly isJson: boolean,
    names: readonly string[],
  ) {
    const before = names.map((name, index) =>
      isJson ? `${index > 0 ? ',' : '{'}${JSON.stringify(name)}:` : index > 0 ? ',' : '',
    );
    this.marks = [...before, isJson ? '}\n' : '\r\n'].map((text) => textToBytes(text));
    this.nothing = Buffer.from(isJson ? 'null' : '');
    this.overhead = this.marks.reduce((sum, { length }) => sum + length + 4, 0);
  }

  /** Whether an ASCII character can stand in a value as it is. */
  isPlain(code: number): boolean {
    return code >= 0x20 && code < 0x7f && code !== QUOTE && code !== (this.isJson ? 0x5c : 0x2c);
  }

  text(text: string): Buffer {
    return textToBytes(
      this.isJson
        ? JSON.stringify(text)
        : /^$|[",\r\n]/.test(text)
          ? `"${text.replaceAll('"', '""')}"`
          : text,
    );
  }
}

/** For a few bytes, a loop is faster than a call to copy them. */
export function put(bytes: Uint8Array | undefined, into: Buffer, start: number): number {
  const length = bytes?.length ?? 0;
  for (let index = 0; index < length; index++) into[start + index] = bytes?.[index] ?? 0;
  return start + length;
}
