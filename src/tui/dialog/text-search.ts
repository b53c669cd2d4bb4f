import { KinsetError } from '../../core/errors';
import { excerpt } from '../../core/wording';
import type { Operands } from './operands';
import type { Handlers, Panel } from './panel';

/** FIND and RFIND over the lines of a list or a text. */
export class TextSearch {
  private wanted: string | undefined;
  private backward = false;
  private found = -1;

  constructor(
    private readonly panel: Panel<unknown> & { top: number },
    private readonly texts: () => readonly string[],
    private readonly goTo: (index: number) => void,
  ) {}

  readonly handlers: Handlers = {
    FIND: (operands) => this.find(operands),
    RFIND: () => this.findFrom(this.found + (this.backward ? -1 : 1)),
  };

  private find(operands: Operands): void {
    const direction = /\s/.test(operands.text)
      ? operands.keyword('NEXt', 'PREv', 'FIRst', 'LASt')
      : undefined;
    const text = operands.last();
    if (text === undefined) throw operands.error('Say what to find.');
    this.wanted = text;
    this.backward = direction === 'PREv' || direction === 'LASt';
    this.findFrom(
      { NEXt: this.panel.top, PREv: this.panel.top - 1, FIRst: 0, LASt: -1 }[direction ?? 'NEXt'],
    );
  }

  private findFrom(start: number): void {
    const { wanted, backward } = this;
    if (wanted === undefined) throw new KinsetError('RFIND repeats a FIND, and there has been none here.');
    const texts = this.texts();
    for (let tried = 0; tried < texts.length; tried++) {
      const index = (start + (backward ? -tried : tried) + 2 * texts.length) % texts.length;
      if (!texts[index]?.toLowerCase().includes(wanted.toLowerCase())) continue;
      this.goTo((this.found = index));
      this.panel.dialog.say(`Found ${excerpt(wanted)} in line ${index + 1}.`);
      return;
    }
    this.panel.dialog.warn(`${excerpt(wanted)} is not here.`);
  }
}
