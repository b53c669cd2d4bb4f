import { KinsetError } from '../../core/errors';
import { jobRecords } from '../../directory/job-records';
import { ControlFile } from '../insert/control-file';
import {
  archiveRequestSchema,
  deleteRequestSchema,
  deletionAfter,
  type DeleteRequest,
} from './archive-request';
import type { Target } from './deleter';

function deletionIn(request: unknown): DeleteRequest | undefined {
  const { data: archive } = archiveRequestSchema.safeParse(request);
  return archive ? deletionAfter(archive) : deleteRequestSchema.safeParse(request).data;
}

/** In a table without a key, a second delete would take the twins of the rows that the first took. */
export function refuseSecondDelete({ database, control }: DeleteRequest, targets: readonly Target[]): void {
  const keyless = targets.map(({ finder }) => finder.pairing).filter(({ isKeyEnforced }) => !isKeyEnforced);
  for (const { id, request } of keyless.length > 0 ? jobRecords() : []) {
    const earlier = deletionIn(request);
    const isAlike =
      earlier?.database.address === database.address && earlier.database.schema === database.schema;
    if (
      !isAlike ||
      earlier.control === undefined ||
      earlier.control === control ||
      !ControlFile.exists(earlier.control)
    )
      continue;
    const record = new ControlFile(earlier.control);
    const { fingerprint, intent } = record.facts;
    const touched = keyless.find(
      ({ file, from }) =>
        file.fingerprint === fingerprint &&
        (Boolean(record.countsOf(from.name).deleted) ||
          intent?.work.some(({ table }) => table === from.name)),
    );
    record.close();
    if (touched)
      throw new KinsetError(
        `Job ${id} has deleted this archive's rows from ${touched.to.label}, which has no key, so another delete could take their twins. Restart or retry that job, or drop it if the rows were restored.`,
      );
  }
}
