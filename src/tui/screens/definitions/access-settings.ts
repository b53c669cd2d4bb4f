import { blamingField, KinsetError } from '../../../core/errors';
import { typedPath } from '../../../core/locations';
import { named } from '../../../core/names';
import { columnNamed } from '../../../core/table';
import type { AccessDefinition, Variable } from '../../../directory/definition-schemas';
import { checkGroup } from '../../../engines/definitions/plan';
import { hostVariables } from '../../../engines/sql/host-variables';
import { limitIn } from '../../dialog/cell-input';
import { showForm } from '../../dialog/form-panel';
import { ListPanel } from '../../dialog/list-panel';
import type { AccessEditor } from './access-editor';

const OPENINGS: Record<string, AccessDefinition['beginWith']> = {
  D: 'data',
  S: 'selection',
  Q: 'sql',
  A: 'definition',
};

export async function editVariables({ dialog, definition, workspace }: AccessEditor): Promise<void> {
  const isFilled = (variable: Variable): boolean => Object.values(variable).some(Boolean);
  const list: ListPanel<Variable> = new ListPanel<Variable>(dialog, 'definitions/variables', {
    items: structuredClone(definition.variables),
    cells: (variable) => variable,
    edit(variable, column, text) {
      if (column !== 'name') return void (variable[column === 'prompt' ? column : 'default'] = text);
      const name = text.replace(/^:/, '');
      if (!/^([A-Za-z_]\w*)?$/.test(name))
        throw new KinsetError('A name starts with a letter, and has letters, digits and _ only.');
      if (name !== '' && named(list.items, name).some((other) => other !== variable))
        throw new KinsetError(`There is a variable :${name} already.`);
      variable.name = name;
    },
    submit: () => undefined,
    lineHandlers: () => ({
      D: (gone) => void (list.items = list.items.filter((variable) => !gone.includes(variable))),
    }),
    handlers: () => ({
      END() {
        const nameless = list.items.find((variable) => isFilled(variable) && variable.name === '');
        if (nameless)
          throw new KinsetError('The variable needs a name.', { field: list.fieldId(nameless, 'name') });
        const { lexicon } = workspace.source.session.dialect;
        for (const { name: table, where, columns } of definition.tables) {
          const used = [where, ...columns.map(({ predicate }) => predicate)].flatMap((text) =>
            hostVariables({ text, lead: '' }, lexicon),
          );
          const lost = used.find(({ name }) => named(list.items, name).length === 0);
          if (lost)
            throw new KinsetError(
              `The criteria of ${table} use :${lost.name}. Change those first, or CANCEL.`,
            );
        }
        definition.variables = list.items.filter(isFilled);
        list.close();
      },
    }),
  });
  list.prepare = () => {
    if (list.items.every(isFilled)) list.items.push({ name: '', default: '', prompt: '' });
    return Promise.resolve();
  };
  await dialog.show(list);
}

export async function editGroup(editor: AccessEditor): Promise<void> {
  const { dialog, definition } = editor;
  const entry = editor.entryNamed(undefined);
  const table = editor.tableOf(entry);
  const { column, rows, values } = definition.group ?? {};
  await showForm(dialog, 'definitions/group', {
    title: `Group selection from ${table.label}`,
    values: { column, rows: rows || '*', values: values || '*' },
    submit(fields) {
      const limit = (name: string): number =>
        blamingField(name, () => limitIn(fields.text(name).replace(/^\*$/, ''), 1) ?? 0);
      const name = fields.text('column');
      const group =
        name === ''
          ? undefined
          : {
              column: blamingField('column', () => columnNamed(table, name).name),
              rows: limit('rows'),
              values: limit('values'),
            };
      blamingField('values', () => checkGroup({ ...definition, group }, { table, entry }));
      definition.group = group;
      return true;
    },
  });
}

export async function editParameters({ dialog, definition }: AccessEditor): Promise<void> {
  const { mayAddTables, mayChangeCriteria, selfJoinCriteria, keepChanges, useNew, rowList, expires } =
    definition;
  const beginWith = Object.keys(OPENINGS).find((letter) => OPENINGS[letter] === definition.beginWith);
  await showForm(dialog, 'definitions/parameters', {
    values: {
      mayAddTables,
      mayChangeCriteria,
      selfJoinCriteria,
      useNew,
      rowList,
      expires,
      beginWith,
      keepChanges: keepChanges ? 'P' : 'T',
    },
    submit(fields) {
      if (!/^(\d{1,5}|\d{4}-\d\d-\d\d)?$/.test(fields.text('expires')))
        throw new KinsetError('Type a number of days, or a date as YYYY-MM-DD.', { field: 'expires' });
      const path = fields.text('rowList');
      Object.assign(definition, fields.all, {
        beginWith: OPENINGS[fields.text('beginWith')],
        keepChanges: fields.text('keepChanges') === 'P',
        rowList: path === rowList || path === '' ? path : typedPath(path),
      });
      return true;
    },
  });
}
