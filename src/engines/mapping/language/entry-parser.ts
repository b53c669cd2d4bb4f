import { callOnRow, TEXT, UNTYPED } from '../../../core/calls';
import { isCharacter, isNumeric } from '../../../core/column-type';
import { columnsIn, partsOf, type Expression } from '../../../core/expression';
import { named, nearest } from '../../../core/names';
import { parseDecimal } from '../../../core/parse-value';
import { literal, substringOf } from '../../../core/relationship-side';
import { columnNamed } from '../../../core/table';
import { valueText } from '../../../core/value';
import { ageCall } from '../aging/age-function';
import { arithmetic, type Operator } from './arithmetic';
import { exitCall } from './column-exit';
import { isProcedure } from './entry-text';
import { rand, register, seq } from './generators';
import { LOOKUPS, lookupCall } from './lookups';
import { fakeCall, maskCall } from './mask-functions';
import { Reader } from './reader';
import { plainEntry, readColumn, valueOf, type Entry, type EntryStatus, type Scope } from './scope';
import { transCall } from './trans-library';

const LONGEST_ENTRY = 100_000;
const MOST_TERMS = 200;
const FUNCTIONS = ['SUBSTR', 'RAND', 'SEQ', 'MASK', 'FAKE', 'PROP', 'AGE', ...LOOKUPS] as const;
const NOTHING = callOnRow(UNTYPED, [], () => null);

class EntryParser {
  constructor(
    private readonly reader: Reader,
    private readonly scope: Scope,
  ) {}

  async entry(): Promise<Entry> {
    const { reader, scope } = this;
    if (!reader.keyword(['PROP'], '(')) return this.value();
    const at = reader.at;
    const entry = await this.value();
    const [own, read] = [named(scope.from.columns, scope.column.name), new Set(columnsIn(entry.expression))];
    const [propagates] = reader.takes(',')
      ? [readColumn(reader, scope.from)]
      : own.length > 0
        ? own
        : read.size === 1
          ? read
          : [];
    if (!propagates) throw reader.fault(`Name the source's key column too, as in PROP(value, column).`);
    if (entry.alsoFills) throw reader.fault('PROP takes a lookup of one column only.', at);
    reader.need(')');
    const isPlain = entry.status === 'EQUAL' || entry.status === 'MAPPED';
    return { ...entry, status: isPlain ? entry.status : 'EXPR', propagates };
  }

  private async value(): Promise<Entry> {
    const { reader, scope } = this;
    const start = reader.at;
    const whole = await this.wholeValue();
    if (whole && reader.sees(/\|\||CONCAT\b|[-+*/]/iy) !== undefined)
      throw reader.fault(
        `${/^\w+/.exec(reader.text.slice(start))?.[0] ?? 'This'} stands alone, and cannot be part of a longer expression.`,
      );
    if (whole) return whole;
    const first = await this.term();
    const operator = reader.take(/[-+*/]/y) as Operator | undefined;
    if (operator)
      return { expression: await this.calculation(first.expression, start, operator), status: 'EXPR' };
    const terms = [{ at: start, ...first }];
    while (reader.takes('||') || reader.keyword(['CONCAT'])) {
      if (terms.length >= MOST_TERMS) throw reader.fault(`At most ${MOST_TERMS} terms can be concatenated.`);
      terms.push({ at: reader.at, ...(await this.term()) });
    }
    if (terms.length === 1) return first;
    const isBinary = terms.some(({ expression }) => expression.type.kind === 'binary');
    const parts = terms.map(({ at, expression }): Expression => {
      const { kind, fixed, length } = expression.type;
      if (isBinary && kind !== 'binary') throw reader.fault('Text cannot be joined to bytes.', at);
      // Engines differ on whether a CHAR comes with its blanks.
      if (fixed && length !== undefined) return { op: 'padded', of: expression, length, type: TEXT };
      return isCharacter(expression.type) ? expression : { op: 'text', of: expression, type: TEXT };
    });
    const type = isBinary ? scope.column.type : TEXT;
    return {
      expression: {
        op: 'concat',
        parts,
        type: isBinary ? { ...type, kind: 'binary', length: undefined } : type,
      },
      status: 'EXPR',
    };
  }

  /** What cannot be an operand. */
  private async wholeValue(): Promise<Entry | undefined> {
    const { reader, scope } = this;
    const registered = register(reader, scope);
    if (registered) return { expression: registered, status: 'SPC_REG' };
    if (reader.keyword(['AGE'], '(')) return ageCall(reader, scope);
    const lookup = reader.keyword(LOOKUPS, '(');
    if (lookup) return lookupCall(lookup, reader, scope);
    return reader.take(/TRANS(?=\s+(?!CONCAT\b)\p{L})/iuy) ? transCall(reader, scope) : undefined;
  }

