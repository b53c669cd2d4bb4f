import { dirname } from 'node:path';
import { blamingField, itemAt, KinsetError } from '../../../core/errors';
import { columnRuler } from '../../../core/ruler';
import type { Column } from '../../../core/table';
import { withStandIns } from '../../../core/text-width';
import { valueText } from '../../../core/value';
import { counted } from '../../../core/wording';
import { directoryPath } from '../../../directory/database';
import type {
  ExtractedField,
  Group,
  Reconciliation,
  SourceDefinition,
} from '../../../directory/reconciliation-schema';
import { withPathsFrom } from '../../../engines/definitions/definition-files';
import { amountIn } from '../../../engines/reconcile/printed-values';
import { sampleOf, selector, selects, type Sample } from '../../../engines/reconcile/sample';
import type { Canvas } from '../../dialog/canvas';
import type { Dialog } from '../../dialog/dialog';
import type { FormFields } from '../../dialog/form-fields';
import { showForm } from '../../dialog/form-panel';
import { ListPanel } from '../../dialog/list-panel';
import type { Operands } from '../../dialog/operands';
import type { Handlers } from '../../dialog/panel';
import { ScrollingPanel } from '../../dialog/scrolling';
import type { Style } from '../../dialog/theme';
import type { Workspace } from '../workspace/workspace';

const [SAMPLE_LINES, SIDE_STEP, MARGIN] = [2000, 40, 1];
const USES = { K: 'key', I: 'item', F: 'field' } as const;

/** A word of a line that tells it from others or, if it has none, that the field has digits. */
function suggestedCondition(line: string, start: number, end: number, name: string): string {
  const [word] = `${line.slice(0, start)} ${line.slice(end)}`.match(/\p{L}{3,}/gu) ?? [];
  return word ? `found('${word}')` : /^\d+$/.test(line.slice(start, end)) ? `numeric(${name})` : '';
}

/** The first lines of a printed report, on which the cursor marks a field's first and last character. */
class MarkingPanel extends ScrollingPanel {
  private left = 0;
  private start: { line: number; column: number } | undefined;

  constructor(
    dialog: Dialog,
    private readonly job: Reconciliation,
    private readonly source: SourceDefinition,
    private readonly lines: readonly string[],
  ) {
    super(dialog, 'reconcile/mark');
    const shift = (by: number) => (operands: Operands) =>
      void (this.left = Math.max(0, this.left + by * (operands.number() ?? SIDE_STEP)));
    Object.assign(this.handlers, {
      LEFT: shift(-1),
      RIGHT: shift(1),
      RESET: () => void (this.start = undefined),
    } satisfies Handlers);
  }

  protected get lineCount(): number {
    return this.lines.length;
  }

  protected override get headerHeight(): number {
    return 2;
  }

  protected override drawHeader(canvas: Canvas): void {
    canvas.write(
      MARGIN,
      0,
      `Put the cursor on a field's ${this.start ? 'last' : 'first'} character, and press Enter.`,
      'label',
    );
    canvas.write(MARGIN, 1, columnRuler(this.left, canvas.width - MARGIN - 1), 'rule');
  }

  private groupsFor(line: string): Group[] {
    return (this.source.groups ?? []).filter(
      ({ when }) => when === undefined || selects(this.job, this.source, when, line),
    );
  }

  protected drawLine(canvas: Canvas, index: number): void {
    const line = itemAt(this.lines, index);
    const mark = (from: number, to: number, style: Style): number =>
      canvas.write(
        MARGIN + Math.max(0, from - this.left),
        0,
        line.padEnd(Math.min(to, 999)).slice(Math.max(from, this.left), to),
        style,
      );
    const groups = this.groupsFor(line);
    mark(0, line.length, groups.length > 0 || !this.source.groups ? 'text' : 'quiet');
    for (const [name, { at = 1, length = line.length }] of Object.entries(this.source.fields ?? {})) {
      const isIn = (part: unknown): boolean =>
        Object.values(typeof part === 'object' ? { ...part } : [part]).includes(name);
      if (groups.some(({ key, items }) => isIn(key) || isIn(items))) mark(at - 1, at - 1 + length, 'input');
    }
    if (this.start?.line === index) mark(this.start.column, this.start.column + 1, 'error');
  }

