import { sitePath } from '../../../directory/site';
import { editKeys } from '../../dialog/common-commands';
import type { Dialog } from '../../dialog/dialog';
import { FormPanel } from '../../dialog/form-panel';
import { MenuPanel } from '../../dialog/menu-panel';
import type { Operands } from '../../dialog/operands';
import { glossary, TextPanel } from '../../dialog/text-panel';
import { manageConnections } from '../connections/connections';
import type { Workspace } from '../workspace/workspace';

type Group = 'USEr' | 'EDitor' | 'SITe' | 'PROcesses';

async function editOptions(dialog: Dialog, id: string): Promise<void> {
  const { profile } = dialog;
  const form = new FormPanel(dialog, id, {
    values: profile.options,
    submit(fields) {
      profile.setOptions(fields.all);
      dialog.say('The options are saved.');
      return true;
    },
  });
  if (profile.site.audit !== 'user')
    form.fields.protections.set('audit', `This is settled for everyone in ${sitePath()}.`);
  await dialog.show(form);
}

async function showSiteRules(dialog: Dialog): Promise<void> {
  const { audit, fetchLimit } = dialog.profile.site;
  const rules: [string, string][] = [
    ['File', sitePath()],
    [
      'audit',
      { on: 'on: every edit is recorded', off: 'off: no edit is recorded', user: 'user: each user decides' }[
        audit
      ],
    ],
    ['fetchLimit', fetchLimit > 0 ? `${fetchLimit}: the most rows that a window may fetch` : '0: no limit'],
    ...(['reconcile', 'control'] as const).map(
      (name) =>
        [
          name,
          JSON.stringify(dialog.profile.site[name])
            .replace(/^\{|"|\}$/g, '')
            .replace(/[:,]/g, '$& ') || 'as each step says',
        ] as [string, string],
    ),
  ];
  await dialog.show(new TextPanel(dialog, 'options/site', (width) => glossary(rules, width)));
}

const GROUPS: Record<Group, (dialog: Dialog) => Promise<void>> = {
  USEr: (dialog) => editOptions(dialog, 'options/user'),
  EDitor: (dialog) => editOptions(dialog, 'options/editor'),
  SITe: showSiteRules,
  PROcesses: (dialog) => editOptions(dialog, 'options/processes'),
};

export async function optionsMenu(workspace: Workspace): Promise<void> {
  const { dialog } = workspace;
  await dialog.show(
    new MenuPanel(dialog, 'options/menu', {
      1: () => GROUPS.USEr(dialog),
      2: () => GROUPS.EDitor(dialog),
      3: () => editKeys(dialog),
      4: () => GROUPS.SITe(dialog),
      5: () => manageConnections(workspace),
      6: () => GROUPS.PROcesses(dialog),
    }),
  );
}

export function optionsCommand(workspace: Workspace, operands: Operands, usual?: Group): Promise<void> {
  const group = operands.keyword('PROcesses', 'ARChive', 'COMpare', 'LEGacy')
    ? 'PROcesses'
    : (operands.keyword('USEr', 'EDitor', 'SITe') ?? usual);
  operands.done();
  return group ? GROUPS[group](workspace.dialog) : optionsMenu(workspace);
}
