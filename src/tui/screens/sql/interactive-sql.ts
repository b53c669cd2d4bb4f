import { existsSync } from 'node:fs';
import { KinsetError } from '../../../core/errors';
import { typedPath } from '../../../core/locations';
import { writeTextFile } from '../../../core/output-file';
import { shellWord } from '../../../core/shell-word';
import { readTextFile } from '../../../core/text-file';
import { wrap } from '../../../core/text-width';
import { counted } from '../../../core/wording';
import { forgetSql, rememberSql, sqlHistory, type HistoryEntry } from '../../../directory/sql-history';
import { literalSql, type BoundStatement } from '../../../engines/sql/host-variables';
import { checkStatement, explainStatement, hasPlan } from '../../../engines/sql/inspect';
import { runScript } from '../../../engines/sql/run-script';
import { endingText, entryError, outcomeText, type ScriptReport } from '../../../engines/sql/script-report';
import { splitScript, type ScriptStatement } from '../../../engines/sql/splitter';
import type { Source } from '../../../sources/source';
import type { Dialog } from '../../dialog/dialog';
import { FormPanel, showForm } from '../../dialog/form-panel';
import { pick } from '../../dialog/list-panel';
import type { Operands } from '../../dialog/operands';
import { TextEditorPanel } from '../../dialog/text-editor-panel';
import { confirm, paragraphs, TextPanel } from '../../dialog/text-panel';
import type { Workspace } from '../workspace/workspace';
import { ResultViewer } from './results';
import { withVariables } from './variables';
import { runScriptAsJob } from '../jobs/script-job';

const MOST_ROWS = 99_999_999;
const SETTINGS = ['ending', 'rowLimit', 'columnWidth', 'continueOnErrors', 'continueOnWarnings', 'showLog'];

function showLog(dialog: Dialog, report: ScriptReport): Promise<undefined> {
  const styles = { done: 'notice', warning: 'warning', failed: 'error' } as const;
  return dialog.show(
    new TextPanel(dialog, 'sql/log', (width) => [
      ...paragraphs(endingText(report), width, 'strong'),
      ...report.entries.flatMap((entry) => [
        [],
        ...paragraphs(`Line ${entry.line}: ${entry.statement}`, width),
        ...paragraphs(`  ${outcomeText(entry)}`, width, styles[entry.outcome]),
      ]),
    ]),
  );
}

