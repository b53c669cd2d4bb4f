import { blamingField, itemAt, KinsetError } from '../../core/errors';
import { matchesPattern, named, sameName, unknownName } from '../../core/names';
import { clip, pad, textWidth, wrap } from '../../core/text-width';
import type { Size } from '../terminal/display';
import type { Canvas, Span } from './canvas';
import type { Dialog } from './dialog';
import { FormFields, type FieldValue } from './form-fields';
import { LINE_FIELD_WIDTH, readLineCommands, waitingMessage, type LineCall } from './line-commands';
import type { Operands } from './operands';
import type { Handlers, Help } from './panel';
import type { ColumnDefinition, CommandDefinition } from './panel-definition';
import { ScrollingPanel } from './scrolling';
import { TextPanel, glossary } from './text-panel';
import { TextSearch } from './text-search';

export type ListHandler<Item> = (items: Item[], call: LineCall<Item>) => Promise<void> | void;

export interface ListOptions<Item, Result> {
  title?: string;
  intro?: string;
  items: readonly Item[];
  /** An item's text in each column, by the column's name. */
  cells: (item: Item) => Readonly<Record<string, string>>;
  /** For an item that is to stand out, or back. */
  style?: (item: Item) => Span[1] | undefined;
  columns?: readonly string[];
  values?: Readonly<Record<string, FieldValue>>;
  /** Takes what was typed in an input column, or throws. */
  edit?: (item: Item, column: string, text: string) => void;
  /** Acts on what was typed in the fields and columns, before any line command runs. */
  accepted?: () => Promise<void>;
  /** Called when a field above the list was changed. */
  refresh?: (list: ListPanel<Item, Result>) => void;
  /** The first of the panel's line commands is what Enter on a line, and SELECT, do. */
  lineHandlers?: (list: ListPanel<Item, Result>) => Record<string, ListHandler<Item>>;
  handlers?: (list: ListPanel<Item, Result>) => Handlers;
  /** Enter with no line command, and END, where the list is a form of sorts. */
  submit?: (list: ListPanel<Item, Result>) => Promise<void> | void;
}

interface Slot {
  column: ColumnDefinition;
  x: number;
  width: number;
}

const [GAP, USUAL_INPUT] = [2, 48];

function compareCells(a: string, b: string, numeric: boolean): number {
  if (numeric) return Number(a.replace(/\D/g, '') || -1) - Number(b.replace(/\D/g, '') || -1);
  return Number(a.toLowerCase() > b.toLowerCase()) - Number(a.toLowerCase() < b.toLowerCase());
}

/** The selection list: a line an item, with line commands, and perhaps columns to type in. */
export class ListPanel<Item, Result = never> extends ScrollingPanel<Result> {
  items: Item[];
  intro: string | undefined;
  readonly fields: FormFields;
  private columns: ColumnDefinition[] = [];
  private readonly lineHandlers: Record<string, ListHandler<Item>>;
  private readonly numbers = new Map<Item, number>();
  private slots: Slot[] = [];
  private tookInput = false;

  constructor(
    dialog: Dialog,
    id: string,
    private readonly options: ListOptions<Item, Result>,
  ) {
    super(dialog, id);
    this.title = options.title ?? this.title;
    this.items = [...options.items];
    this.intro = options.intro ?? this.definition.intro;
    this.fields = new FormFields(this, this.definition.fields, options.values);
    this.showColumns(options.columns);
    this.lineHandlers = options.lineHandlers?.(this) ?? {};
    const texts = (): string[] =>
      this.items.map(options.cells).map((cells) => this.columns.map(({ name }) => cells[name]).join('\n'));
    Object.assign(this.handlers, new TextSearch(this, texts, (index) => this.goTo(index)).handlers, {
      LOCATE: (operands) => this.locate(operands),
      EXPAND: (operands) => this.expand(operands),
      RESET: () => this.discardTyping(),
    } satisfies Handlers);
    if (this.definition.uses.includes('select')) {
      this.handlers.SELECT = (operands) => this.select(operands);
      this.handlers.SORT = (operands) => this.sort(operands);
    }
    if (options.submit) this.handlers.END = () => options.submit?.(this);
    Object.assign(this.handlers, options.handlers?.(this));
  }

