import { cycleText } from '../../../core/cycle-id';
import { itemAt, KinsetError } from '../../../core/errors';
import { pad, textWidth, withStandIns } from '../../../core/text-width';
import { excerpt } from '../../../core/wording';
import type { ReportDefinition } from '../../../directory/reconciliation-schema';
import { TERM_TYPES } from '../../records/language/terms';
import { checkCsvOptions, csvFormat, rowFormat } from '../../text-formats/row-format';
import { alignedLines } from '../../text-formats/text-table';
import type { KeyVerdict } from '../judge';
import { keyShown } from '../keys';
import { plainValue } from './formats';
import { statusOf, type KeyFact, type KeyFacts } from './key-facts';

/** Gives the text for each key in turn, and what is left to say at the end. */
export interface KeyReport {
  head: () => string;
  key: (verdict: KeyVerdict) => string;
  foot?: () => string;
}

export const asLines = (lines: readonly string[]): string =>
  lines.map((line) => `${withStandIns(line).trimEnd()}\n`).join('');

export function titleOfReport(
  { reporting: { model, level, cycle } }: KeyFacts,
  { title }: ReportDefinition,
  kind: string,
): string {
  const name = [model.definition.name, level.place.length > 0 && level.name].filter(Boolean).join(', ');
  return `${title ?? `${kind} of ${name}`}, cycle ${cycleText(cycle())}`;
}

function controlLines(facts: KeyFacts, verdict: KeyVerdict): string[] {
  const { level, format } = facts.reporting;
  const values = facts.items.map((fact) => facts.shown(fact, verdict));
  const width = Math.max(7, ...values.map(textWidth));
  const items = level.allItems.map(({ label, name, calculate, history, index }) => [
    `  ${label ?? name}`,
    pad(verdict.values[index] === null ? 'MISSING' : (values[index] ?? ''), width, 'right'),
    [calculate && `= ${calculate}`, history && `${history} from history`, verdict.remarks[index]]
      .filter(Boolean)
      .join(', '),
  ]);
  const rules = level.allRules.map(({ name, check, if: condition }, at) => {
    const { status, isActive, variance, problem } = itemAt(verdict.results, at);
    const off = variance === null || status === 'IN BALANCE' ? '' : `by ${format(variance, 'amount')}`;
    return [
      `  ${name}`,
      check ?? `IF ${condition ?? ''}`,
      [status, off, problem, !isActive && check && '(INACTIVE)'].filter(Boolean).join(' '),
    ];
  });
  const messages = facts.messagesOf(verdict);
  return [
    '',
    `Key ${keyShown(verdict.key)}: ${statusOf(verdict)}${verdict.code > 0 ? `, return code ${verdict.code}` : ''}`,
    ...(verdict.note ? [`  Note: ${verdict.note}`] : []),
    ...alignedLines(items),
    ...alignedLines(rules),
    ...(messages.length > 0
      ? messages.map((line) => `  ${line}`)
      : verdict.code > 0
        ? ['  Messages: NONE']
        : []),
  ];
}

export const controlReport = (facts: KeyFacts, definition: ReportDefinition): KeyReport => ({
  head: () => asLines([titleOfReport(facts, definition, 'Control report')]),
  key: (verdict) => asLines(controlLines(facts, verdict)),
});

export interface ReportColumnOfKey extends KeyFact {
  width: number | undefined;
  total: boolean | undefined;
}

export function columnsFor(
  facts: KeyFacts,
  { columns }: ReportDefinition,
  usual: readonly KeyFact[],
): ReportColumnOfKey[] {
  if (!columns) return usual.map((fact) => ({ ...fact, width: undefined, total: undefined }));
  return columns.map((column) => {
    const { value, heading, width, total } = typeof column === 'string' ? { value: column } : column;
    const fact = facts.named(value);
    return { ...fact, heading: heading ?? fact.heading, width, total };
  });
}

/** A file for programs. A value that is too long for its fixed width is an error, and never cut. */
export function resultsFile(facts: KeyFacts, definition: ReportDefinition): KeyReport {
  const { format = 'csv', delimiter, heading = true } = definition;
  const own = columnsFor(facts, definition, [
    ...facts.segments,
    facts.named('code'),
    ...facts.items,
    ...facts.variances,
  ]);
  const isNumber = ({ type, name }: KeyFact): boolean =>
    type === 'amount' || type === 'count' || name === 'code';
  const columns = own.map((column, index) => ({
    name: column.heading,
    index,
    nullable: true,
    type: TERM_TYPES[isNumber(column) ? 'N' : 'C'],
  }));
  const rowOf = (verdict: KeyVerdict): (string | null)[] =>
    own.map(({ of, type }) => {
      const value = of(verdict);
      return value && plainValue(value, type);
    });
  if (format !== 'fixed') {
    checkCsvOptions({ delimiter });
    const { header, line } =
      format === 'csv' ? csvFormat(columns, { delimiter, spreadsheet: true }) : rowFormat('jsonl', columns);
    return { head: () => (heading ? header : ''), key: (verdict) => line(rowOf(verdict)) };
  }
  const line = (texts: readonly (string | null)[]): string =>
    `${own
      .map((column, at) => {
        const [text, width] = [texts[at] ?? '', column.width ?? 20];
        if (text.length > width)
          throw new KinsetError(
            `${excerpt(text)} is too long for ${column.name} in the results file, whose width is ${width}.`,
          );
        return isNumber(column) ? text.padStart(width) : text.padEnd(width);
      })
      .join('')}\n`;
  return {
    head: () => (heading ? line(own.map((column) => column.heading.slice(0, column.width ?? 20))) : ''),
    key: (verdict) => line(rowOf(verdict)),
  };
}
