import { KinsetError } from '../../core/errors';
import { sameName } from '../../core/names';
import { textWidth } from '../../core/text-width';
import type { Canvas } from './canvas';
import type { Dialog } from './dialog';
import { Panel } from './panel';

export type MenuActions = Record<string, () => Promise<void> | void>;

const COLUMN_WIDTH = 41;

/** Options to choose by typing their number or letter, or by pressing Enter on them. */
export class MenuPanel extends Panel {
  private places: { option: string; x: number; y: number }[] = [];

  constructor(
    dialog: Dialog,
    id: string,
    private readonly actions: MenuActions,
  ) {
    super(dialog, id);
    const idle = this.definition.options.find(({ option }) => !actions[option]);
    if (idle) throw new Error(`Option ${idle.option} of ${id} has no action`);
  }

  draw(canvas: Canvas): void {
    const { options, intro } = this.definition;
    const nameWidth = Math.max(...options.map(({ name }) => textWidth(name))) + 2;
    const columns = options.every(({ summary }) => nameWidth + textWidth(summary) + 5 < COLUMN_WIDTH) ? 2 : 1;
    let [section, top, y, bottom] = [-1, 1, 1, 0];
    this.places = options.map(({ option, name, summary, section: heading }) => {
      if (heading !== undefined) {
        if (++section % columns === 0) top = bottom + 1;
        y = top;
      }
      const x = 3 + (Math.max(section, 0) % columns) * COLUMN_WIDTH - (section % columns > 0 ? 1 : 0);
      if (heading !== undefined) canvas.write(x, y++, heading, 'heading');
      canvas.spans(x, y, [
        [option.padEnd(3), 'key'],
        [name.padEnd(nameWidth), 'strong'],
        [summary, 'text'],
      ]);
      bottom = Math.max(bottom, y + 1);
      return { option, x, y: y++ };
    });
    intro?.split('\n').forEach((line, index) => canvas.write(3, bottom + 1 + index, line, 'quiet'));
  }

  override option(text: string): (() => Promise<void> | void) | undefined {
    const [first = '', ...deeper] = text.split('.');
    const chosen = this.definition.options.find(({ option }) => sameName(option, first));
    const action = chosen && this.actions[chosen.option];
    if (!action && /^\w(\.\w+)*$/.test(text)) {
      const all = this.definition.options.map(({ option }) => option).join(' ');
      throw new KinsetError(`There is no option ${first} here. Choose from ${all}.`);
    }
    return (
      action &&
      (() => {
        this.dialog.chain.unshift(...deeper);
        return action();
      })
    );
  }

  override enter(): Promise<void> | void {
    const place = this.places.findLast(({ x, y }) => y === this.cursor.y && x <= this.cursor.x + 3);
    if (!place) throw new KinsetError('Type the number or letter of an option, then press Enter.');
    return this.actions[place.option]?.();
  }
}
