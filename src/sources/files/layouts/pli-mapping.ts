import { KinsetError } from '../../../core/errors';
import { LIMITS, type Field } from '../../../core/record-layout';
import { LayoutError, type Position } from './layout';
import { readPicture } from './picture';

// PL/I's structure mapping. Members are paired off from the first, and the earlier part moves up to the later as far as
// its own alignment allows. So a structure may start off its boundary, and has less padding than in COBOL or C.

export interface Declared {
  level: number;
  name: string;
  position: Position;
  attributes: Set<string>;
  dimensions: Pick<Field, 'occurs' | 'dependingOn'>[];
  size?: number;
  scale?: number;
  picture?: string;
}

type Storage = Omit<Field, 'level' | 'name'> & { length: number };

/** Its fields have levels from 1. `hang` is how far after a boundary it starts. */
interface Unit {
  fields: Field[];
  length: number;
  boundary: number;
  hang: number;
}

const modulo = (number: number, by: number): number => ((number % by) + by) % by;

function pictured(given: string): Storage {
  const picture = given.replace(/\s/g, '').replace(/\((\d+)\)(.)/g, '$2($1)');
  const punched = /^[TIR]/.test(picture)
    ? 'leading'
    : /[TIR]$/.test(picture) && !picture.endsWith('CR')
      ? 'trailing'
      : undefined;
  // The point is only shown, and V says where it is.
  const shown =
    picture.includes('.') && !/V\.|\.V/.test(picture)
      ? picture.replaceAll('.', '/')
      : picture.replace(/V\.|\.V/, '.');
  const cobol = (punched ? `S${shown.replace(/^[TIR]|[TIR]$/, '9')}` : shown.replaceAll('S', '+')).replaceAll(
    'Y',
    'Z',
  );
  const read = readPicture(cobol);
  return { ...read, picture: cobol, sign: punched ?? read.sign };
}

function storage({ name, attributes, size, scale, picture }: Declared): {
  stored: Storage;
  boundary: number;
} {
  const has = (attribute: string): boolean => attributes.has(attribute);
  if (picture !== undefined) return { stored: pictured(picture), boundary: 1 };
  if (has('POINTER')) return { stored: { type: 'OTH', length: 4 }, boundary: 4 };
  if (size !== undefined && size < 1) throw new KinsetError(`${name} needs a size of at least 1.`);
  const count = size ?? 1;
  if (has('CHAR'))
    return has('VARYING')
      ? { stored: { type: 'CHR', length: count + 2, form: 'varying' }, boundary: has('ALIGNED') ? 2 : 1 }
      : { stored: { type: 'CHR', length: count }, boundary: 1 };
  if (has('VARYING')) throw new KinsetError(`Only CHAR can be VARYING, and ${name} is not that.`);
  if (has('BIT')) return { stored: { type: 'OTH', length: Math.ceil(count / 8) }, boundary: 1 };
  if (has('WIDECHAR')) return { stored: { type: 'CHR', length: 2 * count, form: 'national' }, boundary: 1 };
  if (has('GRAPHIC')) return { stored: { type: 'OTH', length: 2 * count }, boundary: 1 };
  if (!['FIXED', 'FLOAT', 'DEC', 'BIN'].some(has))
    throw new KinsetError(`${name} has neither a type nor members.`);
  if (!has('FIXED') && scale === undefined) {
    const length =
      count <= (has('BIN') ? (has('IEEE') ? 24 : 21) : 6) ? 4 : count <= (has('BIN') ? 53 : 16) ? 8 : 16;
    return {
      stored:
        length === 16
          ? { type: 'OTH', length }
          : { type: 'FLT', length, form: has('IEEE') ? 'ieee' : undefined },
      boundary: Math.min(length, 8),
    };
  }
  if (!has('BIN')) {
    const precision = size ?? 5;
    if (precision > LIMITS.digits || Math.abs(scale ?? 0) > LIMITS.digits)
      throw new KinsetError(`${name} has more than ${LIMITS.digits} digits.`);
    return {
      stored: {
        type: 'DEC',
        length: Math.floor(precision / 2) + 1,
        precision,
        scale: scale || undefined,
        sign: 'trailing',
      },
      boundary: 1,
    };
  }
  const length = [1, 2, 4, 8].find((bytes) => (size ?? 15) + Number(!has('UNSIGNED')) <= 8 * bytes);
  if (length === undefined || scale)
    throw new KinsetError(`${name} has a binary fraction or over 64 bits, which kinset does not read.`);
  return {
    stored: { type: 'BIN', length, sign: has('UNSIGNED') ? undefined : 'trailing' },
    boundary: length,
  };
}

