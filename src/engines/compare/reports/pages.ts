import { pad, textWidth } from '../../../core/text-width';

const PAGE_WIDTH = 132;
const USUAL_LINES = 57;

/** Puts lines on pages, each with a title and the headings that are in force. With 0 lines there are no pages. */
export class Pages {
  headings: readonly string[] = [];
  private page = 0;
  private used = 0;

  constructor(
    private readonly title: string,
    private readonly size = USUAL_LINES,
    readonly width = PAGE_WIDTH,
  ) {}

  /** The lines stay on one page, if one can hold them. */
  text(lines: readonly string[]): string {
    const { size, headings } = this;
    const overhead = 2 + headings.length;
    let text = '';
    for (const [place, line] of lines.entries()) {
      const needed = place === 0 && overhead + lines.length <= size ? lines.length : 1;
      if (size > 0 && (this.page === 0 || this.used + needed > size)) {
        const number = `Page ${++this.page}`;
        const top = [
          pad(this.title, Math.max(textWidth(this.title) + 2, this.width - number.length)) + number,
          '',
          ...headings,
        ];
        const kept = top.slice(0, size - 1);
        text += (this.page > 1 ? '\f' : '') + kept.map((each) => `${each}\n`).join('');
        this.used = kept.length;
      }
      text += `${line.trimEnd()}\n`;
      this.used++;
    }
    return text;
  }

  /** Headings start a table, and come again on each page of it. */
  startTable(headings: readonly string[]): string {
    this.headings = [];
    const text = this.text(['', ...headings]);
    this.headings = headings.map((line) => line.trimEnd());
    return text;
  }
}
