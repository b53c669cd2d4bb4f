import { KinsetError } from '../../core/errors';
import { unknownName } from '../../core/names';
import type { LineCommandDefinition } from './panel-definition';

export const LINE_FIELD_WIDTH = 3;

export interface TypedLineCommand<Place> {
  field: string;
  text: string;
  place: Place;
}

/** A line command with all its parts: a block has two ends, and a copy or move a destination. */
export interface LineCall<Place> {
  command: LineCommandDefinition;
  /** As it was spelt. */
  word?: string;
  first: Place;
  /** The other end of a block. */
  last: Place | undefined;
  count: number | undefined;
  destination?: { place: Place; after: boolean };
  fields: string[];
}

export interface LineCalls<Place> {
  calls: LineCall<Place>[];
  /** What is missing before any of them can run. */
  waitingFor?: string;
}

function parse({ field, text }: TypedLineCommand<unknown>, declared: readonly LineCommandDefinition[]) {
  const typed = text.trim().toUpperCase();
  const spelt = (spelling: string) =>
    declared.find(({ name, block, variants }) => [name, block, ...variants].includes(spelling));
  const endless = !spelt(typed) && typed.endsWith('A') && spelt(typed.slice(0, -1))?.count === 'levels';
  const [, word = text.trim(), digits] = spelt(typed)
    ? ['', typed]
    : endless
      ? ['', typed.slice(0, -1), 'Infinity']
      : (/^([A-Z]+)(\d{1,5})?$/.exec(typed) ?? []);
  const command = spelt(word);
  if (!command) {
    const names = declared.map(({ name }) => name);
    const { message } = unknownName(`${word} is not a line command here.`, word, names);
    throw new KinsetError(`${message} Type / to list them, or RESET to clear it.`, { field });
  }
  const isBlock = word === command.block;
  const count = digits === undefined ? undefined : Number(digits);
  if (count !== undefined && (!command.count || (isBlock && command.count === 'lines'))) {
    throw new KinsetError(`${word} takes no number.`, { field });
  }
  if (count === 0) throw new KinsetError(`The number after ${word} must be at least 1.`, { field });
  return { command, word, isBlock, count };
}

/** Pairs up block ends and destinations, given in the order of their lines. A fault names its field. */
export function readLineCommands<Place>(
  typed: readonly TypedLineCommand<Place>[],
  declared: readonly LineCommandDefinition[],
  obstacle: (command: LineCommandDefinition, place: Place) => string | undefined = () => undefined,
): LineCalls<Place> {
  const calls: LineCall<Place>[] = [];
  let open: LineCall<Place> | undefined;
  let inside: string | undefined;
  for (const entry of typed) {
    const { field, place } = entry;
    const { command, word, isBlock, count } = parse(entry, declared);
    const reason = obstacle(command, place);
    if (reason) throw new KinsetError(`${reason} RESET clears the line command.`, { field });
    if (open && isBlock && command === open.command) {
      if (inside)
        throw new KinsetError(`No line command may stand inside the ${command.block ?? ''} block.`, {
          field: inside,
        });
      if (count && open.count && count !== open.count) {
        throw new KinsetError('The numbers at the two ends of the block differ.', { field });
      }
      Object.assign(open, { last: place, count: count ?? open.count, fields: [...open.fields, field] });
      open = undefined;
    } else {
      calls.push({ command, word, first: place, last: undefined, count, fields: [field] });
      if (open) inside ??= field;
      else if (isBlock) open = calls.at(-1);
    }
  }
  if (open)
    return { calls: [], waitingFor: `Type ${open.command.block ?? ''} on the other end of the block` };
  return withDestination(calls);
}

function withDestination<Place>(calls: LineCall<Place>[]): LineCalls<Place> {
  const [traveller, secondTraveller] = calls.filter(({ command }) => command.travels);
  const [target, secondTarget] = calls.filter(({ command }) => command.destination);
  const extra = secondTraveller ?? secondTarget;
  if (extra)
    throw new KinsetError('Only one copy or move, with one A or B, can be made at a time.', {
      field: extra.fields[0],
    });
  if (!traveller) return target ? { calls: [], waitingFor: 'Mark the lines that go there' } : { calls };
  if (!target) return { calls: [], waitingFor: 'Type A (after) or B (before) where the lines go' };
  traveller.destination = { place: target.first, after: target.command.destination === 'after' };
  traveller.fields.push(...target.fields);
  return { calls: calls.filter((call) => call !== target) };
}

export function waitingMessage(waitingFor: string): string {
  return `${waitingFor}, or RESET to clear the line commands.`;
}

/** `J Join  D Delete  / More`, for the foot of a panel. */
export function lineCommandHints(commands: readonly LineCommandDefinition[]): string {
  const hints = commands.flatMap(({ name, hint }) => (hint ? `${name} ${hint}` : []));
  return [...hints, ...(hints.length < commands.length ? ['/ More'] : [])].join('  ');
}
