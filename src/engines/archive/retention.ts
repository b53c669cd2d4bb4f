import { KinsetError } from '../../core/errors';
import { localTimestamp } from '../../core/wording';

export const RETENTION_FACT = 'retained_until';

const FOREVER = 'forever';
const DAY_MS = 86_400_000;
const [MOST_DAYS, MOST_YEARS] = [9999, 27];

export const today = (): string => localTimestamp().slice(0, 10);

export const daysAfter = (day: string, days: number): string =>
  new Date(Date.parse(day) + days * DAY_MS).toISOString().slice(0, 10);

/** The last day on which a file must be kept, for `30D`, `7Y`, a date or PERM. */
export function retainedUntil(text: string, from = today()): string {
  if (text === '') return '';
  if (/^(NOLIMIT|PERM|FOREVER|NEVER|1999\.36[56]|1999[/-]12[/-]31)$/i.test(text)) return FOREVER;
  const [, digits, unit = ''] = /^(\d+)([DY])$/i.exec(text) ?? [];
  const count = Number(digits);
  if (/D/i.test(unit)) return count > MOST_DAYS ? FOREVER : daysAfter(from, count);
  if (/Y/i.test(unit))
    return count > MOST_YEARS ? FOREVER : daysAfter(`${Number(from.slice(0, 4)) + count}${from.slice(4)}`, 0);
  const date = text.replaceAll('/', '-');
  if (/^\d{4}-\d\d-\d\d$/.test(date) && !Number.isNaN(Date.parse(date)) && daysAfter(date, 0) === date)
    return date;
  throw new KinsetError(`${text} is no retention. Write 30D, 7Y, a date as YYYY-MM-DD, or PERM.`, {
    field: 'retain',
  });
}

export const isRetained = (until: string): boolean => until === FOREVER || until >= today();

export const retentionText = (until: string): string => (until === FOREVER ? until : `until ${until}`);

export function checkRetention(what: string, until = ''): void {
  if (isRetained(until)) throw new KinsetError(`${what} is retained ${retentionText(until)}.`);
}
