import { basename } from 'node:path';
import { blamingField, itemAt, KinsetError } from '../../../core/errors';
import { typedPath } from '../../../core/locations';
import { sameName } from '../../../core/names';
import { wrap } from '../../../core/text-width';
import { counted } from '../../../core/wording';
import { openTarget } from '../../../engines/connections/connections';
import {
  isRunnable,
  simpleSelect,
  statementFrom,
  withAllValues,
  type EmbeddedOptions,
} from '../../../engines/sql/embedded';
import {
  embeddedStatements,
  HOST_LANGUAGES,
  markedStatements,
  readSource,
  type HostLanguage,
} from '../../../engines/sql/embedded-source';
import { boundSql, literalSql, type BoundStatement } from '../../../engines/sql/host-variables';
import { checkStatement, explainStatement } from '../../../engines/sql/inspect';
import { runScript } from '../../../engines/sql/run-script';
import { entryError, failureEntry } from '../../../engines/sql/script-report';
import type { ScriptStatement } from '../../../engines/sql/splitter';
import { operandsOfCommand } from '../../../engines/upkeep/commands';
import type { Source } from '../../../sources/source';
import { showForm } from '../../dialog/form-panel';
import { ListPanel } from '../../dialog/list-panel';
import type { Operands } from '../../dialog/operands';
import type { Handlers } from '../../dialog/panel';
import { confirm, TextPanel } from '../../dialog/text-panel';
import { openEditor } from '../editor/open-editor';
import type { Workspace } from '../workspace/workspace';
import { ResultViewer } from './results';
import { withVariables } from './variables';

interface SourceLine {
  number: number;
  text: string;
  isNote?: boolean;
}

interface ViewerOptions extends EmbeddedOptions {
  language?: HostLanguage | undefined;
  schema?: string | undefined;
  width: number;
}

function optionsIn({ text }: Operands, earlier: ViewerOptions): ViewerOptions {
  const options = { ...earlier };
  for (const [word, value] of operandsOfCommand(text.replaceAll(',', ' '))) {
    const language = HOST_LANGUAGES.find((each) => sameName(each, value));
    if (word === 'LANG' && language) options.language = language;
    else if (word === 'QUAL') options.schema = value || undefined;
    else if (word === 'WIDTH' && Number(value) >= 10 && Number(value) <= 70) options.width = Number(value);
    else if (word === 'QUOTE' || word === 'APOST') options.quote = word === 'QUOTE';
    else if (word === 'COMMA' || word === 'PERIOD') options.comma = word === 'COMMA';
    else
      throw new KinsetError(
        `The operands are LANG(${HOST_LANGUAGES.join('|')}), QUAL(schema), APOST or QUOTE, PERIOD or COMMA, and WIDTH(10-70).`,
      );
  }
  return options;
}

/** A program's source, whose EXEC SQL statements can be tried. The file is never changed. */
class SourceViewer extends ListPanel<SourceLine> {
  private settings: ViewerOptions = { width: 70 };
  private readonly known = new Map<string, string>();

  constructor(
    private readonly workspace: Workspace,
    path: string,
    private readonly text: string,
    private readonly marks: SourceLine[][] = [],
  ) {
    const mark = (lines: SourceLine[]): void => void marks.push(lines);
    super(workspace.dialog, 'sql/source', {
      title: basename(path),
      items: text
        .trimEnd()
        .split(/\r\n?|\n/)
        .map((line, at) => ({ number: at + 1, text: line.replaceAll('\t', '    ') })),
      cells: ({ number, text: line, isNote }) => ({ number: isNote ? '=' : String(number), line }),
      style: (line) =>
        line.isNote ? 'notice' : marks.some((lines) => lines.includes(line)) ? 'changed' : 'text',
      lineHandlers: () => ({ O: mark, E: mark }),
    });
    const { RESET } = this.handlers;
    Object.assign(this.handlers, {
      PREPARE: (operands) => this.onMarked(operands, (source, statement) => this.check(source, statement)),
      EXPLAIN: (operands) =>
        this.onMarked(operands, (source, statement, last) => this.explain(source, statement, last)),
      EXECUTE: (operands) => this.onMarked(operands, (source, statement) => this.execute(source, statement)),
      RESET: (operands) => {
        [marks.length, this.items] = [0, this.items.filter(({ isNote }) => !isNote)];
        return RESET?.(operands);
      },
    } satisfies Handlers);
  }

  private async onMarked(
    operands: Operands,
    act: (source: Source, statement: ScriptStatement, lastLine: number) => Promise<void>,
  ): Promise<void> {
    const { language, schema } = (this.settings = optionsIn(operands, this.settings));
    const [all, atCursor, { workspace }] = [
      embeddedStatements(this.text, language),
      this.items[this.cursorLine ?? -1],
      this,
    ];
    const marks = this.marks.length > 0 ? this.marks.splice(0) : atCursor ? [[atCursor]] : [];
    const chosen =
      marks.length > 0
        ? [
            ...new Set(
              marks.flatMap((lines) =>
                markedStatements(all, itemAt(lines, 0).number, itemAt(lines, -1).number),
              ),
            ),
          ]
        : all.filter(isRunnable).slice(0, 1);
    if (chosen.length === 0) throw new KinsetError('The file has no SQL statement to run.');
    const { readOnlyReason } = workspace.source;
    const source = schema
      ? (
          await openTarget(
            { ...workspace.opened.target, schema },
            { ...workspace.openOptions, readOnlyReason, forScripts: true },
          )
        ).source
      : await workspace.openAnother({ forScripts: true });
    try {
      for (const each of chosen) {
        const statement = withAllValues(
          statementFrom(each, all, this.settings, source.session.dialect.lexicon),
          await source.catalog(),
        );
        if (
          chosen.length === 1 ||
          (!this.dialog.isJumping &&
            (await confirm(this.dialog, `Lines ${each.first} to ${each.last}?`, statement.text)))
        )
          await act(source, statement, each.last);
      }
    } finally {
      await source.close();
    }
  }

