import type { Task } from '../../core/task';
import type { Blueprint } from '../../sources/blueprint';
import type { ExtractWriter } from '../../sources/extract/extract-writer';
import type { Source } from '../../sources/source';
import type { Plan } from '../definitions/plan';
import { mixingWarning } from '../mapping/fingerprints';
import { restorer, type MapInput } from '../mapping/map-input';
import { mapReport, type MapReport } from '../mapping/map-report';
import { writeMappedFile } from '../mapping/mapped-file';
import type { Mapper } from '../mapping/mapper';
import { fileMapper } from '../mapping/open-mapper';
import type { ExtractRequest } from './extract-request';

/**
 * The traversal needs the original keys, so it fills a database of its own, whose rows then go through the maps. That has
 * no name, so nothing is left of it whatever happens. The maps are checked against the source, before any row is read.
 */
export class MaskedExtract {
  private mapper: Mapper | undefined;

  constructor(private readonly request: ExtractRequest) {}

  /** Without `originals`, the maps are only checked. */
  async plan(
    source: Source,
    plan: Plan,
    blueprint: Blueprint,
    originals: ExtractWriter | undefined,
    task: Task,
  ): Promise<Mapper> {
    const input: MapInput = {
      name: source.name,
      catalog: plan.catalog,
      tables: plan.tables.map(({ table }) => table),
      description: source.description,
      isNumbered: true,
      blueprint: () => Promise.resolve(blueprint),
      count: (table) => Promise.resolve(originals?.rowCount(table) ?? 0),
      async *rows(table) {
        const restored = restorer(table, { blueprint });
        for await (const rows of originals?.rows(table) ?? []) yield restored(rows);
      },
    };
    return (this.mapper = await fileMapper(source, input, this.request, task));
  }

  readonly write = writeMappedFile;

  report(mapper: Mapper, earlierKeys: readonly string[]): MapReport {
    const report = mapReport(mapper, this.request.maps?.detailed);
    report.warnings.push(
      ...mixingWarning(mapper.input.name, earlierKeys, [report.keyFingerprint ?? []].flat()),
    );
    return report;
  }

  async close(): Promise<void> {
    await this.mapper?.close();
  }
}
