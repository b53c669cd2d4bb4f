import { isNumeric } from '../../core/column-type';
import { atPlace, DefinitionFault, itemNamed } from '../../core/definition-fault';
import { KinsetError } from '../../core/errors';
import { named } from '../../core/names';
import type { Column } from '../../core/table';
import type { Row } from '../../core/value';
import type { PrintedReport } from '../../directory/utility-schemas';
import type { CodePage } from '../../sources/files/code-pages';
import { REASONS } from '../address/reasons';
import { withoutTrailing } from '../records/language/functions';
import { unpacked } from '../records/tools/plain-file';
import { plainText } from '../text-formats/row-format';

export const LINE_WIDTH = 132;
const REASON_WIDTH = 20;

/** Bytes that are read by position, or a row that is read by its fields' names. */
export type ReportRecord = Buffer | Row;

export interface ReportInput {
  page?: CodePage | undefined;
  length?: number | undefined;
  columns?: readonly Column[] | undefined;
}

type Spot = Pick<NonNullable<PrintedReport['key']>, 'at' | 'length' | 'field'>;
type Part = PrintedReport['parts'][number];
type Reader = (record: ReportRecord) => string;

export const usesFields = ({ parts, key, reason, changes = [] }: PrintedReport): boolean =>
  [...parts, ...parts.flatMap(({ join = [] }) => join), key, reason, ...changes].some(
    (spot) => spot?.field !== undefined,
  );

/** Selects records, and lays out their lines. Making one checks the definition, as far as its input is known. */
export class ReportLines {
  cut = 0;
  private readonly tests: ((record: ReportRecord) => boolean)[] = [];
  private readonly parts: (Pick<Part, 'column' | 'width' | 'print'> & { read: Reader })[];

  constructor(
    private readonly definition: PrintedReport,
    private readonly input: ReportInput = { length: definition.recordLength },
  ) {
    const { key, reason, changes = [], parts } = definition;
    if (parts.length === 0 && !reason?.column)
      throw new DefinitionFault(['parts'], 'There is nothing to print.');
    this.parts = parts.map((part, at) => ({
      ...part,
      read: atPlace(['parts', at], () => this.partReader(part)),
    }));
    if (key && (key.values ?? key.nonBlank)) {
      const [read, values] = [atPlace(['key'], () => this.reader(key)), key.values?.map(withoutTrailing)];
      this.tests.push(
        (record) => values?.includes(withoutTrailing(read(record))) ?? read(record).trim() !== '',
      );
    }
    if (reason) {
      const read = atPlace(['reason'], () => this.reader({ ...reason, length: 1 }));
      this.tests.push((record) => read(record).trim() !== '');
      if (reason.column)
        this.parts.unshift({
          column: reason.column,
          width: REASON_WIDTH,
          read: (record) => REASONS[read(record)] ?? read(record),
        });
    }
    const pairs = changes.map((each, at) =>
      atPlace(
        ['changes', at],
        () =>
          [this.reader(each), this.reader({ ...each, at: each.otherAt, field: each.otherField })] as const,
      ),
    );
    if (pairs.length > 0)
      this.tests.push((record) =>
        pairs.some(([one, other]) => withoutTrailing(one(record)) !== withoutTrailing(other(record))),
      );
  }

  private range({ at, length }: Spot): [number, number] {
    if (at === undefined || length === undefined)
      throw new KinsetError('It needs a field, or a position (at) and a length.');
    if (usesFields(this.definition)) throw new KinsetError('A report reads either fields or positions.');
    if (at + length - 1 > (this.input.length ?? Infinity))
      throw new KinsetError(
        `Position ${at + length - 1} is beyond the record length ${this.input.length ?? 0}.`,
      );
    return [at - 1, at - 1 + length];
  }

  private reader(spot: Spot): Reader {
    const { page, columns } = this.input;
    if (spot.field === undefined) {
      const [from, to] = this.range(spot);
      return (record) =>
        page?.slice(record as Buffer, Math.min(from, record.length), Math.min(to, record.length)) ?? '';
    }
    const column = columns && itemNamed(columns, spot.field, 'field');
    return (record) => (column ? plainText((record as Row)[column.index] ?? '', column) : '');
  }

  private joined(items: NonNullable<Part['join']>): Reader {
    const readers = items.map((item) => (item.text === undefined ? this.reader(item) : undefined));
    return (record) => {
      const texts = items.map(({ text, noZeros }, at) => {
        const own = readers[at]?.(record).trim() ?? text ?? '';
        return noZeros ? own.replace(/^0+/, '') : own;
      });
      let [result, isAfterField] = ['', false];
      for (const [at, text] of texts.entries()) {
        const isField = readers[at] !== undefined;
        const neighbour = items[at]?.needsBefore
          ? readers.findLastIndex((read, place) => read && place < at)
          : readers.findIndex((read, place) => read && place > at);
        if (text === '' || (!isField && texts[neighbour] === '')) continue;
        [result, isAfterField] = [result + (isField && isAfterField ? ' ' : '') + text, isField];
      }
      return result;
    };
  }

  private partReader(part: Part): Reader {
    const { column, width, text, join, packed, at, length = width, field } = part;
    if (column + width - 1 > LINE_WIDTH) throw new KinsetError(`It ends beyond column ${LINE_WIDTH}.`);
    if (join) return this.joined(join);
    if (text !== undefined) return () => text;
    if (packed === undefined) {
      const [read, type] = [
        this.reader({ at, length, field }),
        named(this.input.columns ?? [], field ?? '')[0]?.type,
      ];
      // A number that lost a digit would look right.
      return type && isNumeric(type)
        ? (record) => (read(record).length > width ? '*'.repeat(width + 1) : read(record).padStart(width))
        : read;
    }
    const range = this.range({ at, length: packed });
    return (record) => {
      const bytes = (record as Buffer).subarray(...range);
      const digits = unpacked(bytes)?.digits.replace(/^0+/, '');
      if (digits === undefined)
        throw new KinsetError(
          `Position ${at ?? 0} holds hex ${bytes.toString('hex')}, which is not a packed number.`,
        );
      this.cut += Number(digits.length > width);
      return digits.padStart(width, '0').slice(-width);
    };
  }

  /** None for a record that is not selected. */
  linesOf(record: ReportRecord): string[] {
    if (!this.tests.every((test) => test(record))) return [];
    const lines: string[] = [];
    let line: string[] = [];
    for (const { column, width, read, print } of this.parts) {
      const text = Array.from(
        this.definition.mixedCase ? read(record) : read(record).toUpperCase(),
        (each) => (each < ' ' || /\p{Cc}/u.test(each) ? ' ' : each),
      );
      this.cut += Number(text.slice(width).some((each) => each !== ' '));
      for (let at = 0; at < width; at++) line[column - 1 + at] = text[at] ?? ' ';
      if (!print) continue;
      lines.push(printable(line));
      line = [];
    }
    return line.length > 0 ? [...lines, printable(line)] : lines;
  }
}

const printable = (line: readonly (string | undefined)[]): string =>
  Array.from(line, (each) => each ?? ' ')
    .join('')
    .trimEnd();
