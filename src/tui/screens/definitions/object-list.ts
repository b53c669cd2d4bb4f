import { KinsetError } from '../../../core/errors';
import { matchesPattern } from '../../../core/names';
import {
  isOfTable,
  KIND_NAMES,
  pluralOf,
  type Definition,
  type Kind,
} from '../../../directory/definition-schemas';
import {
  copyDefinition,
  definitionNamed,
  deleteDefinition,
  saveDefinition,
  storedDefinitions,
  type Stored,
} from '../../../directory/definitions';
import { summaryOf } from '../../../engines/definitions/summary';
import { exportText } from '../../../engines/definitions/transfer';
import { usersWarning } from '../../../engines/mapping/map-rules';
import type { Dialog } from '../../dialog/dialog';
import { showForm } from '../../dialog/form-panel';
import { ListPanel, type ListHandler } from '../../dialog/list-panel';
import { confirm, TextPanel } from '../../dialog/text-panel';
import { editAttributes } from './saving';
import { exportForm } from './transfer';

const FORMAT_COLUMNS = {
  S: ['name', 'summary', 'modified'],
  D: ['name', 'description'],
  F: ['name', 'owner', 'security', 'modified', 'description'],
};

/** A key or relationship that the database declares has revision 0, and can only be looked at. */
export const isDeclared = ({ revision }: Stored): boolean => revision === 0;

export interface ObjectList {
  kind: Kind;
  pattern: string;
  declared?: readonly Stored[];
  only?: (definition: Definition) => boolean;
  open: (stored: Stored) => Promise<void>;
  create: (name: string | undefined) => Promise<void>;
  /** For a kind that can be run. */
  run?: (stored: Stored) => Promise<void>;
}

export function showDefinition(dialog: Dialog, { name, definition }: Stored): Promise<undefined> {
  const text = exportText([definition], 'yaml')
    .replace(/^[^]*?- /, '')
    .replace(/^ {4}/gm, '');
  return dialog.show(new TextPanel(dialog, 'dialog/details', text, { title: name }));
}

/** The definitions of one kind, to open, copy, rename and delete. */
export async function objectList(
  dialog: Dialog,
  { kind, pattern: first, declared = [], only = () => true, open, create, run }: ObjectList,
): Promise<void> {
  let pattern = first;
  const fits = ({ name, definition }: Stored): boolean =>
    only(definition) &&
    [
      name,
      ...(!isOfTable(kind) ? [] : name.split('.').map((_, at, parts) => parts.slice(at).join('.'))),
    ].some((each) => matchesPattern(each, pattern));
  const current = (): Stored[] => [...storedDefinitions(kind), ...declared].filter(fits);
  const onEach =
    (act: (stored: Stored) => unknown, takesDeclared = false): ListHandler<Stored> =>
    async (items) => {
      for (const item of items) {
        if (isDeclared(item) && !takesDeclared)
          throw new KinsetError(`${item.name} is declared in the database, and kinset does not change that.`);
        // Someone else may have changed it since the list was read.
        if (!dialog.isJumping) await act(isDeclared(item) ? item : definitionNamed(kind, item.name));
      }
    };
  const copy = (renames: boolean) => (stored: Stored) =>
    showForm(dialog, 'definitions/new-name', {
      title: `${renames ? 'Rename' : 'Copy'} ${stored.name}`,
      values: { name: stored.definition.kind === 'relationship' ? stored.definition.name : stored.name },
      submit(fields) {
        dialog.say(
          `${renames ? 'Renamed' : 'Copied'} to ${copyDefinition(kind, stored.name, fields.text('name'), { renames }).name}.${renames ? usersWarning(kind, stored.name) : ''}`,
        );
        return true;
      },
    });

  const list: ListPanel<Stored> = new ListPanel<Stored>(
    dialog,
    run ? 'definitions/runnable' : 'definitions/list',
    {
      title: pluralOf(kind).replace(/^./, (letter) => letter.toUpperCase()),
      items: current(),
      columns: FORMAT_COLUMNS[dialog.profile.options.listFormat],
      cells(stored) {
        const { owner, security, modified, description } = stored.definition;
        return {
          name: stored.name,
          summary: summaryOf(stored.definition),
          owner,
          security,
          description,
          modified: isDeclared(stored) ? 'database' : modified.slice(0, 10),
        };
      },
      lineHandlers: () => ({
        ...(run && { G: onEach(run) }),
        S: onEach(open, true),
        I: onEach((stored) => showDefinition(dialog, stored), true),
        C: onEach(copy(false)),
        R: onEach(copy(true)),
        E: onEach(({ name }) => exportForm(dialog, { kind, names: name })),
        AT: onEach(async ({ definition, revision }) => {
          if (await editAttributes(dialog, definition))
            dialog.say(`Saved ${saveDefinition(definition, { replaces: revision }).name}.`);
        }),
        D: onEach(async ({ name }) => {
          if (
            !(await confirm(
              dialog,
              'Delete it?',
              `The ${KIND_NAMES[kind]} ${name} leaves the directory for good.${usersWarning(kind, name)}`,
            ))
          )
            return;
          deleteDefinition(kind, name);
          dialog.say(`Deleted ${name}.`);
        }),
      }),
      handlers: () => ({
        NEW: (operands) => create(operands.last()),
        SHOW: (operands) => void (pattern = operands.keyword('ALL') ? '' : (operands.last() ?? '')),
      }),
    },
  );
  let shown = JSON.stringify(list.items);
  // The order that SORT gave lasts until the list itself changes.
  list.prepare = () => {
    const items = current();
    if (JSON.stringify(items) !== shown) [list.items, shown] = [items, JSON.stringify(items)];
    return Promise.resolve();
  };
  if (list.items.length === 0) dialog.say(`There is none${pattern && ` like ${pattern}`}. NEW makes one.`);
  await dialog.show(list);
}
