import { itemAt, KinsetError } from '../../core/errors';
import { wrap } from '../../core/text-width';
import type { Canvas } from './canvas';
import type { Dialog } from './dialog';
import { editExternally } from './external-editor';
import { readLineCommands, waitingMessage, type LineCall } from './line-commands';
import type { Handlers } from './panel';
import type { CommandDefinition } from './panel-definition';
import { ScrollingPanel } from './scrolling';
import { TextSearch } from './text-search';

export interface TextEditorLine {
  readonly id: number;
  text: string;
  /** A remark that is shown among the lines and is not part of the text. */
  isNote?: boolean;
}

export interface TextEditorOptions<Result> {
  title?: string;
  intro?: string;
  text: string;
  handlers: (editor: TextEditorPanel<Result>) => Handlers;
  completions?: () => readonly string[];
}

const NUMBER_WIDTH = 4;

/** Lines of text to type over, with ISPF's line commands. Below the last there are always empty ones. */
export class TextEditorPanel<Result = never> extends ScrollingPanel<Result> {
  lines: TextEditorLine[] = [];
  private lastId = 0;
  private ranLineCommands = false;

  private readonly lineHandlers: Record<
    string,
    (start: number, lines: TextEditorLine[], call: LineCall<TextEditorLine>) => void
  > = {
    I: (start, _, { count = 1 }) => this.focusLine(this.insert(start + 1, Array<string>(count).fill(''))),
    D: (start, lines) => void this.lines.splice(start, lines.length),
    R: (start, lines, { count = 1 }) => {
      this.insert(
        start + lines.length,
        Array.from({ length: count }, () => lines.map(({ text }) => text)).flat(),
      );
    },
    C: (_, lines, call) =>
      void this.insert(
        this.destinationOf(call),
        lines.map(({ text }) => text),
      ),
    M: (_, lines, call) => {
      this.insert(
        this.destinationOf(call),
        lines.map(({ text }) => text),
      );
      this.lines = this.lines.filter((line) => !lines.includes(line));
    },
    MD: (_, lines) => {
      for (const line of lines)
        if (line.isNote) Object.assign(line, { isNote: false, text: `-- ${line.text}` });
    },
  };

  constructor(
    dialog: Dialog,
    id: string,
    private readonly options: TextEditorOptions<Result>,
  ) {
    super(dialog, id);
    this.title = options.title ?? this.title;
    this.text = options.text;
    const texts = (): string[] => this.lines.map(({ text }) => text);
    const own: Handlers = {
      RESET: () => {
        this.discardTyping((field) => field.startsWith('line:'));
        this.lines = this.lines.filter(({ isNote }) => !isNote);
      },
      CLEAR: () => void (this.text = ''),
      EXTERNAL: async () => void (this.text = await editExternally(dialog.desk.display, this.text)),
    };
    Object.assign(
      this.handlers,
      new TextSearch(this, texts, (index) => this.focusLine(index)).handlers,
      own,
      options.handlers(this),
    );
  }

  get text(): string {
    return this.lines
      .flatMap(({ text, isNote }) => (isNote ? [] : text))
      .join('\n')
      .trimEnd();
  }

  set text(text: string) {
    this.lines = [];
    this.insert(0, text.replaceAll('\t', '  ').split(/\r?\n/));
    this.top = 0;
    this.focusLine(0);
  }

  /** Adds lines before an index, and returns that index. */
  insert(index: number, texts: readonly string[], isNote = false): number {
    const added = texts.map((text) => ({ id: ++this.lastId, text, isNote }));
    this.lines = this.lines.slice(0, index).concat(added, this.lines.slice(index));
    return index;
  }

  focusLine(index: number, column: number | 'end' = 0): void {
    if (index >= this.lines.length) this.insert(this.lines.length, ['']);
    if (index === this.top + this.pageSize) this.top++;
    this.reveal(index);
    this.input.focus(`text:${itemAt(this.lines, Math.min(index, this.lines.length - 1)).id}`, column);
  }

