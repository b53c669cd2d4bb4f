import { typeAbbreviation } from '../../../core/column-type';
import { Refusal, type Result } from '../../../core/expression';
import { clip, pad } from '../../../core/text-width';
import { valueLiteral, valueText } from '../../../core/value';
import type { ColumnMapDraft, MapLine } from '../../../engines/mapping/column-map-draft';
import type { Canvas, Span } from '../../dialog/canvas';
import type { Dialog } from '../../dialog/dialog';
import { ListPanel, type ListOptions } from '../../dialog/list-panel';

const SAMPLE_LINES = 3;

function shown(result: Result | undefined, scale?: number): Span {
  if (result instanceof Refusal) return [`Discarded: ${result.reason}`, 'error'];
  if (result === null || result === undefined) return [result === null ? 'NULL' : '', 'quiet'];
  return [
    result instanceof Uint8Array || result === '' ? valueLiteral(result) : valueText(result, scale).trimEnd(),
    'text',
  ];
}

/** The list of a column map, with one column's values before and after below it. */
export class ColumnMapPanel<Outcome> extends ListPanel<MapLine, Outcome> {
  /** The line whose samples are shown. */
  focused: MapLine | undefined;

  constructor(
    dialog: Dialog,
    draft: ColumnMapDraft,
    options: Omit<ListOptions<MapLine, Outcome>, 'items' | 'cells'>,
  ) {
    super(dialog, 'maps/columns', {
      ...options,
      items: draft.lines,
      cells: (line) => ({
        name: line.name,
        number: String(draft.lines.indexOf(line) + 1),
        type: line.column ? typeAbbreviation(line.column.type) : '',
        from: line.text.replace(/\s*\n\s*/g, ' '),
        status: line.status,
        after: shown(line.samples[0]?.after, line.column?.type.scale)[0],
      }),
    });
  }

  get lineAtCursor(): MapLine | undefined {
    return this.items[this.cursorLine ?? -1];
  }

  protected override get pageSize(): number {
    return Math.max(1, super.pageSize - SAMPLE_LINES - 1);
  }

  override draw(canvas: Canvas): void {
    super.draw(canvas);
    const line = this.focused ?? this.items.find(({ status }) => status !== 'EQUAL') ?? this.items[0];
    const [top, half] = [canvas.height - SAMPLE_LINES - 1, Math.floor(canvas.width / 2) - 2];
    canvas.fill(top, '─', 'rule');
    if (!line) return;
    canvas.write(1, top, ` ${clip(line.name, half - 12)}: before `, 'heading');
    canvas.write(half + 2, top, ' after ', 'heading');
    const none =
      line.problem?.problem ??
      (line.status === 'EXIT' ? 'An exit runs only in a process.' : 'There is nothing to show.');
    if (line.samples.length === 0) canvas.write(2, top + 1, none, line.problem ? 'error' : 'quiet');
    for (const [index, sample] of line.samples.slice(0, SAMPLE_LINES).entries()) {
      const [[before, was], [after, is]] = [
        shown(sample.before, line.column?.type.scale),
        shown(sample.after, line.column?.type.scale),
      ];
      canvas.spans(2, top + 1 + index, [
        [pad(clip(before, half - 1), half + 1), was],
        [clip(after, half), is === 'text' && after !== before ? 'strong' : is],
      ]);
    }
  }
}
