import { declaredWidth, isCharacter } from '../../../core/column-type';
import { KinsetError } from '../../../core/errors';
import { columnRuler } from '../../../core/ruler';
import type { Column } from '../../../core/table';
import { graphemes, slices } from '../../../core/text-width';
import { sameValue, type Value } from '../../../core/value';
import { counted, grouped } from '../../../core/wording';
import type { EditRow } from '../../../engines/editor/edit-row';
import { replacementLength, type Term } from '../../../engines/editor/matching';
import { inCase, replacedValues } from '../../../engines/editor/rewriting';
import { findAllHits, findHit, type Search, type SearchPoint } from '../../../engines/editor/search';
import type { TableWindow } from '../../../engines/editor/window';
import type { Canvas } from '../../dialog/canvas';
import type { Operands } from '../../dialog/operands';
import { Panel, type Handlers } from '../../dialog/panel';
import type { CommandDefinition } from '../../dialog/panel-definition';
import { edgeMessage, scrollDistance, takeScrollAmount } from '../../dialog/scrolling';
import type { Size } from '../../terminal/display';
import type { EditorPanel } from './editor-panel';
import { positionText } from './grid';
import { jobsFor } from './interaction';
import { changeTerms, describeTerm, parseSearch, soleTerm, type SearchRequest } from './search-operands';
import { ShownValue } from './shown-value';
import { valueFieldId, ValueFields } from './value-fields';
import type { WindowColumn } from './view';

const SLICE = 66;
const RULER_ABOVE = 20;
const PREVIEW_LINES = 8;
const LINE_FIELD = 'line:value';
const MARGIN = 6;

type Copies = Map<EditRow, Value>;

/** One column's value in slices. Changes are made to copies, which END hands back. */
class ExpandPanel extends Panel<Copies> {
  private copies: Copies = new Map();
  private readonly earlier: Copies[] = [];
  private readonly values: ValueFields;
  private start = 0;
  private last:
    | { term: Term; replacement: Term | undefined; backward: boolean; from: SearchPoint | undefined }
    | undefined;

  override readonly handlers: Handlers = {
    END: () => this.close(this.copies),
    UP: (operands) => this.changeRow(true, operands),
    DOWN: (operands) => this.changeRow(false, operands),
    LEFT: (operands) => this.slide(true, operands),
    RIGHT: (operands) => this.slide(false, operands),
    HEX: (operands) => this.setHex(operands.onOrOff(this.editor.view.options.hex)),
    FIND: (operands) => this.search(operands, (request) => [soleTerm(request, operands)]),
    CHANGE: (operands) => this.search(operands, (request) => changeTerms(request, operands)),
    RFIND: () => this.repeat(false),
    RCHANGE: () => this.repeat(true),
    UNDO: (operands) => this.undo(operands.keyword('LAST', 'ALL') === 'ALL'),
  };

  private readonly lineHandlers: Record<string, (count: number) => void> = {
    '>': (count) => this.moveTo(this.start + count),
    '+': (count) => this.moveTo(this.start + count),
    '<': (count) => this.moveTo(this.start - count),
    '-': (count) => this.moveTo(this.start - count),
    H: () => this.setHex(!this.editor.view.options.hex),
    LC: () =>
      this.keep([
        [this.row, inCase(this.editor.session.source, this.column, this.copyOf(this.row), 'lower')],
      ]),
    UC: () =>
      this.keep([
        [this.row, inCase(this.editor.session.source, this.column, this.copyOf(this.row), 'upper')],
      ]),
    UL: () => this.undo(false),
    UA: () => this.undo(true),
  };

  constructor(
    private readonly editor: EditorPanel,
    private readonly window: TableWindow,
    private readonly column: Column,
    private row: EditRow,
  ) {
    super(editor.dialog, 'editor/expand');
    this.title = `${window.table.label}.${column.name}`;
    this.values = new ValueFields(editor.view, this.input);
    this.input.focus(valueFieldId(row, column));
  }

  override get readOnlyReason(): string | undefined {
    return this.editor.view.protection({ window: this.window, row: this.row }, this.column);
  }

  override get handledLineCommands(): string[] {
    return Object.keys(this.lineHandlers);
  }

  private copyOf(row: EditRow): Value {
    return (this.copies.has(row) ? this.copies.get(row) : row.value(this.column)) ?? null;
  }

  private get shown(): ShownValue {
    const value = this.copies.has(this.row) ? this.copies.get(this.row) : this.row.value(this.column);
    return new ShownValue(value, this.column, this.editor.view.notation);
  }

  override wantedSize(): Size {
    const mayBeLong = (declaredWidth(this.column.type) ?? Infinity) > SLICE;
    return {
      width: SLICE + MARGIN + 2,
      height: 5 + this.editor.view.rowHeight + (mayBeLong ? PREVIEW_LINES : 0),
    };
  }

