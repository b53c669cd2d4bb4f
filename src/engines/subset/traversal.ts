import { columnNamed, linkTo, type Link, type Relationship, type Table } from '../../core/table';
import type { Task } from '../../core/task';
import type { Arrivals, Candidates } from '../../sources/extract/candidates';
import type { Selection } from '../../sources/extract/copier';
import type { TakenRows } from '../../sources/extract/description';
import type { ExtractWriter } from '../../sources/extract/extract-writer';
import type { Criteria } from '../../sources/query';
import { hasCriteria } from '../definitions/criteria';
import type { Plan, PlannedTable, Route } from '../definitions/plan';
import { spellingsOf, type RowList } from '../definitions/row-list';
import { hasLooseParents } from '../definitions/steps';

export interface Seed {
  rowList: RowList | undefined;
  /** The rows that meet the criteria are taken as well as the listed ones. */
  withCriteria: boolean;
}

/** One way into a table, from some rows that are in the extract. */
interface Approach {
  route: Route;
  from: TakenRows<Relationship>[];
}

/**
 * Takes the rows of a plan, a wave of key sets at a time. A row enters once and keeps the mark that it came with:
 * taken for itself, so that its children follow, or only as a parent. docs/subsets.md gives the rules.
 */
export class Traversal {
  readonly taken: TakenRows<Relationship>[] = [];
  /** Tables in which rows were looked for, and how many parents a row limit kept out of each. */
  readonly searched = new Set<Table>();
  readonly parentsLeftOut = new Map<Table, number>();
  private readonly judged = new Map<Table, number>();
  private total = 0;
  private label = '';

  constructor(
    private readonly plan: Plan,
    private readonly criteria: ReadonlyMap<Table, Criteria>,
    private readonly writer: ExtractWriter,
    private readonly task: Task,
  ) {
    writer.onProgress = (rows) => task.progress(this.label, this.total + rows);
  }

  async run(seed: Seed): Promise<void> {
    const { taken, plan } = this;
    await this.takeSeed(seed);
    const expanded = { down: 0, up: 0, q2: 0 };
    const next = (phase: keyof typeof expanded): TakenRows<Relationship>[] => {
      const fresh = taken.slice(expanded[phase]);
      expanded[phase] = taken.length;
      return fresh;
    };
    while (expanded.up < taken.length) {
      while (expanded.down < taken.length)
        await this.wave(
          'child',
          next('down').filter(({ onlyAsParent }) => !onlyAsParent),
          plan.routes,
        );
      while (expanded.up < taken.length)
        await this.wave(
          'parent',
          next('up'),
          plan.routes.filter(({ entry }) => entry.q1),
        );
      await this.wave(
        'child',
        next('q2').filter(({ onlyAsParent }) => onlyAsParent),
        plan.routes.filter(({ entry }) => entry.q2),
      );
    }
    for (const planned of plan.tables.filter(({ entry }) => entry.reference)) await this.takeInOrder(planned);
  }

  private note(table: Table, count: number, relationship?: Relationship, onlyAsParent = false): void {
    const last = this.writer.rowCount(table);
    if (count > 0) this.taken.push({ table, first: last - count + 1, last, onlyAsParent, relationship });
    this.total += count;
  }

  private begin(table: Table): void {
    this.searched.add(table);
    this.label = `Reading ${table.label}`;
    this.task.progress(this.label, this.total);
  }

  /** The source samples and limits the rows, so that only those that are wanted travel. */
  private async takeInOrder({ table, entry: { everyNth, rowLimit: limit } }: PlannedTable): Promise<void> {
    this.begin(table);
    const ordered = (everyNth ?? limit) ? { everyNth, limit } : undefined;
    this.note(table, await this.writer.take(table, { criteria: this.criteria.get(table), ordered }));
  }

  private async takeSeed({ rowList, withCriteria }: Seed): Promise<void> {
    const { writer, plan } = this;
    const { table, entry } = plan.start;
    const { group } = plan.definition;
    const isRevisited = plan.routes.some(({ relationship }) => relationship.child === table);
    if (!rowList && !group && !(entry.everyNth && isRevisited)) return this.takeInOrder(plan.start);

    this.begin(table);
    const candidates = await writer.candidates(table);
    if (!rowList || (withCriteria && hasCriteria(entry))) {
      await candidates.add({ criteria: this.criteria.get(table) });
      await this.sample(plan.start, candidates);
    }
    if (rowList) {
      const { columns, keys } = rowList;
      await candidates.add({
        keys: await writer.listedKeys(columns, [keys.flatMap((key) => spellingsOf(key, columns))]),
      });
      await candidates.dropRepeats(candidates.all);
    }
    if (group) await candidates.keepGroups(columnNamed(table, group.column), group.values, group.rows);
    if (entry.rowLimit) await candidates.keepFirst(entry.rowLimit);
    this.note(table, await candidates.admit(candidates.all));
    await candidates.clear();
  }

