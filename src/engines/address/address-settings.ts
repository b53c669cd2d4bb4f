import * as z from 'zod/mini';
import { many, maybe, switched, whole, words } from '../../directory/schema-parts';
import { limitsSchema } from '../records/input-limits';

const list = many(z.string());

export const SOUGHT = ['country', 'code', 'city', 'state', 'street'] as const;
export const LANGUAGES = ['EN', 'FR', 'GR', 'SP'] as const;

/** Each has the name of its flag. docs/addresses.md explains them. */
export const addressSettingsSchema = z.object({
  ...{ table: words, where: words, ...limitsSchema.shape },
  ...{
    name: list,
    firm: words,
    house: words,
    street: list,
    joinStreet: switched,
    city: words,
    state: words,
    code: words,
    country: words,
  },
  ...{ cityState: words, lastLine: words, block: list, seek: maybe(z.array(z.enum(SOUGHT))) },
  ...{ defaultCountry: words, only: list, first: switched, confirm: list, labelOnly: switched },
  ...{
    post: list,
    unmatched: list,
    upper: switched,
    diacritics: maybe(z.enum(['remove', 'keep', 'latin1'])),
    language: maybe(z.enum(LANGUAGES)),
  },
  ...{
    parse: switched,
    splitName: switched,
    to: maybe(z.enum(['csv', 'jsonl'])),
    statistics: switched,
    logEvery: whole(1),
  },
});

export type AddressSettings = z.infer<typeof addressSettingsSchema>;
