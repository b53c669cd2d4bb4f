import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { itemAt, KinsetError, withoutUndefined } from '../../core/errors';
import { typedPath } from '../../core/locations';
import { readTextFile } from '../../core/text-file';
import { listed } from '../../core/wording';
import { findDefinition } from '../../directory/definitions';
import { reportDefinitionSchema, type PrintedReport } from '../../directory/utility-schemas';
import { definitionAt } from '../definitions/definition-files';
import { readCards, type Card } from '../records/tools/cards';
import { LINE_WIDTH } from './report-lines';

type Margin = NonNullable<PrintedReport['headers']>;

/** Turns the parameter records of a report into its definition. */
class Deck {
  readonly report: PrintedReport;
  isTest = false;
  private readonly constants = new Map<string, string>();
  private readonly keys: string[] = [];

  constructor(name: string) {
    this.report = reportDefinitionSchema.parse({ kind: 'report', name, parts: [] });
  }

  private source(
    card: Card,
    column: number,
    length: number,
  ): { text: string } | { at: number; length: number } {
    const name = card.word(column, column + 2);
    if (!name.startsWith('C')) return { at: card.position(column), length };
    const text = this.constants.get(name);
    if (text === undefined) throw card.error(`No CONSTANT record defines ${name}.`, column);
    return { text: text.padEnd(length).slice(0, length) };
  }

  private margin(card: Card, lines: Margin, [column, text]: [number, number], most: number): Margin[number] {
    const number = card.needed(column, column, 'The number of the line');
    if (number > most) throw card.error(`There are ${most} such lines.`, column);
    while (lines.length < number) lines.push({});
    return Object.assign(itemAt(lines, number - 1), {
      [card.oneOf(column + 1, { A: 'text', B: 'right' })]: card.raw(text, text + 65).trimEnd(),
    });
  }

  private place(
    card: Card,
    column: number,
    prints: number | undefined,
  ): { column: number; width: number; print: boolean } {
    const own = {
      column: card.needed(column, column + 2, 'The print column'),
      width: card.needed(column + 4, column + 5, 'The length'),
    };
    if (own.column + own.width - 1 > LINE_WIDTH)
      throw card.error(`It ends beyond column ${LINE_WIDTH}.`, column);
    return { ...own, print: prints !== undefined && card.oneOf(prints, { P: true, ' ': false }) };
  }

  private format(card: Card): void {
    const join = [];
    for (let at = 17; at < 80 && card.word(at, at + 2) !== ''; at += 8)
      join.push({
        ...this.source(card, at, card.needed(at + 4, at + 5, 'The length')),
        needsBefore: card.oneOf(at + 3, { '*': true, ' ': false }),
        noZeros: card.oneOf(at + 6, { Z: true, ' ': false }),
      });
    if (join.length < 2 || 'text' in itemAt(join, 0))
      throw card.error('It needs two items or more, and the first must be a field.', 17);
    this.report.parts.push({ ...this.place(card, 10, 80), join });
  }

  private select(card: Card): void {
    const { keys, report } = this;
    keys.push(card.raw(8, 16).trimEnd());
    const [isAll, nonBlank] = [keys.includes('ALLKEYS'), keys.includes('NON BLANK')];
    if ((isAll || nonBlank) && keys.length > 1)
      throw card.error('ALLKEYS and NON BLANK must be the only SELECT.', 8);
    report.key = { ...report.key, ...(isAll ? {} : nonBlank ? { nonBlank } : { values: keys }) };
  }

  get readers(): Record<string, (card: Card) => unknown> {
    const { report } = this;
    const set = (values: Partial<PrintedReport>): unknown => Object.assign(report, withoutUndefined(values));
    return {
      FILEDF(card) {
        card.oneOf(17, { F: true, ' ': true });
        const sample = card.number(58, 64) ? `0.${card.raw(58, 64).replaceAll(' ', '0')}` : undefined;
        set({
          recordLength: card.needed(19, 22, 'The record length'),
          inputExit: card.word(39, 46) || undefined,
          skip: card.number(50, 56),
          sample,
          limit: card.number(66, 72),
        });
      },
      HEADER: (card) => set({ date: card.word(8, 17) || undefined, title: card.word(19, 58) }),
      HEAD: (card) => {
        const line = this.margin(card, (report.headings ??= []), [5, 8], 3);
        line.space = Math.max(line.space ?? 0, card.oneOf(7, { S: 0, ' ': 0, D: 1, T: 2 }));
      },
      UHD: (card) => this.margin(card, (report.headers ??= []), [4, 7], 4),
      UFT: (card) => this.margin(card, (report.footers ??= []), [4, 7], 4),
      CONTRL(card) {
        set({
          key: { ...report.key, at: card.position(8), length: card.needed(12, 12, "The key's length") },
          pageLimit: card.number(14, 16),
        });
        set({
          pageNumbers: card.oneOf(18, { P: true, ' ': false }),
          mixedCase: card.oneOf(28, { Y: false, ' ': false, N: true }),
        });
        if (card.word(19, 22) !== '') report.reason = { at: card.position(20), column: card.number(24, 26) };
      },
      CONSTANT: (card) => this.constants.set(`C${card.raw(9, 10)}`, card.raw(12, 21)),
      MOVE: (card) =>
        report.parts.push({
          ...this.place(card, 8, 19),
          ...this.source(card, 15, card.needed(12, 13, 'The length')),
        }),
      UNPK: (card) =>
        report.parts.push({
          ...this.place(card, 8, undefined),
          at: card.position(15),
          packed: card.needed(19, 20, 'The number of packed bytes'),
        }),
      FORMAT: (card) => this.format(card),
      PAGESZ(card) {
        report.pageLength = card.needed(8, 10, 'The number of lines');
        if (report.pageLength < 25 || report.pageLength > 255)
          throw card.error('A page has 25 to 255 lines.', 8);
      },
      SELECT: (card) => this.select(card),
      CHANGE: (card) =>
        (report.changes ??= []).push({
          at: card.position(8),
          length: card.needed(12, 13, 'The length'),
          otherAt: card.position(15),
        }),
      TESTIT: () => (this.isTest = true),
    };
  }
}

/** A stored report, one in a YAML file, or one in a file of parameter records. Those may ask only to be tested. */
export function reportAt(nameOrPath: string): { definition: PrintedReport; file?: string; isTest?: boolean } {
  const path = typedPath(nameOrPath);
  if (/\.(ya?ml|json)$/i.test(path) || findDefinition('report', nameOrPath) || !existsSync(path))
    return definitionAt('report', nameOrPath);
  const [text, deck] = [readTextFile(path), new Deck(basename(path))];
  readCards(nameOrPath, text, deck.readers, /^CONSTANT/);
  const missing = ['FILEDF', 'HEADER', 'CONTRL', 'SELECT'].filter(
    (keyword) => !new RegExp(`^${keyword}`, 'm').test(text),
  );
  if (missing.length > 0) throw new KinsetError(`${nameOrPath} has no ${listed(missing, 'or')} record.`);
  return { definition: deck.report, file: path, isTest: deck.isTest };
}
