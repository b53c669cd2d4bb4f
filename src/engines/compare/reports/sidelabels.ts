import { pad, slices, textWidth, withStandIns } from '../../../core/text-width';
import { valueText, type Row } from '../../../core/value';
import { hasFlag, isChangedIn } from '../../../sources/comparison/comparison-file';
import { CHG, SRC } from '../../../sources/comparison/format';
import type { Pages } from './pages';
import { printedText, type ReportColumn, type ReportRows } from './report-rows';

const PIECE = 50;

/** A block for each row, or for each pair that differs. */
export function* sidelabels(
  { columns, lines }: ReportRows,
  pages: Pages,
  showsAll: boolean,
): Generator<string> {
  const width = Math.max('Column name'.length, ...columns.map(({ name }) => textWidth(withStandIns(name))));
  const entry = (name: string, source: string, text: string): string[] =>
    [...slices(text, PIECE), ...(text === '' ? [''] : [])].map(
      (piece, at) =>
        `${pad(at === 0 ? withStandIns(name) : '', width)} ${pad(at === 0 ? source : '', 3)} ${piece}`,
    );
  const block = (line: Row, partner: Row | undefined): string[] => {
    const source = valueText(line[SRC] ?? '');
    const entries = (column: ReportColumn): string[] => {
      const own = column.names[0] === null ? '2' : column.names[1] === null ? '1' : undefined;
      const text = printedText((own === '2' ? partner : undefined) ?? line, column, '');
      if (column.status === 'MATCH') return entry(column.name, 'KEY', text);
      if (partner && isChangedIn(line, column))
        return [...entry(column.name, '1', text), ...entry('', '2', printedText(partner, column, ''))];
      if (own) return partner || source.includes(own) ? entry(column.name, own, text) : [];
      return showsAll || hasFlag(line, 'UNMatched') ? entry(column.name, partner ? '12' : source, text) : [];
    };
    const changes = [line, partner]
      .map((each) => valueText(each?.[CHG] ?? ''))
      .reduce((a, b) => (b.length > a.length ? b : a));
    return [
      `${'-'.repeat(width + 5)} Source: ${partner ? '1/2' : source}  Changes: ${changes}`,
      ...columns.flatMap(entries),
    ];
  };
  yield pages.startTable([`${pad('Column name', width)} Src Data`]);
  let first: Row | undefined;
  for (const line of lines()) {
    // A choice of rows may have left one line of a pair out.
    if (first && !(hasFlag(line, 'Dir') && hasFlag(line, 'S2'))) {
      yield pages.text(block(first, undefined));
      first = undefined;
    }
    if (hasFlag(line, 'Dir') && hasFlag(line, 'S1')) first = line;
    else {
      yield pages.text(first ? block(first, line) : block(line, undefined));
      first = undefined;
    }
  }
  if (first) yield pages.text(block(first, undefined));
}
