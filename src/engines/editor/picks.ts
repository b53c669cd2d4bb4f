import { KinsetError } from '../../core/errors';
import { valuesOf, type Column, type Table } from '../../core/table';
import { valueText, type Row } from '../../core/value';
import type { RowList } from '../definitions/row-list';

/** The rows of a start table that the user has pointed at. */
export class Picks {
  private readonly keys = new Map<string, Row>();

  constructor(
    readonly table: Table,
    private readonly columns: readonly Column[],
    keys: readonly Row[],
  ) {
    for (const key of keys) this.keys.set(this.idOf(key), key);
  }

  /** A key from a file may differ from the stored one in its type, and in the blanks of a CHAR. */
  private idOf(key: Row): string {
    return JSON.stringify(
      key.map((value, index) =>
        valueText(value ?? '', this.columns[index]?.type.scale).replace(
          this.columns[index]?.type.fixed ? / +$/ : /^$/,
          '',
        ),
      ),
    );
  }

  has(row: Row): boolean {
    return this.keys.has(this.idOf(valuesOf(row, this.columns)));
  }

  set(row: Row, isPicked: boolean): void {
    const key = valuesOf(row, this.columns);
    if (key.includes(null)) throw new KinsetError('A row with NULL in its key cannot be listed.');
    if (isPicked) this.keys.set(this.idOf(key), key);
    else this.keys.delete(this.idOf(key));
  }

  get list(): RowList {
    return { columns: this.columns, keys: [...this.keys.values()] };
  }
}
