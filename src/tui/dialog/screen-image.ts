import { wrap } from '../../core/text-width';
import type { Point, Size } from '../terminal/display';
import { Canvas, type Area } from './canvas';
import { bodyArea, drawFullPanel, drawMessage, drawPopUp, drawTitle, keyLine } from './chrome';
import type { Dialog } from './dialog';
import type { Panel } from './panel';

/** A few lines of guidance that stay at the foot of whichever panel is showing. */
export interface Banner {
  heading: string;
  text: string;
}

/**
 * The picture of a logical screen. Panels are drawn only when they are at rest; typing, messages and progress are
 * laid over that drawing, so a key costs no panel code and work in progress is never seen half done.
 */
export class ScreenImage {
  /** Given the text of the screen, what to show below it. */
  banner: { height: number; content: (screen: string) => Banner } | undefined;
  private drawn: { canvas: Canvas; panel: Panel<unknown>; hint: string } | undefined;

  constructor(private readonly dialog: Dialog) {}

  private get size(): Size {
    return this.dialog.desk.sizeOf(this.dialog);
  }

  private get messageLine(): number {
    return this.size.height - (this.dialog.profile.options.showKeys ? 2 : 1);
  }

  private get panelHeight(): number {
    return this.messageLine - (this.banner?.height ?? 0);
  }

  /** Tells a panel how large its body is. */
  fit(panel: Panel<unknown>): Area {
    const area = bodyArea(panel, { width: this.size.width, height: this.panelHeight });
    panel.size = { width: area.width, height: area.height };
    return area;
  }

  cursorInBody(panel: Panel<unknown>): Point {
    const [{ x, y }, body] = [panel.input.cursor, this.fit(panel)];
    return { x: x - body.x, y: y - body.y };
  }

  draw(): void {
    const { dialog, size } = this;
    const canvas = Canvas.blank(size);
    const panels = dialog.stack.slice(
      Math.max(
        0,
        dialog.stack.findLastIndex(({ definition }) => !definition.popUp),
      ),
    );
    const panel = panels.at(-1);
    if (!panel) return;
    if (panels[0]?.definition.popUp) drawTitle(canvas, 'Starting', dialog.context());
    for (const each of panels) {
      (each.definition.popUp ? drawPopUp : drawFullPanel)(canvas, each, this.fit(each));
      each.input.arrange(canvas.fields.splice(0), size);
      if (each !== panel) each.input.paint(canvas);
    }
    if (dialog.profile.options.showKeys) {
      const commands = dialog.commandsOf(panel).filter((command) => panel.advertises(command));
      canvas.spans(1, size.height - 1, keyLine(dialog.profile.keys, commands, size.width));
    }
    this.drawn = { canvas, panel, hint: panel.hint };
    if (this.banner) this.drawBanner(canvas, this.banner.content(this.picture().canvas.text));
  }

  private drawBanner(canvas: Canvas, { heading, text }: Banner): void {
    const area = canvas.part({
      x: 0,
      y: this.panelHeight,
      width: canvas.width,
      height: this.banner?.height ?? 0,
    });
    area.fill(0, '─', 'coach');
    area.write(2, 0, ` ${heading} `, 'coach');
    wrap(text, area.width - 2).forEach((line, index) => area.write(1, index + 1, line, 'coach'));
  }

  picture(): { canvas: Canvas; cursor: Point } {
    const { dialog, drawn } = this;
    const canvas = drawn?.canvas.copy() ?? Canvas.blank(this.size);
    drawn?.panel.input.paint(canvas);
    if (dialog.desk.inserting) canvas.write(Math.floor(canvas.width / 2) - 4, 0, ' Insert ', 'typed');
    drawMessage(canvas, this.messageLine, dialog.task.message ?? dialog.message, drawn?.hint ?? '');
    return { canvas, cursor: drawn?.panel.input.cursor ?? { x: 0, y: 0 } };
  }
}
