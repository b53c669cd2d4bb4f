import { KinsetError } from '../../../core/errors';
import { named, unknownName } from '../../../core/names';
import { namesOf } from '../../../core/table';
import { counted, listed } from '../../../core/wording';
import type { ColumnMapDraft, MapLine } from '../../../engines/mapping/column-map-draft';
import { nameText } from '../../../engines/mapping/language/entry-text';
import { pointedAt } from '../../../engines/mapping/language/reader';
import type { Dialog } from '../../dialog/dialog';
import type { ListHandler } from '../../dialog/list-panel';
import type { Operands } from '../../dialog/operands';
import type { Handlers } from '../../dialog/panel';
import { TextEditorPanel } from '../../dialog/text-editor-panel';
import { confirm, TextPanel } from '../../dialog/text-panel';
import { attributesOf } from '../editor/column-layout';
import { agingForm } from './aging-form';
import { ColumnMapPanel } from './column-map-panel';
import { pairByNumber } from './pair-by-number';

const STATUSES = [
  'EQUAL',
  'MAPPED',
  'LITERAL',
  'NULL',
  'SPC_REG',
  'EXPR',
  'EXIT',
  'LUAPROC',
  'TRANSFM',
  'NOTUSED',
  'REQUIRD',
  'NOT_INS',
  'UNKNOWN',
  'ERROR',
  '*ERROR*',
];

/** What differs between a named column map and a local one. Each returns whether the editor is done. */
export interface ColumnMapOwner {
  title: string;
  end(): Promise<boolean> | boolean;
  saveAs(name: string): Promise<boolean>;
  changeTables(): Promise<void>;
  attributes(): Promise<unknown>;
}

export class ColumnMapEditor {
  private readonly panel: ColumnMapPanel<true>;
  private edited: MapLine[] = [];
  private lastEdited: MapLine | undefined;
  private filter: string | undefined;

  constructor(
    private readonly dialog: Dialog,
    private readonly draft: ColumnMapDraft,
    private readonly owner: ColumnMapOwner,
  ) {
    const onEach =
      (act: (line: MapLine) => unknown): ListHandler<MapLine> =>
      async (lines) => {
        for (const line of lines) await act((this.panel.focused = line));
      };
    this.panel = new ColumnMapPanel<true>(dialog, draft, {
      title: owner.title,
      edit: (line, _, text) => {
        if (line.text.includes('\n'))
          throw new KinsetError('This entry has several lines. RESET, and then EXP beside it edits them.');
        this.change(line, text);
      },
      accepted: () => this.report(),
      submit: () => undefined,
      lineHandlers: () => ({
        EXP: onEach((line) => this.expand(line)),
        M: onEach((line) => this.change(line, `MASK(${this.sourceName(line)})`)),
        AGE: onEach(async (line) =>
          this.change(
            line,
            await agingForm(dialog, line, this.sourceName(line), (text) => this.tried(line, text)),
          ),
        ),
        CLR: onEach((line) => this.change(line, '')),
        SRC: onEach((line) => this.change(line, nameText(line.name))),
        I: onEach((line) => this.explain(line)),
        D: onEach((line) => this.dropUnknown([line])),
      }),
      handlers: () => this.handlers(),
    });
    this.panel.prepare = async () => {
      await this.report();
      const { from, to } = draft.tables;
      this.panel.intro = `From ${from?.label ?? 'no table'} to ${to.label}.${draft.validates ? '' : ' Validation is off.'}${this.filter ? ` Only ${this.filter} is shown.` : ''}`;
      this.panel.items = draft.lines.filter(
        ({ status }) => this.filter === undefined || status.toUpperCase().includes(this.filter),
      );
    };
    this.panel.enter = () =>
      Promise.resolve(
        void (this.panel.focused = this.lastEdited ?? this.panel.lineAtCursor ?? this.panel.focused),
      );
  }

  close(): void {
    this.panel.close();
  }

  async run(): Promise<boolean> {
    return (await this.dialog.show(this.panel)) ?? false;
  }

  private sourceName({ text, name }: MapLine): string {
    return nameText(named(this.draft.tables.from?.columns ?? [], text)[0]?.name ?? name);
  }

  private change(line: MapLine, text: string | undefined): void {
    if (text === undefined) return;
    line.text = text;
    this.edited.push(line);
  }

  /** Shows what the changed entries do, or puts the cursor on the first fault among them. */
  private async report(): Promise<void> {
    await this.draft.check(this.dialog.task);
    const faulty = this.edited.find(({ problem }) => problem);
    this.lastEdited = faulty ?? this.edited.at(-1);
    this.panel.focused = this.lastEdited ?? this.panel.focused;
    this.edited = [];
    if (faulty) this.pointAt(faulty);
  }

  private pointAt(line: MapLine): void {
    const { panel } = this;
    if (!line.problem) return;
    const { sentence, picture } = pointedAt(line.text, line.problem);
    panel.focused = line;
    if (panel.items.includes(line)) {
      panel.goTo(panel.items.indexOf(line), 'from');
      panel.input.focus(panel.fieldId(line, 'from'), line.problem.at);
    }
    this.dialog.warn(`${line.name}, ${sentence}`, picture);
  }

  /** What is wrong with a text for a line, without giving it to the line. */
  private async tried(line: MapLine, text: string): Promise<MapLine['problem']> {
    const before = line.text;
    line.text = text;
    await this.draft.check(this.dialog.task).finally(() => (line.text = before));
    return line.problem;
  }

