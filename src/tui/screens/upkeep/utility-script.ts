import { existsSync, mkdirSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { blamingField, KinsetError, withoutUndefined } from '../../../core/errors';
import { typedPath } from '../../../core/locations';
import { writeTextFile } from '../../../core/output-file';
import { readTextFile } from '../../../core/text-file';
import { counted } from '../../../core/wording';
import { checkName, definitionNamed } from '../../../directory/definitions';
import { procedureSchema, type Procedure } from '../../../directory/utility-schemas';
import {
  allObjects,
  objectName,
  objectsLike,
  ownCatalogMap,
  withDependents,
  type UpkeepObject,
} from '../../../engines/upkeep/objects';
import { openVariables, OWN_CODES, upkeepScript, utilitiesOf } from '../../../engines/upkeep/script';
import {
  ownTemplatesPath,
  shippedTemplatesPath,
  templatesIn,
  templatesOf,
} from '../../../engines/upkeep/templates';
import type { Source } from '../../../sources/source';
import { chunksOf } from '../../../sources/sql/row-remover';
import { upkeepOf } from '../../../sources/upkeep';
import type { Dialog } from '../../dialog/dialog';
import { listIn, type FormFields } from '../../dialog/form-fields';
import { showForm } from '../../dialog/form-panel';
import { ListPanel } from '../../dialog/list-panel';
import type { FieldDefinition } from '../../dialog/panel-definition';
import { TextEditorPanel } from '../../dialog/text-editor-panel';
import { confirm } from '../../dialog/text-panel';
import { saveAsking } from '../definitions/saving';
import { valuesIn } from '../parts/part-form';
import { settingsIn } from '../utilities/settings-form';
import type { Workspace } from '../workspace/workspace';
import { withServer } from './server-lists';
import { runScriptAsJob } from '../jobs/script-job';

export const PROCEDURE_SHAPES = { lists: ['messages', 'commands', 'saved'], maps: ['variables'] };

/** Gives whether the script was run or saved, which ends the choice of objects. */
async function editScript(
  workspace: Workspace,
  { script, destroys, skipped }: Awaited<ReturnType<typeof upkeepScript>>,
): Promise<boolean> {
  const { dialog } = workspace;
  const editor = new TextEditorPanel<boolean>(dialog, 'upkeep/script', {
    text: script,
    handlers: (self) => {
      // The editor has no tabs, and a name may.
      const text = (): string =>
        self.text === script.replaceAll('\t', '  ').trimEnd() ? script : `${self.text}\n`;
      return {
        async RUN() {
          if (
            destroys &&
            !(await confirm(
              dialog,
              'Recover the database?',
              `All that ${workspace.opened.name} holds is overwritten by the backup that the script names.`,
            ))
          )
            return;
          await runScriptAsJob(workspace, text());
          self.close(true);
        },
        async EXPORT(operands) {
          const [replace, typed] = [operands.keyword('REPlace') !== undefined, operands.last()];
          if (typed === undefined) throw operands.error('Name the file.');
          await writeTextFile(typedPath(typed), [text()], replace);
          dialog.say(`Written to ${typedPath(typed)}. sh or kinset maintain run runs it.`);
          self.close(true);
        },
      };
    },
  });
  if (skipped.length > 0) dialog.warn(skipped.join(' '));
  return (await dialog.show(editor)) ?? false;
}

async function procedureForm(
  workspace: Workspace,
  source: Source,
  objects: readonly UpkeepObject[],
): Promise<boolean> {
  const { dialog, opened } = workspace;
  const names = {
    ...Object.fromEntries(
      Object.entries(templatesOf(upkeepOf(source).family)).map(([code, { name }]) => [code, name]),
    ),
    ...OWN_CODES,
  };
  const ownIn = (fields: FormFields): Procedure => ({
    messages: [],
    commands: [],
    ...withoutUndefined(valuesIn(fields, PROCEDURE_SHAPES)),
    codes: fields.text('codes').split(/[ ,]+/).filter(Boolean),
  });
  const done = await showForm(dialog, 'upkeep/procedure', {
    title: `Utilities for ${counted(objects.length, 'object')}`,
    intro: [
      ...chunksOf(
        Object.entries(names).map(([code, name]) => `${code} ${name}`.padEnd(32)),
        2,
      ),
    ]
      .map((pair) => pair.join('').trimEnd())
      .join('\n'),
    startsIn: 'codes',
    async submit(fields) {
      const procedures = [
        ownIn(fields),
        ...listIn(fields.text('saved')).map((name) =>
          blamingField('saved', () => definitionNamed('procedure', name).definition),
        ),
      ];
      if (procedures.every(({ codes }) => codes.length === 0))
        throw new KinsetError('Type the codes of the utilities.', { field: 'codes' });
      const open = openVariables(utilitiesOf({ source, procedures }));
      const asked = open.map((name): FieldDefinition => ({
        name,
        label: `%${name}`,
        type: 'text',
        width: 56,
        required: true,
        help: name === 'BACKUP' ? 'The file that IC wrote.' : 'A variable of a template.',
      }));
      const values = await showForm(dialog, 'upkeep/variables', {
        fields: asked,
        submitsAtOnce: open.length === 0,
        submit: (own) => Object.fromEntries(open.map((name) => [name, own.text(name)])),
      });
      if (!values) return undefined;
      const filledIn = procedures.map((each) => ({ ...each, variables: { ...values, ...each.variables } }));
      return (
        (await editScript(
          workspace,
          await upkeepScript({
            source,
            target: opened.target,
            objects,
            procedures: filledIn,
            allowProduction: opened.isProduction && !source.readOnlyReason,
          }),
        )) || undefined
      );
    },
    handlers: ({ fields }) => ({
      async SAVE(operands) {
        const name = operands.last();
        if (name === undefined) throw operands.error('Give the procedure a name.');
        utilitiesOf({ source, procedures: [ownIn(fields)] });
        await saveAsking(
          dialog,
          settingsIn(procedureSchema, { ...ownIn(fields), kind: 'procedure', name: checkName(name) }),
          undefined,
        );
      },
      TEMPLATES: () => editTemplates(dialog, upkeepOf(source).family),
    }),
  });
  return done ?? false;
}

async function editTemplates(dialog: Dialog, family: string): Promise<void> {
  const path = ownTemplatesPath(family);
  const text = readTextFile(existsSync(path) ? path : shippedTemplatesPath(family)).trimEnd();
  const editor = new TextEditorPanel(dialog, 'parts/yaml', {
    title: 'Templates',
    text,
    handlers: (self) => ({
      async END() {
        templatesIn(basename(path), self.text);
        mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
        if (self.text !== text) await writeTextFile(path, [`${self.text}\n`], true);
        self.close();
      },
    }),
  });
  await dialog.show(editor);
}

export function objectChoice(workspace: Workspace): Promise<void> {
  const { dialog } = workspace;
  return withServer(workspace, async (source) => {
    const [catalog, chosen] = [await source.catalog(), new Map<string, UpkeepObject>()];
    let [all, showsChosen] = [await allObjects(source, true), false];
    const choose = (objects: readonly UpkeepObject[]): void =>
      objects.forEach((object) => chosen.set(objectName(object), object));
    const useMap = (isOn: boolean) => async (): Promise<void> => {
      all = await allObjects(source, isOn);
      dialog.say(
        isOn && ownCatalogMap()
          ? `The list goes by the catalog map ${ownCatalogMap()?.name ?? ''}.`
          : 'The list is that of the real catalog.',
      );
    };
    const list: ListPanel<UpkeepObject> = new ListPanel<UpkeepObject>(dialog, 'upkeep/objects', {
      items: [],
      cells: (object) => ({
        name: objectName(object),
        kind: object.index === undefined ? 'table' : 'index',
        chosen: chosen.has(objectName(object)) ? 'chosen' : '',
      }),
      style: (object) => (chosen.has(objectName(object)) ? 'changed' : undefined),
      lineHandlers: () => ({
        S: choose,
        A: (objects) => choose(objects.flatMap((object) => withDependents(all, catalog, object))),
        D: (objects) => objects.forEach((object) => chosen.delete(objectName(object))),
      }),
      handlers: () => ({
        ALL: () => choose(list.items),
        EXPLODE: () => void (showsChosen = !showsChosen),
        ACMON: useMap(true),
        ACMOFF: useMap(false),
        SUBMIT: async () =>
          (await procedureForm(workspace, source, [...chosen.values()])) ? chosen.clear() : undefined,
      }),
    });
    list.prepare = () => {
      list.items = showsChosen
        ? [...chosen.values()]
        : objectsLike(all, list.fields.text('tables'), list.fields.text('indexes'));
      list.title = `${showsChosen ? 'Chosen objects' : 'Choose objects'}: ${chosen.size} chosen`;
      return Promise.resolve();
    };
    await dialog.show(list);
  });
}
