import { counted } from '../../core/wording';
import type { Definition } from '../../directory/definition-schemas';

/** What a definition comes to, in a few words. */
export function summaryOf(definition: Definition): string {
  switch (definition.kind) {
    case 'key':
      return definition.columns.join(', ');
    case 'relationship':
      return `${definition.parent}: ${definition.match.map(({ parent, child }) => `${parent} = ${child}`).join(', ')}`;
    case 'access':
      return `${counted(definition.tables.length, 'table')} from ${definition.start || (definition.tables[0]?.name ?? '')}`;
  }
}
