import { existsSync, statSync } from 'node:fs';
import { blamingField, Cancelled, KinsetError } from '../../core/errors';
import { pathOf } from '../../core/file-address';
import { typedPath } from '../../core/locations';
import { checkOutputPath, isDatabase, isSameFile, OutputFile } from '../../core/output-file';
import type { Task } from '../../core/task';
import { savedConnections } from '../../directory/connections';
import { TransactionLost } from '../../sources/database-error';
import { readHeader } from '../../sources/extract/format';
import type { Source } from '../../sources/source';
import { checkNotRead } from '../connections/own-files';
import { readingNotes } from '../legacy/reading-notes';
import { keysOf, mixingWarning } from '../mapping/fingerprints';
import { writeMappedFile } from '../mapping/mapped-file';
import type { Mapper } from '../mapping/mapper';
import { fileMapper } from '../mapping/open-mapper';
import { checkCsvOptions } from '../text-formats/row-format';
import { convertInput, type ConvertInput } from './convert-input';
import { convertReport, type ConvertReport } from './convert-report';
import { isOneTable, type ConvertRequest } from './convert-request';
import { TextFiles } from './text-files';
import { writeText } from './to-text';

function checkDatabaseOutput(
  source: Source,
  { output, format, replace = false, dryRun }: ConvertRequest,
): void {
  if (output === undefined && dryRun) return;
  if (output === undefined) throw new KinsetError('Name the file to write (-o).');
  checkOutputPath(output, replace);
  if (!existsSync(output)) return;
  const isExtract = readHeader(output).isExtract;
  if (isSameFile(output, pathOf(source.address)) && !(isExtract && format === 'extract'))
    throw new KinsetError(`${output} is the source. Choose another name.`);
  if (format === 'extract' && isDatabase(output) && !isExtract)
    throw new KinsetError(
      `${output} is a database and not an extract, so it is not replaced. Choose another name.`,
    );
  if (
    savedConnections().some(({ production, address }) => production && isSameFile(typedPath(address), output))
  )
    throw new KinsetError(`${output} is marked as production, so it is not replaced.`);
  // SQLite would apply what is in these to the new file.
  if (['-wal', '-journal'].some((ending) => statSync(output + ending, { throwIfNoEntry: false })?.size))
    throw new KinsetError(`${output} is in use, or was not closed, so it is not replaced.`);
}

export interface PreparedConversion {
  input: ConvertInput;
  mapper: Mapper;
  files: TextFiles | undefined;
}

/** All that can be found wrong before a row is read. The caller closes the mapper. */
export async function prepareConversion(
  source: Source,
  request: ConvertRequest,
  task: Task,
): Promise<PreparedConversion> {
  const { format, csv, files, combine } = request;
  if (format !== 'csv' && Object.values(csv ?? {}).some(Boolean))
    throw new KinsetError('Delimiters, headers and labels are only for csv.', { field: 'format' });
  if (!isOneTable(format) && Object.keys(files ?? {}).length > 0)
    throw new KinsetError(`One ${format} file holds all tables.`, { field: 'format' });
  if (combine && (!isOneTable(format) || format === 'dbase'))
    throw new KinsetError('Only csv, jsonl and fixed records can be combined in one file.', {
      field: 'format',
    });
  if (request.nested && format !== 'jsonl')
    throw new KinsetError('Only jsonl can be nested.', { field: 'format' });
  const { encoding, ...ofFixed } = request.records ?? {};
  if (
    (format !== 'fixed' && Object.values(ofFixed).some(Boolean)) ||
    (encoding && format !== 'fixed' && format !== 'dbase')
  )
    throw new KinsetError(
      'A layout and a framing are for fixed output, and a code page for fixed and dbase.',
      { field: 'format' },
    );
  if (
    format === 'dbase' &&
    request.output === undefined &&
    Object.keys(files ?? {}).length === 0 &&
    !request.dryRun
  )
    throw new KinsetError('Name the file to write (-o).', { field: 'output' });
  checkCsvOptions(csv ?? {});
  if (!isOneTable(format)) blamingField('output', () => checkDatabaseOutput(source, request));
  const input = await convertInput(source, request, task);
  if (!isOneTable(format) && !source.description) checkNotRead(request.output, source.address, input.tables);
  const estimates =
    request.where || request.output === undefined
      ? []
      : [...(await source.estimateRows(input.tables, task.signal)).values()];
  const total =
    estimates.length === input.tables.length ? estimates.reduce((sum, { rows }) => sum + rows, 0) : undefined;
  const mapper = await fileMapper(source, input, request, task, total);
  try {
    return {
      input,
      mapper,
      files: isOneTable(format)
        ? blamingField('output', () => new TextFiles(request, input, mapper.plan.tables))
        : undefined,
    };
  } catch (error) {
    await mapper.close();
    throw error;
  }
}

