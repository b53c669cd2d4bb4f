import { isNumeric } from '../../../core/column-type';
import { KinsetError } from '../../../core/errors';
import type { Field } from '../../../core/record-layout';
import type { Column, RecordStructure } from '../../../core/table';
import { sameValue, valueLiteral, type Value } from '../../../core/value';
import { INVALID, type Codec, type Decoded } from '../codecs/codec';
import { fieldCodec, type Coding } from '../codecs/field-codec';
import { spanOf, type Span } from '../cursor';
import { isEndOfRecord } from '../layouts/format-file';
import {
  invalidField,
  UNHEEDED,
  type Draft,
  type Faults,
  type FieldView,
  type RecordFormat,
} from '../record-file';
import { fieldTree } from './field-tree';
import { NOT_APPLYING, Placement, UNUSED } from './placement';
import { Expansion, nestingOf, valueTest, type Slot } from './slots';

export interface ShapeOptions extends Coding {
  isTight?: boolean | undefined;
  /** Bytes of each record before its first field. */
  prefix?: number | undefined;
  codecOf?: ((field: Field) => Codec | undefined) | undefined;
}

type Shown = Slot & { column: Column };

const isNothing = (value: Value | undefined): boolean =>
  value === undefined || value === null || value === '';

/** A number that is left out is zero. */
function writeField({ codec, label }: Slot, value: Value | undefined, bytes: Buffer, at: number): void {
  try {
    codec.write(value === undefined && isNumeric(codec.type) ? 0n : (value ?? null), bytes, at);
  } catch (error) {
    throw error instanceof KinsetError ? new KinsetError(`${label}: ${error.message}`) : error;
  }
}

/** Records whose fields lie at offsets. */
export class Shape implements RecordFormat {
  readonly columns: readonly Column[];
  readonly structure: RecordStructure;
  readonly slots: readonly Slot[];
  /** The slots that have columns. */
  readonly shown: readonly Shown[];
  /** With every array full. */
  readonly length: number;
  readonly placement: Placement;
  readonly slotNamed: (name: string) => Slot | undefined;
  /** Every record has every field, each in bytes of its own. */
  readonly isPlain: boolean;
  private readonly blank: Buffer;

  constructor(
    readonly fields: readonly Field[],
    readonly options: ShapeOptions,
  ) {
    const { page, prefix = 0, isTight = false, codecOf } = options;
    const { items, length } = fieldTree(fields);
    const expansion = new Expansion(
      items,
      prefix,
      page,
      (field) => codecOf?.(field) ?? fieldCodec(field, options),
    );
    ({ slots: this.slots, columns: this.columns } = expansion);
    if (this.columns.length === 0)
      throw new KinsetError('The layout has no field that gives a column.', { field: 'layout' });
    this.shown = this.slots.filter((slot): slot is Shown => slot.column !== undefined);
    this.length = prefix + length;
    this.placement = new Placement(expansion.nodes, this.slots, prefix, this.length, isTight);
    this.isPlain = this.placement.isFixed && this.shown.every(({ undecided }) => undecided.length === 0);
    this.slotNamed = (name) => expansion.slotNamed(name, 0);
    this.blank = Buffer.alloc(this.length, page.blank);
    for (const { field, offset } of this.slots)
      if (isEndOfRecord(field)) page.encode('\r\n'.slice(-(field.length ?? 1))).copy(this.blank, offset);
    const [sole, other] = nestingOf(expansion.nodes);
    this.structure = {
      nesting:
        sole && !other && 'members' in sole && fields[0]?.level === 1
          ? sole.members
          : nestingOf(expansion.nodes),
      overlapping: ({ index }) => this.overlapping(index),
    };
  }

  private overlapping(index: number): Column[] {
    const own = this.shown[index];
    if (!own?.undecided.length) return [];
    const isRival = ({ undecided }: Slot): boolean =>
      undecided.some(({ set, member }) =>
        own.undecided.some((each) => each.set === set && each.member !== member),
      );
    return this.shown
      .filter(
        (slot) =>
          isRival(slot) && slot.offset < own.offset + own.length && own.offset < slot.offset + slot.length,
      )
      .map(({ column }) => column);
  }

  /** A short record, as a line without its trailing blanks is, goes on with blanks. */
  private padded(record: Span): Span {
    const { bytes, from, to } = record;
    if (to - from >= this.length) return record;
    const whole = Buffer.alloc(this.length, this.options.page.blank);
    bytes.copy(whole, 0, from, to);
    return { bytes: whole, from: 0, to: to - from };
  }

  /** Nothing for a field that the record ends before. */
  private read({ codec, length }: Slot, { bytes, from, to }: Span, offset: number): Decoded | undefined {
    if (codec.isText || from + offset + length <= to) return codec.read(bytes, from + offset);
    return from + offset >= to ? undefined : INVALID;
  }

