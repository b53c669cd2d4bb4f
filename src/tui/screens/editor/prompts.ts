import { blamingField, KinsetError } from '../../../core/errors';
import { namesOf } from '../../../core/table';
import { clip } from '../../../core/text-width';
import { sameValue, valueAt, valueLiteral, type Row } from '../../../core/value';
import { counted } from '../../../core/wording';
import type { Conflict, DeleteRequest, EditorPrompts, Resolution } from '../../../engines/editor/prompts';
import { showForm } from '../../dialog/form-panel';
import { confirm, glossary, paragraphs, TextPanel, type TextContent } from '../../dialog/text-panel';
import type { Workspace } from '../workspace/workspace';
import { attributesOf } from './column-layout';
import { ShownValue, typedValue } from './shown-value';
import type { EditorView } from './view';

const VALUE_WIDTH = 25;

function conflictText({ table, seen, current, volatile }: Conflict): TextContent {
  const shown = (row: Row, index: number): string => clip(valueLiteral(valueAt(row, index)), VALUE_WIDTH);
  const key = table.primaryKey.length > 0 ? table.primaryKey : table.columns.slice(0, 4);
  const changed = current
    ? table.columns.filter(({ index }) => !sameValue(valueAt(seen, index), valueAt(current, index)))
    : [];
  const what = `Someone else has ${current ? 'changed' : 'deleted'} this row of ${table.label}`;
  return (width) => [
    ...paragraphs(
      `${what} ${volatile ? 'once more, while you were being asked' : 'since you fetched it'}.${current || volatile ? '' : ' Enter puts it back.'}`,
      width,
      'warning',
    ),
    [],
    ...glossary(
      [
        ...key.map(({ name, index }): [string, string] => [name, shown(seen, index)]),
        ...changed.map(({ name, index }): [string, string] => [
          name,
          `was ${shown(seen, index)}, is now ${shown(current ?? [], index)}`,
        ]),
      ],
      width,
    ),
  ];
}

function deleteText({ table, rows, effects }: DeleteRequest): string {
  const lines = effects.map(({ relationship: { child, childColumns, onDelete }, rows: count }) => {
    const who =
      count === undefined
        ? `Any further related rows of ${child.label}`
        : `${counted(count, 'row')} of ${child.label}`;
    const fate =
      onDelete === 'cascade'
        ? 'be deleted'
        : `have ${namesOf(childColumns).join(', ')} ${onDelete.replace('null', 'to NULL').replace('default', 'to its default')}`;
    return `  ${who} will ${fate}.`;
  });
  const question = `Delete ${counted(rows, 'row')} of ${table.label}?`;
  if (lines.length === 0) return question;
  const warning = `These rows may not be on screen. UNDO restores only what you deleted, not them.`;
  return [`${question} The database will then change other rows too:`, '', ...lines, '', warning].join('\n');
}

export function editorPrompts({ dialog }: Workspace, view: EditorView): EditorPrompts {
  return {
    async resolveConflict(conflict) {
      const kind = conflict.volatile
        ? 'changed-again'
        : conflict.action === 'delete'
          ? 'delete-conflict'
          : 'conflict';
      const panel = new TextPanel<Resolution>(dialog, `editor/${kind}`, conflictText(conflict), {
        onEnter: 'overwrite',
        handlers: (self) => ({
          ALL: () => self.close('overwrite all'),
          CANCEL: () => self.close(kind === 'conflict' ? 'skip all' : 'skip'),
          QUIT: () => self.close('quit'),
        }),
      });
      if (conflict.volatile) {
        panel.enter =
          panel.handlers.END =
          panel.handlers.CANCEL =
            () => {
              throw new KinsetError('The row keeps changing, so only QUIT is possible.');
            };
      }
      return (await dialog.show(panel)) ?? 'skip';
    },

    confirmDelete: (request) => confirm(dialog, 'Confirm the delete', deleteText(request)),

    supplyValues(table, columns) {
      const { notation, session } = view;
      return showForm(dialog, 'editor/supply-values', {
        title: `Values for the new row of ${table.label}`,
        fields: columns.map((column) => ({
          name: column.name,
          label: column.name,
          type: 'text',
          hint: attributesOf(column),
          help: `A value of type ${column.type.declared}${column.nullable ? `, or ${notation.nullMark} for NULL` : ''}.`,
        })),
        submit: (fields) =>
          new Map(
            columns.map((column) => {
              const blank = new ShownValue(undefined, column, { ...notation, hex: false });
              const edit = { piece: blank.piece(0, 1), text: fields.text(column.name) };
              const read = () => typedValue(session.source, blank, [edit], notation);
              const value = blamingField(column.name, () =>
                edit.text === '' ? session.source.valueFor(column, '') : read(),
              );
              return [column, value ?? null];
            }),
          ),
      });
    },
  };
}
