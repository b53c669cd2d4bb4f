import { itemAt, KinsetError } from '../../core/errors';
import { withStandIns } from '../../core/text-width';
import { counted, figureLines, grouped, listed } from '../../core/wording';
import { findEntry } from '../../directory/archive-entries';
import { OBJECT_KINDS } from '../../sources/blueprint';
import { ExtractFile } from '../../sources/extract/extract-file';
import { exportText } from '../definitions/transfer';
import type { RowFormat } from '../text-formats/row-format';
import { textTable } from '../text-formats/text-table';
import { marksIn, rowsIn } from './marks';
import { criteriaLines, definitionIn } from './stored-definition';
import { checkUse } from './usage';

export type ReportKind = 'summary' | 'definition' | 'deleted' | 'all';

function summaryLines(file: ExtractFile): string[] {
  const [{ facts, catalog, blueprint }, marks, entry] = [
    file.description,
    marksIn(file),
    findEntry(file.path),
  ];
  const fact = (name: string): string => facts.get(name) ?? '';
  const counts = catalog.tables.map((table) => [file.originOf(table).rowCount, rowsIn(marks.get(table))]);
  const sum = (place: number): string =>
    grouped(counts.reduce((total, each) => total + itemAt(each, place), 0));
  const objects = OBJECT_KINDS.flatMap((kind) => {
    const { length } = blueprint.objects.filter((object) => object.kind === kind);
    return length > 0 ? counted(length, kind, kind === 'index' ? 'indexes' : undefined) : [];
  });
  const labels = {
    Group: entry?.group ?? fact('group'),
    Description: entry?.description ?? fact('description'),
  };
  return [
    file.path,
    `From ${fact('source')} (${fact('engine')}), by ${fact('user')}, at ${fact('created')}.`,
    ...Object.entries(labels).flatMap(([label, text]) => (text ? `${label}: ${text}` : [])),
    ...criteriaLines(file),
    `It defines ${listed([...objects, counted(catalog.relationships.length, 'relationship')])}.`,
    '',
    ...figureLines([
      ['Table', 'Rows', 'For deletion'],
      ...catalog.tables.map(({ label }, at) => [label, ...itemAt(counts, at).map(grouped)]),
      ['Total', sum(0), sum(1)],
    ]),
  ];
}

/** An archive as text, in pieces that end with a line. `deleted` has only the rows that are marked for deletion. */
export function* fileReport(path: string, kind: ReportKind): Generator<string> {
  checkUse(path);
  const file = new ExtractFile(path);
  try {
    const [definition, marks] = [definitionIn(file), marksIn(file)];
    if (kind === 'definition') {
      if (!definition) throw new KinsetError(`${path} has no access definition.`);
      yield exportText([definition], 'yaml');
      return;
    }
    yield `${summaryLines(file).map(withStandIns).join('\n')}\n`;
    for (const table of kind === 'summary' ? [] : file.description.catalog.tables) {
      let format: RowFormat | undefined;
      for (const [first, last] of kind === 'all' ? [[1, file.lastRow(table)]] : (marks.get(table) ?? [])) {
        for (const rows of file.rows(table, first, last)) {
          const isFirst = !format;
          format ??= textTable(table.columns, rows);
          yield `${isFirst ? `\n${withStandIns(table.label)}\n${format.header}` : ''}${rows.map(format.line).join('')}`;
        }
      }
    }
  } finally {
    file.close();
  }
}
