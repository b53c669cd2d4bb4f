import { KinsetError } from '../../../core/errors';
import { named } from '../../../core/names';

import type { Dialog } from '../../dialog/dialog';
import { ListPanel } from '../../dialog/list-panel';

const LINES_NAMED = 12;

interface Choice {
  name: string;
  type: string;
}

/** Lists some names, beside which the user types the number of one of the editor's lines. Gives each chosen name by that line's index. */
export async function pairByNumber(
  dialog: Dialog,
  title: string,
  items: readonly Choice[],
  lineNames: readonly string[],
): Promise<Map<number, string>> {
  if (items.length === 0) throw new KinsetError('There is nothing to list.');
  const chosen = new Map<Choice, number>();
  const lines = lineNames.map((name) => ({ name }));
  const numbered = lineNames.slice(0, LINES_NAMED).map((name, index) => `${index + 1} ${name}`);
  const list = new ListPanel<Choice, true>(dialog, 'maps/pair', {
    title,
    intro: `Beside a name, type the number or the name of the line that it is for: ${numbered.join(', ')}${lineNames.length > LINES_NAMED ? ', …' : '.'}`,
    items,
    cells: (item) => {
      const index = chosen.get(item);
      return {
        ...item,
        number: index === undefined ? '' : String(index + 1),
        line: lineNames[index ?? -1] ?? '',
      };
    },
    edit(item, _, text) {
      const line = named(lines, text)[0] ?? lines[Number(text) - 1];
      if (text !== '' && !line)
        throw new KinsetError(`Type a number from 1 to ${lines.length}, or the name on that line.`);
      if (line) chosen.set(item, lines.indexOf(line));
      else chosen.delete(item);
    },
    submit: (self) => self.close(true),
  });
  list.goTo(0);
  return new Map((await dialog.show(list)) ? Array.from(chosen, ([{ name }, index]) => [index, name]) : []);
}
