import { KinsetError } from '../../../core/errors';
import { columnNamed } from '../../../core/table';
import { counted, listed } from '../../../core/wording';
import { checkName } from '../../../directory/definitions';
import type { TableMap } from '../../../directory/map-schemas';
import { pointedAt } from '../../../engines/mapping/language/reader';
import type { MapBench } from '../../../engines/mapping/map-bench';
import { tablesToScan } from '../../../engines/mapping/map-input';
import { draftMap, scan, type PersonalColumn } from '../../../engines/mapping/scan';
import type { TableMapDraft } from '../../../engines/mapping/table-map-draft';
import type { Dialog } from '../../dialog/dialog';
import { showForm } from '../../dialog/form-panel';
import { ListPanel } from '../../dialog/list-panel';
import { saveAsking } from '../definitions/saving';
import type { Workspace } from '../workspace/workspace';
import { withBench } from './sides';

interface Review {
  tables?: MapBench['tables'];
  /** Which of the columns that look personal still need a mask. */
  isExposed?: (column: PersonalColumn) => boolean;
  /** Is given the masks that the user kept, and returns whether the list is done. */
  take: (masks: TableMap) => Promise<boolean> | boolean;
}

async function problemOf(
  dialog: Dialog,
  bench: MapBench,
  { table, column, expression }: PersonalColumn,
): Promise<string | undefined> {
  const from = bench.catalog.table(table);
  const own = columnNamed(from, column);
  const previews = await bench.preview(
    { from, to: from, isAlike: true, texts: new Map([[own, expression]]) },
    dialog.task,
  );
  const { problem } = previews[own.index]?.plan ?? {};
  return problem && `${table}.${column}, ${pointedAt(expression, problem).sentence}`;
}

async function reviewScan(
  dialog: Dialog,
  bench: MapBench,
  { tables = bench.tables, isExposed = () => true, take }: Review,
): Promise<boolean> {
  const { columns: found, warnings } = await scan(bench.source, bench.catalog, tables, dialog.task);
  const columns = found.filter(isExposed);
  if (columns.length === 0)
    throw new KinsetError(
      found.length > 0
        ? 'Every column that looks personal has an entry already.'
        : `No column of ${counted(tables.length, 'table')} looks personal.`,
    );
  if (warnings[0]) dialog.warn(warnings[0], warnings.join('\n'));
  else
    dialog.say(`${counted(columns.length, 'column looks', 'columns look')} personal. END takes these masks.`);
  const unchecked = new Set<PersonalColumn>();
  const list: ListPanel<PersonalColumn, true> = new ListPanel<PersonalColumn, true>(dialog, 'maps/scan', {
    items: columns,
    cells: ({ table, column, kind, expression, evidence }) => ({
      name: `${table}.${column}`,
      kind,
      expression,
      evidence: evidence
        .replace('its name, and ', 'name, ')
        .replace('its ', '')
        .replace(/\d+ of \d+ /, ''),
    }),
    edit: (item, _, text) => void unchecked.add(Object.assign(item, { expression: text })),
    async accepted() {
      for (const item of list.items.filter((each) => unchecked.has(each))) {
        const problem = await problemOf(dialog, bench, item);
        if (problem) throw new KinsetError(problem, { field: list.fieldId(item, 'expression') });
        unchecked.delete(item);
      }
    },
    submit: () => undefined,
    lineHandlers: () => ({
      D: (items) => void (list.items = list.items.filter((item) => !items.includes(item))),
    }),
    handlers: () => ({
      async END() {
        if (!list.items.some(({ expression }) => expression)) list.close();
        else if (await take(draftMap('LOCAL', list.items))) list.close(true);
      },
    }),
  });
  return (await dialog.show(list)) ?? false;
}

/** Masks the personal columns that a table map copies. Returns whether the user took any masks. */
export function scanInto(dialog: Dialog, draft: TableMapDraft, advice: string): Promise<boolean> {
  return reviewScan(dialog, draft.bench, {
    isExposed: ({ table, column }) => draft.copies(table, column),
    take(masks) {
      const copied = draft.addMasks(masks);
      dialog.say(
        `The masks are in LOCAL maps${copied.length > 0 ? `, with the entries of ${listed(copied)}` : ''}. ${advice}`,
      );
      return true;
    },
  });
}

/** Scans the open database, and saves the draft under a name. */
export async function scanDatabase(workspace: Workspace, pattern = ''): Promise<void> {
  const { dialog } = workspace;
  const take = async (masks: TableMap): Promise<boolean> => {
    const saved = await showForm(dialog, 'definitions/new-name', {
      title: 'Save the masks as a table map',
      values: { name: 'MASKS' },
      submit: (fields) => saveAsking(dialog, { ...masks, name: checkName(fields.text('name')) }, undefined),
    });
    if (saved) dialog.say(`Saved ${saved.name}. =6.4 edits it, and =7.4 writes a masked copy by it.`);
    return saved !== undefined;
  };
  await withBench(workspace, {}, (bench) =>
    reviewScan(dialog, bench, {
      tables: tablesToScan(bench.catalog, pattern),
      take: (masks) => dialog.isJumping || take(masks),
    }),
  );
}
