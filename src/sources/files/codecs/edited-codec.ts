import type { Field } from '../../../core/record-layout';
import type { CodePage } from '../code-pages';
import { pictureSymbols } from '../layouts/picture';
import { decimalText, decimalType, fittedDigits, INVALID, isEmpty, type Codec } from './codec';
import { MINUS, punched, signedDigits } from './decimal-codecs';

const NUMBER = /^([+-]?)(\d*)(?:\.(\d*))?([+-]|CR|DB)?$/;

/** The text that COBOL would move to an edited picture. */
function edited(symbols: readonly string[], digits: string, isNegative: boolean): string {
  const floating = ['$', '+', '-'].find((mark) => symbols.filter((symbol) => symbol === mark).length > 1);
  const fill = symbols.includes('*') ? '*' : ' ';
  const shown = (mark: string): string => {
    if (mark === '+' || mark === '-') return isNegative ? '-' : mark === '+' ? '+' : ' ';
    return mark === 'B' || (mark.length === 2 && !isNegative) ? ' '.repeat(mark.length) : mark;
  };
  if (!symbols.includes('9') && !/[1-9]/.test(digits))
    return symbols
      .map((symbol) =>
        symbol === '.' && fill === '*' ? '.' : /[VSP]/.test(symbol) ? '' : fill.repeat(symbol.length),
      )
      .join('');

  const cells: string[] = [];
  let [next, hasStarted, isInDigits] = [0, false, false];
  const start = (): void => {
    if (!hasStarted && floating && isInDigits) cells[cells.length - 1] = shown(floating);
    hasStarted = true;
  };
  for (const symbol of symbols) {
    if (symbol === floating && !isInDigits) {
      cells.push(' ');
      isInDigits = true;
    } else if (symbol === floating || '9Z*'.includes(symbol)) {
      const digit = digits.charAt(next++);
      if (digit !== '0' || symbol === '9') start();
      cells.push(hasStarted ? digit : fill);
      isInDigits = true;
    } else if (symbol === '.' || symbol === 'V') {
      start();
      if (symbol === '.') cells.push('.');
    } else if (!'SP'.includes(symbol))
      cells.push(',B'.includes(symbol) && isInDigits && !hasStarted ? fill : shown(symbol));
  }
  return cells.join('');
}

/** A number with a picture such as `-Z,ZZ9.99`. It is read wherever in its field it stands. */
export function editedCodec(
  { length = 0, precision = 1, scale = 0, picture = '', sign = 'none' }: Field,
  page: CodePage,
  style?: string,
): Codec {
  const symbols = pictureSymbols(picture);
  const [hasPoint, isPunched, signed] = [symbols.includes('.'), symbols.includes('S'), signedDigits(page)];
  return {
    type: decimalType(precision, scale),
    expects: `a number as ${picture}`,
    isText: true,
    read(bytes, at) {
      if (isEmpty(bytes, at, length, page.blank)) return null;
      let text = page.slice(bytes, at, at + length);
      const last = isPunched ? (signed[bytes[at + length - 1] ?? 0] ?? -1) : -1;
      if (last >= 0) text = `${text.slice(0, -1)}${last % MINUS}${last >= MINUS ? '-' : ''}`;
      const [, lead, whole, fraction = '', trail] = NUMBER.exec(text.replace(/[ $,*]/g, '')) ?? [];
      if (whole === undefined || (whole + fraction === '' && !text.includes('*')) || (lead && trail))
        return INVALID;
      if ((text.includes('.') && !hasPoint) || /[1-9]/.test(fraction.slice(scale))) return INVALID;
      const digits = hasPoint ? whole + fraction.slice(0, scale).padEnd(scale, '0') : whole;
      if (digits.replace(/^0+/, '').length > precision) return INVALID;
      return decimalText(digits, lead === '-' || (trail !== undefined && trail !== '+'), scale);
    },
    write(value, bytes, at) {
      if (value === null) return void bytes.fill(page.blank, at, at + length);
      const { digits, isNegative } = fittedDigits(value, precision, scale, sign !== 'none');
      const old = bytes[at + length - 1] ?? 0;
      page.encode(edited(symbols, digits, isNegative)).copy(bytes, at);
      if (isPunched) bytes[at + length - 1] = punched(page, Number(digits.at(-1)), isNegative, old, style);
    },
  };
}
