import type { Catalog } from '../../../core/catalog';
import { typeAbbreviation } from '../../../core/column-type';
import { blamingField, KinsetError } from '../../../core/errors';
import { parseSide } from '../../../core/relationship-side';
import type { Relationship, Table } from '../../../core/table';
import { counted } from '../../../core/wording';
import { fullName, type RelationshipDefinition } from '../../../directory/definition-schemas';
import {
  checkAgainst,
  definitionOfRelationship,
  newRelationship,
} from '../../../engines/definitions/keys-and-relationships';
import { countOrphans } from '../../../engines/definitions/orphans';
import { buildRelationship, checkPair } from '../../../engines/definitions/related-catalog';
import { qualifiedName, tablesFor } from '../../../engines/definitions/table-names';
import { showForm } from '../../dialog/form-panel';
import { ListPanel, pick } from '../../dialog/list-panel';
import { attributesOf } from '../editor/column-layout';
import type { Workspace } from '../workspace/workspace';
import { tableInField } from './choosing';
import { genericForm } from './generic';
import { isDeclared, objectList, showDefinition } from './object-list';
import { Draft, editAttributes } from './saving';

type Pair = RelationshipDefinition['match'][number];
type Tables = Record<keyof Pair, Table>;

function typeText(side: string, table: Table): string {
  try {
    return typeAbbreviation(parseSide(side, table).type);
  } catch {
    return '?';
  }
}

/** Returns the relationship if the user left it saved. */
export async function editRelationship(
  workspace: Workspace,
  catalog: Catalog,
  tables: Tables,
  definition: RelationshipDefinition,
  revision?: number,
): Promise<Relationship | undefined> {
  const { dialog } = workspace;
  const draft = new Draft(dialog, definition, revision);
  const blank = (): Pair => ({ parent: '', child: '' });
  const isFilled = ({ parent, child }: Pair): boolean => parent !== '' || child !== '';

  /** Takes what is on the panel into the definition, and puts the cursor on the first fault. */
  const built = (): Relationship => {
    Object.assign(definition, {
      name: list.fields.text('name'),
      exit: list.fields.text('exit'),
      match: list.items.filter(isFilled).map((pair) => ({ ...pair })),
    });
    for (const pair of definition.exit ? [] : list.items.filter(isFilled)) {
      const side = (role: keyof Pair) =>
        blamingField(list.fieldId(pair, role), () => {
          if (pair[role] === '')
            throw new KinsetError(
              `Type the ${role}'s column for ${pair.parent || pair.child}. LIST COLUMNS shows them.`,
            );
          return parseSide(pair[role], tables[role]);
        });
      const sides = [side('parent'), side('child')] as const;
      blamingField(list.fieldId(pair, 'child'), () => checkPair(...sides));
    }
    if (definition.name === '') throw new KinsetError('The relationship needs a name.', { field: 'name' });
    checkAgainst(catalog, definition);
    return buildRelationship(definition, tables.parent, tables.child);
  };
  const saved = async (): Promise<Relationship | undefined> => {
    const relationship = built();
    return (await draft.save(true)) ? relationship : undefined;
  };

  const list: ListPanel<Pair, Relationship> = new ListPanel<Pair, Relationship>(
    dialog,
    'definitions/relationship',
    {
      intro: `Parent ${definition.parent}, child ${definition.child}. Rows are related where all pairs match.`,
      items: definition.match.map((pair) => ({ ...pair })),
      values: { name: definition.name, exit: definition.exit },
      cells(pair) {
        const type = (role: keyof Pair): string =>
          pair[role]
            ? typeText(pair[role], tables[role])
            : isFilled(pair) && !list.fields.text('exit')
              ? 'REQUIRED'
              : '';
        return { ...pair, parentType: type('parent'), childType: type('child') };
      },
      edit: (pair, column, text) => void (pair[column === 'parent' ? column : 'child'] = text),
      submit() {
        built();
        dialog.say('The pairs fit. CHECK counts the orphans; END saves.');
      },
      lineHandlers: () => ({
        D: (pairs) => void (list.items = list.items.filter((pair) => !pairs.includes(pair))),
      }),
      handlers: () => ({
        async END() {
          if (!list.items.some(isFilled))
            return (await draft.saveEmpty('columns')) ? list.close() : undefined;
          const relationship = await saved();
          if (relationship) list.close(relationship);
        },
        CLEAR(operands) {
          const role = operands.keyword('PARent', 'CHIld');
          operands.done();
          for (const pair of list.items) {
            if (role !== 'CHIld') pair.parent = '';
            if (role !== 'PARent') pair.child = '';
          }
        },
        DELETE: async () => ((await draft.delete()) ? list.close() : undefined),
        async CHECK() {
          const orphans = await countOrphans(workspace.source, built(), dialog.task);
          dialog.say(
            `${counted(orphans, 'row')} of ${tables.child.label} ${orphans === 1 ? 'has' : 'have'} no parent by these pairs.`,
          );
        },
        async LIST(operands) {
          operands.keyword('COLumns');
          const role = operands.keyword('PARent', 'CHIld') === 'PARent' ? 'parent' : 'child';
          operands.done();
          const chosen = await pick(dialog, 'definitions/columns', {
            title: `Columns of ${tables[role].label}`,
            items: tables[role].columns,
            cells: (column) => ({ name: column.name, type: attributesOf(column) }),
          });
          for (const { name } of chosen) {
            const free = list.items.find((pair) => pair[role] === '');
            if (free) free[role] = name;
            else list.items.push({ ...blank(), [role]: name });
          }
        },
        ATTRIBUTES: () => editAttributes(dialog, definition).then(() => undefined),
        GENERIC: async () =>
          (await saved()) && (await genericForm(dialog, definition)) ? list.close() : undefined,
        MODEL: async () =>
          (await saved()) ? createRelationship(workspace, catalog, tables, definition) : undefined,
      }),
    },
  );
  list.prepare = () => {
    list.items = [...list.items.filter(isFilled), list.items.find((pair) => !isFilled(pair)) ?? blank()];
    return Promise.resolve();
  };
  const lacking = list.items.findIndex(({ child }) => child === '');
  if (lacking >= 0) list.goTo(lacking, 'child');
  return dialog.show(list);
}

