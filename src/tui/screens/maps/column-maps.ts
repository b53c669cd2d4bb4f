import { KinsetError } from '../../../core/errors';
import { checkName, definitionNamed, findDefinition } from '../../../directory/definitions';
import { columnMapSchema, type ColumnMap, type ColumnMapEntry } from '../../../directory/map-schemas';
import { ColumnMapDraft, type MappedTables } from '../../../engines/mapping/column-map-draft';
import type { MapBench } from '../../../engines/mapping/map-bench';
import { sourceTable } from '../../../engines/mapping/map-rules';
import type { Dialog } from '../../dialog/dialog';
import { showForm } from '../../dialog/form-panel';
import { confirm } from '../../dialog/text-panel';
import { tableInField } from '../definitions/choosing';
import { Draft, editAttributes, saveAsking } from '../definitions/saving';
import type { Workspace } from '../workspace/workspace';
import { ColumnMapEditor } from './column-map-editor';
import { targetIn, withBench, type Sides } from './sides';

type Places = Pick<ColumnMap, 'file' | 'source' | 'database' | 'destination'>;

/** What a table map's pair is to have after its column map was edited. */
export type Attachment = { columnMap: string; columns: [] } | { columnMap: ''; columns: ColumnMapEntry[] };

const sidesOf = ({ file, database }: Places): Sides => ({ file, database: targetIn(database) });

/** Nothing if the destination is gone. */
function tablesIn(
  { catalog, destinations }: MapBench,
  { source, destination }: Places,
): MappedTables | undefined {
  const [from, to] = [
    source === '' ? undefined : sourceTable(catalog, source),
    destinations && sourceTable(destinations.catalog, destination),
  ];
  return to && (from ?? source === '') ? { from, to, isAlike: from === to } : undefined;
}

function askTables(
  workspace: Workspace,
  title: string,
  values: Partial<Places>,
): Promise<Places | undefined> {
  const { dialog } = workspace;
  return showForm(dialog, 'maps/column-tables', {
    title,
    values,
    startsIn: 'source',
    async submit(fields) {
      const [file, database] = [
        targetIn(fields.text('file'))?.address ?? '',
        targetIn(fields.text('database'))?.address ?? '',
      ];
      return withBench(
        workspace,
        { file, database: targetIn(database) },
        async ({ catalog, destinations }) => {
          const hasNone = /^NONE$/i.test(fields.text('source'));
          if (
            hasNone &&
            !(await confirm(
              dialog,
              'No source table?',
              'Its entries are then checked only when a process uses them.',
            ))
          )
            return undefined;
          const from = hasNone ? undefined : await tableInField(dialog, catalog, fields, 'source');
          if (from && fields.text('destination') === '' && destinations?.catalog.find(from.label))
            fields.set('destination', from.label);
          const to =
            (from ?? hasNone) && destinations
              ? await tableInField(dialog, destinations.catalog, fields, 'destination')
              : undefined;
          return to && { file, database, source: from?.label ?? '', destination: to.label };
        },
      );
    },
  });
}

interface Session {
  bench: MapBench;
  tables: MappedTables;
  /** A local map has no name. */
  saved: Draft<ColumnMap>;
  /** Where it is edited on its own. In a table map, the pair says which the tables are. */
  changeTables?: (draft: ColumnMapDraft) => Promise<'reopen' | undefined>;
}

export async function runColumnMap(
  dialog: Dialog,
  { bench, tables, saved, changeTables }: Session,
): Promise<Attachment | undefined> {
  const map = saved.definition;
  const draft = new ColumnMapDraft(bench, tables, map.columns);
  draft.validates = map.validate;
  const whole = (): ColumnMap =>
    Object.assign(map, {
      columns: draft.entries(false),
      validate: draft.validates,
      source: draft.tables.from?.label ?? '',
      destination: draft.tables.to.label,
    });
  let result: Attachment | undefined;
  const embed = (): boolean => Boolean((result = { columnMap: '', columns: draft.entries(true) }));
  const attach = (columnMap: string): boolean => Boolean((result = { columnMap, columns: [] }));
  const editor: ColumnMapEditor = new ColumnMapEditor(dialog, draft, {
    title: `Column map ${map.name || 'LOCAL'}`,
    end: async () => (map.name === '' ? embed() : attach(whole().name) && (await saved.save())),
    async saveAs(name) {
      if (/^LOCAL$/i.test(name) && changeTables)
        throw new KinsetError('Only a table map can hold a LOCAL column map. Open it from one.');
      if (/^LOCAL$/i.test(name)) return embed();
      const copy = await saveAsking(dialog, { ...whole(), name: checkName(name) }, undefined);
      return copy !== undefined && map.name === '' && attach(copy.name);
    },
    async changeTables() {
      if (!changeTables) throw new KinsetError('Here the table map says which the tables are.');
      if (await changeTables(draft)) editor.close();
    },
    attributes() {
      if (map.name === '') throw new KinsetError('A LOCAL column map has the attributes of its table map.');
      return editAttributes(dialog, map);
    },
  });
  return (await editor.run()) ? result : undefined;
}

export const newColumnMap = (
  name: string,
  destination: string,
  columns: ColumnMapEntry[] = [],
): ColumnMap => ({
  ...columnMapSchema.parse({ kind: 'column-map', name: 'LOCAL', destination, columns }),
  name,
});

/** Opens the column map of a name, or starts one. */
export async function editColumnMap(workspace: Workspace, name: string): Promise<void> {
  const { dialog } = workspace;
  const stored = findDefinition('column-map', checkName(name)) && definitionNamed('column-map', name);
  const title = `Tables of ${stored?.name ?? name}`;
  const map = stored?.definition ?? newColumnMap(name, '');
  const saved = new Draft(dialog, map, stored?.revision);
  let places = stored?.definition ?? (await askTables(workspace, title, {}));
  while (places && !dialog.isJumping) {
    const current: Places = {
      file: places.file,
      source: places.source,
      database: places.database,
      destination: places.destination,
    };
    let next: Places | undefined;
    const problem = await withBench(workspace, sidesOf(current), async (bench) => {
      const tables = tablesIn(bench, current);
      if (!tables) return 'Its tables are not there. Say which to edit it against.';
      const changeTables = async (draft: ColumnMapDraft): Promise<'reopen' | undefined> => {
        next = await askTables(workspace, title, current);
        if (next) map.columns = draft.entries(false);
        return next && 'reopen';
      };
      Object.assign(map, { file: current.file, database: current.database });
      await runColumnMap(dialog, { bench, tables, saved, changeTables });
      return undefined;
    }).catch((error: unknown) => {
      if (error instanceof KinsetError && error.field) return error.message;
      throw error;
    });
    if (problem) dialog.warn(problem);
    places = problem ? await askTables(workspace, title, current) : next;
  }
}
