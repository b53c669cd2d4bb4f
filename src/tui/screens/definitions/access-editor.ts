import { blamingField, KinsetError } from '../../../core/errors';
import { sameName, unknownName } from '../../../core/names';
import type { Table } from '../../../core/table';
import { counted, listed } from '../../../core/wording';
import {
  ACCESS_RIGHTS,
  tableEntrySchema,
  type AccessDefinition,
  type TableEntry,
} from '../../../directory/definition-schemas';
import { changeObstacle } from '../../../directory/definitions';
import { pathsOf, recordPath, settleNewPaths } from '../../../engines/definitions/access-paths';
import * as tables from '../../../engines/definitions/access-tables';
import { planOf, type Plan } from '../../../engines/definitions/plan';
import { relatedCatalog, type RelatedCatalog } from '../../../engines/definitions/related-catalog';
import { baseName, entryName } from '../../../engines/definitions/table-names';
import { bindEntryFiles, entriesWithoutFile, legacyEntries } from '../../../engines/legacy/entry-files';
import { limitIn, yesOrNo } from '../../dialog/cell-input';
import type { Dialog } from '../../dialog/dialog';
import { ListPanel } from '../../dialog/list-panel';
import type { Operands } from '../../dialog/operands';
import { confirm } from '../../dialog/text-panel';
import { editFiles } from '../records/file-list';
import type { Workspace } from '../workspace/workspace';
import { accessCommands, accessLineCommands } from './access-commands';
import { pickTables, wantsList } from './choosing';
import { createKey } from './key-editor';
import { createRelationship } from './relationship-editor';
import { Draft, LOCAL } from './saving';
import { checkCriteria } from './table-criteria';

const blankEntry = (): TableEntry => ({ ...tableEntrySchema.parse({ name: '?' }), name: '' });

/** The table list of an access definition, from which all its other panels are reached. */
export class AccessEditor {
  readonly dialog: Dialog;
  readonly draft: Draft<AccessDefinition>;
  readonly list: ListPanel<TableEntry, true>;
  private blank = blankEntry();
  private patterns: string[] = [];

  constructor(
    readonly workspace: Workspace,
    public catalog: RelatedCatalog,
    readonly definition: AccessDefinition,
    revision: number | undefined,
    /** For a process, which can use one named LOCAL without saving it. */
    private readonly isInProcess = false,
  ) {
    this.dialog = workspace.dialog;
    settleNewPaths(definition);
    this.draft = new Draft(this.dialog, definition, revision);
    this.list = new ListPanel<TableEntry, true>(this.dialog, 'definitions/access', {
      items: [],
      cells: (entry) => this.cells(entry),
      edit: (entry, column, text) => this.edit(entry, column, text),
      accepted: () => this.takeFields(),
      submit: () => undefined,
      lineHandlers: () => accessLineCommands(this),
      handlers: () => ({ ...accessCommands(this), FILES: () => this.editFiles().then(() => undefined) }),
    });
    this.list.prepare = () => Promise.resolve(this.refresh());
  }

  private refresh(): void {
    const { list, definition, catalog } = this;
    list.title = `Access definition ${definition.name}`;
    list.items = [...definition.tables, this.blank];
    if (list.input.edits.has('start') || list.input.edits.has('schema')) return;
    list.fields.set(
      'start',
      definition.tables.length > 0 ? (tables.startEntry(catalog, definition)?.name ?? definition.start) : '',
    );
    list.fields.set('schema', definition.schema);
  }

  private cells(entry: TableEntry): Record<string, string> {
    if (entry === this.blank) return {};
    const { catalog, definition } = this;
    const isStart = entry === tables.startEntry(catalog, definition);
    const flag = (isSet: boolean): string => (isSet ? 'Y' : 'N');
    return {
      name: entry.name,
      status: [
        ...tables.tableStatus(tables.tableOf(catalog, definition, entry), entry),
        ...(isStart && definition.rowList ? ['LIST'] : []),
        ...(isStart && definition.group ? ['GRP'] : []),
      ].join('/'),
      reference: flag(entry.reference),
      deleteAfterArchive: flag(entry.deleteAfterArchive),
      access: entry.access.charAt(0).toUpperCase(),
      everyNth: String(entry.everyNth ?? ''),
      rowLimit: String(entry.rowLimit ?? ''),
    };
  }

