import { KinsetError } from '../../core/errors';
import { typedPath } from '../../core/locations';
import type { FileOptions, Reading } from '../../core/record-layout';
import type { Column } from '../../core/table';
import { legacySchema, type LegacyDefinition } from '../../directory/legacy-schema';
import { FileBytes } from '../../sources/files/file-bytes';
import {
  describedColumns,
  describeFile,
  openRecordFile,
  type FileDescription,
} from '../../sources/files/file-description';
import { withPositions } from '../../sources/files/layouts/read-layout';
import { splitByChoices } from '../../sources/files/open-files';
import { recordCriteria } from '../../sources/files/record-criteria';
import { nameParts, specOf } from './legacy-tables';

export const newLegacyTable = (name: string): LegacyDefinition =>
  legacySchema.parse({ kind: 'legacy', name });

export function checkLegacyName(name: string): string {
  if (/^([^.\s]+\.)?[^.\s]+$/.test(name) && !/^(main|temp)\.|(^|\.)(sqlite|kinset)_/i.test(name)) return name;
  throw new KinsetError(
    `${name} cannot name a legacy table. Use CREATOR.NAME or NAME, with a creator other than main.`,
    { field: 'name' },
  );
}

/** Throws what is wrong with a definition, and gives its columns. It opens no file. */
export function legacyColumns(definition: LegacyDefinition): readonly Column[] {
  const { columns } = describedColumns(specOf(definition));
  if (columns.length === 0) throw new KinsetError(`${definition.name} has no fields.`);
  if (!/^\s*(--.*\s*)*$/.test(definition.criteria)) recordCriteria(definition.criteria, columns);
  return columns;
}

/** What is detected is stored, so that every later file is read in the same way. */
export async function settled(
  path: string,
  description: FileDescription,
): Promise<{ reading: Reading; columns: readonly Column[] }> {
  const bytes = await FileBytes.open(path);
  try {
    const file = await openRecordFile(bytes, description);
    file.close?.();
    return { reading: file.reading, columns: file.format.columns };
  } finally {
    bytes.close();
  }
}

/** One table or, with `split`, one for each kind of record. Those are named by their redefinitions, under the creator in `name`. */
export async function defineLegacyTables(
  name: string,
  file: string,
  options: FileOptions,
): Promise<LegacyDefinition[]> {
  const path = file === '' ? '' : typedPath(file);
  if (path === '' && !options.layout?.length)
    throw new KinsetError('Name a file, a copybook or both.', { field: 'file' });
  const description = describeFile(path || '-', options);
  const found = path === '' ? undefined : await settled(path, description);
  const parts = options.split ? splitByChoices(description) : [{ ...description, name: '', criteria: '' }];
  return parts.map(({ layout, criteria, name: part }) => {
    const creator = name.includes('.') ? nameParts(name).schema : name;
    const definition = {
      ...newLegacyTable(checkLegacyName(part ? `${creator}.${part}` : name)),
      ...{ file: path, criteria, reading: found?.reading ?? description.reading },
      ...(layout
        ? {
            language: layout.language,
            fields: layout.fields,
            topOffset: layout.topOffset,
            delimiters: layout.delimiters,
          }
        : {
            columns: (found?.columns ?? []).map((column) => ({
              name: column.name,
              type: column.type.declared,
            })),
          }),
    };
    withPositions(layout?.positions, () => legacyColumns(definition));
    return definition;
  });
}
