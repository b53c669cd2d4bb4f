import { KinsetError } from '../../../core/errors';
import { sameName } from '../../../core/names';
import { namesOf } from '../../../core/table';
import type { CompareDefinition } from '../../../directory/compare-schema';
import { rivalLinks, type CompareLink } from '../../../engines/compare/links';
import type { Dialog } from '../../dialog/dialog';
import { pick } from '../../dialog/list-panel';
import { confirm } from '../../dialog/text-panel';

/** Asks which to follow wherever two tables have several relationships. Returns false if the user gives up. */
export async function chooseLinks(
  dialog: Dialog,
  definition: CompareDefinition,
  links: readonly CompareLink[],
  asksAgain: boolean,
): Promise<boolean> {
  const sets = rivalLinks(links);
  if (asksAgain && sets.length === 0)
    throw new KinsetError('No two tables have more than one relationship, so there is nothing to choose.');
  for (const set of sets) {
    const { parent, child } = set[0] as CompareLink;
    const isOwn = (choice: CompareDefinition['relationships'][number]): boolean =>
      set.some(({ name }) => sameName(name, choice.name)) && ['', child.label].includes(choice.child);
    if (!asksAgain && definition.relationships.some(isOwn)) continue;
    const chosen = await pick<CompareLink>(dialog, 'compare/links', {
      title: `Relate ${parent.label} to ${child.label} by which?`,
      items: set,
      cells: ({ name, isInBoth, side, relationship }) => ({
        ...{ name, source: isInBoth ? '*' : String(side + 1), origin: relationship.origin },
        columns: namesOf(relationship.childColumns).join(', '),
      }),
    });
    const question = `With none, a change in ${child.label} marks no row of ${parent.label}, and no orphan is looked for.`;
    if (dialog.isJumping || (chosen.length === 0 && !(await confirm(dialog, 'Follow none?', question))))
      return false;
    definition.relationships = [
      ...definition.relationships.filter((choice) => !isOwn(choice)),
      ...set.map((link) => ({
        ...{
          name: link.name,
          parent: parent.label,
          child: child.label,
          source: link.side === 0 ? (1 as const) : (2 as const),
        },
        status: chosen.includes(link) ? ('select' as const) : ('unselect' as const),
      })),
    ];
  }
  return true;
}
