import { typedPath } from '../../core/locations';
import { writeTextFile } from '../../core/output-file';
import { clip, withStandIns } from '../../core/text-width';
import type { Dialog } from './dialog';
import type { Operands } from './operands';
import { TextPanel, type TextLine } from './text-panel';

const SIDE_STEP = 40;

/** Lines that are too wide to wrap, as those of a printed report are. `whole` gives the text that OUTPUT writes. */
export function showListing(
  dialog: Dialog,
  title: string,
  lines: readonly string[],
  whole: () => Iterable<string> | AsyncIterable<string> = () => lines.map((line) => `${line}\n`),
): Promise<undefined> {
  const widest = lines.reduce((most, line) => Math.max(most, line.length), 0);
  let left = 0;
  const content = (width: number): TextLine[] =>
    lines.map((line) => [[clip(withStandIns(line.replace('\f', '').slice(left)), width), 'text']]);
  const panel = new TextPanel(dialog, 'dialog/listing', content, {
    title,
    handlers(self) {
      const shift = (direction: number) => (operands: Operands) => {
        const step = operands.keyword('Max') ? widest : (operands.number() ?? SIDE_STEP);
        left = Math.max(0, Math.min(left + direction * step, widest - self.size.width + 2));
        self.renew();
      };
      return {
        LEFT: shift(-1),
        RIGHT: shift(1),
        async OUTPUT(operands) {
          const [replace, typed] = [operands.keyword('REPlace') !== undefined, operands.last()];
          if (typed === undefined) throw operands.error('Name the file.');
          await writeTextFile(typedPath(typed), whole(), replace);
          dialog.say(`Written to ${typedPath(typed)}.`);
        },
      };
    },
  });
  return dialog.show(panel);
}
