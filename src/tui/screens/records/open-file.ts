import { KinsetError } from '../../../core/errors';
import { fileAddress, isFileUrl, parseFileAddress } from '../../../core/file-address';
import { counted } from '../../../core/wording';
import { dataTables } from '../../../engines/mapping/map-input';
import type { Workspace } from '../workspace/workspace';
import { readingForm } from './reading-form';

/** Opens a record file in the place of the database. It starts from a path, or from the file that is open. */
export function openRecordFile(workspace: Workspace, path = ''): Promise<true | undefined> {
  const { dialog, target } = workspace;
  const { path: file, options } = parseFileAddress(
    path || (target && isFileUrl(target.address) ? target.address : ''),
  );
  return readingForm<true>(dialog, {
    file,
    options,
    async submit(chosen, given) {
      if (chosen === '') throw new KinsetError('Name the file.', { field: 'file' });
      await workspace.open({ address: fileAddress(chosen, given) });
      const tables = dataTables(await workspace.source.catalog());
      dialog.say(
        `${workspace.source.name} is open, with ${counted(tables.length, 'table')}. Option 1 browses it, and 2 edits it.`,
      );
      return true;
    },
  });
}