  private edit(entry: TableEntry, column: string, text: string): void {
    const access = ACCESS_RIGHTS.find((right) => sameName(right.charAt(0), text));
    if (column === 'name') this.rename(entry, text);
    else if (column === 'everyNth') entry.everyNth = limitIn(text, 1, 65_535);
    else if (column === 'rowLimit') entry.rowLimit = limitIn(text, 1);
    else if (column === 'deleteAfterArchive') entry.deleteAfterArchive = yesOrNo(text);
    else if (column === 'access' && access) entry.access = access;
    else if (column === 'access')
      throw new KinsetError('Type S to select only, U to update too, I to insert too, or D to delete too.');
    else if (yesOrNo(text) && entry === tables.startEntry(this.catalog, this.definition))
      throw new KinsetError('The start table cannot be a reference table.');
    else entry.reference = yesOrNo(text);
  }

  private rename(entry: TableEntry, typed: string): void {
    const { catalog, definition } = this;
    if (typed === '')
      return entry === this.blank ? undefined : tables.removeTable(catalog, definition, entry);
    if (wantsList(this.dialog, typed)) return void this.patterns.push(typed);
    const table = tables.tableOf(catalog, definition, { name: typed }) ?? catalog.find(typed);
    const twin = table && tables.entryFor(catalog, definition, table);
    if (twin && twin !== entry) throw new KinsetError(`${twin.name} is in the list already.`);
    const name = table ? entryName(catalog, table, definition.schema) : typed;
    const isOtherTable = entry !== this.blank && !sameName(baseName(name), baseName(entry.name));
    const unknown = unknownName(
      `${typed} is not in this database.`,
      typed,
      catalog.tables.map(({ label }) => label),
    );
    // A slip of the finger must not cost a table its criteria and relationships.
    if (!table && isOtherTable) throw unknown;
    if (!table) this.dialog.warn(unknown.message);
    else if (isOtherTable)
      this.dialog.warn(`What was set for ${entry.name} is dropped. CANCEL would leave it all unsaved.`);
    if (entry !== this.blank) return tables.renameTable(catalog, definition, entry, name);
    definition.tables.push(Object.assign(entry, { name }));
    this.blank = blankEntry();
    this.list.input.focus(this.list.fieldId(this.blank, 'name'));
  }

  private async takeFields(): Promise<void> {
    const { catalog, definition, dialog, list } = this;
    const typed = list.fields.text('start');
    definition.schema = list.fields.text('schema');
    if (list.fields.changed.has('schema') && definition.schema !== '' && catalog.defaultSchema === 'main')
      dialog.warn('This database has no schemas, so that counts only on a server.');
    for (const pattern of this.patterns.splice(0)) await this.addPicked(catalog.matching(pattern));
    const old = tables.startEntry(catalog, definition);
    if (typed === '' || typed === old?.name || !list.fields.changed.has('start')) return;
    const [table] = wantsList(dialog, typed)
      ? await pickTables(dialog, catalog, catalog.matching(typed), 'Choose the start table')
      : [
          tables.tableOf(catalog, definition, { name: typed }) ??
            blamingField('start', () => catalog.table(typed)),
        ];
    if (!table) return;
    if (table.unusableReason) throw new KinsetError(table.unusableReason, { field: 'start' });
    const { rowList } = definition;
    tables.changeStart(catalog, definition, entryName(catalog, table, definition.schema));
    tables.addTable(catalog, definition, table).reference = false;
    const isDropped =
      rowList === definition.rowList ||
      (await confirm(
        dialog,
        'Drop the row list?',
        `${rowList} lists rows of ${old?.name ?? ''}, not of ${table.label}. END keeps it all the same.`,
      ));
    if (!isDropped) definition.rowList = rowList;
  }

