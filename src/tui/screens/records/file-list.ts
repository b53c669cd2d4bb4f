import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { KinsetError } from '../../../core/errors';
import { typedPath } from '../../../core/locations';
import type { TableEntry } from '../../../directory/definition-schemas';
import { withFile } from '../../../engines/legacy/entry-files';
import type { Dialog } from '../../dialog/dialog';
import { ListPanel } from '../../dialog/list-panel';

/** A legacy table where it is used. */
export interface FileUse {
  name: string;
  /** What keeps its file: an entry of an access definition, or a pair of a table map. */
  holder: Pick<TableEntry, 'legacy'>;
  usual?: string | undefined;
  source?: string | undefined;
  /** Without a file, it is a table of the destination. */
  mayBeTable?: boolean | undefined;
}

/** Returns whether the user went through with it. Then every table has a file. */
export async function editFiles(dialog: Dialog, uses: readonly FileUse[]): Promise<boolean> {
  if (uses.length === 0) throw new KinsetError('There is no legacy table here.');
  const files = new Map(uses.map((use) => [use, use.holder.legacy?.dsn ?? '']));
  const isMissing = (use: FileUse): boolean => !files.get(use) && use.usual === undefined && !use.mayBeTable;
  const statusOf = (use: FileUse): string => {
    const file = files.get(use);
    if (file) return existsSync(file) ? '' : 'new';
    return isMissing(use) ? 'MISSING' : use.mayBeTable ? 'table' : 'usual';
  };
  const list: ListPanel<FileUse, true> = new ListPanel<FileUse, true>(dialog, 'records/files', {
    items: uses,
    cells: (use) => ({
      name: use.name,
      file: files.get(use) ?? '',
      status: statusOf(use),
    }),
    edit(use, _, text) {
      const [prefix, previous] = [list.fields.text('prefix'), uses[uses.indexOf(use) - 1]];
      const own =
        text === '='
          ? previous && (files.get(previous) || previous.usual)
          : /^=s$/i.test(text)
            ? use.source && (prefix ? basename(use.source) : use.source)
            : text;
      if (own === undefined)
        throw new KinsetError(text === '=' ? 'There is no file above it.' : 'Its source is in no file.');
      files.set(use, own && typedPath(/^[/~]/.test(own) ? own : join(prefix, own)));
    },
    submit: () => undefined,
    handlers: () => ({
      END() {
        const lacking = uses.find(isMissing);
        if (lacking)
          throw new KinsetError(`${lacking.name} needs a file.`, { field: list.fieldId(lacking, 'file') });
        for (const [{ holder }, file] of files) holder.legacy = withFile(holder.legacy, file);
        list.close(true);
      },
    }),
  });
  list.goTo(Math.max(0, uses.findIndex(isMissing)));
  return (await dialog.show(list)) ?? false;
}
