import { extname } from 'node:path';
import { itemAt, KinsetError } from '../../../core/errors';
import { sameName, unknownName } from '../../../core/names';
import { FieldError, type Field } from '../../../core/record-layout';
import { listed } from '../../../core/wording';
import { readCobol } from './cobol';
import { readFormatFile } from './format-file';
import { LayoutError, type Layout } from './layout';
import { readLayoutText } from './layout-text';
import { readPli } from './pli';

const FORMAT_LANGUAGES = ['fmt', 'ebc', 'dmt'] as const;

/** By its extension, else by its look. */
export function readLayout(paths: readonly string[]): Layout {
  const texts = paths.map((path) => ({ path, text: readLayoutText(path) }));
  const { path, text } = itemAt(texts, 0);
  const extension = extname(path).slice(1).toLowerCase();
  const format = FORMAT_LANGUAGES.find((each) => each === extension);
  if (format && texts.length > 1)
    throw new KinsetError('Only copybooks can follow each other.', { field: 'layout' });
  if (format) return readFormatFile(path, text, format);
  const isPli =
    /^pl[i1]$/.test(extension) ||
    /^\s*(DCL|DECLARE)\s|^\s*\d+\s+\S+\s+(CHAR|FIXED|BIN|DEC)\b.*,\s*$/im.test(text);
  return isPli ? readPli(texts) : readCobol(texts);
}

/** Fields are the same by any case, and with `_` for `-`. */
export const isFieldNamed = ({ name }: { name: string }, wanted: string): boolean =>
  sameName(name.replaceAll('-', '_'), wanted.replaceAll('-', '_'));

/** Each level 1 with all that redefine it. Fields without a level 1 above them are one record. */
export function recordsIn(fields: readonly Field[]): Field[][] {
  const records: Field[][] = [];
  for (const field of fields) {
    if (records.length === 0 || (field.level === 1 && !field.redefines)) records.push([]);
    records.at(-1)?.push(field);
  }
  return records;
}

export const recordNames = (fields: readonly Field[]): string[] =>
  fields.filter(({ level }) => level === 1).map(({ name }) => name);

/** The fields of one record. Naming one of several that redefine each other hides the others. */
export function chosenRecord({ fields }: Layout, name: string | undefined): Field[] {
  const [records, names] = [recordsIn(fields), recordNames(fields)];
  if (name === undefined) {
    if (records.length === 1) return itemAt(records, 0);
    throw new KinsetError(`The layout has several records: ${listed(names)}. Choose one (--record).`, {
      field: 'record',
    });
  }
  const isIt = (field: Field): boolean => field.level === 1 && isFieldNamed(field, name);
  const record = records.find((each) => each.some(isIt));
  if (!record) throw unknownName(`The layout has no record ${name}.`, name, names);
  for (const field of record) if (field.level === 1 && !isIt(field)) field.hidden = true;
  return record;
}

/** Each is `REDEFINITION:FIELD=VALUES` or `REDEFINITION:CONDITION`. */
export function applyChoices(fields: readonly Field[], choices: readonly string[]): void {
  for (const choice of choices) {
    const [name = '', when = ''] = choice.split(/:(?=[^:]*$)|:(?=[^:]*=)/, 2);
    if (when === '') throw new KinsetError(`${choice} should be like BRANCH:FIELD=A,B.`, { field: 'when' });
    const field = fields.find((each) => isFieldNamed(each, name));
    if (!field)
      throw unknownName(
        `The layout has no field ${name}.`,
        name,
        fields.map((each) => each.name),
      );
    field.when = choice.slice(name.length + 1);
  }
}

/** Gives a field's fault the place where the field was written. */
export function withPositions<T>(positions: Layout['positions'] | undefined, work: () => T): T {
  try {
    return work();
  } catch (error) {
    const position = error instanceof FieldError && positions?.get(error.at);
    throw position ? new LayoutError(position, error.message) : error;
  }
}
