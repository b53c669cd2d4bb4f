import { KinsetError } from '../../../core/errors';
import type { AccessDefinition } from '../../../directory/definition-schemas';
import type { Stored } from '../../../directory/definitions';
import { planOf } from '../../../engines/definitions/plan';
import { relatedCatalog } from '../../../engines/definitions/related-catalog';
import { settingsFrom } from '../../../engines/editor/definition-settings';
import type { Mode } from '../../../engines/editor/session';
import { bindEntryFiles } from '../../../engines/legacy/entry-files';
import type { Workspace } from '../workspace/workspace';
import { openEditor } from './open-editor';

/** Browses or edits by an access definition. It may differ from the one that is stored. */
export async function openByDefinition(
  workspace: Workspace,
  mode: Mode,
  definition: AccessDefinition,
  stored?: Stored<AccessDefinition>,
): Promise<void> {
  const { name, variables, beginWith } = definition;
  if (variables.length > 0)
    throw new KinsetError(
      `${name} has variables, so it is for processes only. Copy it, and put values in their place.`,
    );
  if (workspace.openDefinitions.has(name))
    throw new KinsetError(`${name} is open in a session below this one. END goes back to that.`);
  const unbind = await bindEntryFiles(workspace.source, definition);
  workspace.openDefinitions.add(name);
  try {
    const plan = planOf(await relatedCatalog(workspace.source), definition);
    const settings = new Map(plan.tables.map(({ table, entry }) => [table, settingsFrom(table, entry)]));
    if (plan.warnings.length > 0) workspace.dialog.warn(plan.warnings.join(' '), plan.warnings.join('\n'));
    await openEditor(workspace, {
      mode,
      table: plan.start.table,
      beginWith:
        definition.mayChangeCriteria && (beginWith === 'selection' || beginWith === 'sql')
          ? beginWith
          : undefined,
      by: {
        definition: plan.definition,
        saved: stored?.definition ?? definition,
        revision: stored?.revision,
        catalog: plan.catalog,
        settings,
      },
    });
  } finally {
    workspace.openDefinitions.delete(name);
    unbind();
  }
}
