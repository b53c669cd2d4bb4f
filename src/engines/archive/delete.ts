import type { Catalog } from '../../core/catalog';
import { Cancelled, KinsetError } from '../../core/errors';
import { namesOf } from '../../core/table';
import type { Task } from '../../core/task';
import { listed } from '../../core/wording';
import { refuseIfDamaged } from '../../sources/archive/seal';
import { TransactionLost } from '../../sources/database-error';
import { ExtractFile } from '../../sources/extract/extract-file';
import type { Source } from '../../sources/source';
import { actionLines } from '../actions/events';
import { destinationOf } from '../create/destination-names';
import { relatedCatalog } from '../definitions/related-catalog';
import { ControlFile } from '../insert/control-file';
import { Pairing } from '../insert/pairing';
import { archiveReport, type ArchiveReport } from './archive-report';
import type { DeleteRequest } from './archive-request';
import { accessLine, checkDeletable, deleteWarnings, methodIn } from './delete-checks';
import { Deleter, type Target } from './deleter';
import { refuseSecondDelete } from './earlier-deletes';
import { LiveRows } from './live-rows';
import { marksIn } from './marks';
import { actionPlan } from './stored-actions';
import { criteriaLines } from './stored-definition';

async function targetsIn(
  source: Source,
  catalog: Catalog,
  file: ExtractFile,
  { keep = [], methods = {} }: DeleteRequest,
  signal: AbortSignal,
): Promise<Target[]> {
  const marks = marksIn(file);
  if (marks.size === 0)
    throw new KinsetError(`No row of ${file.path} was archived for deletion.`, { field: 'file' });
  for (const name of keep) marks.delete(file.description.catalog.table(name));
  const [then, now] = [file.description.blueprint.engine, (await source.blueprint([])).engine];
  if (then !== now) throw new KinsetError(`${file.path} is from ${then}, and ${source.name} is ${now}.`);
  const ways = new Map(
    Object.entries(methods).map(([name, text]) => [
      file.description.catalog.table(name),
      methodIn(text, name),
    ]),
  );
  const targets: Target[] = [];
  for (const [from, ranges] of marks) {
    const to = destinationOf(file, from, catalog);
    if (!to) throw new KinsetError(`${source.name} has no table ${from.label}.`);
    await checkDeletable(source, catalog, to);
    const pairing = new Pairing(file, from, to, 'update', source, catalog, ways.get(from)?.method);
    const added = to.columns.filter((column) => !column.computed && !pairing.columns.includes(column));
    if (added.length > 0)
      throw new KinsetError(
        `The archive lacks ${listed(namesOf(added))} of ${to.label}, so no row is deleted. Archive them again.`,
      );
    targets.push({
      finder: new LiveRows(source, pairing, { isToDelete: true, keys: ways.get(from)?.keys, signal }),
      ranges,
    });
  }
  return targets;
}

function controlAt(path: string, { fingerprint, path: shown }: ExtractFile): ControlFile {
  const fresh = { fingerprint, before: [], after: [], created: [], warnings: [], findings: [] };
  const control = new ControlFile(path, ControlFile.exists(path) ? undefined : fresh);
  if (control.facts.fingerprint === fingerprint) return control;
  control.close();
  throw new KinsetError(`${shown} has changed since the job began, so the job cannot go on.`);
}

/** Verifies the archive first. A run that stops early still gives a report. */
export async function deleteArchived(
  source: Source,
  request: DeleteRequest,
  task: Task,
): Promise<ArchiveReport> {
  const startedAt = performance.now();
  // It is opened before it is verified, so that a file which takes its name in between is not the one that is used.
  const file = new ExtractFile(request.file);
  let control: ControlFile | undefined;
  try {
    await refuseIfDamaged(request.file, task);
    const catalog = await relatedCatalog(source);
    const targets = await targetsIn(source, catalog, file, request, task.signal);
    refuseSecondDelete(request, targets);
    const actions = actionPlan(file, 'DEL', {
      choice: request.actions ?? (request.control === undefined ? 'run' : undefined),
    });
    const blindSpot = await source.bulk.blindSpot?.();
    const origin = file.description.facts.get('source');
    let stopped: string | undefined;
    if (request.control !== undefined) {
      if (source.readOnlyReason) throw new KinsetError(source.readOnlyReason);
      control = controlAt(request.control, file);
      try {
        await new Deleter(source, catalog, targets, control, request, task).run(actions);
      } catch (error) {
        await source.bulk.end('rollback').catch(() => undefined);
        if (!(error instanceof KinsetError)) throw error;
        stopped =
          error instanceof Cancelled || task.signal.aborted
            ? 'Stopped.'
            : error instanceof TransactionLost
              ? error.cause
              : error.message;
      }
    }
    return {
      ...archiveReport(
        file,
        new Map(targets.map(({ finder, ranges }) => [finder.pairing.from, ranges])),
        control,
      ),
      ...{ source: source.name, dryRun: !control, deletion: 'now', stopped: stopped ?? null },
      details: request.detailed
        ? [
            ...criteriaLines(file),
            ...targets.map(({ finder }) => accessLine(finder.pairing)),
            ...(actions ? actionLines(actions) : []),
          ]
        : [],
      warnings: [
        ...(origin === source.name
          ? []
          : [`The archive is from ${origin ?? ''}, and not from ${source.name}.`]),
        ...targets.flatMap(({ finder }) => deleteWarnings(catalog, finder.pairing.to)),
        ...(blindSpot === undefined ? [] : [blindSpot]),
      ],
      seconds: Number(((performance.now() - startedAt) / 1000).toFixed(2)),
    };
  } finally {
    control?.close();
    file.close();
  }
}
