import { cycleId, cycleIn, cycleOf, LAST_RUN } from '../../../core/cycle-id';
import { atPlace, DefinitionFault, itemNamed } from '../../../core/definition-fault';
import { itemAt, KinsetError } from '../../../core/errors';
import { plus } from '../../../core/exact';
import { namesOf } from '../../../core/table';
import { pad } from '../../../core/text-width';
import { listed } from '../../../core/wording';
import { definitionNamed } from '../../../directory/definitions';
import { cyclesOf, historyRows, type Entity } from '../../../directory/history';
import type { Analysis, Prefix } from '../../../directory/reconciliation-schema';
import { today } from '../../archive/retention';
import { keyShown, prefixOf, SEGMENT_MARK } from '../keys';
import { formatterFor } from '../reports/formats';
import { storedItem } from '../run-history';
import { columnReader, flagTest, type Series } from './statistics';
import { entityNamed, rowsMatching } from './stored-history';

export interface AnalysisRow {
  level: number;
  key: string;
  /** Nothing in a level that adds all items together. */
  item: string | null;
  values: Series;
  /** For each cycle, the codes of the rules that flag it. */
  flags: string[];
  figures: Series;
  messages: string[];
}

export type AnalysisRun = Partial<Record<'cycle' | 'from' | 'through', string | undefined>>;

function cyclesFor(
  { cycleTable, cycles: count, current = 'newest' }: Analysis,
  entity: Entity,
  given: string | undefined,
): number[] {
  const stored = [...new Set(cyclesOf(entity.name).map(({ cycle }) => cycleOf(cycle)))];
  const table =
    cycleTable === undefined
      ? stored
      : atPlace(['cycleTable'], () => definitionNamed('cycle-table', cycleTable).definition.cycles);
  const ofKey = (key: string): number =>
    Math.max(0, ...Array.from(rowsMatching(entity, { key }), ({ cycle }) => cycleOf(cycle)));
  const wanted = given
    ? cycleOf(cycleIn(given))
    : typeof current === 'object'
      ? ofKey(current.key)
      : current === 'today'
        ? cycleOf(cycleIn(today()))
        : (table.findLast((cycle) => stored.includes(cycle)) ?? 0);
  if (!table.includes(wanted))
    throw new KinsetError(
      wanted === 0
        ? `${entity.name} has no such cycle to start from.`
        : `The cycle ${wanted} is not in ${cycleTable ?? `the history of ${entity.name}`}.`,
      { field: 'cycle' },
    );
  return table.slice(0, table.indexOf(wanted) + 1).slice(-count);
}

/** Making one checks its columns and rules. */
export class Analyser {
  private readonly columns;
  private readonly tests;

  constructor(private readonly definition: Analysis) {
    const { columns = [], rules = [], cycles, levels = [] } = definition;
    this.columns = columns.map((column, at) => atPlace(['columns', at], () => columnReader(column, cycles)));
    this.tests = rules.map((rule, at) => ({
      rule,
      holds: atPlace(['rules', at], () => flagTest(rule, columns)),
    }));
    const isLonger = (level: Prefix, at: number): boolean =>
      (['segments', 'length'] as const).some(
        (part) => (level[part] ?? 0) > (levels[at - 1]?.[part] ?? Infinity),
      );
    if (levels.some(isLonger))
      throw new DefinitionFault(
        ['levels', levels.findIndex(isLonger)],
        'Its key is longer than that of the level before.',
      );
  }

  private rowFor(
    level: number,
    key: string,
    item: string | null,
    values: Series,
    cycles: readonly number[],
  ): AnalysisRow {
    const whole = [...Array<null>(this.definition.cycles - values.length).fill(null), ...values];
    const figures = this.columns.map((read) => read(whole));
    const flagged = values.map((value) =>
      this.tests.filter(({ holds }) => value !== null && holds(value, figures)).map(({ rule }) => rule),
    );
    const lacking = this.definition.missing ? cycles.filter((_, at) => values[at] === null) : [];
    return {
      ...{ level, key: keyShown(key), item, values, figures },
      flags: flagged.map((rules) => rules.map(({ code, message }) => code ?? (message ? '' : '*')).join('')),
      messages: [
        ...flagged.flatMap((rules, at) =>
          rules.flatMap(({ message }) => (message ? `${itemAt(cycles, at)}: ${message}` : [])),
        ),
        ...(lacking.length > 0 ? [`No value is stored for ${listed(lacking.map(String))}.`] : []),
      ],
    };
  }

