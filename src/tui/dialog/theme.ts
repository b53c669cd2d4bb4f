import * as z from 'zod/mini';
import { shippedPath } from '../../core/locations';
import { readYamlFile } from '../../core/yaml-file';
import type { Look } from '../terminal/display';

export const THEMES = ['dark', 'light', 'mono'] as const;

const STYLES = [
  'text',
  'title',
  'alarm',
  'label',
  'heading',
  'rule',
  'quiet',
  'strong',
  'input',
  'typed',
  'value',
  'key',
  'changed',
  'deleted',
  'null',
  'notice',
  'warning',
  'error',
  'chart',
  'coach',
] as const;

/** What a cell means. The theme says how that looks. */
export type Style = (typeof STYLES)[number];

export type Theme = Record<Style, Look>;

const color = z.optional(z.int().check(z.gte(0), z.lte(255)));
const flag = z.optional(z.boolean());
const themeSchema = z.record(
  z.enum(STYLES),
  z.strictObject({ color, background: color, bold: flag, underline: flag, inverse: flag }),
);

const loaded = new Map<string, Theme>();

export function loadTheme(name: (typeof THEMES)[number]): Theme {
  const known = loaded.get(name);
  if (known) return known;
  const theme = readYamlFile(shippedPath('profiles', 'themes', `${name}.yaml`), themeSchema);
  for (const style of STYLES) theme[style] = { ...theme.text, ...theme[style] };
  loaded.set(name, theme);
  return theme;
}

const ASCII_FORMS = Object.entries({
  '-': '─',
  '=': '═',
  '|': '│║',
  '+': '┌┐└┘├┤┬┴┼╔╗╚╝╤╧',
  '#': '█',
  '*': Array.from({ length: 255 }, (_, dots) => String.fromCharCode(0x2801 + dots)).join(''),
  _: '▁',
  '.': '·░',
  '>': '…►→',
  '<': '◄',
  $: '↵',
  '^': '␛',
}).flatMap(([plain, fancy]) => Array.from(fancy, (character) => [character, plain] as const));

/** What stands for kinset's own line drawing outside a UTF-8 locale. */
export const ASCII_DRAWING: ReadonlyMap<string, string> = new Map(ASCII_FORMS);
