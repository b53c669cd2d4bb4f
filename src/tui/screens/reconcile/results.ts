import { existsSync } from 'node:fs';
import { itemNamed } from '../../../core/definition-fault';
import { KinsetError } from '../../../core/errors';
import { named } from '../../../core/names';
import { namesOf, type Table } from '../../../core/table';
import { valueText } from '../../../core/value';
import { findEntity } from '../../../directory/history';
import { Session } from '../../../engines/editor/session';
import { entityNamed } from '../../../engines/reconcile/history/stored-history';
import { masked, SEGMENT_MARK } from '../../../engines/reconcile/keys';
import { KINDS_OF_ITEMS } from '../../../engines/reconcile/model';
import { resultsPath, type ReconcileRequest } from '../../../engines/reconcile/reconcile-request';
import { pick } from '../../dialog/list-panel';
import { EditorPanel } from '../editor/editor-panel';
import { inOtherDatabase } from '../workspace/other-database';
import type { Workspace } from '../workspace/workspace';
import { showChart } from './history-chart';

interface Keyed {
  entity: string;
  /** The column after the key's. */
  afterKey: string;
  /** The items whose columns have other names. */
  labels?: ReadonlyMap<string, string>;
  mask?: string | undefined;
}

/** The data grid on a table whose rows are keys, and which can draw their history. */
class KeyBrowser extends EditorPanel {
  constructor(
    workspace: Workspace,
    session: Session,
    id: string,
    private readonly keyed: Keyed,
  ) {
    super(workspace, session, id);
    this.title = `${this.definition.title} of ${keyed.entity}`;
    this.handlers.CHART = (operands) => this.chart(operands.last());
  }

  /** Of the row that the cursor is on, or else of the first one shown. */
  get rowAtHand(): { key: string; text: (column: string) => string } {
    const window = this.target();
    const [{ columns }, values] = [window.table, (this.at.line?.row ?? window.currentRow)?.stored];
    if (!values) throw new KinsetError('There is no row here.');
    const text = (name: string): string => valueText(values[namesOf(columns).indexOf(name)] ?? '');
    const segments = namesOf(columns).slice(0, namesOf(columns).indexOf(this.keyed.afterKey));
    return { key: segments.map(text).join(SEGMENT_MARK).replace(/\t+$/, ''), text };
  }

  private chart(typed: string | undefined): Promise<undefined> {
    const [{ labels, mask }, entity] = [this.keyed, entityNamed(this.keyed.entity)];
    const items = Object.entries(entity.items).flatMap(([name, type = 'amount']) =>
      KINDS_OF_ITEMS[type] === 'N' ? { name } : [],
    );
    const column = this.at.column?.name ?? '';
    const [usual = items[0]] = named(items, labels?.get(column) ?? column);
    if (!usual) throw new KinsetError(`${entity.name} has no amount or count to draw.`);
    return showChart(
      this.dialog,
      entity,
      masked(this.rowAtHand.key, mask),
      (typed === undefined ? usual : itemNamed(items, typed, 'amount or count')).name,
    );
  }
}

/** Browses a table of a file that was made to be looked at. `setUp` gets the grid before it is shown. */
export function browseKeys(
  outer: Workspace,
  path: string,
  id: string,
  keyed: Keyed,
  setUp?: (browser: KeyBrowser) => void,
): Promise<void> {
  const browse = async (workspace: Workspace): Promise<void> => {
    const { dialog, source } = workspace;
    const catalog = await source.catalog();
    workspace.opened.name = keyed.entity;
    const isBase = ({ name }: Table): boolean => !/^\d+ /.test(name);
    const tables = catalog.tables
      .filter(({ file }) => !file)
      .toSorted((a, b) => Number(isBase(b)) - Number(isBase(a)));
    if (tables.length === 0) throw new KinsetError('The run has judged no key.');
    const [table] =
      tables.length === 1
        ? tables
        : await pick(dialog, 'dialog/choices', {
            title: 'Choose a level',
            items: tables,
            cells: ({ name }) => ({ name, meaning: '' }),
          });
    if (!table) return;
    const browser = new KeyBrowser(
      workspace,
      new Session(
        source,
        catalog,
        'browse',
        { ...dialog.profile.options, autocommit: false, fetchLimit: 0 },
        table,
      ),
      id,
      keyed,
    );
    setUp?.(browser);
    await dialog.show(browser);
  };
  return inOtherDatabase(outer, path, browse, 'This is open only to be looked at.');
}

export function browseResults(workspace: Workspace, request: ReconcileRequest): Promise<void> {
  const [{ name, entity = name, items = {}, history }, path] = [request.definition, resultsPath(request)];
  if (!existsSync(path)) throw new KinsetError('The run has left no results.');
  const labels = new Map(Object.entries(items).map(([own, item]) => [item?.label ?? own, own]));
  return browseKeys(
    workspace,
    path,
    'reconcile/results',
    { entity, afterKey: 'Status', labels, mask: history?.mask },
    (browser) => {
      const status = namesOf(browser.target().table.columns).indexOf('Status');
      browser.view.emphasis = (row, column) =>
        column.index === status && row[status] === 'FAILED' ? { style: 'error' } : undefined;
      workspace.dialog.say(
        `The failed keys come first.${findEntity(entity) ? ' CHART draws the history of a row.' : ''}`,
      );
    },
  );
}
