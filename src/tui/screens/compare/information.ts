import { wrap } from '../../../core/text-width';
import { grouped } from '../../../core/wording';
import { matchText, sourceFacts } from '../../../engines/compare/reports/statistics';
import { alignedLines } from '../../../engines/text-formats/text-table';
import type { ComparedTable, Comparison } from '../../../sources/comparison/format';
import type { Dialog } from '../../dialog/dialog';
import { glossary, TextPanel, type TextLine } from '../../dialog/text-panel';

function listing(rows: readonly string[][], width: number): TextLine[] {
  const lines = alignedLines(rows).flatMap((line, at) =>
    wrap(line, width).map((piece): TextLine => [[piece, at === 0 ? 'heading' : 'text']]),
  );
  return rows.length > 1 ? [[], ...lines] : [];
}

export function showInformation(
  dialog: Dialog,
  comparison: Comparison,
  table: ComparedTable,
): Promise<undefined> {
  const facts = sourceFacts(comparison).map(
    ([name, text], side) => [name, `${table.labels[side] ?? ''} in ${text}`] as const,
  );
  const columns = table.columns.map(({ names, declared: [one, other], status, changes, note = '' }) => [
    ...names.map((name) => name ?? ''),
    status,
    one === null || other === null ? '' : one.toLowerCase() === other.toLowerCase() ? 'SAME' : 'DIFF',
    changes > 0 ? grouped(changes) : '',
    note,
  ]);
  const links = comparison.relationships.flatMap(({ name, parent, child, origin, source, by }) =>
    [parent === table.name && [child, 'CHILD'], child === table.name && [parent, 'PARENT']].flatMap((end) =>
      end ? [[...end, name, origin, by ? 'SELECTED' : 'UNSELECTED', String(source)]] : [],
    ),
  );
  const content = (width: number): TextLine[] => [
    ...glossary([...facts, ['Match key', matchText(table)]], width),
    ...listing([['Source 1', 'Source 2', 'Status', 'Attr', 'Changes', ''], ...columns], width),
    ...listing([['Related table', 'Type', 'Relationship', 'From', 'Status', 'Src'], ...links], width),
  ];
  return dialog.show(
    new TextPanel(dialog, 'compare/information', content, { title: `How ${table.labels[0]} was compared` }),
  );
}
