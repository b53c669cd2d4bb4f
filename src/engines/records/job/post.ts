import { existsSync, realpathSync } from 'node:fs';
import { basename } from 'node:path';
import { Cancelled, KinsetError } from '../../../core/errors';
import { named, sameName, unknownName } from '../../../core/names';
import { checkTextOutput, isSameFile, OutputFile } from '../../../core/output-file';
import { namesOf, type Column } from '../../../core/table';
import type { Task } from '../../../core/task';
import type { Row, Value } from '../../../core/value';
import { listed } from '../../../core/wording';
import { codePage } from '../../../sources/files/code-pages';
import { readDefinitionFile } from '../../../sources/files/layouts/definition-file';
import type { RecordTable } from '../../../sources/files/record-table';
import { beside, withExtension } from '../../../sources/files/side-files';
import { checkUnchanged, copyRights } from '../../../sources/files/write-back';
import { notesOn } from '../../legacy/reading-notes';
import { everyNth } from '../input-limits';
import { parseTerm } from '../language/parser';
import { fieldTerm, literal, type Term } from '../language/terms';
import { Losses, poster, type Post } from '../posting';
import { RecordOutput, sideFiles } from '../record-output';
import type { RecordScope } from '../record-scope';
import { scopeFor, selectedRows } from '../selected-rows';
import { at, fail, readJobFile, type JobFile } from './job-file';
import { checkChangeable, JobFiles } from './job-input';
import { destinationAt, type Destination } from './job-output';
import type { PostReport, PostRequest } from './post-request';
import { Undecodable } from '../../../sources/files/undecodable';

interface Input {
  block: JobFile['input'][number];
  path: string;
  records: RecordTable;
  scope: RecordScope;
  selected: number;
}

interface Posting {
  to: Column;
  term: Term;
  post: Post;
}

/** One Post to Output File block at work. */
class Output {
  readonly losses = new Losses();
  readonly file: OutputFile | undefined;
  written = 0;
  private readonly records: RecordOutput;
  private readonly isNth: () => boolean;
  private readonly most: number;
  private readonly plans = new Map<Input, { filter: Term | undefined; postings: Posting[] }>();
  private readonly recordAt: ReturnType<RecordTable['follower']> | undefined;

  constructor(
    private readonly block: JobFile['post'][number],
    readonly path: string,
    readonly destination: Destination,
    /** If results go back into an input. */
    private readonly own: Input | undefined,
    isTrial: boolean,
  ) {
    this.isNth = block.one('nth', everyNth) ?? (() => true);
    this.most = block.count('most') ?? Infinity;
    this.recordAt = own?.records.follower();
    this.file = isTrial ? undefined : new OutputFile(existsSync(path) ? realpathSync(path) : path, true);
    this.records = new RecordOutput(destination.file, this.file ?? (() => undefined));
  }

  private posting(term: Term, to: Column): Posting {
    const { file, fields } = this.destination;
    const options = {
      page: codePage(file.reading.encoding ?? 'latin1'),
      losses: this.losses,
      isJob: true,
      picture: named(fields, to.name)[0]?.picture,
    };
    // A field that is copied whole keeps its bytes and its blankness.
    const { column } = term;
    const expression = column ? ({ op: 'column', column, type: column.type } as const) : term.expression;
    return { to, term: { ...term, expression }, post: poster(expression.type, to, options) };
  }

