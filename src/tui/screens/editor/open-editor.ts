import type { Catalog } from '../../../core/catalog';
import { KinsetError } from '../../../core/errors';
import type { Table } from '../../../core/table';
import type { AccessDefinition } from '../../../directory/definition-schemas';
import { relatedCatalog } from '../../../engines/definitions/related-catalog';
import { Session, type Mode } from '../../../engines/editor/session';
import type { TableSettings } from '../../../engines/editor/settings';
import { Undecodable } from '../../../sources/files/undecodable';
import { NO_CRITERIA } from '../../../sources/query';
import type { Workspace } from '../workspace/workspace';
import { setUpOf } from './criteria-commands';
import { editColumns, editSelection, editWhere } from './criteria-panels';
import { EditorPanel } from './editor-panel';
import { SessionDefinition } from './session-definition';

/** The panels that can come before the data. */
const FIRST_PANELS = { columns: editColumns, selection: editSelection, sql: editWhere };

export interface EditorStart {
  mode: Mode;
  table: Table;
  where?: string | undefined;
  /** The names of the columns to show, if not all. */
  only?: readonly string[] | undefined;
  beginWith?: keyof typeof FIRST_PANELS | undefined;
  /** The access definition to go by, with what it sets for its tables. */
  by?: {
    definition: AccessDefinition;
    saved: AccessDefinition;
    revision: number | undefined;
    catalog: Catalog;
    settings: Map<Table, TableSettings>;
  };
}

/** Runs a browse or edit session, on top of any that is open already. */
export async function openEditor(
  workspace: Workspace,
  { mode, table, where, only, beginWith, by }: EditorStart,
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
  const catalog = by?.catalog ?? (await relatedCatalog(source));
  const settings = {
    ...options,
    autocommit: isEdit && options.autocommit,
    selfJoinCriteria: by?.definition.selfJoinCriteria ?? options.selfJoinCriteria,
  };
  // The catalog may have been read again since the table was chosen.
  const start = catalog.tables.includes(table) ? table : catalog.table(table.label);
  const session = new Session(source, catalog, mode, settings, start, by?.settings);
  const editor = new EditorPanel(workspace, session);
  if (by) {
    editor.accessDefinition = new SessionDefinition(session, by);
    editor.title += ` ${by.definition.name}`;
  }
  const setUp = setUpOf(editor, session.root);
  if (beginWith) await FIRST_PANELS[beginWith](setUp);
  if (dialog.isJumping && beginWith) return;
  if (only) for (const own of session.root.settings.columns) own.hidden = !only.includes(own.column.name);
  try {
    if (!session.root.fetchedFor) await setUp.apply(where ? { criteria: { ...NO_CRITERIA, where } } : {});
  } catch (error) {
    if (!(error instanceof Undecodable)) throw error;
    // The fields side by side show what is wrong better than any message.
    await (await import('../records/layout-panel')).showLayout(dialog, source, start, error.record);
    throw error;
  }
  const unwritable = isEdit && (source.readOnlyReason ?? session.root.readOnlyReason ?? table.caution);
  if (unwritable) dialog.warn(unwritable);
  await dialog.show(editor);
}
