import { KinsetError } from '../core/errors';
import { sameName } from '../core/names';
import { checkTextOutput, OutputFile } from '../core/output-file';
import { textToBytes } from '../core/raw-text';
import type { Task } from '../core/task';
import { readTextFile } from '../core/text-file';
import { withStandIns } from '../core/text-width';
import { counted, listed } from '../core/wording';
import { checkNotRead } from '../engines/connections/own-files';
import { isRunnable, statementFrom, withAllValues } from '../engines/sql/embedded';
import { embeddedStatements, markedStatements, readSource } from '../engines/sql/embedded-source';
import { hostValue, hostVariables, type BoundStatement } from '../engines/sql/host-variables';
import { checkStatement, explainStatement } from '../engines/sql/inspect';
import { runScript, type ScriptOutput } from '../engines/sql/run-script';
import { endingText, outcomeText, type ScriptReport } from '../engines/sql/script-report';
import { splitScript, type ScriptStatement } from '../engines/sql/splitter';
import { rowFormat, type RowFormat } from '../engines/text-formats/row-format';
import { textTable } from '../engines/text-formats/text-table';
import type { Source } from '../sources/source';
import { openFromShell } from './open';
import { EXIT, printData, tell, watched } from './output';
import type { SqlFlags } from './sql';

function withValues(
  source: Source,
  statements: readonly ScriptStatement[],
  settings: readonly string[],
): BoundStatement[] {
  const given = settings.map((setting) => {
    const [, name, text] = /^:?([^=]+)=(.*)$/s.exec(setting) ?? [];
    if (name === undefined || text === undefined) throw new KinsetError('--set takes NAME=VALUE.');
    return { name, text, isUsed: false };
  });
  const bound = statements.map((statement) => ({
    ...statement,
    values: hostVariables(statement, source.session.dialect.lexicon).map((variable) => {
      const matches = given.filter(({ name }) => sameName(name, variable.name));
      const text = matches.at(-1)?.text;
      if (text === undefined)
        throw new KinsetError(
          `Line ${statement.line}: :${variable.name} needs a value. Use --set ${variable.name}=VALUE.`,
        );
      for (const match of matches) match.isUsed = true;
      return [variable, hostValue(text, variable)] as const;
    }),
  }));
  const unused = given.find(({ isUsed }) => !isUsed);
  if (unused) throw new KinsetError(`The SQL has no host variable :${unused.name}.`);
  return bound;
}

function rowWriter({ to }: SqlFlags, write: (bytes: Uint8Array) => void): ScriptOutput {
  let results = 0;
  const print = (text: string): void => write(textToBytes(text));
  return {
    csv: to === 'csv' ? { heading: (columns) => print(rowFormat(to, columns).header), write } : undefined,
    async take({ columns, batches }) {
      let format: RowFormat | undefined;
      const start = (chosen: RowFormat): RowFormat => (
        print((!to && results++ > 0 ? '\n' : '') + chosen.header),
        chosen
      );
      for await (const rows of batches) {
        format ??= start(to ? rowFormat(to, columns) : textTable(columns, rows));
        print(rows.map(format.line).join(''));
      }
      if (!format) start(to ? rowFormat(to, columns) : textTable(columns, []));
      return undefined;
    },
  };
}

function tellReport(
  report: ScriptReport,
  { log, commit }: SqlFlags,
  statements: readonly ScriptStatement[],
): void {
  const onlyReads = statements.every(({ isQuery }) => isQuery);
  for (const entry of report.entries) {
    if (log || entry.outcome !== 'done')
      tell(`Line ${entry.line}: ${outcomeText(entry)}\n  ${entry.statement}`);
    else if (entry.limited ?? statements.length === 1) tell(outcomeText(entry));
  }
  const advice = !commit && !report.stopped && !onlyReads ? ' --commit keeps the changes.' : '';
  if (!onlyReads || report.stopped || report.ending !== 'rolled back' || log)
    tell(endingText(report) + advice);
}

