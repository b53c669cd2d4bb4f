// The points of an archive, a delete and a restore at which a table's own SQL can run.
import { named, sameName, unknownName } from '../../core/names';
import { namesOf } from '../../core/table';
import type { TableEntry } from '../../directory/definition-schemas';

export const PHASES = ['EXT', 'DEL', 'REST'] as const;
export const POINTS = ['first', 'before', 'after', 'last'] as const;

export type Phase = (typeof PHASES)[number];
export type Point = (typeof POINTS)[number];
export type Action = TableEntry['actions'][number];

export interface ActionEvent {
  name: string;
  phase: Phase;
  point: Point;
  /** What FOP_ACTION and FOP_ACTION_TEXT give. */
  code: number;
  text: string;
  description: string;
}

const OF_PHASE = {
  EXT: { code: 0, short: 'Ext', verb: 'archived' },
  DEL: { code: 5, short: 'Del', verb: 'deleted' },
  REST: { code: 11, short: 'Rest', verb: 'restored' },
};

const OF_POINT = {
  first: { code: 0, name: 'BEFORE_x_1ST_ROW', text: 'BefxFirstRow', words: 'before the first row' },
  before: { code: 2, name: 'BEFORE_x_ROW', text: 'BefxRow', words: 'before each row' },
  after: { code: 3, name: 'AFTER_x_ROW', text: 'AftxRow', words: 'after each row' },
  last: { code: 4, name: 'AFTER_x_LAST_ROW', text: 'AftxLastRow', words: 'after the last row' },
};

export function eventAt(phase: Phase, point: Point): ActionEvent {
  const [{ code, short, verb }, own] = [OF_PHASE[phase], OF_POINT[point]];
  return {
    ...{ phase, point, name: own.name.replace('x', phase), code: code + own.code },
    ...{ text: own.text.replace('x', short), description: `${own.words} is ${verb}` },
  };
}

export const EVENTS = PHASES.flatMap((phase) => POINTS.map((point) => eventAt(phase, point)));

export const isRowEvent = ({ point }: ActionEvent): boolean => point === 'before' || point === 'after';

/** Of several actions for one event the last counts. One whose `sharing` names an event has that one's statement. */
export function statementFor(actions: readonly Action[], event: string): string {
  const find = (name: string) => actions.findLast((each) => sameName(each.event, name));
  const own = find(event);
  return ((own && find(own.sharing)) ?? own)?.sql.trim() ?? '';
}

export type Statements = Partial<Record<Point, string>>;

export function statementsOf(actions: readonly Action[], phase: Phase): Statements | undefined {
  const stray = actions.find(({ event }) => named(EVENTS, event).length === 0);
  if (stray)
    throw unknownName(`An action has the unknown event ${stray.event}.`, stray.event, namesOf(EVENTS));
  const all = POINTS.map((point) => [point, statementFor(actions, eventAt(phase, point).name)] as const);
  const given = all.filter(([, text]) => text !== '');
  return given.length > 0 ? Object.fromEntries(given) : undefined;
}

/** All that a process needs to run its actions. It can be stored, for a restart. */
export interface ActionPlan {
  phase: Phase;
  /** By the name that the file has for the table. */
  tables: Record<string, { statements: Statements; variables: Record<string, string> }>;
  /** The FOP_ variables that hold for the whole run. */
  variables: Record<string, string | number>;
  /** The definition's variables, as SQL text. */
  substitutions: Record<string, string>;
}

export function actionLines({ phase, tables }: ActionPlan): string[] {
  return Object.entries(tables).flatMap(([table, { statements }]) =>
    POINTS.flatMap((point) =>
      statements[point]
        ? `${table}, ${eventAt(phase, point).description}: ${statements[point].replace(/\s+/g, ' ')}`
        : [],
    ),
  );
}
