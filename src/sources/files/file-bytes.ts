import {
  accessSync,
  closeSync,
  constants,
  createReadStream,
  fstatSync,
  openSync,
  readSync,
  realpathSync,
  statSync,
  type BigIntStats,
} from 'node:fs';
import { basename, dirname } from 'node:path';
import { createGunzip } from 'node:zlib';
import { pipeline } from 'node:stream/promises';
import { codeOf, fileError, KinsetError, messageOf } from '../../core/errors';
import { STANDARD_INPUT } from '../../core/file-address';
import { ScratchFile } from '../../core/scratch-file';
import { iconv } from './code-pages';

const CHUNK = 1 << 20;

/** A pipe can be read only once, however often it is opened. */
const drained = new Map<string, ScratchFile>();

const stampOf = ({ dev, ino, size, mtimeNs, ctimeNs }: BigIntStats): string =>
  [dev, ino, size, mtimeNs, ctimeNs].join();

async function copyOf(chunks: AsyncIterable<Buffer>): Promise<ScratchFile> {
  const copy = new ScratchFile();
  for await (const chunk of chunks) copy.append(chunk);
  return copy;
}

/** A file as it was when it was opened. A pipe or a gzip file is first copied to a nameless one, which can be read anywhere. */
export class FileBytes {
  size = 0;
  /** The bytes here are the file's own turned into UTF-8, from this encoding. */
  recodedFrom: string | undefined;
  /** A newer version has been written from here. These are still the bytes of the one that was opened. */
  wasRewritten = false;
  private descriptor: number | undefined;
  private isShared = false;
  private isUnwritten = false;
  private stamp = '';
  private unwritable: string | undefined;

  private constructor(readonly path: string) {}

  /** With `mayBeMissing`, a file that is not there is an empty one, to be made by the first commit. */
  static async open(path: string, mayBeMissing = false): Promise<FileBytes> {
    const file = new FileBytes(path);
    try {
      const stats = path === STANDARD_INPUT ? undefined : statSync(path, { throwIfNoEntry: !mayBeMissing });
      if (stats?.isDirectory()) throw new KinsetError(`Cannot open ${path}: it is a folder.`);
      if (stats?.isFile()) file.use(openSync(path, 'r'));
      else if (stats ?? path === STANDARD_INPUT) await file.drain();
      if (stats?.isFile() && file.descriptor !== undefined)
        file.stamp = stampOf(fstatSync(file.descriptor, { bigint: true }));
      if (file.read(0, 3).equals(Buffer.of(0x1f, 0x8b, 8))) await file.unzip();
      return file;
    } catch (error) {
      file.close();
      if (codeOf(error)?.startsWith('Z_'))
        throw new KinsetError(`${path} is a damaged gzip file: ${messageOf(error)}.`);
      throw fileError('open', path, error);
    }
  }

  /** The start of a file that is yet to be written. */
  static of(name: string, bytes: Buffer): FileBytes {
    const [file, copy] = [new FileBytes(name), new ScratchFile()];
    copy.append(bytes);
    file.use(copy.descriptor);
    file.isUnwritten = true;
    return file;
  }

  get name(): string {
    return this.path === STANDARD_INPUT ? 'standard input' : basename(this.path);
  }

  private use(descriptor: number, isShared = false): void {
    this.close();
    Object.assign(this, { descriptor, isShared, size: fstatSync(descriptor).size });
  }

  private async drain(): Promise<void> {
    const { path } = this;
    if (path === STANDARD_INPUT && process.stdin.isTTY)
      throw new KinsetError('Nothing is piped to standard input.');
    const copy =
      drained.get(path) ?? (await copyOf(path === STANDARD_INPUT ? process.stdin : createReadStream(path)));
    drained.set(path, copy);
    this.use(copy.descriptor, true);
    this.unwritable = `${this.name} is a pipe, which cannot be changed.`;
  }

  private async unzip(): Promise<void> {
    const gunzip = createGunzip({ chunkSize: CHUNK });
    const [copy] = await Promise.all([copyOf(gunzip), pipeline(this.chunks(), gunzip)]);
    this.use(copy.descriptor);
    this.unwritable ??= `${this.name} is compressed. Unpack it to change it.`;
  }

  /** For encodings in which a separator's byte may be part of another character. */
  recode(encoding: string): void {
    if (this.recodedFrom !== undefined) return;
    const [copy, decoder] = [new ScratchFile(), iconv().getDecoder(encoding, { stripBOM: false })];
    const encoder = iconv().getEncoder(encoding, { addBOM: false });
    let offset = 0;
    for (const chunk of this.chunks()) {
      const text = decoder.write(chunk);
      const again = encoder.write(text);
      if (!text.isWellFormed() || !again.equals(this.read(offset, again.length))) break;
      offset += again.length;
      copy.append(Buffer.from(text));
    }
    if (offset < this.size) {
      copy.close();
      throw new KinsetError(
        `${this.name} is not ${encoding} throughout, or is cut short. Name its encoding (--encoding).`,
      );
    }
    this.use(copy.descriptor);
    this.recodedFrom = encoding;
  }

  /** Fewer bytes come only at the end of the file. */
  read(position: number, length: number): Buffer {
    const bytes = Buffer.allocUnsafe(Math.max(0, Math.min(length, this.size - position)));
    this.readInto(bytes, position, bytes.length);
    return bytes;
  }

  readInto(bytes: Buffer, position: number, length: number): void {
    for (let done = 0, got; done < length; done += got) {
      try {
        got = readSync(this.descriptor ?? -1, bytes, done, length - done, position + done);
      } catch (error) {
        throw fileError('read', this.path, error);
      }
      if (got === 0) throw new KinsetError(`${this.name} became shorter while it was open. Open it again.`);
    }
  }

  *chunks(from = 0, to = this.size): Generator<Buffer> {
    for (let at = from; at < to; at += CHUNK) yield this.read(at, Math.min(CHUNK, to - at));
  }

  /** For messages: the line that a byte is in. */
  lineAt(offset: number): number {
    let [line, previous] = [1, 0];
    for (const chunk of this.chunks(0, offset)) {
      for (const byte of chunk) {
        if (byte === 0x0d || (byte === 0x0a && previous !== 0x0d)) line++;
        previous = byte;
      }
    }
    return line;
  }

  private currentStamp(): string {
    const stats =
      this.isShared || this.isUnwritten
        ? undefined
        : statSync(this.path, { bigint: true, throwIfNoEntry: false });
    return stats?.isFile() ? stampOf(stats) : '';
  }

  /** Since it was opened, or last written from here. */
  get hasChanged(): boolean {
    return this.stamp !== this.currentStamp();
  }

  noteWritten(): void {
    [this.stamp, this.wasRewritten] = [this.currentStamp(), true];
  }

  /** Where a new version goes: a link stays a link. */
  get realPath(): string {
    return this.stamp === '' ? this.path : realpathSync(this.path);
  }

  get readOnlyReason(): string | undefined {
    if (this.unwritable !== undefined) return this.unwritable;
    try {
      accessSync(dirname(this.realPath), constants.W_OK);
      if (this.stamp !== '') accessSync(this.path, constants.W_OK);
      // root may write anything, but a file with no write bit was protected on purpose.
      if (this.stamp === '' || statSync(this.path).mode & 0o222) return undefined;
    } catch {
      // Reported below.
    }
    return `${this.name} is read-only: you may not write to it, or to its folder.`;
  }

  close(): void {
    if (this.descriptor !== undefined && !this.isShared) closeSync(this.descriptor);
    this.descriptor = undefined;
  }
}