  private async calculation(left: Expression, leftAt: number, operator: Operator): Promise<Expression> {
    const { reader, scope } = this;
    const rightAt = reader.at;
    const right = (await this.term()).expression;
    for (const [operand, at] of [
      [left, leftAt],
      [right, rightAt],
    ] as const) {
      if (operand.op !== 'column' && operand.op !== 'literal' && operand !== NOTHING)
        throw reader.fault('Arithmetic takes columns and numbers, and no function.', at);
      if (!isNumeric(operand.type) && operand.type.kind !== 'any')
        throw reader.fault('This is not a number.', at);
      if (operand.op === 'literal' && parseDecimal(valueText(operand.value))?.isZero())
        throw reader.fault('Arithmetic takes no constant 0.', at);
    }
    if (left.op !== 'column' && right.op !== 'column')
      throw reader.fault('Arithmetic needs at least one column.', leftAt);
    if (reader.sees(/[-+*/]|\|\|/y)) throw reader.fault('Arithmetic takes one operator. Lua can do more.');
    const { type } = scope.column;
    if (!isNumeric(type) && type.kind !== 'any')
      throw reader.fault(`Arithmetic needs a numeric destination, not ${type.declared}.`, leftAt);
    return arithmetic(left, operator, right, type);
  }

  private async term(): Promise<Entry> {
    const { reader, scope } = this;
    const as = (status: EntryStatus, expression: Expression): Entry => ({ expression, status });
    const at = reader.at;
    const constant = reader.number() ?? reader.take(/X'[^']*'/iy);
    const text = constant === undefined ? reader.quoted("'") : undefined;
    const spelled =
      constant?.replace(/^([+-]?)\./, '$10.').replace(/\.$/, '') ??
      (text === undefined ? undefined : `'${text.replaceAll("'", "''")}'`);
    const value = spelled === undefined ? undefined : reader.blaming(at, () => literal(spelled));
    if (value) return as('LITERAL', value);
    if (reader.keyword(['NULL'])) return as('NULL', NOTHING);
    if (reader.take(/EXIT(?=\s+(?!CONCAT\b)\w)/iy)) return as('EXIT', exitCall(reader, scope));
    if (reader.sees(/CURRENT[ _]+(DATE|TIME|TIMESTAMP|SQLID|TSOID)\b|USER(?![\p{L}\p{N}_])/iuy))
      throw reader.fault('A register cannot be part of a longer expression.');
    switch (reader.keyword(FUNCTIONS, '(')) {
      case undefined:
        return this.column();
      case 'SUBSTR':
        return as('EXPR', this.substring());
      case 'RAND':
        return as('EXPR', rand(reader, scope));
      case 'SEQ':
        return as('EXPR', seq(reader, scope));
      case 'MASK':
        return { ...as('TRANSFM', maskCall(reader, scope)), isOneToOne: true };
      case 'FAKE':
        return as('TRANSFM', await fakeCall(reader, scope));
      default:
        throw reader.fault('This function cannot be part of a longer expression.', at);
    }
  }

  private column(): Entry {
    const { reader, scope } = this;
    const at = reader.at;
    const name = reader.name('a column, a literal or a function');
    if (!reader.takes('('))
      return plainEntry(
        reader.blaming(at, () => columnNamed(scope.from, name)),
        scope.column,
      );
    const meant = nearest(name, FUNCTIONS);
    throw reader.fault(`There is no function ${name}.${meant ? ` Did you mean ${meant}?` : ''}`, at);
  }

  private substring(): Expression {
    const { reader, scope } = this;
    const at = reader.at;
    const column = readColumn(reader, scope.from);
    reader.need(',');
    const start = Number(reader.whole(1));
    const length = reader.takes(',') ? Number(reader.whole(1)) : undefined;
    reader.need(')');
    return reader.blaming(at, () => substringOf(valueOf(column), start, length));
  }
}

/** A column's name stands for the column whatever characters it has; anything else is read as an expression. */
export async function parseEntry(text: string, scope: Scope): Promise<Entry> {
  const reader = new Reader(text);
  if (text.length > LONGEST_ENTRY)
    throw reader.fault(`An entry has at most ${LONGEST_ENTRY} characters.`, LONGEST_ENTRY);
  const [column, other] = /^\s*NULL\s*$/i.test(text) ? [] : named(scope.from.columns, text.trim());
  if (column && !other) return plainEntry(column, scope.column);
  if (isProcedure(text)) return (await import('../lua/procedure')).procedureEntry(reader, scope);
  const entry = await new EntryParser(reader, scope).entry();
  reader.done();
  const varies = partsOf(entry.expression).some((part) => part.op === 'call' && part.varies);
  return varies ? { ...entry, isOneToOne: false } : entry;
}
