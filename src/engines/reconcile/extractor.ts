import { DefinitionFault, faultAt, type Place } from '../../core/definition-fault';
import { itemAt, KinsetError, throwIfCancelled } from '../../core/errors';
import { Refusal } from '../../core/expression';
import { sameName } from '../../core/names';
import type { Task } from '../../core/task';
import { valueText, type Row } from '../../core/value';
import { listed } from '../../core/wording';
import type { Group, SourceDefinition } from '../../directory/reconciliation-schema';
import { Undecodable } from '../../sources/files/undecodable';
import type { Values } from './accumulation';
import { feedsOf, historyFeed, type Feed, type FeedContext } from './feeds';
import { KeyBreaks, type SourceCounts } from './key-breaks';
import { actionsIn, sourceName } from './model';
import { ActionCompiler, inTurn, RecordFault, type Step, type Workings } from './record-actions';
import { RecordState, SKIP_RECORD } from './record-names';

export interface Extraction extends Pick<Workings, 'model' | 'variables' | 'tables' | 'setCycle' | 'trace'> {
  context: FeedContext;
  task: Task;
  emit: (source: number, segments: readonly string[], values: Values) => void;
  /** The definition is only checked against its sources, and no record is read. */
  isCheck: boolean;
}

interface CompiledGroup {
  passes: () => boolean;
  act: Step;
}

/** In which order a record is offered to the groups when keys come after their details, and where the next one starts. */
export function offerInRotation(count: number, start: number, offer: (group: number) => boolean): number {
  let [next, hasPassedAll] = [start, true];
  for (let tried = 0; tried < count; tried++) {
    const group = (start + tried) % count;
    if (offer(group)) next = (group + 1) % count;
    else hasPassedAll = false;
    if (hasPassedAll && group === count - 1) break;
  }
  return next;
}

/** Reads one source, and hands on its values by key. */
export class Extractor {
  readonly counts: SourceCounts;
  readonly notes = { findings: new Array<string>(), warnings: new Array<string>() };
  private readonly source: SourceDefinition;
  private readonly place: Place;
  private readonly state = new RecordState();
  private readonly breaks: KeyBreaks;
  private rows: readonly Row[] = [];
  private at = 0;
  private isSelected = false;

  constructor(
    private readonly index: number,
    private readonly run: Extraction,
  ) {
    const { definition, keyNames, extracted } = run.model;
    const given = itemAt(definition.sources, index);
    const isBare = given.history && actionsIn(given).every(({ key, items }) => !key && !items);
    const quoted = (name: string): string => `"${name}"`;
    const source = (this.source = isBare
      ? {
          ...given,
          key: keyNames.map(quoted),
          items: Object.fromEntries(extracted.map(({ name }) => [name, quoted(name)])),
        }
      : given);
    this.place = ['sources', index];
    this.counts = {
      name: sourceName(source, index),
      read: 0,
      selected: 0,
      keyless: 0,
      nulls: 0,
      disordered: 0,
      duplicates: 0,
    };
    const keys = actionsIn(source).flatMap(({ key }) => (key === undefined ? [] : [key]));
    const widthOf = (key: (typeof keys)[number]): number =>
      typeof key === 'string' || Array.isArray(key)
        ? [key].flat().length
        : Math.max(...Object.keys(key).map((name) => keyNames.findIndex((each) => sameName(each, name)) + 1));
    const segments = Math.max(0, ...keys.map(widthOf));
    if (
      segments > 0 &&
      segments < keyNames.length &&
      !source.decides &&
      definition.sources.some((other) => other !== given)
    )
      throw new DefinitionFault(
        [...this.place, 'key'],
        `It sets ${segments} of the key's ${keyNames.length} segments: ${listed(keyNames)}.`,
      );
    const isMatched = definition.sources.some(({ keep }) => keep) && index >= definition.sources.length - 2;
    const complain = (problem: string): void => {
      if (definition.match?.disorder !== 'warn')
        throw new RecordFault(new Refusal(`${problem} A match needs unique keys in rising order.`));
    };
    this.breaks = new KeyBreaks({
      ...{ items: extracted, segments, counts: this.counts, keysAfter: source.keys === 'after' },
      ...{
        complain: isMatched ? complain : undefined,
        keepsEmpty: segments > 0 && (isMatched || Boolean(source.decides)),
      },
      emit: (key, values) => run.emit(index, key, values),
    });
  }

  private move(records: number): boolean {
    const [{ state }, row] = [this, this.rows[this.at + records]];
    if (!row) return false;
    this.at += records;
    [state.row, state.number] = [row, state.number + records];
    this.run.trace?.(
      `${this.counts.name} ${state.number}: ${row.map((value) => valueText(value ?? '')).join(' | ')}`,
    );
    return true;
  }

