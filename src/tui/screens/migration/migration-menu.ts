import { blamingField } from '../../../core/errors';
import { typedPath } from '../../../core/locations';
import { ExtractFile } from '../../../sources/extract/extract-file';
import { showForm } from '../../dialog/form-panel';
import { MenuPanel } from '../../dialog/menu-panel';
import { jobList } from '../jobs/job-list';
import { browseFile } from '../workspace/other-database';
import type { Workspace } from '../workspace/workspace';
import { convertForm } from './convert-form';
import { createForm } from './create-list';
import { extractForm } from './extract-form';
import { insertForm } from './insert-form';
import { postForm } from './post-form';

async function browseExtract(workspace: Workspace): Promise<void> {
  await showForm(workspace.dialog, 'migration/browse', {
    values: { file: workspace.recent.file },
    startsIn: 'file',
    async submit(fields) {
      const file = blamingField('file', () => new ExtractFile(typedPath(fields.text('file'))));
      file.close();
      fields.remember();
      const fact = (name: string): string => file.description.facts.get(name) ?? '?';
      workspace.dialog.say(
        `From ${fact('source')} (${fact('engine')}), by ${fact('user')}, at ${fact('created')}.`,
      );
      await browseFile(workspace, file.path);
      return undefined;
    },
  });
}

export async function migrationMenu(workspace: Workspace): Promise<void> {
  const menu = new MenuPanel(workspace.dialog, 'migration/menu', {
    1: () => extractForm(workspace),
    2: () => insertForm(workspace),
    3: () => createForm(workspace),
    4: () => convertForm(workspace),
    5: () => postForm(workspace),
    B: () => browseExtract(workspace),
    R: () => jobList(workspace, true),
  });
  await workspace.dialog.show(menu);
}
