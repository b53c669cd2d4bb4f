import { KinsetError } from '../../../core/errors';
import { LIMITS, type Field } from '../../../core/record-layout';
import { grouped } from '../../../core/wording';

const LONGEST_EDITED = 255;

function runsOf(picture: string): { symbol: string; count: number }[] {
  const runs = Array.from(
    picture.toUpperCase().matchAll(/(CR|DB|[9AXNGSVPZB0/,.+*$E-])(?:\((\d+)\))?|[^]/g),
    ([all, symbol, count]) => {
      if (symbol === undefined || Number(count) === 0)
        throw new KinsetError(`The picture ${picture} cannot have ${all} in it.`);
      return { symbol, count: Number(count ?? 1) };
    },
  );
  if (runs.reduce((sum, { count }) => sum + count, 0) > LIMITS.recordBytes)
    throw new KinsetError(
      `The picture ${picture} is longer than the limit of ${grouped(LIMITS.recordBytes)} bytes.`,
    );
  return runs;
}

/** A numeric picture with its repeats written out. */
export function pictureSymbols(picture: string): string[] {
  const runs = runsOf(picture);
  if (runs.reduce((sum, { count }) => sum + count, 0) > LONGEST_EDITED)
    throw new KinsetError(`The picture ${picture} has more than ${LIMITS.digits} digits.`);
  return runs.flatMap(({ symbol, count }) => Array<string>(count).fill(symbol));
}

type Pictured = Pick<Field, 'type' | 'precision' | 'scale' | 'sign' | 'form'> & { length: number };

function numeric(picture: string): Pictured {
  const symbols = pictureSymbols(picture);
  const text = symbols.map((symbol) => symbol.charAt(0)).join('');
  const floating = ['$', '+', '-'].find((mark) => text.indexOf(mark) !== text.lastIndexOf(mark));
  // Each position that holds a digit becomes a 9. The first of a floating string holds none.
  const places = (floating ? text.replace(floating, '').replaceAll(floating, '9') : text)
    .replace(/[Z*]/g, '9')
    .replace(/[^9PV.]/g, '');
  const [, leading = '', whole = '', fraction = '', trailing = ''] =
    /^(?:[V.]?(P+))?(9*)(?:[V.](9*))?(?:(P+)[V.]?)?$/.exec(places) ?? [];
  const precision = whole.length + fraction.length;
  const signs = text
    .replace(floating ? new RegExp(`(?<=\\${floating}.*)\\${floating}`, 'g') : /^$/g, '')
    .replace(/[^S+CD-]/g, '');
  if (
    precision === 0 ||
    signs.length > 1 ||
    text.lastIndexOf('S') > 0 ||
    ((leading || trailing) && fraction) ||
    (leading && trailing)
  )
    throw new KinsetError(`${picture} is not a valid picture.`);
  if (precision + leading.length + trailing.length > LIMITS.digits)
    throw new KinsetError(`The picture ${picture} has more than ${LIMITS.digits} digits.`);
  return {
    type: 'NUM',
    length: symbols.filter((symbol) => !'SVP'.includes(symbol)).join('').length,
    precision,
    scale: (leading ? leading.length + precision : fraction.length - trailing.length) || undefined,
    sign: signs ? 'trailing' : undefined,
    form: /[^9SVP]/.test(text) ? 'edited' : undefined,
  };
}

/** What a COBOL picture says of a field that is stored as characters. Dates such as 99/99/99 are text. */
export function readPicture(picture: string): Pictured {
  const runs = runsOf(picture);
  const has = (symbols: string): boolean => runs.some(({ symbol }) => symbols.includes(symbol));
  const length = runs.reduce(
    (sum, { symbol, count }) => sum + ('SVP'.includes(symbol) ? 0 : count * symbol.length),
    0,
  );
  if (has('NG'))
    return has('G')
      ? { type: 'OTH', length: 2 * length }
      : { type: 'CHR', length: 2 * length, form: 'national' };
  if (has('AX') && has('SVPZ+*$')) throw new KinsetError(`${picture} is not a valid picture.`);
  const isLongNumber = length > LIMITS.digits && runs.every(({ symbol }) => symbol === '9');
  return has('AX/0E') || isLongNumber ? { type: 'CHR', length } : numeric(picture);
}