  override async prepare(): Promise<void> {
    this.window.set.top = this.row;
    await this.window.lines.fill(1, this.dialog.task.signal);
  }

  draw(canvas: Canvas): void {
    const { shown, window, row, start } = this;
    const length =
      typeof shown.value === 'string' && !shown.bytes
        ? shown.value.length
        : shown.value === null
          ? 0
          : (shown.bytes ?? shown.text).length;
    const declared = declaredWidth(this.column.type);
    canvas.write(
      1,
      0,
      `Width ${declared === undefined ? 'unlimited' : grouped(declared)}, ${grouped(length)} used`,
      'label',
    );
    canvas.writeRight(0, `Row ${positionText(window)} `, 'label');
    const width = Math.max(1, Math.min(SLICE, Math.max(declared ?? Infinity, shown.width) - start));

    if ((declared ?? Infinity) > RULER_ABOVE) canvas.write(MARGIN, 2, columnRuler(start, width), 'rule');
    canvas.field({ id: LINE_FIELD, x: 1, y: 3, width: 4, value: '', style: 'input', filler: '_' });
    this.values.reset();
    this.values.draw(canvas, { window, row }, shown, shown.piece(start, width), { x: MARGIN, y: 3, width });
    const y = 3 + this.editor.view.rowHeight;
    canvas.write(MARGIN, y, `Col: ${grouped(start + 1)}`, 'label');
    canvas.writeRight(y, `Col: ${grouped(start + SLICE)}  `, 'label');
    const following = shown.text.slice(start, start + SLICE * PREVIEW_LINES * 4).split('\n', PREVIEW_LINES);
    const preview = following.flatMap((line) => (line === '' ? [''] : slices(line, SLICE)));
    if (preview.length > 1)
      preview.forEach((line, index) => canvas.write(MARGIN, y + 2 + index, line, 'quiet'));
  }

  private keep(changes: readonly (readonly [EditRow, Value])[]): void {
    const real = changes.filter(([row, value]) => !sameValue(value, this.copyOf(row)));
    if (real.length === 0) return;
    this.earlier.push(this.copies);
    this.copies = new Map([...this.copies, ...real]);
    for (const [row] of real) row.pinned = true;
    this.dialog.say('END keeps the change; CANCEL drops it.');
  }

  private undo(all: boolean): void {
    const [copies] = this.earlier.splice(all ? 0 : -1);
    if (copies) this.copies = copies;
    else this.dialog.say('There is nothing to undo here.');
  }

  private setHex(hex: boolean): void {
    this.editor.view.options = { ...this.editor.view.options, hex };
  }

  private moveTo(start: number): void {
    const { shown } = this;
    const last = Math.max((shown.bytes ?? shown.text).length, (declaredWidth(this.column.type) ?? 0) - 1);
    const from = Math.max(0, Math.min(start, last));
    // A slice must not begin inside a character.
    const lead = graphemes(shown.text.slice(Math.max(0, from - 32), from + 1)).at(-1) ?? ' ';
    this.start = shown.bytes || from >= shown.text.length ? from : from - lead.length + 1;
  }

  private slide(back: boolean, operands: Operands): void {
    const amount = takeScrollAmount(operands) ?? 'Page';
    operands.done();
    const { shown, start } = this;
    const piece = shown.piece(start, SLICE);
    const room = Math.max(declaredWidth(this.column.type) ?? 0, (shown.bytes ?? shown.text).length + 1);
    if (amount === 'Max') this.moveTo(back ? 0 : (shown.bytes ?? shown.text).length - SLICE + 1);
    else if (back || piece.end < room)
      this.moveTo(start + scrollDistance(amount, back ? SLICE : piece.end - start, back) * (back ? -1 : 1));
    if (this.start === start)
      this.dialog.say(back ? 'This is the start of the value.' : 'This is the end of the value.');
  }

  private async changeRow(back: boolean, operands: Operands): Promise<void> {
    const amount = takeScrollAmount(operands);
    const { lines } = this.window;
    const { signal } = this.dialog.task;
    if (amount === 'Max' && back) lines.toStart();
    else if (amount === 'Max') await lines.toEnd(1, signal);
    else await lines.scroll((typeof amount === 'number' ? amount : 1) * (back ? -1 : 1), signal);
    await lines.fill(1, signal);
    if (!this.window.currentRow) await lines.scroll(back ? -1 : 1, signal);
    const row = this.window.currentRow;
    if (!row || row === this.row) this.dialog.say(edgeMessage(back));
    else [this.row, this.start] = [row, 0];
  }

