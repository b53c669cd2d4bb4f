import { blamingField, inField, itemAt, KinsetError } from '../../../core/errors';
import { namesOf, type Column, type Table } from '../../../core/table';
import type { Alignment } from '../../../core/text-width';
import type { TableSettingsChange } from '../../../engines/editor/session';
import type { TableSettings } from '../../../engines/editor/settings';
import type { Criteria } from '../../../sources/query';
import type { Dialog } from '../../dialog/dialog';
import { yesOrNo } from '../../dialog/cell-input';
import { ListPanel } from '../../dialog/list-panel';
import { TextEditorPanel } from '../../dialog/text-editor-panel';
import { attributesOf } from './column-layout';
import { showForm } from '../../dialog/form-panel';

export const MOST_SORT_LEVELS = 64;

/** A table whose settings a panel edits, in a session or in an access definition. `apply` throws and leaves the old ones. */
export interface TableSetUp {
  dialog: Dialog;
  table: Table;
  settings: TableSettings;
  check: (criteria: Criteria) => Promise<void>;
  /** Shows the variables of the access definition, if it is in one. */
  variables?: () => Promise<void>;
  apply: (change: TableSettingsChange) => Promise<void>;
}

function describe(column: Column): { name: string; type: string } {
  return { name: column.name, type: attributesOf(column) };
}

function alignmentIn(text: string): Alignment | undefined {
  if (!/^[LRC]?$/i.test(text)) throw new KinsetError('Type L, R or C, or leave it blank.');
  return ({ L: 'left', R: 'right', C: 'center' } as const)[text.toUpperCase()];
}

function listVariables({ variables }: TableSetUp): Promise<void> {
  if (!variables) throw new KinsetError('Only an access definition has variables.');
  return variables();
}

export async function editSelection(setUp: TableSetUp): Promise<void> {
  const { dialog, table, settings, check, apply } = setUp;
  const predicates = new Map(settings.criteria.predicates.map(({ column, text }) => [column, text]));
  const list = new ListPanel<Column>(dialog, 'editor/selection', {
    title: `Selection criteria for ${table.label}`,
    items: table.columns,
    values: { combine: settings.criteria.combine.charAt(0) },
    cells: (column) => ({ ...describe(column), predicate: predicates.get(column) ?? '' }),
    edit: (column, _, text) =>
      predicates.set(column, dialog.profile.options.caps ? text.toUpperCase() : text),
    handlers: () => ({ LIST: () => listVariables(setUp) }),
    async submit({ fields }) {
      const criteria: Criteria = {
        ...settings.criteria,
        predicates: table.columns.flatMap((column) =>
          predicates.get(column) ? [{ column, text: predicates.get(column) ?? '' }] : [],
        ),
        combine: fields.text('combine') === 'O' ? 'OR' : 'AND',
      };
      // Each is tried alone, so that the cursor can go to the one at fault.
      for (const predicate of criteria.predicates) {
        await check({ ...criteria, predicates: [predicate], where: '' }).catch((error: unknown) => {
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

export async function editWhere(setUp: TableSetUp): Promise<void> {
  const { dialog, table, settings, apply } = setUp;
  await dialog.show(
    new TextEditorPanel(dialog, 'editor/where', {
      title: `WHERE clause for ${table.label}`,
      text: settings.criteria.where,
      completions: () => namesOf(table.columns),
      handlers: (editor) => ({
        LIST: () => listVariables(setUp),
        ALIAS(operands) {
          const correlation = operands.last();
          if (correlation !== undefined && !/^[A-Za-z]\w*$/.test(correlation))
            throw operands.error('The name must be a plain word.');
          settings.criteria = { ...settings.criteria, correlation };
          dialog.say(
            correlation === undefined
              ? `${table.label} has no other name now.`
              : `The condition calls ${table.label} ${correlation}.`,
          );
        },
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

export async function editSort({ dialog, table, settings, apply }: TableSetUp): Promise<void> {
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

export async function editColumns({ dialog, table, settings, apply }: TableSetUp): Promise<void> {
  const items = settings.columns.map((own) => ({ ...own }));
  const list = new ListPanel<(typeof items)[number]>(dialog, 'editor/columns', {
    title: `Columns of ${table.label}`,
    items,
    cells: ({ column, hidden, writeProtected, label, alignment }) => ({
      alignment: alignment?.charAt(0).toUpperCase() ?? '',
      ...describe(column),
      shown: hidden ? 'N' : 'Y',
      protect: writeProtected ? 'Y' : 'N',
      label,
    }),
    edit(item, column, text) {
      if (column === 'label') item.label = text;
      else if (column === 'alignment') item.alignment = alignmentIn(text);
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
    handlers: () => ({
      DISPLAY(operands) {
        const isShown = operands.yesOrNo();
        for (const item of items) item.hidden = !isShown;
      },
      async ZOOM(operands) {
        const item = operands.isEmpty
          ? (list.itemAtCursor ?? itemAt(list.items, 0))
          : list.itemMeant(operands);
        const { column, hidden, writeProtected, label, alignment = '' } = item;
        await showForm(dialog, 'editor/column', {
          title: `${column.name} ${attributesOf(column)}`,
          values: {
            shown: !hidden,
            protect: writeProtected,
            label,
            alignment: alignment.charAt(0).toUpperCase(),
          },
          submit: (fields) =>
            Object.assign(item, {
              alignment: blamingField('alignment', () => alignmentIn(fields.text('alignment'))),
              ...{
                hidden: !fields.isOn('shown'),
                writeProtected: fields.isOn('protect'),
                label: fields.text('label'),
              },
            }),
        });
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