async function inspect(
  source: Source,
  statements: readonly ScriptStatement[],
  flags: SqlFlags,
  task: Task,
): Promise<void> {
  const plans: { line: number; plan: string[] }[] = [];
  if (flags.check)
    for (const statement of statements)
      await checkStatement(source, statement).catch((error: unknown) => {
        throw error instanceof KinsetError && flags.embedded
          ? new KinsetError(`${error.message}\n${error.detail ?? ''}`)
          : error;
      });
  else
    for (const each of withValues(source, statements, flags.set))
      plans.push({ line: each.line, plan: await explainStatement(source, each, task) });
  if (flags.json) console.log(JSON.stringify({ checked: statements.length, plans }));
  else if (flags.check) tell(`${counted(statements.length, 'statement')} checked; nothing was run.`);
  else console.log(plans.map(({ plan }) => plan.map(withStandIns).join('\n')).join('\n\n'));
}

async function execute(
  source: Source,
  statements: readonly ScriptStatement[],
  flags: SqlFlags,
  task: Task,
): Promise<void> {
  const bound = withValues(source, statements, flags.set);
  const commit = flags.commit === true && !flags.dryRun;
  const settings = {
    commit,
    rowLimit: flags.limit,
    continueOnErrors: flags.continueOnErrors ?? false,
    continueOnWarnings: flags.continueOnWarnings ?? false,
  };
  if (flags.output !== undefined) checkTextOutput(flags.output);
  if (flags.output !== undefined && source.recordsOf)
    checkNotRead(flags.output, source.address, (await source.catalog()).tables);
  const file =
    flags.output === undefined || flags.dryRun
      ? undefined
      : new OutputFile(flags.output, flags.replace ?? false);
  // With --json, standard output is the report's alone.
  const write = (bytes: Uint8Array): void => {
    if (file) file.append(bytes);
    else if (!flags.json) printData(bytes, commit);
  };
  try {
    const report = await runScript(source, bound, settings, rowWriter(flags, write), task);
    if (!report.stopped) file?.finish();
    if (flags.json) console.log(JSON.stringify(report));
    else tellReport(report, flags, statements);
    const hasFindings = report.rollbackIncomplete ?? report.entries.some(({ outcome }) => outcome !== 'done');
    process.exitCode = report.stopped ? EXIT.failed : hasFindings ? EXIT.findings : EXIT.done;
  } finally {
    file?.discard();
  }
}

async function embeddedIn(program: string, source: Source, flags: SqlFlags): Promise<ScriptStatement[]> {
  const [all, [, first, last = first]] = [
    embeddedStatements(program, flags.language),
    /^(\d+)(?:-(\d+))?$/.exec(flags.lines ?? '') ?? [],
  ];
  if (flags.lines !== undefined && first === undefined)
    throw new KinsetError('--lines takes a number, or two as in 14-23.');
  const chosen =
    first === undefined
      ? all.filter(isRunnable).slice(0, flags.check ? undefined : 1)
      : markedStatements(all, Number(first), Number(last));
  const passed =
    flags.check && first === undefined
      ? all.filter((each) => !chosen.includes(each)).map((each) => String(each.first))
      : [];
  if (passed.length > 0)
    tell(`Not checked, since only the program can run it: the SQL at line ${listed(passed)}.`);
  const catalog = await source.catalog();
  return chosen.map((each) =>
    withAllValues(statementFrom(each, all, flags, source.session.dialect.lexicon), catalog),
  );
}

export async function runSql(address: string, statement: string | undefined, flags: SqlFlags): Promise<void> {
  const { file, embedded } = flags;
  if ([statement, file, embedded].filter((each) => each !== undefined).length !== 1)
    throw new KinsetError('Give either a statement or --file, or a program (--embedded).');
  const script = statement ?? (embedded === undefined ? readTextFile(file ?? '') : readSource(embedded));
  const { source } = await openFromShell(address, flags, { forScripts: true });
  try {
    const statements =
      embedded === undefined
        ? splitScript(script, source.session.dialect.lexicon)
        : await embeddedIn(script, source, flags);
    if (statements.length === 0) throw new KinsetError('There is no statement to run.');
    await watched((task) =>
      ((flags.check ?? flags.explain) ? inspect : execute)(source, statements, flags, task),
    );
  } finally {
    await source.close();
  }
}
