import { inField, itemAt, KinsetError } from '../../../core/errors';
import { namesOf, type Column } from '../../../core/table';
import type { TableSettingsChange } from '../../../engines/editor/session';
import type { TableWindow } from '../../../engines/editor/window';
import type { Criteria } from '../../../sources/query';
import type { Dialog } from '../../dialog/dialog';
import { ListPanel } from '../../dialog/list-panel';
import { TextEditorPanel } from '../../dialog/text-editor-panel';
import { attributesOf } from './column-layout';

export const MOST_SORT_LEVELS = 64;

/** A window whose settings a panel edits. `apply` fetches under new ones, or throws and leaves the old. */
export interface TableSetUp {
  dialog: Dialog;
  window: TableWindow;
  apply: (change: TableSettingsChange) => Promise<void>;
}

function describe(column: Column): { name: string; type: string } {
  return { name: column.name, type: attributesOf(column) };
}

function yesOrNo(text: string): boolean {
  if (/^[YN]?$/i.test(text)) return text.toUpperCase() === 'Y';
  throw new KinsetError('Type Y or N.');
}

export async function editSelection({ dialog, window, apply }: TableSetUp): Promise<void> {
  const { table, settings, set } = window;
  const predicates = new Map(settings.criteria.predicates.map(({ column, text }) => [column, text]));
  const list = new ListPanel<Column>(dialog, 'editor/selection', {
    title: `Selection criteria for ${table.label}`,
    items: table.columns,
    values: { combine: settings.criteria.combine.charAt(0) },
    cells: (column) => ({ ...describe(column), predicate: predicates.get(column) ?? '' }),
    edit: (column, _, text) =>
      predicates.set(column, dialog.profile.options.caps ? text.toUpperCase() : text),
    async submit({ fields }) {
      const criteria: Criteria = {
        predicates: table.columns.flatMap((column) =>
          predicates.get(column) ? [{ column, text: predicates.get(column) ?? '' }] : [],
        ),
        combine: fields.text('combine') === 'O' ? 'OR' : 'AND',
        where: settings.criteria.where,
      };
      // Each is tried alone, so that the cursor can go to the one at fault.
      for (const predicate of criteria.predicates) {
        await set.source
          .check({ table, criteria: { ...criteria, predicates: [predicate], where: '' } })
          .catch((error: unknown) => {
            list.goTo(predicate.column.index);
            throw inField(list.fieldId(predicate.column, 'predicate'), error);
          });
      }
      await apply({ criteria });
      list.close();
    },
  });
  list.goTo(0);
  await dialog.show(list);
}

export async function editWhere({ dialog, window, apply }: TableSetUp): Promise<void> {
  const { table, settings } = window;
  await dialog.show(
    new TextEditorPanel(dialog, 'editor/where', {
      title: `WHERE clause for ${table.label}`,
      text: settings.criteria.where,
      completions: () => namesOf(table.columns),
      handlers: (editor) => ({
        async END() {
          const where = editor.text.replace(/^\s*WHERE\b/i, '').trim();
          await apply({
            criteria: {
              ...settings.criteria,
              where: dialog.profile.options.caps ? where.toUpperCase() : where,
            },
          });
          editor.close();
        },
      }),
    }),
  );
}

export async function editSort({ dialog, window, apply }: TableSetUp): Promise<void> {
  const { table, settings } = window;
  const entries = table.columns.map((column) => {
    const index = settings.sort.findIndex((key) => key.column === column);
    return {
      column,
      level: index < 0 ? undefined : index + 1,
      descending: settings.sort[index]?.descending ?? false,
    };
  });
  const list = new ListPanel<(typeof entries)[number]>(dialog, 'editor/sort', {
    title: `Sort order of ${table.label}`,
    items: entries,
    cells: ({ column, level, descending }) => ({
      ...describe(column),
      level: String(level ?? ''),
      direction: descending ? 'D' : level ? 'A' : '',
    }),
    edit(entry, column, text) {
      if (column === 'direction' && !/^[AD]?$/i.test(text))
        throw new KinsetError('Type A for ascending or D for descending.');
      if (column === 'direction') entry.descending = text.toUpperCase() === 'D';
      else if (text === '' || (/^[1-9]\d*$/.test(text) && Number(text) <= MOST_SORT_LEVELS))
        entry.level = Number(text) || undefined;
      else throw new KinsetError(`A level is from 1 to ${MOST_SORT_LEVELS}.`);
    },
    async submit() {
      const keys = entries.filter(({ level }) => level).sort((a, b) => (a.level ?? 0) - (b.level ?? 0));
      const stray = keys.find(({ level }, index) => level !== index + 1);
      if (stray) {
        list.goTo(stray.column.index);
        throw new KinsetError('The levels must run 1, 2, 3 with none twice and none missing.', {
          field: list.fieldId(stray, 'level'),
        });
      }
      await apply({ sort: keys.map(({ column, descending }) => ({ column, descending })) });
      list.close();
    },
  });
  list.goTo(0);
  await dialog.show(list);
}

export async function editColumns({ dialog, window, apply }: TableSetUp): Promise<void> {
  const items = window.settings.columns.map((settings) => ({ ...settings }));
  const list = new ListPanel<(typeof items)[number]>(dialog, 'editor/columns', {
    title: `Columns of ${window.table.label}`,
    items,
    cells: ({ column, hidden, writeProtected, label }) => ({
      ...describe(column),
      shown: hidden ? 'N' : 'Y',
      protect: writeProtected ? 'Y' : 'N',
      label,
    }),
    edit(item, column, text) {
      if (column === 'label') item.label = text;
      else if (column === 'shown') item.hidden = !yesOrNo(text);
      else item.writeProtected = yesOrNo(text);
    },
    lineHandlers: (self) => ({
      M(moved, { destination }) {
        if (!destination || moved.includes(destination.place))
          throw new KinsetError('Lines cannot move into themselves.');
        self.items = self.items.filter((item) => !moved.includes(item));
        self.items.splice(self.items.indexOf(destination.place) + Number(destination.after), 0, ...moved);
      },
    }),
    async submit() {
      if (items.every(({ hidden }) => hidden)) {
        throw new KinsetError('At least one column must be shown.', {
          field: list.fieldId(itemAt(items, 0), 'shown'),
        });
      }
      await apply({ columns: list.items });
      list.close();
    },
  });
  await dialog.show(list);
}
