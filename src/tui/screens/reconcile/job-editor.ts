import { dirname } from 'node:path';
import { KinsetError } from '../../../core/errors';
import { directoryPath } from '../../../directory/database';
import type { Reconciliation, SourceDefinition } from '../../../directory/reconciliation-schema';
import { withPathsFrom } from '../../../engines/definitions/definition-files';
import { actionsIn, sourceName } from '../../../engines/reconcile/model';
import { ReconcileRun } from '../../../engines/reconcile/reconcile';
import { usersOfItem } from '../../../engines/reconcile/requests';
import { partsList, type PartKind, type PartsOptions } from '../parts/parts-editor';
import type { Workspace } from '../workspace/workspace';
import { markSource } from './marking';
import { checkJob, requestFrom, runForm } from './run-form';

const KINDS_OF_PARTS: PartKind[] = [
  {
    ...{ word: 'Source', list: 'sources', form: 'reconcile/source', lists: ['key', 'open'], maps: ['items'] },
    describe(part, at) {
      const source = { ...part, name: part.name || undefined } as SourceDefinition;
      const actions = actionsIn(source);
      const keys = actions.flatMap(({ key = [] }) => (typeof key === 'object' ? Object.values(key) : key));
      const items = actions.flatMap(({ items: own = {} }) =>
        Object.entries(own).map(([name, text]) => (name === text ? name : `${name}: ${text}`)),
      );
      return {
        name: sourceName(source, at),
        summary:
          keys.length + items.length === 0
            ? 'M marks its key and items'
            : `by ${keys.join(', ')}; ${items.join(', ')}`,
      };
    },
  },
  { word: 'Item', list: 'items', form: 'reconcile/item', byName: {} },
  { word: 'RUle', list: 'rules', form: 'reconcile/rule', lists: ['activate', 'calculate', 'suspense'] },
  { word: 'Message', list: 'messages', form: 'reconcile/message', byName: { value: 'text' } },
  { word: 'REport', list: 'reports', form: 'reconcile/report', lists: ['columns'] },
  { word: 'Level', list: 'levels', form: 'reconcile/level', lists: ['codes'] },
  { word: 'Table', list: 'tables', form: 'reconcile/table', byName: {}, maps: ['values', 'columns'] },
];

export function reconciliationList(workspace: Workspace): Promise<void> {
  const options: PartsOptions<Reconciliation> = {
    id: 'reconcile/job',
    kinds: KINDS_OF_PARTS,
    settings: { form: 'reconcile/settings', lists: ['key'], maps: ['variables', 'match.items'] },
    usersOf(definition, { kind, at }) {
      const source = kind.list === 'sources' ? definition.sources[Number(at)] : undefined;
      const items = source
        ? actionsIn(source).flatMap(({ items: own = {} }) => Object.keys(own))
        : kind.list === 'items'
          ? [String(at)]
          : [];
      return [
        ...new Set(
          items.flatMap((item) =>
            usersOfItem(
              { ...definition, sources: definition.sources.filter((each) => each !== source) },
              item,
            ),
          ),
        ),
      ];
    },
    async review(definition) {
      const request = requestFrom(
        workspace,
        { definition: withPathsFrom(dirname(directoryPath()), definition) },
        {},
      );
      await new ReconcileRun(request).check(() => workspace.openOptions, workspace.dialog.task);
    },
    lineHandlers: (editor) => ({
      M([part]) {
        if (part?.kind.list !== 'sources') throw new KinsetError('M goes on a source.');
        return markSource(workspace, editor.definition, Number(part.at));
      },
    }),
    handlers: (editor) => ({
      CHECK: () =>
        checkJob(
          workspace,
          requestFrom(
            workspace,
            { definition: withPathsFrom(dirname(directoryPath()), editor.definition) },
            {},
          ),
        ),
      RUN: async () => ((await editor.save()) ? runForm(workspace, editor.definition.name) : undefined),
    }),
  };
  return partsList(workspace.dialog, 'reconciliation', { sources: [] }, options, (name) =>
    runForm(workspace, name),
  );
}
