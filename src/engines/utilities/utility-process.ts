import { isAscii, isUtf8 } from 'node:buffer';
import { existsSync } from 'node:fs';
import { KinsetError } from '../../core/errors';
import { fileAddress, pathOf } from '../../core/file-address';
import { checkTextOutput, isDatabase, isSameFile, OutputFile } from '../../core/output-file';
import { textToBytes } from '../../core/raw-text';
import type { Task } from '../../core/task';
import { counted } from '../../core/wording';
import type { PrintedReport } from '../../directory/utility-schemas';
import { FileBytes } from '../../sources/files/file-bytes';
import type { AddressSettings } from '../address/address-settings';
import { openTarget } from '../connections/connections';
import { checkNotRead } from '../connections/own-files';
import { explainingFaults } from '../definitions/definition-files';
import type { Access, Outcome } from '../jobs/processes';
import type { UtilityRequest } from './utility-request';

type Write = (bytes: Uint8Array) => void;

/** Text goes to the request's file, else to whoever prints it, and in a dry run nowhere. */
async function withOutput<T>(
  { output, replace = false, dryRun, database, work: own }: UtilityRequest,
  { print }: Access,
  work: (write: Write) => Promise<T>,
): Promise<T> {
  if (output !== undefined) checkTextOutput(output);
  if (
    output !== undefined &&
    [pathOf(database.address), (own.tool === 'report' && own.file) || ''].some((input) =>
      isSameFile(output, input),
    )
  )
    throw new KinsetError(`${output} is the input. Choose another name.`, { field: 'output' });
  if (output === undefined || dryRun) return work((bytes) => (dryRun ? undefined : print?.(bytes)));
  const file = new OutputFile(output, replace);
  try {
    const result = await work((bytes) => file.append(bytes));
    file.finish();
    return result;
  } finally {
    file.discard();
  }
}

async function runReport(
  request: UtilityRequest,
  definition: PrintedReport,
  access: Access,
  task: Task,
): Promise<Outcome> {
  const { noReport, reportSummary, reportText } = await import('../report/write-report');
  const report = noReport(definition, request.dryRun ? undefined : request.output);
  await withOutput(request, access, async (write) => {
    let text = '';
    for await (const piece of reportText(definition, request.database, access, task, report)) {
      if ((text += piece).length < 1 << 16) continue;
      write(textToBytes(text));
      text = '';
    }
    write(textToBytes(text));
  });
  return {
    state: 'done',
    summary: reportSummary(report),
    lines: report.warnings,
    notes: report.warnings,
    report,
  };
}

async function isInOneByteCode(path: string): Promise<boolean> {
  const file = await FileBytes.open(path);
  const sample = file.read(0, 1 << 20);
  file.close();
  return isAscii(sample) || !isUtf8(sample.subarray(0, sample.lastIndexOf('\n') + 1));
}

async function runAddresses(
  request: UtilityRequest,
  settings: AddressSettings,
  access: Access,
  task: Task,
): Promise<Outcome> {
  const [{ addressOutcome, checkAddresses }, { address }] = [
    await import('../address/address-job'),
    request.database,
  ];
  const isLatin =
    settings.diacritics === 'latin1' &&
    existsSync(address) &&
    !isDatabase(address) &&
    (await isInOneByteCode(address));
  const target = {
    ...request.database,
    address: isLatin ? fileAddress(address, { encoding: 'latin1' }) : address,
  };
  const { source } = await openTarget(target, {
    ...access,
    readOnlyReason: 'An address check only reads.',
    readsCatalogLater: true,
  });
  const logged: string[] = [];
  try {
    if (source.recordsOf) checkNotRead(request.output, source.address, (await source.catalog()).tables);
    const report = await withOutput(request, access, (write) =>
      checkAddresses(source, settings, { write, log: access.notify ?? ((line) => logged.push(line)) }, task),
    );
    return addressOutcome({
      ...report,
      output: (!request.dryRun && request.output) || null,
      warnings: [...logged.slice(-100), ...report.warnings],
    });
  } finally {
    await source.close();
  }
}

export async function runUtility(request: UtilityRequest, access: Access, task: Task): Promise<Outcome> {
  const { work, database, dryRun = false } = request;
  switch (work.tool) {
    case 'records': {
      const { recordToolOutcome, runRecordTool } = await import('../records/tools/record-tool');
      return recordToolOutcome(
        await runRecordTool(database.address, work.settings, dryRun ? {} : request, task),
        work.settings,
      );
    }
    case 'report':
      return explainingFaults(
        work.definition,
        /\.ya?ml$/i.test(work.file ?? '') ? work.file : undefined,
        () => runReport(request, work.definition, access, task),
      );
    case 'address':
      return runAddresses(request, work.settings, access, task);
    case 'postal': {
      const { loadedLines, loadPostal } = await import('../address/reference');
      const countries = await loadPostal(database.address, work.countries, dryRun, task);
      const summary = `${dryRun ? 'Would load' : 'Loaded'} ${counted(
        countries.reduce((sum, { rows }) => sum + rows, 0),
        'row',
      )} of ${counted(countries.length, 'country', 'countries')}.`;
      return { state: 'done', summary, lines: loadedLines(countries), report: { countries } };
    }
    case 'upkeep':
      return (await import('../upkeep/run-upkeep')).runUpkeep(request, work.script, access, task);
  }
}
