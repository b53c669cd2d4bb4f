import type { Catalog } from '../../../core/catalog';
import { inField, KinsetError } from '../../../core/errors';
import { isPattern, matchesPattern } from '../../../core/names';
import { namesOf, type Table } from '../../../core/table';
import { KIND_NAMES, type DefinitionOf } from '../../../directory/definition-schemas';
import { definitionNamed, mayUse, storedDefinitions, type Stored } from '../../../directory/definitions';
import { summaryOf } from '../../../engines/definitions/summary';
import type { Dialog } from '../../dialog/dialog';
import type { FormFields } from '../../dialog/form-fields';
import { pick } from '../../dialog/list-panel';

export const wantsList = (dialog: Dialog, name: string): boolean =>
  isPattern(name, dialog.profile.options.underscoreIsWild);

export async function pickTables(
  dialog: Dialog,
  catalog: Catalog,
  tables: readonly Table[],
  title: string,
): Promise<Table[]> {
  const items = tables.filter(({ name }) => !/^sqlite_/i.test(name));
  if (items.length === 0) throw new KinsetError('No table or view is left to choose.');
  return pick(dialog, 'definitions/tables', {
    title,
    items,
    cells: (table) => ({
      name: table.label,
      kind: table.kind,
      key: namesOf(catalog.keyOf(table)).join(', '),
    }),
  });
}

/** The table that a field names, or that the user picks for a blank or a pattern. */
export async function tableInField(
  dialog: Dialog,
  catalog: Catalog,
  fields: FormFields,
  field: string,
): Promise<Table | undefined> {
  const name = fields.text(field);
  try {
    const [table] = wantsList(dialog, name)
      ? await pickTables(
          dialog,
          catalog,
          catalog.matching(name),
          `Choose the ${field === 'table' ? '' : `${field} `}table`,
        )
      : [catalog.table(name)];
    if (table) fields.set(field, table.label);
    return table;
  } catch (error) {
    throw inField(field, error);
  }
}

const MADE_BY = { access: '5', 'table-map': '6.4', reconciliation: 'R.1', step: 'F.1', report: 'U.2' };

/** The definition of a name, or the one that the user picks for a blank or a pattern. */
export async function chooseDefinition<K extends keyof typeof MADE_BY>(
  dialog: Dialog,
  kind: K,
  name: string,
): Promise<Stored<DefinitionOf<K>> | undefined> {
  if (!wantsList(dialog, name)) return definitionNamed(kind, name);
  const items = storedDefinitions(kind).filter(
    (each) => matchesPattern(each.name, name) && mayUse(each.definition),
  );
  if (items.length === 0)
    throw new KinsetError(
      `There is no ${KIND_NAMES[kind]}${name && ` like ${name}`}. Option ${MADE_BY[kind]} makes one.`,
    );
  const [chosen] = await pick<Stored<DefinitionOf<K>>>(dialog, 'definitions/choose', {
    title: `Choose ${kind === 'access' ? 'an' : 'a'} ${KIND_NAMES[kind]}`,
    items,
    cells: ({ name: own, definition }: Stored) => ({
      name: own,
      summary: summaryOf(definition),
      description: definition.description,
    }),
  });
  return chosen;
}
