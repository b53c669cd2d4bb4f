import { isPresent, together, UNTYPED } from '../../core/calls';
import { isNumeric, isWhole, type ColumnType } from '../../core/column-type';
import { KinsetError } from '../../core/errors';
import { Batch, Refusal, type Expression, type Present, type Result } from '../../core/expression';
import { keyText } from '../../core/key-text';
import { valueAt, valueText, type Row, type Value } from '../../core/value';
import { counted } from '../../core/wording';
import { labelOf, type KeySet, type Member } from './key-sets';
import { KeyTable } from './key-table';
import { valueOf } from './language/scope';

/** Says which of some new keys the destination has already. */
export type TakenKeys = (keys: Present[]) => Promise<boolean[]>;

/** A value in the form that a related column of another type has for it. */
function inFormOf(value: Present, from: ColumnType, to: ColumnType): Present {
  if (isNumeric(from) === isNumeric(to) || to.kind === 'any' || from.kind === 'any') return value;
  const text = valueText(value).trim();
  if (!/^\d+$/.test(text)) return value;
  return isWhole(to) ? BigInt(text) : to.fixed ? text.padStart(to.length ?? 0, '0') : text;
}

/**
 * Gives every column of a key set the same new value for the same old one. A mask that is one-to-one is just applied to
 * each. Any other entry is run over the key's own table first, and its results are kept.
 */
export class KeyCarrier {
  private readonly table: KeyTable | undefined;
  private readonly expression: Expression;
  private conflicts = 0;
  private merged = 0;

  constructor(
    readonly set: KeySet,
    private readonly isTaken: TakenKeys | undefined,
  ) {
    const { expression = valueOf(set.origin.column), entry } = set.plan;
    this.expression = expression;
    const { length = Infinity, foldsCase } = set.origin.column.type;
    // Cut keys can collide, and a child may spell its parent's key with other accents.
    const staysExact = (set.plan.to.type.length ?? Infinity) >= length && !foldsCase;
    const isDirect = entry?.isOneToOne && !entry.propagates && set.readsOnlyKey && staysExact;
    this.table = isDirect ? undefined : new KeyTable();
  }

  get needsTable(): boolean {
    return this.table !== undefined;
  }

  private idOf(value: Present): string {
    return keyText(value, this.set.origin.column.type);
  }

  /** What is the same for keys that a collation without accents takes for equal. Nothing under any other collation. */
  private looseIdOf(id: string): string | undefined {
    return this.set.origin.column.type.foldsCase
      ? `\0${id.normalize('NFD').replace(/\p{M}/gu, '').replaceAll('ß', 's')}`
      : undefined;
  }

  private known(key: Present): Result | undefined {
    const id = this.idOf(key);
    const [exact, loose] = [this.table?.get(id), this.looseIdOf(id)];
    return exact !== undefined || loose === undefined ? exact : this.table?.get(loose);
  }

  private async evaluate(rows: readonly Row[]): Promise<readonly Result[]> {
    const batch = new Batch(rows);
    const results = await batch.resultsOf(this.expression);
    if (this.set.plan.entry?.assignments?.(batch).size)
      throw new KinsetError(
        `The Lua for ${labelOf(this.set.origin)} gives a key its values, so it can set no other column.`,
      );
    return results;
  }

  /** Notes the new key of each row whose old one has none yet. */
  async learn(rows: readonly Row[]): Promise<void> {
    const { table, set } = this;
    const { column } = set.origin;
    const [fresh, repeats] = [new Map<string, Row>(), new Array<[string, Row]>()];
    for (const row of rows) {
      const value = valueAt(row, column.index);
      const id = value === null ? undefined : this.idOf(value);
      if (id !== undefined && (fresh.has(id) || table?.get(id) !== undefined)) repeats.push([id, row]);
      else if (id !== undefined) fresh.set(id, row);
    }
    const results = await this.evaluate([...fresh.values()]);
    const taken = (await this.isTaken?.(results.filter(isPresent))) ?? [];
    let [at, present] = [0, 0];
    for (const id of fresh.keys()) {
      const result = results[at++] ?? null;
      const key = isPresent(result) ? this.checked(result, taken[present++] === true) : result;
      const loose = this.looseIdOf(id);
      table?.set(id, key);
      if (loose !== undefined && table?.get(loose) === undefined) table?.set(loose, key);
    }
    if (set.readsOnlyKey || !set.isRepeatable) return;
    const again = await this.evaluate(repeats.map(([, row]) => row));
    const textOf = (result: Result = null): string | undefined =>
      isPresent(result) ? valueText(result) : undefined;
    this.conflicts += repeats.filter(([id], index) => textOf(table?.get(id)) !== textOf(again[index])).length;
  }

  private checked(key: Present, isInDestination: boolean): Result {
    const { set } = this;
    if (isInDestination)
      return new Refusal(`The destination has a row with the new ${labelOf(set.origin)} already.`);
    if (this.table?.take(keyText(key, set.plan.to.type))) return key;
    if (set.isUnique) return new Refusal(`An earlier row got the same new ${labelOf(set.origin)}.`);
    this.merged++;
    return key;
  }

  private async newKeys(keys: readonly Present[], isParent: boolean): Promise<readonly Result[]> {
    const { table, set } = this;
    const rowFor = (key: Present): Row => {
      const row = Array<Value>(set.origin.column.index + 1).fill(null);
      row[set.origin.column.index] = key;
      return row;
    };
    if (!table) return this.evaluate(keys.map(rowFor));
    const known = keys.map((key) => this.known(key));
    // An orphan gets a new key too, so that its old one does not show.
    if (set.readsOnlyKey && known.includes(undefined))
      await this.learn(keys.filter((_, at) => known[at] === undefined).map(rowFor));
    const stray = new Refusal(`No row of ${set.origin.table.label} gives it a new key.`);
    return keys.map((key, at) => {
      const result = known[at] === undefined ? table.get(this.idOf(key)) : known[at];
      return result === undefined ? (isParent ? key : stray) : result;
    });
  }

  /** A member's new values. Rows that it does not apply to get what `otherwise` gives. */
  expressionFor({ column, when }: Member, otherwise: Expression, isParent: boolean): Expression {
    const { origin, plan } = this.set;
    const convert = async (values: Present[]): Promise<Result[]> => {
      const keys = await this.newKeys(
        values.map((value) => inFormOf(value, column.type, origin.column.type)),
        isParent,
      );
      return keys.map((key) =>
        isPresent(key) && column !== origin.column ? inFormOf(key, plan.to.type, column.type) : key,
      );
    };
    const isSame = plan.to.type.declared === column.type.declared;
    return {
      op: 'call',
      type: column === origin.column ? plan.to.type : isSame ? column.type : UNTYPED,
      operands: when ? [valueOf(column), otherwise] : [valueOf(column)],
      async apply([values = [], others], { rows }) {
        const applies = when && rows.map(when);
        const results = await together(
          applies ? values.map((value, at) => (applies[at] ? value : null)) : values,
          convert,
        );
        return applies
          ? results.map((result, at) => (applies[at] ? result : (others?.[at] ?? null)))
          : results;
      },
    };
  }

  get findings(): string[] {
    const key = labelOf(this.set.origin);
    return [
      ...(this.conflicts > 0
        ? [
            `In ${counted(this.conflicts, 'row')}, ${key} got the new value of an earlier row with the same old one, and not its own.`,
          ]
        : []),
      ...(this.merged > 0
        ? [
            `${counted(this.merged, 'value')} of ${key} became equal to another, so more rows are related than were.`,
          ]
        : []),
    ];
  }

  close(): void {
    this.table?.close();
  }
}
