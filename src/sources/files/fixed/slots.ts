import { isNumeric } from '../../../core/column-type';
import { parseDecimal } from '../../../core/parse-value';
import { FieldError, isFiller, MAX_OCCURS, type Field } from '../../../core/record-layout';
import type { Column, Nest } from '../../../core/table';
import { valueText, type Value } from '../../../core/value';
import type { CodePage } from '../code-pages';
import type { Codec } from '../codecs/codec';
import { isFieldNamed } from '../layouts/read-layout';
import { uniqueNamer } from '../record-file';
import { extentOf, isRepeated, type Item } from './field-tree';

// A layout with its arrays expanded: a slot for each value that a record can have.

export interface Slot {
  index: number;
  field: Field;
  /** With its subscripts. */
  label: string;
  /** The names of the groups above it. */
  path: readonly string[];
  /** Where it is when every array is full. */
  offset: number;
  length: number;
  codec: Codec;
  column: Column | undefined;
  /** The redefinitions that it lies in, where nothing says which of several applies. */
  undecided: readonly { set: object; member: Item }[];
}

export interface Choice {
  selector: Slot;
  test: (value: Value) => boolean;
}

export interface Node {
  item: Item;
  length: number;
  /** Its slots, the last one excluded. */
  first: number;
  last: number;
  isUndecided: boolean;
  slot?: Slot;
  members?: Node[];
  elements?: Node[];
  /** For elements whose number varies. */
  count?: Slot | typeof MAX_OCCURS | undefined;
  /** It applies if this holds or, with none, unless one of the others does. */
  choice?: Choice;
  unless?: Node[];
}

interface Scope {
  subscripts: readonly number[];
  path: readonly string[];
  isHidden: boolean;
  undecided: Slot['undecided'];
}

export const columnName = ({ name, column }: Field): string =>
  column ?? name.replace(/[^\p{L}\p{N}_]+/gu, '_').replace(/^_+(?=.)/, '');

/** Whether a value is one of some values or ranges. */
export function valueTest(
  { codec }: Slot,
  ranges: readonly (readonly string[])[],
  page: CodePage,
): (value: Value) => boolean {
  const plain = (text: string): string => {
    const hex = /^X'([\da-f]*)'$/i.exec(text)?.[1];
    return (hex === undefined ? text : page.decode(Buffer.from(hex, 'hex'))).replace(/[ \0]+$/, '');
  };
  const bounds = ranges.map(([low = '', high = low]) => [plain(low), plain(high)] as const);
  return (value) => {
    const text = value instanceof Uint8Array ? page.decode(value) : valueText(value ?? '');
    return bounds.some(([low, high]) => {
      if (text === low) return true;
      if (!isNumeric(codec.type)) return text >= low && text <= high;
      const [number, least, most] = [text, low, high].map(parseDecimal);
      return number && least && most && number.gte(least) && number.lte(most);
    });
  };
}

export class Expansion {
  readonly slots: Slot[] = [];
  readonly columns: Column[] = [];
  readonly nodes: Node[];
  private readonly unique = uniqueNamer();
  private readonly codecs = new Map<Field, Codec>();
  private readonly conditional: Node[] = [];

  constructor(
    items: readonly Item[],
    start: number,
    private readonly page: CodePage,
    private readonly codecOf: (field: Field) => Codec,
  ) {
    this.nodes = this.siblings(items, start, { subscripts: [], path: [], isHidden: false, undecided: [] });
    for (const node of this.conditional) node.choice = this.choiceOf(node);
  }

  /** The nearest before a place, else the first after it. `A.B` is B in the group A. */
  slotNamed(qualified: string, before = this.slots.length): Slot | undefined {
    const names = qualified.trim().split('.');
    const [own = '', groups] = [names.at(-1), names.slice(0, -1)];
    const fits = ({ field, path, column }: Slot): boolean =>
      (isFieldNamed(field, own) || (column !== undefined && isFieldNamed(column, own))) &&
      groups.every((group) => path.some((name) => isFieldNamed({ name }, group)));
    return this.slots.findLast((slot) => slot.index < before && fits(slot)) ?? this.slots.find(fits);
  }

