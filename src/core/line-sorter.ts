import { bytesToText, textToBytes } from './raw-text';
import { ScratchFile } from './scratch-file';

const MOST_CHARACTERS = 24 << 20;
/** What a string costs besides its characters. */
const OVERHEAD = 32;
const LINES_PER_BLOCK = 1000;

type Block = [position: number, length: number];

interface Head {
  lines: string[];
  at: number;
  blocks: Iterator<string[]>;
}

/** Sorts any number of lines by their UTF-16 units, in flat memory. No line may have a line feed in it. */
export class LineSorter {
  count = 0;
  private lines: string[] = [];
  private size = 0;
  private file: ScratchFile | undefined;
  private readonly runs: Block[][] = [];

  constructor(
    private readonly isDescending = false,
    private readonly room = MOST_CHARACTERS,
  ) {}

  add(line: string): void {
    // This makes one string of the pieces that it was joined from, which would take several times the room.
    line.charCodeAt(0);
    this.lines.push(line);
    this.count++;
    if ((this.size += line.length + OVERHEAD) > this.room) this.spill();
  }

  private sortLines(): string[] {
    this.lines.sort();
    return this.isDescending ? this.lines.reverse() : this.lines;
  }

  private spill(): void {
    const [file, lines, run] = [(this.file ??= new ScratchFile()), this.sortLines(), new Array<Block>()];
    for (let at = 0; at < lines.length; at += LINES_PER_BLOCK) {
      const bytes = textToBytes(lines.slice(at, at + LINES_PER_BLOCK).join('\n'));
      run.push([file.size, bytes.length]);
      file.append(bytes);
    }
    this.runs.push(run);
    [this.lines, this.size] = [[], 0];
  }

  private *blocksOf(run: readonly Block[]): Generator<string[]> {
    for (const block of run) if (this.file) yield bytesToText(this.file.read(...block), 'utf8').split('\n');
  }

  /** In batches. It can be read more than once. */
  *sorted(): Generator<string[]> {
    const { isDescending } = this;
    if (this.runs.length === 0) {
      for (let [lines, at] = [this.sortLines(), 0]; at < lines.length; at += LINES_PER_BLOCK)
        yield lines.slice(at, at + LINES_PER_BLOCK);
      return;
    }
    if (this.lines.length > 0) this.spill();
    const heads = this.runs.map((run): Head => ({ lines: [], at: 0, blocks: this.blocksOf(run) }));
    const refill = (head: Head): boolean => {
      const step = head.blocks.next();
      [head.lines, head.at] = [step.done ? [] : step.value, 0];
      return !step.done;
    };
    const precedes = (a: Head, b: Head): boolean =>
      (a.lines[a.at] ?? '') < (b.lines[b.at] ?? '') !== isDescending;
    // An array in order is a heap too.
    const heap = heads.filter(refill).sort((a, b) => (precedes(a, b) ? -1 : 1));
    let batch: string[] = [];
    for (let top = heap[0]; top; top = heap[0]) {
      if (batch.push(top.lines[top.at++] ?? '') === LINES_PER_BLOCK) {
        yield batch;
        batch = [];
      }
      const sinking = top.at < top.lines.length || refill(top) ? top : heap.pop();
      if (!sinking || heap.length === 0) break;
      let at = 0;
      for (let child = 1, lower; (lower = heap[child]); child = 2 * at + 1) {
        const other = heap[child + 1];
        if (other && precedes(other, lower)) [lower, child] = [other, child + 1];
        if (!precedes(lower, sinking)) break;
        heap[at] = lower;
        at = child;
      }
      heap[at] = sinking;
    }
    if (batch.length > 0) yield batch;
  }

  close(): void {
    this.file?.close();
    [this.file, this.lines] = [undefined, []];
  }
}
