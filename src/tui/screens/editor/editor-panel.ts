import { setTimeout as delay } from 'node:timers/promises';
import { KinsetError } from '../../../core/errors';
import { namesOf, type Column } from '../../../core/table';
import { graphemes } from '../../../core/text-width';
import { counted } from '../../../core/wording';
import type { EditRow } from '../../../engines/editor/edit-row';
import { Editing } from '../../../engines/editor/editing';
import type { Line } from '../../../engines/editor/lines';
import type { Session } from '../../../engines/editor/session';
import type { TableWindow } from '../../../engines/editor/window';
import type { Canvas } from '../../dialog/canvas';
import { lineCommandHints } from '../../dialog/line-commands';
import { Panel, type Context, type Help } from '../../dialog/panel';
import {
  commandName,
  type CommandDefinition,
  type LineCommandDefinition,
} from '../../dialog/panel-definition';
import type { Workspace } from '../workspace/workspace';
import { attributesOf } from './column-layout';
import { criteriaCommands } from './criteria-commands';
import { displayCommands } from './display-commands';
import { drawPane, type Drawing } from './grid';
import { runInteraction } from './interaction';
import { joinCommands } from './join-commands';
import { LINE_ACTIONS } from './line-actions';
import { LineFields } from './line-fields';
import { outputCommands } from './output-commands';
import { editorPrompts } from './prompts';
import { scrollCommands } from './scroll-commands';
import { searchCommands } from './search-commands';
import { sessionCommands } from './session-commands';
import { SessionDefinition } from './session-definition';
import { Sidelabels } from './sidelabels';
import { ValueFields } from './value-fields';
import { EditorView, type WindowColumn } from './view';

/** What the cursor was on when the user pressed Enter or a function key. */
export interface CursorPlace {
  window?: TableWindow | undefined;
  line?: Line | undefined;
  /** The line's number on its page, from 0. */
  lineNumber?: number | undefined;
  column?: Column | undefined;
  /** How far into the column's value. */
  offset?: number | undefined;
}

const COUNT_AGAIN_MS = 200;
const NEED_ALL_WINDOWS = ['JOIN', 'UNJOIN', 'SWITCH', 'START', 'INDENT', 'DIAGRAM'];

/** The relational browser and editor. */
export class EditorPanel extends Panel {
  readonly view: EditorView;
  readonly editing: Editing;
  readonly values: ValueFields;
  readonly lineFields = new LineFields(this.input);
  readonly lineActions = { ...LINE_ACTIONS };
  at: CursorPlace = {};
  private drawnLines: Drawing['drawnLines'] = new Map();
  private wantedCell: { row: EditRow; column: Column; offset: number } | undefined;
  private hasCautioned = false;
  private countWasStopped = false;
  wasCancelled = false;
  accessDefinition: SessionDefinition;

  constructor(
    readonly workspace: Workspace,
    readonly session: Session,
    id = 'editor/editor',
  ) {
    super(workspace.dialog, id);
    this.title = session.mode === 'edit' ? 'Edit' : 'Browse';
    this.accessDefinition = new SessionDefinition(session);
    this.view = new EditorView(session, workspace.dialog.profile.options);
    this.editing = new Editing(session, editorPrompts(workspace, this.view));
    this.values = new ValueFields(this.view, this.input);
    const groups = [
      scrollCommands,
      displayCommands,
      criteriaCommands,
      joinCommands,
      searchCommands,
      outputCommands,
      sessionCommands,
    ];
    const declared = this.definition.commands.map(commandName);
    const handlers = groups.flatMap((group) => Object.entries(group(this)));
    Object.assign(this.handlers, Object.fromEntries(handlers.filter(([name]) => declared.includes(name))));
  }

  override get context(): Context {
    const { mode, source, settings } = this.session;
    const editState = source.hasUncommitted
      ? 'uncommitted changes'
      : settings.autocommit
        ? 'autocommit'
        : 'autocommit off';
    return this.workspace.context(mode === 'edit' && !source.readOnlyReason ? editState : undefined);
  }

  override get hasScrollField(): boolean {
    return true;
  }

  override get hint(): string {
    const isFixed = this.session.chain.every(({ readOnlyReason }) => readOnlyReason);
    const canJoin = this.session.catalog.relationships.length > 0;
    return lineCommandHints(
      this.lineCommands.filter(({ name, writes }) => (name === 'J' ? canJoin : !writes || !isFixed)),
    );
  }

  override get readOnlyReason(): string | undefined {
    return this.view.readOnlyReason;
  }

  override get handledLineCommands(): string[] {
    return Object.keys(this.lineActions);
  }

  override obstacle(command: CommandDefinition | LineCommandDefinition): string | undefined {
    const name = commandName(command);
    const { sidelabeled, zoomed } = this.view;
    const isLineJoin = name === 'J' || name === 'UNJ';
    if (sidelabeled && (isLineJoin || NEED_ALL_WINDOWS.includes(name)))
      return `${name} needs the columns. SIDELABELS goes back to them.`;
    if (zoomed && (name === 'REPORT' || NEED_ALL_WINDOWS.includes(name)))
      return `${name} needs all the windows. ZOOM goes back to them.`;
    const isCriteria = !('variants' in command) && ['WHERE', 'SELECTION', 'SQL', 'COLUMNS'].includes(name);
    return (isCriteria ? this.accessDefinition.criteriaObstacle : undefined) ?? super.obstacle(command);
  }