  private *rowsOfLevel(
    entity: Entity,
    items: readonly string[],
    cycles: readonly number[],
    level: number,
    { from, through }: AnalysisRun,
  ): Generator<AnalysisRow> {
    const prefix = this.definition.levels?.[level] ?? {};
    const blank = (): Series[] => items.map(() => cycles.map(() => null));
    const add = (a: Series, b: Series): Series =>
      a.map((value, at) => (value && b[at] ? plus(value, b[at]) : (value ?? b[at] ?? null)));
    let [name, key, sums, own]: [string | undefined, string | undefined, Series[], Series[]] = [
      undefined,
      undefined,
      blank(),
      blank(),
    ];
    const ended = (): AnalysisRow[] => {
      const shown = name;
      if (shown === undefined) return [];
      return level > 0
        ? [this.rowFor(level + 1, shown, null, sums.reduce(add), cycles)]
        : items.map((item, at) => this.rowFor(1, shown, item, itemAt(sums, at), cycles));
    };
    const endKey = (): void =>
      void ([sums, own] = [sums.map((series, at) => add(series, itemAt(own, at))), blank()]);
    for (const row of historyRows(entity.name, [
      cycleId(itemAt(cycles, 0)),
      cycleId(itemAt(cycles, -1), LAST_RUN),
    ])) {
      const [place, flat] = [cycles.indexOf(cycleOf(row.cycle)), row.key.replaceAll(SEGMENT_MARK, '')];
      if (place < 0 || (from && flat < from) || (through && flat.slice(0, through.length) > through))
        continue;
      if (row.key !== key) endKey();
      if (prefixOf((key = row.key), prefix) !== name) {
        yield* ended();
        [name, sums] = [prefixOf(key, prefix), blank()];
      }
      // A later run of a cycle takes the place of an earlier one.
      for (const [at, item] of items.entries()) itemAt(own, at)[place] = storedItem(row, item);
    }
    endKey();
    yield* ended();
  }

  run(given: AnalysisRun = {}): { cycles: number[]; rows: Generator<AnalysisRow> } {
    const { definition } = this;
    const entity = atPlace(['entity'], () => entityNamed(definition.entity));
    const summed = Object.entries(entity.items).flatMap(([name, type]) =>
      type === 'amount' || type === 'count' ? { name } : [],
    );
    const items = namesOf(
      definition.items?.map((name) => atPlace(['items'], () => itemNamed(summed, name, 'amount or count'))) ??
        summed,
    );
    if (items.length === 0) throw new DefinitionFault(['entity'], `${entity.name} has no amount or count.`);
    const [cycles, range] = [
      cyclesFor(definition, entity, given.cycle),
      { from: given.from || definition.from, through: given.through || definition.through },
    ];
    const levels = Array.from({ length: definition.levels?.length || 1 }, (_, level) =>
      this.rowsOfLevel(entity, items, cycles, level, range),
    );
    function* rows(): Generator<AnalysisRow> {
      for (const level of levels) yield* level;
    }
    return { cycles, rows: rows() };
  }

  /** The report, a line at a time. `note` is told of each row. */
  *lines(given: AnalysisRun, note: (row: AnalysisRow) => void = () => undefined): Generator<string> {
    const [{ cycles, rows }, { name, columns = [], formats }] = [this.run(given), this.definition];
    const format = formatterFor(formats);
    const line = (
      key: string,
      item: string,
      cells: readonly string[],
      flags: readonly string[] = [],
    ): string =>
      `${pad(key, 14)} ${pad(item, 10)}${cells.map((cell, at) => ` ${pad(cell, 10, 'right')}${pad(flags[at] ?? '', 1)}`).join('')}`.trimEnd();
    let level = 0;
    yield `Analysis ${name}, cycle ${itemAt(cycles, -1)}`;
    for (const row of rows) {
      note(row);
      if (row.level > level)
        yield* [
          '',
          line(`Level ${(level = row.level)}`, 'Item', [...cycles.map(String), ...namesOf(columns)]),
        ];
      yield line(
        row.key,
        row.item ?? 'all',
        [...row.values, ...row.figures].map((value) => (value === null ? '' : format(value, 'amount'))),
        row.flags,
      );
      yield* row.messages.map((message) => `  ${message}`);
    }
  }
}

export const isFlagged = ({ flags, messages }: AnalysisRow): boolean =>
  messages.length > 0 || flags.some(Boolean);
