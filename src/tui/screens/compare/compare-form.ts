import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { inField, KinsetError } from '../../../core/errors';
import { homePath, typedPath } from '../../../core/locations';
import type { CompareDefinition } from '../../../directory/compare-schema';
import { checkName } from '../../../directory/definitions';
import { prepareComparison, withSides } from '../../../engines/compare/compare';
import type { CompareRequest } from '../../../engines/compare/compare-request';
import { entryFor, requestFor, TEMPORARY } from '../../../engines/compare/definition';
import { KeyNeeded } from '../../../engines/compare/match-key';
import type { Both } from '../../../engines/compare/meaning';
import { matchTables, planComparison } from '../../../engines/compare/plan';
import type { Side } from '../../../engines/compare/sides';
import { openTarget, storableTarget } from '../../../engines/connections/connections';
import type { FormFields } from '../../dialog/form-fields';
import { showForm } from '../../dialog/form-panel';
import type { Handlers } from '../../dialog/panel';
import { chooseDefinition, pickTables, wantsList } from '../definitions/choosing';
import { Draft } from '../definitions/saving';
import { JobPanel, showCommand, startJob } from '../jobs/job-panel';
import type { Workspace } from '../workspace/workspace';
import { editColumnPairs } from './column-list';
import { chooseLinks } from './link-choice';
import { editMatchOptions } from './match-options';
import { editTablePairs } from './table-list';

const listIn = (text: string): string[] | undefined =>
  text === ''
    ? undefined
    : text
        .split(',')
        .map((name) => name.trim())
        .filter(Boolean);

/** The form of one comparison: of a single pair of tables, or of two sets. */
export class CompareForm {
  private readonly draft: Draft<CompareDefinition>;

  constructor(
    private readonly workspace: Workspace,
    private readonly definition: CompareDefinition,
    private readonly isSingle: boolean,
    revision?: number,
  ) {
    this.draft = new Draft(workspace.dialog, definition, revision);
  }

  private get values(): Record<string, string | boolean> {
    const { source1, source2, match, keepEqual, sameTables, output } = this.definition;
    const sides = [source1, source2].flatMap((side, at) =>
      Object.entries<string | number | undefined>(side).map(
        ([name, value]) => [`${name}${at + 1}`, String(value ?? '')] as const,
      ),
    );
    return {
      ...Object.fromEntries(sides),
      key: match?.key?.join(', ') ?? '',
      ignore: match?.ignore?.join(', ') ?? '',
      keepEqual,
      sameTables,
      output,
    };
  }

  /** Takes the fields into the definition. Returns false if the user leaves a list without choosing. */
  private async accept(fields: FormFields): Promise<boolean> {
    const { definition, workspace, isSingle } = this;
    for (const number of [1, 2] as const) {
      const [side, text] = [
        definition[`source${number}`],
        (name: string): string => fields.text(`${name}${number}`),
      ];
      try {
        const open = text('open').startsWith('~') ? typedPath(text('open')) : text('open');
        if (open !== side.open && open.includes('://')) await this.greet(open);
        if (!/^\d{0,12}$/.test(text('rowLimit')))
          throw new KinsetError('A row limit is a whole number.', { field: `rowLimit${number}` });
        Object.assign(side, {
          open: open && storableTarget({ address: open }).address,
          rowLimit: Number(text('rowLimit')) || undefined,
        });
        fields.set(`open${number}`, open.includes('://') ? side.open : text('open'));
      } catch (error) {
        throw inField(`open${number}`, error);
      }
      if (isSingle) Object.assign(side, { table: text('table'), where: text('where') });
      else if (text('access') === '') side.access = '';
      else {
        const chosen = await chooseDefinition(workspace.dialog, 'access', text('access')).catch(
          (error: unknown) => {
            throw inField(`access${number}`, error);
          },
        );
        if (!chosen) return false;
        fields.set(`access${number}`, (side.access = chosen.name));
      }
    }
    const match = {
      ...definition.match,
      key: listIn(fields.text('key')),
      ignore: listIn(fields.text('ignore')),
    };
    definition.match = Object.values(match).some((value) => value !== undefined) ? match : undefined;
    Object.assign(definition, {
      keepEqual: fields.isOn('keepEqual'),
      sameTables: fields.isOn('sameTables'),
      output: fields.text('output') && typedPath(fields.text('output')),
    });
    return !isSingle || this.chooseTables(fields);
  }

  /** A password in a URL is kept for this run, and leaves the field. */
  private async greet(address: string): Promise<void> {
    await (
      await openTarget(
        { address },
        { ...this.workspace.openOptions, readOnlyReason: 'A comparison only reads.' },
      )
    ).source.close();
  }

