import { resolve } from 'node:path';
import * as z from 'zod/mini';
import { itemAt, KinsetError } from '../core/errors';
import { flagName, STANDARD_INPUT } from '../core/file-address';
import { withStandIns } from '../core/text-width';
import { describeIssue } from '../core/yaml-file';
import { checkName, mayUse, saveDefinition, storedDefinitions } from '../directory/definitions';
import { recordSettingsSchema, recordToolSchema, type RecordSettings } from '../directory/utility-schemas';
import { addressFrom, definitionAt, explainingFaults } from '../engines/definitions/definition-files';
import { summaryOf } from '../engines/definitions/summary';
import { exportText } from '../engines/definitions/transfer';
import { runProcess, type Access } from '../engines/jobs/processes';
import { readJobCards } from '../engines/records/tools/cards';
import { alignedLines } from '../engines/text-formats/text-table';
import type { UtilityRequest } from '../engines/utilities/utility-request';
import type { ProcessFlags } from './flags';
import { printData, printLines, tell, watched } from './output';
import { databaseFrom, runRequest, showOutcome } from './run-process';

export type WritingFlags = ProcessFlags & { output?: string | undefined; replace?: boolean };

/** Those of the flags that a schema has. */
export function settingsFrom<Schema extends z.ZodMiniObject>(schema: Schema, flags: object): z.infer<Schema> {
  const { data, error } = schema.safeParse(
    Object.fromEntries(Object.entries(flags).filter(([name]) => name in schema.shape)),
  );
  if (error)
    throw new KinsetError(
      `--${flagName(String(error.issues[0]?.path[0]))}: ${describeIssue(itemAt(error.issues, 0))}.`,
    );
  return data;
}

/** Text that has no file goes to standard output. That cannot be run again, so it is no job. */
export async function runUtilityRequest(
  own: Pick<UtilityRequest, 'database' | 'work'>,
  access: Access,
  flags: WritingFlags,
): Promise<void> {
  const { replace, dryRun, json, detach } = flags;
  const output = flags.output === '-' ? undefined : flags.output;
  const request: UtilityRequest = {
    kind: 'utility',
    ...own,
    output: output && resolve(output),
    replace,
    dryRun,
  };
  if (output !== undefined || dryRun || !['report', 'address'].includes(own.work.tool))
    return runRequest(request, access, flags);
  if (json ?? detach)
    throw new KinsetError(`--${json ? 'json' : 'detach'} needs a file for the output (-o).`);
  const outcome = await watched((task) => runProcess(request, { ...access, print: printData }, task));
  showOutcome(
    {
      ...outcome,
      lines:
        own.work.tool === 'address' && own.work.settings.statistics ? outcome.lines : (outcome.notes ?? []),
      report: undefined,
    },
    undefined,
    flags,
  );
}

function runTool(path: string, settings: RecordSettings, flags: WritingFlags): Promise<void> {
  const isTest = settings.tool === 'test';
  if (settings.tool === 'eol' && !settings.to)
    throw new KinsetError('Say which line ending to write (--to).');
  if (!isTest && (flags.output ?? '-') === '-' && !flags.dryRun)
    throw new KinsetError('Name the file to write (-o). These tools do not write to standard output.');
  return runUtilityRequest(
    {
      database: { address: path === STANDARD_INPUT ? path : resolve(path) },
      work: { tool: 'records', settings },
    },
    {},
    { ...flags, dryRun: isTest || flags.dryRun === true },
  );
}

export async function recordTool(
  path: string,
  flags: WritingFlags & { tool: string; parameters?: string; save?: string },
): Promise<void> {
  const { parameters, save, output, replace } = flags;
  const settings = settingsFrom(recordSettingsSchema, {
    ...(parameters === undefined ? {} : readJobCards(parameters)),
    ...flags,
  });
  if (save === undefined) return runTool(path, settings, flags);
  const definition = recordToolSchema.parse({
    ...settings,
    kind: 'record-tool',
    name: checkName(save),
    open: resolve(path),
    output: output && resolve(output),
  });
  tell(
    `Saved ${saveDefinition(definition, { replaces: replace ? 'any' : undefined }).name}. kinset records run ${save} runs it.`,
  );
}

export async function savedTool(
  name: string | undefined,
  path: string | undefined,
  flags: WritingFlags,
): Promise<void> {
  if (name === undefined) {
    const all = storedDefinitions('record-tool').filter(({ definition }) => mayUse(definition));
    return printLines(
      flags.json
        ? [JSON.stringify({ tools: all.map(({ definition }) => definition) })]
        : alignedLines([['Name', 'Does'], ...all.map((each) => [each.name, summaryOf(each.definition)])]).map(
            withStandIns,
          ),
    );
  }
  const { definition } = definitionAt('record-tool', name);
  await runTool(path ?? definition.open, settingsFrom(recordSettingsSchema, definition), {
    output: definition.output,
    ...flags,
  });
}

export async function report(
  name: string,
  input: string | undefined,
  flags: WritingFlags & { check?: boolean },
): Promise<void> {
  const { definition: given, file, isTest } = (await import('../engines/report/parameters')).reportAt(name);
  const [definition, { checkReport }] = [
    { ...given, ...(flags.encoding && { encoding: flags.encoding }) },
    await import('../engines/report/write-report'),
  ];
  if (flags.check ?? isTest) {
    await explainingFaults(definition, /\.ya?ml$/i.test(name) ? file : undefined, () =>
      checkReport(definition),
    );
    printLines([flags.json ? JSON.stringify(definition) : exportText([definition], 'yaml').trimEnd()]);
    return tell(`${definition.name} has no fault. No record was read.`);
  }
  const address = input === undefined ? definition.open : addressFrom(process.cwd(), input);
  if (address === undefined) throw new KinsetError('Name the file of records, after the definition.');
  const { database, access } = databaseFrom(address, {});
  await runUtilityRequest({ database, work: { tool: 'report', definition, file } }, access, flags);
}
