import { KinsetError } from '../../../core/errors';
import { named, sameName, unknownName } from '../../../core/names';
import { namesOf } from '../../../core/table';
import { checkName, definitionNamed, findDefinition } from '../../../directory/definitions';
import { tableMapSchema, type TableMap, type TablePair } from '../../../directory/map-schemas';
import { definitionIn, entryIn } from '../../../engines/archive/stored-definition';
import { legacyNamed, legacyTables, storedPath } from '../../../engines/legacy/legacy-tables';
import type { MapBench } from '../../../engines/mapping/map-bench';
import { columnMapName } from '../../../engines/mapping/map-rules';
import { TableMapDraft } from '../../../engines/mapping/table-map-draft';
import type { Dialog } from '../../dialog/dialog';
import { ListPanel } from '../../dialog/list-panel';
import type { Operands } from '../../dialog/operands';
import type { Handlers } from '../../dialog/panel';
import { confirm } from '../../dialog/text-panel';
import { editActions } from '../archive/actions';
import { wantsList } from '../definitions/choosing';
import { Draft, editAttributes, LOCAL, saveAsking } from '../definitions/saving';
import { editFiles, type FileUse } from '../records/file-list';
import { newColumnMap, runColumnMap } from './column-maps';
import { chooseColumnMap, tableMapCommands } from './table-map-commands';

const MODES = { I: 'insert', U: 'update', B: 'both' } as const;

export const newTableMap = (name: string, settings: Partial<TableMap> = {}): TableMap => ({
  ...tableMapSchema.parse({ kind: 'table-map', name, tables: [{ name }] }),
  tables: [],
  ...settings,
});

export class PairList<Result = TableMap> extends ListPanel<TablePair, Result> {
  get pairAtCursor(): TablePair | undefined {
    return this.items[this.cursorLine ?? -1];
  }
}

export class TableMapEditor {
  private readonly draft: TableMapDraft;
  private readonly saved: Draft<TableMap>;
  private readonly panel: PairList;
  /** Column map names that were just typed, and that need a question or an editor. */
  private readonly typed = new Map<TablePair, string>();

  /** In a process, a destination may be a table that is still to be created. */
  constructor(
    private readonly dialog: Dialog,
    bench: MapBench,
    private readonly map: TableMap,
    revision: number | undefined,
    private readonly isInProcess: boolean,
  ) {
    const draft = (this.draft = new TableMapDraft(bench, map));
    this.saved = new Draft(dialog, map, revision);
    this.panel = new PairList(dialog, 'maps/tables', {
      title: `Table map ${map.name}`,
      items: draft.pairs,
      values: { schema: map.schema, columnMapId: map.columnMapId },
      cells: (pair) => ({
        name: pair.name,
        number: String(draft.pairs.indexOf(pair) + 1),
        destination: draft.destinationName(pair),
        type: draft.typeOf(pair),
        columnMap: pair.columnMap || (pair.columns.length > 0 ? LOCAL : ''),
        mode: pair.mode?.charAt(0).toUpperCase() ?? '',
        deleteFirst: pair.deleteFirst === undefined ? '' : pair.deleteFirst ? 'Y' : 'N',
      }),
      edit: (pair, column, text) => this.edit(pair, column, text),
      accepted: () => this.accepted(),
      submit: () => draft.check(),
      lineHandlers: () => ({
        S: async (pairs) => {
          for (const pair of pairs) if (!dialog.isJumping) await this.editColumns(pair, pair.columnMap);
        },
        ACT: async (pairs) => {
          for (const pair of pairs) await this.editActions(pair);
        },
        L: async ([pair]) => {
          if (pair) await chooseColumnMap(dialog, pair, draft.candidates(pair));
        },
        D: (pairs) => {
          if (pairs.some((pair) => draft.sourceOf(pair)))
            throw new KinsetError(
              'Only a table that the source lacks can be deleted. A blank destination skips one.',
            );
          this.panel.items = draft.pairs = draft.pairs.filter((pair) => !pairs.includes(pair));
        },
      }),
      handlers: () => ({
        ...tableMapCommands(dialog, draft, (operands) => this.pairAt(operands)),
        ...this.handlers(),
      }),
    });
  }

  /** Gives the map, unless the user cancels. */
  run(): Promise<TableMap | undefined> {
    return this.dialog.show(this.panel);
  }

  private edit(pair: TablePair, column: string, text: string): void {
    const letter = text.toUpperCase();
    if (column === 'destination') this.draft.setDestination(pair, text);
    else if (column === 'columnMap') this.typed.set(pair, text);
    else if (column === 'mode') {
      pair.mode = Object.entries(MODES).find(([each]) => each === letter)?.[1];
      if (!pair.mode && letter !== '')
        throw new KinsetError('Type I, U or B. Blank is the mode of the process.');
    } else if (!['Y', 'N', ''].includes(letter))
      throw new KinsetError('Type Y or N. Blank is what the process says.');
    else pair.deleteFirst = letter === '' ? undefined : letter === 'Y';
  }

  private async accepted(): Promise<void> {
    const { dialog, map, panel, draft } = this;
    Object.assign(map, {
      schema: panel.fields.text('schema'),
      columnMapId: panel.fields.text('columnMapId'),
    });
    for (const [pair, name] of this.typed) {
      this.typed.delete(pair);
      if (name === '') Object.assign(pair, { columnMap: '', columns: [] });
      else if (sameName(name, LOCAL)) await this.editColumns(pair, '');
      else if (wantsList(dialog, name)) await chooseColumnMap(dialog, pair, draft.candidates(pair, name));
      else if (findDefinition('column-map', columnMapName(map, name)))
        Object.assign(pair, { columnMap: name, columns: [] });
      else if (
        await confirm(
          dialog,
          'Make it?',
          `There is no column map ${columnMapName(map, checkName(name))} yet.`,
        )
      )
        await this.editColumns(pair, name);
    }
  }

