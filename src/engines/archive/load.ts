import { KinsetError } from '../../core/errors';
import type { Task } from '../../core/task';
import { refuseIfDamaged } from '../../sources/archive/seal';
import { ExtractFile } from '../../sources/extract/extract-file';
import type { Source } from '../../sources/source';
import { ControlFile } from '../insert/control-file';
import { insert, planInsert } from '../insert/insert';
import type { InsertReport } from '../insert/insert-report';
import type { InsertRequest } from '../insert/insert-request';
import { insertMapped } from '../insert/mapped-insert';

/** Verifies an archive, inserts all its rows without looking for any first, and renews the tables' statistics. */
export async function load(source: Source, request: InsertRequest, task: Task): Promise<InsertReport> {
  const { control, maps } = request;
  await refuseIfDamaged(request.file, task);
  const checked = async (loading: InsertRequest): Promise<InsertReport> => {
    if (request.load === 'empty' && (control === undefined || !ControlFile.exists(control))) {
      const file = new ExtractFile(loading.file);
      const { pairings } = await planInsert(source, file, loading, task).finally(() => file.close());
      for (const { to } of pairings)
        if ((await source.page({ table: to }, { range: {}, limit: 1 }, task.signal)).length > 0)
          throw new KinsetError(
            `${to.label} is not empty. Say whether to append to its rows or to replace them (--existing).`,
            { field: 'existing' },
          );
    }
    const modes = Object.values(loading.tableModes ?? {});
    if (modes.includes('update') || modes.includes('both'))
      throw new KinsetError('A load only inserts. kinset restore can update.', { field: 'tableMap' });
    return insert(source, loading, task);
  };
  const own = { ...request, deleteFirst: request.load === 'replace' };
  const report = await (maps ? insertMapped(source, own, task, checked) : checked(own));
  const [{ dialect }, catalog] = [source.session, await source.catalog()];
  for (const { name, inserted } of control !== undefined && report.stopped === null ? report.tables : []) {
    const table = catalog.find(name);
    if (table && !table.file && inserted > 0)
      await source.bulk.run(`${dialect.analyze} ${dialect.tableName(table)}`, task.signal);
  }
  return report;
}
