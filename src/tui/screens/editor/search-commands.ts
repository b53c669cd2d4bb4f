import { isNumeric } from '../../../core/column-type';
import { itemAt, KinsetError } from '../../../core/errors';
import { parseDecimal } from '../../../core/parse-value';
import { counted } from '../../../core/wording';
import type { EditRow } from '../../../engines/editor/edit-row';
import { replacementLength, suits, type Term } from '../../../engines/editor/matching';
import { replacedValues } from '../../../engines/editor/rewriting';
import {
  findAllHits,
  findHit,
  type Hit,
  type Search,
  type SearchPoint,
} from '../../../engines/editor/search';
import { undoRows } from '../../../engines/editor/undo';
import type { TableWindow } from '../../../engines/editor/window';
import type { Operands } from '../../dialog/operands';
import type { Handlers } from '../../dialog/panel';
import type { EditorPanel } from './editor-panel';
import { jobsFor } from './interaction';
import {
  changeTerms,
  describeSearch,
  FLAG_ALONE,
  parseSearch,
  soleTerm,
  type Direction,
  type SearchRequest,
} from './search-operands';

type Hits = Map<EditRow, Hit[]>;

/** The latest FIND or CHANGE, for repeating it. */
interface Repeat {
  search: Search;
  backward: boolean;
  replacement?: Term | undefined;
  /** Where to go on from; after a miss, nothing, so that it starts again from the far end. */
  resume?: { hit: Hit; point: SearchPoint } | undefined;
}

/** FIND and the commands built on it. */
class Finder {
  private repeat: Repeat | undefined;

  constructor(private readonly editor: EditorPanel) {}

  parse(operands: Operands): SearchRequest {
    const { options, flags } = this.editor.view;
    return parseSearch(operands, options.hex, Object.keys(flags?.letters ?? {}));
  }

  searchFor(
    { columnName, excluded, deleted, flag: name }: SearchRequest,
    typed: Term | 'errors',
    writes = false,
  ): Search {
    const { editor } = this;
    const { view } = editor;
    const isTable = columnName !== undefined && !view.findColumn(columnName) && view.findWindow(columnName);
    const named = columnName === undefined || isTable ? undefined : view.shownColumn(columnName);
    const window = named?.window ?? editor.target(columnName);
    const { letters = {}, place = 0 } = view.flags ?? {};
    const flag =
      name === undefined
        ? undefined
        : {
            name: name.toUpperCase(),
            letter: letters[name] ?? '',
            column: itemAt(window.table.columns, place),
          };
    if (flag && typed === FLAG_ALONE)
      return {
        window,
        flag,
        excluded,
        columns: [flag.column],
        term: { kind: 'text', text: flag.letter, matchCase: true },
      };
    const isNumber =
      named &&
      isNumeric(named.column.type) &&
      typeof typed === 'object' &&
      typed.kind === 'text' &&
      parseDecimal(typed.text);
    const term: Term | 'errors' = isNumber ? { kind: 'number', digits: typed.text } : typed;
    const protection = writes && (named ? window.protection(named.column) : window.readOnlyReason);
    if (protection) throw new KinsetError(protection);
    const columns = named
      ? [named.column]
      : window.settings.shown.filter((column) => term === 'errors' || suits(term, column));
    return { window, term, columns, flag, excluded, deleted: writes ? false : deleted };
  }

  private startingPoint({ window }: Search, direction: Direction): SearchPoint | undefined {
    const { at } = this.editor;
    if (direction === 'FIRst' || direction === 'LASt') return undefined;
    if (at.window === window && at.line)
      return { segment: at.line.first, column: at.column, offset: at.offset ?? 0 };
    const segment = window.lines.current?.first;
    return (
      segment && {
        segment,
        offset: direction === 'PREv' ? 0 : undefined,
        column: direction === 'PREv' ? window.settings.shown[0] : undefined,
      }
    );
  }

