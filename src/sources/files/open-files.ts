import { readdirSync, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { fileError, KinsetError } from '../../core/errors';
import { fileAddress, parseFileAddress, STANDARD_INPUT } from '../../core/file-address';
import { sameName } from '../../core/names';
import type { Field, FileOptions } from '../../core/record-layout';
import type { OpenOptions, Source } from '../source';
import { quote } from '../sqlite/dialect';
import {
  describedColumns,
  describeFile,
  describesItself,
  tableNameFor,
  type FileDescription,
} from './file-description';
import { FileSource } from './file-source';
import type { TableSpec } from './file-tables';
import { allItems, fieldTree } from './fixed/field-tree';
import { columnName } from './fixed/slots';
import { isFieldNamed } from './layouts/read-layout';
import { uniqueNamer } from './record-file';

const literal = (text: string): string => `'${text.replaceAll("'", "''")}'`;

/** A redefinition's choice as a WHERE clause. */
function criteriaFor(when: string, fields: readonly Field[], description: FileDescription): string {
  const [name = '', values] = when.split(/=(.*)/s).map((part) => part.trim());
  const conditionOf = ({ conditions = {} }: Field) =>
    Object.entries(conditions).find(([each]) => isFieldNamed({ name: each }, name))?.[1];
  const selector = fields.find((field) =>
    values === undefined ? conditionOf(field) : isFieldNamed(field, name),
  );
  const column =
    selector &&
    describedColumns(description).columns.find((each) => sameName(each.name, columnName(selector)));
  if (!selector || !column)
    throw new KinsetError(`To split by ${name}, it must be a column that is in no array.`, { field: 'when' });
  const ranges =
    values?.split(',').map((value) => [value.trim().replace(/^(['"])(.*)\1$/, '$2')]) ??
    conditionOf(selector) ??
    [];
  const own = /^[A-Z_]\w*_\w+$/i.test(column.name) ? column.name : quote(column.name);
  return ranges
    .map(([low = '', high]) =>
      high === undefined ? `${own} = ${literal(low)}` : `${own} BETWEEN ${literal(low)} AND ${literal(high)}`,
    )
    .join(' OR ');
}

/** A table for each redefinition that has a choice: its records, with its own fields and those that all have. */
export function splitByChoices(
  description: FileDescription,
): (FileDescription & { name: string; criteria: string })[] {
  const { layout } = description;
  const items = allItems(fieldTree(layout?.fields ?? []).items);
  const branches = items.filter(({ field }) => field.when !== undefined);
  if (!layout || branches.length === 0)
    throw new KinsetError('To split a file, say when each redefinition applies (--when).', { field: 'when' });
  return branches.map((branch) => {
    const rivals = items
      .filter((item) => item !== branch && (item.base ?? item) === (branch.base ?? branch))
      .map(({ field }) => field);
    const fields = layout.fields.map((field) =>
      field === branch.field || rivals.includes(field)
        ? { ...field, when: undefined, hidden: field !== branch.field || undefined }
        : field,
    );
    const own = { ...description, layout: { ...layout, fields } };
    return {
      ...own,
      name: columnName(branch.field),
      criteria: criteriaFor(branch.field.when ?? '', fields, own),
    };
  });
}

function specsOf(path: string, options: FileOptions): TableSpec[] {
  const description = describeFile(path, options);
  const tables = options.split
    ? splitByChoices(description)
    : [{ ...description, name: tableNameFor(path, description.layout?.fields) }];
  return tables.map((table) => ({ ...table, schema: 'main', path }));
}

function specsInFolder(folder: string, options: FileOptions): TableSpec[] {
  const unique = uniqueNamer();
  const paths = readdirSync(folder)
    .sort()
    .map((name) => join(folder, name));
  const specs = paths
    .filter((path) => describesItself(path) && statSync(path, { throwIfNoEntry: false })?.isFile())
    .flatMap((path) => specsOf(path, options));
  if (specs.length === 0)
    throw new KinsetError(
      `Cannot open ${folder}: it is a folder, and has no CSV, JSON Lines or dBASE file in it.`,
    );
  return specs.map((spec) => ({ ...spec, name: unique(spec.name) }));
}

/** A record file, or a folder of files that describe themselves. */
export async function openFiles(address: string, { readOnlyReason, notify }: OpenOptions): Promise<Source> {
  const { path: given, options } = parseFileAddress(address);
  const path = given === STANDARD_INPUT ? given : resolve(given);
  let specs;
  try {
    specs =
      path !== STANDARD_INPUT && statSync(path).isDirectory()
        ? specsInFolder(path, options)
        : specsOf(path, options);
  } catch (error) {
    throw error instanceof Error && 'syscall' in error ? fileError('open', given, error) : error;
  }
  const source = new FileSource(specs, {
    address: fileAddress(path, options),
    name: path === STANDARD_INPUT ? 'standard input' : basename(path),
    readOnlyReason,
  });
  try {
    const { tables } = await source.catalog();
    const notices = new Set<string>();
    for (const table of tables.filter(({ unusableReason }) => !unusableReason || options.split)) {
      const { file } = await source.recordsOf(table);
      if (file.isNotable) notices.add(`${file.bytes.name} is read as ${file.how}.`);
    }
    for (const notice of notices) notify?.(notice);
    return source;
  } catch (error) {
    await source.close();
    throw error;
  }
}
