import { basename } from 'node:path';
import { KinsetError } from '../../../core/errors';
import { sameName, unknownName } from '../../../core/names';
import { writeTextFile } from '../../../core/output-file';
import { textToBytes } from '../../../core/raw-text';
import { pad, withStandIns, wrap } from '../../../core/text-width';
import { ComparisonFile } from '../../../sources/comparison/comparison-file';
import type { ComparedTable } from '../../../sources/comparison/format';
import { baseName } from '../../definitions/table-names';
import type { ReportSettings } from '../compare-request';
import { columnar } from './columnar';
import { checkCsvSettings, csvReport } from './csv';
import { Pages } from './pages';
import { reportRows } from './report-rows';
import { sidelabels } from './sidelabels';
import { sourceFacts, tableFacts, type Fact } from './statistics';

const [NAME_WIDTH, PRINT_AT] = [28, 1 << 16];

const factLines = ({ width }: Pages, facts: readonly Fact[]): string[] =>
  facts.flatMap(([name, value]) =>
    wrap(withStandIns(value), width - NAME_WIDTH).map(
      (piece, at) => pad(at === 0 ? name : '', NAME_WIDTH) + piece,
    ),
  );

/** A name without a schema means the tables of that name in every schema. */
export function tablesNamed<T extends Pick<ComparedTable, 'labels'>>(
  tables: readonly T[],
  name: string,
): T[] {
  const having = (spelling: (label: string) => string): T[] =>
    tables.filter(({ labels }) => labels.some((label) => sameName(spelling(label), spelling(name))));
  const exact = name.includes('.') ? having(String) : [];
  const found = exact.length > 0 ? exact : having(baseName);
  if (found.length > 0) return found;
  throw unknownName(
    `${name} is not among the tables that are compared.`,
    name,
    tables.map(({ labels }) => labels[0]),
  );
}

export function checkReport(
  { format, csv = {}, files = {}, table }: ReportSettings,
  tables: readonly Pick<ComparedTable, 'labels'>[],
): void {
  if (format !== 'csv' && (Object.values(csv).some(Boolean) || Object.keys(files).length > 0))
    throw new KinsetError('Delimiters, labels and files for single tables are only for a CSV report.', {
      field: 'format',
    });
  checkCsvSettings(csv);
  for (const name of [...Object.keys(files), ...(table === undefined ? [] : [table])])
    tablesNamed(tables, name);
}

export function* reportText(
  file: ComparisonFile,
  tables: readonly ComparedTable[],
  settings: ReportSettings,
  name?: string,
): Generator<string> {
  const { format = 'column', type = 'both', lines, extend = false, csv = {} } = settings;
  if (format === 'csv') {
    for (const table of tables) yield* csvReport(reportRows(file, table, settings), csv);
    return;
  }
  const { comparison } = file;
  const pages = new Pages('kinset compare report', lines, settings.width);
  const notes = [...comparison.findings, ...comparison.warnings];
  yield pages.text(
    factLines(pages, [
      ...(name === undefined ? [] : [['Compare file', basename(name)] as const]),
      ['Compared', `${comparison.created}, by ${comparison.user}`],
      ...sourceFacts(comparison),
      ['Tables', String(comparison.tables.length)],
      ...notes.map((note, at): Fact => [at === 0 ? 'Notes' : '', note]),
    ]),
  );
  for (const table of tables) {
    pages.headings = [];
    const title = withStandIns(`Table 1:${table.labels[0]} 2:${table.labels[1]}`);

    const rows = reportRows(file, table, settings);
    const lookAhead = rows.lines();
    const isEmpty = type === 'summary' || lookAhead.next().done;
    lookAhead.return(undefined);
    if (type === 'detail' && isEmpty) continue;
    yield pages.text(['', title, ...(type === 'detail' ? [] : factLines(pages, tableFacts(table)))]);
    if (!isEmpty)
      yield* format === 'column'
        ? columnar(rows, pages, extend)
        : sidelabels(rows, pages, format === 'side-all');
  }
}

export interface ReportPlace {
  replace: boolean;
  /** Takes the text that has no file. */
  print: (bytes: Uint8Array) => void;
  /** What to call the compare file. */
  name: string | undefined;
}

export async function writeReport(
  path: string,
  settings: ReportSettings,
  { replace, print, name }: ReportPlace,
): Promise<void> {
  const file = new ComparisonFile(path);
  try {
    const all = file.comparison.tables;
    checkReport(settings, all);
    const own = new Map(
      Object.entries(settings.files ?? {}).flatMap(([table, each]) =>
        tablesNamed(all, table).map((found) => [found, each] as const),
      ),
    );
    const tables = settings.table === undefined ? all : tablesNamed(all, settings.table);
    const pathOf = (table: ComparedTable): string | undefined => own.get(table) ?? settings.file;
    for (const target of new Set([settings.file, ...tables.map(pathOf)])) {
      const pieces = reportText(
        file,
        tables.filter((table) => pathOf(table) === target),
        settings,
        name,
      );
      if (target !== undefined) await writeTextFile(target, pieces, replace);
      let text = '';
      for (const piece of pieces) {
        if ((text += piece).length < PRINT_AT) continue;
        print(textToBytes(text));
        text = '';
      }
      if (text !== '') print(textToBytes(text));
    }
  } finally {
    file.close();
  }
}