  private async search(
    operands: Operands,
    termsOf: (request: SearchRequest) => (Term | 'errors')[],
  ): Promise<void> {
    const request = parseSearch(operands, this.editor.view.options.hex);
    const [term, replacement] = termsOf(request);
    if (request.columnName !== undefined || typeof term !== 'object' || replacement === 'errors') {
      throw operands.error('Here only this column is searched, for a value.');
    }
    const { direction } = request;
    const from =
      direction === 'FIRst' || direction === 'LASt'
        ? undefined
        : { segment: this.row, column: this.column, offset: this.start };
    this.last = { term, replacement, backward: direction === 'PREv' || direction === 'LASt', from };
    await this.repeat(replacement !== undefined, request.all);
  }

  private async repeat(changes: boolean, all = false): Promise<void> {
    const { last, column, dialog } = this;
    if (!last || changes !== (last.replacement !== undefined))
      throw new KinsetError(`There is no ${changes ? 'CHANGE' : 'FIND'} to repeat.`);
    const { term, replacement, backward } = last;
    const search: Search = {
      window: this.window,
      term,
      columns: [column],
      overrides: this.copies,
      deleted: changes ? false : undefined,
    };
    const next = all ? undefined : await findHit(search, last.from, backward, dialog.task);
    const rows = all ? [...(await findAllHits(search, dialog.task)).values()] : next ? [[next]] : [];
    const hit = rows[0]?.[0];
    const step = replacement ? replacementLength(replacement) : 1;
    last.from = hit && {
      segment: hit.row,
      column,
      offset: backward ? hit.offset : hit.length ? hit.offset + step : Infinity,
    };
    if (!hit)
      return dialog.warn(`${describeTerm(term)} is not found. Repeat it to go on from the other end.`);
    dialog.say(`${describeTerm(term)} is found${all ? ` in ${counted(rows.length, 'row')}` : ''}.`);
    if (replacement) {
      const { source } = this.editor.session;
      const replaced = rows.flatMap((hits) => {
        const value =
          replacedValues(source, hits, term, replacement, (row) => this.copyOf(row)).get(column) ?? null;
        return hits.slice(0, 1).map(({ row }) => [row, value] as const);
      });
      this.keep(replaced);
    }
    Object.assign((this.row = hit.row), { excluded: false, pinned: true });
    if (hit.offset < this.start || hit.offset + hit.length > this.start + SLICE)
      this.moveTo(hit.offset + hit.length > SLICE ? hit.offset : 0);
    this.input.focus(
      valueFieldId(hit.row, column, this.start),
      graphemes(this.shown.text.slice(this.start, hit.offset)).length,
    );
  }

  override async interact(_: CommandDefinition | undefined, proceed: () => Promise<void>): Promise<void> {
    await this.dialog.offerLineCommands(this);
    const typed = this.input.edits.get(LINE_FIELD)?.trim().toUpperCase() ?? '';
    const [, name = typed, count] = /^([<>+-])(\d*)$/.exec(typed) ?? [];
    const command = this.definition.lineCommands.find((each) => each.name === name.replace(/^HEX?$/, 'H'));
    const obstacle = command
      ? this.obstacle(command)
      : `${typed} is not a line command here. Type / to list them.`;
    if (typed && obstacle) throw new KinsetError(obstacle, { field: LINE_FIELD });
    this.keep(this.values.read().map(({ row, values }) => [row, values.get(this.column) ?? null]));
    this.discardTyping();
    if (command) this.lineHandlers[command.name]?.(Number(count) || SLICE);
    const wasInValue = this.values.spot(this.input.current?.id);
    await proceed();
    const hasMoved = wasInValue && (wasInValue.row !== this.row || wasInValue.piece.start !== this.start);
    if (hasMoved && !this.input.hasFocusRequest)
      this.input.focus(valueFieldId(this.row, this.column, this.start));
  }
}

export async function expand(editor: EditorPanel, { window, column }: WindowColumn): Promise<void> {
  const { at, view, dialog } = editor;
  const page = window.lines.page(view.pageOf(window).shown).lines;
  const row = (at.window === window ? at.line?.row : undefined) ?? page.find((line) => line.row)?.row;
  if (!row) throw new KinsetError(`${window.table.label} has no row in view to expand.`);
  const room = view.sidelabeled ? view.options.sidelabelWidth : view.layout(window).width(column);
  if (!isCharacter(column.type) && new ShownValue(row.value(column), column, view.notation).width <= room) {
    throw new KinsetError(
      `${column.name} is shown whole already. EXPAND is for text, bytes and values that are cut.`,
    );
  }
  const { top } = window.set;
  const copies = await dialog.show(new ExpandPanel(editor, window, column, row));
  dialog.message = undefined;
  if (top && window.set.segments.includes(top)) window.set.top = top;
  const typed = Array.from(copies ?? [], ([each, value]) => ({
    window,
    row: each,
    values: new Map([[column, value]]),
  }));
  await editor.editing.run(jobsFor(typed), dialog.task);
}