  /** Which of the panel's columns to show; by default all. */
  showColumns(names?: readonly string[]): void {
    this.columns = this.definition.columns.filter(({ name }) => names?.includes(name) ?? true);
  }

  fieldId(item: Item, column = ''): string {
    if (!this.numbers.has(item)) this.numbers.set(item, this.numbers.size);
    return column ? `cell:${this.numbers.get(item) ?? 0}:${column}` : `line:${this.numbers.get(item) ?? 0}`;
  }

  private nameOf(item: Item): string {
    return this.options.cells(item)[itemAt(this.columns, 0).name] ?? '';
  }

  override get handledLineCommands(): string[] {
    return Object.keys(this.lineHandlers);
  }

  protected get lineCount(): number {
    return this.items.length;
  }

  private get introLines(): string[] {
    return this.intro ? wrap(this.intro.trimEnd(), this.size.width - 2) : [];
  }

  protected override get headerHeight(): number {
    return this.introLines.length + this.fields.definitions.length + 2;
  }

  override wantedSize(most: Size): Size {
    this.size = { ...this.size, width: Math.min(most.width, 110) };
    return { width: this.size.width, height: this.headerHeight + Math.max(this.items.length, 1) };
  }

  /** Columns get the width of their texts. While that is too much, the widest gives way. */
  private arrangeColumns(): Slot[] {
    const rows = this.items.map(this.options.cells);
    // The panels' widths are for 80 columns.
    const stretch = this.size.width >= 120 ? 3 : 1;
    const widths = this.columns.map(({ name, heading, width, input }, index) => {
      const widest = rows.reduce((most, row) => Math.max(most, textWidth(row[name] ?? '')), 0);
      // On a wide screen, a field that took all the room would push the columns after it out of sight of its text.
      const open = index === this.columns.length - 1 ? this.size.width : Math.max(widest + 1, USUAL_INPUT);
      return Math.max(
        textWidth(heading),
        input ? (width ?? open) : Math.min(widest, (width ?? this.size.width) * stretch),
      );
    });
    let x = this.definition.lineCommands.length > 0 ? LINE_FIELD_WIDTH + GAP : 1;
    const room = this.size.width - x - GAP * (widths.length - 1) - 1;
    for (let over = widths.reduce((sum, width) => sum + width) - room; over > 0; over--) {
      const widest = widths.lastIndexOf(Math.max(...widths));
      widths[widest] = itemAt(widths, widest) - 1;
    }
    return this.columns.map((column, index) => {
      const slot = { column, x, width: itemAt(widths, index) };
      x += slot.width + GAP;
      return slot;
    });
  }

  protected override drawHeader(canvas: Canvas): void {
    let y = 0;
    for (const line of this.introLines) canvas.write(1, y++, line);
    for (const field of this.fields.definitions) this.fields.draw(canvas.line(y++), field);
    this.slots = this.arrangeColumns();
    if (this.definition.lineCommands.length > 0) canvas.write(1, y, 'Cmd', 'heading');
    canvas.fill(y + 1, '─', 'rule');
    for (const { column, x, width } of this.slots) {
      canvas.write(x, y, pad(clip(column.heading, width), width, column.alignment), 'heading');
    }
    if (this.items.length === 0) canvas.write(1, y + 2, 'There is nothing to list.', 'quiet');
    if (this.items.length > this.pageSize)
      canvas.writeRight(y + 1, ` ${this.top + 1} of ${this.items.length} ─`, 'rule');
  }

