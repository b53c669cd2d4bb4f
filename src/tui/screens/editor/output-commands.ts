import { extname } from 'node:path';
import { inField } from '../../../core/errors';
import { typedPath } from '../../../core/locations';
import { appendTextFile, writeTextFile } from '../../../core/output-file';
import { counted, listed } from '../../../core/wording';
import { exportWindow } from '../../../engines/editor/export';
import { writeReport } from '../../../engines/editor/report';
import type { TableWindow } from '../../../engines/editor/window';
import type { FormFields } from '../../dialog/form-fields';
import { showForm } from '../../dialog/form-panel';
import type { Operands } from '../../dialog/operands';
import type { Handlers } from '../../dialog/panel';
import { TextPanel } from '../../dialog/text-panel';
import type { EditorPanel } from './editor-panel';
import { showStatistics } from './statistics-panel';

/** Runs work that writes the file which a form names, and blames that field if it fails. */
async function writing(
  fields: FormFields,
  work: (path: string, replace: boolean) => Promise<void> | void,
): Promise<true> {
  try {
    await work(typedPath(fields.text('path')), fields.isOn('replace'));
    return true;
  } catch (error) {
    throw inField('path', error);
  }
}

function fileName({ table }: TableWindow, extension: string): string {
  return `${table.name.replace(/[^\p{L}\p{N}_-]/gu, '_')}.${extension}`;
}

export async function showSql({ dialog, session }: EditorPanel, window: TableWindow): Promise<void> {
  const { join } = window;
  const parameters = join?.link.nearColumns.map(({ name }) => `:${join.anchor.table.name}.${name}`);
  const text = session.source.describe(session.queryFor(window, window.joinKey), parameters);
  const save = async (path: string, replace: boolean): Promise<void> => {
    if (replace) await writeTextFile(path, [`${text};\n`], true);
    else appendTextFile(path, `${text};\n`);
    dialog.say(`The statement is ${replace ? 'written' : 'added'} to ${path}.`);
  };
  const output = async (operands: Operands): Promise<void> => {
    const replace = operands.keyword('REPlace', 'APPend') === 'REPlace';
    const path = operands.last();
    if (path !== undefined) await save(typedPath(path), replace);
    else await showForm(dialog, 'editor/sql-output', { submit: (fields) => writing(fields, save) });
  };
  const title = `SQL for ${window.table.label} (${window.tag})`;
  await dialog.show(
    new TextPanel(dialog, 'editor/show-sql', text, { title, handlers: () => ({ OUTPUT: output }) }),
  );
}

async function exportRows(editor: EditorPanel, operands: Operands): Promise<void> {
  const { dialog, session } = editor;
  const window = editor.target(operands.after('FROM', 'a table'));
  const keyword = operands.keyword('CSV', 'JSONl');
  const mayReplace = operands.keyword('REPlace') !== undefined;
  const typed = operands.last();
  const save = async (path: string, replace: boolean, isJson: boolean): Promise<void> => {
    const rows = await exportWindow(
      session,
      window,
      { path, replace, format: isJson ? 'jsonl' : 'csv' },
      dialog.task,
    );
    dialog.say(
      `${counted(rows, 'row')} exported to ${path}${isJson || /\.csv$/i.test(path) ? '' : ', as CSV'}.`,
    );
  };
  const looksJson = (path: string): boolean => /^\.(nd)?jsonl?$/i.test(extname(path));
  if (typed !== undefined)
    return save(typedPath(typed), mayReplace, keyword ? keyword === 'JSONl' : looksJson(typed));
  await showForm(dialog, 'editor/export', {
    title: `Export ${window.table.label}`,
    values: {
      path: fileName(window, keyword === 'JSONl' ? 'jsonl' : 'csv'),
      format: keyword === 'JSONl' ? 'J' : 'C',
    },
    submit: (fields) =>
      writing(fields, (path, replace) =>
        save(path, replace, fields.text('format') === 'J' || looksJson(path)),
      ),
  });
}

async function report(editor: EditorPanel, operands: Operands): Promise<void> {
  const { dialog, session, view } = editor;
  const target = editor.target();
  const mayReplace = operands.keyword('REPlace') !== undefined;
  const scope = operands.keyword('ALL') ? 'A' : undefined;
  const table = operands.after('FROM', 'a table') ?? (scope ? session.root : target).tag;
  const typed = operands.last();
  const print = async (fields: FormFields, path: string, replace: boolean): Promise<void> => {
    const settings = {
      title:
        fields.text('title') || `${session.source.name}: ${view.window(fields.text('table')).table.label}`,
      linesPerPage: fields.number('linesPerPage'),
      rowsPerTable: fields.number('rowsPerTable'),
      lineWidth: fields.number('lineWidth'),
      wrap: fields.isOn('wrap'),
      columnWidth: fields.number('columnWidth'),
      pagePerStartRow: fields.isOn('pagePerStartRow'),
      linesBetweenLevels: fields.number('linesBetweenLevels'),
      linesBetweenRows: fields.number('linesBetweenRows'),
      columnGap: fields.number('columnGap'),
      indent: fields.number('indent'),
      omitTableNames: fields.isOn('omitTableNames'),
      omitLowerHeadings: fields.isOn('omitLowerHeadings'),
      omitRepeatedHeadings: fields.isOn('omitRepeatedHeadings'),
      includeStacked: fields.isOn('includeStacked'),
      nullMark: view.options.nullMark,
    };
    const request = {
      window: view.window(fields.text('table')),
      allTables: fields.text('scope') === 'A',
      path,
      replace,
      settings,
    };
    const { rows, pages, cutValues, droppedColumns } = await writeReport(session, request, dialog.task);
    const losses = [
      cutValues > 0 && `${counted(cutValues, 'value')} cut to the column width.`,
      droppedColumns.length > 0 && `Left out for want of room: ${listed(droppedColumns)}.`,
    ];
    dialog.say(
      [`${counted(rows, 'row')} on ${counted(pages, 'page')} written to ${path}.`, ...losses]
        .filter(Boolean)
        .join(' '),
    );
  };
  await showForm(dialog, 'editor/report', {
    values: {
      table,
      scope,
      path: typed ?? fileName(target, 'txt'),
      replace: mayReplace,
      columnWidth: view.options.columnWidth,
    },
    submitsAtOnce: typed !== undefined,
    submit: (fields) => writing(fields, (path, replace) => print(fields, path, replace)),
  });
}

/** The commands that take rows, or facts about them, out of the editor. */
export function outputCommands(editor: EditorPanel): Handlers {
  return {
    EXPORT: (operands) => exportRows(editor, operands),
    REPORT: (operands) => report(editor, operands),
    STATS(operands) {
      const name = operands.last();
      return showStatistics(
        editor,
        name === undefined ? editor.targetColumn(name) : editor.view.column(name, editor.at.window),
      );
    },
  };
}
