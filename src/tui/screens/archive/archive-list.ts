import { basename } from 'node:path';
import { KinsetError } from '../../../core/errors';
import { typedPath } from '../../../core/locations';
import { counted, figureLines, grouped } from '../../../core/wording';
import { findEntry, type ArchiveEntry } from '../../../directory/archive-entries';
import { indexLines } from '../../../engines/archive/indexes';
import {
  entriesMatching,
  entryOf,
  rowsOf,
  stateOf,
  type EntryFilter,
} from '../../../engines/archive/registry';
import {
  rowPrinter,
  saveResults,
  searchArchives,
  searchSummary,
  type Search,
  type SearchedFile,
} from '../../../engines/archive/search';
import type { Dialog } from '../../dialog/dialog';
import type { FormFields } from '../../dialog/form-fields';
import { showForm } from '../../dialog/form-panel';
import { ListPanel, type ListHandler } from '../../dialog/list-panel';
import { showListing } from '../../dialog/listing-panel';
import type { Operands } from '../../dialog/operands';
import type { Handlers } from '../../dialog/panel';
import { TextPanel } from '../../dialog/text-panel';
import { browseFile } from '../workspace/other-database';
import type { Workspace } from '../workspace/workspace';
import { attributesForm, dropForm, editIndexes, importFile } from './entry-forms';
import { browseForm, showReport, showVerdict } from './file-forms';
import { restoreForm } from './restore-form';

const STATUS = { found: 'FND', 'not found': 'NF', unknown: 'UNK', skipped: 'SKIP', 'not processed': 'UNK' };
const COLUMNS = {
  brief: ['name', 'created', 'rows', 'status', 'group', 'description'],
  detail: ['name', 'created', 'status', 'owner', 'security', 'retention', 'source'],
};

function information(entry: ArchiveEntry): string {
  const { path, source, created, owner, security, retainedUntil, forDeletion, tables } = entry;
  return [
    `${path} (${stateOf(entry)})`,
    `From ${source} at ${created}, registered by ${owner} as ${security}.`,
    `${counted(forDeletion, 'row')} marked for deletion. Retention: ${retainedUntil || 'none'}.`,
    '',
    ...figureLines([['Table', 'Rows'], ...tables.map(({ name, rows }) => [name, grouped(rows)])]),
    '',
    ...indexLines(entry),
  ].join('\n');
}

/** The registered archives. What a search found carries into browse and restore until the list closes. */
class ArchiveList {
  private readonly dialog: Dialog;
  private readonly list: ListPanel<ArchiveEntry>;
  private readonly tagged = new Set<string>();
  private readonly dropped = new Set<string>();
  private readonly results = new Map<string, SearchedFile & { table: string }>();
  private hidden = new Set<string>();
  private filter: EntryFilter = {};
  private entries: ArchiveEntry[] = [];
  private isDetailed = false;

  constructor(private readonly workspace: Workspace) {
    this.dialog = workspace.dialog;
    this.list = new ListPanel<ArchiveEntry>(this.dialog, 'archive/list', {
      items: [],
      columns: COLUMNS.brief,
      cells: (entry) => ({
        ...{ name: basename(entry.path), created: entry.created.slice(0, 10), rows: grouped(rowsOf(entry)) },
        ...{
          group: entry.group,
          description: entry.description,
          owner: entry.owner,
          security: entry.security,
        },
        ...{ retention: entry.retainedUntil, source: entry.source, status: this.statusText(entry) },
      }),
      lineHandlers: () => this.lineHandlers(),
      handlers: () => this.handlers(),
    });
    this.refresh();
  }

  private statusOf(entry: ArchiveEntry): string {
    const searched = this.results.get(entry.path);
    return this.dropped.has(entry.path)
      ? 'DEL'
      : searched
        ? STATUS[searched.result]
        : stateOf(entry) === 'missing'
          ? 'UNK'
          : '';
  }

  private statusText(entry: ArchiveEntry): string {
    const { rows = 0 } = this.results.get(entry.path) ?? {};
    return [this.tagged.has(entry.path) && 'TAG', this.statusOf(entry), rows > 0 && grouped(rows)]
      .filter(Boolean)
      .join(' ');
  }

  private refresh(): void {
    this.entries = entriesMatching(this.filter).reverse();
    this.dropped.clear();
    this.arrange();
  }

  private arrange(): void {
    this.list.items = this.entries.filter((entry) => !this.hidden.has(this.statusOf(entry)));
  }

  private found({ path }: ArchiveEntry): Pick<Search, 'table' | 'where'> | undefined {
    const searched = this.results.get(path);
    return searched?.result === 'found' ? searched : undefined;
  }

