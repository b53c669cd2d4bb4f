import { KinsetError } from '../../../core/errors';
import type { Table } from '../../../core/table';
import { Session, type Mode } from '../../../engines/editor/session';
import { NO_CRITERIA } from '../../../sources/query';
import type { Workspace } from '../workspace/workspace';
import { setUpOf } from './criteria-commands';
import { editColumns, editSelection, editWhere } from './criteria-panels';
import { EditorPanel } from './editor-panel';

/** The panels that can come before the data. */
const FIRST_PANELS = { columns: editColumns, selection: editSelection, sql: editWhere };

export interface EditorStart {
  mode: Mode;
  table: Table;
  where?: string | undefined;
  beginWith?: keyof typeof FIRST_PANELS | undefined;
}

/** Runs a browse or edit session, on top of any that is open already. */
export async function openEditor(
  workspace: Workspace,
  { mode, table, where, beginWith }: EditorStart,
): Promise<void> {
  const { dialog } = workspace;
  const { source } = workspace;
  if (mode === 'edit' && source.hasUncommitted) {
    throw new KinsetError(
      'A second edit session would share the uncommitted changes. COMMIT or ROLLBACK first.',
    );
  }
  const { options } = dialog.profile;
  const isEdit = mode === 'edit';
  const session = new Session(
    source,
    await source.catalog(),
    mode,
    { ...options, autocommit: isEdit && options.autocommit },
    table,
  );
  const editor = new EditorPanel(workspace, session);
  const setUp = setUpOf(editor, session.root);
  if (beginWith) await FIRST_PANELS[beginWith](setUp);
  if (!session.root.fetchedFor) await setUp.apply(where ? { criteria: { ...NO_CRITERIA, where } } : {});
  const unwritable = isEdit && (source.readOnlyReason ?? session.root.readOnlyReason ?? table.caution);
  if (unwritable) dialog.warn(unwritable);
  await dialog.show(editor);
}
