import { stringify } from 'yaml';
import * as z from 'zod/mini';
import { KinsetError } from '../../core/errors';
import { parseYaml } from '../../core/yaml-file';
import { definitionSchema, essentials, type Definition } from '../definition-schemas';
import type { Statement } from './statement';

const VERSION = 1;
const fileSchema = z.strictObject({
  version: z.optional(z.literal(VERSION)),
  definitions: z.array(z.unknown()),
});

export const YAML_HEAD = `version: ${VERSION}\ndefinitions:\n`;

/** Items of the list that ends the file, so that more can be appended. One setting a line, for the sake of diffs. */
export function yamlItems(definitions: readonly Definition[]): string {
  return stringify(
    { definitions: definitions.map(essentials) },
    { lineWidth: 0, aliasDuplicateObjects: false },
  ).replace(/^.*\n/, '');
}

export function readYamlForm(path: string, text: string): Statement[] {
  const yaml = parseYaml(path, text, VERSION, true);
  // A file may be one definition, with no list around it.
  if (yaml.has('kind')) {
    const result = definitionSchema.safeParse(
      Object.fromEntries(
        Object.entries(yaml.checked(z.record(z.string(), z.unknown()))).filter(
          ([name]) => name !== 'version',
        ),
      ),
    );
    return [result.success ? { line: 1, definition: result.data } : yaml.problemIn(result)];
  }
  if (!yaml.has('definitions'))
    throw new KinsetError(
      `${path}, line 1: it needs a kind, as in kind: reconciliation, or a list of definitions.`,
    );
  return yaml.checked(fileSchema).definitions.map((item, index) => {
    const result = definitionSchema.safeParse(item);
    const place = ['definitions', index];
    return result.success
      ? { line: yaml.lineOf(place), definition: result.data }
      : yaml.problemIn(result, place);
  });
}
