import { renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { leadingDate } from '../../core/calendar';
import { KinsetError } from '../../core/errors';
import { loginName } from '../../core/locations';
import { scratchFolder } from '../../core/scratch-folder';
import { unwatchedTask } from '../../core/task';
import { localTimestamp } from '../../core/wording';
import { writing } from '../../directory/database';
import { collectionSchema, type Collection } from '../../directory/definition-schemas';
import { definitionNamed, findDefinition, saveDefinition } from '../../directory/definitions';
import { UnionBuilder } from '../../sources/archive/union-builder';
import { withExtract } from '../../sources/extract/extract-file';
import { openSource } from '../../sources/open-source';
import type { OpenOptions, Source } from '../../sources/source';
import { entryOf } from './registry';
import { today } from './retention';
import { unionOf, type Union } from './union';
import { checkUse } from './usage';

export const newCollection = (name: string): Collection =>
  collectionSchema.parse({ kind: 'collection', name, defaultDate: today() });

/** Its members must be registered, each once, and their columns must go together. */
export function checkedUnion({ name, files, defaultDate }: Collection): Union {
  const twice = files.find((path, at) => files.indexOf(path) !== at);
  if (twice) throw new KinsetError(`${twice} is in ${name} twice.`);
  if (defaultDate !== '' && (defaultDate.length > 10 || !leadingDate(defaultDate)))
    throw new KinsetError(`${defaultDate} is not a date as YYYY-MM-DD.`, { field: 'defaultDate' });
  const members = files.map((path) => {
    checkUse(entryOf(path).path);
    return { path, description: withExtract(path, ({ description }) => description) };
  });
  return unionOf(members, defaultDate || today());
}

export interface CollectionChanges {
  add?: readonly string[];
  remove?: readonly string[];
  defaultDate?: string | undefined;
  description?: string | undefined;
}

/** Makes the collection if there is none of that name. */
export function changeCollection(
  name: string,
  { add = [], remove = [], defaultDate, description }: CollectionChanges,
): Collection {
  return writing(() => {
    const stored = findDefinition('collection', name) && definitionNamed('collection', name);
    const old = stored?.definition ?? newCollection(name);
    const stranger = remove.find((path) => !old.files.includes(path));
    if (stranger) throw new KinsetError(`${stranger} is not in ${name}.`);
    const files = [...new Set([...old.files, ...add])].filter((path) => !remove.includes(path));
    const collection = {
      ...old,
      files,
      defaultDate: defaultDate ?? old.defaultDate,
      description: description ?? old.description,
    };
    if (add.length > 0 || defaultDate !== undefined) checkedUnion(collection);
    return saveDefinition(collection, { replaces: stored?.revision }).definition;
  });
}

/** Copies the members' rows into a private extract, which goes when the source is closed. */
export async function openCollection(name: string, options: OpenOptions): Promise<Source> {
  const { definition } = definitionNamed('collection', name);
  if (definition.files.length === 0) throw new KinsetError(`The collection ${name} has no archive.`);
  const { catalog, enforcesTypes, members } = checkedUnion(definition);
  const folder = scratchFolder();
  const temporary = join(folder.path, definition.name.replaceAll('/', '_'));
  const builder = new UnionBuilder({ temporary }, name, unwatchedTask().signal);
  try {
    writeFileSync(temporary, '', { mode: 0o600 });
    const blueprint = { engine: 'collection', enforcesTypes, objects: [] };
    await builder.define(catalog.tables, (table) => catalog.keyOf(table), blueprint);
    for (const { path, tables } of members) await builder.add(path, tables);
    const facts = {
      kind: 'collection',
      source: definition.name,
      user: loginName(),
      created: localTimestamp().slice(0, 19),
    };
    await builder.finish({ facts, blueprint, relationships: catalog.relationships, taken: [] });
    // The builder's process removes the file that it has, if it is still there when that ends.
    renameSync(temporary, `${temporary}.whole`);
    await builder.close();
    renameSync(`${temporary}.whole`, temporary);
    const source = await openSource(temporary, options);
    const close = source.close.bind(source);
    return Object.assign(source, { close: () => close().finally(folder.remove) });
  } catch (error) {
    await builder.close();
    folder.remove();
    throw error;
  }
}