  /** The window that a command is for: the named one, else the one under the cursor, else the lowest. */
  target(name?: string): TableWindow {
    if (name !== undefined) return this.view.window(name);
    const { window } = this.at;
    return this.view.single ?? (window && this.session.chain.includes(window) ? window : this.session.lowest);
  }

  /** The named column, else the one under the cursor. */
  targetColumn(name: string | undefined): WindowColumn {
    const { window, column } = this.at;
    if (name !== undefined) return this.view.shownColumn(name, window);
    if (window && column) return { window, column };
    throw new KinsetError('Name a column, or put the cursor on one.');
  }

  /** Brings every window in line with the current row above it. */
  async settle(): Promise<void> {
    this.view.size = this.size;
    await this.session.settle(this.size.height, this.dialog.task.signal);
    this.view.tidy();
    for (const window of this.session.chain) this.view.layout(window).measure();
  }

  override async prepare(): Promise<void> {
    const { session, dialog } = this;
    await this.settle();
    const givenUp = session.takeGivenUp();
    if (givenUp > 0) {
      dialog.mention(
        `${counted(givenUp, 'row')} flagged E left the window, and what was typed there is not saved.`,
      );
    }
    const [limited] = session.newlyLimited;
    session.newlyLimited.clear();
    if (!limited) return;
    const rows = counted(session.settings.fetchLimit, 'row');
    dialog.mention(
      `${limited.table.label} has more than the limit of ${rows}. COUNT says how many; MAX ROWS changes the limit.`,
    );
  }

  override async background(signal: AbortSignal, redraw: () => void): Promise<void> {
    // While the user keeps paging, starting the count again each time would only load the database.
    if (this.countWasStopped) await delay(COUNT_AGAIN_MS, undefined, { signal });
    this.countWasStopped = true;
    await this.session.countRows(signal, redraw);
    this.countWasStopped = false;
  }

  draw(canvas: Canvas): void {
    const { view, values, lineFields } = this;
    view.size = this.size;
    view.tidy();
    values.reset();
    lineFields.reset();
    const drawing: Drawing = { view, values, lineFields, drawnLines: new Map(), sawUnprintable: false };
    if (view.sidelabeled) new Sidelabels(view, view.sidelabeled).draw(canvas, drawing);
    else for (const pane of view.panes) drawPane(canvas, drawing, pane);
    this.drawnLines = drawing.drawnLines;

    const { row, column, offset = 0 } = this.wantedCell ?? {};
    const field = row && column && values.locate(row, column, offset);
    if (field) this.input.focus(field.id, graphemes(field.before).length);
    this.wantedCell = undefined;
    if (drawing.sawUnprintable && !this.hasCautioned && !view.readOnlyReason && !this.dialog.message) {
      this.hasCautioned = true;
      this.dialog.warn('Some bytes here are not text. They are protected; HEX ON edits them.');
    }
  }

  /** Scrolls to a row, if it is not in view, and puts the cursor on it. */
  goTo(window: TableWindow, row: EditRow, column?: Column, offset = 0): void {
    const { view } = this;
    view.bringIntoView(window);
    row.excluded = false;
    if (!window.lines.page(view.pageOf(window).shown).lines.some((line) => line.row === row))
      window.set.top = row;
    this.input.focus(this.lineFields.idOf(window, row));
    if (!column) return;
    view.layout(window).measure();
    if (view.sidelabeled) new Sidelabels(view, window).reveal(column, offset);
    else view.layout(window).reveal(column);
    this.wantedCell = { row, column, offset };
  }

  private cursorPlace(): CursorPlace {
    const { view, cursor, input } = this;
    const window = view.panes.find(({ y, height }) => cursor.y >= y && cursor.y < y + height)?.window;
    if (!window) return {};
    const drawn = this.drawnLines.get(cursor.y);
    const spot = this.values.spot(input.current?.id);
    const column = view.sidelabeled
      ? new Sidelabels(view, window).columnAt(cursor.y)
      : view.layout(window).slots.findLast(({ x }) => x <= cursor.x)?.column;
    const offset = spot && spot.piece.start + input.textBeforeCursor.length;
    return { window, line: drawn?.line, lineNumber: drawn?.number, column, offset };
  }

  override interact(command: CommandDefinition | undefined, proceed: () => Promise<void>): Promise<void> {
    this.at = this.cursorPlace();
    return runInteraction(this, command, proceed);
  }

  override helpAt(): (Help & { urgent?: boolean }) | undefined {
    const { window, line, column } = this.cursorPlace();
    const error = line?.row?.failure?.error;
    if (error) {
      const advice = 'Correct the row, or RETRY once the cause is gone. U in its Cmd field gives it up.';
      return {
        title: 'Why the row was refused',
        text: [error.message, error.detail, advice].filter(Boolean).join('\n\n'),
        urgent: true,
      };
    }
    if (!window || !column) return undefined;
    const facts = [
      `Type: ${column.type.declared || 'any'} (${attributesOf(column)})${column.nullable ? ', may be NULL' : ', never NULL'}`,
      column.defaultValue !== undefined && `Default: ${column.defaultValue}`,
      ...window.table.constraints
        .filter(({ columns }) => columns.includes(column.name))
        .map(({ name, text }) => `${name}: ${text}`),
      this.view.readOnlyReason ??
        window.protection(column) ??
        'Type over a value and press Enter to change it.',
    ];
    return { title: `${window.table.label}.${column.name}`, text: facts.filter(Boolean).join('\n') };
  }

  override completions(): string[] {
    const { chain, catalog } = this.session;
    return [
      ...chain.flatMap(({ table }) => namesOf(table.columns)),
      ...catalog.tables.map(({ label }) => label),
    ];
  }
}
