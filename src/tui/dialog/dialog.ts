import { Cancelled, KinsetError, messageOf } from '../../core/errors';
import type { Key } from '../terminal/keys';
import { Activity } from './activity';
import type { Message } from './chrome';
import { findCommand, parseCommand, unknownCommand } from './command-line';
import { commonHandlers, offerLineCommands } from './common-commands';
import type { Desk } from './desk';
import { COMMAND_FIELD } from './field-input';
import { Keyboard, type Attention } from './keyboard';
import { splitChain } from './operands';
import { CommandRefused, type Context, type Handlers, type Panel } from './panel';
import { commandName, commandSet, distinct, type CommandDefinition } from './panel-definition';
import type { Profile } from './profile';
import { ScreenImage } from './screen-image';
import { acceptScrollField } from './scrolling';

/** A logical screen: a stack of panels, and the loop that turns each Enter or function key into a command. */
export class Dialog {
  readonly stack: Panel<unknown>[] = [];
  readonly task: Activity;
  readonly image = new ScreenImage(this);
  /** Commands still to run, each on whichever panel is then on top. */
  readonly chain: string[] = [];
  /** The common commands that the application supplies. */
  readonly applicationHandlers: Handlers = {};
  /** A further command set, for as long as something such as the tutorial needs it. */
  extraCommands: string | undefined;
  context: () => Context = () => ({ text: '' });
  message: Message | undefined;
  /** The message that was showing when the user last pressed Enter or a function key. */
  previousMessage: Message | undefined;
  /** Whether a jump is on its way back to the main menu. */
  isJumping = false;
  private readonly keyboard = new Keyboard(this);
  private readonly leaving = new Set<Panel<unknown>>();
  private lastSettled: Message | undefined;
  private wake: ((attention: Attention | undefined) => void) | undefined;

  constructor(readonly desk: Desk) {
    this.task = new Activity(() => desk.paint());
  }

  get profile(): Profile {
    return this.desk.profile;
  }

  get isIdle(): boolean {
    return this.wake !== undefined;
  }

  say(text: string, detail?: string): void {
    this.announce({ text, style: 'notice', detail });
  }

  warn(text: string, detail?: string): void {
    this.announce({ text, style: 'warning', detail });
  }

  /** Tells of something that happened by the way. An error that is showing matters more, and takes it into its long form. */
  mention(text: string): void {
    const { message } = this;
    if (message?.style === 'error') message.detail = [message.detail, text].filter(Boolean).join('\n\n');
    else this.warn(text);
  }

  /** Shows a failure. One that is not the user's to mend still leaves the application running. */
  fail(error: unknown): void {
    if (error instanceof KinsetError) {
      this.announce({
        // A flag in brackets is for the shell. Here the cursor goes to its field.
        text: error.field ? error.message.replace(/ \(--[a-z-]+\)/g, '') : error.message,
        style: error instanceof Cancelled ? 'warning' : 'error',
        detail: error.detail,
      });
    } else {
      const detail = `This is a fault in kinset. Please report it with these lines.\n\n${(error instanceof Error && error.stack) || ''}`;
      this.announce({ text: `Internal error: ${messageOf(error)}`, style: 'error', detail });
    }
  }

  private announce(message: Message): void {
    this.message = message;
    this.desk.observer?.message?.(message);
  }

  /** Runs a panel until it closes, and returns what it closed with. */
  async show<Result>(panel: Panel<Result>): Promise<Result | undefined> {
    this.checkHandlers(panel);
    this.desk.observer?.opened?.(panel);
    this.stack.push(panel);
    try {
      while (!panel.outcome) {
        this.image.fit(panel);
        await this.guard(panel, () => panel.prepare?.());
        const attention = await this.nextAttention(panel);
        if (attention) await this.guard(panel, () => this.attend(panel, attention), attention);
      }
      return panel.outcome.result;
    } finally {
      this.stack.pop();
      this.leaving.delete(panel);
    }
  }

  commandsOf(panel: Panel<unknown>): CommandDefinition[] {
    const { commands, popUp, root } = panel.definition;
    const sets = ['common', !popUp && 'application', this.extraCommands];
    const common = sets.flatMap((name) => (name ? commandSet(name).commands : []));
    return distinct([
      ...commands,
      ...common.filter(({ name }) => !root || !['RETURN', 'CANcel'].includes(name)),
    ]);
  }

  private handlersOf(panel: Panel<unknown>): Handlers {
    return { ...this.applicationHandlers, ...commonHandlers(this, panel), ...panel.handlers };
  }

  private checkHandlers(panel: Panel<unknown>): void {
    const handled = Object.keys(this.handlersOf(panel));
    const lineCommands = panel.definition.lineCommands.filter(({ destination }) => !destination);
    const idle =
      this.commandsOf(panel).find((command) => !handled.includes(commandName(command))) ??
      lineCommands.find(({ name }) => !panel.handledLineCommands.includes(name));
    if (idle) throw new Error(`${idle.name} of ${panel.definition.id} has no handler`);
  }