const padding = (length: number): Field[] =>
  length > 0 ? [{ level: 1, name: 'FILLER', type: 'OTH', length }] : [];

function paired(first: Unit, second: Unit): Unit {
  const gap = modulo(second.hang - first.hang - first.length, second.boundary);
  const [slack, boundary] = [gap % first.boundary, Math.max(first.boundary, second.boundary)];
  first.fields.push(...padding(slack), ...second.fields);
  return {
    fields: first.fields,
    length: first.length + slack + second.length,
    boundary,
    hang: (first.hang + gap - slack) % boundary,
  };
}

const bitsOf = (item: Declared | undefined): number =>
  item?.attributes.has('BIT') && !item.attributes.has('ALIGNED')
    ? item.dimensions.reduce((bits, { occurs = 1 }) => bits * occurs, item.size ?? 1)
    : 0;

export function mapStructures(items: readonly Declared[], positions: Map<Field, Position>): Field[] {
  let next = 0;

  function grouping(item: Declared, fields: Field[], name: string): Field[] {
    const group: Field = { level: 1, name, type: 'GRP' };
    positions.set(group, item.position);
    for (const field of fields) field.level++;
    return [group, ...fields];
  }

  function structure(item: Declared, depth: number): Unit {
    if (depth > LIMITS.nesting)
      throw new LayoutError(item.position, `Structures nest at most ${LIMITS.nesting} deep.`);
    const inner = members(item, depth + 1);
    const unit = !item.attributes.has('UNION')
      ? inner.reduce(paired)
      : inner.reduce((all, { fields, length, boundary }) => {
          Object.assign(fields[0] ?? {}, { redefines: all.fields[0]?.name });
          return {
            ...all,
            fields: [...all.fields, ...fields],
            length: Math.max(all.length, length),
            boundary: Math.max(all.boundary, boundary),
          };
        });
    return { ...unit, fields: grouping(item, unit.fields, item.name) };
  }

  function element(given: Declared): Unit {
    // Bits that follow each other share bytes, so they become one field of bytes.
    let bits = bitsOf(given);
    for (; bits % 8 !== 0 && bitsOf(items[next]) > 0 && items[next]?.level === given.level; next++)
      bits += bitsOf(items[next]);
    if (bits > 0) Object.assign(given, { size: bits, dimensions: [] });
    try {
      const { stored, boundary } = storage(given);
      const field = { level: 1, name: given.name, ...stored };
      positions.set(field, given.position);
      return {
        fields: [field],
        length: stored.length,
        boundary: given.attributes.has('UNALIGNED') ? 1 : boundary,
        hang: 0,
      };
    } catch (error) {
      throw error instanceof KinsetError ? new LayoutError(given.position, error.message) : error;
    }
  }

  function repeated(item: Declared, unit: Unit): Unit {
    let { fields, length } = unit;
    const slack = item.dimensions.length > 0 ? modulo(-length, unit.boundary) : 0;
    const isGroup = fields[0]?.type === 'GRP';
    if (slack > 0)
      fields = isGroup
        ? [...fields, ...padding(slack).map((field) => ({ ...field, level: 2 }))]
        : grouping(item, [...fields, ...padding(slack)], item.name);
    length += slack;
    for (const [index, dimension] of item.dimensions.toReversed().entries()) {
      if (index > 0) fields = grouping(item, fields, item.name);
      Object.assign(fields[0] ?? {}, dimension);
      length *= dimension.occurs ?? 1;
    }
    return { ...unit, fields, length };
  }

  function members(parent: Declared | undefined, depth: number): Unit[] {
    const units: Unit[] = [];
    for (let item = items[next]; item && item.level > (parent?.level ?? 0); item = items[next]) {
      const { attributes } = item;
      const inherited = ['ALIGNED', 'UNALIGNED'].find((each) => parent?.attributes.has(each));
      if (inherited && !attributes.has('ALIGNED') && !attributes.has('UNALIGNED')) attributes.add(inherited);
      units.push(
        repeated(item, (items[++next]?.level ?? 0) > item.level ? structure(item, depth) : element(item)),
      );
    }
    return units;
  }

  const units = members(undefined, 0);
  // An include file may have only the members of a structure.
  const isFragment = (items[0]?.level ?? 1) > 1;
  return isFragment
    ? units.reduce(paired).fields.map((field) => Object.assign(field, { level: field.level + 1 }))
    : units.flatMap(({ fields }) => fields);
}