  protected drawLine(canvas: Canvas, index: number): void {
    const item = itemAt(this.items, index);
    const cells = this.options.cells(item);
    if (this.definition.lineCommands.length > 0) {
      canvas.field({
        id: this.fieldId(item),
        x: 1,
        y: 0,
        width: LINE_FIELD_WIDTH,
        value: '',
        style: 'input',
        filler: '_',
      });
    }
    for (const [place, { column, x, width }] of this.slots.entries()) {
      const value = cells[column.name] ?? '';
      if (column.input)
        canvas.field({ id: this.fieldId(item, column.name), x, y: 0, width, value, style: 'input' });
      else
        canvas.write(
          x,
          0,
          pad(clip(value, width), width, column.alignment),
          this.options.style?.(item) ?? (place === 0 ? 'strong' : 'text'),
        );
    }
  }

  override async interact(
    command: CommandDefinition | undefined,
    proceed: () => Promise<void>,
  ): Promise<void> {
    if (command?.name === 'END' && !this.options.submit) return proceed();
    this.tookInput = this.fields.accept();
    this.acceptCells();
    await this.options.accepted?.();
    const { edits } = this.input;
    await this.dialog.offerLineCommands(this);
    const typed = this.items.flatMap((place) => {
      const field = this.fieldId(place);
      return edits.get(field)?.trim() ? [{ field, text: edits.get(field) ?? '', place }] : [];
    });
    const { calls, waitingFor } = readLineCommands(typed, this.definition.lineCommands, (each) =>
      this.obstacle(each),
    );
    if (waitingFor) this.dialog.warn(waitingMessage(waitingFor));
    else this.discardTyping((id) => !typed.some(({ field }) => field === id));
    for (const call of calls) {
      for (const field of call.fields) this.input.take(field);
      await this.run(call);
    }
    if (this.tookInput) this.options.refresh?.(this);
    this.tookInput = typed.length > 0 || (this.tookInput && !this.options.submit);
    if (!this.outcome || !command) await proceed();
  }

  private acceptCells(): void {
    for (const item of this.numbers.keys()) {
      for (const { name } of this.columns) {
        const id = this.fieldId(item, name);
        const text = this.input.edits.get(id);
        if (text !== undefined) blamingField(id, () => this.options.edit?.(item, name, text.trim()));
        this.input.take(id);
      }
    }
  }

  private async run(call: LineCall<Item>): Promise<void> {
    const first = this.items.indexOf(call.first);
    const count = call.command.count === 'lines' ? (call.count ?? 1) : 1;
    const end = call.last === undefined ? first + count : this.items.indexOf(call.last) + 1;
    if (first >= 0) await this.lineHandlers[call.command.name]?.(this.items.slice(first, end), call);
  }

  /** Runs a line command on an item as if it had been typed there. */
  async apply(name: string, item: Item): Promise<void> {
    const command = this.definition.lineCommands.find((declared) => declared.name === name);
    const obstacle = command && this.obstacle(command);
    if (obstacle) throw new KinsetError(obstacle);
    if (command) await this.run({ command, first: item, last: undefined, count: undefined, fields: [] });
  }

  override async enter(): Promise<void> {
    if (this.tookInput) return;
    if (this.options.submit) return this.options.submit(this);
    const [main] = this.definition.lineCommands;
    const item = this.items[this.cursorLine ?? (this.items.length === 1 ? 0 : -1)];
    if (main && item !== undefined) await this.apply(main.name, item);
    else if (main)
      this.dialog.say(`Type ${main.name} beside a line, or put the cursor on one and press Enter.`);
  }

  /** An item's name on the command line selects it, unless it is a command too. */
  override option(text: string): (() => Promise<void>) | undefined {
    const isItem = this.handlers.SELECT && this.completions().some((name) => sameName(name, text));
    if (!isItem || this.dialog.knows(this, text)) return undefined;
    return () => this.apply(itemAt(this.definition.lineCommands, 0).name, this.itemNamed(text));
  }

