import { basename } from 'node:path';
import type { Task } from '../../core/task';
import type { Source } from '../../sources/source';
import type { Target } from '../connections/connections';
import { DiscardLog, discardLogPath } from './discard-log';
import type { MapInput } from './map-input';
import { planMaps, type PlanOptions } from './map-plan';
import { MapRun, type Place, type RunOptions } from './map-run';
import type { MapSettings } from './map-settings';
import { Mapper } from './mapper';

export interface MappedRequest {
  database: Target;
  maps?: MapSettings | undefined;
  output?: string | undefined;
  control?: string | undefined;
  discardLimit?: number | undefined;
}

export const placeAt = (target: Target): Place => ({ target, options: {} });

/** Checks all maps. The caller closes the mapper. */
export async function openMapper(
  input: MapInput,
  { maps: settings = {}, control, discardLimit }: MappedRequest,
  { total, ...options }: Omit<RunOptions, 'settings'> & { total?: number | undefined },
  planOptions: (run: MapRun) => Promise<PlanOptions>,
): Promise<Mapper> {
  const run = new MapRun({ ...options, settings });
  try {
    const plan = await planMaps(run, input, settings, await planOptions(run));
    return new Mapper(run, input, plan, {
      discardLimit,
      total,
      log: control === undefined ? undefined : new DiscardLog(discardLogPath(control)),
    });
  } catch (error) {
    await run.close();
    throw error;
  }
}

/** For rows that go to a file. A table there has the shape of the source's, unless a database has one of its new name. */
export function fileMapper(
  source: Source,
  input: MapInput,
  request: MappedRequest,
  task: Task,
  total?: number,
): Promise<Mapper> {
  const reference = request.maps?.reference && placeAt(request.maps.reference);
  // The source's own connection is busy with the rows.
  const places = [...(reference ? [reference] : []), placeAt(request.database)];
  const names = { source: source.name, target: basename(request.output ?? '') };
  return openMapper(input, request, { task, names, places, total }, async (run) => {
    const shapes = reference ? await run.sourceAt(reference) : source;
    const catalog = reference ? await shapes.catalog() : input.catalog;
    return {
      destinations: { catalog, enforcesTypes: shapes.session.dialect.enforcesTypes, onlyRenamed: !reference },
    };
  });
}
