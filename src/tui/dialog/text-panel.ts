import { KinsetError } from '../../core/errors';
import { textWidth, wrap } from '../../core/text-width';
import type { Size } from '../terminal/display';
import type { Canvas, Span } from './canvas';
import type { Dialog } from './dialog';
import type { Handlers } from './panel';
import { ScrollingPanel } from './scrolling';
import { TextSearch } from './text-search';
import type { Style } from './theme';

export type TextLine = readonly Span[];

/** Lines for a given width. */
export type TextContent = (width: number) => TextLine[];

export function paragraphs(text: string, width: number, style: Style = 'text'): TextLine[] {
  return wrap(text.trimEnd(), width).map((line) => [[line, style]]);
}

/** Terms at the left with their meanings wrapped beside them. */
export function glossary(entries: readonly (readonly [string, string])[], width: number): TextLine[] {
  const termWidth = Math.min(
    Math.max(0, ...entries.map(([term]) => textWidth(term))) + 2,
    Math.floor(width / 3),
  );
  return entries.flatMap(([term, meaning]) => {
    const lines = wrap(meaning, width - termWidth).map((line): Span[] => [
      [' '.repeat(termWidth) + line, 'text'],
    ]);
    const [first] = lines[0] ?? [];
    if (!first || textWidth(term) >= termWidth) return [...paragraphs(term, width, 'strong'), ...lines];
    return [
      [
        [term, 'strong'],
        [first[0].slice(textWidth(term)), 'text'],
      ],
      ...lines.slice(1),
    ];
  });
}

export interface TextOptions<Result> {
  title?: string;
  /** What Enter closes the panel with. */
  onEnter?: Result;
  handlers?: (panel: TextPanel<Result>) => Handlers;
}

/** Text to read: help, SQL, or a question that Enter and END answer. */
export class TextPanel<Result = never> extends ScrollingPanel<Result> {
  private wrapped: { width: number; lines: TextLine[] } | undefined;

  constructor(
    dialog: Dialog,
    id: string,
    private readonly content: string | TextContent,
    private readonly options: TextOptions<Result> = {},
  ) {
    super(dialog, id);
    this.title = options.title ?? this.title;
    if (this.definition.uses.includes('search')) {
      const texts = (): string[] => this.lines.map((line) => line.map(([text]) => text).join(''));
      Object.assign(this.handlers, new TextSearch(this, texts, (index) => (this.top = index)).handlers);
    }
    Object.assign(this.handlers, options.handlers?.(this));
  }

  private linesAt(width: number): TextLine[] {
    const { content, definition } = this;
    if (this.wrapped?.width !== width) {
      const lines = typeof content === 'string' ? paragraphs(content, width - 2) : content(width - 2);
      const closing = definition.intro ? [[], ...paragraphs(definition.intro, width - 2, 'label')] : [];
      this.wrapped = { width, lines: [...lines, ...closing] };
    }
    return this.wrapped.lines;
  }

  /** Has the content made again. */
  renew(): void {
    this.wrapped = undefined;
  }

  private get lines(): TextLine[] {
    return this.linesAt(this.size.width);
  }

  protected get lineCount(): number {
    return this.lines.length;
  }

  override wantedSize(most: Size): Size {
    const width = Math.min(most.width, 90);
    return { width, height: this.linesAt(width).length };
  }

  protected drawLine(canvas: Canvas, index: number): void {
    canvas.spans(1, 0, this.lines[index] ?? []);
  }

  override enter(): void {
    if (this.options.onEnter !== undefined || this.definition.popUp) this.close(this.options.onEnter);
    else throw new KinsetError('END goes back.');
  }
}

/** Asks a question that Enter answers with yes, and END with no. */
export async function confirm(
  dialog: Dialog,
  title: string,
  content: string | TextContent,
): Promise<boolean> {
  return (
    (await dialog.show(new TextPanel(dialog, 'dialog/confirm', content, { title, onEnter: true }))) ?? false
  );
}
