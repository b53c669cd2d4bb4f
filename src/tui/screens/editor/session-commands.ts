import { KinsetError } from '../../../core/errors';
import { counted } from '../../../core/wording';
import { checkName } from '../../../directory/definitions';
import { dropDrafts } from '../../../engines/editor/new-rows';
import { retryFailures, sessionRows, undoSession } from '../../../engines/editor/undo';
import type { Handlers } from '../../dialog/panel';
import { TextPanel } from '../../dialog/text-panel';
import { optionsCommand } from '../options/options';
import { tableList } from '../workspace/table-list';
import { listConstraints } from './constraints';
import type { EditorPanel } from './editor-panel';

const SCOPES = { LAST: 'last', ALL: 'all', ERRORS: 'errors' } as const;

/** The commands that keep, take back or end the work of a session. */
export function sessionCommands(editor: EditorPanel): Handlers {
  const { session, editing, dialog, view, workspace } = editor;
  const { source } = session;
  // A browse session inside an edit session shares its transaction, and must leave that alone.
  const hasOwnChanges = (): boolean => session.mode === 'edit' && source.hasUncommitted;

  const rollback = async (): Promise<boolean> => {
    const hadChanges = hasOwnChanges();
    editor.discardTyping();
    if (session.mode === 'edit') await editing.rollback();
    return hadChanges;
  };

  return {
    async END() {
      const [refused, ...others] = sessionRows(session).filter(({ row }) => row.failure);
      if (refused) {
        editor.goTo(refused.window, refused.row);
        const problem = `${counted(others.length + 1, 'row')} flagged E ${others.length > 0 ? 'are' : 'is'} not saved.`;
        throw new KinsetError(`${problem} Correct that, or UNDO ERRORS to give it up.`);
      }
      if (hasOwnChanges()) {
        await editing.commit();
        dialog.say('The changes are committed.');
      }
      if (await editor.accessDefinition.offerToSave(dialog)) editor.close();
    },

    CREATE(operands) {
      const { accessDefinition: definition } = editor;
      if (source !== workspace.source)
        throw new KinsetError('These rows are a private copy, which no definition could find again.');
      operands.leadingKeyword('AD');
      const off = operands.keyword('OFF', 'ON') === 'OFF';
      definition.name = checkName(
        operands.last() ?? (definition.name || session.root.table.name.replace(/[^\p{L}\p{N}_]/gu, '_')),
      );
      definition.savesOnEnd = !off;
      dialog.say(
        off
          ? 'END will save no access definition.'
          : `END will offer to save the joins and criteria as ${definition.name}.`,
      );
    },

    async CANCEL() {
      editor.wasCancelled = true;
      if (await rollback()) dialog.say('The uncommitted changes are rolled back.');
      editor.close();
    },

    RESET() {
      const hasLineCommands = editor.lineFields.typed(session.chain).length > 0;
      editor.discardTyping((id) => id.startsWith('line:') || !hasLineCommands);
      if (session.chain.some(({ set }) => set.segments.some(({ excluded }) => excluded)))
        dialog.say('SHOW brings excluded rows back.');
      if (!hasLineCommands) dropDrafts(sessionRows(session).filter(({ row }) => !row.draft?.wanted));
    },

    async COMMIT(operands) {
      operands.done();
      const hadChanges = hasOwnChanges();
      await editing.commit();
      dialog.say(hadChanges ? 'Committed.' : 'Everything is committed already.');
    },

    async ROLLBACK() {
      dialog.say(
        (await rollback())
          ? 'Rolled back to the last commit.'
          : 'Nothing was uncommitted. The rows are fetched afresh.',
      );
    },

    AUTOCOMMIT(operands) {
      const autocommit = (session.settings.autocommit = operands.onOrOff(session.settings.autocommit));
      dialog.profile.setOptions({ autocommit });
      dialog.say(
        autocommit
          ? 'Each change is now committed at once.'
          : 'Changes now wait for COMMIT or END, and hold locks until then.',
      );
    },

    async UNDO(operands) {
      const scope = SCOPES[operands.keyword('LAST', 'ALL', 'ERRORS') ?? 'LAST'];
      operands.done();
      const hasPast = sessionRows(session).some(
        ({ row }) => row.failure ?? (scope !== 'errors' && row.history.length > 0),
      );
      if (!hasPast) dialog.say('There is nothing to undo in the rows fetched.');
      await undoSession(editing, scope, dialog.task);
    },

    async RETRY() {
      if ((await retryFailures(editing, dialog.task)) === 0) dialog.say('No row is flagged E.');
    },

    async RESTART(operands) {
      const schema = operands.after('CREator', 'a schema');
      const name = operands.after('START', 'a table') ?? operands.last() ?? session.root.table.name;
      operands.done();
      const table = schema
        ? session.catalog.table(`${schema}.${name}`)
        : name === session.root.table.name
          ? session.root.table
          : session.catalog.table(name);
      if (hasOwnChanges()) {
        const question = new TextPanel<'commit' | 'rollback'>(
          dialog,
          'editor/restart',
          'There are uncommitted changes.',
          {
            onEnter: 'commit',
            handlers: (self) => ({
              COMMIT: () => self.close('commit'),
              ROLLBACK: () => self.close('rollback'),
            }),
          },
        );
        const answer = await dialog.show(question);
        if (!answer) return;
        await (answer === 'commit' ? editing.commit() : editing.rollback());
      }
      editor.discardTyping();
      session.restart(table);
      view.startLevel = 1;
    },

    async OPTIONS(operands) {
      const before = dialog.profile.options;
      await optionsCommand(workspace, operands, 'EDitor');
      const changed = Object.entries(dialog.profile.options).filter(
        ([name, value]) => before[name as keyof typeof before] !== value,
      );
      view.options = { ...view.options, ...Object.fromEntries(changed) };
      // The audit trail is settled when a session starts.
      Object.assign(session.settings, Object.fromEntries(changed.filter(([name]) => name !== 'audit')));
      if (changed.some(([name]) => name === 'fetchLimit')) session.invalidate(session.root);
    },

    async LIST(operands) {
      const what = operands.keyword('TABles', 'VIEws', 'CONstraints') ?? 'TABles';
      const name = operands.last();
      if (what === 'CONstraints') return listConstraints(dialog, editor.target(name).table);
      await tableList(workspace, 'browse', name ?? '', what === 'VIEws' ? 'views' : 'tables');
    },
  };
}
