import { isIsoTemporal } from '../../core/parse-value';
import type { Table } from '../../core/table';
import { valueText, type Value } from '../../core/value';
import type { ExtractFile } from '../../sources/extract/extract-file';

const DIGITS = /^[+-]?0*(\d*)(?:\.(\d*))?$/;
const NOT_FINITE = /^(NaN|-?Infinity)$/;

/** What a column's values need of a type. A declared type says too little: SQLite does not enforce it, and servers have odd values. */
export class ValueProfile {
  count = 0;
  hasBytes = false;
  hasNul = false;
  hasNonFinite = false;
  hasFloats = false;
  /** Text that is no number. */
  hasWords = false;
  hasText = false;
  onlyZeroAndOne = true;
  longest = 0;
  shortest = Infinity;
  wholeDigits = 0;
  decimals = 0;
  allTemporal = true;
  hasTimeOfDay = false;
  hasZone = false;
  secondDigits = 0;

  constructor(private readonly temporal: 'date' | 'time' | undefined) {}

  add(value: Value): void {
    if (value === null) return;
    this.count++;
    const text = value instanceof Uint8Array ? undefined : valueText(value);
    const length =
      text === undefined
        ? (value as Uint8Array).length
        : /[\ud800-\udbff]/.test(text)
          ? Array.from(text).length
          : text.length;
    this.longest = Math.max(this.longest, length);
    this.shortest = Math.min(this.shortest, length);
    this.onlyZeroAndOne &&= value === 0n || value === 1n;
    this.hasBytes ||= text === undefined || !text.isWellFormed();
    this.hasText ||= typeof value === 'string';
    this.hasFloats ||= typeof value === 'number';
    if (text === undefined) return;
    this.hasNul ||= text.includes('\0');
    if (this.temporal) this.addTemporal(text, this.temporal);
    const digits = text === '' ? null : DIGITS.exec(text);
    if (digits) {
      this.wholeDigits = Math.max(this.wholeDigits, digits[1]?.length ?? 0);
      this.decimals = Math.max(this.decimals, digits[2]?.length ?? 0);
    } else if (NOT_FINITE.test(text)) this.hasNonFinite = true;
    else if (typeof value === 'number') this.wholeDigits = Infinity;
    else this.hasWords = true;
  }

  private addTemporal(text: string, kind: 'date' | 'time'): void {
    this.allTemporal &&= isIsoTemporal(text, { kind, declared: '' }) && !text.startsWith('0000');
    this.hasTimeOfDay ||= text.length > 10;
    this.hasZone ||= /:\d\d(\.\d+)? ?(Z|[+-][\d:]+)$/.test(text);
    this.secondDigits = Math.max(this.secondDigits, /\.(\d*[1-9])/.exec(text)?.[1]?.length ?? 0);
  }
}

export function profileOf(file: ExtractFile, table: Table): ValueProfile[] {
  const profiles = table.columns.map(
    ({ type: { kind } }) =>
      new ValueProfile(kind === 'time' ? kind : kind === 'date' || kind === 'timestamp' ? 'date' : undefined),
  );
  for (const rows of file.rows(table)) {
    for (const row of rows) profiles.forEach((profile, index) => profile.add(row[index] ?? null));
  }
  return profiles;
}
