import { dirname, resolve } from 'node:path';
import { KinsetError } from '../../core/errors';
import { sameName } from '../../core/names';
import { readTextFile } from '../../core/text-file';
import { firstProblem } from '../../core/yaml-file';
import { compareSchema, type CompareDefinition } from '../../directory/compare-schema';
import { definitionNamed, findDefinition } from '../../directory/definitions';
import { readComparison } from '../../directory/transfer/compare-language';
import { Malformed } from '../../directory/transfer/statement';
import { Words, wordsOf } from '../../directory/transfer/words';
import { baseName } from '../definitions/table-names';
import type { ReportSettings, RowKind } from './compare-request';
import { entryFor } from './definition';

/** A column of a table's match key that another is to replace. */
export interface KeyChange {
  table: string;
  old: string;
  fresh: string;
}

export interface BatchStatement {
  output: string;
  /** Nothing if only a report is wanted. */
  definition: CompareDefinition | undefined;
  keyChanges: KeyChange[];
  report: ReportSettings | undefined;
}

const MARKS = {
  ...{
    STRING_DELIMITER: 'quote',
    ESCAPE_CHARACTER: 'escape',
    FIELD_DELIMITER: 'delimiter',
    HEADER_DELIMITER: 'headerDelimiter',
  },
  ...{
    BEGIN_LABEL: 'beginLabel',
    END_LABEL: 'endLabel',
    MATCH_KEY_LABEL: 'keyLabel',
    REL_KEY_LABEL: 'linkLabel',
  },
  ...{ CHANGE_DATA_LABEL: 'changedLabel', EQUAL_DATA_LABEL: 'equalLabel' },
} as const;
const YES_OR_NO = { YES: true, Y: true, NO: false, N: false };
const ROWS: Record<string, RowKind> = {
  ...{ DIRECT: 'direct', RELATED: 'related', UNMATCHED: 'unmatched' },
  ...{ ORPHAN: 'orphan', DUPLICATE: 'duplicate', UNUSED: 'unused' },
};

class BatchReader {
  private output: string | undefined;
  private stored: CompareDefinition | undefined;
  private mode: 'NO' | 'YES' | 'ONLY' = 'NO';
  private usesDataLabels = false;
  private readonly keyChanges: KeyChange[] = [];
  private readonly csv: NonNullable<ReportSettings['csv']> = {};
  private readonly report: ReportSettings = { files: {} };

  constructor(
    private readonly words: Words,
    private readonly folder: string,
  ) {}

  private text(what: string): string {
    return this.words.take(what, 'word', 'string');
  }

  private choice<T>(choices: Record<string, T>): T {
    const { words } = this;
    const found = Object.entries(choices).find(([word]) => words.takes(word));
    if (!found) throw words.expected(Object.keys(choices).join(' or '));
    return found[1];
  }

  private number(most: number): number {
    if (!/^\d+$/.test(this.words.keyword) || Number(this.words.keyword) > most)
      throw this.words.expected(`a whole number up to ${most}`);
    return Number(this.words.name());
  }

  /** What else a mainframe needs to allocate a file is passed over. */
  private file(): string {
    const { words } = this;
    words.need('(');
    const items = words.item();
    words.need(')');
    const name = items[items.findIndex(({ raw }) => sameName(raw, 'DSNAME')) + 1];
    if (!name || name === items[0])
      throw new Malformed(items[0]?.line ?? words.line, 'expected (DSNAME file)');
    return resolve(this.folder, name.text);
  }

  private get definition(): CompareDefinition {
    if (!this.stored)
      throw new Malformed(this.words.line, 'COMPARE_DEFINITION must come before what overrides it');
    return this.stored;
  }

  private define(): void {
    const { words } = this;
    const { line } = words;
    words.need('(');
    const name = /^(SRC[12]|DESCRIPTION$|SECURITY$|OWNER$|TM$)/.test(words.keyword)
      ? 'TEMPORARY'
      : words.name();
    const [settings] = readComparison(words, name, () => {
      throw new Malformed(
        words.line,
        'a local access definition must be imported first, and then named with AD',
      );
    });
    words.need(')');
    const result = compareSchema.safeParse(settings);
    if (!result.success) throw new Malformed(line, firstProblem(result)?.text ?? '');
    this.stored = result.data;
    for (const side of [this.stored.source1, this.stored.source2])
      if (/^\.|^[^:]*\.\w+$/.test(side.open)) side.open = resolve(this.folder, side.open);
  }

  private override(keyword: string, number: 1 | 2): void {
    const { definition } = this;
    const side = definition[`source${number}`];
    if (keyword === 'MAX_EXTRACT_ROWS') side.rowLimit = this.number(999_999_999_999) || undefined;
    else if (keyword === 'SOURCE_FILE_OVERRIDE') {
      const name = this.text('a file or an access definition');
      Object.assign(
        side,
        findDefinition('access', name) ? { access: name } : { open: resolve(this.folder, name), access: '' },
      );
    } else {
      const [schema, prefix] = [this.text('a schema or %'), `${side.schema}.`];
      const unqualified = (name: string): string =>
        sameName(name.slice(0, prefix.length), prefix) ? name.slice(prefix.length) : name;
      for (const entry of definition.tables)
        entry[number === 1 ? 'name' : 'destination'] = unqualified(
          number === 1 ? entry.name : entry.destination,
        );
      Object.assign(side, { schema: schema === '%' ? '' : schema, table: unqualified(side.table) });
    }
  }

