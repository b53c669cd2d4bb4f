import * as z from 'zod/mini';
import { reading, writing } from './database';

const bound = z.union([z.number(), z.string()]);

const entrySchema = z.object({
  path: z.string(),
  /** The file's own. Another archive may since have taken its name. */
  id: z.string(),
  /** Its size and time when it was registered. */
  stamp: z.string(),
  ...{
    owner: z.string(),
    created: z.string(),
    source: z.string(),
    group: z.string(),
    description: z.string(),
  },
  /** A date, `forever`, or nothing. */
  retainedUntil: z.string(),
  forDeletion: z.int(),
  tables: z.array(
    z.object({
      name: z.string(),
      rows: z.int(),
      columns: z.array(
        z.object({ name: z.string(), hasNull: z.boolean(), range: z.optional(z.tuple([bound, bound])) }),
      ),
    }),
  ),
});

/** What the directory knows of an archive, so that it need not open the file. */
export type ArchiveEntry = z.infer<typeof entrySchema>;
export type EntryTable = ArchiveEntry['tables'][number];

/** The oldest first. */
export function archiveEntries(): ArchiveEntry[] {
  const bodies = reading((database) =>
    database.prepare<[], string>('SELECT body FROM archives').pluck().all(),
  );
  return (bodies ?? [])
    .map((body) => entrySchema.parse(JSON.parse(body)))
    .sort((a, b) => a.created.localeCompare(b.created));
}

export function saveEntry(entry: ArchiveEntry): void {
  writing((database) =>
    database.prepare('INSERT OR REPLACE INTO archives VALUES (?, ?)').run(entry.path, JSON.stringify(entry)),
  );
}

export function deleteEntry(path: string): void {
  writing((database) => database.prepare('DELETE FROM archives WHERE path = ?').run(path));
}
