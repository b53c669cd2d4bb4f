import type { Catalog } from '../../core/catalog';
import { KinsetError } from '../../core/errors';
import { named, sameName } from '../../core/names';
import { namesOf, type Table } from '../../core/table';
import { isSymbol, tokenize, type Lexicon } from '../../sources/sql/tokens';
import { joinedLines, type EmbeddedStatement } from './embedded-source';
import { splitScript, type ScriptStatement } from './splitter';

export interface EmbeddedOptions {
  /** Text is in double quotes. */
  quote?: boolean | undefined;
  /** Numbers have a decimal comma. */
  comma?: boolean | undefined;
}

const HOST_NAME = /(?<!:): *([A-Za-z_][\w#@$]*(?:(?:-(?=\w)|->|\.)[\w#@$]+|\[\w+\])*)/g;
const HOST_LIST = String.raw`(?::\w+(?:\s*(?:INDICATOR\s*)?:\w+)?\s*,?\s*)+`;
const FOR_PRECOMPILER =
  /^(INCLUDE|WHENEVER|(BEGIN|END) DECLARE|DECLARE|CONNECT|PREPARE|EXECUTE|DESCRIBE|COMMIT|ROLLBACK)\b/;

/** Changes the parts of a statement that are outside its quotes. */
function outsideQuotes(text: string, change: (code: string) => string): string {
  return text
    .split(/('[^']*'|"[^"]*")/)
    .map((part, at) => (at % 2 === 0 ? change(part) : part))
    .join('');
}

function plainSql(given: string, { quote, comma }: EmbeddedOptions): string {
  const text = joinedLines(given).trim();
  const requoted = quote
    ? text.replace(/"((?:[^"]|"")*)"|'([^']*)'/g, (_, string?: string, name?: string) =>
        string === undefined ? `"${name ?? ''}"` : `'${string.replaceAll('""', '"').replaceAll("'", "''")}'`,
      )
    : text;
  return outsideQuotes(requoted, (code) =>
    (comma ? code.replace(/(?<=\b\d+),(?=\d)/g, '.') : code)
      .replace(HOST_NAME, (_, name: string) => `:${name.replace(/\W+/g, '_')}`)
      .replace(new RegExp(String.raw`\bINTO\s+${HOST_LIST}`, 'i'), '')
      .replace(
        /\b(FOR\s+(FETCH|READ)\s+ONLY|FOR\s+UPDATE\s+OF\s+[\w\s,]+$|WITH\s+(UR|CS|RS|RR)\s*$|OPTIMIZE\s+FOR\s+\d+\s+ROWS?)/gi,
        '',
      )
      .replace(/\bFETCH\s+FIRST\s+(\d*)\s*ROWS?\s+ONLY\b/i, (_, count: string) => `LIMIT ${count || 1}`)
      .replace(/\bCURRENT\s+(DATE|TIME|TIMESTAMP)\b/gi, 'CURRENT_$1')
      .replace(/\s*\n\s*/g, '\n'),
  );
}

const DECLARATION = /^DECLARE\s+([\w-]+)\s+(?:\w+\s+)*?CURSOR\b(?:\s+\w+)*?\s+FOR\s+(.*)$/is;

/** It asks for or changes something by itself, as opposed to steering the program or its cursor. */
export function isRunnable({ text }: EmbeddedStatement): boolean {
  const own = text.trim().replace(/\s+/g, ' ').toUpperCase();
  return (
    DECLARATION.test(own) ||
    !(FOR_PRECOMPILER.test(own) || /^(OPEN|FETCH|CLOSE)\b|\bWHERE CURRENT OF\b/.test(own))
  );
}

