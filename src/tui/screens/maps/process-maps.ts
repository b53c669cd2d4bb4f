import { inField, KinsetError } from '../../../core/errors';
import { typedPath } from '../../../core/locations';
import { sameName } from '../../../core/names';
import { writeTextFile } from '../../../core/output-file';
import { checkName, definitionNamed, findDefinition } from '../../../directory/definitions';
import type { TableMap } from '../../../directory/map-schemas';
import { KeySetError, keySetLines } from '../../../engines/mapping/key-sets';
import { agingOf } from '../../../engines/mapping/map-run';
import { unlessIdle, type MapSettings } from '../../../engines/mapping/map-settings';
import type { Mapper } from '../../../engines/mapping/mapper';
import { TableMapDraft } from '../../../engines/mapping/table-map-draft';
import type { FormFields } from '../../dialog/form-fields';
import { showForm } from '../../dialog/form-panel';
import type { Handlers } from '../../dialog/panel';
import { TextPanel } from '../../dialog/text-panel';
import { chooseDefinition, wantsList } from '../definitions/choosing';
import { LOCAL } from '../definitions/saving';
import type { Workspace } from '../workspace/workspace';
import { scanInto } from './scan-list';
import { targetIn, withBench, type Sides } from './sides';
import { newTableMap, TableMapEditor } from './table-map-editor';

const AGES = { M: undefined, A: 'all', N: 'none' } as const;

/** What the extract, insert and convert panels have in common: a table map's field, and the commands that go with it. */
export class ProcessMaps {
  private options: Record<string, string> = {};

  constructor(private readonly workspace: Workspace) {}

  /** It outlasts the panel, so that leaving that loses no work. */
  private get local(): TableMap | undefined {
    return this.workspace.recent.localMap;
  }

  /** False if the user leaves the list of table maps without choosing one. */
  async settings(fields: FormFields): Promise<MapSettings | undefined | false> {
    const { options } = this;
    const name = fields.text('tableMap');
    const isLocal = sameName(name, LOCAL);
    if (isLocal && !this.local)
      throw new KinsetError('There is no LOCAL table map yet. MAP or SCAN makes one.', { field: 'tableMap' });
    const stored =
      name === '' || isLocal
        ? undefined
        : await chooseDefinition(this.workspace.dialog, 'table-map', name).catch((error: unknown) => {
            throw inField('tableMap', error);
          });
    if (name !== '' && !isLocal && !stored) return false;
    if (stored) fields.set('tableMap', stored.name);
    return unlessIdle({
      ...{ tableMap: stored?.name, localMap: isLocal ? this.local : undefined },
      ...{
        reference: targetIn(options.reference ?? ''),
        partial: options.partial === 'Y',
        detailed: options.detailed === 'Y',
      },
      ...{ aging: options.aging || undefined, ages: AGES[(options.ages ?? 'M') as keyof typeof AGES] },
    });
  }

  private showKeySets(text: string): Promise<true | undefined> {
    const { dialog } = this.workspace;
    const handlers = (): Handlers => ({
      async OUTPUT(operands) {
        const replace = operands.keyword('REPlace') !== undefined;
        const path = typedPath(operands.last() ?? 'key-sets.txt');
        await writeTextFile(path, [`${text}\n`], replace);
        dialog.say(`Written to ${path}.`);
      },
    });
    return dialog.show(new TextPanel<true>(dialog, 'maps/key-sets', text, { onEnter: true, handlers }));
  }

  /** Checks the maps, and shows how keys are carried if the user wants that or if they cannot be. Returns whether to go on. */
  async review(opening: Promise<Mapper>): Promise<Mapper | undefined> {
    const mapper = await opening.catch(async (error: unknown) => {
      if (error instanceof KeySetError) await this.showKeySets(error.detail ?? '');
      if (error instanceof KinsetError && error.field === 'partial')
        throw new KinsetError(error.message.replace(/say so.*/, 'allow that under SETTINGS.'), {
          field: 'tableMap',
        });
      if (error instanceof KinsetError && error.field === 'reference')
        throw new KinsetError(error.message.replace('(--reference)', 'under SETTINGS'), {
          field: 'tableMap',
        });
      throw error;
    });
    await mapper.close();
    const { keySets } = mapper.plan;
    const isWanted =
      keySets.length > 0 &&
      (this.options.review === 'A' || keySets.some(({ warnings }) => warnings.length > 0));
    return !isWanted || (await this.showKeySets(keySetLines(keySets).join('\n'))) ? mapper : undefined;
  }

  private take(fields: FormFields, map: TableMap | undefined): void {
    if (map?.name === LOCAL) this.workspace.recent.localMap = map;
    if (map) fields.set('tableMap', map.name);
  }

  /** `sidesOf` says which tables the process has; nothing if the user leaves a list without choosing. */
  handlers(fields: FormFields, sidesOf: () => Promise<Sides | undefined> | Sides): Handlers {
    const { workspace } = this;
    const { dialog } = workspace;
    const sides = async (): Promise<Sides | undefined> => {
      const own = await sidesOf();
      return own && { ...own, database: own.database ?? targetIn(this.options.reference ?? '') };
    };
    const localMap = ({ firstPairs: tables = [] }: Sides): TableMap =>
      structuredClone(this.local) ?? newTableMap(LOCAL, { tables });
    return {
      MAP: async () => {
        const [where, typed] = [await sides(), fields.text('tableMap')];
        const name =
          typed !== '' && wantsList(dialog, typed)
            ? (await chooseDefinition(dialog, 'table-map', typed))?.name
            : typed || LOCAL;
        if (!where || name === undefined) return;
        const stored = findDefinition('table-map', checkName(name)) && definitionNamed('table-map', name);
        const map = sameName(name, LOCAL)
          ? localMap(where)
          : (stored?.definition ?? newTableMap(name, { tables: where.firstPairs ?? [] }));
        this.take(
          fields,
          await withBench(workspace, where, (bench) =>
            new TableMapEditor(dialog, bench, map, stored?.revision, true).run(),
          ),
        );
      },
      SCAN: async () => {
        const [where, name] = [await sides(), fields.text('tableMap')];
        if (name !== '' && !sameName(name, LOCAL))
          throw new KinsetError(`To add to ${name}, type MAP and then SCAN. Blank the field for a new map.`, {
            field: 'tableMap',
          });
        if (!where) return;
        await withBench(workspace, where, async (bench) => {
          const draft = new TableMapDraft(bench, localMap(where));
          if (await scanInto(dialog, draft, 'MAP shows their effect; Enter starts the job.'))
            this.take(fields, draft.result);
        });
      },
      SETTINGS: async () => {
        const submit = (own: FormFields): Record<string, string> => {
          agingOf({ aging: own.text('aging'), ages: AGES[own.text('ages') as keyof typeof AGES] });
          return Object.fromEntries(own.definitions.map(({ name }) => [name, own.text(name)]));
        };
        this.options =
          (await showForm(dialog, 'maps/settings', { values: this.options, submit })) ?? this.options;
      },
    };
  }
}
