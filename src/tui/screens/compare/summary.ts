import { itemAt } from '../../../core/errors';
import { counted, grouped } from '../../../core/wording';
import {
  compareReport,
  compareSummary,
  countsOf,
  differs,
  pairName,
} from '../../../engines/compare/compare-report';
import type { ComparedTable, Comparison } from '../../../sources/comparison/format';
import { ListPanel } from '../../dialog/list-panel';
import { TextPanel } from '../../dialog/text-panel';
import type { Workspace } from '../workspace/workspace';
import { browseComparison } from './browser';
import { showInformation } from './information';
import { reportForm } from './report-form';

const bySource = (counts: readonly number[] | null): string => counts?.map(grouped).join('/') ?? 'N/A';

/** The pairs of tables in the compare file that is open. With a name, that table's lines. */
export async function showComparison(workspace: Workspace, comparison: Comparison, name = ''): Promise<void> {
  const { dialog, source } = workspace;
  const { tables, sources, findings, warnings, created } = comparison;
  const catalog = await source.catalog();
  if (catalog.find(name)) return browseComparison(workspace, comparison, catalog.table(name));
  const browse = (onlyChanges: boolean) => async (chosen: ComparedTable[]) => {
    for (const table of chosen)
      if (!dialog.isJumping)
        await browseComparison(
          workspace,
          comparison,
          itemAt(catalog.tables, tables.indexOf(table)),
          onlyChanges,
        );
  };
  const notes = [...findings, ...warnings];
  const list = new ListPanel<ComparedTable>(dialog, 'compare/summary', {
    intro: `1: ${sources[0].name}   2: ${sources[1].name}   ${created.slice(0, 16)}\n${compareSummary(compareReport(comparison, {}, 0))}`,
    items: tables,
    cells: (table) => {
      const { total, unmatched, equal, changed, related, orphans, duplicates } = table.counts;
      return {
        ...{
          name: pairName(countsOf(table)),
          total: bySource(total),
          unmatched: bySource(unmatched),
          equal: grouped(equal),
        },
        ...{
          changed: grouped(changed),
          related: related === null ? 'N/A' : grouped(related),
          orphans: bySource(orphans),
          duplicates: bySource(duplicates),
        },
      };
    },
    style: (table) => (differs(countsOf(table)) ? 'changed' : undefined),
    lineHandlers: () => ({
      S: browse(false),
      C: browse(true),
      I: async (chosen) => {
        for (const table of chosen) await showInformation(dialog, comparison, table);
      },
      R: ([table]) => reportForm(workspace, source.address, table?.labels[0]),
    }),
    handlers: () => ({
      REPORT: () => reportForm(workspace, source.address),
      NOTES: () =>
        dialog.show(
          new TextPanel(dialog, 'dialog/details', notes.join('\n') || 'There are none.', { title: 'Notes' }),
        ),
    }),
  });
  if (findings[0]) dialog.warn(notes.length > 1 ? `${findings[0]} NOTES has more.` : findings[0]);
  else if (notes.length > 0) dialog.say(`NOTES has ${counted(notes.length, 'remark')}.`);
  await dialog.show(list);
}
