// What an archive says of the access definition that chose its rows.
import * as z from 'zod/mini';
import { sameName } from '../../core/names';
import type { Table } from '../../core/table';
import { accessSchema, type AccessDefinition, type TableEntry } from '../../directory/definition-schemas';
import type { ExtractFile } from '../../sources/extract/extract-file';
import { dateRuleText, hasCriteria } from '../definitions/criteria';
import { sourceTable } from '../mapping/map-rules';

export function definitionIn({
  description,
}: Pick<ExtractFile, 'description'>): AccessDefinition | undefined {
  return accessSchema.safeParse(JSON.parse(description.facts.get('definition') ?? '{}')).data;
}

export function entryIn(
  { description: { catalog } }: Pick<ExtractFile, 'description'>,
  definition: AccessDefinition | undefined,
  table: Table,
): TableEntry | undefined {
  return definition?.tables.find(({ name }) => sourceTable(catalog, name, definition.schema) === table);
}

/** The values that its variables had, as SQL text. */
export function variablesIn(file: ExtractFile): Record<string, string> {
  const given = z
    .record(z.string(), z.string())
    .parse(JSON.parse(file.description.facts.get('variables') ?? '{}'));
  const declared = definitionIn(file)?.variables ?? [];
  const valueOf = (name: string): string | undefined =>
    Object.entries(given).find(([own]) => sameName(own.replace(/^:/, ''), name))?.[1];
  return Object.fromEntries(declared.map((each) => [each.name, valueOf(each.name) ?? each.default]));
}

export function criteriaText({ where, columns, combine }: TableEntry): string {
  const terms = columns.flatMap(({ name, predicate, before }) => [
    ...(predicate ? [`${name} ${predicate}`] : []),
    ...(before ? [`${name} ${dateRuleText(before)}`] : []),
  ]);
  return [...terms, ...(where ? [where] : [])].join(` ${combine.toUpperCase()} `);
}

export function criteriaLines(file: ExtractFile): string[] {
  return [
    ...(definitionIn(file)?.tables ?? []).flatMap((entry) =>
      hasCriteria(entry) ? `Criteria of ${entry.name}: ${criteriaText(entry)}` : [],
    ),
    ...Object.entries(variablesIn(file)).map(([name, value]) => `:${name} was ${value}`),
  ];
}
