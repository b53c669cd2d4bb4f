import { KinsetError } from '../../../core/errors';
import { fieldSchema, isFiller, type Field } from '../../../core/record-layout';
import { columnName } from '../../../sources/files/fixed/slots';
import type { Dialog } from '../../dialog/dialog';
import { FormPanel } from '../../dialog/form-panel';

export const NAMES_ONLY = 'Only column names can be changed. EDIT turns full editing on.';

const NUMBERS = ['level', 'length', 'precision', 'scale', 'occurs', 'occursFrom', 'boundary'];

export const shownColumn = (field: Field): string =>
  field.hidden || (isFiller(field) && !field.column) ? '' : columnName(field);

/** Sets one property from what was typed for it, or throws. */
export function setProperty(field: Field, property: string, text: string): void {
  if (property === 'column') {
    if (!/^([\p{L}\p{N}_]+)?$/u.test(text))
      throw new KinsetError('A column name has letters, digits and _ only.', { field: property });
    const isUsual = text === '' || (text === columnName({ ...field, column: undefined }) && !isFiller(field));
    Object.assign(field, {
      column: isUsual ? undefined : text,
      hidden: (text === '' && !isFiller(field)) || undefined,
    });
    return;
  }
  const plain =
    property === 'type'
      ? text.toUpperCase()
      : property === 'sign' || property === 'form'
        ? text.toLowerCase()
        : text;
  const value =
    text === '' ? undefined : NUMBERS.includes(property) && /^-?\d+$/.test(text) ? Number(text) : plain;
  if (!fieldSchema.safeParse({ ...field, [property]: value }).success)
    throw new KinsetError(`${text || 'A blank'} cannot be its ${property}. F1 says what can.`, {
      field: property,
    });
  Object.assign(field, { [property]: value });
}

export async function fieldDetails(
  dialog: Dialog,
  field: Field,
  isFull: boolean,
  redefiners: readonly Field[],
): Promise<void> {
  const conditions = Object.keys(field.conditions ?? {}).join(', ');
  const notes = [
    redefiners.length > 0 && `It is redefined by ${redefiners.map(({ name }) => name).join(', ')}.`,
    conditions && `Its conditions: ${conditions}.`,
  ];
  const form = new FormPanel<true>(dialog, 'records/field', {
    title: `Field ${field.name}`,
    intro: notes.filter(Boolean).join(' '),
    values: { ...field, conditions: undefined, column: shownColumn(field) },
    submit(fields) {
      const changed = { ...field };
      for (const { name } of fields.definitions) setProperty(changed, name, fields.text(name));
      Object.assign(field, changed);
      return true;
    },
  });
  for (const { name } of isFull ? [] : form.fields.definitions)
    if (name !== 'column' && name !== 'when') form.fields.protections.set(name, NAMES_ONLY);
  await dialog.show(form);
}
