import { leadingDate } from '../../core/calendar';
import { isNumeric } from '../../core/column-type';
import { parseDecimal } from '../../core/parse-value';
import type { Field } from '../../core/record-layout';
import type { Column } from '../../core/table';
import { valueText, type Row } from '../../core/value';
import type { CodePage } from '../../sources/files/code-pages';
import { DBASE_DATE } from '../../sources/files/dbase/dbase-file';

const MOST_DECIMALS = 38;

/** Names for a format file or a dBASE header, each different from the others. */
export function fieldNames(columns: readonly Column[], longest: number): string[] {
  const taken = new Set<string>();
  return columns.map(({ name }) => {
    const plain = name
      .normalize('NFKD')
      .replace(/\p{M}/gu, '')
      .replace(/\W+/g, '_')
      .replace(/^(?![A-Z])|^(?=FILLER\w{0,4}$|EOR$|TOPOFFSET$)/i, 'F');
    let unique = plain.slice(0, longest);
    for (let count = 2; taken.has(unique.toLowerCase()); count++)
      unique = `${plain.slice(0, longest - String(count).length - 1)}_${count}`;
    taken.add(unique.toLowerCase());
    return unique;
  });
}

/** Works out fields of a fixed size for columns that have none, from all of their values. */
export class FieldSizes {
  private readonly sizes: { bytes: number; whole: number; scale: number; isTyped: boolean }[];

  constructor(
    private readonly columns: readonly Column[],
    private readonly page: CodePage,
  ) {
    this.sizes = columns.map(({ type }) => ({
      bytes: 1,
      whole: 1,
      scale: Math.max(0, type.scale ?? 0),
      isTyped: true,
    }));
  }

  add(rows: readonly Row[]): void {
    for (const [index, size] of this.sizes.entries()) {
      const { type } = this.columns[index] ?? {};
      for (const row of rows) {
        const value = row[index] ?? null;
        if (value === null || !type) continue;
        const text = value instanceof Uint8Array ? '' : valueText(value, type.scale);
        size.bytes = Math.max(
          size.bytes,
          value instanceof Uint8Array
            ? value.length * (type.kind === 'binary' ? 1 : 2)
            : this.page.units
              ? text.length
              : this.page.encode(text).length,
        );
        if (type.kind === 'date' && (text.length !== 10 || !leadingDate(text))) size.isTyped = false;
        if (!isNumeric(type)) continue;
        const [whole = '', fraction = ''] = (
          /^-?\d+(\.\d+)?$/.test(text) ? text : (parseDecimal(text)?.toFixed() ?? '')
        ).split('.');
        Object.assign(size, {
          whole: Math.max(size.whole, whole.length),
          scale: Math.max(size.scale, fraction.length),
        });
        size.isTyped &&= whole !== '' && Math.max(whole.length, fraction.length) <= MOST_DECIMALS;
      }
    }
  }

  /** Text keeps its declared length, unless that is over `mostDeclared`. */
  fields(names: readonly string[], mostDeclared: number): Field[] {
    return this.sizes.map(({ bytes, whole, scale, isTyped }, index): Field => {
      const [type, own] = [this.columns[index]?.type, { level: 5, name: names[index] ?? '' }];
      if (type && isTyped && isNumeric(type))
        return {
          ...own,
          type: 'NUM',
          form: 'written',
          length: whole + (scale && scale + 1),
          scale: scale || undefined,
        };
      if (type?.kind === 'date' && isTyped)
        return { ...own, type: 'DAT', length: DBASE_DATE.length, picture: DBASE_DATE };
      if (type?.kind === 'boolean') return { ...own, type: 'LOG', length: 1 };
      const declared = type?.length !== undefined && type.length <= mostDeclared ? type.length : 0;
      return { ...own, type: type?.kind === 'binary' ? 'OTH' : 'CHR', length: Math.max(bytes, declared) };
    });
  }
}
