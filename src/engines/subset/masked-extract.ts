import type { OutputFile } from '../../core/output-file';
import type { Table } from '../../core/table';
import type { Task } from '../../core/task';
import type { Row } from '../../core/value';
import type { Blueprint } from '../../sources/blueprint';
import type { TakenRows } from '../../sources/extract/description';
import { ExtractFile } from '../../sources/extract/extract-file';
import type { Source } from '../../sources/source';
import type { Plan } from '../definitions/plan';
import { mixingWarning } from '../mapping/fingerprints';
import { rowsInFile } from '../mapping/map-input';
import { mapReport, type MapReport } from '../mapping/map-report';
import { writeMappedFile } from '../mapping/mapped-file';
import type { Mapper } from '../mapping/mapper';
import { fileMapper } from '../mapping/open-mapper';
import type { ExtractRequest } from './extract-request';

/**
 * The traversal needs the original keys, so it fills a file of its own, whose rows then go through the maps. The maps are
 * checked against the database, before any row is read.
 */
export class MaskedExtract {
  private mapper: Mapper | undefined;
  private originals: ExtractFile | undefined;

  constructor(private readonly request: ExtractRequest) {}

  async plan(source: Source, plan: Plan, blueprint: Blueprint, task: Task): Promise<Mapper> {
    const tables = plan.tables.map(({ table }) => table);
    const stored = (table: Table): Table | undefined =>
      this.originals?.description.catalog.tables[tables.indexOf(table)];
    const rows = (table: Table): Iterable<Row[]> => {
      const own = stored(table);
      return this.originals && own ? rowsInFile(this.originals, own) : [];
    };
    const count = (table: Table): Promise<number> => {
      const own = stored(table);
      return Promise.resolve((own && this.originals?.rowCount(own)) ?? 0);
    };
    const input = {
      name: source.name,
      catalog: plan.catalog,
      tables,
      description: source.description,
      isNumbered: true,
    };
    return (this.mapper = await fileMapper(
      source,
      { ...input, rows, count, blueprint: () => Promise.resolve(blueprint) },
      this.request,
      task,
    ));
  }

  /** The file of originals loses its name as soon as it is open, so nothing is left of it whatever happens. */
  async write(
    mapper: Mapper,
    originals: OutputFile,
    output: OutputFile,
    taken: readonly TakenRows[],
    earlierKeys: readonly string[],
  ): Promise<void> {
    this.originals = new ExtractFile(originals.temporaryPath);
    originals.discard();
    await writeMappedFile(mapper, {
      paths: { temporary: output.temporaryPath, shown: output.path },
      taken,
      earlierKeys,
    });
  }

  report(mapper: Mapper, earlierKeys: readonly string[]): MapReport {
    const report = mapReport(mapper, this.request.maps?.detailed);
    report.warnings.push(
      ...mixingWarning(mapper.input.name, earlierKeys, [report.keyFingerprint ?? []].flat()),
    );
    return report;
  }

  async close(): Promise<void> {
    this.originals?.close();
    await this.mapper?.close();
  }
}
