import { KinsetError } from '../../../core/errors';
import { sameName } from '../../../core/names';
import { LIMITS, type Field } from '../../../core/record-layout';
import { grouped } from '../../../core/wording';
import { dateNotation, USUAL_DATE } from '../codecs/notations';
import { LayoutError, type Delimiters, type Layout, type Position } from './layout';

// The .fmt, .ebc and .dmt files of mailing software: a line for each field.

type Language = 'fmt' | 'ebc' | 'dmt';

const TYPES = { C: 'CHR', N: 'NUM', D: 'DAT', L: 'LOG', P: 'DEC', B: 'OTH' } as const;
const PARAMETERS = { record: 'Record Delimiter', field: 'Field Delimiter', quote: 'Field Framing Character' };

export const isEndOfRecord = ({ name, hidden }: Field): boolean => hidden === true && sameName(name, 'EOR');

function whole(text: string, what: string, most: number): number {
  if (!/^\d+$/.test(text) || Number(text) > most)
    throw new KinsetError(`${text || 'Nothing'} stands where ${what} should be, up to ${grouped(most)}.`);
  return Number(text);
}

/** `name, length, type, extra`. */
export function formatField(line: string, isDelimited: boolean): Field {
  const parts = line.split(',').map((part) => part.trim());
  if (/^[a-z]$/i.test(parts[1] ?? '')) parts.splice(1, 0, '');
  const [name = '', size = '', letter = '', ...rest] = parts;
  if (!/^\p{L}[\p{L}\d_]{0,199}$/u.test(name))
    throw new KinsetError(`${name.slice(0, 40) || 'Nothing'} stands where the name of a field should be.`);
  const [hidden, extra] = [/^(FILLER[a-z\d]{0,4}|EOR)$/i.test(name), rest.join(',')];
  const code = letter.toUpperCase() || (hidden ? 'B' : 'C');
  const type = Object.entries(TYPES).find(([each]) => each === code)?.[1];
  if (!type) throw new KinsetError(`${letter} is not a type. Use C, N, D, L, P or B.`);
  if (isDelimited && (hidden || 'PB'.includes(code)))
    throw new KinsetError('A delimited file has no packed, binary, filler or EOR fields.');
  const length =
    size === '' && isDelimited ? undefined : whole(size, `the length of ${name}`, LIMITS.recordBytes);
  if (length === 0 || (type === 'LOG' && (length ?? 1) !== 1))
    throw new KinsetError(`${name} cannot have the length ${size}.`);
  const field: Field = { level: 5, name, type, length, hidden: hidden || undefined };
  if (type === 'NUM')
    return {
      ...field,
      form: 'written',
      scale: whole(extra || '0', 'the decimals', LIMITS.digits) || undefined,
    };
  if (type === 'DEC')
    return {
      ...field,
      sign: 'trailing',
      precision: (extra ? whole(extra, 'the digits', LIMITS.digits + 1) : 0) || 2 * (length ?? 1) - 1,
    };
  if (type !== 'DAT') return field;
  const picture = extra || USUAL_DATE;
  dateNotation(picture, true);
  if ((length ?? Infinity) < picture.length)
    throw new KinsetError(`The picture ${picture} needs ${picture.length} bytes, and ${name} has ${size}.`);
  return { ...field, picture };
}

function readParameter(line: string, delimiters: Delimiters): void {
  const [label = '', codes = ''] = line.split(/=(.*)/);
  const key = (Object.keys(PARAMETERS) as (keyof Delimiters)[]).find((each) =>
    sameName(PARAMETERS[each].replaceAll(' ', ''), label.replace(/\s/g, '')),
  );
  if (!key)
    throw new KinsetError(
      `${label.trim()} is not a parameter. Those are ${Object.values(PARAMETERS).join(', ')}.`,
    );
  const bytes = codes
    .split(/\s+/)
    .filter(Boolean)
    .map((code) => whole(code, 'a byte in decimal', 255));
  if (bytes.length > (key === 'record' ? 8 : 1))
    throw new KinsetError(`${PARAMETERS[key]} has too many bytes.`);
  delimiters[key] = String.fromCharCode(...bytes);
}

export function readFormatFile(path: string, text: string, language: Language): Layout {
  const layout: Layout = {
    language,
    fields: [],
    positions: new Map<Field, Position>(),
    delimiters: language === 'dmt' ? {} : undefined,
  };
  const { fields, delimiters } = layout;
  const names = new Set<string>();
  for (const [index, line] of text.split(/\r\n|\r|\n/).entries()) {
    const position = { path, line: index + 1, column: line.search(/\S/) + 1 };
    if (/^\s*(\*|$)/.test(line)) continue;
    try {
      const offset = /^\s*TOPOFFSET\s*,(.*)/i.exec(line)?.[1];
      if (offset !== undefined)
        layout.topOffset = whole(offset.trim(), 'a number of bytes', Number.MAX_SAFE_INTEGER);
      else if (delimiters && line.includes('=')) readParameter(line, delimiters);
      else {
        const field = formatField(line, language === 'dmt');
        if (names.has(field.name.toLowerCase()))
          throw new KinsetError(`There is a field ${field.name} already.`);
        if (fields.push(field) > LIMITS.fields)
          throw new KinsetError(`A layout has at most ${grouped(LIMITS.fields)} fields.`);
        names.add(field.name.toLowerCase());
        layout.positions.set(field, position);
      }
    } catch (error) {
      throw error instanceof KinsetError ? new LayoutError(position, error.message) : error;
    }
  }
  if (fields.length === 0) throw new KinsetError(`${path} describes no fields.`, { field: 'layout' });
  if (delimiters?.record === '' && delimiters.field === '' && delimiters.quote === '')
    throw new KinsetError(`${path} turns all three delimiters off, so nothing would end a field.`, {
      field: 'layout',
    });
  return layout;
}

export function formatFileText({ fields, topOffset }: Pick<Layout, 'fields' | 'topOffset'>): string {
  const lines = fields.map(({ name, type, length, scale, precision, picture }) => {
    const extra = { NUM: scale, DEC: precision, DAT: picture }[type as string];
    return [
      name,
      length ?? '',
      Object.entries(TYPES).find(([, each]) => each === type)?.[0],
      ...(extra === undefined ? [] : [extra]),
    ].join(',');
  });
  return [...(topOffset ? [`TOPOFFSET,${topOffset}`] : []), ...lines, ''].join('\n');
}
