import { closeSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileError } from './errors';

/** A private temporary file without a name, so that nothing is left of it however the program ends. */
export class ScratchFile {
  readonly descriptor: number;
  size = 0;

  constructor() {
    const path = join(tmpdir(), `kinset-${process.pid}-${Math.random().toString(36).slice(2)}`);
    try {
      this.descriptor = openSync(path, 'wx+', 0o600);
      unlinkSync(path);
    } catch (error) {
      throw fileError('make a temporary file in', tmpdir(), error);
    }
  }

  append(bytes: Uint8Array): void {
    try {
      for (let done = 0; done < bytes.length;)
        done += writeSync(this.descriptor, bytes, done, bytes.length - done, this.size + done);
    } catch (error) {
      throw fileError('write a temporary file in', tmpdir(), error);
    }
    this.size += bytes.length;
  }

  read(position: number, length: number): Buffer {
    const bytes = Buffer.allocUnsafe(length);
    return bytes.subarray(0, readSync(this.descriptor, bytes, 0, length, position));
  }

  close(): void {
    closeSync(this.descriptor);
  }
}
