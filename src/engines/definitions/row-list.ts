import { isNumeric } from '../../core/column-type';
import { KinsetError } from '../../core/errors';
import { writeTextFile } from '../../core/output-file';
import { columnNamed, namesOf, type Column, type Table } from '../../core/table';
import { readTextFile } from '../../core/text-file';
import { valueLiteral, type Row, type Value } from '../../core/value';
import { counted, excerpt } from '../../core/wording';
import type { Source } from '../../sources/source';

/** Rows of a start table, by their values in some columns. */
export interface RowList {
  columns: readonly Column[];
  keys: Row[];
}

// A comma that has digits on both sides is a decimal point, so a separator needs a blank after it.
const TOKEN =
  /(?<skip>\s+|--.*)|X'(?<hex>(?:[\da-f]{2})*)'|'(?<text>(?:[^']|'')*)'|(?<number>[+-]?\d+(?:[.,]\d+)?(?:e[+-]?\d+)?)|(?<mark>[,;])|(?<nothing>NULL\b)|(?<other>\S+)/iy;
const HEAD = /^\s*COLUMN-LIST\b([^]*?)\bEND-COLUMN-LIST\b/i;

function fitted(source: Source, column: Column, text: string): Value {
  const { type } = column;
  if (type.kind === 'text' && type.fixed) return Array.from(text).slice(0, type.length).join('');
  if (type.kind === 'boolean') return source.valueFor(column, text);
  if (!isNumeric(type)) return text;
  // The column's size is no concern here: a number that it cannot hold is merely not found.
  return source.valueFor({ ...column, type: { ...type, precision: undefined } }, text);
}

export function readRowList(path: string, source: Source, table: Table, key: readonly Column[]): RowList {
  const text = readTextFile(path);
  let at = 0;
  const fault = (problem: string): KinsetError =>
    new KinsetError(`${path}, line ${text.slice(0, at).split('\n').length}: ${problem}`);
  const placed = <T>(work: () => T): T => {
    try {
      return work();
    } catch (error) {
      throw error instanceof KinsetError ? fault(error.message) : error;
    }
  };
  const [head = '', names] = HEAD.exec(text) ?? [];
  const listed = names
    ?.match(/"(?:[^"]|"")+"|[^\s,]+/g)
    ?.map((name) => name.replace(/^"(.*)"$/s, '$1').replaceAll('""', '"'));
  const columns = listed ? placed(() => listed.map((name) => columnNamed(table, name))) : key;
  if (columns.length === 0)
    throw new KinsetError(`${table.label} has no primary key, so ${path} must start with a COLUMN-LIST.`);

  const keys: Row[] = [];
  let row: Value[] = [];
  let pending: { value: Value; isText: boolean } | undefined;
  const endValue = (endsRow: boolean): void => {
    if (!pending) throw fault('a value is missing.');
    const [column, { value, isText }] = [columns[row.length], pending];
    if (!column || endsRow !== (row.length === columns.length - 1))
      throw fault(
        `each row must have ${counted(columns.length, 'value')} (${namesOf(columns).join(', ')}), with a comma and a blank between them.`,
      );
    const isBareNumber = !isText && column.type.kind === 'any';
    row.push(
      typeof value !== 'string'
        ? value
        : placed(() => (isBareNumber ? source.valueFor(column, value) : fitted(source, column, value))),
    );
    pending = undefined;
    if (endsRow) [row, keys[keys.length]] = [[], row];
  };
  for (at = head.length; at < text.length; at = TOKEN.lastIndex) {
    TOKEN.lastIndex = at;
    const { skip, hex, text: quoted, number, mark, other } = TOKEN.exec(text)?.groups ?? {};
    if (skip) continue;
    if (other)
      throw fault(
        other.startsWith("'")
          ? 'a quote is never closed.'
          : `${excerpt(other)} is neither a number nor in quotes.`,
      );
    if (mark) endValue(mark === ';');
    else if (quoted !== undefined && (!pending || pending.isText))
      pending = { value: String(pending?.value ?? '') + quoted.replaceAll("''", "'"), isText: true };
    else if (pending) throw fault('a comma or a semicolon is missing.');
    else
      pending = {
        value: hex === undefined ? (number?.replace(',', '.') ?? null) : Buffer.from(hex, 'hex'),
        isText: false,
      };
  }
  if (pending ?? row.length > 0) endValue(true);
  if (keys.length === 0 && head === '') throw new KinsetError(`${path} lists no rows.`);
  return { columns, keys };
}

/** SQLite keeps a CHAR as it was given, so there a key is looked for with its blanks and without. */
export function spellingsOf(key: Row, columns: readonly Column[]): Row[] {
  const respelt = (change: (text: string, length: number) => string): Row =>
    key.map((value, index) => {
      const { fixed, length } = columns[index]?.type ?? {};
      return typeof value === 'string' && fixed && length ? change(value, length) : value;
    });
  const all = [
    key,
    respelt((text) => text.replace(/ +$/, '')),
    respelt((text, length) => text.padEnd(length)),
  ];
  return all.filter(
    (spelling, index) =>
      !all.slice(0, index).some((earlier) => earlier.every((value, at) => value === spelling[at])),
  );
}

export async function missingKeys(
  source: Source,
  table: Table,
  { columns, keys }: RowList,
  signal: AbortSignal,
): Promise<Row[]> {
  const spellings = keys.map((key) =>
    spellingsOf(key, columns).filter((spelling) => !spelling.includes(null)),
  );
  const counts = await source.countMatches(table, columns, spellings.flat(), signal);
  let at = 0;
  return keys.filter((_, index) => !counts.slice(at, (at += spellings[index]?.length ?? 0)).some(Boolean));
}

/** It names its columns, so that it stays right if the table's key changes. */
export function writeRowList(path: string, { columns, keys }: RowList): Promise<void> {
  const names = columns.map(({ name }) => (/^\w+$/.test(name) ? name : `"${name.replaceAll('"', '""')}"`));
  const rows = keys.map((key) => `${key.map(valueLiteral).join(', ')};\n`);
  return writeTextFile(path, [`COLUMN-LIST\n${names.join('\n')}\nEND-COLUMN-LIST\n`, ...rows], true);
}
