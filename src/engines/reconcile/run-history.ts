import { cycleText, type CycleId } from '../../core/cycle-id';
import { atPlace, DefinitionFault, itemNamed } from '../../core/definition-fault';
import { KinsetError } from '../../core/errors';
import { minus, plus } from '../../core/exact';
import { LineSorter } from '../../core/line-sorter';
import { named, sameName } from '../../core/names';
import { listed, localTimestamp } from '../../core/wording';
import { storedDefinitions } from '../../directory/definitions';
import {
  changeHistory,
  findEntity,
  historyRows,
  withHistoryOf,
  type Entity,
  type HistoryRow,
} from '../../directory/history';
import type { KeyFilter } from '../../directory/reconciliation-schema';
import { orderFor } from './accumulation';
import { passesFilter, type KeyVerdict } from './judge';
import { keyShown, masked } from './keys';
import { actionsIn, HISTORY_FACTS, KINDS_OF_ITEMS, type Item, type Level, type Model } from './model';
import { printedTime } from './printed-values';

export type RowsOf = (key: string) => HistoryRow[];

export function storedItem({ items }: HistoryRow, name: string): string | null {
  return (
    (Object.hasOwn(items, name)
      ? items[name]
      : Object.entries(items).find(([own]) => sameName(own, name))?.[1]) ?? null
  );
}

const GUARDS: Partial<Record<Item['merge'], [words: string, holds: (order: number) => boolean]>> = {
  'must-differ': ['differ from', (order) => order !== 0],
  'must-exceed': ['exceed', (order) => order > 0],
  'must-be-less': ['be less than', (order) => order < 0],
};

export interface HistoryOptions {
  cycle: CycleId;
  /** In place of what each level stores. */
  store: KeyFilter | undefined;
  isBackOut: boolean;
}

/** What one run reads from history, and what it will store once all its keys are judged. */
export class RunHistory {
  readonly counts = { stored: 0, deleted: 0, reruns: 0, pruned: 0 };
  private readonly entity: Entity;
  private readonly changes = new LineSorter();
  private readonly now = localTimestamp().slice(0, 19);

  constructor(
    private readonly model: Model,
    readonly options: HistoryOptions,
  ) {
    const { entity: name, keyNames, levels } = model;
    const stored = findEntity(name);
    const own = levels.flatMap(({ allItems }) => allItems.filter(({ history }) => history === undefined));
    this.entity = {
      name,
      revision: 0,
      key: keyNames,
      ...stored,
      items: { ...stored?.items, ...Object.fromEntries(own.map((item) => [item.name, item.type])) },
    };
    if (!levels.some((level) => this.isUsedBy(level))) return;
    const isInUse = stored && historyRows(stored.name).next().done !== true;
    if (isInUse && stored.key.length !== keyNames.length)
      throw new KinsetError(
        `The history of ${stored.name} has keys of ${listed(stored.key)}, and this job's are of ${listed(keyNames)}.`,
      );
    this.entity.key = isInUse ? stored.key : keyNames;
    const unlike = own.find(
      (item) => isInUse && KINDS_OF_ITEMS[stored.items[item.name] ?? item.type] !== item.kind,
    );
    if (unlike)
      throw new DefinitionFault(
        unlike.place,
        `In the history of ${name}, ${unlike.name} is of the type ${stored?.items[unlike.name] ?? ''}.`,
      );
    const known = [
      ...Object.keys(HISTORY_FACTS),
      ...Object.keys(this.entity.items),
      ...itemsOfOtherJobs(model),
    ].map((each) => ({ name: each }));
    for (const { history, place } of levels.flatMap(({ allItems }) => allItems))
      if (history !== undefined)
        atPlace([...place, 'history'], () => itemNamed(known, history, `item of ${name} called`));
  }

  storeOf({ history, place }: Level): KeyFilter {
    if (this.model.definition.suspense) return 'none';
    const own = history === undefined ? 'none' : (history?.store ?? 'all');
    return place.length === 0 || own !== 'none' ? (this.options.store ?? own) : own;
  }

  isUsedBy(level: Level): boolean {
    return (
      this.model.definition.suspense === true ||
      this.storeOf(level) !== 'none' ||
      level.allItems.some(({ history }) => history !== undefined)
    );
  }

  reading(level: Level, work: (rowsOf: RowsOf) => void): void {
    if (this.isUsedBy(level)) withHistoryOf(this.entity.name, work);
    else work(() => []);
  }

  private combined(item: Item, value: string | null, old: string | null, key: string): string | null {
    const [words, holds] = GUARDS[item.merge] ?? [];
    if (item.merge === 'sum-add' && this.options.isBackOut && old === null && value !== null)
      throw new KinsetError(
        `The key ${keyShown(key)} has no ${item.name} in this cycle to back out. Nothing was stored.`,
      );
    if (old === null || value === null) return value ?? (item.merge === 'sum-add' || holds ? old : null);
    if (holds && !holds(orderFor(item)(value, old)))
      throw new KinsetError(
        `For the key ${keyShown(key)}, ${item.name} is ${value}, and must ${words ?? ''} the stored ${old}. Nothing was stored.`,
      );
    return item.merge === 'sum-add' ? (this.options.isBackOut ? minus : plus)(old, value) : value;
  }

