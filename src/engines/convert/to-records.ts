import { basename } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { deserialize, serialize } from 'node:v8';
import { blamingField, KinsetError } from '../../core/errors';
import type { OutputFile } from '../../core/output-file';
import { isFiller, type Reading } from '../../core/record-layout';
import { ScratchFile } from '../../core/scratch-file';
import { namesOf, type Column } from '../../core/table';
import type { Value } from '../../core/value';
import { listed } from '../../core/wording';
import { fieldCodePage } from '../../sources/files/code-pages';
import { describeFile, isFlat, type FileDescription } from '../../sources/files/file-description';
import { hasTightArrays } from '../../sources/files/fixed/fixed-file';
import type { FileType } from '../../sources/files/layouts/definition-file';
import type { RecordFile } from '../../sources/files/record-file';
import type { RecordTable } from '../../sources/files/record-table';
import type { Source } from '../../sources/source';
import { legacyNamed, specOf } from '../legacy/legacy-tables';
import { outputColumn } from '../mapping/mapped-file';
import { usedColumns, type MappedRows, type Mapper } from '../mapping/mapper';
import type { TablePlan } from '../mapping/table-plan';
import { FieldSizes, fieldNames } from '../records/derived-fields';
import { Losses, poster, type Post } from '../records/posting';
import { emptyFile, RecordOutput, sideFiles, type NewLayout } from '../records/record-output';
import type { ConvertRequest } from './convert-request';
import type { TextFiles } from './text-files';

type Batches = AsyncIterable<MappedRows> | Iterable<MappedRows>;

/** The longest name, and the longest text whose declared length is kept. */
const DERIVING = { dbase: { name: 10, text: 254 }, fixed: { name: 200, text: 1000 } };

const bare = (name: string): string => name.replace(/[-_]/g, '').toLowerCase();

/** The layout that was asked for: a copybook, a format file or a legacy table. */
function givenLayout({ records = {} }: ConvertRequest): FileDescription | undefined {
  const { layout, record, when } = records;
  const legacy = layout?.length === 1 && !layout[0]?.includes('/') ? legacyNamed(layout[0] ?? '') : undefined;
  const description = legacy
    ? specOf(legacy)
    : layout?.length
      ? blamingField('toLayout', () => describeFile('-', { layout, record, when }))
      : undefined;
  if (description && !description.layout)
    throw new KinsetError(`${layout?.join() ?? ''} has no fields of a fixed size.`, { field: 'toLayout' });
  return description;
}

/** Keeps rows in a nameless file, for a second pass. */
async function spooled(
  batches: Batches,
  scratch: ScratchFile,
  sizes: FieldSizes,
): Promise<Iterable<MappedRows>> {
  const lengths: number[] = [];
  for await (const batch of batches) {
    sizes.add(batch.rows);
    const bytes = serialize(batch);
    scratch.append(bytes);
    lengths.push(bytes.length);
  }
  return (function* () {
    let position = 0;
    for (const length of lengths) {
      yield deserialize(scratch.read(position, length)) as MappedRows;
      position += length;
    }
  })();
}

/** Writes tables as fixed records or as dBASE files. */
export class RecordConversion {
  readonly findings: string[] = [];
  readonly warnings: string[] = [];
  private readonly given: FileDescription | undefined;

  constructor(
    private readonly source: Source,
    private readonly mapper: Mapper,
    private readonly request: ConvertRequest,
    private readonly files: TextFiles,
    private readonly print: (bytes: Uint8Array) => void,
  ) {
    this.given = givenLayout(request);
  }