  /** The hits that a request asks for: all of them, or the one in its direction. A miss gives its message. */
  async hits(
    search: Search,
    { all, direction }: Pick<SearchRequest, 'all' | 'direction'>,
    from = this.startingPoint(search, direction),
  ): Promise<Hits> {
    const { dialog } = this.editor;
    const backward = direction === 'PREv' || direction === 'LASt';
    const hit = all ? undefined : await findHit(search, from, backward, dialog.task);
    const hits: Hits = all ? await findAllHits(search, dialog.task) : new Map(hit && [[hit.row, [hit]]]);
    const { term, window } = search;
    if (hits.size > 0) return hits;
    const isPartial =
      !all && from && !(window.lines.atStart && from.segment === window.lines.current?.first && !from.column);
    const [sole, second] = search.columns;
    const scope =
      search.excluded === undefined ? '' : `the rows ${search.excluded ? 'excluded' : 'in view'} of `;
    const where = isPartial
      ? `${backward ? 'above' : 'below'} here`
      : `in ${scope}${window.table.label}${sole && !second && sole !== search.flag?.column ? `.${sole.name}` : ''}`;
    const isDigits = typeof term === 'object' && term.kind === 'text' && parseDecimal(term.text);
    const advice = isPartial
      ? ' Repeat it to go on from the other end.'
      : isDigits
        ? ` NUMBER ${term.text} looks in number columns.`
        : '';
    dialog.warn(`${describeSearch(search)} is not found ${where}.${advice}`);
    return hits;
  }

  private goTo(hit: Hit, repeat: Repeat): void {
    const { row, column, offset } = hit;
    const length = repeat.replacement ? Math.max(replacementLength(repeat.replacement), 0) : 1;
    const wholeValue = hit.length === 0 ? Infinity : offset + length;
    row.pinned = true;
    repeat.resume = { hit, point: { segment: row, column, offset: repeat.backward ? offset : wholeValue } };
    this.editor.goTo(repeat.search.window, row, column, offset);
  }

  async run(
    repeat: Repeat,
    request: Pick<SearchRequest, 'all' | 'direction'>,
    from?: SearchPoint,
  ): Promise<void> {
    const { editor } = this;
    const { search, replacement } = repeat;
    const { window, term } = search;
    const hits = await this.hits(search, request, from);
    this.repeat = Object.assign(repeat, { resume: undefined });
    const [first] = hits.values();
    if (!first) return;
    const times = counted(
      [...hits.values()].reduce((sum, list) => sum + list.length, 0),
      'time',
    );
    const hit = itemAt(first, 0);
    if (replacement && term !== 'errors') {
      const { source } = editor.session;
      const typed = Array.from(hits, ([row, list]) => ({
        window,
        row,
        values: new Map(replacedValues(source, list, term, replacement)),
      }));
      await editor.editing.run(jobsFor(typed), editor.dialog.task);
      if (request.all) editor.dialog.say(`${describeSearch(search)} was found ${times}.`);
    } else if (request.all)
      editor.dialog.say(`${describeSearch(search)} is found ${times} in ${counted(hits.size, 'row')}.`);
    else
      editor.dialog.say(`${describeSearch(search)} is found${hit.column ? ` in ${hit.column.name}` : ''}.`);
    for (const row of hits.keys()) row.excluded = false;
    this.goTo(hit, repeat);
  }

  start(search: Search, request: SearchRequest, replacement?: Term): Promise<void> {
    return this.run(
      { search, replacement, backward: request.direction === 'PREv' || request.direction === 'LASt' },
      request,
    );
  }

  again(command: 'FIND' | 'CHANGE'): Promise<void> {
    const { repeat, editor } = this;
    const other = command === 'FIND' ? 'CHANGE' : 'FIND';
    if (!repeat || !editor.session.chain.includes(repeat.search.window)) {
      throw new KinsetError(`R${command} repeats a ${command}, and there has been none in these windows.`);
    }
    if ((command === 'CHANGE') !== Boolean(repeat.replacement))
      throw new KinsetError(`The last search was a ${other}. R${other} repeats it.`);
    const { resume, backward, search } = repeat;
    if (!resume) return this.run(repeat, { all: false, direction: backward ? 'LASt' : 'FIRst' });
    // The search goes on from its last hit, unless the user has since scrolled away or put the cursor elsewhere.
    const { at, view } = editor;
    const { row, column } = resume.hit;
    const isInView = search.window.lines
      .page(view.pageOf(search.window).shown)
      .lines.some((line) => line.row === row);
    const hasMoved = at.window === search.window && at.line && (at.line.row !== row || at.column !== column);
    return this.run(
      repeat,
      { all: false, direction: backward ? 'PREv' : 'NEXt' },
      isInView && !hasMoved ? resume.point : undefined,
    );
  }
}