/** With a model, the new one starts with its pairs. */
export async function createRelationship(
  workspace: Workspace,
  catalog: Catalog,
  given: Partial<Tables>,
  model?: RelationshipDefinition,
  name = '',
): Promise<void> {
  const { dialog } = workspace;
  const chosen = await showForm(dialog, 'definitions/new-relationship', {
    values: { parent: given.parent?.label, child: given.child?.label, name },
    async submit(fields) {
      const parent = await tableInField(dialog, catalog, fields, 'parent');
      const child = parent && (await tableInField(dialog, catalog, fields, 'child'));
      return child && { parent, child, name: fields.text('name') || undefined };
    },
  });
  if (!chosen) return;
  const definition = newRelationship(catalog, chosen.parent, chosen.child, chosen.name);
  await editRelationship(
    workspace,
    catalog,
    chosen,
    model ? { ...definition, match: model.match, exit: model.exit } : definition,
  );
}

export function relationshipList(workspace: Workspace, catalog: Catalog): Promise<void> {
  const { dialog } = workspace;
  const declared = catalog.relationships
    .filter(({ origin }) => origin === 'foreign key')
    .map(definitionOfRelationship);
  return objectList(dialog, {
    kind: 'relationship',
    pattern: '',
    declared: declared.map((definition) => ({ name: fullName(definition), definition, revision: 0 })),
    async open(stored) {
      const { definition, revision } = stored;
      if (definition.kind !== 'relationship') return;
      const [[parent], [child]] = [
        tablesFor(catalog, definition.parent),
        tablesFor(catalog, definition.child),
      ];
      if (!parent || !child) dialog.warn('Its tables are not in this database, so it can only be looked at.');
      if (!parent || !child || isDeclared(stored)) await showDefinition(dialog, stored);
      else await editRelationship(workspace, catalog, { parent, child }, definition, revision);
    },
    create: (name) =>
      createRelationship(
        workspace,
        catalog,
        { child: catalog.tables.find((table) => qualifiedName(table) === name) },
        undefined,
        name,
      ),
  });
}