  async table(plan: TablePlan, batches: Batches): Promise<void> {
    const { source, request, given } = this;
    const { encoding, framing } = request.records ?? {};
    const own =
      this.mapper.input.isNumbered && plan.from.file ? await source.recordsOf?.(plan.from) : undefined;
    const legacy =
      !plan.isAlike && plan.to.file?.isLegacy ? legacyNamed(`${plan.to.schema}.${plan.to.name}`) : undefined;
    const described = given ?? (legacy && specOf(legacy));
    const layout =
      request.format === 'fixed'
        ? (described?.layout ?? (own?.file.shape && own.description.layout))
        : undefined;
    if (!layout) return this.derived(plan, batches, own?.file.reading);
    const isOwnLayout =
      own?.file.shape !== undefined && isDeepStrictEqual(layout.fields, own.description.layout?.fields);
    const usual: Reading =
      isOwnLayout && !legacy ? own.file.reading : { framing: 'fixed', ...described?.reading };
    const reading = {
      ...usual,
      encoding: fieldCodePage(
        encoding ?? described?.reading.encoding ?? (own?.file.shape && own.file.reading.encoding) ?? 'latin1',
      ).name,
      framing: framing ?? usual.framing,
    };

    const keepsPlaces =
      isOwnLayout &&
      (hasTightArrays(reading) === hasTightArrays(own.file.reading) ||
        layout.fields.every(({ dependingOn }) => dependingOn === undefined));
    const template = keepsPlaces && reading.encoding === own.file.reading.encoding ? own : undefined;
    if (isOwnLayout && !template && own.file.shape?.slots.some(({ field }) => isFiller(field)))
      this.warnings.push(`The records of ${plan.to.label} are made anew, so their FILLER is blank.`);
    if (template && reading.framing === template.file.reading.framing)
      await this.write(plan, batches, template.file, template);
    else {
      const fresh = {
        ...reading,
        fileHeader: undefined,
        fileTrailer: undefined,
        rdw: framing ? undefined : reading.rdw,
      };
      const recordLength =
        fresh.recordLength ??
        (fresh.framing === 'fixed' && fresh.occurs === 'tight' && !fresh.lengthField
          ? template?.file.shape?.length
          : undefined);
      await this.write(
        plan,
        batches,
        await emptyFile(plan.to.label, layout, { ...fresh, recordLength }),
        template,
      );
    }
    if (isFlat(layout) && !layout.delimiters)
      this.describe(
        plan,
        { ...layout, topOffset: template && !framing ? layout.topOffset : undefined },
        reading,
      );
  }

  private async derived(plan: TablePlan, batches: Batches, own: Reading | undefined): Promise<void> {
    const { records: { encoding, framing = 'fixed' } = {}, format } = this.request;
    const [isDbase, columns] = [format === 'dbase', usedColumns(plan).map(outputColumn)];
    const page = fieldCodePage(
      encoding ?? (own?.from === 'dbase' ? own.encoding : undefined) ?? (isDbase ? 'windows-1252' : 'latin1'),
    );
    const [sizes, scratch, most] = [
      new FieldSizes(columns, page),
      new ScratchFile(),
      DERIVING[isDbase ? 'dbase' : 'fixed'],
    ];
    try {
      const again = await spooled(batches, scratch, sizes);
      const fields = sizes.fields(fieldNames(columns, most.name), most.text);
      const renamed = columns.flatMap(({ name }, index) =>
        name.toLowerCase() === fields[index]?.name.toLowerCase()
          ? []
          : `${name} is ${fields[index]?.name ?? ''}`,
      );
      if (renamed.length > 0) this.warnings.push(`In the file for ${plan.to.label}, ${listed(renamed)}.`);
      const hasLines = !isDbase && framing === 'lines';
      if (hasLines) fields.push({ level: 5, name: 'EOR', type: 'OTH', length: 1, hidden: true });
      const layout: NewLayout = { language: page.isEbcdic ? 'ebc' : 'fmt', fields };
      const reading: Reading = {
        encoding: page.name,
        framing: hasLines ? 'fixed' : framing,
        from: isDbase ? 'dbase' : undefined,
      };
      const file = await emptyFile(plan.to.label, layout, reading).catch((error: unknown) => {
        throw error instanceof KinsetError
          ? new KinsetError(`${plan.to.label} cannot be written: ${error.message}`)
          : error;
      });
      await this.write(plan, again, file, undefined, true);
      this.describe(plan, layout, reading);
    } finally {
      scratch.close();
    }
  }

  private describe(plan: TablePlan, layout: NewLayout, { from, encoding = '' }: Reading): void {
    const path = this.files.paths.get(plan);
    const type: FileType =
      from === 'dbase' ? 'dBASE3' : fieldCodePage(encoding).isEbcdic ? 'EBCDIC' : 'ASCII';
    if (path === undefined) return;
    const ownStem = plan.from.file?.path?.replace(/(\.\w+)?(\.gz)?$/, '.');
    const mayReplace = (each: string): boolean =>
      this.request.replace === true && each.replace(/\w+$/, '') !== ownStem;
    this.files.adopt(sideFiles(path, type, layout, encoding, mayReplace));
    if (from !== 'dbase' && !['latin1', 'cp037'].includes(encoding))
      this.warnings.push(
        `A format file cannot name a code page. Read ${basename(path)} with --encoding ${encoding}.`,
      );
  }

