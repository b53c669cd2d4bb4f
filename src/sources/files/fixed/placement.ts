import { MAX_OCCURS } from '../../../core/record-layout';
import { valueText, type Value } from '../../../core/value';
import type { Node, Slot } from './slots';

/** In the place of an offset: beyond its array's count, or in a redefinition that does not apply. */
export const [UNUSED, NOT_APPLYING] = [-1, -2];

/** Where counts and selectors come from: a record's bytes, or a row that is to become one. */
export interface Clues {
  valueOf(slot: Slot, offset: number): Value;
  /** For an array that runs to the record's end. */
  remaining(node: Node, offset: number): number;
  badCount(slot: Slot, problem: string): void;
}

/** Works out where each slot lies in one record. */
export class Placement {
  readonly offsets: Int32Array;
  readonly isFixed: boolean;
  private readonly usual: Int32Array;

  constructor(
    private readonly nodes: readonly Node[],
    slots: readonly Slot[],
    private readonly start: number,
    private readonly length: number,
    /** Unused elements take no room. */
    readonly isTight: boolean,
  ) {
    this.usual = Int32Array.from(slots, ({ offset }) => offset);
    this.offsets = this.usual.slice();
    const varies = ({ count, choice, members, elements }: Node): boolean =>
      count !== undefined || choice !== undefined || (members ?? elements ?? []).some(varies);
    this.isFixed = !nodes.some(varies);
  }

  /** Sets `offsets`, and returns the record's length. */
  locate(clues: Clues): number {
    if (this.isFixed) return this.length;
    this.offsets.set(this.usual);
    return this.siblings(this.nodes, this.start, clues);
  }

  private valueOf(slot: Slot, clues: Clues): Value {
    const offset = this.offsets[slot.index] ?? UNUSED;
    return offset < 0 ? null : clues.valueOf(slot, offset);
  }

  private applies({ choice, unless }: Node, clues: Clues): boolean {
    if (choice) return choice.test(this.valueOf(choice.selector, clues));
    return !unless?.some((rival) => this.applies(rival, clues));
  }

  private siblings(nodes: readonly Node[], from: number, clues: Clues): number {
    let [start, end] = [from, from];
    for (const node of nodes) {
      if (!node.item.base) start = end + node.item.slack;
      const applies = this.applies(node, clues);
      if (!applies) this.offsets.fill(NOT_APPLYING, node.first, node.last);
      end = Math.max(
        end,
        applies
          ? this.place(node, start, clues)
          : start + (node.item.isVariable && this.isTight ? 0 : node.length),
      );
    }
    return end;
  }

  private place(node: Node, start: number, clues: Clues): number {
    const { slot, members, elements = [] } = node;
    if (members) return this.siblings(members, start, clues) + node.item.padding;
    if (slot) this.offsets[slot.index] = start;
    const count = slot ? 0 : this.countOf(node, start, clues);
    let end = start;
    for (const [index, element] of elements.entries()) {
      if (index === count) {
        this.offsets.fill(UNUSED, element.first, node.last);
        break;
      }
      end = this.place(element, end, clues);
    }
    return this.isTight && !slot ? end : start + node.length;
  }

  private countOf(node: Node, start: number, clues: Clues): number {
    const { count, item, isUndecided } = node;
    const { occurs = 1, name } = item.field;
    if (count === undefined) return occurs;
    if (count === MAX_OCCURS) return Math.max(0, Math.min(occurs, clues.remaining(node, start)));
    const text = valueText(this.valueOf(count, clues) ?? 0n);
    const number = Number(text);
    if (Number.isInteger(number) && number >= 0 && number <= occurs) return number;
    if (!isUndecided) clues.badCount(count, `a count for ${name}, from 0 to ${occurs}`);
    return 0;
  }
}