  private async chooseTables(fields: FormFields): Promise<boolean> {
    const {
      definition,
      workspace: { dialog },
    } = this;
    const sides = [definition.source1, definition.source2] as const;
    const patterns = sides.map(({ table }, at) =>
      wantsList(dialog, table) && (at === 0 || table !== '') ? table : undefined,
    );
    if (patterns.every((pattern) => pattern === undefined)) return true;
    const whole = {
      ...definition,
      source1: { ...sides[0], table: '', where: '' },
      source2: { ...sides[1], table: '', where: '' },
    };
    return withSides(this.request(whole).definition, this.workspace.openOptions, async (opened) => {
      for (const at of [0, 1] as const) {
        const pattern = patterns[at];
        if (pattern === undefined) continue;
        const { catalog, tables } = opened[at];
        const [table] =
          pattern === '' && tables.length === 1
            ? tables
            : await pickTables(
                dialog,
                catalog,
                catalog.matching(pattern),
                `Choose the table of source ${at + 1}`,
              );
        if (!table) return false;
        fields.set(`table${at + 1}`, (sides[at].table = table.label));
      }
      return true;
    });
  }

  private request(definition = this.definition, fields?: FormFields): CompareRequest {
    const { workspace } = this;
    const isOwnFile = definition.output === '';
    const patch = fields?.text('patch');
    return requestFor(
      definition,
      {
        output: isOwnFile ? homePath('comparisons', 'latest.kc') : definition.output,
        patch: patch ? typedPath(patch) : undefined,
        replace: fields?.isOn('replace') || (isOwnFile && !patch),
      },
      workspace.target,
    );
  }

  private withOpen(fields: FormFields, work: (sides: Both<Side>) => Promise<unknown>): () => Promise<void> {
    return async () => {
      if (await this.accept(fields))
        await withSides(this.request().definition, this.workspace.openOptions, work);
    };
  }

  private editColumns(sides: Both<Side>, startsIn: 'partner' | 'key'): Promise<boolean> {
    const { definition } = this;
    const [{ one, other } = {}] = matchTables(sides, definition);
    if (!one || !other) throw new KinsetError('Name the table of source 2.', { field: 'table2' });
    return editColumnPairs(
      this.workspace.dialog,
      { sides, definition, entry: entryFor(definition, one.label), tables: [one, other] },
      startsIn,
    );
  }

  private async submit(fields: FormFields): Promise<undefined> {
    const { workspace, definition, isSingle } = this;
    const { dialog } = workspace;
    if (!(await this.accept(fields))) return undefined;
    if (definition.output === '')
      mkdirSync(dirname(this.request().output ?? ''), { recursive: true, mode: 0o700 });
    const isReady = await withSides(this.request().definition, workspace.openOptions, async (sides) => {
      const plan = await prepareComparison(sides, this.request(definition, fields)).catch(
        (error: unknown) => {
          if (!(error instanceof KinsetError) || !/\(--\w/.test(error.message)) throw error;
          const place =
            error instanceof KeyNeeded ? (isSingle ? 'MKEY' : 'MAP') : isSingle ? 'COLUMNS' : 'MAP';
          throw new KinsetError(`${error.message.replace(/ \(--[^)]*\)/g, '')} ${place} does that.`, {
            field: error.field,
          });
        },
      );
      return chooseLinks(dialog, definition, plan.links, false);
    });
    if (!isReady || (definition.name !== TEMPORARY && !(await this.draft.save()))) return undefined;
    const request = this.request(definition, fields);
    const id = await startJob(workspace, { request });
    fields.remember();
    workspace.recent.comparison = request.output;
    await dialog.show(new JobPanel(workspace, id));
    return undefined;
  }

  private handlers(fields: FormFields): Handlers {
    const {
      definition,
      workspace: { dialog },
    } = this;
    const common: Handlers = {
      MOPT: () =>
        editMatchOptions(
          dialog,
          definition,
          this.isSingle ? 'Match options' : 'Match options for all tables',
        ),
      SHOW: async () =>
        (await this.accept(fields)) ? showCommand(dialog, this.request(definition, fields)) : undefined,
      SAVE: async (operands) => {
        const name = operands.last() ?? (definition.name === TEMPORARY ? undefined : definition.name);
        if (name === undefined) throw operands.error('Give it a name.');
        if (!(await this.accept(fields))) return;
        definition.name = checkName(name);
        if (!this.draft.isChanged) dialog.say(`${name} is saved already.`);
        await this.draft.save();
      },
    };
    const columns = (start: 'partner' | 'key') =>
      this.withOpen(fields, (sides) => this.editColumns(sides, start));
    if (this.isSingle) return { ...common, COLUMNS: columns('partner'), MKEY: columns('key') };
    return {
      ...common,
      MAP: this.withOpen(fields, (sides) => editTablePairs(dialog, sides, definition)),
      RELATIONSHIPS: this.withOpen(fields, (sides) =>
        chooseLinks(dialog, definition, planComparison(sides, definition).links, true),
      ),
    };
  }

  async run(): Promise<void> {
    const { name } = this.definition;
    const isNew = name === TEMPORARY;
    await showForm(this.workspace.dialog, this.isSingle ? 'compare/single' : 'compare/multiple', {
      ...(isNew
        ? { startsIn: this.isSingle ? 'table1' : 'open2' }
        : { title: `Compare definition ${name}`, values: this.values }),
      submit: (fields) => this.submit(fields),
      handlers: ({ fields }) => this.handlers(fields),
    });
  }
}
