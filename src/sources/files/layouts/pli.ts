import { LIMITS, type Field } from '../../../core/record-layout';
import { grouped } from '../../../core/wording';
import { LayoutError, Tokens, type Layout, type Token } from './layout';
import { mapStructures, type Declared } from './pli-mapping';

const WORD = /\/\*[^]*?(\*\/|$)|\/\/.*|'(?:[^']|'')*'|"[^"]*"|[\p{L}\d_#@$]+|\S/gu;
const MOST_DIMENSIONS = 15;

const SPELLINGS: Record<string, string> = {
  CHARACTER: 'CHAR',
  DECIMAL: 'DEC',
  BINARY: 'BIN',
  PICTURE: 'PIC',
  VAR: 'VARYING',
  UNAL: 'UNALIGNED',
  PTR: 'POINTER',
  OFFSET: 'POINTER',
  WCHAR: 'WIDECHAR',
  INITIAL: 'INIT',
  DIM: 'DIMENSION',
  PREC: 'PRECISION',
  CELL: 'UNION',
};
const SIZED = ['CHAR', 'BIT', 'WIDECHAR', 'GRAPHIC', 'FIXED', 'FLOAT', 'DEC', 'BIN', 'PRECISION', 'REAL'];
const PLAIN = [
  'VARYING',
  'ALIGNED',
  'UNALIGNED',
  'SIGNED',
  'UNSIGNED',
  'POINTER',
  'UNION',
  'IEEE',
  'HEXADEC',
];
const IGNORED = [
  'INIT',
  'BASED',
  'STATIC',
  'AUTOMATIC',
  'AUTO',
  'CONTROLLED',
  'CTL',
  'EXTERNAL',
  'EXT',
  'INTERNAL',
  'NATIVE',
  'BIGENDIAN',
];

function pliTokens(path: string, source: string): Token[] {
  // Sequence numbers stand beyond the margin.
  const text = source.replace(/\r\n?/g, '\n').replace(/^(.{72})[A-Z\d]{0,4}\d{4,8} *$/gm, '$1');
  const tokens: Token[] = [];
  let [line, lineStart, seen] = [1, 0, 0];
  for (const { 0: written, 1: closing, index } of text.matchAll(WORD)) {
    for (; seen < index; seen++) if (text[seen] === '\n') [line, lineStart] = [line + 1, seen + 1];
    const position = { path, line, column: index - lineStart + 1 };
    if (closing === '') throw new LayoutError(position, 'This comment is not closed.');
    const isLiteral = /^['"][^]/.test(written);
    if (!/^\/[*/]/.test(written))
      tokens.push({
        ...position,
        written,
        isLiteral,
        text: (isLiteral ? written.slice(1, -1) : written).toUpperCase(),
      });
  }
  return tokens;
}

function signed(tokens: Tokens, what: string): number {
  const sign = tokens.accept('-', '+') === '-' ? -1 : 1;
  const { position } = tokens;
  const number = tokens.whole(what);
  if (number > LIMITS.recordBytes)
    throw tokens.error(
      `${number} is beyond the limit of ${grouped(LIMITS.recordBytes)} bytes for a record.`,
      position,
    );
  return sign * number;
}

function readDimensions(tokens: Tokens, item: Declared): void {
  do {
    const { position } = tokens;
    const first = signed(tokens, 'the most elements, as a number');
    const occurs = tokens.accept(':') ? signed(tokens, 'an upper bound') - first + 1 : first;
    if (occurs < 1 || item.dimensions.length === MOST_DIMENSIONS)
      throw tokens.error('These are not valid bounds.', position);
    const names: string[] = [];
    if (tokens.accept('REFER')) {
      tokens.expect('(');
      do names.push(tokens.take('a name').written);
      while (tokens.accept('.'));
      tokens.expect(')');
    }
    item.dimensions.push({ occurs, dependingOn: names.join('.') || undefined });
  } while (tokens.accept(','));
  tokens.expect(')');
}

function skipArguments(tokens: Tokens): void {
  for (let depth = tokens.accept('(') ? 1 : 0; depth > 0; tokens.take('a closing bracket'))
    depth += Number(tokens.word === '(') - Number(tokens.word === ')');
}

function readAttributes(tokens: Tokens, item: Declared): void {
  if (tokens.accept('(')) readDimensions(tokens, item);
  while (![',', ';', ')'].includes(tokens.word) && !tokens.isDone) {
    const word = SPELLINGS[tokens.word] ?? tokens.word;
    if (![...SIZED, ...PLAIN, ...IGNORED, 'PIC', 'DIMENSION'].includes(word))
      throw tokens.unexpected('an attribute that kinset reads');
    tokens.take('');
    item.attributes.add(word);
    if (word === 'PIC') {
      if (tokens.word !== '') throw tokens.unexpected('a picture in quotes');
      item.picture = tokens.take('a picture').text;
    } else if (IGNORED.includes(word)) skipArguments(tokens);
    else if (word === 'DIMENSION' && tokens.accept('(')) readDimensions(tokens, item);
    else if (SIZED.includes(word) && tokens.accept('(')) {
      item.size = signed(tokens, 'a size, as a number');
      if (tokens.accept(',')) item.scale = signed(tokens, 'a scale');
      tokens.expect(')');
    }
  }
}

/** One item, or several in brackets that share what follows. */
function readItem(tokens: Tokens, outerLevel: number, depth = 0): Declared[] {
  const { position } = tokens;
  const level = /^\d+$/.test(tokens.word) ? tokens.whole('a level') : outerLevel;
  if (level < 1 || level > 255 || depth > LIMITS.nesting)
    throw tokens.error('A level is from 1 to 255.', position);
  if (!tokens.accept('(')) {
    if (!/^([\p{L}_#@$].{0,199}|\*)$/u.test(tokens.word)) throw tokens.unexpected('a name');
    const item: Declared = {
      level,
      position,
      name: tokens.take('').written,
      attributes: new Set(),
      dimensions: [],
    };
    readAttributes(tokens, item);
    return [item];
  }
  const items = readItem(tokens, level, depth + 1);
  while (tokens.accept(',')) items.push(...readItem(tokens, level, depth + 1));
  tokens.expect(')');
  const shared: Declared = { level, position, name: '', attributes: new Set(), dimensions: [] };
  readAttributes(tokens, shared);
  return items.map((item) => ({
    ...shared,
    ...item,
    attributes: new Set([...shared.attributes, ...item.attributes]),
    dimensions: [...item.dimensions, ...shared.dimensions],
  }));
}

export function readPli(texts: readonly { path: string; text: string }[]): Layout {
  const tokens = new Tokens(
    texts.flatMap(({ path, text }) => pliTokens(path, text)),
    { path: texts[0]?.path ?? '', line: 1, column: 1 },
  );
  const items: Declared[] = [];
  do {
    tokens.accept('DCL', 'DECLARE');
    items.push(...readItem(tokens, 1));
    if (items.length > LIMITS.fields)
      throw tokens.error(`A layout has at most ${grouped(LIMITS.fields)} fields.`);
  } while (tokens.accept(',', ';') && !tokens.isDone);
  if (!tokens.isDone) throw tokens.unexpected('a comma or a semicolon');
  const positions = new Map<Field, Declared['position']>();
  return { language: 'pli', fields: mapStructures(items, positions), positions };
}