  private async search(entries: readonly ArchiveEntry[]): Promise<void> {
    const { dialog } = this;
    const present = entries.filter(({ path }) => !this.dropped.has(path));
    await showForm(dialog, 'archive/search', {
      title: `Search ${counted(present.length, 'archive')}`,
      startsIn: 'table',
      submit: async (fields) => {
        const [table, where, resolve] = [fields.text('table'), fields.text('where'), fields.text('resolve')];
        const lines: string[] = [];
        const take =
          resolve === 'A'
            ? rowPrinter((text) => lines.length < 20_000 && lines.push(...text.slice(0, -1).split('\n')))
            : undefined;
        const files = await searchArchives(
          present,
          { table, where, take, ignoreCase: fields.isOn('ignoreCase'), indexesOnly: resolve === 'I' },
          dialog.task,
        );
        for (const file of files) this.results.set(file.file, { ...file, table });
        fields.remember();
        if (lines.length > 0) await showListing(dialog, `Rows of ${table}`, lines);
        dialog.say(searchSummary(files));
        this.arrange();
        return true;
      },
    });
  }

  private lineHandlers(): Record<string, ListHandler<ArchiveEntry>> {
    const { dialog, workspace } = this;
    const onEach = (act: (entry: ArchiveEntry) => unknown) => async (entries: ArchiveEntry[]) => {
      for (const { path } of entries) if (!dialog.isJumping) await act(entryOf(path));
    };
    const changing = (act: (entry: ArchiveEntry) => Promise<unknown>) =>
      onEach(async (entry) => {
        await act(entry);
        Object.assign(this.entries.find(({ path }) => path === entry.path) ?? {}, findEntry(entry.path));
      });
    return {
      B: onEach((entry) => browseFile(workspace, entry.path, undefined, this.found(entry))),
      R: onEach((entry) => restoreForm(workspace, entry.path, this.found(entry))),
      S: (entries) => this.search(entries),
      V: onEach(({ path }) => showVerdict(dialog, path)),
      I: onEach((entry) => dialog.show(new TextPanel(dialog, 'archive/information', information(entry)))),
      REP: onEach(({ path }) => browseForm(workspace, path, 'S')),
      AD: onEach(({ path }) => showReport(dialog, path, 'definition')),
      AT: changing((entry) => attributesForm(dialog, entry)),
      U: changing((entry) => editIndexes(dialog, entry)),
      T: onEach(({ path }) => this.tagged.add(path)),
      CLR: onEach(({ path }) => [this.tagged, this.results].map((each) => each.delete(path))),
      D: onEach(async (entry) => {
        if (await dropForm(dialog, entry)) this.dropped.add(entry.path);
        this.arrange();
      }),
    };
  }

  private handlers(): Handlers {
    const { dialog, tagged } = this;
    const statusesIn = (operands: Operands): string[] => {
      const status = operands.keyword('FND', 'NF', 'UNK', 'SKIP', 'DEL', 'ALL');
      operands.done();
      return status && status !== 'ALL' ? [status] : ['NF', 'SKIP', 'DEL'];
    };
    return {
      SEARCH: (operands) => {
        const isAll = operands.keyword('ALL') !== undefined || tagged.size === 0;
        operands.done();
        return this.search(this.list.items.filter(({ path }) => isAll || tagged.has(path)));
      },
      FILTER: async () => {
        const submit = (fields: FormFields): EntryFilter => {
          const filter = { ...fields.all, from: fields.text('from') && typedPath(fields.text('from')) };
          entriesMatching(filter);
          return filter;
        };
        this.filter =
          (await showForm(dialog, 'archive/filter', {
            startsIn: 'file',
            values: { ...this.filter },
            submit,
          })) ?? this.filter;
        this.refresh();
      },
      IMPORT: async (operands) => {
        const typed = operands.last();
        if (!typed) throw new KinsetError('Name the file: IMPORT path.');
        await importFile(dialog, typedPath(typed));
        this.refresh();
      },
      SAVE: async (operands) => {
        const [replace, typed] = [operands.keyword('REPlace') !== undefined, operands.last()];
        if (this.results.size === 0)
          throw new KinsetError('There is no result to save yet. SEARCH gives some.');
        if (!typed) throw operands.error('Name the file.');
        dialog.say(
          `Saved the paths of ${counted(await saveResults([...this.results.values()], typedPath(typed), replace), 'archive')}. FILTER can list them again.`,
        );
      },
      DETAIL: (operands) => {
        this.isDetailed = operands.onOrOff(this.isDetailed);
        this.list.showColumns(COLUMNS[this.isDetailed ? 'detail' : 'brief']);
      },
      HIDE: (operands) => {
        this.hidden = new Set([...this.hidden, ...statusesIn(operands)]);
        this.arrange();
      },
      SHOW: (operands) => {
        const shown = /^(ALL)?$/i.test(operands.text) ? [...this.hidden] : statusesIn(operands);
        for (const status of shown) this.hidden.delete(status);
        this.arrange();
      },
      REFRESH: () => this.refresh(),
    };
  }

  async run(): Promise<void> {
    if (this.entries.length === 0)
      this.dialog.say('There is no archive yet. =9.1 makes one, and IMPORT registers one.');
    await this.dialog.show(this.list);
  }
}

export const archiveList = (workspace: Workspace): Promise<void> => new ArchiveList(workspace).run();
