import { KinsetError } from '../../../core/errors';
import { named, sameName } from '../../../core/names';
import { namesOf, type Column } from '../../../core/table';
import { listed, sentence } from '../../../core/wording';
import { ActionStatement } from '../../../engines/actions/action-statement';
import {
  EVENTS,
  statementFor,
  type Action,
  type ActionEvent,
  type Phase,
} from '../../../engines/actions/events';
import { ACTION_VARIABLES, VARIABLE_NAMES } from '../../../engines/actions/variables';
import { UnapprovedActions, type ActionChoice } from '../../../engines/archive/stored-actions';
import type { Dialect } from '../../../sources/sql/dialect';
import type { Dialog } from '../../dialog/dialog';
import { showForm } from '../../dialog/form-panel';
import { ListPanel, pick } from '../../dialog/list-panel';
import type { Operands } from '../../dialog/operands';
import { TextEditorPanel } from '../../dialog/text-editor-panel';

export interface ActionTable {
  /** An entry of an access definition or of a table map, whose actions are changed. */
  holder: { name: string; actions: Action[] };
  phases: readonly Phase[];
  columns: readonly Column[];
  variables: readonly string[];
  dialect: Dialect;
  /** In a table map: the access definition's, which hold unless the map has its own. */
  inherited?: readonly Action[] | undefined;
}

const NOT_SHARED = 'NOT_SHARED';

const titleOf = ({ description }: ActionEvent): string => sentence(description).slice(0, -1);

/** The actions of one table: a list of its events, and an editor for each one's SQL. */
class ActionList {
  private readonly events: ActionEvent[];

  constructor(
    private readonly dialog: Dialog,
    private readonly table: ActionTable,
  ) {
    this.events = EVENTS.filter(({ phase }) => table.phases.includes(phase));
  }

  private own({ name }: ActionEvent): Action | undefined {
    return this.table.holder.actions.find(({ event }) => sameName(event, name));
  }

  private statement({ name }: ActionEvent): string {
    return statementFor([...(this.table.inherited ?? []), ...this.table.holder.actions], name);
  }

  private sharers({ name }: ActionEvent): ActionEvent[] {
    return EVENTS.filter((event) => sameName(this.own(event)?.sharing ?? '', name));
  }

  /** Those that shared a statement which goes keep a copy. */
  private set(event: ActionEvent, action: Omit<Action, 'event'> | undefined): void {
    const [{ holder }, old] = [this.table, this.own(event)];
    if (!action?.sql)
      for (const sharer of this.sharers(event))
        Object.assign(this.own(sharer) ?? {}, { sharing: NOT_SHARED, sql: this.statement(event) });
    holder.actions = [
      ...holder.actions.filter((each) => each !== old),
      ...(action ? [{ event: event.name, ...action }] : []),
    ];
    for (const each of holder.actions.filter(({ sharing }) => named(EVENTS, sharing).length === 0))
      each.sharing = holder.actions.some(({ sharing }) => sameName(sharing, each.event))
        ? 'OWNER'
        : NOT_SHARED;
  }

  private check(text: string, event: ActionEvent): ActionStatement {
    const { columns, variables, dialect } = this.table;
    return new ActionStatement(
      text,
      event,
      { columns, substitutions: Object.fromEntries(variables.map((name) => [name, 'NULL'])) },
      dialect,
    );
  }

  private async other(event: ActionEvent): Promise<ActionEvent | undefined> {
    const items = EVENTS.filter(
      (each) =>
        each !== event && this.statement(each) !== '' && !named(EVENTS, this.own(each)?.sharing ?? '')[0],
    );
    if (items.length === 0) throw new KinsetError('No other event of this table has a statement.');
    const cells = (each: ActionEvent) => ({
      name: titleOf(each),
      meaning: this.statement(each).replace(/\s+/g, ' '),
    });
    return (await pick(this.dialog, 'dialog/choices', { title: 'Whose statement?', items, cells }))[0];
  }

