import { KinsetError } from '../../core/errors';
import type { Point, Size } from '../terminal/display';
import type { Canvas } from './canvas';
import type { Dialog } from './dialog';
import { COMMAND_FIELD, FieldInput } from './field-input';
import { lineCommandHints } from './line-commands';
import type { Operands } from './operands';
import {
  panelDefinition,
  type CommandDefinition,
  type LineCommandDefinition,
  type PanelDefinition,
} from './panel-definition';

export const SCROLL_FIELD = 'scroll';

export type Handler = (operands: Operands) => Promise<void> | void;

/** By the command's name in capitals. */
export type Handlers = Record<string, Handler>;

/** A command ran, and some of what it did was refused. It is not offered again, since it would run twice. */
export class CommandRefused extends KinsetError {}

export interface Help {
  title: string;
  text: string;
}

/** What stands at the right of the title bar. */
export interface Context {
  text: string;
  /** The data is such that a slip would be costly. */
  alarming?: boolean | undefined;
}

/** One screenful: it draws its body as cells and fields, reads what was typed, and runs its commands. */
export abstract class Panel<Result = never> {
  readonly definition: PanelDefinition;
  readonly input = new FieldInput();
  readonly handlers: Handlers = {};
  title: string;
  ownContext: (() => Context) | undefined;
  /** The size of the body, and where the cursor was in it when the user last pressed Enter or a function key. */
  size: Size = { width: 80, height: 20 };
  cursor: Point = { x: 0, y: -1 };
  outcome: { result: Result | undefined } | undefined;

  constructor(
    readonly dialog: Dialog,
    id: string,
  ) {
    this.definition = panelDefinition(id);
    this.title = this.definition.title;
  }

  abstract draw(canvas: Canvas): void;

  /** Fetches whatever the next drawing needs. */
  prepare?(): Promise<void>;

  /** Work for while the user is not waiting. It is stopped by their next Enter or function key. */
  background?(signal: AbortSignal, redraw: () => void): Promise<void>;

  /** Enter, with no command. */
  enter?(): Promise<void> | void;

  /** What a word on the command line selects, if the panel has options. */
  option?(text: string): (() => Promise<void> | void) | undefined;

  /** Help on whatever the cursor is on. `urgent` help comes before that of the current message. */
  helpAt?(): (Help & { urgent?: boolean }) | undefined;

  /** Names for Tab to complete on the command line. */
  completions?(): readonly string[];

  /** Takes pasted text that has several lines. Returns whether it did. */
  pasteLines?(lines: readonly string[]): boolean;

  /** Reads what was typed, then runs the command, if there is one, by calling `proceed`. */
  interact?(command: CommandDefinition | undefined, proceed: () => Promise<void>): Promise<void>;

  /** Why nothing here may change data, if that is so. */
  get readOnlyReason(): string | undefined {
    return undefined;
  }

  /** Why a command is not available just now, if it is not. */
  obstacle(command: CommandDefinition | LineCommandDefinition): string | undefined {
    return command.writes ? this.readOnlyReason : undefined;
  }

  /** Whether a command is worth its place on the key line just now. */
  advertises(command: CommandDefinition): boolean {
    return !this.obstacle(command);
  }

  get context(): Context {
    return this.ownContext?.() ?? this.dialog.context();
  }

  get hasScrollField(): boolean {
    return false;
  }

  get lineCommands(): LineCommandDefinition[] {
    return this.definition.lineCommands.filter((command) => !this.obstacle(command));
  }

  /** The names of the line commands that the panel can run. */
  get handledLineCommands(): string[] {
    return [];
  }

  get hint(): string {
    return lineCommandHints(this.lineCommands);
  }

  /** How large a pop-up's body wants to be. */
  wantedSize(most: Size): Size {
    return most;
  }

  /** Forgets what was typed in the body. */
  discardTyping(which: (id: string) => boolean = () => true): void {
    for (const id of this.input.edits.keys()) {
      if (id !== COMMAND_FIELD && id !== SCROLL_FIELD && which(id)) this.input.edits.delete(id);
    }
  }

  close(result?: Result): void {
    this.outcome = { result };
  }
}