async function write(
  source: Source,
  { input, mapper, files }: PreparedConversion,
  request: ConvertRequest,
  print: (bytes: Uint8Array) => void,
): Promise<{ findings: string[]; warnings: string[] }> {
  const earlierKeys = await keysOf(source);
  const own = [mapper.run.fingerprint ?? []].flat();
  const warnings = mixingWarning(source.name, earlierKeys, own);
  if (request.dryRun) {
    await mapper.eachTable(async (_, batches) => {
      for (const rows = batches[Symbol.asyncIterator](); !(await rows.next()).done;);
    });
    return { findings: [], warnings };
  }
  if (files) {
    const records =
      request.format === 'fixed' || request.format === 'dbase'
        ? new (await import('./to-records')).RecordConversion(source, mapper, request, files, print)
        : undefined;
    await (records
      ? mapper.eachTable((plan, batches) => records.table(plan, batches))
      : writeText(input, mapper, request, files, print));
    return {
      findings: records?.findings ?? [],
      warnings: [
        ...warnings,
        ...(records?.warnings ?? []),
        ...files.finish([...new Set([...earlierKeys, ...own])]),
      ],
    };
  }
  const output = new OutputFile(request.output ?? '', request.replace ?? false);
  const options = { earlierKeys, taken: mapper.input.isNumbered ? source.description?.taken : undefined };
  try {
    const notes =
      request.format === 'sqlite'
        ? await (await import('./to-sqlite')).writeSqlite(mapper, output, options)
        : await writeMappedFile(mapper, {
            ...options,
            paths: { temporary: output.temporaryPath, shown: output.path },
          }).then(() => undefined);
    output.finish();
    return { findings: notes?.findings ?? [], warnings: [...warnings, ...(notes?.warnings ?? [])] };
  } finally {
    output.discard();
  }
}

/** Reads all tables as of one moment. `print` takes the text that has no file. */
export async function convert(
  source: Source,
  request: ConvertRequest,
  task: Task,
  print: (bytes: Uint8Array) => void,
): Promise<ConvertReport> {
  const startedAt = performance.now();
  const ending = request.output === undefined ? '' : ' No file was written.';
  let prepared: PreparedConversion | undefined;
  try {
    await source.holdSnapshot();
    prepared = await prepareConversion(source, request, task);
    const notes = await write(source, prepared, request, print);
    const reading = await readingNotes(
      source,
      prepared.mapper.plan.tables.map(({ from }) => from),
    );
    return convertReport({
      request,
      ...prepared,
      ...notes,
      reading,
      seconds: (performance.now() - startedAt) / 1000,
    });
  } catch (error) {
    if (task.signal.aborted) throw new Cancelled(`Stopped.${ending}`);
    throw error instanceof TransactionLost ? new KinsetError(error.cause + ending, error) : error;
  } finally {
    prepared?.files?.discard();
    await prepared?.mapper.close();
    await source.rollback();
  }
}