  async addPicked(candidates: readonly Table[]): Promise<void> {
    const { catalog, definition, dialog } = this;
    const unlisted = candidates.filter((table) => !tables.entryFor(catalog, definition, table));
    for (const table of await pickTables(dialog, catalog, unlisted, 'Add tables'))
      tables.addTable(catalog, definition, table);
  }

  addRelated(entry: TableEntry, reach: tables.Reach): void {
    const added = tables
      .addRelatedTables(this.catalog, this.definition, this.listed(entry), reach)
      .map(({ name }) => name);
    this.dialog.say(
      added.length === 0
        ? 'No related table is missing from the list.'
        : `Added ${added.length > 5 ? counted(added.length, 'table') : listed(added)}.`,
    );
  }

  async create(operands: Operands): Promise<void> {
    const isKey = operands.keyword('PRImary', 'RELationship') === 'PRImary';
    operands.keyword('KEY');
    operands.done();
    await (isKey
      ? createKey(this.dialog, this.catalog)
      : createRelationship(this.workspace, this.catalog, {}));
    this.catalog = await relatedCatalog(this.workspace.source);
  }

  listed(entry: TableEntry): TableEntry {
    if (entry === this.blank) throw new KinsetError("Type a table's name on that line first.");
    return entry;
  }

  /** The entry of a name; without one, that of the cursor, or else of the start table. */
  entryNamed(name: string | undefined): TableEntry {
    const entry =
      name === undefined
        ? (this.list.itemAtCursor ?? tables.startEntry(this.catalog, this.definition))
        : this.list.itemNamed(name);
    if (!entry) throw new KinsetError('Name a start table first.', { field: 'start' });
    return this.listed(entry);
  }

  tableOf(entry: TableEntry): Table {
    const table = tables.tableOf(this.catalog, this.definition, this.listed(entry));
    if (!table || table.unusableReason)
      throw new KinsetError(table?.unusableReason ?? `${entry.name} is not in this database.`);
    return table;
  }

  get plan(): Plan {
    return planOf(this.catalog, this.definition);
  }

  editFiles(): Promise<boolean> {
    const entries = legacyEntries(this.catalog, this.definition);
    return editFiles(
      this.dialog,
      entries.map((entry) => ({ name: entry.name, holder: entry, usual: this.tableOf(entry).file?.path })),
    );
  }

  /** Returns whether it is saved, or deleted for having no tables. */
  async save(): Promise<boolean> {
    const { catalog, definition, draft } = this;
    if (definition.tables.length === 0) return draft.saveEmpty('tables');
    if (entriesWithoutFile(catalog, definition).length > 0 && !(await this.editFiles())) return false;
    const fresh = pathsOf(catalog, definition).filter(({ status }) => status === 'new');
    if (!draft.isChanged && (fresh.length === 0 || changeObstacle(definition))) return true;
    const unbind = await bindEntryFiles(this.workspace.source, definition);
    try {
      for (const { table, entry } of this.plan.tables) await checkCriteria(this, table, entry);
    } finally {
      unbind();
    }
    for (const path of fresh) recordPath(definition, path, definition.useNew ? 'select' : 'unselect');
    return (this.isInProcess && definition.name === LOCAL) || draft.save();
  }

  /** Gives the definition if the user left it saved. */
  async run(): Promise<AccessDefinition | undefined> {
    const { definition, dialog, list } = this;
    const obstacle = changeObstacle(definition);
    if (obstacle) dialog.warn(`${obstacle} SAVE with another name keeps a copy.`);
    if (definition.tables.length === 0) {
      dialog.say('Name the start table. GET TABLES RELATED then adds its neighbours.');
      list.input.focus('start');
    }
    return (await dialog.show(list)) && definition;
  }
}