  private async compileGroup(compiler: ActionCompiler, group: Group, place: Place): Promise<CompiledGroup> {
    const passes = group.when === undefined ? () => true : compiler.condition(group.when, [...place, 'when']);
    const steps: Step[] = [];
    for (const [at, action] of (group.do ?? []).entries())
      steps.push(...(await compiler.steps(action, [...place, 'do', at])));
    steps.push(...(await compiler.steps(group, place)));
    const isSource = place === this.place;
    if (!isSource || !group.groups) steps.unshift(() => void (this.isSelected = true));
    const groups: CompiledGroup[] = [];
    for (const [at, each] of (group.groups ?? []).entries())
      groups.push(await this.compileGroup(compiler, each, [...place, 'groups', at]));
    if (isSource && this.source.keys === 'after' && groups.length > 0) steps.push(this.rotation(groups));
    else for (const each of groups) steps.push(() => (each.passes() ? each.act() : undefined));
    return { passes, act: inTurn(steps) };
  }

  private rotation(groups: readonly CompiledGroup[]): Step {
    let start = 0;
    // The order depends only on which groups pass, so it is worked out anew after any that has to be waited for.
    const offer = (results: Map<number, boolean>): ReturnType<Step> => {
      let waiting: ReturnType<Step>;
      const next = offerInRotation(groups.length, start, (at) => {
        if (waiting || results.has(at)) return results.get(at) ?? false;
        const { passes, act } = itemAt(groups, at);
        results.set(at, passes());
        if (results.get(at)) waiting = act();
        return results.get(at) ?? false;
      });
      return waiting?.then(() => offer(results)) ?? void (start = next);
    };
    return () => offer(new Map());
  }

  /** Gives what is done with each record. A begin marker is offered to the groups, and an end marker is not. */
  private async compile({ columns, isPrinted: hasLines }: Feed): Promise<Step> {
    const { source, place, state, breaks, run } = this;
    const scope = { definition: run.model.definition, source, place, columns, state };
    const compiler = new ActionCompiler({
      ...run,
      ...scope,
      breaks,
      isPrinted: hasLines,
      move: (records) => this.move(records),
    });
    const first = inTurn(await compiler.steps({ reformat: source.reformat }, place));
    const { when: begin, move = 0 } =
      typeof source.begin === 'object' ? source.begin : { when: source.begin };
    const [begins, ends] = Object.entries({ begin, end: source.end }).map(([name, text]) =>
      text === undefined ? undefined : compiler.condition(text, [...place, name]),
    );
    const { passes, act } = await this.compileGroup(compiler, { ...source, reformat: undefined }, place);
    let isInside = !begins;
    return () => {
      void first();
      if (isInside && ends?.()) return void (isInside = false);
      if (!isInside) {
        if (!begins?.() || (move > 0 && !this.move(move))) return undefined;
        isInside = true;
        if (move > 0) void first();
      }
      return passes() ? act() : undefined;
    };
  }

  private async readRows(step: Step, feed: Feed, reserve: number): Promise<void> {
    const { state, counts } = this;
    while (this.at < this.rows.length - 1 - reserve && this.move(1)) {
      this.isSelected = false;
      try {
        const waiting = step();
        if (waiting) await waiting;
        counts.selected += Number(this.isSelected);
      } catch (error) {
        if (!(error instanceof RecordFault)) throw error;
        if (error.refusal !== SKIP_RECORD)
          throw new UnreadableRecord(`${await feed.placeOf(state.row, state.number)}: ${error.message}`);
        this.run.trace?.('  SKIPPED');
      }
    }
  }

  async read(): Promise<void> {
    const { source, run, state, counts } = this;
    // A record's moves must find their records at hand.
    const reserve = actionsIn(source).reduce(
      (sum, { move = 0 }) => sum + move,
      typeof source.begin === 'object' ? (source.begin.move ?? 0) : 0,
    );
    try {
      for await (const feed of source.history
        ? [historyFeed(run.model, source.history === 'all')]
        : feedsOf(source, run.context)) {
        const step = await this.compile(feed).catch((error: unknown) => {
          // It fitted the file before, so this one is what is wrong.
          throw state.path && error instanceof KinsetError
            ? new UnreadableRecord(`${feed.path} is unlike the files before it. ${error.message}`)
            : error;
        });
        if (run.isCheck) continue;
        [state.path, state.number, this.rows, this.at] = [feed.path, 0, [], -1];
        for await (const batch of feed.batches) {
          throwIfCancelled(run.task.signal);
          run.task.progress(`Reading ${counts.name}`, (counts.read += batch.length));
          [this.rows, this.at] = [
            this.at === this.rows.length - 1 ? batch : [...this.rows.slice(this.at + 1), ...batch],
            -1,
          ];
          await this.readRows(step, feed, reserve);
        }
        await this.readRows(step, feed, 0);
        const { findings = [], warnings = [] } = (await feed.notes?.()) ?? {};
        this.notes.findings.push(...findings);
        this.notes.warnings.push(...warnings);
      }
    } catch (error) {
      throw error instanceof UnreadableRecord || error instanceof Undecodable
        ? error
        : faultAt(this.place, error);
    }
    this.breaks.end();
  }
}

class UnreadableRecord extends KinsetError {}
