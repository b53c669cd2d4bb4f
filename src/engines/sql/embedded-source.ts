// Finding EXEC SQL statements in the source of a program.
import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { fileError, KinsetError } from '../../core/errors';
import { isSymbol, tokenize } from '../../sources/sql/tokens';

export const HOST_LANGUAGES = ['COB', 'PLI', 'C', 'FOR', 'ASM'] as const;

export type HostLanguage = (typeof HOST_LANGUAGES)[number];

/** Lines count from 1. Its text has a line for each of them, and none of the program's own marks. */
export interface EmbeddedStatement {
  first: number;
  last: number;
  text: string;
}

const GLUE = '\0';
const blanked = (text: string): string => text.replace(/[^\n]/g, ' ');
const withoutSequence = (line: string): string =>
  /^.{72}\w{0,4}\d{4,8}\s*$/.test(line) && line.trimEnd().length <= 80 ? line.slice(0, 72) : line;

/** A continued word or literal is joined to the line before by a mark, so that lines keep their numbers. */
function cobolLines(lines: readonly string[]): string[] {
  const isFixed =
    lines.every((line) => /^[\d ]{0,6}$/.test(line.slice(0, 6)) || /^\w{6}[ *\-/D]/.test(line)) &&
    !lines.some((line) => /^ {0,6}\w/.test(line) && /^ {0,6}EXEC\b/i.test(line));
  const result: string[] = [];
  for (const line of lines) {
    const [mark, code] = [isFixed ? line.charAt(6) : '', isFixed ? line.slice(7, 72) : line];
    const previous = result.findLastIndex((each) => each.trim() !== '');
    const before = result[previous] ?? '';
    const isInLiteral = /['"]/.test(before.replace(/'[^']*'|"[^"]*"/g, ''));
    if (mark === '-') result[previous] = (isInLiteral ? before.padEnd(65) : before.trimEnd()) + GLUE;
    result.push(
      /[*/]/.test(mark)
        ? ''
        : mark === '-'
          ? code.trimStart().slice(Number(isInLiteral))
          : code.replace(/\*>[^'"]*$/, ''),
    );
  }
  return result;
}

/** The source with a terminator after each statement, and without what the language keeps in its margins. */
const PREPARERS: Record<HostLanguage, (lines: readonly string[]) => string[]> = {
  COB: cobolLines,
  PLI: (lines) => lines.map(withoutSequence),
  C: (lines) => lines.map((line) => line.replace(/\\$/, GLUE)),
  FOR: (lines) =>
    lines.map((line, at) =>
      /^[Cc*!]/.test(line)
        ? ''
        : line.slice(6, 72) + (/^( {5}[^ 0]|[Cc*!])/.test(lines[at + 1] ?? '') ? '' : ';'),
    ),
  ASM: (lines) =>
    lines.map((line) =>
      (line.startsWith('*') ? '' : line.slice(0, 71) + (line.charAt(71).trim() ? GLUE : ';')).replace(
        /^ {15}/,
        '',
      ),
    ),
};

function languageOf(source: string): HostLanguage {
  return /\bEND-EXEC\b/i.test(source)
    ? 'COB'
    : /\b(PROC(EDURE)?\b[^;]*OPTIONS|DCL)\b/i.test(source)
      ? 'PLI'
      : 'C';
}

/** A file without EXEC SQL is one statement. */
export function embeddedStatements(source: string, language = languageOf(source)): EmbeddedStatement[] {
  const lines = source.split(/\r\n?|\n/);
  const text = PREPARERS[language](lines).join('\n');
  const [comments, ending] = [
    language === 'C' ? String.raw`\/\*[^]*?\*\/|\/\/.*` : String.raw`\/\*[^]*?\*\/`,
    language === 'COB' ? String.raw`\bEND-EXEC\b` : ';',
  ];
  const outside = new RegExp(
    String.raw`${comments}|'[^'\n]*'|"(?:\\.|[^"\n])*"|(?<start>\bEXEC\s+SQL\b)`,
    'gi',
  );
  const inside = new RegExp(
    String.raw`'[^']*'|"[^"]*"|(?<comment>${comments}|--.*)|(?<end>${ending}|$)`,
    'gi',
  );
  const statements: EmbeddedStatement[] = [];
  let [line, counted] = [1, 0];
  const lineAt = (offset: number): number => {
    for (; counted < offset; counted++) line += Number(text[counted] === '\n');
    return line;
  };
  for (let found; (found = outside.exec(text));) {
    if (!found.groups?.start) continue;
    let [own, done] = [blanked(found[0]), (inside.lastIndex = outside.lastIndex)];
    for (let part; (part = inside.exec(text)); done = inside.lastIndex) {
      own +=
        text.slice(done, part.index) +
        (part.groups?.end === undefined && !part.groups?.comment ? part[0] : blanked(part[0]));
      if (part.groups?.end !== undefined) break;
    }
    statements.push({ first: lineAt(found.index), last: lineAt(inside.lastIndex), text: own });
    outside.lastIndex = inside.lastIndex;
  }
  return statements.length > 0 || source.trim() === ''
    ? statements
    : [{ first: 1, last: lines.length, text: source }];
}

/** The statements that some lines touch. Lines inside one statement that start with a SELECT of their own are taken alone. */
export function markedStatements(
  all: readonly EmbeddedStatement[],
  first: number,
  last = first,
): EmbeddedStatement[] {
  const touched = all.filter((each) => each.first <= last && first <= each.last);
  const [only] = touched;
  if (!only) throw new KinsetError(`SQL STATEMENT NOT MARKED: line ${first} is in no EXEC SQL statement.`);
  const part = only.text
    .split('\n')
    .slice(first - only.first, last - only.first + 1)
    .join('\n');
  const start = /\(\s*SELECT\b|^\s*SELECT\b/i.exec(part);
  if (first <= only.first || last > only.last || first === last || !start) return touched;
  let depth = 0;
  const own = part.slice(start.index).replace(/^\(/, '');
  const closing = tokenize(own).find(
    (token) => (depth += Number(isSymbol(token, '(')) - Number(isSymbol(token, ')'))) < 0,
  );
  return [{ first, last, text: own.slice(0, closing?.start) }];
}

export const joinedLines = (text: string): string => text.replace(/\0\n+/g, '');
/** An old program may well not be in UTF-8. */
export function readSource(path: string): string {
  try {
    const bytes = readFileSync(path);
    if (bytes.includes(0)) throw new KinsetError(`${path} is not the text of a program.`);
    return bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1').replace(/^\ufeff/, '');
  } catch (error) {
    throw error instanceof KinsetError ? error : fileError('read', path, error);
  }
}
