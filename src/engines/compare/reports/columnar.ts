import { isNumeric } from '../../../core/column-type';
import { pad, slices, textWidth, withStandIns } from '../../../core/text-width';
import { valueText } from '../../../core/value';
import { isChangedIn } from '../../../sources/comparison/comparison-file';
import { CHG, SRC } from '../../../sources/comparison/format';
import type { Pages } from './pages';
import { printedText, type ReportColumn, type ReportRows } from './report-rows';

const LEAD = 'Chg Src';
/** Where lines wrap, a longer value goes on below. Where they do not, it pushes its line out. */
const [WIDEST_WRAPPED, WIDEST_PADDED] = [50, 1000];

interface Placed {
  column: ReportColumn;
  width: number;
}

/** The columns of each line that a row takes. */
function bandsOf(placed: readonly Placed[], room: number): Placed[][] {
  const bands: Placed[][] = [];
  let left = 0;
  for (const each of placed) {
    if (bands.length === 0 || each.width + 2 > left) [bands[bands.length], left] = [[], room];
    bands.at(-1)?.push(each);
    left -= each.width + 2;
  }
  return bands;
}

export function* columnar({ columns, lines }: ReportRows, pages: Pages, extend: boolean): Generator<string> {
  const placed = columns.map((column) => ({ column, width: textWidth(withStandIns(column.name)) }));
  for (const line of lines())
    for (const each of placed)
      each.width = Math.max(each.width, textWidth(printedText(line, each.column, '')));
  for (const each of placed) each.width = Math.min(each.width, extend ? WIDEST_PADDED : WIDEST_WRAPPED);
  const bands = bandsOf(placed, extend ? Infinity : pages.width - LEAD.length);
  const bandLines = (
    band: Placed[],
    lead: string,
    cell: (each: Placed) => string,
    mark: (each: Placed) => string = () => ' ',
  ): string[] => {
    const pieces = band.map((each) => (extend ? [cell(each)] : slices(cell(each), each.width)));
    return Array.from(
      { length: Math.max(1, ...pieces.map(({ length }) => length)) },
      (_, at) =>
        pad(at === 0 ? lead : '', LEAD.length) +
        band
          .map(
            (each, place) =>
              ` ${at === 0 ? mark(each) : ' '}${pad(pieces[place]?.[at] ?? '', each.width, isNumeric(each.column.type) ? 'right' : 'left')}`,
          )
          .join(''),
    );
  };
  yield pages.startTable(
    bands.flatMap((band, at) => [
      ...bandLines(band, at === 0 ? LEAD : '', ({ column }) => withStandIns(column.name)),
      ...bandLines(band, at === 0 ? '--- ---' : '', ({ column, width }) =>
        (column.status === 'MATCH' ? '+' : '-').repeat(width),
      ),
    ]),
  );
  for (const line of lines()) {
    const source = valueText(line[SRC] ?? '');
    const lead = `${pad(valueText(line[CHG] ?? ''), 3)} ${source}`;
    yield pages.text(
      bands.flatMap((band, at) =>
        bandLines(
          band,
          at === 0 ? lead : '',
          ({ column }) => printedText(line, column, source),
          ({ column }) => (isChangedIn(line, column) ? '>' : ' '),
        ),
      ),
    );
  }
}
