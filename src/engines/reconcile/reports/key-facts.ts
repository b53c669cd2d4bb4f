import { zeroFilled } from '../../../core/calendar';
import { cycleOf, runOf, type CycleId } from '../../../core/cycle-id';
import { atPlace, itemNamed } from '../../../core/definition-fault';
import { KinsetError } from '../../../core/errors';
import { named } from '../../../core/names';
import { namesOf } from '../../../core/table';
import { pad } from '../../../core/text-width';
import { localTimestamp } from '../../../core/wording';
import { codeOfRule, type KeyVerdict } from '../judge';
import { keyShown, SEGMENT_MARK } from '../keys';
import type { ItemType, Level, Model } from '../model';
import { printedTime } from '../printed-values';
import type { Formatter } from './formats';

/** Something that a report or a message can say of a key. */
export interface KeyFact {
  name: string;
  heading: string;
  type: ItemType;
  of: (verdict: KeyVerdict) => string | null;
}

export interface Reporting {
  model: Model;
  level: Level;
  format: Formatter;
  cycle: () => CycleId;
}

export const statusOf = ({ code }: KeyVerdict): string => (code > 0 ? 'OUT OF BALANCE' : 'IN BALANCE');

/** The facts of a level, and the lines that insert them. */
export class KeyFacts {
  readonly segments: KeyFact[];
  readonly items: KeyFact[];
  readonly variances: KeyFact[];
  private readonly all: KeyFact[];
  private readonly messages: Map<number, ((verdict: KeyVerdict) => string)[]>;

  constructor(readonly reporting: Reporting) {
    const { model, level, cycle } = reporting;
    const fact = (name: string, type: ItemType, of: KeyFact['of'], heading = name): KeyFact => ({
      name,
      heading,
      type,
      of,
    });
    this.segments = model.keyNames
      .slice(0, level.segments)
      .map((name, at) => fact(name, 'text', ({ key }) => key.split(SEGMENT_MARK)[at] ?? ''));
    this.items = level.allItems.map(({ name, label, type, index }) =>
      fact(name, type, ({ values }) => values[index] ?? null, label),
    );
    this.variances = level.allRules.flatMap(({ name, check }, at) =>
      check === undefined
        ? []
        : fact(
            `${name}.variance`,
            'amount',
            ({ results }) => results[at]?.variance ?? null,
            `${name} off by`,
          ),
    );
    this.all = [
      ...[...this.items, ...this.segments, ...this.variances],
      ...this.items.map(({ name, heading }) => fact(`${name}.name`, 'text', () => heading)),
      ...level.allRules.map(({ name }, at) =>
        fact(`${name}.status`, 'text', ({ results }) => results[at]?.status ?? null, name),
      ),
      ...[
        fact('key', 'text', ({ key }) => keyShown(key)),
        fact('status', 'text', statusOf),
        fact('note', 'text', ({ note }) => note),
      ],
      ...[
        fact('code', 'text', ({ code }) => String(code), 'RC'),
        fact('messages', 'text', (verdict) => this.messagesOf(verdict).join(' ')),
      ],
      fact('rules', 'text', ({ fired }) => namesOf(fired.filter((rule) => codeOfRule(rule) > 0)).join(', ')),
      ...[
        fact('cycle', 'text', () => zeroFilled(cycleOf(cycle()), 8)),
        fact('run', 'text', () => zeroFilled(runOf(cycle()), 3)),
      ],
      ...[
        fact('job', 'text', () => model.definition.name),
        fact('date', 'date', () => localTimestamp().slice(0, 10)),
      ],
      fact('time', 'time', () => printedTime(localTimestamp().slice(0, 19)) ?? null),
    ];
    this.messages = new Map(
      Object.entries(level.messages ?? {}).map(([code, lines]) =>
        atPlace([...(code in (model.definition.messages ?? {}) ? [] : level.place), 'messages', code], () => {
          if (!/^\d{1,4}$/.test(code)) throw new KinsetError('Messages are listed under their return codes.');
          if ([lines].flat().some((line) => /\{messages\b/i.test(line)))
            throw new KinsetError('A message cannot insert the messages.');
          return [Number(code), [lines].flat().map((line) => this.template(line))];
        }),
      ),
    );
  }

  named(name: string): KeyFact {
    return itemNamed(this.all, name, 'item or fact');
  }

  shown({ of, type }: KeyFact, verdict: KeyVerdict): string {
    const value = of(verdict);
    return value === null ? '' : this.reporting.format(value, type);
  }

  /** `{name}` inserts a fact, and `{name:12}` fills it to a width. Two braces are one. */
  template(text: string, more: readonly KeyFact[] = []): (verdict: KeyVerdict) => string {
    const pieces = text.split(/(\{\{|\}\}|\{[^{}]*\})/).map((piece, at) => {
      if (at % 2 === 0 || piece === '{{' || piece === '}}')
        return () => (at % 2 === 0 ? piece : piece.charAt(0));
      const [, name = '', width = '0'] = /^\{(.*?)(?::(\d{1,4}))?\}$/.exec(piece) ?? [];
      const fact = named(more, name.trim())[0] ?? this.named(name.trim());
      return (verdict: KeyVerdict) =>
        pad(
          this.shown(fact, verdict),
          Number(width),
          fact.type === 'amount' || fact.type === 'count' ? 'right' : 'left',
        );
    });
    return (verdict) => pieces.map((piece) => piece(verdict)).join('');
  }

  /** The lines of each code that the key got, and those of 0. */
  messagesOf(verdict: KeyVerdict): string[] {
    if (this.messages.size === 0) return [];
    return [...new Set([0, ...verdict.fired.map(codeOfRule)])]
      .flatMap((code) => this.messages.get(code) ?? [])
      .map((line) => line(verdict));
  }
}
