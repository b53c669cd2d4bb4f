import { blamingField, KinsetError } from '../../../core/errors';
import { typedPath } from '../../../core/locations';
import { namesOf } from '../../../core/table';
import { grouped } from '../../../core/wording';
import { selectionDefinition } from '../../../engines/archive/selection';
import { definitionIn, entryIn } from '../../../engines/archive/stored-definition';
import type { Adjustment } from '../../../engines/definitions/adjustments';
import { planOf } from '../../../engines/definitions/plan';
import { hostVariables } from '../../../engines/sql/host-variables';
import type { Selection } from '../../../engines/subset/extract-request';
import { withExtract } from '../../../sources/extract/extract-file';
import { SQLITE_LEXICON } from '../../../sources/sql/tokens';
import { yesOrNo } from '../../dialog/cell-input';
import type { FormFields } from '../../dialog/form-fields';
import { ListPanel } from '../../dialog/list-panel';
import type { Handlers } from '../../dialog/panel';
import { pointAndShoot } from '../definitions/point';
import { askValues } from '../migration/selection';
import { inOtherDatabase } from '../workspace/other-database';
import type { Workspace } from '../workspace/workspace';

/** The rows that a restore or a subset takes from an archive: by its two fields, by criteria for other tables, and by picking. */
export class RowChoice {
  private file = '';
  private tables = new Map<string, Adjustment>();
  private rowList = '';

  constructor(private readonly workspace: Workspace) {}

  /** What was chosen for one archive is of no use for the next. */
  private pathIn(fields: FormFields): string {
    if (fields.text('file') === '') throw new KinsetError('Name the archive first.', { field: 'file' });
    const path = typedPath(fields.text('file'));
    if (path !== this.file)
      [this.file, this.tables, this.rowList] = [path, new Map<string, Adjustment>(), ''];
    return path;
  }

  /** Nothing if the user gives a variable no value. */
  async selection(fields: FormFields): Promise<Selection | undefined> {
    this.pathIn(fields);
    const [start, where] = ['start', 'where'].map((name) => fields.text(name) || undefined);
    if (where !== undefined && start === undefined)
      throw new KinsetError('Name the table that the condition is about.', { field: 'start' });
    const adjustments = [...this.tables.values()];
    const used = [where, ...adjustments.map((each) => each.where)].flatMap((text = '') =>
      namesOf(hostVariables({ text, lead: '' }, SQLITE_LEXICON)),
    );
    const variables = await askValues(
      this.workspace.dialog,
      [...new Set(used)].map((name) => ({ name, default: '', prompt: '' })),
    );
    const rowList = this.rowList || undefined;
    return (
      variables && {
        start,
        where,
        adjustments,
        variables,
        rowList,
        withCriteria: rowList !== undefined && where !== undefined,
      }
    );
  }

  private async editCriteria(fields: FormFields): Promise<void> {
    const [{ dialog }, path] = [this.workspace, this.pathIn(fields)];
    const items = blamingField('file', () =>
      withExtract(path, (file) =>
        file.description.catalog.tables.map((table) => ({
          name: table.label,
          rows: grouped(file.originOf(table).rowCount),
          isReference: entryIn(file, definitionIn(file), table)?.reference === true,
        })),
      ),
    );
    await dialog.show(
      new ListPanel<(typeof items)[number], true>(dialog, 'archive/criteria', {
        items,
        cells: ({ name, rows, isReference }) => {
          const { where = '', reference = isReference } = this.tables.get(name) ?? {};
          return { name, rows, where, whole: reference ? 'Y' : 'N' };
        },
        edit: ({ name }, column, text) => {
          const own = {
            table: name,
            ...this.tables.get(name),
            ...(column === 'where' ? { where: text || undefined } : { reference: yesOrNo(text) }),
          };
          if (own.where === undefined && own.reference === undefined) this.tables.delete(name);
          else this.tables.set(name, own);
        },
        submit: (list) => list.close(true),
      }),
    );
  }

  private async point(fields: FormFields): Promise<void> {
    const [path, start] = [this.pathIn(fields), fields.text('start') || undefined];
    const definition = withExtract(path, (file) => selectionDefinition(file, { start }));
    fields.set('start', definition.start);
    await inOtherDatabase(this.workspace, path, async (workspace) => {
      this.rowList =
        (await pointAndShoot(workspace, planOf(await workspace.freshCatalog(), definition), this.rowList)) ??
        this.rowList;
    });
  }

  handlers(fields: FormFields): Handlers {
    return { CRITERIA: () => this.editCriteria(fields), POINT: () => this.point(fields) };
  }
}
