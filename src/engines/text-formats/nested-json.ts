import type { Column, Nest } from '../../core/table';
import { valueAt, type Row } from '../../core/value';
import { jsonValue, type RowFormat } from './row-format';

const columnsIn = (nest: Nest): Column[] =>
  'column' in nest ? [nest.column] : ('members' in nest ? nest.members : nest.elements).flatMap(columnsIn);

/** An object a line, with a record's groups as objects and its arrays as arrays. `outputs` says where each column is in a row. */
export function nestedFormat(nesting: readonly Nest[], outputs: ReadonlyMap<number, Column>): RowFormat {
  const hasValues = (nest: Nest): ((row: Row) => boolean) => {
    const places = columnsIn(nest).flatMap(({ index }) => outputs.get(index)?.index ?? []);
    return (row) => places.some((place) => valueAt(row, place) !== null);
  };

  function writer(nest: Nest): (row: Row) => string {
    if ('members' in nest) return object(nest.members);
    if ('column' in nest) {
      const column = outputs.get(nest.column.index);
      return (row) => (column ? jsonValue(valueAt(row, column.index), column) : 'null');
    }
    const [elements, tests] = [nest.elements.map(writer), nest.elements.map(hasValues)];
    const counter = typeof nest.count === 'object' ? outputs.get(nest.count.index) : undefined;
    const countIn = (row: Row): number | undefined =>
      nest.count &&
      (counter ? Number(valueAt(row, counter.index)) : 1 + tests.findLastIndex((test) => test(row)));
    return (row) =>
      `[${elements
        .slice(0, countIn(row))
        .map((element) => element(row))
        .join()}]`;
  }

  function object(members: readonly Nest[]): (row: Row) => string {
    const parts = members.map((nest) => ({
      key: `${JSON.stringify(nest.name)}:`,
      write: writer(nest),
      applies: nest.isConditional ? hasValues(nest) : undefined,
    }));
    return (row) =>
      `{${parts.flatMap(({ key, write, applies }) => (applies?.(row) === false ? [] : key + write(row))).join()}}`;
  }

  const write = object(nesting);
  return { header: '', line: (row) => `${write(row)}\n` };
}
