import { existsSync } from 'node:fs';
import * as z from 'zod/mini';
import { readYamlFile } from '../core/yaml-file';
import { CODE_MODES } from './reconciliation-schema';
import { flag } from './schema-parts';
import { controlOptions, STEP_MODES } from './step-schema';

const siteSchema = z.strictObject({
  version: z.optional(z.literal(1)),
  audit: z._default(z.enum(['on', 'off', 'user']), 'user'),
  /** The most rows that an editor window may fetch; 0 is no limit. */
  fetchLimit: z._default(z.int().check(z.gte(0), z.lte(999_999_999)), 0),
  reconcile: z.prefault(
    z.strictObject({
      bypass: flag(false),
      /** The mode that each mode becomes. */
      modes: z.optional(z.partialRecord(z.enum(CODE_MODES), z.enum(CODE_MODES))),
    }),
    {},
  ),
  control: z.prefault(
    z.strictObject({
      ...controlOptions,
      mode: z.optional(z.enum([...STEP_MODES, 'zero'])),
      undefinedStep: z.optional(z.enum(['allow', 'warn', 'fail', 'abort'])),
    }),
    {},
  ),
});

export type SiteRules = z.infer<typeof siteSchema>;

export const sitePath = (): string => process.env.KINSET_SITE || '/etc/kinset/site.yaml';

export function siteRules(): SiteRules {
  const hasSite = Boolean(process.env.KINSET_SITE) || existsSync(sitePath());
  return hasSite ? readYamlFile(sitePath(), siteSchema, 1) : siteSchema.parse({});
}
