import { readFileSync } from 'node:fs';
import { fileAddress } from '../../src/core/file-address';
import { unwatchedTask } from '../../src/core/task';
import { valueText } from '../../src/core/value';
import { openTarget } from '../../src/engines/connections/connections';
import { runProcess } from '../../src/engines/jobs/processes';
import { codePage } from '../../src/sources/files/code-pages';
import { cleanUp } from './clean-up';
import { fileWith } from './subsets';

let lastNumber = 0;

export const ebcdic = (text) => codePage('cp037').encode(text);
export const hex = (digits) => Buffer.from(digits.replace(/\s/g, ''), 'hex');
export const hexIn = (path) => readFileSync(path).toString('hex').toUpperCase();

export const layoutWith = (text, extension = 'cpy') => fileWith(text, `layout${++lastNumber}.${extension}`);
export const dataWith = (...pieces) =>
  fileWith(Buffer.concat(pieces.map((piece) => Buffer.from(piece))), `data${++lastNumber}.dat`);

/** A file's address. `copybook` is the text of its layout. */
export const described = (path, { copybook, ...options } = {}) =>
  fileAddress(path, copybook === undefined ? options : { ...options, layout: [layoutWith(copybook)] });

export async function fileSource(address) {
  const notices = [];
  const { source } = await openTarget({ address }, { notify: (text) => notices.push(text) });
  cleanUp(() => source.close());
  const [table] = (await source.catalog()).tables;
  return { source, table, notices, names: table.columns.map(({ name }) => name) };
}

/** Every value of a file's first table as text, or null. */
export async function readAll(path, options) {
  const { source, table, ...rest } = await fileSource(described(path, options));
  const rows = [];
  for await (const batch of source.stream({ table }))
    rows.push(
      ...batch.map((row) => row.slice(0, -1).map((value) => (value === null ? null : valueText(value)))),
    );
  await source.close();
  return { ...rest, table, rows };
}

export const rowsOf = async (path, options) => (await readAll(path, options)).rows;

/** Runs a conversion. What has no file is in `bytes` and `text`. */
export async function converted(address, request) {
  const pieces = [];
  const access = { print: (bytes) => pieces.push(Buffer.from(bytes)) };
  const outcome = await runProcess(
    { kind: 'convert', database: { address }, ...request },
    access,
    unwatchedTask(),
  );
  const bytes = Buffer.concat(pieces);
  return { ...outcome, bytes, text: String(bytes) };
}

/** JSON objects that follow each other, with each number as its digits. */
export function exactObjects(text) {
  const quoted = text.replace(/"(?:[^"\\]|\\.)*"|(-?\d[\d.eE+-]*)/g, (all, number) =>
    number ? `{"digits":"${number}"}` : all,
  );
  return JSON.parse(`[${quoted.trim().replace(/\}\s*\n\{/g, '},{')}]`);
}