  private async sample({ table, entry }: PlannedTable, candidates: Candidates): Promise<void> {
    if (entry.everyNth)
      this.judged.set(table, await candidates.keepEveryNth(entry.everyNth, this.judged.get(table) ?? 0));
  }

  /** Takes the children, or the parents, of some rows. */
  private async wave(
    role: Link['role'],
    frontier: readonly TakenRows<Relationship>[],
    routes: readonly Route[],
  ): Promise<void> {
    const approaches = routes.flatMap((route): Approach[] => {
      const { relationship, entry } = route;
      const near = role === 'child' ? relationship.parent : relationship.child;
      // The one parent of a row that came down this way is in already.
      const cameDown = (rows: TakenRows<Relationship>): boolean =>
        role === 'parent' && rows.relationship === relationship && !rows.onlyAsParent;
      const from = frontier.filter((rows) => rows.table === near && !cameDown(rows));
      return from.length === 0 || (role === 'child' && entry.childLimit === 0) ? [] : [{ route, from }];
    });
    for (const planned of this.plan.tables) {
      const own = approaches.filter(({ route }) => route.relationship[role] === planned.table);
      if (own.length === 0) continue;
      this.begin(planned.table);
      const { rowLimit, everyNth } = planned.entry;
      const needsSifting =
        role === 'child' &&
        (everyNth !== undefined ||
          own.some(({ route }) => route.entry.childLimit !== undefined || this.remembersKept(route)));
      if (rowLimit !== undefined || needsSifting) await this.takeSifted(planned, role, own);
      else {
        for (const approach of own) {
          const count = await this.writer.take(planned.table, await this.selection(role, approach));
          this.note(planned.table, count, approach.route.relationship, role === 'parent');
        }
      }
    }
  }

  /** A child that was reached from one parent does not bring its other parents by the same relationship. */
  private remembersKept(route: Route): boolean {
    return route.entry.q1 && hasLooseParents(route);
  }

  private keptBy(route: Route): string {
    return `kept by ${this.plan.routes.indexOf(route)}`;
  }

  private async selection(role: Link['role'], { route, from }: Approach): Promise<Selection> {
    const { relationship, entry } = route;
    const except = role === 'parent' && this.remembersKept(route) ? this.keptBy(route) : undefined;
    const keys = await this.writer.keysFor(linkTo(role, relationship), from, except);
    const method = entry[`${role}Access`];
    return {
      criteria: role === 'child' ? this.criteria.get(relationship.child) : undefined,
      keys: { ...keys, method: method === 'auto' ? undefined : method, keysPerQuery: entry[`${role}Keys`] },
    };
  }

  /** The candidates of all ways into a table are merged in key order, so that limits cut the same rows every time. */
  private async takeSifted(
    planned: PlannedTable,
    role: Link['role'],
    approaches: readonly Approach[],
  ): Promise<void> {
    const { table, entry } = planned;
    const candidates = await this.writer.candidates(table);
    const arrived = new Map<Relationship, Arrivals>();
    for (const approach of approaches) {
      const { route } = approach;
      const selection = await this.selection(role, approach);
      const arrivals = await candidates.add(selection);
      arrived.set(route.relationship, arrivals);
      if (role === 'parent') continue;
      const { childLimit } = route.entry;
      if (childLimit !== undefined)
        await candidates.keepFirstOfEach(selection.keys?.columns ?? [], childLimit, arrivals);
      if (this.remembersKept(route)) await candidates.remember(this.keptBy(route), arrivals);
    }
    if (approaches.length > 1) await candidates.dropRepeats(candidates.all);
    await candidates.dropPresent();
    if (role === 'child') await this.sample(planned, candidates);
    const leftOut =
      entry.rowLimit === undefined
        ? 0
        : await candidates.keepFirst(entry.rowLimit - this.writer.rowCount(table));
    if (role === 'parent' && leftOut > 0)
      this.parentsLeftOut.set(table, Math.max(leftOut, this.parentsLeftOut.get(table) ?? 0));
    for (const [relationship, arrivals] of arrived)
      this.note(table, await candidates.admit(arrivals), relationship, role === 'parent');
    await candidates.clear();
  }
}
