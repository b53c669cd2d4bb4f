import { basename } from 'node:path';
import { itemAt } from '../../core/errors';
import { counted } from '../../core/wording';
import type { Definition } from '../../directory/definition-schemas';

/** What a definition comes to, in a few words. */
export function summaryOf(definition: Definition): string {
  switch (definition.kind) {
    case 'key':
      return definition.columns.join(', ');
    case 'relationship':
      return `${definition.parent}: ${definition.match.map(({ parent, child }) => `${parent} = ${child}`).join(', ')}`;
    case 'legacy':
      return `${counted(definition.fields.length + definition.columns.length, 'field')}${definition.file && ` in ${basename(definition.file)}`}`;
    case 'ims':
      return definition.statement === 'ED' ? 'environment' : 'retrieval';
    case 'column-map':
      return `${counted(definition.columns.length, 'column')} of ${definition.destination}`;
    case 'table-map': {
      const mapped = definition.tables.filter(
        ({ columnMap, columns }) => columnMap !== '' || columns.length > 0,
      ).length;
      return `${counted(definition.tables.length, 'table')}, ${counted(mapped, 'column map')}`;
    }
    case 'compare':
      return [definition.source1, definition.source2]
        .map(
          ({ open, access, table }) =>
            access || table || basename(open.replace(/\?.*/, '')) || 'the database',
        )
        .join(' with ');
    case 'reconciliation':
      return `${counted(definition.sources.length, 'source')}, ${counted(definition.rules?.length ?? 0, 'rule')}`;
    case 'analysis':
      return `${counted(definition.cycles, 'cycle')} of ${definition.entity}`;
    case 'cycle-table':
      return `${counted(definition.cycles.length, 'cycle')}, to ${itemAt(definition.cycles, -1)}`;
    case 'record-tool':
      return `${definition.tool} ${basename(definition.open)}${definition.output ? ` to ${basename(definition.output)}` : ''}`;
    case 'report':
      return definition.title ?? counted(definition.parts.length, 'part');
    case 'procedure':
      return definition.codes.join(' ');
    case 'catalog-map':
      return [definition.tables, definition.indexes].map((name) => name ?? 'real').join(', ');
    case 'step':
      return `${counted(definition.inputs.length, 'input')}, ${counted(definition.outputs.length, 'output')}`;
    case 'collection':
      return counted(definition.files.length, 'archive');
    case 'access':
      return `${counted(definition.tables.length, 'table')} from ${definition.start || (definition.tables[0]?.name ?? '')}`;
  }
}
