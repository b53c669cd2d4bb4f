import { isNumeric, type ColumnType } from './column-type';
import type { Present } from './expression';
import { parseDecimal } from './parse-value';
import { valueText } from './value';

/** Text that is the same for two values of a type if its database takes them for equal. */
export function keyText(value: Present, type: ColumnType): string {
  if (typeof value === 'bigint') return String(value);
  const text = valueText(value);
  if (isNumeric(type)) return parseDecimal(text.trim())?.toFixed() ?? text;
  const ignoresBlanks = type.fixed === true || type.foldsCase === true || type.collation === 'RTRIM';
  const bare = ignoresBlanks ? text.replace(/ +$/, '') : text;
  return type.foldsCase === true || type.collation === 'NOCASE' ? bare.toLowerCase() : bare;
}
