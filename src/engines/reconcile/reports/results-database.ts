import { itemAt } from '../../../core/errors';
import { OutputFile } from '../../../core/output-file';
import { storableNames } from '../../../sources/extract/format';
import { SqliteBuilder } from '../../../sources/sqlite/builder';
import { quote } from '../../../sources/sqlite/dialect';
import { WIDE_DECIMAL } from '../../../sources/sqlite/exact-decimals';
import type { KeyVerdict } from '../judge';
import type { ItemType } from '../model';
import { plainValue } from './formats';
import type { KeyFacts } from './key-facts';

/** Unless all were asked for. Storing a million rows that nobody looks at would take as long as the run. */
export const MOST_BALANCED = 50_000;

export const sqlTypeOf = (type: ItemType): string =>
  type === 'amount' || type === 'count' ? WIDE_DECIMAL : type === 'date' ? 'DATE' : 'TEXT';

export function createTable(
  builder: SqliteBuilder,
  name: string,
  columns: readonly (readonly [name: string, type: string])[],
  isTemporary = false,
): void {
  const names = storableNames(
    columns.map(([own]) => own),
    /^(_rowid_|rowid|oid)$/i,
  );
  builder.run(
    `CREATE ${isTemporary ? 'TEMP ' : ''}TABLE ${quote(name)} (${columns.map(([, type], at) => `${quote(itemAt(names, at))} ${type}`).join()})`,
  );
}

/** A SQLite database with a table for each level, to browse or to query. The failed keys come first. */
export class ResultsDatabase {
  private readonly output: OutputFile;
  private readonly builder: SqliteBuilder;
  private levels = 0;

  constructor(
    path: string,
    replace: boolean,
    private readonly mostBalanced: number,
  ) {
    this.output = new OutputFile(path, replace);
    this.builder = new SqliteBuilder(this.output.temporaryPath);
  }

  level(facts: KeyFacts): { add: (verdict: KeyVerdict) => void; end: () => void } {
    const { builder } = this;
    const { level } = facts.reporting;
    const name = `${this.levels++ > 0 ? `${this.levels} ` : ''}${level.name}`.replace(/^(?=sqlite_)/i, '_');
    const texts = [
      level.allRules.length > 1 && 'rules',
      Object.keys(level.messages ?? {}).length > 0 && 'messages',
      'note',
    ].flatMap((each) => (each ? facts.named(each) : []));
    const shown = [...facts.items, ...facts.variances, ...texts];
    const columns = [
      ...facts.segments.map(({ heading }) => [heading, 'TEXT'] as const),
      ...([
        ['Status', 'TEXT'],
        ['RC', 'INTEGER'],
      ] as const),
      ...shown.map(({ heading, type }) => [heading, sqlTypeOf(type)] as const),
    ];
    const waiting = `kinset_balanced_${this.levels}`;
    createTable(builder, name, columns);
    createTable(builder, waiting, columns, true);
    let balanced = 0;
    return {
      add: (verdict) => {
        const { code } = verdict;
        if (code === 0 && balanced++ >= this.mostBalanced) return;
        const values = shown.map(({ of, type }) => {
          const value = of(verdict);
          return value && plainValue(value, type);
        });
        builder.add(code > 0 ? name : waiting, [
          ...facts.segments.map(({ of }) => of(verdict)),
          code > 0 ? 'FAILED' : 'ok',
          BigInt(code),
          ...values,
        ]);
      },
      end: () => builder.run(`INSERT INTO ${quote(name)} SELECT * FROM ${waiting}; DROP TABLE ${waiting}`),
    };
  }

  gather(): void {
    this.builder.run('COMMIT');
    this.builder.close();
  }

  finish(): void {
    this.output.finish();
  }

  close(): void {
    this.builder.close();
    this.output.discard();
  }
}
