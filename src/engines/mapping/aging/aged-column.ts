import { isoDate } from '../../../core/calendar';
import { isNumeric, isTemporal } from '../../../core/column-type';
import { KinsetError } from '../../../core/errors';
import { Refusal, type Expression, type Result } from '../../../core/expression';
import type { Column } from '../../../core/table';
import { valueText } from '../../../core/value';
import { valueOf, type Scope } from '../language/scope';
import { shiftFor, USUAL_PIVOT, type AgingSettings } from './aging-settings';
import { ISO_LAYOUT, type DateLayout } from './date-layout';

/** What became of the values of one column. */
export interface AgingCounts {
  table: string;
  column: string;
  valid: number;
  invalid: number;
  skipped: number;
  /** Aged out of the hundred years that their two digits stand for. */
  ambiguous: number;
  /** Of the results. */
  earliest: string | null;
  latest: string | null;
}

/** Blanks, zeros and the like stand for no date. */
const NO_DATE = /^([\s0/.:-]*|-?infinity)$/;
const MOST_REMEMBERED = 50_000;

function checkLayout({ name, type }: Column, layout: DateLayout, mustFit: boolean): void {
  if (
    type.kind === 'time' ||
    !(isTemporal(type) || isNumeric(type) || type.kind === 'text' || type.kind === 'any')
  )
    throw new KinsetError(`${name} is ${type.declared}, which holds no date.`);
  if (isNumeric(type) && !layout.hasOnlyDigits)
    throw new KinsetError(`${name} is a number, so its format can have only digits.`);
  if (mustFit && !isTemporal(type) && layout.length > (type.length ?? type.precision ?? Infinity))
    throw new KinsetError(`The format is too long for ${name}, which is ${type.declared}.`);
}

/** The first of the input layouts that fits a value reads it. Without an output layout, the same one writes it. */
export function agedColumn(
  scope: Scope,
  from: Column,
  inputs: readonly DateLayout[],
  given: DateLayout | undefined,
  settings: AgingSettings,
): Expression {
  const { run, to, column } = scope;
  const { pivot = USUAL_PIVOT, keepsInvalid } = settings;
  const output = isTemporal(column.type) ? ISO_LAYOUT : given;
  const [first = ISO_LAYOUT] = inputs;
  checkLayout(from, first, inputs.length === 1);
  checkLayout(column, output ?? first, output !== undefined || inputs.length === 1);
  const counts: AgingCounts = {
    table: to.label,
    column: column.name,
    valid: 0,
    invalid: 0,
    skipped: 0,
    ambiguous: 0,
    earliest: null,
    latest: null,
  };
  run.agingCounts.push(counts);
  const shift = shiftFor(settings);
  const remembered = new Map<string, ReturnType<typeof shift>>();

  const aged = (value: Result): Result => {
    const plain = value === null || value instanceof Refusal ? '' : valueText(value).trim();
    if (NO_DATE.test(plain)) {
      counts.skipped++;
      return value;
    }
    const text =
      isNumeric(from.type) || typeof value === 'bigint' ? plain.padStart(first.length, '0') : plain;
    for (const input of inputs) {
      const moment = input.read(text, pivot);
      if (!moment) continue;
      const day = isoDate(moment.date);
      if (remembered.size > MOST_REMEMBERED) remembered.clear();
      const date = remembered.get(day) ?? remembered.set(day, shift(moment.date)).get(day);
      const layout = output ?? input;
      const written = date && layout.write({ ...moment, date });
      if (!date || !written || !layout.read(written, pivot)) break;
      const iso = isoDate(date);
      counts.valid++;
      if (layout.isShort && (date.year < 1900 + pivot || date.year > 1999 + pivot)) counts.ambiguous++;
      if (iso < (counts.earliest ?? ':')) counts.earliest = iso;
      if (iso > (counts.latest ?? '')) counts.latest = iso;
      return typeof value === 'bigint' && column.type.kind === 'any' && layout.hasOnlyDigits
        ? BigInt(written)
        : written;
    }
    counts.invalid++;
    return keepsInvalid ? value : new Refusal('It is not a date in its format, or would be none once aged.');
  };
  const type =
    isTemporal(from.type) && isTemporal(column.type) ? from.type : { kind: 'any' as const, declared: '' };
  return { op: 'call', type, operands: [valueOf(from)], apply: ([values = []]) => values.map(aged) };
}