  /** The index of the line that the cursor is on. */
  get currentLine(): number | undefined {
    return this.cursorLine;
  }

  override get handledLineCommands(): string[] {
    return Object.keys(this.lineHandlers);
  }

  private get introLines(): string[] {
    return wrap((this.options.intro ?? this.definition.intro ?? '').trimEnd(), this.size.width - 2);
  }

  protected override get headerHeight(): number {
    return this.introLines.length + 1;
  }

  protected get lineCount(): number {
    return this.lines.length;
  }

  protected override drawHeader(canvas: Canvas): void {
    this.introLines.forEach((line, y) => canvas.write(1, y, line));
    canvas.fill(this.headerHeight - 1, '─', 'rule');
  }

  override draw(canvas: Canvas): void {
    const missing = this.top + this.pageSize - this.lines.length;
    if (missing > 0) this.insert(this.lines.length, Array<string>(missing).fill(''));
    super.draw(canvas);
  }

  protected drawLine(canvas: Canvas, index: number): void {
    const { id, text, isNote } = itemAt(this.lines, index);
    const x = NUMBER_WIDTH + 2;
    canvas.field({
      id: `line:${id}`,
      x: 1,
      y: 0,
      width: NUMBER_WIDTH,
      value: '',
      style: 'input',
      filler: isNote ? '=' : '_',
    });
    if (isNote) canvas.write(x, 0, text, 'notice');
    else
      canvas.field({ id: `text:${id}`, x, y: 0, width: canvas.width - x - 1, value: text, style: 'value' });
  }

  private acceptText(): void {
    for (const line of this.lines) line.text = this.input.take(`text:${line.id}`)?.trimEnd() ?? line.text;
  }

  override async interact(_: CommandDefinition | undefined, proceed: () => Promise<void>): Promise<void> {
    this.acceptText();
    await this.dialog.offerLineCommands(this);
    const typed = this.lines.flatMap((place) => {
      const field = `line:${place.id}`;
      const text = this.input.edits.get(field)?.trim();
      return text ? [{ field, text, place }] : [];
    });
    const { calls, waitingFor } = readLineCommands(typed, this.definition.lineCommands);
    if (waitingFor) this.dialog.warn(waitingMessage(waitingFor));
    else this.discardTyping();
    for (const call of calls) {
      const start = this.lines.indexOf(call.first);
      const count = call.command.count === 'lines' ? (call.count ?? 1) : 1;
      const end = call.last ? this.lines.indexOf(call.last) + 1 : start + count;
      if (start >= 0) this.lineHandlers[call.command.name]?.(start, this.lines.slice(start, end), call);
    }
    this.ranLineCommands = typed.length > 0;
    await proceed();
  }

  private destinationOf({ destination }: LineCall<TextEditorLine>): number {
    if (!destination) throw new KinsetError('Type A or B where the lines go.');
    return this.lines.indexOf(destination.place) + Number(destination.after);
  }

  /** Enter goes on to the next line, as in any editor. */
  override enter(): void {
    if (this.ranLineCommands) return;
    let next = (this.cursorLine ?? this.top - 1) + 1;
    while (this.lines[next]?.isNote) next++;
    this.focusLine(next);
  }

  override pasteLines(pasted: readonly string[]): boolean {
    const index = this.lines.findIndex(({ id }) => `text:${id}` === this.input.current?.id);
    if (index < 0) return false;
    const before = this.input.textBeforeCursor;
    this.acceptText();
    const [line] = this.lines.splice(index, 1);
    const text = before + pasted.join('\n') + (line?.text.slice(before.length) ?? '');
    this.focusLine(this.insert(index, text.split('\n')) + pasted.length - 1, 'end');
    return true;
  }

  override completions(): readonly string[] {
    return this.options.completions?.() ?? [];
  }
}
