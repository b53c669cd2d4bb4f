import { itemAt } from '../../core/errors';
import type { Source } from '../../sources/source';
import type { ControlFile, Evidence } from '../insert/control-file';
import type { DeleteWork } from './delete-unit';
import type { LiveRows } from './live-rows';

/** Commits a delete's transactions so that a restart can tell whether the last took place. */
export class DeleteCommits {
  count = 0;

  constructor(
    private readonly source: Source,
    private readonly finders: readonly LiveRows[],
    private readonly control: ControlFile,
  ) {}

  private finderOf(table: string): LiveRows {
    return itemAt(
      this.finders.filter(({ pairing }) => pairing.from.name === table),
      0,
    );
  }

  private copiesOf(table: string, row: number): Promise<number> {
    const finder = this.finderOf(table);
    const { pairing } = finder;
    return finder.copiesOf(itemAt(pairing.prepare(pairing.file.rowsNumbered(pairing.from, [row])), 0));
  }

  /** To do a commit again could delete a second copy of a row that has no key. */
  async settleIntent(): Promise<void> {
    const [{ bulk }, { intent }] = [this.source, this.control.facts];
    if (!intent) return;
    const { witness } = intent.evidence;
    if (!witness) return this.control.settle(false);
    await bulk.begin();
    const copies = await this.copiesOf(witness.table, witness.row);
    await bulk.end('rollback');
    this.control.settle(copies <= witness.equal);
  }

  async commit(work: readonly DeleteWork[]): Promise<void> {
    const { table = '', witness: row } = work.find(({ witness }) => witness !== undefined) ?? {};
    const evidence: Evidence = {
      witness:
        row === undefined
          ? undefined
          : {
              table,
              row,
              equal: this.finderOf(table).pairing.isKeyEnforced ? 0 : await this.copiesOf(table, row),
            },
    };
    this.control.update({
      intent: { work: work.map((each) => ({ ...each, witness: undefined })), evidence },
    });
    await this.source.bulk.end('commit');
    this.control.settle(true);
    this.count++;
  }
}