  private bind(
    { session: { dialect } }: Source,
    statement: ScriptStatement,
    work: (bound: BoundStatement) => Promise<void>,
  ): Promise<void> {
    return withVariables(
      this.dialog,
      { statements: [statement], lexicon: dialect.lexicon, known: this.known, repeats: false },
      (bound) => work(itemAt(bound, 0)),
    );
  }

  private async check(source: Source, statement: ScriptStatement): Promise<void> {
    await checkStatement(source, statement);
    this.dialog.say(`The statement at line ${statement.line} has no fault. Nothing was run.`);
  }

  private explain(source: Source, statement: ScriptStatement, last: number): Promise<void> {
    return this.bind(source, statement, async (bound) => {
      const notes = (await explainStatement(source, bound, this.dialog.task))
        .flatMap((line) => wrap(line, 66))
        .map((text) => ({ number: last, text, isNote: true }));
      this.items = this.items.filter(({ number, isNote }) => !isNote || number !== last);
      this.items.splice(this.items.findLastIndex(({ number }) => number <= last) + 1, 0, ...notes);
      this.reveal(this.items.indexOf(itemAt(notes, -1)));
      this.dialog.say('The plan is in the note lines. RESET clears them.');
    });
  }

  private async showRows(source: Source, bound: BoundStatement): Promise<void> {
    const { workspace, dialog } = this;
    const simple = this.settings.schema
      ? undefined
      : simpleSelect(literalSql(bound, source.session.dialect), await source.catalog());
    if (simple) {
      if (simple.order !== '') dialog.chain.unshift(`SORT ${simple.order}`);
      return openEditor(workspace, {
        mode: source.readOnlyReason ? 'browse' : 'edit',
        table: simple.table,
        where: simple.where,
        only: simple.only,
      });
    }
    const viewer = new ResultViewer(workspace, this.settings.width, () => source.abandon());
    const settings = { commit: false, rowLimit: 0, continueOnErrors: false, continueOnWarnings: true };
    const { entries } = await runScript(source, [bound], settings, viewer, {
      signal: viewer.stop.signal,
      progress: dialog.task.progress.bind(dialog.task),
    }).finally(() => viewer.close());
    if (entries[0]?.outcome === 'failed') throw entryError(entries[0]);
  }

  /** Only END commits. Any other way out, a jump too, rolls back. */
  private async change(source: Source, bound: BoundStatement): Promise<void> {
    const [{ dialog }, { connection, dialect }] = [this, source.session];
    if (source.readOnlyReason) throw new KinsetError(source.readOnlyReason);
    const isFinal = dialect.outsideTransaction.test(bound.lead);
    if (
      isFinal &&
      !(await confirm(dialog, 'Run it for good?', `${source.engine} cannot roll this back:\n${bound.text}`))
    )
      return;
    if (!isFinal) await connection.begin();
    try {
      const { changed } = await connection.write(boundSql(bound, dialect), dialog.task.signal);
      const done = /^(INSERT|UPDATE|DELETE|MERGE)/.test(bound.lead)
        ? `${counted(changed, 'row')} changed.`
        : 'It has run.';
      const panel = new TextPanel<boolean>(dialog, 'sql/changed', `${bound.text}\n\n${done}`, {
        handlers: (self) => ({ END: () => self.close(!dialog.isJumping), ROLLBACK: () => self.close(false) }),
      });
      const commits = isFinal || (await dialog.show(panel));
      if (commits) await source.commit();
      dialog.say(commits ? `${done} That is committed.` : 'Rolled back.');
    } catch (error) {
      throw error instanceof KinsetError ? entryError(failureEntry(bound, error)) : error;
    } finally {
      await source.rollback();
    }
  }

  private execute(source: Source, statement: ScriptStatement): Promise<void> {
    return this.bind(source, statement, (bound) =>
      bound.isQuery ? this.showRows(source, bound) : this.change(source, bound),
    );
  }
}

export async function viewSource(
  workspace: Workspace,
  typed: string | undefined,
  executes = false,
): Promise<void> {
  const { dialog } = workspace;
  await showForm(dialog, 'sql/source-file', {
    values: { path: typed ?? workspace.recent.program },
    submitsAtOnce: typed !== undefined,
    startsIn: 'path',
    submit(fields) {
      const path = typedPath(fields.text('path'));
      const viewer = new SourceViewer(
        workspace,
        path,
        blamingField('path', () => readSource(path)),
      );
      if (executes) dialog.chain.unshift('EXECUTE');
      return dialog.show(viewer);
    },
  });
}
