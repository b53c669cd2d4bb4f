import { KinsetError } from '../../../core/errors';
import { isPattern } from '../../../core/names';
import { namesOf, type Link, type Table } from '../../../core/table';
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

function unrelated(anchor: Table, table: Table): KinsetError {
  return new KinsetError(
    `No foreign key relates ${anchor.label} and ${table.label}. DIAGRAM shows the tables that are related.`,
  );
}

export function showRelationship(dialog: Dialog, { relationship }: Link): Promise<undefined> {
  const { name, parent, parentColumns, child, childColumns, onDelete, onUpdate, origin } = relationship;
  const facts: [string, string][] = [
    ['Parent', `${parent.label} (${namesOf(parentColumns).join(', ')})`],
    ['Child', `${child.label} (${namesOf(childColumns).join(', ')})`],
    [
      'Source',
      origin === 'view' ? 'A foreign key of a table behind the view' : 'A foreign key in the database',
    ],
    ['On delete', onDelete.toUpperCase()],
    ['On update', onUpdate.toUpperCase()],
  ];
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
  isList: boolean,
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
  const related = all.filter(({ link }) => link);
  if (related.length === 0) {
    throw named
      ? unrelated(anchor.table, named)
      : new KinsetError(`No table ${name && `like ${name} `}is related to ${anchor.table.label}.`);
  }
  const open = related.filter(({ table }) => !session.joinObstacle(anchor, table));
  const scopes: Record<string, Candidate[]> = {
    1: open.filter(({ table }) => table.kind === 'table' || table === named),
    2: all.filter(({ table }) => table.kind === 'table'),
    3: all.filter(({ table }) => table.kind !== 'table'),
  };
  const scope = scopes[1]?.length === 0 && open.length > 0 ? '3' : '1';
  const usable = (candidates: readonly Candidate[]): Link[] =>
    candidates.map(({ table, link }) => {
      if (!link) throw unrelated(anchor.table, table);
      return link;
    });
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
        for (const link of usable(candidates)) await showRelationship(dialog, link);
      },
    }),
  });
  return usable(chosen);
}
