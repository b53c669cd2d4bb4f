import { basename } from 'node:path';
import { atPlace, DefinitionFault, type Place } from '../../core/definition-fault';
import { KinsetError } from '../../core/errors';
import { magnitude, percentOf } from '../../core/exact';
import { named, sameName, unknownName } from '../../core/names';
import { excerpt } from '../../core/wording';
import type {
  Group,
  ItemDefinition,
  LevelDefinition,
  Reconciliation,
  RecordAction,
  RuleDefinition,
  SourceDefinition,
} from '../../directory/reconciliation-schema';
import type { Kind } from '../records/language/functions';
import { amountIn } from './printed-values';

export type ItemType = NonNullable<ItemDefinition['type']>;

export interface Item extends ItemDefinition {
  name: string;
  index: number;
  type: ItemType;
  kind: Kind;
  each: NonNullable<ItemDefinition['each']>;
  merge: NonNullable<ItemDefinition['merge']>;
  isExtracted: boolean;
  place: Place;
}

/** The base of a job or one of its further levels, with all that it inherits. */
export interface Level extends LevelDefinition {
  /** The extracted ones come first, and have the same places in every level. */
  allItems: Item[];
  allRules: (RuleDefinition & { place: Place })[];
  place: Place;
}

/** What a definition comes to, as far as that can be said without its sources. */
export interface Model {
  definition: Reconciliation;
  entity: string;
  keyNames: string[];
  extracted: Item[];
  levels: Level[];
}

export const KINDS_OF_ITEMS: Record<ItemType, Kind> = {
  amount: 'N',
  count: 'N',
  time: 'N',
  text: 'C',
  date: 'D',
};

/** What a history item can be, besides a stored item. */
export const HISTORY_FACTS: Record<string, ItemType> = {
  cycle: 'text',
  'run date': 'date',
  'run time': 'time',
};

export const actionsIn = (group: Group): RecordAction[] => [
  ...(group.do ?? []),
  group,
  ...(group.groups ?? []).flatMap(actionsIn),
];

export function sourceName({ name, open, table, history }: SourceDefinition, index: number): string {
  const [first] = [open ?? []].flat();
  return (
    name ??
    table ??
    (history ? 'history' : first === undefined ? `source ${index + 1}` : basename(first.replace(/\?.*/, '')))
  );
}

const distinctNames = (names: readonly string[]): string[] =>
  names.filter((name, at) => names.findIndex((other) => sameName(other, name)) === at);

function keyNamesOf({ key, sources }: Reconciliation): string[] {
  if (key) return key;
  const all = sources.flatMap(actionsIn).map((action) => action.key);
  const byName = all.flatMap((each) =>
    typeof each === 'object' && !Array.isArray(each) ? Object.keys(each) : [],
  );
  if (byName.length > 0) return distinctNames(byName);
  const longest = all
    .map((each) => [each ?? []].flat() as string[])
    .reduce((a, b) => (b.length > a.length ? b : a), []);
  const names = longest.map((text, at) => (/^[\p{L}_][\p{L}\d_]*$/u.test(text) ? text : `key${at + 1}`));
  return names.length > 0 ? names : ['key'];
}

function itemsOf(
  definition: Reconciliation,
  extracted: readonly string[],
  settings: ReadonlyMap<string, [ItemDefinition, Place]>,
): Item[] {
  const settingOf = (name: string) => [...settings].find(([own]) => sameName(own, name))?.[1];
  return distinctNames([...extracted, ...settings.keys()]).map((name, index) => {
    const [own = {}, place = ['items', name]] = settingOf(name) ?? [];
    const origin =
      own.history === undefined
        ? undefined
        : (HISTORY_FACTS[own.history.toLowerCase()] ?? settingOf(own.history)?.[0].type);
    const type = own.type ?? origin ?? 'amount';
    const [isSummed, isExtracted] = [type === 'amount' || type === 'count', index < extracted.length];
    const item: Item = {
      ...{ ...own, name, index, type, kind: KINDS_OF_ITEMS[type], isExtracted, place },
      ...{
        each: own.each ?? (isSummed ? 'sum' : 'last'),
        merge: own.merge ?? (isSummed ? 'sum-replace' : 'last'),
      },
      ...{
        decimals: own.decimals ?? (type === 'amount' ? definition.decimals : undefined),
        rounding: own.rounding ?? definition.rounding,
      },
    };
    atPlace(place, () => checkItem(item, extracted));
    return item;
  });
}

