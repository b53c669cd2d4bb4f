import { Cancelled } from '../../../core/errors';
import { typedPath } from '../../../core/locations';
import { writeTextFile } from '../../../core/output-file';
import { counted } from '../../../core/wording';
import { Session } from '../../../engines/editor/session';
import type { ResultRows, ScriptOutput } from '../../../engines/sql/run-script';
import { outcomeText, type LogEntry } from '../../../engines/sql/script-report';
import { textTable } from '../../../engines/text-formats/text-table';
import type { Row } from '../../../core/value';
import { STAGED_TABLE, StagedRows } from '../../../sources/sqlite/staged-rows';
import type { Dialog } from '../../dialog/dialog';
import type { Operands } from '../../dialog/operands';
import { TextPanel } from '../../dialog/text-panel';
import { EditorPanel } from '../editor/editor-panel';
import type { Workspace } from '../workspace/workspace';

type Interruption = 'continue' | 'browse' | 'cancel';

function askAfterInterrupt(dialog: Dialog, rows: number): Promise<Interruption | undefined> {
  return dialog.show(
    new TextPanel<Interruption>(dialog, 'sql/interrupted', `${counted(rows, 'row')} have come so far.`, {
      onEnter: 'continue',
      handlers: (panel) => ({ CONTINUE: () => panel.close('continue'), BROWSE: () => panel.close('browse') }),
    }),
  );
}

/** Shows each result in the editor's grid, by way of a temporary file, so that its size does not matter. */
export class ResultViewer implements ScriptOutput {
  /** The script's own stop. Ctrl-C sets it, unless rows are coming in and the user can be asked first. */
  readonly stop = new AbortController();
  private readonly staged: StagedRows[] = [];
  private canAsk = false;
  private isInterrupted = false;

  constructor(
    private readonly workspace: Workspace,
    private readonly columnWidth: number,
    force: () => void,
  ) {
    workspace.dialog.task.intercept = () => {
      if (this.canAsk && !this.isInterrupted) this.isInterrupted = true;
      else if (this.stop.signal.aborted) force();
      else this.stop.abort();
    };
  }

  async take({ columns, batches, isQuery }: ResultRows): Promise<(entry: LogEntry) => Promise<void>> {
    const { dialog } = this.workspace;
    const staged = new StagedRows(columns);
    this.staged.push(staged);
    this.canAsk = isQuery;
    try {
      for await (const rows of batches) {
        staged.add(rows);
        dialog.task.progress('Fetching rows', staged.count);
        if (!this.isInterrupted) continue;
        const answer = await askAfterInterrupt(dialog, staged.count);
        this.isInterrupted = false;
        if (answer === 'browse') break;
        if (answer !== 'continue') throw new Cancelled();
      }
    } finally {
      this.canAsk = this.isInterrupted = false;
    }
    return (entry) => this.browse(staged, entry);
  }

  private async browse(staged: StagedRows, entry: LogEntry): Promise<void> {
    const { workspace, columnWidth } = this;
    const { dialog } = workspace;
    const source = await staged.open();
    const catalog = await source.catalog();
    const { options } = dialog.profile;
    const session = new Session(
      source,
      catalog,
      'browse',
      { ...options, autocommit: false, fetchLimit: 0 },
      catalog.table(STAGED_TABLE),
    );
    const editor = new EditorPanel(workspace, session, 'sql/result');
    editor.title = `SQL result (line ${entry.line})`;
    editor.view.options = { ...options, columnWidth: Math.max(2, Math.min(columnWidth, 70)) };
    const print = (rowsOf: () => AsyncIterable<Row[]> | Row[][]) => async (operands: Operands) => {
      const replace = operands.keyword('REPlace') !== undefined;
      const path = typedPath(operands.last() ?? 'result.txt');
      async function* text(): AsyncGenerator<string> {
        let format;
        for await (const rows of rowsOf()) {
          if (!format) yield (format = textTable(session.root.settings.shown, rows, columnWidth)).header;
          yield rows.map(format.line).join('');
        }
      }
      await writeTextFile(path, text(), replace);
      dialog.say(`Written to ${path}.`);
    };
    const { root } = session;
    editor.handlers.PPRINT = print(() => [
      root.lines
        .page(editor.view.pageOf(root).shown)
        .lines.flatMap(({ row }) => (row?.stored ? [row.stored] : [])),
    ]);
    editor.handlers.QPRINT = print(() => source.stream(root.set.query, dialog.task.signal));
    dialog.say(`${outcomeText(entry)} END goes on.`);
    const { intercept } = dialog.task;
    dialog.task.intercept = undefined;
    await dialog.show(editor);
    dialog.task.intercept = intercept;
    await staged.discard();
    // Leaving by a jump must not run, and perhaps commit, the rest of the script unseen.
    if (dialog.isJumping || editor.wasCancelled) this.stop.abort();
  }

  async close(): Promise<void> {
    this.workspace.dialog.task.intercept = undefined;
    for (const staged of this.staged) await staged.discard();
  }
}