  /** A blank name is the pair's local map, which starts from its named one if it has that. */
  private async editColumns(pair: TablePair, given: string): Promise<void> {
    const { dialog, draft, map } = this;
    const tables = draft.tablesOf(pair);
    if (!tables || pair.skip)
      throw new KinsetError(
        pair.skip ? `${pair.name} has no destination.` : `The source has no table ${pair.name}.`,
      );
    const name = given && columnMapName(map, given);
    const stored =
      name !== '' && findDefinition('column-map', name) ? definitionNamed('column-map', name) : undefined;
    const grades = stored && draft.candidates(pair).find((each) => each.map.name === stored.name);
    if (stored && [grades?.source, grades?.destination].includes('NO MATCH')) {
      const question = `${stored.name} was made for ${stored.definition.source || 'no table'} and ${stored.definition.destination}. Saving it here makes it one for ${pair.name} and ${tables.to.label}.`;
      if (!(await confirm(dialog, 'Change its tables?', question))) return;
    }
    const start =
      pair.columnMap === ''
        ? pair.columns
        : (findDefinition('column-map', columnMapName(map, pair.columnMap))?.definition.columns ?? []);
    const own = stored?.definition ?? {
      ...newColumnMap(name, tables.to.label, start),
      file: map.file,
      database: map.database,
    };
    const attachment = await runColumnMap(dialog, {
      bench: draft.bench,
      tables,
      saved: new Draft(dialog, own, stored?.revision),
    });
    if (attachment)
      Object.assign(pair, attachment, attachment.columnMap === name ? { columnMap: given } : {});
  }

  private async editActions(pair: TablePair): Promise<void> {
    const { source, destination } = this.draft.bench;
    const tables = this.draft.tablesOf(pair);
    if (!tables?.from) throw new KinsetError(`The source has no table ${pair.name}.`);
    const stored = source.description && { description: source.description };
    const definition = stored && definitionIn(stored);
    await editActions(this.dialog, {
      ...{
        holder: pair,
        phases: ['REST'],
        columns: tables.to.columns,
        variables: namesOf(definition?.variables ?? []),
      },
      dialect: (destination ?? source).session.dialect,
      inherited: (stored && entryIn(stored, definition, tables.from)?.actions) ?? [],
    });
  }

  private pairAt(operands: Operands): TablePair {
    const { pairs } = this.draft;
    const name = operands.last();
    const pair =
      name === undefined
        ? (this.panel.pairAtCursor ?? (pairs.length === 1 ? pairs[0] : undefined))
        : (named(pairs, name)[0] ?? pairs[Number(name) - 1]);
    if (pair) return pair;
    throw name === undefined
      ? operands.error('Name a table, or put the cursor on its line.')
      : unknownName(`${name} is not in the list.`, name, namesOf(pairs));
  }

  private checked(): TableMap {
    const { draft, panel } = this;
    draft.check();
    if (this.map.rules === 'compare') draft.checkPairsOnly();
    const unknown = this.isInProcess
      ? undefined
      : draft.pairs.find((pair) => draft.typeOf(pair) === 'UNKNOWN');
    if (!unknown) return draft.result;
    panel.goTo(panel.items.indexOf(unknown), 'destination');
    const problem = draft.sourceOf(unknown)
      ? `There is no table ${draft.destinationName(unknown)} in the destination. Correct it, or blank it.`
      : `The source has no table ${unknown.name}. D deletes its line.`;
    throw new KinsetError(problem, { field: panel.fieldId(unknown, 'destination') });
  }

  private legacyDestinations(): FileUse[] {
    const { draft } = this;
    const all = legacyTables();
    return draft.pairs.flatMap((pair) => {
      const [table] = pair.skip ? [] : named(all, pair.destination || pair.name);
      const usual = legacyNamed(pair.name, all)?.file;
      return table
        ? {
            name: table.name,
            holder: pair,
            mayBeTable: !pair.destination,
            source: draft.sourceOf(pair)?.file?.path ?? (usual ? storedPath(usual) : undefined),
          }
        : [];
    });
  }

  private handlers(): Handlers {
    const { dialog, map } = this;
    return {
      FILES: () => editFiles(dialog, this.legacyDestinations()).then(() => undefined),
      END: async () => {
        const uses = this.legacyDestinations();
        if (
          uses.some(({ holder, mayBeTable }) => !holder.legacy?.dsn && !mayBeTable) &&
          !(await editFiles(dialog, uses))
        )
          return;
        Object.assign(map, this.checked());
        if (map.name === LOCAL || (await this.saved.save())) this.panel.close(map);
      },
      SAVE: async (operands) => {
        const name = operands.last();
        if (name === undefined) throw operands.error('Give it a name.');
        if (sameName(name, LOCAL) && !this.isInProcess)
          throw new KinsetError('Only a process can have a LOCAL table map.');
        if (sameName(name, LOCAL)) return this.panel.close({ ...this.checked(), name: LOCAL });
        const copy = await saveAsking(dialog, { ...this.checked(), name: checkName(name) }, undefined);
        if (copy && map.name === LOCAL) this.panel.close(copy.definition);
      },
      MAP: (operands) => {
        const pair = this.pairAt(operands);
        return this.editColumns(pair, pair.columnMap);
      },
      ACTIONS: (operands) => this.editActions(this.pairAt(operands)),
      ATTRIBUTES: () => editAttributes(dialog, map).then(() => undefined),
    };
  }
}