  private async names(operands: Operands): Promise<string[]> {
    const { columns, variables } = this.table;
    const wantsColumns = operands.keyword('COLumns', 'VARiables') !== 'VARiables';
    operands.done();
    const items = wantsColumns
      ? columns.map(({ name, type }) => ({ name, meaning: type.declared }))
      : [
          ...variables.map((name) => ({ name, meaning: 'Of the access definition' })),
          ...Object.entries(ACTION_VARIABLES).map(([name, meaning]) => ({ name: `FOP_${name}`, meaning })),
        ];
    return (await pick(this.dialog, 'dialog/choices', { items, cells: (item) => item })).map(
      ({ name }) => `:${name}`,
    );
  }

  private edit(chosen: ActionEvent): Promise<undefined> {
    const { dialog, table } = this;
    const event = named(this.events, this.own(chosen)?.sharing ?? '')[0] ?? chosen;
    const panel = new TextEditorPanel(dialog, 'archive/action', {
      title: `${table.holder.name}: ${event.description}`,
      text: this.statement(event),
      completions: () => [...namesOf(table.columns), ...VARIABLE_NAMES],
      handlers: (editor) => ({
        END: () => {
          const { text } = editor;
          if (text.trim() !== '') for (const each of [event, ...this.sharers(event)]) this.check(text, each);
          if (text !== this.statement(event))
            this.set(
              event,
              text.trim() === '' && !table.inherited ? undefined : { sharing: NOT_SHARED, sql: text },
            );
          editor.close();
        },
        LIST: async (operands) =>
          void (editor.text = [editor.text, (await this.names(operands)).join(', ')]
            .filter(Boolean)
            .join(' ')),
        COPYSQL: async () => {
          const other = await this.other(event);
          if (other) editor.text = [editor.text, this.statement(other)].filter(Boolean).join('\n');
        },
        SHARESQL: async () => {
          const other = await this.other(chosen);
          if (!other) return;
          this.check(this.statement(other), chosen);
          this.set(chosen, { sharing: other.name, sql: '' });
          editor.close();
        },
      }),
    });
    return dialog.show(panel);
  }

  async run(): Promise<void> {
    const { dialog, table } = this;
    const onEach = (act: (event: ActionEvent) => unknown) => async (events: ActionEvent[]) => {
      for (const event of events) await act(event);
    };
    const list = new ListPanel<ActionEvent>(dialog, 'archive/actions', {
      title: `Actions of ${table.holder.name}`,
      items: this.events,
      cells: (event) => ({
        name: titleOf(event),
        active: this.statement(event) === '' ? (this.own(event) ? 'OFF' : 'N') : this.own(event) ? 'Y' : 'AD',
        shared: (this.own(event)?.sharing ?? NOT_SHARED) === NOT_SHARED ? 'N' : 'Y',
        statement: this.statement(event).replace(/\s+/g, ' '),
      }),
      lineHandlers: () => ({
        S: onEach((event) => this.edit(event)),
        CLR: onEach((event) => this.set(event, undefined)),
        INF: onEach((event) => {
          const owner = named(EVENTS, this.own(event)?.sharing ?? '')[0] ?? event;
          const all = [owner, ...this.sharers(owner)].map(({ description }) => description);
          dialog.say(
            all.length > 1 ? `One statement runs ${listed(all)}.` : 'No other event shares its statement.',
          );
        }),
      }),
    });
    await dialog.show(list);
  }
}

export const editActions = (dialog: Dialog, table: ActionTable): Promise<void> =>
  new ActionList(dialog, table).run();

/** Shows the SQL that a file would have a process run, and asks. Nothing means that the user gives up. */
export async function approvedActions(
  dialog: Dialog,
  plan: () => unknown,
): Promise<{ actions?: ActionChoice } | undefined> {
  try {
    plan();
    return {};
  } catch (error) {
    if (!(error instanceof UnapprovedActions)) throw error;
    return showForm(dialog, 'archive/approve', {
      intro: `The archive has SQL of its own.\n\n${error.detail ?? ''}`,
      submit: (fields) => ({ actions: fields.text('choice') === 'R' ? ('run' as const) : ('skip' as const) }),
    });
  }
}
