import { KinsetError } from '../../../core/errors';
import { namesOf, keyFor, type Link } from '../../../core/table';
import { clip, pad, textWidth } from '../../../core/text-width';
import { counted } from '../../../core/wording';
import type { EditRow } from '../../../engines/editor/edit-row';
import type { Session } from '../../../engines/editor/session';
import type { TableWindow } from '../../../engines/editor/window';
import type { Canvas } from '../../dialog/canvas';
import type { Dialog } from '../../dialog/dialog';
import { readLineCommands } from '../../dialog/line-commands';
import type { CommandDefinition } from '../../dialog/panel-definition';
import { ScrollingPanel } from '../../dialog/scrolling';
import { showRelationship } from './join-list';

const TRUNK = 5;

/** A table between its parents above and its children below, with how many rows each has for the current row. */
export class DiagramPanel extends ScrollingPanel<Link[]> {
  private readonly lines: (Link | { text: string; isBox?: boolean })[];
  private readonly links: readonly Link[];
  private readonly counts = new Map<Link, number>();

  constructor(
    dialog: Dialog,
    private readonly session: Session,
    private readonly anchor: TableWindow,
    private readonly row: EditRow | undefined,
  ) {
    super(dialog, 'editor/diagram');
    this.title = `Diagram of ${anchor.table.label}`;
    this.links = session.catalog.links(anchor.table);
    const parents = this.links.filter(({ role }) => role === 'parent');
    const children = this.links.filter(({ role }) => role === 'child');
    const name = ` ${clip(anchor.table.label, 60)} (${anchor.tag}) `;
    const edge = (left: string, joint: string, right: string) => ({
      text: `  ${left}══${joint}${'═'.repeat(textWidth(name) - 3)}${right}`,
      isBox: true,
    });
    const trunk = (heading: string, links: readonly Link[]) => ({
      text:
        links.length > 0
          ? `${' '.repeat(TRUNK)}│  ${heading}`
          : `${' '.repeat(TRUNK + 3)}No ${heading.toLowerCase()}`,
    });
    this.lines = [
      { text: '' },
      ...parents,
      trunk('Parents', parents),
      edge('╔', parents.length > 0 ? '╧' : '═', '╗'),
      { text: `  ║${name}║`, isBox: true },
      edge('╚', children.length > 0 ? '╤' : '═', '╝'),
      trunk('Children', children),
      ...children,
    ];
  }

  protected get lineCount(): number {
    return this.lines.length;
  }

  override get handledLineCommands(): string[] {
    return ['J', 'S', 'I'];
  }

  protected drawLine(canvas: Canvas, index: number): void {
    const line = this.lines[index];
    if (!line || 'text' in line)
      return void canvas.write(0, 0, line?.text ?? '', line?.isBox ? 'strong' : 'rule');
    const isEnd = line.role === 'parent' ? index === 1 : index === this.lines.length - 1;
    const corner = isEnd ? { parent: '┌', child: '└' }[line.role] : '├';
    const x = canvas.write(TRUNK, 0, `${corner}─${line.role === 'parent' ? '►' : '◄'} `, 'rule');
    canvas.field({ id: `line:${index}`, x, y: 0, width: 1, value: '', style: 'input', filler: '_' });
    const nameWidth = Math.min(26, Math.max(...this.links.map(({ table }) => textWidth(table.label))));
    const count = this.counts.get(line);
    const { childColumns, onDelete, origin } = line.relationship;
    const rule = origin !== 'foreign key' ? origin : onDelete !== 'no action' && `on delete ${onDelete}`;
    canvas.spans(x + 2, 0, [
      [pad(clip(line.table.label, nameWidth), nameWidth + 1), 'strong'],
      [`${pad(count === undefined ? '' : counted(count, 'row'), 10, 'right')}  `, 'text'],
      [`by ${namesOf(childColumns).join(', ')}`, 'key'],
      [rule ? `  ${rule}` : '', 'quiet'],
    ]);
  }

  override async background(signal: AbortSignal, redraw: () => void): Promise<void> {
    const values = this.row?.lastKnown;
    for (const link of this.links) {
      if (!values || this.counts.has(link) || link.table.unusableReason) continue;
      const match = { columns: link.farColumns, keys: [keyFor(link, values)] };
      this.counts.set(link, await this.session.source.count({ table: link.table, match }, {}, signal));
      redraw();
    }
  }

  private joinable(link: Link, field: string): Link {
    const obstacle = this.session.joinObstacle(this.anchor, link.table);
    if (obstacle) throw new KinsetError(obstacle, { field });
    return link;
  }

  override async interact(
    command: CommandDefinition | undefined,
    proceed: () => Promise<void>,
  ): Promise<void> {
    if (command?.name === 'END') return proceed();
    await this.dialog.offerLineCommands(this);
    const typed = this.lines.flatMap((place, index) => {
      const text = this.input.edits.get(`line:${index}`)?.trim();
      return text && 'role' in place ? [{ field: `line:${index}`, text, place }] : [];
    });
    const { calls } = readLineCommands(typed, this.definition.lineCommands);
    this.discardTyping();
    for (const call of calls)
      if (call.command.name === 'I') await showRelationship(this.dialog, call.first.relationship);
    const joins = calls
      .filter((call) => call.command.name !== 'I')
      .map((call) => this.joinable(call.first, call.fields[0] ?? ''));
    if (joins.length > 0) this.close(joins);
    else if (command ?? calls.length === 0) await proceed();
  }

  override enter(): void {
    const line = this.lines[this.cursorLine ?? -1];
    if (line && 'role' in line) this.close([this.joinable(line, `line:${this.cursorLine ?? 0}`)]);
    else this.dialog.say('Type J beside a table, or put the cursor on one and press Enter.');
  }
}
