import { FieldError, isFiller, LIMITS, type Field } from '../../../core/record-layout';
import { grouped } from '../../../core/wording';
import { isFieldNamed } from '../layouts/read-layout';

/** A field with those below it, and the room that it takes. */
export interface Item {
  field: Field;
  members: Item[];
  /** The first of the fields that share its bytes, if it redefines one. */
  base: Item | undefined;
  offset: number;
  /** Bytes before it that alignment leaves unused, and the same at the end of each of its elements. */
  slack: number;
  padding: number;
  /** Of one element, with its padding. */
  length: number;
  isVariable: boolean;
}

export const extentOf = ({ field, length }: Item): number => length * (field.occurs ?? 1);

function nested(fields: readonly Field[]): Item[] {
  const [top, open] = [new Array<Item>(), new Array<Item>()];
  for (const field of fields) {
    while ((open.at(-1)?.field.level ?? 0) >= field.level) open.pop();
    const parent = open.at(-1);
    if (parent && parent.field.type !== 'GRP')
      throw new FieldError(parent.field, 'has fields below it, so its type must be GRP.');
    if (open.length >= LIMITS.nesting)
      throw new FieldError(field, `is nested more than ${LIMITS.nesting} deep.`);
    const siblings = parent?.members ?? top;
    const previous = siblings.at(-1);
    const base = field.redefines === undefined ? undefined : (previous?.base ?? previous);
    const rivals = base ? siblings.slice(siblings.lastIndexOf(base)) : [];
    if (
      field.redefines !== undefined &&
      !rivals.some((rival) => isFieldNamed(rival.field, field.redefines ?? ''))
    )
      throw new FieldError(
        field,
        `redefines ${field.redefines}, which is not the field before it on its level.`,
      );
    if (field.dependingOn !== undefined && field.occurs === undefined)
      throw new FieldError(field, 'depends on a count, but has no Occurs.');
    const item = { field, members: [], base, offset: 0, slack: 0, padding: 0, length: 0, isVariable: false };
    siblings.push(item);
    open.push(item);
  }
  return top;
}

const boundaryOf = ({ field, members }: Item): number =>
  members.reduce<number>((most, member) => Math.max(most, boundaryOf(member)), field.boundary ?? 1);
const upTo = (offset: number, boundary: number): number => (boundary - (offset % boundary)) % boundary;

function measure(items: readonly Item[], start: number): number {
  let end = start;
  for (const item of items) {
    const { field, members, base } = item;
    if (field.type === 'GRP' && members.length === 0)
      throw new FieldError(field, 'is a group with no fields below it.');
    item.slack = base ? 0 : upTo(end, field.boundary ?? 1);
    item.offset = base?.offset ?? end + item.slack;
    const bare = members.length > 0 ? measure(members, item.offset) - item.offset : (field.length ?? 0);
    item.padding = field.occurs && members.length > 0 ? upTo(bare, boundaryOf(item)) : 0;
    item.length = bare + item.padding;
    item.isVariable = members.some((member) => member.isVariable || member.field.dependingOn !== undefined);
    end = Math.max(end, item.offset + extentOf(item));
    if (end > LIMITS.recordBytes)
      throw new FieldError(
        field,
        `makes the record longer than the limit of ${grouped(LIMITS.recordBytes)} bytes.`,
      );
  }
  return end;
}

/** A repeated filler is one stretch of bytes. */
export const isRepeated = ({ field, members }: Item): boolean =>
  field.occurs !== undefined && (members.length > 0 || field.dependingOn !== undefined || !isFiller(field));

function countValues(items: readonly Item[]): number {
  let count = 0;
  for (const item of items) {
    count += Math.max(1, countValues(item.members)) * (isRepeated(item) ? (item.field.occurs ?? 1) : 1);
    if (count > LIMITS.columns)
      throw new FieldError(item.field, `gives more than the limit of ${grouped(LIMITS.columns)} columns.`);
  }
  return count;
}

/** Checks the levels and the limits, before any array is expanded. */
export function fieldTree(fields: readonly Field[]): { items: Item[]; length: number } {
  const items = nested(fields);
  const length = measure(items, 0);
  countValues(items);
  return { items, length };
}

export const allItems = (items: readonly Item[]): Item[] =>
  items.flatMap((item) => [item, ...allItems(item.members)]);
