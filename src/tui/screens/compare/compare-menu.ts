import { blamingField } from '../../../core/errors';
import { typedPath } from '../../../core/locations';
import type { CompareDefinition } from '../../../directory/compare-schema';
import { checkName, definitionNamed } from '../../../directory/definitions';
import { newComparison } from '../../../engines/compare/definition';
import { ComparisonFile } from '../../../sources/comparison/comparison-file';
import { showForm } from '../../dialog/form-panel';
import { MenuPanel } from '../../dialog/menu-panel';
import { wantsList } from '../definitions/choosing';
import { objectList } from '../definitions/object-list';
import { browseFile } from '../workspace/other-database';
import type { Workspace } from '../workspace/workspace';
import { CompareForm } from './compare-form';
import { reportForm } from './report-form';

async function perform(workspace: Workspace): Promise<void> {
  const { dialog } = workspace;
  const open = (name: string): Promise<void> => {
    const { definition, revision } = blamingField('name', () => definitionNamed('compare', name));
    const own: CompareDefinition = structuredClone(definition);
    return new CompareForm(workspace, own, own.source1.table + own.source2.table !== '', revision).run();
  };
  await showForm(dialog, 'compare/perform', {
    startsIn: 'name',
    async submit(fields) {
      const pattern = fields.text('name');
      fields.remember();
      if (!wantsList(dialog, pattern)) await open(pattern);
      else {
        await objectList(dialog, {
          ...{ kind: 'compare', pattern, open: ({ name }) => open(name) },
          create: (name) => new CompareForm(workspace, newComparison(name && checkName(name)), false).run(),
        });
      }
      return undefined;
    },
  });
}

async function browseForm(workspace: Workspace): Promise<void> {
  await showForm(workspace.dialog, 'compare/browse', {
    values: { file: workspace.recent.comparison },
    startsIn: 'file',
    async submit(fields) {
      const file = blamingField('file', () => new ComparisonFile(typedPath(fields.text('file'))));
      file.close();
      fields.remember();
      await browseFile(workspace, file.path);
      return undefined;
    },
  });
}

export async function compareMenu(workspace: Workspace): Promise<void> {
  const menu = new MenuPanel(workspace.dialog, 'compare/menu', {
    1: () => new CompareForm(workspace, newComparison(), true).run(),
    2: () => new CompareForm(workspace, newComparison(), false).run(),
    3: () => perform(workspace),
    B: () => browseForm(workspace),
    R: () => reportForm(workspace, workspace.recent.comparison),
  });
  await workspace.dialog.show(menu);
}
