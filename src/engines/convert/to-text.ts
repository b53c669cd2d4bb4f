import * as z from 'zod/mini';
import { itemAt } from '../../core/errors';
import { named } from '../../core/names';
import { textToBytes } from '../../core/raw-text';
import type { Row } from '../../core/value';
import { accessSchema } from '../../directory/definition-schemas';
import { baseName } from '../definitions/table-names';
import { outputColumn } from '../mapping/mapped-file';
import { isCopy, usedColumns, type Mapper } from '../mapping/mapper';
import type { TablePlan } from '../mapping/table-plan';
import { nestedFormat } from '../text-formats/nested-json';
import { csvFormat, rowFormat, type RowFormat } from '../text-formats/row-format';
import type { ConvertInput } from './convert-input';
import type { ConvertRequest } from './convert-request';
import type { TextFiles } from './text-files';

/** A column's label is in the access definition that an extract was cut by. */
function labelsOf({ input }: Mapper, plan: TablePlan): string[] {
  const { data } = z.safeParse(accessSchema, JSON.parse(input.description?.facts.get('definition') ?? '{}'));
  const entries = (data?.tables ?? []).map((entry) => ({ ...entry, name: baseName(entry.name) }));
  const [entry] = named(entries, baseName(plan.from.label));
  return usedColumns(plan).map(
    ({ to, replaces }) => named(entry?.columns ?? [], replaces?.name ?? '')[0]?.label || to.name,
  );
}

function formatFor(mapper: Mapper, plan: TablePlan, { format, csv = {}, nested }: ConvertRequest): RowFormat {
  const columns = usedColumns(plan).map(outputColumn);
  const nesting = nested && plan.isAlike ? plan.from.file?.structure?.nesting : undefined;
  if (nesting)
    return nestedFormat(
      nesting,
      new Map(usedColumns(plan).map(({ to }, index) => [to.index, itemAt(columns, index)])),
    );
  if (format !== 'csv') return rowFormat('jsonl', columns);
  const labelled = (label: string | undefined): string[] =>
    label ? [label.replaceAll('$table', () => plan.to.label)] : [];
  const names = csv.labels ? labelsOf(mapper, plan) : columns.map(({ name }) => name);
  return csvFormat(columns, {
    ...csv,
    headings: csv.noHeader ? [] : [...labelled(csv.beginLabel), ...names, ...labelled(csv.endLabel)],
  });
}

export async function writeText(
  input: ConvertInput,
  mapper: Mapper,
  request: ConvertRequest,
  files: TextFiles,
  print: (bytes: Uint8Array) => void,
): Promise<void> {
  const { delimiter, quote, escape, spreadsheet } = request.csv ?? {};
  const isPlain =
    ![delimiter, quote, escape, spreadsheet, request.nested].some(Boolean) &&
    mapper.plan.tables.every(({ isAlike }) => isAlike || request.format === 'csv') &&
    !mapper.plan.isMasking &&
    mapper.plan.tables.every(isCopy);
  await mapper.eachTable(async (plan, batches) => {
    const [{ header, line }, file] = [formatFor(mapper, plan, request), files.fileFor(plan)];
    const write = (bytes: Uint8Array, rowsSoFar?: number): void => {
      if (rowsSoFar !== undefined) mapper.noteCopied(plan, rowsSoFar);
      if (file) file.append(bytes);
      else print(bytes);
    };
    const format = (rows: readonly Row[]): Uint8Array =>
      textToBytes(rows.reduce((text, row) => text + line(row), ''));

    write(textToBytes(header));
    const count = isPlain
      ? await input.asLines(plan.from, request.format === 'jsonl', { write, format })
      : undefined;
    if (count !== undefined) mapper.noteCopied(plan, count);
    else for await (const { rows } of batches) write(format(rows));
  });
}
