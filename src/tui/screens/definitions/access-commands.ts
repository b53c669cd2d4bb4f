import { itemAt } from '../../../core/errors';
import { namesOf } from '../../../core/table';
import { counted } from '../../../core/wording';
import type { TableEntry } from '../../../directory/definition-schemas';
import { PHASES } from '../../../engines/actions/events';
import {
  clearCriteria,
  relatedTables,
  removeTable,
  startEntry,
  type Reach,
} from '../../../engines/definitions/access-tables';
import { dateRuleText } from '../../../engines/definitions/criteria';
import { indentLines } from '../../../engines/definitions/steps';
import type { ListHandler } from '../../dialog/list-panel';
import type { Operands } from '../../dialog/operands';
import type { Handlers } from '../../dialog/panel';
import { glossary, TextPanel } from '../../dialog/text-panel';
import { editActions } from '../archive/actions';
import { openByDefinition } from '../editor/open-definition';
import { extractForm } from '../migration/extract-form';
import type { AccessEditor } from './access-editor';
import { editGroup, editParameters, editVariables } from './access-settings';
import { editPaths, showAbout } from './path-list';
import { pointAndShoot } from './point';
import { editAttributes } from './saving';
import { editDates, TABLE_PANELS } from './table-criteria';

type TableAction = (editor: AccessEditor, entry: TableEntry) => Promise<void> | void;

const cleared: TableAction = (editor, entry) => {
  clearCriteria(editor.listed(entry));
  editor.dialog.say(`${entry.name} has no criteria now.`);
};

const actions: TableAction = (editor, entry) =>
  editActions(editor.dialog, {
    ...{ holder: entry, phases: PHASES, columns: editor.tableOf(entry).columns },
    ...{ variables: namesOf(editor.definition.variables), dialect: editor.workspace.source.session.dialect },
  });

const status: TableAction = ({ dialog }, entry) => {
  const entries = [
    ...entry.columns.flatMap(({ name, predicate }) =>
      predicate ? [['SEL', `${name} ${predicate}`] as const] : [],
    ),
    ...(entry.where ? [['SQL', entry.where] as const] : []),
    ...entry.columns.flatMap(({ name, before }) =>
      before ? [['ARC', `${name} ${dateRuleText(before)}`] as const] : [],
    ),
  ];
  if (entries.length === 0) return dialog.say(`${entry.name} has no criteria.`);
  const title = `Criteria of ${entry.name}, joined by ${entry.combine.toUpperCase()}`;
  return dialog.show(new TextPanel(dialog, 'dialog/details', (width) => glossary(entries, width), { title }));
};

const ROLES = { R: undefined, P: 'parent', C: 'child' } as const;
const ORIGINS = { G: undefined, D: 'database', O: 'directory', P: 'directory' } as const;

export function accessLineCommands(editor: AccessEditor): Record<string, ListHandler<TableEntry>> {
  const onEach =
    (action: TableAction): ListHandler<TableEntry> =>
    async (entries) => {
      for (const entry of entries) await action(editor, entry);
    };
  const related: ListHandler<TableEntry> = (entries, { word = 'GR', count }) => {
    const reach: Reach = {
      levels: count,
      origin: ORIGINS[word.charAt(0) as keyof typeof ORIGINS],
      role: ROLES[word.charAt(1) as keyof typeof ROLES],
    };
    editor.addRelated(itemAt(entries, 0), reach);
  };
  return {
    SEL: onEach(TABLE_PANELS.selection),
    SQL: onEach(TABLE_PANELS.where),
    COL: onEach(TABLE_PANELS.columns),
    SOR: onEach(TABLE_PANELS.sort),
    ARC: onEach(editDates),
    ACT: onEach(actions),
    ALL: onEach(cleared),
    STA: onEach(status),
    ...{ GR: related, GP: related, GC: related },
    LR: onEach((_, entry) => editor.addPicked(relatedTables(editor.catalog, editor.tableOf(entry), {}))),
    D: onEach(({ catalog, definition }, entry) => removeTable(catalog, definition, entry)),
  };
}