  itemNamed(name: string): Item {
    const entries = this.items.map((item) => ({ item, name: this.nameOf(item) }));
    const [found] = [...named(entries, name), ...entries.filter((entry) => matchesPattern(entry.name, name))];
    if (!found) throw unknownName(`${name} is not in the list.`, name, this.completions());
    return found.item;
  }

  get itemAtCursor(): Item | undefined {
    return this.items[this.cursorLine ?? -1];
  }

  /** The item of the operand, or else that of the cursor. */
  itemMeant(operands: Operands): Item {
    const name = operands.last();
    const item = name === undefined ? this.itemAtCursor : this.itemNamed(name);
    if (item === undefined) throw operands.error('Name a line, or put the cursor on one.');
    return item;
  }

  private async expand(operands: Operands): Promise<void> {
    const cells = this.options.cells(this.itemMeant(operands));
    const entries = this.columns.map(({ name, heading }) => [heading, cells[name] ?? ''] as const);
    await this.dialog.show(
      new TextPanel(this.dialog, 'dialog/details', (width) => glossary(entries, width), {
        title: 'The whole line',
      }),
    );
  }

  private select(operands: Operands): Promise<void> {
    const name = operands.last();
    if (name === undefined) throw operands.error('Say which one.');
    return this.apply(itemAt(this.definition.lineCommands, 0).name, this.itemNamed(name));
  }

  /** Shows an item and puts the cursor in one of its fields. */
  goTo(index: number, column?: string): void {
    const first =
      this.definition.lineCommands.length > 0 ? '' : this.columns.find(({ input }) => input)?.name;
    this.reveal(index);
    this.input.focus(this.fieldId(itemAt(this.items, index), column ?? first));
  }

  private locate(operands: Operands): void {
    const start = operands.last()?.toLowerCase();
    if (start === undefined) throw operands.error('Say how the name starts.');
    const names = this.completions().map((name) => name.trimStart().toLowerCase());
    const index = [
      names.findIndex((name) => name.startsWith(start)),
      names.findIndex((name) => name > start),
    ];
    this.top = index.find((found) => found >= 0) ?? names.length - 1;
    if (names.length > 0) this.goTo(this.top);
  }

  private sort(operands: Operands): void {
    const descending = operands.keyword('A', 'D') === 'D';
    const word = operands.last() ?? itemAt(this.columns, 0).name;
    const column = this.columns.find(
      ({ name, heading }) => sameName(name, word) || sameName(heading.slice(0, word.length), word),
    );
    if (!column)
      throw new KinsetError(`Sort by one of: ${this.columns.map(({ heading }) => heading).join(', ')}.`);
    const text = (item: Item): string => this.options.cells(item)[column.name] ?? '';
    this.items.sort(
      (a, b) => compareCells(text(a), text(b), column.alignment === 'right') * (descending ? -1 : 1),
    );
    this.top = 0;
  }

  override completions(): string[] {
    return this.items.map((item) => this.nameOf(item));
  }

  override helpAt(): Help | undefined {
    const { x, y } = this.cursor;
    const slot = y >= this.headerHeight - 2 ? this.slots.findLast((each) => each.x <= x) : undefined;
    return this.fields.help ?? (slot && { title: slot.column.heading, text: slot.column.help });
  }
}

/** Shows a list in which S chooses, and returns what was chosen. */
export async function pick<Item>(
  dialog: Dialog,
  id: string,
  options: ListOptions<Item, Item[]>,
): Promise<Item[]> {
  const chosen: Item[] = [];
  const list: ListPanel<Item, Item[]> = new ListPanel(dialog, id, {
    ...options,
    lineHandlers: (self) => ({
      S: (items) => {
        chosen.push(...items);
        self.close(chosen);
      },
      ...options.lineHandlers?.(self),
    }),
  });
  if (list.definition.popUp && list.items.length > 0) list.goTo(0);
  return (await dialog.show(list)) ?? [];
}
