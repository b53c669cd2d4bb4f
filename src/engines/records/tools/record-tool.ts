import { basename } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Cancelled, codeOf, fileError, KinsetError, throwIfCancelled } from '../../../core/errors';
import { checkTextOutput, isSameFile, OutputFile } from '../../../core/output-file';
import type { Task } from '../../../core/task';
import { counted, grouped } from '../../../core/wording';
import type { RecordSettings } from '../../../directory/utility-schemas';
import type { Outcome } from '../../jobs/processes';
import { alignedLines } from '../../text-formats/text-table';
import type { UtilityRequest } from '../../utilities/utility-request';
import { Limiter } from '../input-limits';
import { endingName, ENDINGS, PlainFile } from './plain-file';
import { END_OF_INPUT, stepsFor, type RecordStep, type StepMaker } from './record-steps';
import { BlockWriter } from './block-writer';

const RECORDS_PER_TURN = 1 << 14;

export interface RecordToolReport extends Readonly<StepMaker['counts']> {
  file: string;
  size: number;
  recordLength: number | null;
  ending: string;
  encoding: string;
  read: number;
  written: number;
  output: string | null;
  findings: string[];
  warnings: string[];
}

/** The record as the steps leave it. */
function through(steps: readonly RecordStep[], given: Buffer, number: number): ReturnType<RecordStep> {
  let record: ReturnType<RecordStep> = given;
  for (const step of steps) if (record instanceof Buffer) record = step(record, number);
  return record;
}

function checkRange({ first = 1, last = Infinity }: RecordSettings): [number, number] {
  if (first > last)
    throw new KinsetError(`The first record ${first} is after the last, ${last}.`, { field: 'last' });
  return [first, last];
}

async function copyRecords(
  file: PlainFile,
  settings: RecordSettings,
  steps: readonly RecordStep[],
  writer: BlockWriter | undefined,
  task: Task,
): Promise<{ read: number; written: number }> {
  const [[first, last], limiter, cursor] = [checkRange(settings), new Limiter(settings), file.cursor()];
  const keepsEndings = file.length === undefined && !settings.to;
  let [read, written] = [0, 0];
  while (read < last && !limiter.isDone && cursor.next()) {
    if (++read % RECORDS_PER_TURN === 0) {
      task.progress('Reading records', cursor.start, file.bytes.size);
      await nextTurn();
      throwIfCancelled(task.signal);
    }
    if (read < first || !limiter.takes()) continue;
    let { bytes, from, to }: { bytes: Buffer; from: number; to: number } = cursor;
    if (steps.length > 0) {
      const record = through(steps, bytes.subarray(from, to), read);
      if (record === END_OF_INPUT) break;
      if (!record) continue;
      [bytes, from, to] = [record, 0, record.length];
    }
    if (writer && !writer.hasRoom(to - from)) await writer.flush(to - from);
    writer?.add(
      bytes,
      from,
      to,
      keepsEndings ? cursor.bytes.subarray(cursor.to, cursor.from + cursor.end - cursor.start) : undefined,
    );
    written++;
  }
  await writer?.end();
  return { read, written };
}

/** Without an output, it only counts. */
export async function runRecordTool(
  path: string,
  settings: RecordSettings,
  { output, replace = false }: Pick<UtilityRequest, 'output' | 'replace'>,
  task: Task,
): Promise<RecordToolReport> {
  if (output !== undefined && isSameFile(path, output))
    throw new KinsetError(`${output} is the input, and no tool overwrites that. Choose another name.`, {
      field: 'output',
    });
  const file = await PlainFile.open(path, settings);
  let [target, writer]: [OutputFile | undefined, BlockWriter | undefined] = [undefined, undefined];
  try {
    const [{ steps, counts }, ending] = [
      stepsFor(file, settings),
      settings.to ? ENDINGS[settings.to] : file.ending,
    ];
    if (output !== undefined) {
      checkTextOutput(output);
      (target = new OutputFile(output, replace)).syncMeanwhile();
      writer = await BlockWriter.open(target.temporaryPath, ending);
    }
    const done = await copyRecords(file, settings, steps, writer, task);
    if (file.bytes.hasChanged)
      throw new KinsetError(`${path} changed while it was being read. No file was written.`);
    target?.finish();
    const isRunTogether =
      ending.length === 0 && file.length === undefined && settings.tool !== 'resize' && output !== undefined;
    return {
      ...{
        file: path,
        size: file.bytes.size,
        recordLength: file.length ?? null,
        ending: endingName(file.ending),
        encoding: file.page.name,
        ...done,
        ...counts,
        output: output ?? null,
      },
      findings: [
        ...(counts.cut > 0 ? [`More than blanks was cut off, ${counted(counts.cut, 'time')}.`] : []),
        ...(counts.breaks > 0
          ? [
              `The sequence breaks ${counted(counts.breaks, 'time')}, first at record ${grouped(counts.firstBreak)}.`,
            ]
          : []),
        ...(done.read < (settings.first ?? 0) ? [`The file has only ${counted(done.read, 'record')}.`] : []),
      ],
      warnings: [
        ...file.warnings,
        ...(isRunTogether
          ? [
              'Lines of unlike lengths cannot be told apart without their endings. resize gives them one length.',
            ]
          : []),
      ],
    };
  } catch (error) {
    if (task.signal.aborted) throw new Cancelled('Stopped. No file was written.');
    throw output !== undefined && !(error instanceof KinsetError) && codeOf(error)
      ? fileError('write', output, error)
      : error;
  } finally {
    await writer?.close();
    target?.discard();
    file.bytes.close();
  }
}

export function recordToolOutcome(report: RecordToolReport, { tool }: RecordSettings): Outcome {
  const { file, size, recordLength, ending, encoding, read, written, changed, output, findings, warnings } =
    report;
  const facts = [
    ['Size', counted(size, 'byte')],
    ['Record length', recordLength === null ? 'that of each line' : String(recordLength)],
    ['Line ending', ending],
    ['Encoding', encoding],
    ['Records read', grouped(read)],
  ];
  const wrote = `${output === null ? 'Would write' : 'Wrote'} ${counted(written, 'record')}${output === null ? '' : ` to ${output}`}${tool === 'replace' ? `, ${grouped(changed)} of them changed` : ''}.`;
  return {
    state: findings.length > 0 ? 'findings' : 'done',
    summary: tool === 'test' ? `${basename(file)} has ${counted(read, 'whole record')}.` : wrote,
    lines: [...alignedLines([['File', file], ...facts]), ...findings, ...warnings],
    report,
  };
}

/** The first records, and what the tool makes of them. No exit runs for this. */
export async function previewRecords(
  path: string,
  settings: RecordSettings,
  most: number,
): Promise<{ before: string[]; after: string[] }> {
  const [file, preview] = [
    await PlainFile.open(path, settings),
    { before: new Array<string>(), after: new Array<string>() },
  ];
  try {
    const [{ steps }, [first, last]] = [
      stepsFor(file, { ...settings, inputExit: undefined, outputExit: undefined }),
      checkRange(settings),
    ];
    for (
      let [cursor, number] = [file.cursor(), 1];
      preview.after.length < most && number < first + RECORDS_PER_TURN && cursor.next();
      number++
    ) {
      const given = Buffer.from(cursor.bytes.subarray(cursor.from, cursor.to));
      if (number <= most) preview.before.push(file.shown(given));
      const record = number >= first && number <= last ? through(steps, given, number) : undefined;
      if (record === END_OF_INPUT) break;
      if (record) preview.after.push(file.shown(record));
    }
    return preview;
  } finally {
    file.bytes.close();
  }
}