/** The SQL editor, the run panel behind it, and what both do with the text. */
class InteractiveSql {
  private readonly dialog: Dialog;
  private readonly editor: TextEditorPanel<boolean>;
  private readonly runPanel: FormPanel<'edit'>;
  private readonly knownValues = new Map<string, string>();
  private file: string | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly source: Source,
    tableNames: readonly string[],
  ) {
    const dialog = (this.dialog = workspace.dialog);
    this.editor = new TextEditorPanel(dialog, 'sql/editor', {
      text: workspace.sqlText,
      completions: () => tableNames,
      handlers: (editor) => ({
        END: () => editor.close(editor.text !== ''),
        RUN: (operands) => this.run(operands.keyword('COMMIT', 'ROLLBACK'), operands),
        PREPARE: () => this.prepare(),
        EXPLAIN: () => this.explain(),
        HISTORY: () => this.history(),
        IMPORT: (operands) => this.import(operands.last() ?? this.file),
        EXPORT: (operands) => this.export(operands.last() ?? this.file),
      }),
    });
    const saved = SETTINGS.map((name) => [name, dialog.profile.recall(`sql/run.${name}`)] as const);
    const actions: Record<string, () => Promise<void> | void> = {
      S: () => this.run(),
      E: () => this.runPanel.close('edit'),
      D: () => this.transfer(),
      B: () => this.writeScript(false),
      BP: () => this.writeScript(true),
    };
    this.runPanel = new FormPanel<'edit'>(dialog, 'sql/run', {
      values: Object.fromEntries(saved),
      async submit(fields) {
        await actions[fields.text('action')]?.();
        return undefined;
      },
      handlers: ({ fields }) => ({
        SAVE() {
          for (const name of SETTINGS) dialog.profile.remember(`sql/run.${name}`, fields.text(name));
          dialog.say('These settings are kept for next time.');
        },
      }),
    });
    this.runPanel.option = (text) => actions[text.toUpperCase()];
    const context = () =>
      workspace.context(this.runPanel.fields.text('ending') === 'C' ? 'commits' : 'rolls back');
    for (const panel of [this.editor, this.runPanel]) panel.ownContext = context;
  }

  async show(): Promise<void> {
    const { dialog, editor, runPanel } = this;
    do {
      editor.outcome = runPanel.outcome = undefined;
      editor.focusLine(0);
      const goesOn = await dialog.show(editor);
      this.workspace.sqlText = editor.text;
      if (!goesOn || dialog.isJumping) return;
    } while ((await dialog.show(runPanel)) === 'edit');
  }

  private get statements(): ScriptStatement[] {
    const statements = splitScript(this.editor.text, this.source.session.dialect.lexicon);
    if (statements.length === 0)
      throw new KinsetError('There is no statement yet. Type one, or IMPORT a file.');
    return statements;
  }

  private bind(
    statements: readonly ScriptStatement[],
    repeats: boolean,
    work: (bound: BoundStatement[]) => Promise<void>,
  ): Promise<void> {
    return withVariables(
      this.dialog,
      { statements, repeats, lexicon: this.source.session.dialect.lexicon, known: this.knownValues },
      work,
    );
  }

  private async run(ending?: 'COMMIT' | 'ROLLBACK', operands?: Operands): Promise<void> {
    operands?.done();
    const { dialog, workspace, statements } = this;
    const { fields } = this.runPanel;
    const settings = {
      commit: ending ? ending === 'COMMIT' : fields.text('ending') === 'C',
      rowLimit: fields.number('rowLimit'),
      continueOnErrors: fields.isOn('continueOnErrors'),
      continueOnWarnings: fields.isOn('continueOnWarnings'),
    };
    try {
      if (dialog.profile.saves) rememberSql(workspace.opened.name, this.editor.text);
    } catch (error) {
      dialog.fail(error);
    }
    await this.bind(statements, true, async (bound) => {
      const viewer = new ResultViewer(workspace, fields.number('columnWidth'), () => this.source.abandon());
      const task = { signal: viewer.stop.signal, progress: dialog.task.progress.bind(dialog.task) };
      const report = await runScript(this.source, bound, settings, viewer, task).finally(() =>
        viewer.close(),
      );
      const failure = report.entries.find(({ outcome }) => outcome === 'failed');
      const [only, second] = report.entries;
      const isClean = !report.rollbackIncomplete && report.entries.every(({ outcome }) => outcome === 'done');
      dialog.message = undefined;
      if (!dialog.isJumping && (fields.isOn('showLog') || (!isClean && statements.length > 1)))
        await showLog(dialog, report);
      if (failure && statements.length === 1 && report.ending === 'rolled back') throw entryError(failure);
      const text = [only && !second && outcomeText(only), endingText(report)].filter(Boolean).join(' ');
      if (isClean) dialog.say(text);
      else dialog.warn(text);
    });
  }

  private async prepare(): Promise<void> {
    const { statements } = this;
    for (const statement of statements) await checkStatement(this.source, statement);
    this.dialog.say(`${counted(statements.length, 'statement')} checked, with no fault. Nothing was run.`);
  }

  private async explain(): Promise<void> {
    const { editor, dialog } = this;
    const statements = this.statements.filter(hasPlan);
    if (statements.length === 0) throw new KinsetError('Only a query, or a change to rows, has a plan.');
    await this.bind(statements, false, async (bound) => {
      const plans = [];
      for (const statement of bound)
        plans.push({ statement, plan: await explainStatement(this.source, statement, dialog.task) });
      editor.lines = editor.lines.filter(({ isNote }) => !isNote);
      for (const { statement, plan } of plans.reverse()) {
        const notes = plan.flatMap((line) => wrap(line, editor.size.width - 8));
        editor.insert(statement.line + statement.text.split('\n').length - 1, notes, true);
      }
      dialog.say('The plan is in the note lines. RESET clears them; MD keeps one as a comment.');
    });
  }

  private async history(): Promise<void> {
    const [entry] = await pick<HistoryEntry>(this.dialog, 'sql/history', {
      items: sqlHistory(),
      cells: ({ at, source, text }) => ({ text: text.replace(/\s+/g, ' '), at, source }),
      lineHandlers: (list) => ({
        D(entries) {
          for (const { text } of entries) forgetSql(text);
          list.items = list.items.filter((item) => !entries.includes(item));
        },
      }),
    });
    if (entry) this.editor.text = entry.text;
  }

  private import(path: string | undefined): void {
    if (path === undefined) throw new KinsetError('Name the file to import.');
    this.editor.text = readTextFile(typedPath(path));
    this.file = path;
    this.dialog.say(`${path} is imported. Changes reach it only by EXPORT.`);
  }

  private async export(path: string | undefined): Promise<void> {
    if (path === undefined) throw new KinsetError('Name the file to export to.');
    await this.save(path, `${this.editor.text}\n`, path === this.file);
    this.file = path;
  }

  /** Only the file that the text came from is replaced without a question. */
  private async save(typed: string, text: string, isOwn: boolean): Promise<void> {
    const path = typedPath(typed);

    if (
      !isOwn &&
      existsSync(path) &&
      !(await confirm(this.dialog, 'Replace a file', `${path} exists. Replace it?`))
    ) {
      throw new KinsetError('Nothing was written.');
    }
    await writeTextFile(path, [text], true);
    this.dialog.say(`Written to ${path}.`);
  }

  private async transfer(): Promise<void> {
    await showForm(this.dialog, 'sql/file', {
      values: { path: this.file },
      submit: async (fields) => {
        if (fields.text('direction') === 'I') this.import(fields.text('path'));
        else await this.export(fields.text('path'));
        return true;
      },
    });
  }

  private async writeScript(submits: boolean): Promise<void> {
    const { dialog, source, workspace } = this;
    const { fields: settings } = this.runPanel;
    if (submits && source.readOnlyReason) throw new KinsetError(source.readOnlyReason);
    await this.bind(this.statements, false, async (bound) => {
      const parts = bound.map((statement) => {
        const { errors = settings.isOn('continueOnErrors'), warnings = settings.isOn('continueOnWarnings') } =
          statement.options;
        return {
          option: `.OPTION ${errors ? '' : 'NO'}SQLERRORS ${warnings ? '' : 'NO'}ERRORS\n`,
          text: literalSql(statement, source.session.dialect),
        };
      });
      const text = parts
        .map(
          ({ option, text: own }, index) => `${option === parts[index - 1]?.option ? '' : option}${own};\n`,
        )
        .join('');
      const command = await showForm(dialog, 'sql/script', {
        submit: async (fields) => {
          await this.save(fields.text('path'), text, false);
          const { address, schema, allowProduction } = workspace.opened.target;
          const flags = [
            ...(schema ? ['--schema', schema] : []),
            ...(allowProduction && submits ? ['--allow-production'] : []),
            ...(settings.number('rowLimit') < MOST_ROWS ? ['--limit', settings.text('rowLimit')] : []),
            ...(settings.isOn('showLog') ? ['--log'] : []),
            '--file',
            typedPath(fields.text('path')),
            ...(settings.text('ending') === 'C' ? ['--commit'] : []),
          ];
          return `kinset sql ${[address, ...flags].map(shellWord).join(' ')}`;
        },
      });
      if (command === undefined) return;
      if (submits) await runScriptAsJob(workspace, `echo '== UTIL0001: SQL'\n${command}\n`);
      else dialog.say(`Written. Run it with: ${command}`);
    });
  }
}

/** Interactive SQL has a connection of its own, so that nothing it sets or leaves open reaches an editor session. */
export async function interactiveSql(workspace: Workspace, text: string): Promise<void> {
  if (text !== '') workspace.sqlText = text;
  const source = await workspace.openAnother({ forScripts: true });
  try {
    const tables = (await workspace.source.catalog().catch(() => undefined))?.tables ?? [];
    await new InteractiveSql(
      workspace,
      source,
      tables.map(({ label }) => label),
    ).show();
  } finally {
    await source.close();
  }
}