  /** Combines a key's values with those stored for this cycle, and fills in its history items. */
  read(level: Level, verdict: KeyVerdict, rowsOf: RowsOf): void {
    const { cycle } = this.options;
    const own = masked(verdict.key, level.history?.mask);
    const rows = rowsOf(own);
    const current = this.storeOf(level) === 'none' ? false : rows.find((row) => row.cycle === cycle);
    for (const item of level.allItems) {
      const { index, history, cycle: relative = -1, mask } = item;
      if (current !== false && item.isExtracted)
        verdict.values[index] = this.combined(
          item,
          verdict.values[index] ?? null,
          current ? storedItem(current, item.name) : null,
          own,
        );
      if (history === undefined) continue;
      const all = mask === undefined ? rows : rowsOf(masked(verdict.key, mask));
      const wanted = this.model.definition.suspense ? (item.cycle ?? 0) : relative;
      const row =
        wanted === 0
          ? all.find((each) => each.cycle === cycle)
          : all.filter((each) => each.cycle < cycle)[-wanted - 1];
      if (!row) continue;
      const facts: Record<string, string | undefined> = {
        cycle: cycleText(row.cycle),
        'run date': row.lastRun.slice(0, 10),
        'run time': printedTime(row.lastRun),
      };
      verdict.values[index] = facts[history.toLowerCase()] ?? storedItem(row, history);
      verdict.remarks[index] = `cycle ${cycleText(row.cycle)}`;
    }
  }

  /** Gives the row that is going to be stored, if one is. */
  stage(level: Level, verdict: KeyVerdict, rowsOf: RowsOf): HistoryRow | undefined {
    const [{ cycle }, { counts, now }] = [this.options, this];
    const actions = verdict.fired.flatMap(({ suspense = [] }) => suspense);
    const isStored = actions.includes('add') || passesFilter(this.storeOf(level), verdict);
    if (!isStored && !actions.includes('delete')) return undefined;
    const key = masked(verdict.key, level.history?.mask);
    const rows = rowsOf(key);
    const [[newest], old] = [rows, rows.find((row) => row.cycle === cycle)];
    const change = (...parts: unknown[]): void =>
      this.changes.add(JSON.stringify([key, this.changes.count.toString(36).padStart(8, '0'), ...parts]));
    if (!isStored) {
      if (old) change();
      return void (counts.deleted += Number(old !== undefined));
    }
    if (newest && newest.cycle > cycle && !level.history?.priorCycles)
      throw new KinsetError(
        `The key ${keyShown(key)} has the cycle ${cycleText(newest.cycle)}, which is after ${cycleText(cycle)}. Nothing was stored; priorCycles would allow it.`,
      );
    const own = level.allItems.filter(({ history }) => history === undefined);
    const others = Object.entries(old?.items ?? {}).filter(([name]) => named(own, name).length === 0);
    const values = own.flatMap(({ name, index }) =>
      typeof verdict.values[index] === 'string' ? [[name, verdict.values[index]] as const] : [],
    );
    const row: HistoryRow = {
      ...{
        key,
        cycle,
        items: Object.fromEntries([...others, ...values]),
        note: verdict.note || (old?.note ?? ''),
        code: verdict.code,
      },
      ...{
        job: this.model.definition.name,
        firstRun: old?.firstRun ?? now,
        lastRun: now,
        reruns: old ? old.reruns + 1 : 0,
        isAdjusted: false,
      },
    };
    change(row, level.history?.keep);
    counts.stored++;
    counts.reruns += Number(old !== undefined);
    return row;
  }

  /** All of it in one transaction. */
  commit(): void {
    if (this.changes.count === 0) return;
    changeHistory(this.entity, (writer) => {
      let previous: string | undefined;
      for (const lines of this.changes.sorted()) {
        for (const line of lines) {
          const [key, , row, keep] = JSON.parse(line) as [string, string, HistoryRow?, number?];
          if (key === previous)
            throw new KinsetError(
              `Two keys or levels would both be stored as ${keyShown(key)}, so nothing was. A mask can keep them apart.`,
            );
          previous = key;
          if (row) writer.put(row);
          else writer.remove(key, this.options.cycle);
          if (keep) this.counts.pruned += writer.prune(key, keep);
        }
      }
    });
  }

  close(): void {
    this.changes.close();
  }
}

function itemsOfOtherJobs({ entity }: Model): string[] {
  return storedDefinitions('reconciliation')
    .filter(({ definition }) => sameName(definition.entity ?? definition.name, entity))
    .flatMap(({ definition }) =>
      [definition.items, ...definition.sources.flatMap(actionsIn).map(({ items }) => items)].flatMap(
        (items) => Object.keys(items ?? {}),
      ),
    );
}
