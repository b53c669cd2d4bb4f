// What the filters of lists have in common.
import { leadingDate } from './calendar';
import { KinsetError } from './errors';
import { isPattern, matchesPattern } from './names';

/** Days as YYYY-MM-DD, both of which count. */
export interface Period {
  since?: string | undefined;
  until?: string | undefined;
}

export function periodTest({ since, until }: Period): (time: string) => boolean {
  for (const [field, day] of Object.entries({ since, until }))
    if (day && (day.length > 10 || !leadingDate(day)))
      throw new KinsetError(`${day} is not a date as YYYY-MM-DD.`, { field });
  return (time) => (!since || time.slice(0, 10) >= since) && (!until || time.slice(0, 10) <= until);
}

/** What is not a pattern need only be somewhere in the text. */
export const contains = (text: string, part = ''): boolean =>
  matchesPattern(text, isPattern(part) ? part : `%${part}%`);