  private feeds(
    plan: TablePlan,
    file: RecordFile,
    isByPlace: boolean,
    losses: Losses,
  ): { from: Column; to: Column; post: Post }[] {
    const [columns, page] = [usedColumns(plan).map(outputColumn), fieldCodePage(file.reading.encoding ?? '')];
    const fields = file.format.columns;
    const feeds = columns.flatMap((from) => {
      const to = isByPlace
        ? fields[from.index]
        : (fields.find(({ name }) => name === from.name) ??
          fields.find(({ name }) => bare(name) === bare(from.name)));
      const picture = to && file.shape?.shown[to.index]?.field.picture;
      return to
        ? {
            from,
            to,
            post:
              from.type === to.type
                ? (value: Value) => value
                : poster(from.type, to, { page, losses, picture }),
          }
        : [];
    });
    if (feeds.length === 0)
      throw new KinsetError(
        `The layout has none of the columns of ${plan.to.label}. It has ${namesOf(fields).slice(0, 8).join(', ')}.`,
        { field: 'toLayout' },
      );
    const lost = columns.filter((column) => !feeds.some(({ from }) => from === column));
    const unfilled = fields.filter((field) => !feeds.some(({ to }) => to === field));
    if (lost.length > 0)
      this.findings.push(
        `The layout has no field for ${listed(namesOf(lost))} of ${plan.to.label}, so those values are left out.`,
      );
    if (unfilled.length > 0)
      this.warnings.push(
        `${plan.to.label} has no column for ${listed(namesOf(unfilled))}, which get blanks or zeros.`,
      );
    return feeds;
  }

  /** With a template, each record starts from the bytes that it had. Into its own file it also keeps its framing. */
  private async write(
    plan: TablePlan,
    batches: Batches,
    file: RecordFile,
    template: RecordTable | undefined,
    isByPlace = false,
  ): Promise<void> {
    const [losses, isInPlace] = [new Losses(), file === template?.file];
    const target: OutputFile | undefined = this.files.fileFor(plan);
    const [output, feeds] = [
      new RecordOutput(file, target ?? this.print),
      this.feeds(plan, file, isByPlace, losses),
    ];
    const cursor = await template?.cursorAfter(0);
    const advance = (to: number): void => {
      while (cursor && cursor.number < to && template?.step(cursor))
        if (isInPlace && cursor.number < to)
          output.rewriter.replace(cursor, cursor.from === cursor.to ? cursor.copy() : undefined);
    };
    // A column that a map leaves out must not keep the value that the old record has.
    const blank = Array<Value | undefined>(file.format.columns.length).fill(template ? null : undefined);
    const copied = plan.columns.flatMap(({ expression, isChanged, to }) =>
      expression && !isChanged ? to.name : [],
    );
    const hidden = file.format.columns.filter(({ name }) => !copied.includes(name));
    const start = (old: Buffer | undefined): Buffer | undefined =>
      old && hidden.length > 0 ? template?.file.shape?.scrub(old, hidden) : old;
    for await (const { rows, numbers } of batches) {
      for (const [index, row] of rows.entries()) {
        const [number = 0, draft] = [numbers[index], [...blank]];
        advance(number);
        try {
          for (const { from, to, post } of feeds) draft[to.index] = post(row[from.index] ?? null);
          const record = file.format.encode(draft, start(cursor?.copy()));
          if (isInPlace && cursor) output.rewriter.replace(cursor, record);
          else output.add(record);
        } catch (error) {
          const advice = /has no character/.test(String(error))
            ? ' Choose another code page (--to-encoding).'
            : '';
          throw error instanceof KinsetError
            ? new KinsetError(`${plan.from.label}, row ${number}, ${error.message}${advice}`)
            : error;
        }
      }
    }
    advance(Infinity);
    output.finish();
    if (!isInPlace) file.bytes.close();
    this.findings.push(...losses.lines(plan.to.label));
  }
}
