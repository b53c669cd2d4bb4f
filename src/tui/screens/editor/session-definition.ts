import { KinsetError } from '../../../core/errors';
import type { Link, Table } from '../../../core/table';
import type { AccessDefinition } from '../../../directory/definition-schemas';
import { isActive, pathsOf, recordPath } from '../../../engines/definitions/access-paths';
import { addTable, entryFor, newAccessDefinition } from '../../../engines/definitions/access-tables';
import { recordSettings } from '../../../engines/editor/definition-settings';
import type { Session } from '../../../engines/editor/session';
import type { Dialog } from '../../dialog/dialog';
import { showForm } from '../../dialog/form-panel';
import { confirm } from '../../dialog/text-panel';
import { saveAsking } from '../definitions/saving';

/** The access definition that a session was opened by or, without one, the one that its joins and criteria amount to. */
export class SessionDefinition {
  savesOnEnd: boolean;
  name: string;

  constructor(
    private readonly session: Session,
    readonly opened?: { definition: AccessDefinition; saved: AccessDefinition; revision: number | undefined },
  ) {
    this.savesOnEnd = opened?.definition.keepChanges ?? false;
    this.name = opened?.definition.name ?? '';
  }

  /** A table stays in it when it is unjoined. */
  includes(table: Table): boolean {
    return this.session.tableSettings.has(table);
  }

  /** The ways from a table to the definition's other tables. */
  linksFrom(table: Table): Link[] {
    const { catalog } = this.session;
    const definition = this.opened?.definition;
    const unselected = definition
      ? pathsOf(catalog, definition).flatMap((path) =>
          isActive(path, definition) ? [] : [path.relationship],
        )
      : [];
    return catalog
      .links(table)
      .filter((link) => this.includes(link.table) && !unselected.includes(link.relationship));
  }

  get criteriaObstacle(): string | undefined {
    return this.opened?.definition.mayChangeCriteria === false
      ? `${this.name} does not allow its criteria or columns to be changed.`
      : undefined;
  }

  /** Whether a table may be joined. One from outside the definition needs the user's word. */
  async admits(dialog: Dialog, table: Table, isConfirmed: boolean): Promise<boolean> {
    if (!this.opened || this.includes(table)) return true;
    if (!this.opened.definition.mayAddTables)
      throw new KinsetError(
        `${table.label} is not in ${this.name}, which does not allow tables to be added.`,
      );
    return (
      isConfirmed ||
      confirm(
        dialog,
        'Add a table',
        `${table.label} is not in ${this.name}. Joining it adds it. JOIN NEW does so without asking.`,
      )
    );
  }

  private current(name: string): AccessDefinition {
    const { catalog, tableSettings, root } = this.session;
    const definition = { ...structuredClone(this.opened?.definition ?? newAccessDefinition(name)), name };
    for (const [table, settings] of tableSettings)
      recordSettings(addTable(catalog, definition, table), settings);
    const { start, schema, rowList, group } = this.opened?.saved ?? {
      ...definition,
      start: entryFor(catalog, definition, root.table)?.name ?? '',
    };
    const joined = root.subtree.map(({ join }) => join?.link.relationship);
    for (const path of pathsOf(catalog, definition)) {
      if (joined.includes(path.relationship)) recordPath(definition, path, 'select');
    }
    // Another start table or schema was for this session only.
    return { ...definition, start, schema, rowList, group };
  }

  /** Returns whether the session is to end. */
  async offerToSave(dialog: Dialog): Promise<boolean> {
    if (!this.savesOnEnd) return true;
    const answer = await showForm(dialog, 'editor/save-definition', {
      values: { name: this.name },
      submit: async (fields) => {
        const name = fields.text('name');
        return (
          (await saveAsking(
            dialog,
            this.current(name),
            name === this.opened?.definition.name ? this.opened.revision : undefined,
          )) && true
        );
      },
      handlers: (form) => ({ END: () => form.close(true) }),
    });
    return answer ?? false;
  }
}