  private choiceOf({ item: { field }, first }: Node): Choice {
    const [name = '', values] = (field.when ?? '').split(/=(.*)/s).map((part) => part.trim());
    const condition = (slot: Slot) =>
      Object.entries(slot.field.conditions ?? {}).find(([each]) => isFieldNamed({ name: each }, name))?.[1];
    const selector =
      values === undefined
        ? (this.slots.slice(0, first).findLast(condition) ?? this.slots.find(condition))
        : this.slotNamed(name, first);
    if (!selector)
      throw new FieldError(
        field,
        `is chosen by ${name}, and there is no such ${values === undefined ? 'condition' : 'field'}.`,
      );
    const ranges =
      values?.split(',').map((value) => [value.trim().replace(/^(['"])(.*)\1$/, '$2')]) ??
      condition(selector) ??
      [];
    return { selector, test: valueTest(selector, ranges, this.page) };
  }

  /** `shift` is how far these lie from those of the first element. */
  private siblings(items: readonly Item[], shift: number, scope: Scope): Node[] {
    const sets = new Map<Item, Item[]>();
    for (const item of items) {
      const set = sets.get(item.base ?? item) ?? [];
      sets.set(item.base ?? item, set).set(item, set);
      set.push(item);
    }
    const isOpen = ({ field, members }: Item): boolean =>
      field.when === undefined && !field.hidden && (members.length > 0 || !isFiller(field));
    const nodes = items.map((item) => {
      const set = sets.get(item) ?? [];
      const isUndecided = isOpen(item) && set.filter(isOpen).length > 1;
      const undecided = isUndecided ? [...scope.undecided, { set, member: item }] : scope.undecided;
      return this.whole(item, shift, {
        ...scope,
        undecided,
        isHidden: scope.isHidden || item.field.hidden === true,
      });
    });
    const chosen = nodes.filter(({ item }) => item.field.when !== undefined);
    for (const node of chosen.length > 0 ? nodes : []) {
      const rivals = chosen.filter(({ item }) => sets.get(item) === sets.get(node.item));
      if (rivals.includes(node)) this.conditional.push(node);
      // What is all that a table shows of some bytes always applies.
      else if (rivals.some(({ item }) => !item.field.hidden)) node.unless = rivals;
    }
    return nodes;
  }

  private whole(item: Item, shift: number, scope: Scope): Node {
    if (!isRepeated(item)) return this.element(item, shift, scope, extentOf(item));
    const { field } = item;
    const [first, { dependingOn }] = [this.slots.length, field];
    const count =
      dependingOn === undefined
        ? undefined
        : dependingOn.toUpperCase() === MAX_OCCURS
          ? MAX_OCCURS
          : this.slotNamed(dependingOn);
    if (dependingOn !== undefined && !count)
      throw new FieldError(
        field,
        `depends on ${dependingOn}, which is not a field before it. ${MAX_OCCURS} would go by the record's length.`,
      );
    if (typeof count === 'object' && !isNumeric(count.codec.type))
      throw new FieldError(field, `depends on ${count.field.name}, which is not a number.`);
    const elements = Array.from({ length: field.occurs ?? 1 }, (_, index) =>
      this.element(
        item,
        shift + index * item.length,
        { ...scope, subscripts: [...scope.subscripts, index + 1] },
        item.length,
      ),
    );
    return {
      item,
      length: extentOf(item),
      first,
      last: this.slots.length,
      isUndecided: scope.undecided.length > 0,
      elements,
      count,
    };
  }

  private element(item: Item, shift: number, scope: Scope, length: number): Node {
    const { field, members } = item;
    const { subscripts, path, isHidden, undecided } = scope;
    const node = { item, length, first: this.slots.length, isUndecided: undecided.length > 0 };
    if (members.length > 0) {
      const inner = this.siblings(members, shift, { ...scope, path: [...path, field.name] });
      return { ...node, last: this.slots.length, members: inner };
    }
    const codec = this.codecs.get(field) ?? this.codecOf(field);
    this.codecs.set(field, codec);
    const slot: Slot = {
      ...{ index: this.slots.length, field, path, offset: item.offset + shift, length, codec, undecided },
      label: subscripts.length > 0 ? `${field.name}(${subscripts.join()})` : field.name,
      column:
        isHidden || (isFiller(field) && !field.column) ? undefined : this.columnFor(field, codec, scope),
    };
    return { ...node, last: this.slots.push(slot), slot };
  }

  private columnFor(field: Field, { type, isText }: Codec, { subscripts, path }: Scope): Column {
    const own = [columnName(field), ...subscripts.toReversed()].join('_');
    const qualified = path
      .toReversed()
      .map((name) => `${columnName({ ...field, name, column: undefined })}_${own}`);
    const column = {
      ...{ name: this.unique(own, ...qualified), index: this.columns.length, type, nullable: true },
      charset: isText && type.kind === 'text' ? this.page : undefined,
    };
    this.columns.push(column);
    return column;
  }
}

/** The columns as the groups and arrays that they stand in. A group without a name gives its members to the one above. */
export function nestingOf(nodes: readonly Node[]): Nest[] {
  const unique = uniqueNamer();
  const nests = nodes.flatMap(
    ({ item: { field }, slot, members, elements, count, choice, unless }): Nest[] => {
      const own = { name: columnName(field), isConditional: choice !== undefined || unless !== undefined };
      if (slot) return slot.column ? [{ ...own, column: slot.column }] : [];
      if (members && isFiller(field) && !field.occurs) return nestingOf(members);
      const inner = members
        ? nestingOf(members)
        : (elements ?? []).flatMap((element) => nestingOf([element]));
      if (inner.length === 0) return [];
      return [
        members
          ? { ...own, members: inner }
          : {
              ...own,
              elements: inner,
              count: typeof count === 'object' ? (count.column ?? 'varies') : count && 'varies',
            },
      ];
    },
  );
  return nests.map((nest) => ({ ...nest, name: unique(nest.name) }));
}
