import { cycleIn, type CycleId } from '../../core/cycle-id';
import { atPlace, DefinitionFault, itemNamed, type Place } from '../../core/definition-fault';
import { itemAt, messageOf } from '../../core/errors';
import { compileRow, Refusal } from '../../core/expression';
import { named } from '../../core/names';
import { valueText } from '../../core/value';
import { counted } from '../../core/wording';
import type { RecordAction } from '../../directory/reconciliation-schema';
import type { Kind } from '../records/language/functions';
import type { Names } from '../records/language/parser';
import { rawCall, type Term } from '../records/language/terms';
import type { KeyBreaks } from './key-breaks';
import { segmentOf } from './keys';
import { shortest, type LookupTable } from './lookups';
import type { Model } from './model';
import { printedTime } from './printed-values';
import { recordNames, SKIP_RECORD, type RecordScope } from './record-names';
import { onText, parseExpression, unreadable } from './syntax';

/** Only a lookup that reads its table again has to be waited for. */
export type Step = () => Promise<void> | undefined;

/** A value of the record cannot be had. Whoever reads the source knows where that is. */
export class RecordFault extends Error {
  constructor(readonly refusal: Refusal) {
    super(refusal.reason);
  }
}

/** What the actions of a source work on. */
export interface Workings extends RecordScope {
  model: Model;
  tables: readonly LookupTable[];
  breaks: KeyBreaks;

  isPrinted: boolean;
  move(records: number): boolean;
  setCycle(cycle: CycleId): void;
  trace: ((text: string) => void) | undefined;
}

export function inTurn(steps: readonly Step[]): Step {
  const from = (first: number): ReturnType<Step> => {
    for (let at = first; at < steps.length; at++) {
      const waiting = steps[at]?.();
      if (waiting) return waiting.then(() => from(at + 1));
    }
    return undefined;
  };
  return steps.length === 1 ? itemAt(steps, 0) : () => from(0);
}

type Reader = () => string | null;

/** Turns a source's actions into steps, each of which works on the record at hand. */
export class ActionCompiler {
  private readonly names: Names;

  constructor(private readonly workings: Workings) {
    this.names = recordNames(workings);
  }

  private term(text: string, place: Place, kind?: Kind, names = this.names): Term {
    return atPlace(place, () => parseExpression(text, names, kind, this.workings.source));
  }

  private reader({ expression }: Term): Reader {
    const [read, { state }] = [compileRow(expression), this.workings];
    return () => {
      const value = read(state.row);
      if (value instanceof Refusal) throw new RecordFault(value);
      return value as string | null;
    };
  }

  condition(text: string, place: Place, names = this.names): () => boolean {
    const [read, { trace }] = [this.reader(this.term(text, place, 'L', names)), this.workings];
    return () => {
      const passes = read() === 'true';
      trace?.(`  ${text}: ${passes ? 'PASSED' : 'FAILED'}`);
      return passes;
    };
  }

  /** A variable that is not declared takes the kind of the first value that it is given. */
  private assignments(
    texts: Readonly<Record<string, string>>,
    place: Place,
    names = this.names,
  ): () => undefined {
    const { variables, trace, columns } = this.workings;
    const all = Object.entries(texts).map(([name, text]) => {
      if (named(columns, name)[0])
        throw new DefinitionFault([...place, name], `${name} is a column, and so cannot be set.`);
      const [known] = named(variables, name);
      const term = this.term(text, [...place, name], known?.kind, names);
      const variable = known ?? itemAt(variables, variables.push({ name, kind: term.kind, value: null }) - 1);
      return { variable, read: this.reader(term) };
    });
    return () => {
      for (const { variable, read } of all) {
        variable.value = read();
        trace?.(`  ${variable.name} = ${variable.value ?? 'NULL'}`);
      }
    };
  }

  private reformat(
    { at, length, from, numeric }: NonNullable<RecordAction['reformat']>[number],
    place: Place,
  ): Step {
    const { state, isPrinted, trace } = this.workings;
    if (!isPrinted)
      throw new DefinitionFault(
        place,
        'Only the lines of a report can be reformatted. For a column, set a variable.',
      );
    if (from === undefined && !(numeric && length))
      throw new DefinitionFault(place, 'It needs a value (from), or numeric and a length.');
    const read = from === undefined ? undefined : this.reader(this.term(from, [...place, 'from'], 'C'));
    return () => {
      const line = valueText(state.row[0] ?? '');
      const given = read ? (read() ?? '') : line.slice(at - 1);
      const width = length ?? given.length;
      const text = numeric
        ? (read ? given.slice(-width).padStart(width) : given.slice(0, width).padEnd(width)).replace(
            /\D/g,
            '0',
          )
        : given.slice(0, width).padEnd(width);
      state.row = [line.slice(0, at - 1).padEnd(at - 1) + text + line.slice(at - 1 + width)];
      trace?.(`  reformatted: ${valueText(state.row[0] ?? '')}`);
      return undefined;
    };
  }