function checkItem(
  { name, kind, each, merge, isExtracted, calculate, history, conditional, cycle, mask }: Item,
  extracted: readonly string[],
): void {
  if (kind !== 'N' && (each === 'sum' || merge.startsWith('sum')))
    throw new KinsetError('Only numbers can be summed.');
  if (history !== undefined && (isExtracted || calculate !== undefined))
    throw new KinsetError('A history item is neither extracted nor calculated.');
  if (history === undefined && (cycle ?? mask) !== undefined)
    throw new KinsetError('Only a history item has a cycle or a mask.');
  if (conditional && calculate === undefined) throw new KinsetError('Only a calculation can be conditional.');
  if (!isExtracted && (calculate ?? history) === undefined)
    throw unknownName(
      `No source extracts ${name}, and it is neither calculated nor from history.`,
      name,
      extracted,
    );
}

function levelOf(
  definition: Reconciliation,
  extracted: readonly string[],
  own: LevelDefinition,
  place: Place,
): Level {
  const inherits = place.length > 0 && own.inherit !== false;
  const settings = new Map<string, [ItemDefinition, Place]>();
  const isKept = (name: string): boolean => inherits || extracted.some((each) => sameName(each, name));
  for (const [name, item] of Object.entries(definition.items ?? {}))
    if (isKept(name)) settings.set(name, [item ?? {}, ['items', name]]);
  for (const [name, item] of Object.entries(own.items ?? {}))
    settings.set(name, [{ ...settings.get(name)?.[0], ...item }, [...place, 'items', name]]);
  const placed = (rules: RuleDefinition[] = [], within: Place = []) =>
    rules.map((rule, at) => ({ ...rule, place: [...within, 'rules', at] }));
  const [base, added] = [inherits ? placed(definition.rules) : [], placed(own.rules, place)];
  const twice = added.find((rule) => named(added, rule.name)[0] !== rule);
  if (twice) throw new DefinitionFault(twice.place, `Another rule is called ${twice.name} too.`);
  return {
    ...{ ...own, place, messages: { ...(inherits ? definition.messages : {}), ...own.messages } },
    allItems: itemsOf(definition, extracted, settings),
    allRules: [
      ...base.map((rule) => named(added, rule.name)[0] ?? rule),
      ...added.filter((rule) => named(base, rule.name).length === 0),
    ],
  };
}

function checkMatching({ sources, match }: Reconciliation): void {
  const sides = sources.filter(({ keep }) => keep !== undefined);
  const refuse = (problem: string): DefinitionFault =>
    new DefinitionFault(sides[0] ? ['sources', sources.indexOf(sides[0]), 'keep'] : ['match'], problem);
  if (sides.length === 0 && !match) return;
  const keeps = sources.slice(-2).map(({ keep = 'default' }) => keep);
  if (
    keeps.length < 2 ||
    sources
      .slice(0, -2)
      .some((source) => source.keep ?? actionsIn(source).some(({ key, items }) => key ?? items))
  )
    throw refuse('A match is between the last two sources. Any before them may only set variables.');
  if (keeps.every((keep) => keep === 'default'))
    throw refuse('Give one of the two sources keep: matched, or keep: unmatched.');
  if (keeps.includes('matched') && keeps.includes('unmatched'))
    throw refuse('One side cannot keep the matched keys and the other the unmatched.');
}

export function modelOf(definition: Reconciliation): Model {
  checkMatching(definition);
  const names = distinctNames(
    definition.sources.flatMap(actionsIn).flatMap(({ items = {} }) => Object.keys(items)),
  );
  const base = levelOf(definition, names, definition, []);
  const further = (definition.levels ?? []).map((level, at) =>
    levelOf(definition, names, level, ['levels', at]),
  );
  return {
    ...{ definition, entity: definition.entity ?? definition.name, keyNames: keyNamesOf(definition) },
    extracted: base.allItems.slice(0, names.length),
    levels: [base, ...further],
  };
}

/** An amount, or a percentage of something that is known later. */
export function allowanceIn(text: string): (base: string) => string {
  const amount = amountIn(text.replace(/ *%$/, ''));
  if (amount === undefined || text.trim() === '' || amount.startsWith('-'))
    throw new KinsetError(`${excerpt(text)} is neither an amount nor a percentage.`);
  return text.endsWith('%') ? (base) => percentOf(amount, magnitude(base)) : () => amount;
}
