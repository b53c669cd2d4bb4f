import type { Row } from '../../core/value';
import type { CompareLink, Role } from './links';
import type { SideIndex } from './meaning';
import type { Ledger } from './work-area';

/** Each source numbers twin parents in its own way. Once they are paired, source 2's go by the keys of their partners. */
export class Twins {
  private readonly partnerOf;

  constructor(
    readonly link: CompareLink,
    parents: Ledger,
  ) {
    const [{ database }, name] = [parents.area, parents.area.newName('twins')];
    database.exec(`CREATE TABLE ${name} (key2 TEXT PRIMARY KEY, key1 TEXT) WITHOUT ROWID`);
    const add = database.prepare(`INSERT OR IGNORE INTO ${name} VALUES (?, ?)`);
    for (const {
      rows: [one, other],
    } of parents.entries("state <> 'unmatched'"))
      if (one && other) add.run(link.keyIn('parent', 1, other) ?? '', link.keyIn('parent', 0, one) ?? '');
    this.partnerOf = database.prepare<[string], string>(`SELECT key1 FROM ${name} WHERE key2 = ?`).pluck();
  }

  keyIn(role: Role, side: SideIndex, row: Row): string | undefined {
    const own = this.link.keyIn(role, side, row);
    // No form starts with a tilde, so the children of a parent without a partner find none either.
    return own === undefined || side === 0 ? own : (this.partnerOf.get(own) ?? `~${own}`);
  }
}