  private take(fields: FormFields, at: number, length: number): true {
    const { source } = this;
    const [name, use, when] = [
      fields.text('name'),
      USES[fields.text('use') as keyof typeof USES],
      fields.text('when').replace(/^numeric\(\)$/, `numeric(${fields.text('name')})`) || undefined,
    ];
    if (!/^[\p{L}_][\p{L}\d_]*$/u.test(name))
      throw new KinsetError('A name has letters, digits and _.', { field: 'name' });
    const type = fields.text('type') as NonNullable<ExtractedField['type']>;
    const field = {
      at,
      length,
      ...(type === 'text' ? {} : { type }),
      ...(type === 'date' && { format: fields.text('format') }),
    };
    const changed = { ...source, fields: { ...source.fields, [name]: field } };
    blamingField('when', () => selector(this.job, changed, when ?? '1 = 1'));
    Object.assign(source, changed);
    if (use === 'field') return true;
    const groups = (source.groups ??= []);
    const group =
      groups.find((each) => each.when === when) ??
      itemAt(groups, groups.push(when === undefined ? {} : { when }) - 1);
    if (use === 'item') group.items = { ...group.items, [name]: name };
    else
      group.key = {
        ...(typeof group.key === 'object' && !Array.isArray(group.key) ? group.key : {}),
        [name]: name,
      };
    if (use === 'item' && type !== 'number')
      this.job.items = { ...this.job.items, [name]: { ...this.job.items?.[name], type } };
    this.dialog.say(
      `${name} is marked on ${counted(this.lines.filter((line) => this.groupsFor(line).includes(group)).length, 'line')} of the sample.`,
    );
    return true;
  }

  override async enter(): Promise<void> {
    const [index, column, { start }] = [
      this.cursorLine,
      Math.max(0, this.cursor.x - MARGIN) + this.left,
      this,
    ];
    if (index === undefined) throw new KinsetError('Move the cursor into the report with the arrows.');
    this.start = start ? undefined : { line: index, column };
    if (!start) return;
    const [line, from, to] = [
      itemAt(this.lines, start.line),
      Math.min(start.column, column),
      Math.max(start.column, column) + 1,
    ];
    const text = line.slice(from, to);
    const isAmount = /\d[.,]\d/.test(text) && amountIn(text) !== undefined;
    await showForm(this.dialog, 'reconcile/field', {
      intro: `Columns ${from + 1} to ${to} hold "${text}".`,
      values: {
        use: isAmount ? 'I' : 'K',
        type: isAmount ? 'number' : 'text',
        when: this.groupsFor(line).find(({ when }) => when)?.when ?? suggestedCondition(line, from, to, ''),
      },
      submit: (fields) => this.take(fields, from + 1, to - from),
    });
  }
}

/** For a source that has columns, a list of them with their first values. */
function markColumns(
  dialog: Dialog,
  source: SourceDefinition,
  { columns, rows }: Sample,
): Promise<undefined> {
  const written = ({ name }: Column): string => (/^[\p{L}_][\p{L}\d_]*$/u.test(name) ? name : `"${name}"`);
  const keys = (): string[] =>
    typeof source.key === 'object' ? Object.values(source.key) : [source.key ?? []].flat();
  const itemOf = (column: Column): string | undefined =>
    Object.entries(source.items ?? {}).find(([, text]) => text === written(column))?.[0];
  const list = new ListPanel<Column>(dialog, 'reconcile/columns', {
    items: columns,
    cells: (column) => ({
      name: column.name,
      use: keys().includes(written(column))
        ? `key ${keys().indexOf(written(column)) + 1}`
        : itemOf(column)
          ? 'item'
          : '',
      values: rows
        .slice(0, 5)
        .map((row) => valueText(row[column.index] ?? '').trim())
        .join(', '),
    }),
    lineHandlers: () => ({
      K: (chosen) => void (source.key = [...new Set([...keys(), ...chosen.map(written)])]),
      I: (chosen) =>
        void (source.items = {
          ...source.items,
          ...Object.fromEntries(
            chosen.map((column) => [column.name.replace(/[^\p{L}\d_]/gu, '_'), written(column)]),
          ),
        }),
      U(chosen) {
        const isKept = (text: string): boolean => !chosen.map(written).includes(text);
        [source.key, source.items] = [
          keys().filter(isKept),
          Object.fromEntries(Object.entries(source.items ?? {}).filter(([, text]) => isKept(text))),
        ];
      },
    }),
  });
  return dialog.show(list);
}

/** Changes one source of a job by what the user marks on a sample of it. */
export async function markSource(workspace: Workspace, job: Reconciliation, at: number): Promise<void> {
  const { dialog } = workspace;
  const [source, located] = [
    itemAt(job.sources, at),
    itemAt(withPathsFrom(dirname(directoryPath()), job).sources, at),
  ];
  if (source.history)
    throw new KinsetError("History has the job's own key and items, so there is nothing to mark.");
  const sample = await sampleOf(job, located, SAMPLE_LINES, {
    database: workspace.target,
    options: () => workspace.openOptions,
    signal: dialog.task.signal,
  });
  if (!sample.isPrinted) return markColumns(dialog, source, sample);
  await dialog.show(
    new MarkingPanel(
      dialog,
      job,
      source,
      sample.rows.map(([line]) => withStandIns(valueText(line ?? ''))),
    ),
  );
}
