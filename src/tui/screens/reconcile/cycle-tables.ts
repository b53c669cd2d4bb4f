import { cycleIn, cycleOf } from '../../../core/cycle-id';
import type { DefinitionOf } from '../../../directory/definition-schemas';
import { cycleTableSchema } from '../../../directory/reconciliation-schema';
import { daysAfter } from '../../../engines/archive/retention';
import { printedDate } from '../../../engines/reconcile/printed-values';
import type { Dialog } from '../../dialog/dialog';
import { TextEditorPanel } from '../../dialog/text-editor-panel';
import { objectList } from '../definitions/object-list';
import { askNewName, Draft } from '../definitions/saving';

type CycleTable = DefinitionOf<'cycle-table'>;

async function editCycles(dialog: Dialog, definition: CycleTable, revision?: number): Promise<void> {
  const draft = new Draft(dialog, definition, revision);
  const editor = new TextEditorPanel(dialog, 'reconcile/cycles', {
    title: `Cycle table ${definition.name}`,
    text: definition.cycles.join('\n'),
    handlers: (self) => ({
      FILL(operands) {
        const [first, last] = [operands.next()?.text, operands.last()].map((text) =>
          printedDate(text ?? '', 'YMD'),
        );
        if (!first || !last || last < first || daysAfter(first, 9999) < last)
          throw operands.error('Give two dates, the earlier first.');
        const days: string[] = [];
        for (let day = first; day <= last; day = daysAfter(day, 1)) days.push(day.replaceAll('-', ''));
        self.text = `${self.text}\n${days.join('\n')}`.trim();
      },
      async END() {
        definition.cycles = [
          ...new Set(
            self.text
              .split(/[\s,]+/)
              .filter(Boolean)
              .map((text) => cycleOf(cycleIn(text))),
          ),
        ].sort((a, b) => a - b);
        if (await (definition.cycles.length > 0 ? draft.save() : draft.saveEmpty('cycles'))) self.close();
      },
    }),
  });
  await dialog.show(editor);
}

export function cycleTableList(dialog: Dialog): Promise<void> {
  return objectList(dialog, {
    kind: 'cycle-table',
    pattern: '',
    open: ({ definition, revision }) => editCycles(dialog, definition as CycleTable, revision),
    async create(typed) {
      const name = await askNewName(dialog, 'cycle-table', typed);
      if (name !== undefined)
        await editCycles(dialog, {
          ...cycleTableSchema.parse({ kind: 'cycle-table', name, cycles: [1] }),
          cycles: [],
        });
    },
  });
}
