import { existsSync } from 'node:fs';
import * as z from 'zod/mini';
import { homePath, shippedPath } from '../core/locations';
import { readYamlFile } from '../core/yaml-file';

/** The options in the user's profile that govern processes, on panels and at the shell alike. */
export const preferencesSchema = z.object({
  /** `across` ignores a generic relationship between tables of two schemas. */
  ignoreGeneric: z.enum(['never', 'always', 'across']),
  /** The one folder from which exits are run. Blank allows none. */
  exitFolder: z.string(),
  warnEmptyTables: z.boolean(),
  warnNoRows: z.boolean(),
  rebuildRelationships: z.boolean(),
});

export type Preferences = z.infer<typeof preferencesSchema>;

let defaults: Preferences | undefined;

export function preferences(): Preferences {
  defaults ??= readYamlFile(
    shippedPath('profiles', 'defaults.yaml'),
    z.object({ options: preferencesSchema }),
  ).options;
  const path = homePath('profile.yaml');
  const stored = existsSync(path)
    ? readYamlFile(path, z.object({ options: z.nullish(z.partial(preferencesSchema)) }))
    : {};
  return { ...defaults, ...stored.options };
}
