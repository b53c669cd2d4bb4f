import { KinsetError } from '../../../core/errors';
import type { Column, Table } from '../../../core/table';
import type { Row } from '../../../core/value';
import { counted, listed } from '../../../core/wording';
import { relatedChanges } from '../../../engines/compare/related-changes';
import { Session } from '../../../engines/editor/session';
import { TableSettings } from '../../../engines/editor/settings';
import type { TableWindow } from '../../../engines/editor/window';
import { hasFlag, isChangedIn } from '../../../sources/comparison/comparison-file';
import {
  CHG,
  FIRST_VALUE,
  FLAG_LETTERS,
  FLAGS,
  SRC,
  type ComparedTable,
  type Comparison,
} from '../../../sources/comparison/format';
import type { Operands } from '../../dialog/operands';
import { EditorPanel } from '../editor/editor-panel';
import type { Emphasis } from '../editor/view';
import type { Workspace } from '../workspace/workspace';
import { showInformation } from './information';

/** More would leave no room for the values at 80 columns. */
const MOST_KEYS_LOCKED = 2;

function settingsFor(
  table: Table,
  { columns, labels }: ComparedTable,
  side: 0 | 1,
  settings = new TableSettings(table),
): TableSettings {
  settings.title = labels[side];
  settings.columns = settings.columns.map((own) => {
    const compared = columns[own.column.index - FIRST_VALUE];
    const label = compared && compared.status !== 'NOTUSED' ? (compared.names[side] ?? '') : '';
    return { ...own, label, hidden: compared ? own.hidden : own.column.index > SRC };
  });
  if (settings.locked.length === 0)
    settings.locked = [...table.columns.slice(CHG, SRC + 1), ...table.primaryKey.slice(0, MOST_KEYS_LOCKED)];
  return settings;
}

function emphasis(line: Row, column: Column): Emphasis | undefined {
  if (column.index === CHG) return { style: 'changed' };
  if (column.index === SRC) return { style: hasFlag(line, 'UNMatched') ? 'changed' : 'label' };
  return isChangedIn(line, column) ? { style: 'changed', mark: '>' } : undefined;
}

/** The grid, on the lines of a compare file. */
class CompareBrowser extends EditorPanel {
  private side: 0 | 1 = 0;

  constructor(
    workspace: Workspace,
    session: Session,
    private readonly comparison: Comparison,
  ) {
    super(workspace, session, 'compare/browser');
    this.view.emphasis = emphasis;
    this.view.flags = { letters: FLAG_LETTERS, place: FLAGS };
    this.lineActions.I = ({
      window,
      call: {
        first: { line },
      },
    }) => this.inform(window, typeof line === 'string' ? undefined : line.row?.stored);
    this.handlers.FLIP = (operands) => this.flip(operands);
    this.handlers.INFO = (operands) =>
      showInformation(this.dialog, comparison, this.comparedOf(this.target(operands.last()).table));
    this.showNames();
  }

  private comparedOf(table: Table): ComparedTable {
    return this.comparison.tables[this.session.catalog.tables.indexOf(table)] as ComparedTable;
  }

  private showNames(): void {
    const { catalog, tableSettings } = this.session;
    for (const table of catalog.tables)
      tableSettings.set(
        table,
        settingsFor(table, this.comparedOf(table), this.side, tableSettings.get(table)),
      );
    this.title = `Compare (source ${this.side + 1} names)`;
  }

  private flip(operands: Operands): void {
    const wanted = operands.keyword('S1', 'S2');
    operands.done();
    this.side = (wanted ? wanted === 'S1' : this.side === 1) ? 0 : 1;
    this.showNames();
  }

  private async inform({ table }: TableWindow, line: Row | undefined): Promise<void> {
    const { session, dialog } = this;
    if (!line) throw new KinsetError('I goes on a row.');
    const found = hasFlag(line, 'Rel') ? await relatedChanges(session.source, table, line, dialog.task) : [];
    const places = Array.from(
      found,
      ([own, rows]) => `${this.comparedOf(own).labels[this.side]} (${counted(rows, 'row')})`,
    );
    dialog.say(
      places.length > 0 ? `Changed below it: ${listed(places)}.` : 'Nothing below this row has changed.',
    );
  }

  /** Brings the first value that differs into view, which may be far to the right. */
  revealChange(window: TableWindow): void {
    const line = window.lines
      .page(this.view.pageOf(window).shown)
      .lines.find(({ row }) => row?.stored && hasFlag(row.stored, 'Dir'))?.row?.stored;
    const column = line && window.settings.shown.find((each) => isChangedIn(line, each));
    const layout = this.view.layout(window);
    if (column && !layout.slots.some((slot) => slot.column === column))
      layout.endWith(layout.scrolling.indexOf(column));
  }

  private readonly revealed = new WeakMap<TableWindow, unknown>();

  override async prepare(): Promise<void> {
    await super.prepare();
    for (const window of this.session.chain) {
      if (this.revealed.get(window) !== window.set) this.revealChange(window);
      this.revealed.set(window, window.set);
    }
  }
}

export async function browseComparison(
  workspace: Workspace,
  comparison: Comparison,
  table: Table,
  onlyChanges = false,
): Promise<void> {
  const { dialog, source } = workspace;
  const settings = { ...dialog.profile.options, autocommit: false, fetchLimit: 0 };
  const session = new Session(source, await source.catalog(), 'browse', settings, table);
  const browser = new CompareBrowser(workspace, session, comparison);
  const { counts, hasEqualRows } = comparison.tables[session.catalog.tables.indexOf(table)] as ComparedTable;
  if (onlyChanges)
    session.root.settings.criteria = {
      predicates: [],
      combine: 'AND',
      where: `instr(kinset_flags, '${FLAG_LETTERS.CHG}')`,
    };
  else if (!hasEqualRows && counts.equal > 0)
    dialog.say('The table is large, so the file has only those equal rows that are flagged.');
  else if (
    counts.equal > 0 &&
    counts.changed + counts.unmatched[0] + counts.unmatched[1] + (counts.related ?? 0) > 0
  )
    dialog.say('ONLY CHG hides the equal rows, and FIND CHG goes to the next change.');
  await dialog.show(browser);
}