  private async expand(line: MapLine): Promise<void> {
    const editor = new TextEditorPanel<string>(this.dialog, 'maps/entry', {
      title: `Entry for ${line.name}`,
      text: line.text,
      completions: () => namesOf(this.draft.tables.from?.columns ?? []),
      handlers: (self) => ({
        END: async () => {
          const problem = await this.tried(line, self.text);
          if (!problem) return self.close(self.text);
          const before = self.text.slice(0, problem.at).split('\n');
          self.focusLine(before.length - 1, before.at(-1)?.length);
          this.dialog.warn(`At ${pointedAt(self.text, problem).sentence}`);
        },
      }),
    });
    this.change(line, await this.dialog.show(editor));
  }

  private async explain({ name, column, status, text, problem }: MapLine): Promise<void> {
    const fault = problem && pointedAt(text, problem);
    const meanings =
      this.panel.definition.columns.find((each) => each.name === 'status')?.help.split('\n') ?? [];
    const facts = [
      column && attributesOf(column),
      meanings.find((each) => each.startsWith(status)),
      fault ? `At ${fault.sentence}\n${fault.picture}` : text,
    ];
    await this.dialog.show(
      new TextPanel(this.dialog, 'dialog/details', facts.filter(Boolean).join('\n\n'), { title: name }),
    );
  }

  private dropUnknown(lines: readonly MapLine[]): void {
    if (lines.some(({ column }) => column))
      throw new KinsetError('Only a line whose column is gone can be deleted. CLR blanks an entry.');
    this.draft.lines = this.draft.lines.filter((line) => !lines.includes(line));
    this.dialog.say(`Deleted ${counted(lines.length, 'line')}.`);
  }

  private async maySave(): Promise<boolean> {
    const { draft, dialog } = this;
    await draft.check(dialog.task);
    const faulty = draft.lines.find(({ problem }) => problem);
    if (faulty) this.pointAt(faulty);
    if (faulty) return false;
    const unknown = draft.lines.filter(({ column }) => !column);
    if (unknown.length > 0 && draft.validates)
      throw new KinsetError(
        `${draft.tables.to.label} has no ${listed(namesOf(unknown), 'or')}. DELETE UNKNOWN drops such lines.`,
      );
    const required = draft.lines.filter(({ status }) => status === 'REQUIRD');
    const inKey = required.find(({ column }) => column && draft.tables.to.primaryKey.includes(column));
    if (inKey)
      throw new KinsetError(`${inKey.name} is in the primary key, so it needs an entry.`, {
        field: this.panel.fieldId(inKey, 'from'),
      });
    return (
      required.length === 0 ||
      confirm(
        dialog,
        'Save it?',
        `No row can be inserted without ${listed(namesOf(required))}, so this map can only update.`,
      )
    );
  }

  private lineNamed(operands: Operands): MapLine {
    const { lines } = this.draft;
    const name = operands.last();
    const line =
      name === undefined
        ? (this.panel.lineAtCursor ?? this.panel.focused)
        : (named(lines, name)[0] ?? lines[Number(name) - 1]);
    if (line) return line;
    throw name === undefined
      ? operands.error('Say which column.')
      : unknownName(`There is no column ${name}.`, name, namesOf(lines));
  }

  private handlers(): Handlers {
    const { draft, dialog, owner } = this;
    return {
      END: async () => ((await this.maySave()) && (await owner.end()) ? this.panel.close(true) : undefined),
      SAVE: async (operands) => {
        const name = operands.last();
        if (name === undefined) throw operands.error('Give it a name.');
        if ((await this.maySave()) && (await owner.saveAs(name))) this.panel.close(true);
      },
      CLEAR: () => draft.lines.forEach((line) => (line.text = '')),
      EXPAND: (operands) => this.expand(this.lineNamed(operands)),
      SHOW: (operands) => {
        const letters = (word: string): string =>
          word
            .toUpperCase()
            .replace(/[^A-Z]/g, '')
            .replace('REQUIRED', 'REQUIRD');
        const wanted = letters(operands.last() ?? 'ALL');
        const filter = STATUSES.find((status) => wanted !== '' && letters(status).startsWith(wanted));
        if (!filter && wanted !== 'ALL')
          throw new KinsetError(`Say ALL, or one of ${STATUSES.slice(0, -1).join(' ')}.`);
        this.filter = filter;
      },
      LIST: async (operands) => {
        const columns =
          operands.keyword('ALL', 'UNUsed') === 'UNUsed'
            ? draft.unusedSources
            : (draft.tables.from?.columns ?? []);
        operands.done();
        if (columns.length === 0 && draft.tables.from)
          throw new KinsetError('Every column of the source is used.');
        const items = columns.map((column) => ({ name: column.name, type: attributesOf(column) }));
        for (const [index, name] of await pairByNumber(
          dialog,
          'Columns of the source',
          items,
          namesOf(draft.lines),
        ))
          if (draft.lines[index]) this.change(draft.lines[index], nameText(name));
      },
      CHANGE: () => owner.changeTables(),
      DELETE: () => this.dropUnknown(draft.lines.filter(({ column }) => !column)),
      VALIDATION: (operands) => void (draft.validates = operands.onOrOff(draft.validates)),
      ATTRIBUTES: () => owner.attributes().then(() => undefined),
    };
  }
}
