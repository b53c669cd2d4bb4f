import * as z from 'zod/mini';
import { DefinitionFault, placeText } from '../../../core/definition-fault';
import { blamingField, KinsetError } from '../../../core/errors';
import { sentence } from '../../../core/wording';
import { parseYaml } from '../../../core/yaml-file';
import type { Dialog } from '../../dialog/dialog';
import type { FormFields } from '../../dialog/form-fields';
import { showForm } from '../../dialog/form-panel';
import { panelDefinition, type FieldDefinition } from '../../dialog/panel-definition';

export type Holder = Record<string, unknown>;

/** How the fields that are not plain text are typed. A name with a dot is a setting inside another. */
export interface FieldShapes {
  lists?: readonly string[];
  /** Pairs of NAME: VALUE. */
  maps?: readonly string[];
}

const isHolder = (value: unknown): value is Holder => typeof value === 'object' && value !== null;

export const valueAtPath = (holder: unknown, path: readonly (string | number)[]): unknown =>
  path.reduce((inner, part) => (isHolder(inner) ? inner[part] : undefined), holder);

function setAtPath(holder: Holder, [name = '', ...rest]: readonly string[], value: unknown): void {
  const inner = isHolder(holder[name]) ? holder[name] : {};
  if (rest.length > 0) setAtPath(inner, rest, value);
  const own = rest.length === 0 ? value : Object.keys(inner).length > 0 ? inner : undefined;
  if (own === undefined) Reflect.deleteProperty(holder, name);
  else holder[name] = own;
}

/** At the commas that are outside quotes and brackets. */
function splitList(text: string): string[] {
  const parts = [''];
  let depth = 0;
  for (const piece of text.match(/'[^']*'|"[^"]*"|./gs) ?? []) {
    depth += Number(piece === '(') - Number(piece === ')');
    if (piece === ',' && depth === 0) parts.push('');
    else parts.push((parts.pop() ?? '') + piece);
  }
  return parts.map((part) => part.trim()).filter(Boolean);
}

function textOf(value: unknown, { name, type }: FieldDefinition, { maps = [] }: FieldShapes): string {
  if (type === 'switch' && !isHolder(value)) return value ? 'Y' : 'N';
  if (typeof value === 'boolean') return value ? 'Y' : 'N';
  if (!isHolder(value)) return typeof value === 'string' || typeof value === 'number' ? String(value) : '';
  if (Object.values(value).some(isHolder) || !(Array.isArray(value) || maps.includes(name)))
    return JSON.stringify(value);
  return Object.entries(value)
    .map(([own, each]) => `${Array.isArray(value) ? '' : `${own}: `}${String(each)}`)
    .join(', ');
}

function valueOf(
  text: string,
  { name, type, min, choices }: FieldDefinition,
  { lists = [], maps = [] }: FieldShapes,
): unknown {
  if (type === 'switch') return text === 'Y' || undefined;
  if (text === '') return undefined;
  if (choices && 'Y' in choices && /^[YN]$/.test(text)) return text === 'Y';
  const scalarOf = (each: string): string | number =>
    min !== undefined && /^-?\d+$/.test(each) ? Number(each) : each;
  if (/^[[{]"|^\[\{/.test(text)) return parseYaml(name, text).checked(z.unknown());
  if (lists.includes(name)) return splitList(text).map(scalarOf);
  if (!maps.includes(name)) return scalarOf(text);
  return Object.fromEntries(
    splitList(text).map((pair) => {
      const [, own = pair, value = pair] = /^([^:']+?) *: *(.+)$/s.exec(pair) ?? [];
      return [own, value];
    }),
  );
}

export const textsOf = (
  part: Holder,
  fields: readonly FieldDefinition[],
  shapes: FieldShapes,
): Record<string, string> =>
  Object.fromEntries(
    fields.map((field) => [field.name, textOf(valueAtPath(part, field.name.split('.')), field, shapes)]),
  );

export const valuesIn = (fields: FormFields, shapes: FieldShapes): Holder =>
  Object.fromEntries(
    fields.definitions.map((field) => [field.name, valueOf(fields.text(field.name), field, shapes)]),
  );

/**
 * Edits some settings of a part of a definition. Only what was typed over changes, so the rest stays as it is.
 * `take` gets a changed copy, and may refuse it with a fault at a place inside the part.
 */
export async function editPart(
  dialog: Dialog,
  id: string,
  title: string,
  part: Holder,
  shapes: FieldShapes,
  take: (changed: Holder) => void,
): Promise<boolean> {
  const { fields: all } = panelDefinition(id);
  const values = textsOf(part, all, shapes);
  const done = await showForm(dialog, id, {
    title,
    values,
    submit(fields) {
      const changed = structuredClone(part);
      for (const field of all.filter(({ name }) => fields.text(name) !== values[name]))
        blamingField(field.name, () =>
          setAtPath(changed, field.name.split('.'), valueOf(fields.text(field.name), field, shapes)),
        );
      try {
        take(changed);
      } catch (error) {
        if (!(error instanceof DefinitionFault)) throw error;
        const field = all.find(({ name }) => `${error.place.join('.')}.`.startsWith(`${name}.`));
        throw new KinsetError(sentence(`${field?.label ?? placeText(error.place)}: ${error.problem}`), {
          field: field?.name,
        });
      }
      return true;
    },
  });
  return done ?? false;
}
