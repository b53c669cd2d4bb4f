import type { Row } from '../../core/value';
import type { CompareLink, Role } from './links';
import { otherSide, SIDES, type Both, type SideIndex } from './meaning';
import { PassedRows } from './passed-rows';
import type { Side } from './sides';
import type { Twins } from './twins';
import type { Entry, Ledger, WorkArea } from './work-area';

const KEYS_AT_ONCE = 20_000;

/** An entry's row on a side. An equal one that was read from the other side stands for both. */
export function rowOn({ pairing }: Ledger, { state, rows }: Entry, side: SideIndex): Row | undefined {
  const other = rows[otherSide(side)];
  return rows[side] ?? (state === 'equal' && other ? pairing.turned(otherSide(side), other) : undefined);
}

/** The keys by which the entries of two ledgers are related, within each source. */
export class LinkIndex {
  readonly names: Record<Role, string>;
  private readonly done: Record<Role, number> = { parent: 0, child: 0 };

  constructor(
    readonly link: CompareLink,
    readonly ledgers: Record<Role, Ledger>,
    private readonly twins: Twins | undefined,
  ) {
    const { area } = ledgers.parent;
    this.names = { parent: area.newName('parents'), child: area.newName('children') };
    area.database
      .exec(`CREATE TABLE ${this.names.parent} (side, key, entry, PRIMARY KEY (side, key, entry)) WITHOUT ROWID;
      CREATE TABLE ${this.names.child} (side, key, entry, PRIMARY KEY (entry, side)) WITHOUT ROWID`);
  }

  keyIn(role: Role, side: SideIndex, row: Row): string | undefined {
    return (this.twins ?? this.link).keyIn(role, side, row);
  }

  /** Takes in the entries that are new. Returns whether there were any. `lacking` gets what children refer to in vain. */
  async catchUp(role: Role, lacking?: (keys: Row[]) => Promise<void>): Promise<boolean> {
    const [ledger, start] = [this.ledgers[role], this.done[role]];
    const { area } = ledger;
    const add = area.database.prepare(`INSERT INTO ${this.names[role]} VALUES (?, ?, ?)`);
    const isKnown = area.database.prepare(`SELECT 1 FROM ${this.names.parent} WHERE side = ? AND key = ?`);
    const wanted = new Map<string, Row>();
    for (const entry of ledger.entries(`id > ${start}`)) {
      for (const side of SIDES) {
        const row = rowOn(ledger, entry, side);
        const key = row && this.keyIn(role, side, row);
        if (!row || key === undefined) continue;
        add.run(side, key, entry.id);
        if (lacking && !isKnown.get(side, key)) wanted.set(key, this.link.valuesIn(role, side, row));
      }
      this.done[role] = entry.id;
      if (wanted.size >= KEYS_AT_ONCE) break;
      if (area.isDue) await area.pause();
    }
    if (wanted.size > 0) await lacking?.([...wanted.values()]);
    return this.done[role] > start;
  }
}

function markOrphans({ database }: WorkArea, { names, ledgers }: LinkIndex): void {
  for (const side of SIDES) {
    database.exec(`UPDATE ${ledgers.child.entriesTable} SET orphan${side + 1} = 1 WHERE id IN (
      SELECT entry FROM ${names.child} AS child WHERE side = ${side}
        AND NOT EXISTS (SELECT 1 FROM ${names.parent} AS parent WHERE parent.side = child.side AND parent.key = child.key))`);
  }
}

/** Each round marks the parents of the rows that the one before marked, so a cycle ends by itself. */
async function markAncestors(area: WorkArea, indexes: readonly LinkIndex[]): Promise<void> {
  for (const name of new Set(indexes.map(({ ledgers }) => ledgers.parent.entriesTable)))
    area.database.exec(`CREATE INDEX ${name}_related ON ${name} (related) WHERE related IS NOT NULL`);
  const marking = (isChosen: string) =>
    indexes.map(({ names, ledgers }) =>
      area.database
        .prepare(`UPDATE ${ledgers.parent.entriesTable} SET related = :round + 1 WHERE related IS NULL AND id IN (
        SELECT parent.entry FROM ${ledgers.child.entriesTable} AS own CROSS JOIN ${names.child} AS child ON child.entry = own.id
          CROSS JOIN ${names.parent} AS parent ON parent.side = child.side AND parent.key = child.key WHERE ${isChosen})`),
    );
  const [first, later] = [marking("own.state <> 'equal'"), marking('own.related = :round')];
  for (
    let round = 0;
    (round === 0 ? first : later).reduce((sum, each) => sum + each.run({ round }).changes, 0) > 0;
    round++
  )
    await area.pause();
}

/** Marks the rows that have a change below them, and those that lack their parent. */
export async function markRelated(
  area: WorkArea,
  sides: Both<Side>,
  indexes: readonly LinkIndex[],
): Promise<void> {
  const sieved = new Set(
    indexes.flatMap(({ ledgers }) => [ledgers.parent, ledgers.child]).filter(({ isSieved }) => isSieved),
  );
  const passed = new Map(Array.from(sieved, (ledger) => [ledger, new PassedRows(sides, ledger)]));
  for (const { link, ledgers } of indexes) {
    area.task.progress(`Following ${link.name}`);
    await passed.get(ledgers.child)?.addOrphans(link);
  }
  for (let isDone = false; !isDone;) {
    isDone = true;
    for (const index of indexes) {
      const parents = passed.get(index.ledgers.parent);
      const hadParents = await index.catchUp('parent');
      if (
        (await index.catchUp('child', parents && ((keys) => parents.addParents(index.link, keys)))) ||
        hadParents
      )
        isDone = false;
    }
  }
  for (const index of indexes) markOrphans(area, index);
  await markAncestors(area, indexes);
  for (const {
    ledgers: { parent, child },
  } of indexes) {
    parent.counts.related ??= parent.count('related IS NOT NULL');
    child.counts.orphans ??= [child.count('orphan1'), child.count('orphan2')];
  }
}
