import { closeSync, fstatSync, openSync, readSync, realpathSync, statSync } from 'node:fs';

// The leaves of a table's b-tree, read from the file as https://www.sqlite.org/fileformat.html describes it.

const [INTERIOR, LEAF] = [5, 13];
const [DEEPEST, WAL_FORMAT] = [20, 2];
export const PAGE_WINDOW = 1 << 18;

/** The file is not as expected, so SQLite itself must read it. */
export class UnreadablePages extends Error {}

/** Good only while another process holds a read transaction on the file, which keeps writers out of it. */
export class LeafPages {
  readonly longestLocal: number;
  private readonly descriptor: number;
  private readonly pageSize: number;
  private readonly usesLog: boolean;
  private readonly stamp: string;
  private readonly waiting: number[];
  private pagesLeft: number;
  /** The pages that the window has. */
  private loaded = { first: 0, end: 0 };

  constructor(
    private readonly path: string,
    rootPage: number,
    private readonly window: Buffer,
  ) {
    this.waiting = [rootPage];
    this.descriptor = openSync(path, 'r');
    this.stamp = this.currentStamp();
    readSync(this.descriptor, window, 0, 100, 0);
    this.pageSize = window.readUInt16BE(16) === 1 ? 0x10000 : window.readUInt16BE(16);
    this.longestLocal = this.pageSize - window.readUInt8(20) - 35;
    this.pagesLeft = fstatSync(this.descriptor).size / this.pageSize;
    this.usesLog = window[18] === WAL_FORMAT;
  }

  private currentStamp(): string {
    const { size, mtimeNs } = fstatSync(this.descriptor, { bigint: true });
    return `${size} ${mtimeNs}`;
  }

  /** Nothing waits in a write-ahead log, and nothing has been written since the file was opened. */
  get isWhole(): boolean {
    const log = this.usesLog
      ? statSync(`${realpathSync(this.path)}-wal`, { throwIfNoEntry: false })
      : undefined;
    return !log?.size && this.stamp === this.currentStamp();
  }

  /** Where a page is in the window. Pages that lie in their order are read many at a time. */
  private load(page: number): number {
    const { pageSize, window, loaded } = this;
    if (page >= loaded.first && page < loaded.end) return (page - loaded.first) * pageSize;
    const isAhead = page >= loaded.end && (page - loaded.end) * pageSize < window.length / 4;
    const length =
      page < 2
        ? 0
        : readSync(this.descriptor, window, 0, isAhead ? window.length : pageSize, (page - 1) * pageSize);
    if (length < pageSize) throw new UnreadablePages();
    this.loaded = { first: page, end: page + Math.floor(length / pageSize) };
    return 0;
  }

  /** Where the next leaf is in the window, in the order of their rowids; or -1. */
  next(): number {
    const { window, waiting, pageSize } = this;
    for (let page; (page = waiting.pop()) !== undefined;) {
      const at = this.load(page);
      // More pages than the file has can only be a loop in a damaged tree.
      if (--this.pagesLeft < 0) throw new UnreadablePages();
      if (window[at] === LEAF) return at;
      const cells = window.readUInt16BE(at + 3);
      if (window[at] !== INTERIOR || 12 + 2 * cells > pageSize) throw new UnreadablePages();
      waiting.push(window.readUInt32BE(at + 8));
      for (let cell = cells - 1; cell >= 0; cell--)
        waiting.push(
          window.readUInt32BE(at + Math.min(window.readUInt16BE(at + 12 + 2 * cell), pageSize - 4)),
        );
      if (waiting.length > DEEPEST * pageSize) throw new UnreadablePages();
    }
    return -1;
  }

  close(): void {
    closeSync(this.descriptor);
  }
}
