import { KinsetError } from '../../core/errors';
import { OutputFile } from '../../core/output-file';
import { valueLiteral } from '../../core/value';
import { openSource } from '../../sources/open-source';
import { insert } from '../insert/insert';
import type { InsertRequest } from '../insert/insert-request';
import { rowResults } from '../insert/row-results';
import { writeMappedFile, type FileOptions } from '../mapping/mapped-file';
import type { Mapper } from '../mapping/mapper';

/**
 * Makes an extract of the mapped rows, and inserts that into a new database. So the database gets keys, indexes and
 * checks as any destination does, and never holds a value that was masked. Returns what the insert has to say.
 */
export async function writeSqlite(
  mapper: Mapper,
  output: OutputFile,
  options: Omit<FileOptions, 'paths'>,
): Promise<{ findings: string[]; warnings: string[] }> {
  const [staged, control] = [new OutputFile(output.path, true), new OutputFile(output.path, true)];
  try {
    await writeMappedFile(mapper, {
      ...options,
      paths: { temporary: staged.temporaryPath, shown: output.path },
    });
    const destination = await openSource(output.temporaryPath);
    const isSameEngine = (await mapper.input.blueprint()).engine === destination.engine;
    const request: InsertRequest = {
      ...{
        kind: 'insert',
        file: staged.temporaryPath,
        database: { address: output.temporaryPath },
        control: control.temporaryPath,
      },
      ...{ mode: 'insert', create: true, extras: isSameEngine ? ['triggers', 'views'] : [] },
    };
    const { stopped, findings, warnings, tables } = await insert(
      destination,
      request,
      mapper.run.task,
    ).finally(() => destination.close());
    if (stopped !== null) throw new KinsetError(stopped);
    for (const { table, row, status, reason, values } of rowResults(request, false)) {
      const plan =
        mapper.plan.tables.find(({ to }) => to.label === table.label) ??
        mapper.plan.tables[tables.findIndex(({ name }) => name === table.label)];
      const key = table.identity
        .slice(0, -1)
        .map(({ name, index }) => `${name}=${valueLiteral(values[index] ?? null)}`);
      if (plan) mapper.discard(plan, { table: plan.from.label, row, key: key.join(', '), status, reason });
    }
    return { findings, warnings };
  } finally {
    staged.discard();
    control.discard();
  }
}