  plan(input: Input): void {
    const { block, own } = this;
    const { columns } = this.destination.file.format;
    const { scope } = input;
    if (own && own !== input) return;
    const same =
      block.isYes('copiesAll') && !own
        ? columns.flatMap((to) =>
            named(scope.columns, to.name).map((from) =>
              at(block.position, () => this.posting(fieldTerm(from), to)),
            ),
          )
        : [];
    const given = block.each('copy', (line) => {
      const [, source = '', name = ''] =
        /^(.*),\s*(?:DB\.)?([^,"')]+)$/is.exec(line) ?? fail('A Copy is an expression, a comma and a field.');
      const [to] = named(columns, name.trim());
      const term = parseTerm(source, scope);
      if (!to && sameName(name.trim(), 'EOR') && named(this.destination.fields, 'EOR').length > 0) return [];
      const cause =
        this.destination.fresh || own ? '' : ' Its fields are those of the format file that it has already.';
      if (!to) throw unknownName(`The output has no field ${name}.${cause}`, name, namesOf(columns));
      return [this.posting(term, to)];
    });
    const postings = [
      ...new Map([...same, ...given.flat()].map((posting) => [posting.to, posting])).values(),
    ];
    if (postings.length === 0)
      block.fail(`Nothing is posted from ${basename(input.path)}. Copy the input data, or add a Copy.`);
    this.plans.set(input, { filter: block.one('filter', (source) => scope.filter(source)), postings });
  }

  async take(input: Input, given: readonly Row[]): Promise<void> {
    const { filter, postings } = this.plans.get(input) ?? {};
    if (!postings || this.written >= this.most) return;
    const [{ scope }, { format }, name] = [input, this.destination.file, basename(input.path)];
    const rows = (await scope.passing(filter, given, name))
      .filter(this.isNth)
      .slice(0, this.most - this.written);
    const results: Value[][] = [];
    for (const { term } of postings) results.push(await scope.values(term, rows, name));
    for (const [index, row] of rows.entries()) {
      const number = Number(row[scope.columns.length]);
      const old = await this.recordAt?.(number);
      try {
        const draft = Array<Value | undefined>(format.columns.length).fill(old ? undefined : null);
        postings.forEach(({ to, post }, place) => (draft[to.index] = post(results[place]?.[index] ?? null)));
        if (old) this.records.rewriter.replace(old, format.encode(draft, old.copy()));
        else this.records.add(format.encode(draft));
      } catch (error) {
        throw error instanceof KinsetError
          ? new KinsetError(`${name}, record ${number}, for ${basename(this.path)}: ${error.message}`)
          : error;
      }
    }
    this.written += rows.length;
  }

  finish(): void {
    this.records.finish();
    if (this.file) copyRights(this.file.path, this.file.temporaryPath);
  }
}

async function openInputs(job: JobFile, files: JobFiles, warnings: Set<string>): Promise<Input[]> {
  const inputs: Input[] = [];
  for (const block of job.input) {
    const path = block.neededPath('path');
    const records = await files.open(path, {
      encoding: block.one('encoding', String),
      deleted: block.isYes('deleted') || undefined,
    });
    const excuses = (name: string): Term | undefined => {
      const kind = inputs.find(({ scope }) => scope.has(name))?.scope.named(name).kind;
      if (kind) warnings.add(`${basename(path)} has no ${name}, which is blank for its records.`);
      return kind && literal(kind, { C: '', D: '', N: '0', L: 'false' }[kind]);
    };
    inputs.push({
      block,
      path,
      records,
      scope: scopeFor(records.file.format.columns, records.description, excuses),
      selected: 0,
    });
  }
  return inputs;
}

async function openOutput(
  job: JobFile,
  block: JobFile['post'][number],
  inputs: readonly Input[],
  files: JobFiles,
  isTrial: boolean,
  signal: AbortSignal,
): Promise<Output> {
  const path = block.neededPath('path');
  const existing = block.one('existing', (value) =>
    /^(append|replace)$/i.test(value) ? value.toLowerCase() : fail(`${value} is neither APPEND nor REPLACE.`),
  );
  const [own, create] = [
    inputs.find((input) => isSameFile(input.path, path)),
    job.create.find((each) => each.neededPath('path') === path),
  ];
  checkTextOutput(path);
  if (own && (create ?? existing))
    block.fail(
      `${basename(path)} is an input too. To post back into it, leave out Existing File and the Create block.`,
    );
  if (own) at(block.position, () => checkChangeable(own.records));
  else if (existsSync(path) && !existing)
    block.fail(`${path} exists. Set Existing File to APPEND or REPLACE.`);
  const destination = own
    ? { file: own.records.file, fields: own.records.file.shape?.fields ?? [] }
    : await destinationAt(path, existing === 'append', create, files, signal);
  if (destination.file.bytes.recodedFrom)
    block.fail(`A job cannot write ${destination.file.bytes.recodedFrom}.`);
  return new Output(block, path, destination, own, isTrial);
}

/** No file takes its name before all are whole. */
export async function runPosting(
  { database: { address: path }, dryRun = false }: PostRequest,
  task: Task,
): Promise<PostReport> {
  const job = readJobFile(path);
  const [defaults] = job.defaults;
  const layout = defaults?.path('format');
  const files = new JobFiles({
    layout: layout === undefined ? undefined : [layout],
    def: defaults?.path('definition'),
  });
  const [warnings, outputs, sides] = [new Set<string>(), new Array<Output>(), new Array<OutputFile>()];
  try {
    const inputs = await openInputs(job, files, warnings);
    for (const block of job.post) {
      if (outputs.some((output) => output.path === block.neededPath('path')))
        block.fail('An earlier block posts to this output.');
      if (isSameFile(block.neededPath('path'), path)) block.fail('The output is this job file.');
      outputs.push(await openOutput(job, block, inputs, files, dryRun, task.signal));
    }
    for (const output of outputs) for (const input of inputs) output.plan(input);
    for (const {
      path: own,
      destination: { fresh, file },
    } of outputs) {
      const rival = [...inputs, ...outputs].find(
        (other) => other.path !== own && withExtension(other.path, '') === withExtension(own, ''),
      );
      if (fresh && rival)
        fail(
          `${listed([own, rival.path].map((each) => basename(each)))} would share their .def file. Give them different names.`,
        );
      const definition = fresh && beside(own, 'def');
      if (definition && readDefinitionFile(definition).aliases.length > 0)
        warnings.add(
          `${basename(definition)} has aliases, which must fit the new fields of ${basename(own)}.`,
        );
      if (fresh && !dryRun)
        sides.push(...sideFiles(own, fresh.type, fresh.layout, file.reading.encoding ?? '', () => true));
    }
    for (const input of inputs) {
      const { block, records, scope } = input;
      const [start = 1, end = Infinity] = [block.count('start'), block.count('end')];
      const selecting = {
        name: basename(input.path),
        scope,
        records,
        limits: {},
        filter: block.one('filter', (source) => scope.filter(source)),
      };
      for await (const rows of selectedRows(records.rows(task.signal, start - 1, end), selecting)) {
        task.progress(`Reading ${selecting.name}`, (input.selected += rows.length));
        for (const output of outputs) await output.take(input, rows);
      }
    }
    for (const output of outputs) output.finish();
    for (const {
      destination: { file },
    } of outputs)
      checkUnchanged(file.bytes);
    for (const file of [...outputs.map((output) => output.file), ...sides]) file?.finish();
    const notes = inputs.map((input) => notesOn(basename(input.path), input.records.tally));
    return {
      ...{
        job: path,
        dryRun,
        inputs: inputs.map((input) => ({ file: input.path, selected: input.selected })),
      },
      outputs: outputs.map((output) => ({ file: output.path, written: output.written })),
      findings: notes.flatMap(({ findings }) => findings),
      warnings: [
        ...warnings,
        ...notes.flatMap((each) => each.warnings),
        ...outputs.flatMap((output) => output.losses.lines(basename(output.path))),
      ],
    };
  } catch (error) {
    // Its usual advice is about flags, which a job does not take.
    if (error instanceof Undecodable)
      throw new Undecodable(
        error.message,
        error.record,
        'No file was written. Check the layout with kinset records layout or LAYOUT.',
      );
    throw task.signal.aborted ? new Cancelled('Stopped. No file was written.') : error;
  } finally {
    for (const file of [...outputs.map((output) => output.file), ...sides]) file?.discard();
    files.close();
  }
}
