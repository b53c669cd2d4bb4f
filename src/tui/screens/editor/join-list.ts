import { KinsetError } from '../../../core/errors';
import { isPattern } from '../../../core/names';
import { linkTo, namesOf, type Link, type Relationship, type Table } from '../../../core/table';
import { newRelationship } from '../../../engines/definitions/keys-and-relationships';
import type { TableWindow } from '../../../engines/editor/window';
import type { Dialog } from '../../dialog/dialog';
import { showForm } from '../../dialog/form-panel';
import { pick } from '../../dialog/list-panel';
import { glossary, TextPanel } from '../../dialog/text-panel';
import type { EditorPanel } from './editor-panel';

/** A table that might be joined, with the way there if it has one. */
interface Candidate {
  table: Table;
  link?: Link;
}

const ORIGINS = {
  'foreign key': 'A foreign key in the database',
  view: 'A foreign key of a table behind the view',
  directory: "kinset's directory",
};

/** Offers to define the relationship that two tables lack. It is saved whatever becomes of the session. */
async function defineLink(
  { dialog, session, workspace }: EditorPanel,
  anchor: Table,
  table: Table,
): Promise<Link[]> {
  const question = `Nothing relates ${anchor.label} and ${table.label}.\n\nEnter defines a relationship with ${anchor.label} as the parent, and END one with ${table.label} as the parent. Esc does neither.`;
  const role = await dialog.show(
    new TextPanel<Link['role']>(dialog, 'editor/relate', question, {
      onEnter: 'child',
      handlers: (panel) => ({ END: () => panel.close('parent') }),
    }),
  );
  if (!role) return [];
  const tables = role === 'child' ? { parent: anchor, child: table } : { parent: table, child: anchor };
  const { editRelationship } = await import('../definitions/relationship-editor');
  const relationship = await editRelationship(
    workspace,
    session.catalog,
    tables,
    newRelationship(session.catalog, tables.parent, tables.child),
  );
  if (!relationship) return [];
  session.catalog = session.catalog.with(relationship);
  return [linkTo(role, relationship)];
}

export function showRelationship(dialog: Dialog, relationship: Relationship): Promise<undefined> {
  const { name, parent, parentColumns, child, childColumns, onDelete, onUpdate, origin } = relationship;
  const facts: [string, string][] = [
    ['Parent', `${parent.label} (${namesOf(parentColumns).join(', ')})`],
    ['Child', `${child.label} (${namesOf(childColumns).join(', ')})`],
    ['Source', ORIGINS[origin]],
  ];
  if (origin !== 'directory')
    facts.push(['On delete', onDelete.toUpperCase()], ['On update', onUpdate.toUpperCase()]);
  if (relationship.exit) facts.push(['Exit', relationship.exit.name]);
  return dialog.show(
    new TextPanel(dialog, 'dialog/details', (width) => glossary(facts, width), {
      title: `Relationship ${name}`,
    }),
  );
}

/** Asks for a name again, until it is a table's or a pattern. */
async function correctedName({ dialog, session }: EditorPanel, name: string): Promise<string | undefined> {
  const check = (typed: string): string => (isPattern(typed) ? typed : session.catalog.table(typed).label);
  try {
    return check(name);
  } catch (error) {
    dialog.fail(error);
    dialog.chain.length = 0;
    return showForm(dialog, 'editor/correct-name', {
      values: { table: name },
      submit: (fields) => check(fields.text('table')),
    });
  }
}

/** The links to join by. A name or pattern that leaves only one way asks nothing. */
export async function chooseLinks(
  editor: EditorPanel,
  anchor: TableWindow,
  typed: string,
  { isList, isNew }: { isList: boolean; isNew: boolean },
): Promise<Link[]> {
  const { dialog, session } = editor;
  const { catalog } = session;
  const name = isList ? typed : await correctedName(editor, typed);
  if (name === undefined) return [];
  const named = isList || isPattern(name) ? undefined : catalog.table(name);
  const tables = named ? [named] : catalog.matching(name);
  const all = tables.flatMap((table): Candidate[] => {
    const links = catalog.links(anchor.table).filter((link) => link.table === table);
    return links.length > 0 ? links.map((link) => ({ table, link })) : [{ table }];
  });
  const usable = async (candidates: readonly Candidate[]): Promise<Link[]> => {
    const links: Link[] = [];
    for (const { table, link } of candidates) {
      const obstacle = session.joinObstacle(anchor, table);
      if (obstacle) throw new KinsetError(obstacle);
      if (await editor.accessDefinition.admits(dialog, table, isNew))
        links.push(...(link ? [link] : await defineLink(editor, anchor.table, table)));
    }
    return links;
  };
  const related = all.filter(({ link }) => link);
  if (related.length === 0 && named) return usable(all);
  if (related.length === 0)
    throw new KinsetError(
      `No table ${name && `like ${name} `}is related to ${anchor.table.label}. JOIN with a table's name defines a relationship.`,
    );
  const joinable = related.filter(({ table }) => !session.joinObstacle(anchor, table));
  // Under an access definition, its own tables are offered first.
  const own = editor.accessDefinition.opened && !isNew ? editor.accessDefinition.linksFrom(anchor.table) : [];
  const inDefinition = joinable.filter(({ link }) => link && own.includes(link));
  const open = inDefinition.length > 0 ? inDefinition : joinable;
  const scopes: Record<string, Candidate[]> = {
    1: open.filter(({ table }) => table.kind === 'table' || table === named),
    2: all.filter(({ table }) => table.kind === 'table'),
    3: all.filter(({ table }) => table.kind !== 'table'),
  };
  const scope = scopes[1]?.length === 0 && open.length > 0 ? '3' : '1';

  // With nothing open, the join itself says what stands in the way.
  if (open.length <= 1) return usable(open.length === 1 ? open : related.slice(0, 1));

  const chosen = await pick<Candidate>(dialog, 'editor/join', {
    title: named ? `Join ${named.label} by which relationship?` : `Join to ${anchor.table.label}`,
    items: scopes[scope] ?? [],
    values: { scope },
    refresh: (list) => (list.items = scopes[list.fields.text('scope')] ?? []),
    cells: ({ table, link }) => ({
      name: table.label,
      role: link?.role.toUpperCase() ?? '',
      columns: namesOf(link?.relationship.childColumns ?? []).join(', '),
      source: link?.relationship.origin ?? 'not related',
      relationship: link?.relationship.name ?? '',
    }),
    lineHandlers: () => ({
      async I(candidates) {
        for (const { table, link } of candidates) {
          if (!link)
            throw new KinsetError(
              `Nothing relates ${anchor.table.label} and ${table.label}. S defines a relationship.`,
            );
          await showRelationship(dialog, link.relationship);
        }
      },
    }),
  });
  return usable(chosen);
}
