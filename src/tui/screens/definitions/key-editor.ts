import type { Catalog } from '../../../core/catalog';
import { KinsetError } from '../../../core/errors';
import { named } from '../../../core/names';
import { namesOf, type Column, type Table } from '../../../core/table';
import { MOST_KEY_COLUMNS, type KeyDefinition } from '../../../directory/definition-schemas';
import { storedDefinitions, type Stored } from '../../../directory/definitions';
import { newKey } from '../../../engines/definitions/keys-and-relationships';
import { isGeneric, qualifiedName, tablesFor } from '../../../engines/definitions/table-names';
import type { Dialog } from '../../dialog/dialog';
import { showForm } from '../../dialog/form-panel';
import { ListPanel, pick } from '../../dialog/list-panel';
import { attributesOf } from '../editor/column-layout';
import { tableInField } from './choosing';
import { genericForm } from './generic';
import { isDeclared, objectList, showDefinition } from './object-list';
import { Draft, editAttributes } from './saving';

async function editKey(
  dialog: Dialog,
  table: Table,
  stored: Stored<KeyDefinition> | undefined,
): Promise<void> {
  const draft = new Draft(dialog, stored?.definition ?? newKey(table, []), stored?.revision);
  let key = draft.definition.columns.flatMap((name) => named(table.columns, name));
  const gone = draft.definition.columns.filter((name) => named(table.columns, name).length === 0);
  if (gone.length > 0) dialog.warn(`${table.label} no longer has ${gone.join(', ')}.`);
  const save = (): Promise<boolean> => {
    draft.definition.columns = namesOf(key);
    return key.length === 0 ? draft.saveEmpty('columns') : draft.save();
  };
  await dialog.show(
    new ListPanel<Column>(dialog, 'definitions/key', {
      title: `Primary key of ${draft.definition.table}`,
      items: table.columns,
      cells: (column) => ({
        name: column.name,
        place: String(key.indexOf(column) + 1 || ''),
        type: attributesOf(column),
      }),
      submit: () => undefined,
      lineHandlers: () => ({
        S(columns) {
          const wider = [...new Set([...key, ...columns])];
          if (wider.length > MOST_KEY_COLUMNS)
            throw new KinsetError(`A key has at most ${MOST_KEY_COLUMNS} columns.`);
          key = wider;
        },
        U: (columns) => void (key = key.filter((column) => !columns.includes(column))),
      }),
      handlers: (list) => ({
        END: async () => ((await save()) ? list.close() : undefined),
        CLEAR: () => void (key = []),
        DELETE: async () => ((await draft.delete()) ? list.close() : undefined),
        ATTRIBUTES: () => editAttributes(dialog, draft.definition).then(() => undefined),
        GENERIC: async () =>
          (await save()) && (await genericForm(dialog, draft.definition)) ? list.close() : undefined,
        async LIST(operands) {
          if (operands.keyword('COLumns'))
            return dialog.say('These are all its columns. S beside one adds it to the key.');
          operands.keyword('UNIque');
          operands.keyword('INDexes');
          operands.done();
          const items = table.indexes.filter(({ unique, columns }) => unique && !columns.includes(null));
          if (items.length === 0) throw new KinsetError(`${table.label} has no unique index.`);
          const [index] = await pick(dialog, 'definitions/unique-indexes', {
            items,
            cells: ({ name, columns }) => ({ name, columns: columns.join(', ') }),
          });
          if (index) key = index.columns.flatMap((name) => named(table.columns, name ?? ''));
        },
      }),
    }),
  );
}

async function openKeyOf(dialog: Dialog, catalog: Catalog, table: Table): Promise<void> {
  if (table.primaryKey.length > 0)
    throw new KinsetError(
      `${table.label} has a primary key in the database: ${namesOf(table.primaryKey).join(', ')}.`,
    );
  const own = storedDefinitions('key').find(
    ({ name }) => !isGeneric(name) && tablesFor(catalog, name).includes(table),
  );
  await editKey(dialog, table, own);
}

export async function createKey(dialog: Dialog, catalog: Catalog, name?: string): Promise<void> {
  const table = await showForm(dialog, 'definitions/new-key', {
    values: { table: name },
    submitsAtOnce: name !== undefined,
    submit: (fields) => tableInField(dialog, catalog, fields, 'table'),
  });
  if (table) await openKeyOf(dialog, catalog, table);
}

export function keyList(dialog: Dialog, catalog: Catalog): Promise<void> {
  return objectList(dialog, {
    kind: 'key',
    pattern: '',
    declared: catalog.tables.flatMap((table) =>
      table.primaryKey.length > 0
        ? { name: qualifiedName(table), revision: 0, definition: newKey(table, table.primaryKey) }
        : [],
    ),
    async open(stored) {
      const [{ definition }, [table]] = [stored, tablesFor(catalog, stored.name)];
      if (!table) dialog.warn(`${stored.name} is not in this database, so its key can only be looked at.`);
      if (!table || isDeclared(stored) || definition.kind !== 'key') await showDefinition(dialog, stored);
      else await editKey(dialog, table, { ...stored, definition });
    },
    create: (name) => createKey(dialog, catalog, name),
  });
}
