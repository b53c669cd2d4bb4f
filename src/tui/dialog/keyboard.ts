import { listed } from '../../core/wording';
import type { Key } from '../terminal/keys';
import { complete } from './command-line';
import type { Dialog } from './dialog';
import { COMMAND_FIELD } from './field-input';
import type { Panel } from './panel';

/** Enter or a function key, as the command that it stands for. */
export interface Attention {
  command: string;
  /** What it took from the command line, if anything. */
  typed?: string;
  /** It is the END that a jump gives to each panel on its way. */
  isLeaving?: boolean;
}

const MOST_CANDIDATES = 12;

/** Turns keys into typing on a panel, and Enter and the function keys into commands. */
export class Keyboard {
  /** A failed command that is back on the command line, untouched since. */
  private leftOver: { panel: Panel<unknown>; text: string } | undefined;

  constructor(private readonly dialog: Dialog) {}

  /** Puts a command that has not run back on the command line. Enter tries it again; a function key passes it by. */
  giveBack(panel: Panel<unknown>, text: string): void {
    panel.input.edits.set(COMMAND_FIELD, text);
    panel.input.focus(COMMAND_FIELD);
    this.leftOver = { panel, text };
  }

  press(panel: Panel<unknown>, key: Key): Attention | undefined {
    const { desk, profile } = this.dialog;
    let refusal: string | undefined;
    switch (key.name) {
      case 'enter':
        return this.attention(panel, '');
      case 'function':
        return this.attention(panel, profile.keyCommand(key.number), `F${key.number}`);
      case 'page-up':
      case 'page-down':
        return this.attention(panel, key.name === 'page-up' ? 'UP' : 'DOWN', 'That key');
      case 'escape':
        return panel.definition.popUp ? { command: panel.definition.escape ?? 'END' } : undefined;
      case 'insert':
        desk.inserting = !desk.inserting;
        break;
      case 'ctrl-c':
        this.dialog.say('Nothing is running. END leaves this panel, and =X leaves kinset.');
        break;
      case 'text':
      case 'paste':
        refusal = this.type(panel, key.text);
        break;
      default:
        if (key.name !== 'tab' || !this.complete(panel)) refusal = panel.input.press(key.name);
    }
    if (refusal) this.dialog.warn(refusal);
    const typedThere = 'text' in key && panel.input.current?.id === COMMAND_FIELD;
    if (typedThere || this.commandLine(panel) !== this.leftOver?.text) this.leftOver = undefined;
    return undefined;
  }

  private commandLine(panel: Panel<unknown>): string {
    return panel.input.edits.get(COMMAND_FIELD)?.trim() ?? '';
  }

  private type(panel: Panel<unknown>, text: string): string | undefined {
    const { input } = panel;
    const lines = text
      .replace(/[\r\n]+$/, '')
      .split(/\r\n?|\n/)
      .map((line) => line.replaceAll('\t', '  ').replace(/\p{Cc}/gu, ''));
    if (lines.length > 1 && panel.pasteLines?.(lines)) {
      this.dialog.refresh();
      return undefined;
    }
    // Typing straight after a failed command starts a new one; moving into it first corrects it.
    const startsAnew =
      this.leftOver?.panel === panel && input.current?.id === COMMAND_FIELD && input.textBeforeCursor === '';
    if (startsAnew && !this.dialog.desk.inserting) input.take(COMMAND_FIELD);
    return input.type(lines.join(' '), this.dialog.desk.inserting);
  }

  /** Tab at the end of a word on the command line completes it. Returns whether it did anything. */
  private complete(panel: Panel<unknown>): boolean {
    const { input } = panel;
    const before = input.textBeforeCursor;
    if (
      input.current?.id !== COMMAND_FIELD ||
      !/\S$/.test(before) ||
      before.trim() !== this.commandLine(panel)
    )
      return false;
    const { line, candidates } = complete(
      before,
      this.dialog.commandsOf(panel),
      () => panel.completions?.() ?? [],
    );
    if (candidates.length === 0) return false;
    input.edits.set(COMMAND_FIELD, '');
    input.home();
    input.type(line, false);
    const shown =
      candidates.length > MOST_CANDIDATES ? [...candidates.slice(0, MOST_CANDIDATES), 'more'] : candidates;
    if (candidates.length > 1) this.dialog.say(listed(shown, 'or'));
    else this.dialog.message = undefined;
    return true;
  }

  /** Text on the command line becomes the operands of a key's command, unless it is a command itself. */
  private attention(panel: Panel<unknown>, keyCommand: string, keyName?: string): Attention | undefined {
    const { dialog } = this;
    const typed = this.commandLine(panel);
    if (keyName && !dialog.knows(panel, keyCommand)) {
      dialog.warn(
        keyCommand
          ? `${keyName} is ${keyCommand}, which this panel does not have.`
          : `${keyName} is not set. KEYS sets it.`,
      );
      return undefined;
    }
    if (/^(HELP|RETRIEVE|SWAP|SPLIT)$/i.test(keyCommand)) return { command: keyCommand };
    if (keyName && this.leftOver?.panel === panel) return { command: keyCommand, typed: '' };
    if (!/:\/\/[^/]*:[^/]*@/.test(typed)) dialog.desk.history.add(typed);
    const wins = !keyName || (dialog.knows(panel, typed) && !/^\w$/.test(typed));
    const command = wins
      ? typed
      : `${keyCommand} ${/^(END|RETURN|CANCEL)$/i.test(keyCommand) ? '' : typed}`.trim();
    return { command, typed };
  }
}