  private locate(record: Span, faults: Faults): number {
    const { placement } = this;
    if (placement.isFixed) return this.length;
    return placement.locate({
      valueOf: (slot, offset) => {
        const value = this.read(slot, record, offset) ?? null;
        return value === INVALID ? null : value;
      },
      remaining: ({ item }, offset) => Math.ceil((record.to - record.from - offset) / item.length),
      badCount: (slot, remark) => faults.invalid(invalidField({ ...this.rawOf(slot, record), remark })),
    });
  }

  /** The length that a record's counts give it. */
  measure(head: Span, faults: Faults): number {
    return this.locate(this.padded(head), faults);
  }

  private rawOf(
    { index, label, length }: Slot,
    { bytes, from, to }: Span,
  ): Pick<FieldView, 'name' | 'offset' | 'bytes'> {
    const offset = this.placement.offsets[index] ?? 0;
    return {
      name: label,
      offset,
      bytes: Buffer.from(bytes.subarray(from + offset, Math.min(to, from + offset + length))),
    };
  }

  decode(given: Span, faults: Faults, only?: readonly Column[]): Value[] {
    const record = this.padded(given);
    const [length, { offsets }] = [this.locate(record, faults), this.placement];
    const row = new Array<Value>(this.shown.length).fill(null);
    for (const slot of only ? only.flatMap(({ index }) => this.shown[index] ?? []) : this.shown) {
      const offset = offsets[slot.index] ?? UNUSED;
      const value = offset < 0 ? null : this.read(slot, record, offset);
      if (value !== null && value !== undefined && value !== INVALID) row[slot.column.index] = value;
      else if (offset === UNUSED) continue;
      else if (offset === NOT_APPLYING || slot.undecided.length > 0) faults.note('notApplying');
      else if (value === INVALID)
        faults.invalid(invalidField({ ...this.rawOf(slot, record), remark: slot.codec.expects }));
      else faults.note(value === null ? 'blank' : 'short');
    }
    const isPadding = (byte: number): boolean => byte === 0 || byte === this.options.page.blank;
    if (
      record.to - record.from > length &&
      !record.bytes.subarray(record.from + length, record.to).every(isPadding)
    )
      faults.note('long');
    return row;
  }

  encode(row: Draft, before?: Buffer): Buffer {
    if (!before && this.isPlain) return this.plainRecord(row);
    const { placement, slots } = this;
    const source = before && this.padded(spanOf(before));
    const old = before && this.decode(spanOf(before), UNHEEDED);
    if (before && old?.every((value, index) => row[index] === undefined || sameValue(value, row[index])))
      return before;
    const oldOffsets = placement.offsets.slice();
    const values = this.shown.map((_, index) => (row[index] === undefined ? old?.[index] : row[index]));
    const length = placement.locate({
      valueOf: (slot) => {
        const offset = oldOffsets[slot.index] ?? UNUSED;
        const value = slot.column
          ? values[slot.column.index]
          : source && offset >= 0
            ? this.read(slot, source, offset)
            : null;
        return value === INVALID ? null : (value ?? null);
      },
      remaining: ({ elements = [] }) =>
        1 +
        elements.findLastIndex(({ first, last }) =>
          slots.slice(first, last).some(({ column }) => column && !isNothing(values[column.index])),
        ),
      badCount: ({ label, column }, problem) => {
        throw new KinsetError(
          `${label}: ${valueLiteral(values[column?.index ?? -1] ?? null)} is not ${problem}.`,
        );
      },
    });

    const { offsets } = placement;
    const hasMoved =
      placement.isTight &&
      offsets.some(
        (offset, index) =>
          offset !== oldOffsets[index] && Math.min(offset, oldOffsets[index] ?? 0) !== NOT_APPLYING,
      );
    const bytes = Buffer.concat([this.blank], Math.max(this.length, before?.length ?? 0));
    before?.copy(bytes, 0, 0, hasMoved ? (this.options.prefix ?? 0) : undefined);
    for (const { index, length: size } of source && hasMoved ? slots : []) {
      const [from = UNUSED, to = UNUSED] = [oldOffsets[index], offsets[index]];
      if (from >= 0 && to >= 0) source?.bytes.copy(bytes, to, from, from + size);
    }
    const changed = this.shown.filter(({ index, column, label, codec }) => {
      const value = values[column.index];
      const isSame = old !== undefined && sameValue(value ?? null, old[column.index] ?? null);
      // A redefinition that comes to apply takes the bytes as they are, where they make sense to it.
      if (
        oldOffsets[index] === NOT_APPLYING &&
        (offsets[index] ?? UNUSED) >= 0 &&
        value === null &&
        !hasMoved
      )
        return codec.read(bytes, offsets[index] ?? 0) === INVALID;
      if ((offsets[index] ?? UNUSED) >= 0) return !isSame || (oldOffsets[index] ?? UNUSED) < 0;
      if (isSame || isNothing(value)) return false;
      throw new KinsetError(
        `${label} ${offsets[index] === UNUSED ? "is beyond its array's count" : 'is in a redefinition that does not apply to this record'}.`,
      );
    });
    const end = this.write(changed, values, bytes, old);
    return bytes.subarray(0, before && !hasMoved ? Math.max(before.length, end) : length);
  }

