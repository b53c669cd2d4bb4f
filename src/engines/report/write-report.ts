import { basename } from 'node:path';
import { DefinitionFault } from '../../core/definition-fault';
import { KinsetError } from '../../core/errors';
import { pause, type Task } from '../../core/task';
import { counted, grouped, localTimestamp } from '../../core/wording';
import type { PrintedReport } from '../../directory/utility-schemas';
import type { Target } from '../connections/connections';
import type { Access } from '../jobs/processes';
import { feedsOf } from '../reconcile/feeds';
import { hostValueOf } from '../reconcile/record-names';
import { asLines } from '../reconcile/reports/key-reports';
import { Limiter } from '../records/input-limits';
import { PlainFile } from '../records/tools/plain-file';
import { StepMaker } from '../records/tools/record-steps';
import { LINE_WIDTH, ReportLines, usesFields, type ReportInput, type ReportRecord } from './report-lines';

const [HALF, USUAL_PAGE, PAGE_NUMBER_AT] = [LINE_WIDTH / 2, 60, 124];

export interface WrittenReport {
  name: string;
  read: number;
  printed: number;
  pages: number;
  output: string | null;
  findings: string[];
  warnings: string[];
}

/** Puts lines on pages. Those of one record stay together. */
class Pages {
  count = 0;
  private room = 0;
  private readonly top: string[];
  private readonly bottom: string[];
  private readonly body: number;

  constructor(private readonly definition: PrintedReport) {
    const [year = '', month = '', day = ''] = localTimestamp().slice(0, 10).split('-');
    const {
      date,
      title = '',
      headers = [],
      headings = [],
      footers = [],
      pageLength = USUAL_PAGE,
      mixedCase,
    } = definition;
    const cased = (text: string): string => (mixedCase ? text : text.toUpperCase());
    const dated = (text = ''): string =>
      text.replaceAll('MM/DD/YY', date?.slice(0, 8) ?? `${month}/${day}/${year.slice(2)}`);
    const linesOf = (lines: typeof headers): string[] =>
      lines.flatMap(({ text, right, space = 0 }) => [
        ...Array<string>(space).fill(''),
        cased(dated(text).padEnd(right ? HALF : 0) + dated(right)).trimEnd(),
      ]);
    const first =
      (date ?? `${month}/${day}/${year}`).padEnd(11) +
      title.padStart(Math.floor((LINE_WIDTH + title.length) / 2) - 11);
    [this.top, this.bottom] = [
      [cased(first).trimEnd(), ...linesOf([...headers, ...headings])],
      linesOf(footers),
    ];
    this.body = pageLength - this.top.length - this.bottom.length;
    if (this.body < 1)
      throw new DefinitionFault(['pageLength'], 'The headings and footers leave no room on a page.');
  }

  end(): string {
    return this.count > 0 && this.bottom.length > 0
      ? '\n'.repeat(Math.max(0, this.room)) + asLines(this.bottom)
      : '';
  }

  /** Nothing once the last page is full. */
  add(lines: readonly string[]): string | undefined {
    let text = '';
    if (this.count === 0 || (lines.length > this.room && this.room < this.body)) {
      if (this.count === this.definition.pageLimit) return undefined;
      const [first = '', ...rest] = this.top;
      text = this.end() + (this.count++ > 0 ? '\f' : '');
      const number = `${this.definition.mixedCase ? 'Page' : 'PAGE'}${String(this.count).padStart(4)}`;
      text += asLines([this.definition.pageNumbers ? first.padEnd(PAGE_NUMBER_AT) + number : first, ...rest]);
      this.room = this.body;
    }
    this.room -= lines.length;
    return text + asLines(lines);
  }
}

export function checkReport(definition: PrintedReport): unknown {
  return [new ReportLines(definition), new Pages(definition), new Limiter(definition)];
}

interface OpenInput {
  input: ReportInput;
  records: AsyncIterable<readonly ReportRecord[]> | Iterable<readonly ReportRecord[]>;
}

async function* inputsOf(
  definition: PrintedReport,
  database: Target,
  access: Access,
  { signal }: Task,
): AsyncGenerator<OpenInput> {
  if (usesFields(definition)) {
    const { table, where, layout, encoding, recordLength } = definition;
    const context = {
      database: undefined,
      options: () => access,
      signal,
      variable: (name: string) => hostValueOf([], name),
    };
    for await (const { columns, batches } of feedsOf(
      { open: database.address, schema: database.schema, table, where, layout, encoding, recordLength },
      context,
    ))
      yield { input: { columns }, records: batches };
    return;
  }
  const file = await PlainFile.open(database.address, definition);
  function* records(): Generator<Buffer[]> {
    for (const cursor = file.cursor(); cursor.next();) yield [cursor.bytes.subarray(cursor.from, cursor.to)];
  }
  try {
    yield { input: file, records: records() };
  } finally {
    file.bytes.close();
  }
}

/** The report, a piece at a time. `counts` is kept up with it. */
export async function* reportText(
  definition: PrintedReport,
  database: Target,
  access: Access,
  task: Task,
  counts: WrittenReport,
): AsyncGenerator<string> {
  const [pages, limiter] = [new Pages(definition), new Limiter(definition)];
  for await (const { input, records } of inputsOf(definition, database, access, task)) {
    const layout = new ReportLines(definition, input);
    if (definition.inputExit && !input.page)
      throw new DefinitionFault(['inputExit'], 'An exit takes bytes, so the report must read positions.');
    const exit =
      definition.inputExit && input.page
        ? new StepMaker(input.page, input.length).exit(definition.inputExit)
        : undefined;
    const linesOf = (given: ReportRecord): string[] => {
      const record = exit ? exit(given as Buffer, counts.read) : given;
      try {
        return typeof record === 'object' ? layout.linesOf(record) : [];
      } catch (error) {
        throw error instanceof KinsetError
          ? new KinsetError(`${basename(database.address)}, record ${grouped(counts.read)}: ${error.message}`)
          : error;
      }
    };
    reading: for await (const batch of records) {
      for (const record of batch) {
        if (limiter.isDone) break reading;
        if (++counts.read % 4096 === 0) await pause(task, 'Printing', counts.read);
        const lines = limiter.takes() ? linesOf(record) : [];
        const text = lines.length > 0 ? pages.add(lines) : '';
        if (text === undefined)
          counts.warnings.push(`It stops at its limit of ${counted(pages.count, 'page')}.`);
        if (text === undefined) break reading;
        counts.printed += Number(lines.length > 0);
        if (text !== '') yield text;
      }
    }
    if (layout.cut > 0)
      counts.warnings.push(
        `${counted(layout.cut, 'value')} did not fit, and ${layout.cut > 1 ? 'were' : 'was'} cut.`,
      );
  }
  yield (pages.count === 0 ? (pages.add([]) ?? '') : '') + pages.end();
  counts.pages = pages.count;
}

export const noReport = ({ name }: PrintedReport, output?: string): WrittenReport => ({
  name,
  read: 0,
  printed: 0,
  pages: 0,
  output: output ?? null,
  findings: [],
  warnings: [],
});

export const reportSummary = ({ read, printed, pages, output }: WrittenReport): string =>
  `Printed ${grouped(printed)} of ${counted(read, 'record')} on ${counted(pages, 'page')}${output === null ? '' : `, to ${output}`}.`;