  private list(what: string, size: number): string[] {
    const { line } = this.words;
    const items = this.words.list(() => this.text(what));
    if (items.length !== size) throw new Malformed(line, `expected ${what}`);
    return items;
  }

  private readonly clauses: Record<string, () => unknown> = {
    COMPARE_FILE: () => (this.output = this.file()),
    COMPARE_DEFINITION: () =>
      (this.stored = structuredClone(definitionNamed('compare', this.words.name()).definition)),
    COMPARE_DEFINITION_DEFINE: () => this.define(),
    MATCH_KEY: () => {
      const [table = '', old = '', fresh = ''] = this.list('(table, old column, new column)', 3);
      entryFor(this.definition, baseName(table));
      this.keyChanges.push({ table, old, fresh });
    },
    REPORT_MODE: () => (this.mode = this.choice({ NO: 'NO', YES: 'YES', ONLY: 'ONLY' } as const)),
    REPORT_FILE: () => (this.report.file = this.file()),
    REPORT_LINES: () => (this.report.lines = this.number(99)),
    REPORT_TABLE: () => (this.report.table = this.text('a table')),
    REPORT_TYPE: () =>
      (this.report.type = this.choice({ BOTH: 'both', SUMMARY: 'summary', DETAIL: 'detail' } as const)),
    REPORT_FORMAT: () =>
      (this.report.format = this.choice({
        COLUMN: 'column',
        SIDE_DIFF: 'side-diff',
        SIDE_ALL: 'side-all',
        EXTERNAL: 'csv',
      } as const)),
    WRAP_LINES: () => (this.report.extend = this.choice({ WRAP: false, EXTEND: true })),
    ROW_DISPLAY: () => (this.report.rows = this.words.list(() => this.choice(ROWS))),
    TABLE: () => {
      const [table = '', file = ''] = this.list('(table, file)', 2);
      this.report.files = { ...this.report.files, [table]: resolve(this.folder, file) };
    },
    GENERATE_HEADER: () => (this.csv.header = this.choice(YES_OR_NO)),
    USE_COLUMN_LABELS: () => (this.csv.labels = this.choice(YES_OR_NO)),
    USE_DATA_LABELS: () => (this.usesDataLabels = this.choice(YES_OR_NO)),
  };

  private clause(): void {
    const { words } = this;
    const { keyword } = words;
    const mark = Object.entries(MARKS).find(([each]) => each === keyword)?.[1];
    const [, override, number] =
      /^(SOURCE_FILE_OVERRIDE|SOURCE_CID_OVERRIDE|MAX_EXTRACT_ROWS)_([12])$/.exec(keyword) ?? [];
    if (/^(UNLOAD_UTILITY|IMAGE_COPY|PARTITIONS)/.test(keyword))
      throw new Malformed(
        words.line,
        `${keyword} is for DB2 on a mainframe. Compare an extract or a replica`,
      );
    if (!mark && !override && !Object.hasOwn(this.clauses, keyword))
      throw words.expected('a keyword of the COMPARE statement');
    words.skip();
    if (mark) Object.assign(this.csv, { [mark]: this.text('a character or a label') });
    else if (override) this.override(override, number === '1' ? 1 : 2);
    else this.clauses[keyword]?.();
  }

  read(): BatchStatement {
    const { words, report, keyChanges, csv } = this;
    words.need('COMPARE');
    while (words.next) if (!words.takes(';')) this.clause();
    const { output, mode, stored } = this;
    const lacking =
      output === undefined
        ? 'COMPARE_FILE'
        : !stored && mode !== 'ONLY'
          ? 'COMPARE_DEFINITION'
          : mode !== 'NO' && !report.file && 'REPORT_FILE';
    if (lacking || output === undefined)
      throw new Malformed(words.line, `the statement needs ${lacking || ''}`);
    if (!this.usesDataLabels) csv.changedLabel = csv.equalLabel = undefined;
    return {
      ...{ output, keyChanges, definition: mode === 'ONLY' ? undefined : stored },
      report:
        mode === 'NO' ? undefined : report.format === 'csv' ? { ...report, csv } : { ...report, files: {} },
    };
  }
}

/** One COMPARE statement. The files that it names are relative to its own. */
export function readBatch(path: string): BatchStatement {
  const lines = readTextFile(path)
    .split(/\r?\n/)
    .map((line) => (line.startsWith('*') ? '' : line));
  try {
    return new BatchReader(new Words(wordsOf(lines, 1)), dirname(resolve(path))).read();
  } catch (error) {
    throw error instanceof Malformed
      ? new KinsetError(`${path}, line ${error.line}: ${error.message}.`)
      : error;
  }
}
