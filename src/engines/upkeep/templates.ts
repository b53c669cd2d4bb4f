import { existsSync } from 'node:fs';
import * as z from 'zod/mini';
import { KinsetError } from '../../core/errors';
import { homePath, shippedPath } from '../../core/locations';
import { shellWord } from '../../core/shell-word';
import { readTextFile } from '../../core/text-file';
import { parseYaml } from '../../core/yaml-file';
import type { Dialect } from '../../sources/sql/dialect';

const templateSchema = z.strictObject({
  name: z.string(),
  /** What is done for each table, for each index, and once. */
  ...{ table: z.optional(z.string()), index: z.optional(z.string()), database: z.optional(z.string()) },
  /** They are lines of shell, and not SQL. */
  shell: z.optional(z.boolean()),
  needs: z.optional(z.string()),
  onlyReads: z.optional(z.boolean()),
  destroys: z.optional(z.boolean()),
});

const fileSchema = z.strictObject({
  version: z.optional(z.literal(1)),
  utilities: z.record(z.string(), templateSchema),
});

export type Template = z.infer<typeof templateSchema>;

export const ownTemplatesPath = (family: string): string => homePath('templates', `${family}.yaml`);
export const shippedTemplatesPath = (family: string): string =>
  shippedPath('profiles', 'templates', `${family}.yaml`);

export const templatesIn = (path: string, text: string): Record<string, Template> =>
  parseYaml(path, text, 1).checked(fileSchema).utilities;

/** By code. The user's take the place of the shipped ones. */
export function templatesOf(family: string): Record<string, Template> {
  const paths = [
    shippedTemplatesPath(family),
    shippedTemplatesPath('common'),
    ownTemplatesPath(family),
  ].filter((path) => existsSync(path));
  return Object.assign({}, ...paths.map((path) => templatesIn(path, readTextFile(path)))) as Record<
    string,
    Template
  >;
}

/** A name or any other text, which is quoted for where it stands; or code that is ready to stand there. */
export type Filling = string | { code: string };

const VARIABLE = /%([A-Z][A-Z\d_]*|%)/g;

export const variablesIn = (text: string): string[] =>
  Array.from(text.matchAll(VARIABLE), ([, name = '']) => name).filter((name) => name !== '%');

function filled(
  template: string,
  valueOf: (name: string) => Filling,
  quoted: (text: string, quote: string) => string,
  quotes: RegExp,
): string {
  return template.replace(VARIABLE, (_, name: string, at: number) => {
    const value = name === '%' ? { code: '%' } : valueOf(name);
    // What is left once all closed quotes and comments are gone is the quote that this stands in.
    const open = Array.from(template.slice(0, at).matchAll(quotes)).at(-1)?.groups?.open ?? '';
    return typeof value === 'string' ? quoted(value, open) : value.code;
  });
}

const oneLine = (text: string): string => text.replace(/\p{Cc}|\*\//gu, ' ');

export function filledShell(template: string, valueOf: (name: string) => Filling): string {
  if (/<<|`|\$\(/.test(template) && variablesIn(template).length > 0)
    throw new KinsetError(
      'A template that has a here-document or a command substitution can have no variable, since that could not be quoted safely.',
    );
  const quoted = (text: string, open: string): string =>
    open === '#' ? oneLine(text) : open + shellWord(text) + open;
  return filled(
    template,
    valueOf,
    quoted,
    /\\.|'[^']*'|"(?:\\.|[^"\\])*"|(?<!\S)#[^\n]*\n|(?<open>['"]|(?<!\S)#).*$/gs,
  );
}

export function filledSql(template: string, valueOf: (name: string) => Filling, dialect: Dialect): string {
  const quoted = (text: string, open: string): string => {
    if (open === "'") return dialect.literal(text).replace(/^[^']*'|'$/g, '');
    return open === ''
      ? /^\d+$/.test(text)
        ? text
        : dialect.quote(text)
      : open.length > 1
        ? oneLine(text)
        : text.replaceAll(open, open + open);
  };
  return filled(
    template,
    valueOf,
    quoted,
    /'[^']*'|"[^"]*"|`[^`]*`|--[^\n]*\n|\/\*.*?\*\/|(?<open>['"`]|--|\/\*).*$/gs,
  );
}