  private async lookup(
    { table: name, match = {}, when, set, all, otherwise = 'stop' }: NonNullable<RecordAction['lookup']>,
    place: Place,
  ): Promise<Step> {
    const table = atPlace([...place, 'table'], () => itemNamed(this.workings.tables, name, 'table'));
    await table.prepare();
    let current: readonly (string | null)[] = [];
    const placeOf = (column: string): number =>
      table.columns.indexOf(itemNamed(table.columns, column, 'column'));
    const names: Names = {
      ...this.names,
      named: (full) => {
        if (!full.toLowerCase().startsWith(`${table.name.toLowerCase()}.`)) return this.names.named(full);
        const at = placeOf(full.slice(table.name.length + 1));
        return { ...rawCall(itemAt(table.columns, at).kind, [], () => current[at] ?? null), label: full };
      },
    };
    const places = Object.keys(match).map((column) =>
      atPlace([...place, 'match', column], () => placeOf(column)),
    );
    const inputs = Object.entries(match).map(([column, text], at) =>
      this.reader(this.term(text, [...place, 'match', column], table.columns[itemAt(places, at)]?.kind)),
    );
    const passes = when === undefined ? undefined : this.condition(when, [...place, 'when'], names);
    const assign = this.assignments(set, [...place, 'set'], names);
    const fallBack =
      typeof otherwise === 'string' ? undefined : this.assignments(otherwise, [...place, 'otherwise']);
    const look = (): undefined => {
      const values = inputs.map((read) => read());
      let isFound = false;
      for (current of table.rowsWith(places, values)) {
        if (passes && !passes()) continue;
        assign();
        isFound = true;
        if (!all) break;
      }
      this.workings.trace?.(
        `  lookup in ${table.name} of ${values.join(', ')}: ${isFound ? 'FOUND' : 'NOT FOUND'}`,
      );
      if (isFound || otherwise === 'keep') return;
      if (fallBack) return fallBack();
      throw new RecordFault(
        otherwise === 'skip'
          ? SKIP_RECORD
          : new Refusal(`The table ${table.name} has no row for ${values.join(', ') || 'it'}.`),
      );
    };
    return () => (table.isStale ? table.load().then(look) : look());
  }

  /** All values are read before any is taken, so that a record which is skipped leaves nothing. */
  private extraction({ key, items = {}, note, cycle }: RecordAction, place: Place): Step {
    const { model, breaks, trace, source } = this.workings;
    const given =
      typeof key === 'object' ? Object.entries(key) : key === undefined ? [] : [['0', key] as const];
    const isByName = typeof key === 'object' && !Array.isArray(key);
    if (!isByName && given.length > model.keyNames.length)
      throw new DefinitionFault(
        [...place, 'key'],
        `The key has only ${counted(model.keyNames.length, 'segment')}.`,
      );
    const keyNames = model.keyNames.map((name) => ({ name }));
    const places = given.map(([name]) =>
      isByName
        ? atPlace([...place, 'key', name], () => keyNames.indexOf(itemNamed(keyNames, name, 'key segment')))
        : Number(name),
    );
    const segments = given.map(([name, text]) => {
      const term = this.term(text, [...place, 'key', isByName ? name : Number(name)]);
      const read = this.reader(term);
      return term.kind === 'N' ? () => shortest(read() ?? '') : () => segmentOf(read() ?? '');
    });
    const values = Object.entries(items).map(([name, text]) => {
      const item = itemNamed(model.extracted, name, 'item');
      const term = this.term(text, [...place, 'items', name]);
      if (term.kind === 'D' && item.kind === 'N')
        throw new DefinitionFault(
          [...place, 'items', name],
          `This is a date. Under items, give ${name} the type date.`,
        );
      const isClock = item.type === 'time' && term.kind === 'C';
      const typed = isClock
        ? onText('N', term, (time) => printedTime(time) ?? unreadable(term.label ?? name, time, 'a time'))
        : this.term(text, [...place, 'items', name], item.kind);
      return { index: item.index, name, isText: item.kind === 'C', read: this.reader(typed) };
    });
    if (note !== undefined)
      values.push({
        index: model.extracted.length,
        name: 'note',
        isText: true,
        read: this.reader(this.term(note, [...place, 'note'], 'C')),
      });
    const readCycle =
      cycle === undefined ? undefined : this.reader(this.term(cycle, [...place, 'cycle'], 'C'));
    const [texts, taken] = [segments.map(() => ''), values.map((): string | null => null)];
    const setKey = (): void => {
      if (places.length === 0) return;
      trace?.(`  key = ${texts.join(' ')}`);
      breaks.setKey(places, texts);
    };
    return () => {
      for (let at = 0; at < texts.length; at++) texts[at] = segments[at]?.() ?? '';
      for (let at = 0; at < taken.length; at++) taken[at] = values[at]?.read() ?? null;
      if (readCycle) this.takeCycle(readCycle());
      if (source.keys !== 'after') setKey();
      for (let at = 0; at < taken.length; at++) {
        const [own, value = null] = [values[at], taken[at]];
        if (!own) break;
        trace?.(`  ${own.name} = ${value ?? 'NULL'}`);
        if (value !== null) breaks.take(own.index, own.isText ? segmentOf(value) : value);
        else if (!source.history && own.index < model.extracted.length) breaks.takeNull();
      }
      if (source.keys === 'after') setKey();
      return undefined;
    };
  }

  private takeCycle(text: string | null): void {
    try {
      this.workings.setCycle(cycleIn(text ?? ''));
    } catch (error) {
      throw new RecordFault(new Refusal(messageOf(error)));
    }
  }

  async steps(action: RecordAction, place: Place): Promise<Step[]> {
    const { move, reformat = [], set, lookup, key, items, note, cycle } = action;
    const steps: Step[] = [];
    if (move)
      steps.push(() => {
        if (!this.workings.move(move))
          throw new RecordFault(new Refusal(`The source ends before the record that is ${move} further on.`));
        return undefined;
      });
    steps.push(...reformat.map((each, at) => this.reformat(each, [...place, 'reformat', at])));
    if (set) steps.push(this.assignments(set, [...place, 'set']));
    if (lookup) steps.push(await this.lookup(lookup, [...place, 'lookup']));
    if ((key ?? items ?? note ?? cycle) !== undefined) steps.push(this.extraction(action, place));
    return steps;
  }
}
