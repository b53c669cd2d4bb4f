import type { Catalog } from '../../core/catalog';
import { itemAt } from '../../core/errors';
import type { Table } from '../../core/table';
import type { Row } from '../../core/value';
import { listed } from '../../core/wording';
import type { Source } from '../../sources/source';
import { RowRemover } from '../../sources/sql/row-remover';
import { noCounts, type Discard, type TableWork } from '../insert/control-file';
import { discardFor } from '../insert/row-writer';
import type { LiveRows } from './live-rows';
import { withholdReferred, type Doomed } from './withholding';

/** Rows of the file, for one table. */
export interface Portion {
  finder: LiveRows;
  rows: readonly Row[];
}

export interface DeleteWork extends TableWork {
  deleted: number;
  absent: number;
  /** The number of a row that was deleted. */
  witness?: number | undefined;
}

const KEPT = 'A trigger or a policy kept it.';

/** What one transaction does: it locks rows, checks them, and deletes those that may go. */
export class DeleteUnit {
  private readonly remover: RowRemover;

  constructor(
    private readonly source: Source,
    private readonly catalog: Catalog,
    private readonly signal: AbortSignal,
  ) {
    this.remover = new RowRemover(source, signal);
  }

  private async lock({ finder, rows }: Portion): Promise<{ work: DeleteWork; doomed: Doomed[] }> {
    const { pairing } = finder;
    const discards: Discard[] = [];
    const work = { table: pairing.from.name, ...noCounts(), deleted: 0, absent: 0, retried: [], discards };
    const doomed: Doomed[] = [];
    for (const { number, live, changed } of await finder.find(pairing.prepare(rows, discards))) {
      if (!live) work.absent++;
      else if (changed.length === 0) doomed.push({ number, live });
      else
        discards.push({
          row: number,
          status: 'MISMATCH',
          reason: `${listed(changed)} changed after it was archived.`,
        });
    }
    return { work, doomed };
  }

  /** Halves what the database refuses, until the rows at fault stand alone. */
  private async sift(table: Table, rows: readonly Doomed[], work: DeleteWork): Promise<void> {
    if (rows.length === 0) return;
    const { bulk } = this.source;
    let deleted = 0;
    const lives = rows.map(({ live }) => live);
    const fault = await bulk.attempt(
      async () => {
        for (const statement of this.remover.deletions(table, lives))
          deleted += await bulk.delete(statement, this.signal);
      },
      () => deleted === rows.length,
    );
    const { number } = itemAt(rows, 0);
    if (!fault && deleted === rows.length)
      Object.assign(work, { deleted: work.deleted + deleted, witness: number });
    else if (rows.length === 1)
      work.discards.push(
        fault ? discardFor({ number }, fault) : { row: number, status: 'DB ERROR', reason: KEPT },
      );
    else
      for (const half of [rows.slice(0, rows.length >> 1), rows.slice(rows.length >> 1)])
        await this.sift(table, half, work);
  }

  private async deleteTogether(
    parts: readonly { table: Table; free: Doomed[]; work: DeleteWork }[],
  ): Promise<void> {
    const { bulk } = this.source;
    const statements = parts.flatMap(({ table, free }) =>
      this.remover.deletions(
        table,
        free.map(({ live }) => live),
      ),
    );
    if (statements.length === 0) return;
    let deleted = 0;
    const isWhole = (): boolean => deleted === parts.reduce((sum, { free }) => sum + free.length, 0);
    const fault = await bulk.attempt(async () => {
      deleted = await bulk.deleteTogether(statements, this.signal);
      await bulk.verify(this.signal);
    }, isWhole);
    const reason = `It is in a cycle whose rows go together or not at all. ${fault?.message ?? 'A trigger or a policy kept one.'}`;
    for (const { free, work } of parts) {
      if (!fault && isWhole()) Object.assign(work, { deleted: free.length, witness: free[0]?.number });
      else for (const { number } of free) work.discards.push({ row: number, status: 'DB ERROR', reason });
    }
  }

  /** In an open transaction. Rows that refer to each other must `goTogether`. */
  async run(portions: readonly Portion[], goTogether: boolean): Promise<DeleteWork[]> {
    const locked = [];
    for (const portion of portions)
      locked.push({ table: portion.finder.pairing.to, ...(await this.lock(portion)) });
    const doomed = new Map(locked.map(({ table, doomed: rows }) => [table, rows]));
    await withholdReferred(this.remover, this.catalog, doomed, goTogether);
    const parts = locked.map(({ table, work, doomed: rows }) => {
      for (const { number, reason } of rows)
        if (reason !== undefined) work.discards.push({ row: number, status: 'RI ERROR', reason });
      return { table, work, free: rows.filter(({ reason }) => reason === undefined) };
    });
    if (goTogether) await this.deleteTogether(parts);
    else for (const { table, free, work } of parts) await this.sift(table, free, work);
    return parts.map(({ work }) => work);
  }
}
