import * as z from 'zod/mini';
import { reading, writing } from './database';
import { essentials } from './definition-schemas';
import { storedDefinitions } from './definitions';
import { oneOf, SECURITY } from './schema-parts';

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
  security: z._default(z.enum(SECURITY), 'readonly'),
  /** A date, `forever`, or nothing. */
  retainedUntil: z.string(),
  forDeletion: z.int(),
  tables: z.array(
    z.object({
      name: z.string(),
      rows: z.int(),
      columns: z.array(
        z.object({
          name: z.string(),
          kind: z.optional(z.string()),
          index: oneOf('none', 'sparse', 'dense'),
          hasNull: z.boolean(),
          range: z.optional(z.tuple([bound, bound])),
        }),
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

export function findEntry(path: string): ArchiveEntry | undefined {
  const body = reading((database) =>
    database.prepare<[string], string>('SELECT body FROM archives WHERE path = ?').pluck().get(path),
  );
  return body === undefined ? undefined : entrySchema.parse(JSON.parse(body));
}

export function saveEntry(entry: ArchiveEntry): void {
  writing((database) =>
    database.prepare('INSERT OR REPLACE INTO archives VALUES (?, ?)').run(entry.path, JSON.stringify(entry)),
  );
}

/** It leaves every collection too, whoever owns that. */
export function deleteEntry(path: string): void {
  writing((database) => {
    database.prepare('DELETE FROM archives WHERE path = ?').run(path);
    const update = database.prepare(
      "UPDATE definitions SET body = ?, revision = revision + 1 WHERE kind = 'collection' AND name = ?",
    );
    for (const { name, definition } of storedDefinitions('collection').filter((each) =>
      each.definition.files.includes(path),
    ))
      update.run(
        JSON.stringify(
          essentials({ ...definition, files: definition.files.filter((file) => file !== path) }),
        ),
        name,
      );
  });
}
