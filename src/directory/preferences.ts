import { existsSync } from 'node:fs';
import * as z from 'zod/mini';
import { homePath } from '../core/locations';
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

export const USUAL_PREFERENCES: Preferences = {
  ignoreGeneric: 'across',
  exitFolder: '',
  warnEmptyTables: false,
  warnNoRows: true,
  rebuildRelationships: false,
};

export function preferences(): Preferences {
  const path = homePath('profile.yaml');
  const stored = existsSync(path)
    ? readYamlFile(path, z.object({ options: z.nullish(z.partial(preferencesSchema)) }))
    : {};
  return { ...USUAL_PREFERENCES, ...stored.options };
}