  /** Empties what some fields hold without having a value: an unused element, or bytes that do not decode. */
  scrub(record: Buffer, columns: readonly Column[]): Buffer {
    const { offsets, isTight } = this.placement;
    this.locate(this.padded(spanOf(record)), UNHEEDED);
    for (const slot of columns.flatMap(({ index }) => this.shown[index] ?? [])) {
      const isUnused = offsets[slot.index] === UNUSED && !isTight;
      const at = isUnused ? slot.offset : (offsets[slot.index] ?? UNUSED);
      if (at < 0 || slot.undecided.length > 0) continue;
      if (at + slot.length > record.length) record.fill(this.options.page.blank, Math.min(at, record.length));
      else if (isUnused || slot.codec.read(record, at) === INVALID) slot.codec.write(null, record, at);
    }
    return record;
  }

  private plainRecord(row: Draft): Buffer {
    const bytes = Buffer.from(this.blank);
    for (const slot of this.shown) writeField(slot, row[slot.column.index], bytes, slot.offset);
    return bytes;
  }

  /** Returns where the last of the fields ends. */
  private write(changed: readonly Shown[], values: Draft, bytes: Buffer, old: Draft | undefined): number {
    const at = ({ index }: Slot): number => this.placement.offsets[index] ?? 0;
    // Where fields share bytes, a value goes over a lack of one, and a number over the text that shows its bytes.
    const rank = ({ column, codec }: Shown): number =>
      isNothing(values[column.index]) ? 0 : codec.type.kind === 'text' ? 1 : 2;
    const shared = changed.filter(
      ({ undecided, column }) =>
        undecided.length > 0 && (old !== undefined || !isNothing(values[column.index])),
    );
    const expected = new Map<Shown, Decoded>();
    let end = 0;
    for (const slot of [
      ...changed.filter(({ undecided }) => undecided.length === 0),
      ...shared.sort((a, b) => rank(a) - rank(b)),
    ]) {
      const { codec, column, undecided } = slot;
      const value = values[column.index];
      if (undecided.length === 0 || value === null || codec.read(bytes, at(slot)) !== value)
        writeField(slot, value, bytes, at(slot));
      if (undecided.length > 0 && rank(slot) > 0) expected.set(slot, codec.read(bytes, at(slot)));
      end = Math.max(end, at(slot) + slot.length);
    }
    for (const [slot, value] of expected) {
      const now = slot.codec.read(bytes, at(slot));
      if (now !== INVALID && value !== INVALID && sameValue(now, value)) continue;
      throw new KinsetError(
        `${slot.label} shares its bytes with another field, and their values disagree. Say which redefinition applies (--when).`,
      );
    }
    return end;
  }

  inspect(given: Span): FieldView[] {
    const record = this.padded(given);
    const badCounts: string[] = [];
    const length = this.locate(record, { ...UNHEEDED, invalid: (problem) => badCounts.push(problem) });
    const views = this.slots.flatMap((slot): FieldView[] => {
      const { field, codec, column, undecided } = slot;
      if ((this.placement.offsets[slot.index] ?? UNUSED) < 0) return [];
      const raw = this.rawOf(slot, record);
      const value = this.read(slot, record, raw.offset);
      const view = {
        ...raw,
        type: typeName(field),
        scale: codec.type.scale,
        value: value === INVALID ? null : (value ?? null),
      };
      const badCount = badCounts
        .find((problem) => problem.startsWith(`${slot.label} at`))
        ?.replace(/.*which is not |\.$/g, '');
      if (!column) return [{ ...view, state: 'filler' }];
      if (value === INVALID || badCount)
        return [
          { ...view, state: undecided.length > 0 ? 'other' : 'invalid', remark: badCount ?? codec.expects },
        ];
      const met = Object.entries(field.conditions ?? {}).filter(([, ranges]) =>
        valueTest(slot, ranges, this.options.page)(view.value),
      );
      return [
        {
          ...view,
          state: value === undefined ? 'missing' : value === null ? 'blank' : 'value',
          remark: met.map(([name]) => name).join(' '),
        },
      ];
    });
    const rest = Buffer.from(record.bytes.subarray(record.from + length, record.to));
    return rest.length === 0
      ? views
      : [
          ...views,
          {
            name: '(beyond the layout)',
            type: '',
            offset: length,
            bytes: rest,
            value: this.options.page.decode(rest),
            state: 'filler',
          },
        ];
  }
}

const typeName = ({ type, picture, length }: Field): string => `${type} ${picture ?? length ?? ''}`;
