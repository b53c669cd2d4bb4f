import { KinsetError } from '../../../core/errors';
import type { Constraint, Table } from '../../../core/table';
import type { Dialog } from '../../dialog/dialog';
import { ListPanel } from '../../dialog/list-panel';
import { TextPanel } from '../../dialog/text-panel';

export async function listConstraints(dialog: Dialog, { label, constraints }: Table): Promise<void> {
  const show = ({ name, text }: Constraint): Promise<undefined> =>
    dialog.show(new TextPanel(dialog, 'dialog/details', text, { title: `Constraint ${name}` }));
  const [first, second] = constraints;
  if (!first) throw new KinsetError(`${label} has no constraints.`);
  if (!second) return show(first);
  await dialog.show(
    new ListPanel(dialog, 'editor/constraints', {
      title: `Constraints of ${label}`,
      items: constraints,
      cells: ({ name, kind, text }) => ({ name, kind, text }),
      lineHandlers: () => ({
        async S(chosen) {
          for (const constraint of chosen) await show(constraint);
        },
      }),
    }),
  );
}