function getTables(editor: AccessEditor, operands: Operands): void {
  operands.keyword('TABles');
  operands.keyword('RELated');
  const entry = editor.entryNamed(operands.after('TO', 'a table'));
  const role = ({ PARent: 'parent', CHIld: 'child', '': undefined } as const)[
    operands.keyword('PARent', 'CHIld') ?? ''
  ];
  const kind = operands.keyword('DB2', 'DATABASE', 'OPT', 'DIRECTORY');
  const origin = kind && (kind === 'DB2' || kind === 'DATABASE' ? 'database' : 'directory');
  const levels = operands.keyword('ALL') ? Infinity : operands.number();
  editor.addRelated(entry, { role, origin, levels, pattern: operands.last() });
}

function listTables(editor: AccessEditor, operands: Operands, isRelated = false): Promise<void> {
  const { catalog } = editor;
  const what = operands.keyword('TABles', 'VIEws');
  if (isRelated || operands.keyword('RELated')) {
    const from = editor.entryNamed(operands.after('TO', 'a table') ?? operands.last());
    return editor.addPicked(relatedTables(catalog, editor.tableOf(from), {}));
  }
  return editor.addPicked(
    catalog.matching(operands.last() ?? '').filter(({ kind }) => (kind === 'table') === (what !== 'VIEws')),
  );
}

export function accessCommands(editor: AccessEditor): Handlers {
  const { dialog, definition, draft, workspace } = editor;
  const onTable = (action: TableAction) => (operands: Operands) =>
    action(editor, editor.entryNamed(operands.last()));
  const open = (mode: 'browse' | 'edit') => (operands: Operands) => {
    operands.done();
    return openByDefinition(workspace, mode, { ...definition, keepChanges: false });
  };
  return {
    END: async () => ((await editor.save()) ? editor.list.close(true) : undefined),
    async SAVE(operands) {
      const [old, name = definition.name] = [definition.name, operands.last()];
      definition.name = name;
      if (!draft.isChanged) dialog.say('Nothing has changed since it was saved.');
      let isSaved = false;
      try {
        isSaved = await editor.save();
      } finally {
        if (!isSaved) definition.name = old;
      }
    },
    GET: (operands) => getTables(editor, operands),
    LIST: (operands) =>
      operands.leadingKeyword('SUBS') ? editVariables(editor) : listTables(editor, operands),
    STATUS: onTable(status),
    CREATE: (operands) => editor.create(operands),
    async REFRESH() {
      editor.catalog = await workspace.freshCatalog();
      dialog.say(`Read ${counted(editor.catalog.tables.length, 'table')} anew.`);
    },
    DAA(operands) {
      const isSet = operands.yesOrNo();
      for (const entry of definition.tables) entry.deleteAfterArchive = isSet;
    },
    REF(operands) {
      const [isSet, start] = [operands.yesOrNo(), startEntry(editor.catalog, definition)];
      for (const entry of definition.tables) entry.reference = isSet && entry !== start;
    },
    LR: (operands) => listTables(editor, operands, true),
    SELECTION: onTable(TABLE_PANELS.selection),
    SQL: onTable(TABLE_PANELS.where),
    COLUMNS: onTable(TABLE_PANELS.columns),
    SORT: onTable(TABLE_PANELS.sort),
    ARCHIVE: onTable(editDates),
    ACTIONS: onTable(actions),
    ALL: onTable(cleared),
    RELATIONSHIPS: () => editPaths(editor),
    VARIABLES: () => editVariables(editor),
    GROUP: () => editGroup(editor),
    PARAMETERS: () => editParameters(editor),
    ATTRIBUTES: () => editAttributes(dialog, definition).then(() => undefined),
    INDENT: () =>
      dialog.show(new TextPanel(dialog, 'definitions/indent', indentLines(editor.plan).join('\n'))),
    SHOW: (operands) => showAbout(dialog, editor.plan, operands),
    async POINT() {
      definition.rowList =
        (await pointAndShoot(workspace, editor.plan, definition.rowList)) ?? definition.rowList;
    },
    BROWSE: open('browse'),
    EDIT: open('edit'),
    EXTRACT: async () =>
      (await editor.save()) && definition.tables.length > 0
        ? extractForm(workspace, definition.name)
        : undefined,
  };
}
