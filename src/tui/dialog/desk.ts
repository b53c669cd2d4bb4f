import { itemAt, KinsetError } from '../../core/errors';
import { wrap } from '../../core/text-width';
import type { Display, Point, Size } from '../terminal/display';
import type { Key } from '../terminal/keys';
import { Canvas, type StyledCell } from './canvas';
import type { Message } from './chrome';
import { Dialog } from './dialog';
import { CommandHistory } from './history';
import type { Panel } from './panel';
import type { Profile } from './profile';
import { ASCII_DRAWING, loadTheme } from './theme';

export const SMALLEST: Size = { width: 80, height: 24 };
const SMALLEST_PART = 8;

/** What one logical screen does, from its first panel until it is left. */
export type Flow = (dialog: Dialog) => Promise<void>;

export interface DeskObserver {
  message?(message: Message): void;
  /** A message as it stands when its command is done. */
  settled?(message: Message): void;
  opened?(panel: Panel<unknown>): void;
  /** Every key has been dealt with, and the user's next is awaited. */
  idle?(dialog: Dialog): void;
}

/** The whole display: one or two logical screens, and the keys that go to the active one. */
export class Desk {
  readonly history = new CommandHistory();
  inserting = false;
  observer: DeskObserver | undefined;
  private dialogs: Dialog[] = [];
  private active = 0;
  /** Where the second screen starts; nothing if each has the whole display in turn. */
  private splitLine: number | undefined;
  private readonly typedAhead: Key[] = [];
  private readonly backgroundWork = new Set<Promise<void>>();
  private resuming = false;
  private ending: { resolve: () => void; reject: (error: unknown) => void } | undefined;

  constructor(
    readonly display: Display,
    readonly profile: Profile,
    private readonly secondFlow: Flow,
  ) {}

  /** Runs until the last logical screen is left. */
  run(flow: Flow): Promise<void> {
    this.display.listen({ key: (key) => this.receive(key), resize: () => this.refresh() });
    return new Promise((resolve, reject) => {
      this.ending = { resolve, reject };
      this.open(flow);
    });
  }

  private get current(): Dialog | undefined {
    return this.dialogs[this.active];
  }

  private get isTooSmall(): boolean {
    const { width, height } = this.display.size;
    return width < SMALLEST.width || height < SMALLEST.height;
  }

  private get size(): Size {
    const { width, height } = this.display.size;
    return { width: Math.max(width, SMALLEST.width), height: Math.max(height, SMALLEST.height) };
  }

  private get divider(): number | undefined {
    return this.splitLine && Math.min(this.splitLine, this.size.height - SMALLEST_PART);
  }

  sizeOf(dialog: Dialog): Size {
    const { size, divider } = this;
    if (divider === undefined) return size;
    return { ...size, height: dialog === this.dialogs[0] ? divider : size.height - divider };
  }

  private open(flow: Flow): void {
    const dialog = new Dialog(this);
    this.active = this.dialogs.push(dialog) - 1;
    dialog.task.begin();
    flow(dialog).then(
      () => this.closed(dialog),
      (error: unknown) => {
        this.closed(dialog, { error });
      },
    );
  }

  private closed(dialog: Dialog, failure?: { error: unknown }): void {
    dialog.task.end();
    this.dialogs = this.dialogs.filter((other) => other !== dialog);
    [this.active, this.splitLine] = [0, undefined];
    if (failure) this.current?.fail(failure.error);
    if (this.current) this.refresh();
    else if (failure) this.ending?.reject(failure.error);
    else this.ending?.resolve();
  }

  /** Divides the display at a line of the active screen. Near an edge, each screen gets all of it in turn. */
  split(line: number): void {
    const at = line + (this.active === 1 ? (this.divider ?? 0) : 0);
    this.splitLine = at >= SMALLEST_PART && this.size.height - at >= SMALLEST_PART ? at : undefined;
    if (this.dialogs.length === 1) {
      this.open(this.secondFlow);
      this.current?.say(
        'This is a second screen, with its own connection. SWAP changes over; END closes it.',
      );
    }
    this.refresh();
  }

  swap(): void {
    if (this.dialogs.length < 2) throw new KinsetError('There is only one screen. SPLIT opens a second.');
    this.active = 1 - this.active;
  }

  private refresh(): void {
    for (const dialog of this.dialogs) dialog.refresh();
    this.paint();
  }

  private receive(key: Key): void {
    const { current } = this;
    if (key.name === 'ctrl-l') this.display.repaint();
    else if (key.name === 'ctrl-c' && current && !current.isIdle) {
      this.typedAhead.length = 0;
      current.task.stop();
    } else if (!this.isTooSmall) {
      this.typedAhead.push(key);
      this.resume();
    } else if (key.name === 'ctrl-c') {
      this.ending?.reject(new KinsetError(this.sizeProblem));
    }
  }

  /** Hands waiting keys to the active screen for as long as it is idle. */
  resume(): void {
    if (this.resuming) return;
    this.resuming = true;
    try {
      for (let key; this.current?.isIdle && (key = this.typedAhead.shift());) this.current.press(key);
    } finally {
      this.resuming = false;
    }
    if (!this.current?.isIdle) return;
    this.paint();
    this.observer?.idle?.(this.current);
  }

  /** Notes work that a panel does while idle. */
  track(work: Promise<void>): void {
    const tracked: Promise<void> = work.finally(() => this.backgroundWork.delete(tracked));
    this.backgroundWork.add(tracked);
  }

  async finishBackgroundWork(): Promise<void> {
    await Promise.all(this.backgroundWork);
  }

  private get sizeProblem(): string {
    const { width, height } = this.display.size;
    return `This window is ${width}x${height}, and kinset needs at least ${SMALLEST.width}x${SMALLEST.height}.`;
  }

  private compose(): { rows: StyledCell[][]; cursor: Point } {
    if (this.isTooSmall) {
      const canvas = Canvas.blank(this.display.size);
      const text = `${this.sizeProblem} Enlarge it to go on where you were, or press Ctrl-C to leave.`;
      wrap(text, Math.max(canvas.width, 8)).forEach((line, y) => canvas.write(0, y, line, 'warning'));
      return { rows: canvas.rows, cursor: { x: 0, y: canvas.height - 1 } };
    }
    const { divider, active } = this;
    const pictures = (divider ? this.dialogs : this.dialogs.slice(active, active + 1)).map(({ image }) =>
      image.picture(),
    );
    const { x, y } = itemAt(pictures, divider ? active : 0).cursor;
    return {
      rows: pictures.flatMap(({ canvas }) => canvas.rows),
      cursor: { x, y: y + active * (divider ?? 0) },
    };
  }

  paint(): void {
    if (!this.current) return;
    const { hasColor, hasUnicode } = this.display;
    const theme = loadTheme(hasColor ? this.profile.options.theme : 'mono');
    const { rows, cursor } = this.compose();
    const shown = ({ text, style }: StyledCell) => ({
      text: hasUnicode ? text : (ASCII_DRAWING.get(text) ?? text),
      look: theme[style],
    });
    this.display.show({ rows: rows.map((row) => row.map(shown)), cursor });
  }
}
