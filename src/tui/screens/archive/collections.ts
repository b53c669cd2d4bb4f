import { basename } from 'node:path';
import { KinsetError } from '../../../core/errors';
import { grouped } from '../../../core/wording';
import { findEntry, type ArchiveEntry } from '../../../directory/archive-entries';
import type { Collection } from '../../../directory/definition-schemas';
import { definitionNamed } from '../../../directory/definitions';
import { checkedUnion, newCollection } from '../../../engines/archive/collections';
import { entriesMatching, rowsOf } from '../../../engines/archive/registry';
import { ListPanel, pick } from '../../dialog/list-panel';
import { objectList } from '../definitions/object-list';
import { askNewName, Draft, editAttributes } from '../definitions/saving';
import { browseFile } from '../workspace/other-database';
import type { Workspace } from '../workspace/workspace';

async function editCollection(
  workspace: Workspace,
  collection: Collection,
  revision?: number,
): Promise<void> {
  const { dialog } = workspace;
  const draft = new Draft(dialog, collection, revision);
  const save = async (list: ListPanel<string>): Promise<boolean> => {
    Object.assign(collection, { files: [...list.items], defaultDate: list.fields.text('defaultDate') });
    if (collection.files.length === 0) return draft.saveEmpty('archives');
    checkedUnion(collection);
    return draft.save();
  };
  const panel = new ListPanel<string>(dialog, 'archive/collection', {
    title: `Collection ${collection.name}`,
    items: collection.files,
    values: { defaultDate: collection.defaultDate },
    cells: (path) => {
      const entry = findEntry(path);
      return {
        name: path,
        created: entry?.created.slice(0, 10) ?? 'UNKNOWN',
        rows: entry ? grouped(rowsOf(entry)) : '',
      };
    },
    submit: () => undefined,
    lineHandlers: (list) => ({
      D: (paths) => void (list.items = list.items.filter((path) => !paths.includes(path))),
      M(paths, { destination }) {
        const rest = list.items.filter((path) => !paths.includes(path));
        if (!destination || !rest.includes(destination.place))
          throw new KinsetError('Type A or B on another line, where they go.');
        list.items = rest.toSpliced(rest.indexOf(destination.place) + Number(destination.after), 0, ...paths);
      },
    }),
    handlers: (list) => ({
      END: async () => ((await save(list)) ? list.close() : undefined),
      async ADD(operands) {
        const items = entriesMatching({ file: operands.last() }).filter(
          ({ path }) => !list.items.includes(path),
        );
        if (items.length === 0) throw new KinsetError('No other registered archive is left to add.');
        const cells = ({ path, created, description }: ArchiveEntry) => ({
          name: basename(path),
          meaning: `${created.slice(0, 10)} ${description}`,
        });
        list.items.push(
          ...(await pick(dialog, 'dialog/choices', { title: 'Add archives', items, cells })).map(
            ({ path }) => path,
          ),
        );
      },
      async BROWSE() {
        if ((await save(list)) && list.items.length > 0) await browseFile(workspace, collection.name);
      },
      ATTRIBUTES: () => editAttributes(dialog, collection).then(() => undefined),
    }),
  });
  if (collection.files.length === 0) dialog.say('ADD lists the archives to choose from.');
  await dialog.show(panel);
}

export function collectionList(workspace: Workspace): Promise<void> {
  const { dialog } = workspace;
  return objectList(dialog, {
    kind: 'collection',
    pattern: '',
    open({ name }) {
      const { definition, revision } = definitionNamed('collection', name);
      return editCollection(workspace, definition, revision);
    },
    async create(typed) {
      const name = await askNewName(dialog, 'collection', typed);
      if (name !== undefined) await editCollection(workspace, newCollection(name));
    },
  });
}