/** The rows that FIND would find in one window, going on after the `last` that was found. A miss gives its message. */
export async function rowsFound(
  editor: EditorPanel,
  window: TableWindow,
  operands: Operands,
  last: EditRow | undefined,
): Promise<EditRow[]> {
  const finder = new Finder(editor);
  const request = finder.parse(operands);
  const search = finder.searchFor(
    { ...request, columnName: request.columnName ?? window.table.label },
    soleTerm(request, operands),
  );
  const after = last && { segment: last, column: window.settings.shown.at(-1), offset: Infinity };
  if (search.window !== window) throw new KinsetError(`Name a column of ${window.table.label}.`);
  const rows = [
    ...(await finder.hits(search, request, request.direction === 'NEXt' ? after : undefined)).keys(),
  ];
  if (rows[0]) editor.goTo(window, rows[0]);
  return rows;
}

export function searchCommands(editor: EditorPanel): Handlers {
  const { dialog, editing } = editor;
  const finder = new Finder(editor);

  return {
    FIND(operands) {
      const request = finder.parse(operands);
      return finder.start(finder.searchFor(request, soleTerm(request, operands)), request);
    },

    CHANGE(operands) {
      const request = finder.parse(operands);
      const [term, replacement] = changeTerms(request, operands);
      const search = finder.searchFor(request, term, true);
      const columns = search.columns.filter((column) => !search.window.protection(column));
      return finder.start({ ...search, columns }, request, replacement);
    },

    RFIND: () => finder.again('FIND'),
    RCHANGE: () => finder.again('CHANGE'),

    async EXCLUDE(operands) {
      const request = finder.parse(operands);
      if (request.all && request.terms.length === 0 && !request.flag)
        return editor.target(request.columnName).lines.setExcluded(true);
      const hits = await finder.hits(
        finder.searchFor({ ...request, excluded: false }, soleTerm(request, operands)),
        request,
      );
      for (const row of hits.keys()) row.excluded = true;
      if (hits.size > 0) dialog.say(`${counted(hits.size, 'row')} excluded. SHOW brings them back.`);
    },

    async ONLY(operands) {
      const request = finder.parse(operands);
      const search = finder.searchFor(request, soleTerm(request, operands));
      const hits = await finder.hits(search, { ...request, all: true });
      if (hits.size === 0) return;
      search.window.lines.setExcluded(true);
      for (const row of hits.keys()) row.excluded = false;
      search.window.lines.toStart();
      // An upper window has only its current row on show, which had better not be a marker.
      if (editor.view.pageOf(search.window).capacity === 1) [search.window.set.top] = hits.keys();
      dialog.say(`${counted(hits.size, 'row')} left in view. SHOW brings the others back.`);
    },

    async DELETE(operands) {
      const request = finder.parse(operands);
      const search = finder.searchFor(request, soleTerm(request, operands), true);
      const rows = Array.from((await finder.hits(search, request)).keys(), (row) => ({
        window: search.window,
        row,
      }));
      await undoRows(
        editing,
        rows.filter(({ row }) => !row.stored),
        'errors',
        dialog.task,
      );
      const stored = rows.filter(({ row }) => row.stored);
      for (const { row } of stored) row.excluded = false;
      await editing.run(
        stored.map((ref) => ({ ...ref, operation: { kind: 'delete' } })),
        dialog.task,
      );
      if (stored[0] && !search.window.lines.isHidden(stored[0].row))
        editor.goTo(search.window, stored[0].row);
    },
  };
}
