import * as z from 'zod/mini';
import { preferencesSchema } from '../../directory/preferences';
import { THEMES } from './theme';

const whole = (least: number, most: number) => z.int().check(z.gte(least), z.lte(most));
const mark = z.string().check(z.regex(/^[!-/:-@[-`{-~]$/, 'expected one punctuation mark'));

export const optionsSchema = z.strictObject({
  theme: z.enum(THEMES),
  showKeys: z.boolean(),
  caps: z.boolean(),
  confirmDeletes: z.boolean(),
  listFormat: z.enum(['S', 'D', 'F']),
  underscoreIsWild: z.boolean(),
  nullMark: mark,
  delimiter: mark,
  autocommit: z.boolean(),
  showDeleted: z.boolean(),
  fetchLimit: whole(0, 999_999_999),
  attributes: z.boolean(),
  hex: z.boolean(),
  sidelabels: z.boolean(),
  columnWidth: whole(2, 70),
  sidelabelWidth: whole(50, 32_767),
  promptForDefaults: z.boolean(),
  nullAsDefault: z.boolean(),
  autoSwitch: z.boolean(),
  selfJoinCriteria: z.boolean(),
  joinViews: z.boolean(),
  audit: z.boolean(),
  ...preferencesSchema.shape,
});

export type Options = z.infer<typeof optionsSchema>;
