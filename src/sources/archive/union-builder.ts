import { pathToFileURL } from 'node:url';
import type { Column, Table } from '../../core/table';
import type { Value } from '../../core/value';
import { ExtractBuilder } from '../extract/extract-builder';
import { ROW_NUMBER } from '../extract/format';
import { joined, raw, sql } from '../sql/fragment';
import { quote } from '../sqlite/dialect';
import { plainPath } from './gzipped';

export interface MemberTable {
  to: Table;
  from: Table;
  /** For each column of `to`: one of the member's, or a constant. */
  values: readonly ({ column: Column } | { constant: Value })[];
}

/** An extract whose tables have the rows of several files, one after the other. */
export class UnionBuilder extends ExtractBuilder {
  async add(path: string, tables: readonly MemberTable[]): Promise<void> {
    const { file, signal } = this;
    await file.write(sql`ATTACH ${`${pathToFileURL(plainPath(path)).href}?mode=ro`} AS kinset_member`);
    for (const { to, from, values } of tables) {
      const stored = this.storedOf(to);
      const terms = values.map((each) =>
        'column' in each ? raw(quote(each.column.name)) : sql`${each.constant}`,
      );
      const rows = raw(`kinset_member.${quote(from.name)} ORDER BY ${ROW_NUMBER}`);
      stored.rowCount += (
        await file.write(sql`INSERT INTO ${stored.sql} SELECT ${joined(terms)} FROM ${rows}`, signal)
      ).changed;
    }
    // SQLite attaches only so many files, and lets go of none that a transaction has read.
    for (const statement of ['COMMIT', 'DETACH kinset_member', 'BEGIN']) await file.write(raw(statement));
  }
}