/** An embedded statement as the database takes it: without INTO, and for a cursor its SELECT. */
export function statementFrom(
  embedded: EmbeddedStatement,
  all: readonly EmbeddedStatement[],
  options: EmbeddedOptions,
  lexicon: Lexicon,
): ScriptStatement {
  const refuse = (problem: string): KinsetError => new KinsetError(`Line ${embedded.first}: ${problem}`);
  let text = plainSql(embedded.text, options).trim();
  const [, cursor] =
    /^(?:OPEN|CLOSE|FETCH(?:\s+(?:NEXT|PRIOR|FIRST|LAST)\b)?(?:\s+FROM\b)?)\s+([\w-]+)/i.exec(text) ?? [];
  if (cursor !== undefined)
    text =
      all
        .map((each) => plainSql(each.text, options))
        .find((each) => sameName(DECLARATION.exec(each)?.[1] ?? '', cursor)) ?? '';
  if (cursor !== undefined && text === '') throw refuse(`the cursor ${cursor} is not declared in this file.`);
  const [statement, second] = splitScript(DECLARATION.exec(text)?.[2] ?? text, lexicon);
  if (!statement || second)
    throw refuse(second ? 'this is more than one statement.' : 'the statement is empty.');
  if (FOR_PRECOMPILER.test(statement.lead))
    throw refuse(`${statement.lead.split(' ')[0] ?? ''} has a meaning only in the program.`);
  if (/\bWHERE\s+CURRENT\s+OF\b/i.test(statement.text.replace(/'[^']*'/g, '')))
    throw refuse("WHERE CURRENT OF needs the program's cursor, so it cannot be run here.");
  return { ...statement, line: embedded.first };
}

/** An INSERT that has fewer values than columns gets a host variable for each of the rest. */
export function withAllValues(statement: ScriptStatement, catalog: Catalog): ScriptStatement {
  const [, name = '', listedColumns, values] =
    /^INSERT\s+INTO\s+([^\s(]+)\s*(?:\(([^()]*)\))?\s*VALUES\s*\((.*)\)$/is.exec(statement.text) ?? [];
  const columns =
    listedColumns?.split(',').map((each) => each.trim()) ?? namesOf(catalog.find(name)?.columns ?? []);
  let depth = 0;
  const tokens = tokenize(values ?? '');
  const commas = tokens.filter(
    (token) =>
      (depth += Number(isSymbol(token, '(')) - Number(isSymbol(token, ')'))) <= 0 &&
      (depth < 0 || isSymbol(token, ',')),
  );
  const missing =
    values === undefined || commas.some((token) => !isSymbol(token, ','))
      ? []
      : columns.slice(commas.length + Math.sign(tokens.length));
  const variables = missing.map((column) => `:${column.replace(/\W/g, '_')} :null`).join(', ');
  return variables === ''
    ? statement
    : { ...statement, text: `${statement.text.slice(0, -1)}${tokens.length > 0 ? ', ' : ''}${variables})` };
}

/** The table, the columns, the condition and the order of a SELECT of plain columns from one table. */
export function simpleSelect(
  text: string,
  catalog: Catalog,
): { table: Table; only: string[] | undefined; where: string | undefined; order: string } | undefined {
  const [, columns = '', name = '', where, order = ''] =
    /^SELECT\s+([\w\s,.*]+?)\s+FROM\s+([\w.]+)(?:\s+WHERE\s+(.+?))?(?:\s+ORDER\s+BY\s+([\w\s,.]+))?\s*$/is.exec(
      text,
    ) ?? [];
  const table = name === '' ? undefined : catalog.find(name);
  const isColumn = (each: string): boolean => each === '*' || named(table?.columns ?? [], each).length > 0;
  const bare = (list: string): string[] =>
    list
      .split(',')
      .map((each) => each.trim().replace(/^.*\./, ''))
      .filter(Boolean);
  const isPlain =
    bare(columns).every(isColumn) &&
    bare(order).every((each) => isColumn(each.replace(/\s+(ASC|DESC)$/i, '')));
  if (
    !table ||
    !isPlain ||
    /\b(GROUP|UNION|EXCEPT|INTERSECT|LIMIT|ORDER|FOR)\b/i.test(where?.replace(/'[^']*'/g, '') ?? '')
  )
    return undefined;
  return {
    table,
    only: bare(columns).includes('*')
      ? undefined
      : namesOf(bare(columns).flatMap((each) => named(table.columns, each))),
    where,
    order: bare(order)
      .map((each) => each.replace(/\s+(A|D)(ES|S)C$/i, ' $1'))
      .join(' '),
  };
}
