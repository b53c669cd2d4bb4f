import { resolve } from 'node:path';
import { PROCESSING_ERROR } from '../core/cycle-id';
import { itemNamed } from '../core/definition-fault';
import { KinsetError } from '../core/errors';
import { STANDARD_INPUT } from '../core/file-address';
import { withStandIns } from '../core/text-width';
import { REPORT_KINDS } from '../directory/reconciliation-schema';
import { definitionAt, explainingFaults } from '../engines/definitions/definition-files';
import { newControlPath } from '../engines/jobs/jobs';
import { ReconcileRun } from '../engines/reconcile/reconcile';
import { optionsFrom } from '../engines/reconcile/reconcile-process';
import { addressesIn } from '../engines/reconcile/reconcile-request';
import { reconcileRequest, sourceUses, type RunSettings } from '../engines/reconcile/requests';
import { alignedLines } from '../engines/text-formats/text-table';
import type { ProcessFlags } from './flags';
import { askPassword, hideArguments } from './open';
import { printLines, tell, watched } from './output';
import { runRequest } from './run-process';

type ReconcileFlags = ProcessFlags &
  Pick<
    RunSettings,
    'cycle' | 'store' | 'backOut' | 'keys' | 'mode' | 'order' | 'bypass' | 'output' | 'replace'
  > & {
    open?: string[];
    database?: string;
    var?: Record<string, string>;
    report?: string[];
    check?: boolean;
    sources?: boolean;
  };

/** With --exit-with-code, whatever keeps the work from being done has a code of its own. */
async function codingErrors({ exitWithCode }: ProcessFlags, work: () => Promise<void>): Promise<void> {
  try {
    await work();
  } catch (error) {
    if (!exitWithCode || !(error instanceof KinsetError)) throw error;
    tell(`kinset: ${error.message}`);
    process.exitCode = PROCESSING_ERROR;
  }
}

async function run(name: string, flags: ReconcileFlags): Promise<void> {
  const { cycle, store, backOut, keys, mode, order, bypass, output, replace, schema, database } = flags;
  for (const address of [database ?? [], flags.open?.map((text) => text.replace(/^[^=]*=/, '')) ?? []].flat())
    hideArguments(address);
  const reports = flags.report?.map(
    (kind) =>
      itemNamed(
        [...REPORT_KINDS, 'none' as const].map((each) => ({ name: each })),
        kind,
        'kind of report',
      ).name,
  );
  const { request, passwords } = reconcileRequest(definitionAt('reconciliation', name), {
    ...{
      cycle,
      store,
      backOut,
      keys,
      mode,
      order,
      bypass,
      replace,
      reports,
      opens: flags.open,
      variables: flags.var,
    },
    ...{ output: output && resolve(output), control: flags.dryRun ? undefined : newControlPath() },
    database: database === undefined ? undefined : { address: database, schema },
  });
  if (flags.onInvalid) for (const source of request.definition.sources) source.onInvalid = flags.onInvalid;
  const access = { passwords, askPassword, notify: tell };
  if (flags.detach && addressesIn(request).includes(STANDARD_INPUT))
    throw new KinsetError('A detached job cannot read standard input.');
  if (!flags.check) return runRequest(request, access, { ...flags, errorCode: PROCESSING_ERROR });
  await watched((task) =>
    explainingFaults(request.definition, request.file, () =>
      new ReconcileRun(request).check(optionsFrom(access), task),
    ),
  );
  if (flags.json) printLines([JSON.stringify({ name: request.definition.name, isValid: true })]);
  else tell(`${request.definition.name} fits its sources.`);
}

export async function reconcile(name: string | undefined, flags: ReconcileFlags): Promise<void> {
  if (flags.sources) {
    const uses = sourceUses();
    return printLines(
      flags.json
        ? [JSON.stringify({ uses })]
        : alignedLines([['Source', 'Job'], ...uses.map(({ source, job }) => [source, job])]).map(
            withStandIns,
          ),
    );
  }
  if (name === undefined) throw new KinsetError('Name a reconciliation, or a YAML file that has one.');
  await codingErrors(flags, () => run(name, flags));
}
