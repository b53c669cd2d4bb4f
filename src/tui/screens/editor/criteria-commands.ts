import { KinsetError } from '../../../core/errors';
import { counted, grouped } from '../../../core/wording';
import type { TableSettingsChange } from '../../../engines/editor/session';
import type { TableWindow } from '../../../engines/editor/window';
import { NO_CRITERIA, type SortKey } from '../../../sources/query';
import { Operands } from '../../dialog/operands';
import type { Handlers } from '../../dialog/panel';
import {
  editColumns,
  editSelection,
  editSort,
  editWhere,
  MOST_SORT_LEVELS,
  type TableSetUp,
} from './criteria-panels';
import type { EditorPanel } from './editor-panel';

export function setUpOf(editor: EditorPanel, window: TableWindow): TableSetUp {
  const { dialog, session } = editor;
  const apply = (change: TableSettingsChange): Promise<void> => {
    dialog.task.progress(`${change.sort ? 'Sorting' : 'Reading'} ${window.table.label}`);
    return session.refetch(window, dialog.task.signal, change);
  };
  const { table, settings } = window;
  return { dialog, table, settings, apply, check: (criteria) => session.source.check({ table, criteria }) };
}

/** `SORT City, Name D`: columns of one table, each perhaps followed by its direction. */
function sortKeys(editor: EditorPanel, text: string): { window: TableWindow; sort: SortKey[] } {
  const operands = new Operands(text.replace(/,(?=(?:[^"]*"[^"]*")*[^"]*$)/g, ' '));
  const sort: SortKey[] = [];
  let window = editor.at.window;
  for (let operand = operands.next(); operand; operand = operands.next()) {
    const found = editor.view.column(operand.text, window);
    if (sort.length > 0 && found.window !== window)
      throw new KinsetError('SORT takes the columns of one table at a time.');
    if (sort.some((key) => key.column === found.column))
      throw new KinsetError(`${found.column.name} is named twice.`);
    window = found.window;
    sort.push({
      column: found.column,
      descending: operands.leadingKeyword('Ascending', 'Descending') === 'Descending',
    });
  }
  if (sort.length > MOST_SORT_LEVELS) throw new KinsetError(`A sort has at most ${MOST_SORT_LEVELS} levels.`);
  return { window: window ?? editor.target(), sort };
}

/** The commands that choose which rows and columns a window fetches, and in what order. */
export function criteriaCommands(editor: EditorPanel): Handlers {
  const { session, dialog, view } = editor;
  const setUp = (operands: Operands): TableSetUp => setUpOf(editor, editor.target(operands.last()));

  return {
    SELECTION: (operands) => editSelection(setUp(operands)),
    SQL: (operands) => editWhere(setUp(operands)),
    COLUMNS: (operands) => editColumns(setUp(operands)),
    RESORT: (operands) =>
      /^DIR(ECTORY)?$/i.test(operands.text) && !editor.view.findWindow(operands.text)
        ? editor.workspace.refreshDirectory()
        : setUp(operands).apply({}),

    async WHERE({ text }) {
      const window = editor.target();
      const { apply } = setUpOf(editor, window);
      const { criteria } = window.settings;
      if (text === '' && !window.settings.isFiltered)
        throw new KinsetError("Type a condition after WHERE, such as City = 'Paris'.");
      await apply({ criteria: text === '' ? NO_CRITERIA : { ...criteria, where: text } });
      dialog.say(
        text === ''
          ? `${window.table.label} has no criteria now.`
          : `${window.table.label} is filtered. To see all its rows again, type just WHERE.`,
      );
    },

    async SORT(operands) {
      const [first = '', ...more] = operands.text.split(/\s+/);
      const isTable =
        more.length === 0 && !view.findColumn(first) && (first === '' || view.findWindow(first));
      if (isTable || (!view.findColumn(first) && operands.leadingKeyword('CRiteria')))
        return editSort(setUp(operands));
      if (first.toUpperCase() === 'OFF' && !view.findColumn(first) && operands.keyword('OFF'))
        return setUp(operands).apply({ sort: [] });
      const { window, sort } = sortKeys(editor, operands.text);
      await setUpOf(editor, window).apply({ sort });
      const keys = sort.map(({ column, descending }) => column.name + (descending ? ' descending' : ''));
      dialog.say(`Sorted by ${keys.join(', ')}. SORT OFF goes back to the key's order.`);
    },

    async COUNT(operands) {
      const window = editor.target(operands.last());
      dialog.task.progress(`Counting ${window.table.label}`);
      const rows = await session.source.count(
        session.queryFor(window, window.joinKey),
        {},
        dialog.task.signal,
      );
      dialog.say(
        `${window.table.label} has ${counted(rows, 'row')}${window.join || window.settings.isFiltered ? ' that match' : ''}.`,
      );
    },

    MAXIMUM(operands) {
      operands.keyword('FETch');
      operands.keyword('ROWs');
      const limit = operands.number();
      operands.done();
      if (limit === undefined || limit > 999_999_999)
        throw operands.error('Say how many rows, or 0 for no limit.');
      const { fetchLimit: siteLimit } = dialog.profile.site;
      if (siteLimit > 0 && (limit === 0 || limit > siteLimit)) {
        throw new KinsetError(`This site allows at most ${grouped(siteLimit)} rows.`);
      }
      session.settings.fetchLimit = limit;
      session.invalidate(session.root);
      dialog.say(
        limit === 0
          ? 'There is no fetch limit now.'
          : `The limit for this session is ${counted(limit, 'row')} a table.`,
      );
    },
  };
}
