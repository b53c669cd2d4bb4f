import * as z from 'zod/mini';
import { parseFileAddress } from '../../core/file-address';
import { maybe } from '../../directory/schema-parts';
import { recordSettingsSchema, reportDefinitionSchema } from '../../directory/utility-schemas';
import { addressSettingsSchema } from '../address/address-settings';
import { targetSchema } from '../mapping/map-settings';

/** A run of one of the small tools. `database` is what it reads. */
export const utilityRequestSchema = z.object({
  kind: z.literal('utility'),
  database: targetSchema,
  work: z.discriminatedUnion('tool', [
    z.object({ tool: z.literal('records'), settings: recordSettingsSchema }),
    z.object({ tool: z.literal('report'), definition: reportDefinitionSchema, file: maybe(z.string()) }),
    z.object({ tool: z.literal('address'), settings: addressSettingsSchema }),
    z.object({ tool: z.literal('postal'), countries: z.array(z.string()) }),
    z.object({ tool: z.literal('upkeep'), script: z.string() }),
  ]),
  output: maybe(z.string()),
  replace: maybe(z.boolean()),
  dryRun: maybe(z.boolean()),
  control: maybe(z.string()),
  maps: maybe(z.undefined()),
});

export type UtilityRequest = z.infer<typeof utilityRequestSchema>;

/** The words after kinset, and the flags, of the shell command that does the same. */
export function utilityCommand({ database, work, output, replace }: UtilityRequest): {
  command: string;
  operands: string[];
  flags: object;
} {
  const [{ path, options }, writing] = [parseFileAddress(database.address), { output, replace }];
  switch (work.tool) {
    case 'records':
      return {
        command: `records ${work.settings.tool}`,
        operands: [path],
        flags: { ...work.settings, tool: undefined, ...writing },
      };
    case 'report':
      return { command: 'report', operands: [work.file ?? work.definition.name, path], flags: writing };
    case 'address':
      return {
        command: 'address check',
        operands: [path],
        flags: { ...options, schema: database.schema, ...work.settings, ...writing },
      };
    case 'postal':
      return { command: 'address load', operands: [path], flags: { countries: work.countries.join() } };
    case 'upkeep':
      return { command: 'maintain run', operands: [path, 'SCRIPT'], flags: {} };
  }
}
