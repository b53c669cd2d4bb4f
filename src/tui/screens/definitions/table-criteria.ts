import { inField, KinsetError } from '../../../core/errors';
import { named } from '../../../core/names';
import { namesOf, type Column, type Table } from '../../../core/table';
import { dateSchema, type ColumnEntry, type TableEntry } from '../../../directory/definition-schemas';
import { MOST_DENSE_INDEXES } from '../../../engines/archive/dense-index';
import { columnEntry, tidyColumns } from '../../../engines/definitions/access-tables';
import { criteriaOf, dateCriterion, dateRuleText, substitution } from '../../../engines/definitions/criteria';
import { recordSettings, settingsFrom } from '../../../engines/editor/definition-settings';
import { hostVariables } from '../../../engines/sql/host-variables';
import { DatabaseError } from '../../../sources/database-error';
import type { Criteria } from '../../../sources/query';
import { limitIn } from '../../dialog/cell-input';
import { showForm } from '../../dialog/form-panel';
import { ListPanel } from '../../dialog/list-panel';
import { attributesOf } from '../editor/column-layout';
import { editColumns, editSelection, editSort, editWhere, type TableSetUp } from '../editor/criteria-panels';
import type { AccessEditor } from './access-editor';
import { editVariables } from './access-settings';

/** Has the database check some criteria. A variable that they use is added to the definition. */
async function check(
  { workspace: { source }, definition, dialog }: AccessEditor,
  table: Table,
  criteria: Criteria,
): Promise<void> {
  const { lexicon } = source.session.dialect;
  const used = [criteria.where, ...criteria.predicates.map(({ text }) => text)].flatMap((text) =>
    namesOf(hostVariables({ text, lead: '' }, lexicon)),
  );
  const added = [...new Set(used)]
    .filter((name) => named(definition.variables, name).length === 0)
    .map((name) => ({ name, default: '', prompt: '' }));
  const variables = [...definition.variables, ...added].map((variable) => ({
    ...variable,
    default: variable.default || 'NULL',
  }));
  const substitute = substitution({ ...definition, variables }, {}, lexicon);
  const predicates = criteria.predicates.map(({ column, text }) => ({ column, text: substitute(text) }));
  await source.check({ table, criteria: { ...criteria, predicates, where: substitute(criteria.where) } });
  definition.variables.push(...added);
  if (added.length > 0)
    dialog.say(
      `Added the variable :${namesOf(added).join(', :')}. VARIABLES gives it a default and a prompt.`,
    );
}

export async function checkCriteria(editor: AccessEditor, table: Table, entry: TableEntry): Promise<void> {
  await check(editor, table, criteriaOf(table, entry)).catch((error: unknown) => {
    if (!(error instanceof DatabaseError)) throw error;
    throw inField(
      editor.list.fieldId(entry),
      new KinsetError(`In the criteria of ${table.label}: ${error.message}`, error),
    );
  });
}

function setUpOf(editor: AccessEditor, entry: TableEntry): TableSetUp {
  const table = editor.tableOf(entry);
  const gone = entry.columns.filter(({ name }) => named(table.columns, name).length === 0);
  if (gone.length > 0)
    editor.dialog.warn(
      `${table.label} no longer has ${namesOf(gone).join(', ')}. Applying this drops what was set for that.`,
    );
  const settings = settingsFrom(table, {
    ...entry,
    columns: entry.columns.filter((column) => !gone.includes(column)),
  });
  return {
    dialog: editor.dialog,
    table,
    settings,
    check: (criteria) => check(editor, table, criteria),
    variables: () => editVariables(editor),
    async apply(change) {
      if (change.criteria) await check(editor, table, change.criteria);
      recordSettings(entry, Object.assign(settings, change));
      entry.correlation = settings.criteria.correlation ?? '';
    },
  };
}

const onTable = (panel: (setUp: TableSetUp) => Promise<void>) => (editor: AccessEditor, entry: TableEntry) =>
  panel(setUpOf(editor, entry));

/** The editor's own panels, on an entry of a definition. */
export const TABLE_PANELS = {
  selection: onTable(editSelection),
  where: onTable(editWhere),
  columns: onTable(editColumns),
  sort: onTable(editSort),
};

async function editRule({ dialog }: AccessEditor, column: Column, own: ColumnEntry): Promise<void> {
  await showForm(dialog, 'definitions/date-rule', {
    title: `Dates in ${column.name}`,
    values: own.before ?? {},
    submit(fields) {
      const number = (name: string, most: number) => {
        try {
          return limitIn(fields.text(name), 0, most);
        } catch (error) {
          throw inField(name, error);
        }
      };
      const age = {
        years: number('years', 1581),
        months: number('months', 30_000),
        weeks: number('weeks', 30_000),
        days: number('days', 99_999),
      };
      const rule = {
        date: fields.text('date') || undefined,
        ...age,
        format: fields.text('format') || undefined,
        pivot: number('pivot', 99),
      };
      const isBlank = Object.values(rule).every((value) => value === undefined);
      if (!isBlank) dateCriterion(column, rule);
      own.before = isBlank ? undefined : dateSchema.parse(rule);
      return true;
    },
  });
}

const tooManyDense = (): KinsetError =>
  new KinsetError(`A table has at most ${MOST_DENSE_INDEXES} dense indexes.`);

export function indexKindIn(letter: string): ColumnEntry['index'] {
  const index = ({ N: 'none', S: 'sparse', D: 'dense' } as const)[letter.toUpperCase() || 'N'];
  if (!index) throw new KinsetError('Type N for none, S for sparse or D for dense.');
  return index;
}

export async function editDates(editor: AccessEditor, entry: TableEntry): Promise<void> {
  const table = editor.tableOf(entry);
  const copy = structuredClone(entry);
  const list: ListPanel<Column> = new ListPanel<Column>(editor.dialog, 'definitions/dates', {
    title: `Date criteria for ${table.label}`,
    items: table.columns,
    values: { combine: entry.combineDates.charAt(0).toUpperCase() },
    cells: (column) => ({
      name: column.name,
      type: attributesOf(column),
      index: columnEntry(copy, column).index.charAt(0).toUpperCase(),
      rule: dateRuleText(columnEntry(copy, column).before),
    }),
    edit(column, _, text) {
      const index = indexKindIn(text);
      if (
        index === 'dense' &&
        copy.columns.filter((each) => each.index === index).length >= MOST_DENSE_INDEXES
      )
        throw tooManyDense();
      columnEntry(copy, column).index = index;
    },
    submit: () => undefined,
    lineHandlers: () => ({
      async DC(columns) {
        for (const column of columns) await editRule(editor, column, columnEntry(copy, column));
      },
      D: (columns) => columns.forEach((column) => (columnEntry(copy, column).before = undefined)),
    }),
    handlers: () => ({
      DATE(operands) {
        operands.leadingKeyword('CRIteria');
        return list.apply('DC', list.itemMeant(operands));
      },
      CLEAR(operands) {
        for (const column of operands.isEmpty ? table.columns : [list.itemMeant(operands)])
          columnEntry(copy, column).before = undefined;
      },
      IDX(operands) {
        const index = indexKindIn(operands.last() ?? '?');
        if (index === 'dense' && table.columns.length > MOST_DENSE_INDEXES) throw tooManyDense();
        for (const column of table.columns) columnEntry(copy, column).index = index;
      },
      END() {
        tidyColumns(copy);
        Object.assign(entry, copy, { combineDates: list.fields.text('combine') === 'O' ? 'or' : 'and' });
        list.close();
      },
    }),
  });
  await editor.dialog.show(list);
}
