import * as z from 'zod/mini';
import { homePath } from '../core/locations';
import { localTimestamp } from '../core/wording';
import { YamlStore } from '../core/yaml-store';

const VERSION = 1;
const MOST_ENTRIES = 100;
const LONGEST_TEXT = 20_000;
const MAY_HOLD_PASSWORD = /password|identified|:\/\/[^\s/]*:[^\s/]*@/i;

const fileSchema = z.strictObject({
  version: z._default(z.literal(VERSION), VERSION),
  entries: z._default(z.array(z.strictObject({ at: z.string(), source: z.string(), text: z.string() })), []),
});

const store = () => new YamlStore(homePath('sql-history.yaml'), fileSchema, VERSION);

export type HistoryEntry = z.infer<typeof fileSchema>['entries'][number];

/** The newest first. */
export function sqlHistory(): HistoryEntry[] {
  return store().read().entries;
}

export function forgetSql(text: string): void {
  store().update((file) => ({ ...file, entries: file.entries.filter((entry) => entry.text !== text) }));
}

export function rememberSql(source: string, text: string): void {
  if (text.length > LONGEST_TEXT || MAY_HOLD_PASSWORD.test(text)) return;
  const entry = { at: localTimestamp().slice(0, 16), source, text };
  store().update((file) => ({
    ...file,
    entries: [entry, ...file.entries.filter((old) => old.text !== text)].slice(0, MOST_ENTRIES),
  }));
}
