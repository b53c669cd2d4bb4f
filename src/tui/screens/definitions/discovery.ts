import { KinsetError } from '../../../core/errors';
import { namesOf, type Relationship } from '../../../core/table';
import { counted, grouped } from '../../../core/wording';
import { fullName } from '../../../directory/definition-schemas';
import { findDefinition, saveDefinition } from '../../../directory/definitions';
import { discover, evidenceOf, type Proposal } from '../../../engines/definitions/discover';
import { definitionOfRelationship } from '../../../engines/definitions/keys-and-relationships';
import { countOrphans, relationshipsLike } from '../../../engines/definitions/orphans';
import { ListPanel } from '../../dialog/list-panel';
import { showRelationship } from '../editor/join-list';
import type { Workspace } from '../workspace/workspace';
import { editRelationship } from './relationship-editor';

const childText = ({ child, childColumns }: Relationship): string =>
  `${child.label}.${namesOf(childColumns).join(', ')}`;

export async function discoverList(workspace: Workspace, pattern = ''): Promise<void> {
  const { dialog, source } = workspace;
  const catalog = await workspace.freshCatalog();
  const proposals = await discover(source, catalog, pattern, dialog.task);
  if (proposals.length === 0)
    throw new KinsetError('Nothing was found: no further columns look like references to a key.');
  const accepted = new Set<Proposal>();
  const definitionOf = (proposal: Proposal) => ({
    ...definitionOfRelationship(proposal.relationship),
    description: evidenceOf(proposal),
  });
  const accept = (chosen: readonly Proposal[]): void => {
    for (const proposal of chosen.filter((each) => !accepted.has(each))) {
      saveDefinition(definitionOf(proposal));
      accepted.add(proposal);
    }
    dialog.say(`${counted(accepted.size, 'relationship')} saved in the directory.`);
  };
  await dialog.show(
    new ListPanel<Proposal>(dialog, 'definitions/discover', {
      items: proposals,
      cells: (proposal) => ({
        name: childText(proposal.relationship),
        parent: proposal.relationship.parent.label,
        naming: proposal.naming,
        found: `${proposal.found}/${proposal.sampled}`,
        state: accepted.has(proposal) ? 'Y' : '',
      }),
      lineHandlers: () => ({
        S: accept,
        async E(chosen) {
          for (const proposal of chosen) {
            const stored = findDefinition('relationship', fullName(definitionOf(proposal)));
            if (
              await editRelationship(
                workspace,
                catalog,
                proposal.relationship,
                stored?.definition ?? definitionOf(proposal),
                stored?.revision,
              )
            )
              accepted.add(proposal);
          }
        },
      }),
      handlers: () => ({
        ACCEPT(operands) {
          if (!operands.keyword('ALL')) throw operands.error('S beside a line accepts just that one.');
          accept(proposals);
        },
      }),
    }),
  );
}

/** The counts come one by one, while the list is already on screen. */
export async function checkList(workspace: Workspace, pattern = ''): Promise<void> {
  const { dialog, source } = workspace;
  const catalog = await workspace.freshCatalog();
  const counts = new Map<Relationship, string>();
  const list = new ListPanel<Relationship>(dialog, 'definitions/check', {
    items: relationshipsLike(catalog, pattern),
    cells: (relationship) => ({
      name: relationship.name,
      child: childText(relationship),
      parent: relationship.parent.label,
      orphans: counts.get(relationship) ?? '…',
    }),
    lineHandlers: () => ({
      async I(chosen) {
        for (const relationship of chosen) await showRelationship(dialog, relationship);
      },
    }),
  });
  list.background = async (signal, redraw) => {
    for (const relationship of list.items.filter((each) => !counts.has(each))) {
      try {
        counts.set(
          relationship,
          grouped(await countOrphans(source, relationship, { signal, progress: () => undefined })),
        );
      } catch (error) {
        if (signal.aborted) throw error;
        counts.set(relationship, 'failed');
        dialog.fail(error);
      }
      redraw();
    }
  };
  if (catalog.misfits.length > 0) dialog.warn(catalog.misfits.map(({ message }) => message).join(' '));
  await dialog.show(list);
}