  /** Leaves every panel as END would, then runs commands on the main menu. */
  jump(commands: readonly string[]): void {
    for (const panel of this.stack) if (!panel.definition.root) this.leaving.add(panel);
    this.chain.unshift(...commands);
    this.isJumping = true;
  }

  offerLineCommands(panel: Panel<unknown>): Promise<void> {
    return offerLineCommands(this, panel);
  }

  /** Takes a key while idle. */
  press(key: Key): void {
    const panel = this.stack.at(-1);
    const attention = panel && this.keyboard.press(panel, key);
    if (!attention) return;
    [this.previousMessage, this.message] = [this.message, undefined];
    this.wake?.(attention);
  }

  /** Has the top panel fetch and draw itself again, as after a resize. */
  refresh(): void {
    this.wake?.(undefined);
  }

  private async nextAttention(panel: Panel<unknown>): Promise<Attention | undefined> {
    this.image.draw();
    if (this.message && this.message !== this.lastSettled)
      this.desk.observer?.settled?.((this.lastSettled = this.message));
    if (panel.definition.root) this.isJumping = false;
    if (this.leaving.delete(panel)) return { command: 'END', isLeaving: true };
    const chained = panel.definition.popUp ? undefined : this.chain.shift();
    if (chained !== undefined) {
      this.message = undefined;
      return { command: chained, typed: chained };
    }

    this.task.end();
    const background = new AbortController();
    const redraw = (): void => {
      if (background.signal.aborted) return;
      this.image.draw();
      this.desk.paint();
    };
    const attention = await new Promise<Attention | undefined>((resolve) => {
      this.wake = (woken) => {
        this.wake = undefined;
        background.abort();
        this.task.begin();
        resolve(woken);
      };
      this.desk.resume();
      const failed = (error: unknown): void => {
        // Stopping is no failure, but a lost connection must be told of, whoever found it.
        if (error instanceof Cancelled || (error instanceof Error && error.name === 'AbortError')) return;
        this.fail(error);
        redraw();
      };
      if (this.isIdle && panel.background)
        this.desk.track(panel.background(background.signal, redraw).catch(failed));
    });
    if (attention?.typed === undefined) return attention;
    const [command = '', ...rest] = splitChain(attention.command);
    this.chain.unshift(...rest);
    return { command, typed: attention.command === attention.typed ? command : attention.typed };
  }

  private async attend(panel: Panel<unknown>, { command: text, typed, isLeaving }: Attention): Promise<void> {
    panel.cursor = this.image.cursorInBody(panel);
    const commands = this.commandsOf(panel);
    const isJump = text.startsWith('=');
    const choose = text && !isJump ? panel.option?.(text) : undefined;
    const parsed = choose ? undefined : parseCommand(commands, text);
    const proceed = async (): Promise<void> => {
      const obstacle = parsed && panel.obstacle(parsed.command);
      if (obstacle) throw new KinsetError(obstacle);
      if (isJump) this.jump(text.slice(1).trim() ? [text.slice(1).trim()] : []);
      else if (choose) await choose();
      else if (parsed) await this.handlersOf(panel)[commandName(parsed.command)]?.(parsed.operands);
      else if (text) throw unknownCommand(commands, text, panel.definition.lineCommands);
      else await panel.enter?.();
    };
    if (typed !== undefined) panel.input.take(COMMAND_FIELD);
    if (parsed?.command.early) await proceed();
    else {
      // A slip there must not keep anyone from leaving.
      if (!isJump && parsed?.command.name !== 'END') acceptScrollField(panel);
      await (panel.interact?.(parsed?.command, proceed) ?? proceed());
    }
    if (isLeaving && !panel.outcome) this.abandonChain();
    if (typed && !panel.input.hasFocusRequest) panel.input.focus(COMMAND_FIELD);
  }

  private abandonChain(): string[] {
    this.leaving.clear();
    this.isJumping = false;
    return this.chain.splice(0);
  }

  /** A failure stops the chain. What was typed comes back to the command line, to be corrected. */
  private async guard(
    panel: Panel<unknown>,
    work: () => Promise<void> | undefined,
    attention?: Attention,
  ): Promise<void> {
    try {
      await work();
    } catch (error) {
      // A panel that cannot fetch after a failure must not hide the failure.
      if (!attention && this.message?.style === 'error' && error instanceof KinsetError)
        this.mention(error.message);
      else this.fail(error);
      this.task.renew();
      const rest = this.abandonChain();
      const field = error instanceof KinsetError ? error.field : undefined;
      const unrun = error instanceof CommandRefused ? rest : [attention?.typed, ...rest];
      if (attention?.typed && unrun.length > 0 && !(error instanceof Cancelled))
        this.keyboard.giveBack(panel, unrun.join('; '));
      if (field !== undefined) panel.input.focus(field);
    }
  }

  knows(panel: Panel<unknown>, text: string): boolean {
    return text.startsWith('=') || findCommand(this.commandsOf(panel), text) !== undefined;
  }
}
