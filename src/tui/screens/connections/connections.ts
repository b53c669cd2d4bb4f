import { existsSync } from 'node:fs';
import { inField, KinsetError } from '../../../core/errors';
import { FILE_OPTION_NAMES } from '../../../core/file-address';
import { typedPath } from '../../../core/locations';
import { isPattern, matchesPattern } from '../../../core/names';
import { counted } from '../../../core/wording';
import {
  replaceConnection,
  savedConnection,
  savedConnections,
  type SavedConnection,
} from '../../../directory/connections';
import {
  addressOf,
  checkedConnection,
  saveConnection,
  testConnection,
  type Target,
} from '../../../engines/connections/connections';
import { provideSample } from '../../../engines/sample/default-sample';
import { isUrl } from '../../../sources/server/address';
import type { FormFields } from '../../dialog/form-fields';
import { showForm } from '../../dialog/form-panel';
import { ListPanel, pick } from '../../dialog/list-panel';
import type { Handlers } from '../../dialog/panel';
import { confirm } from '../../dialog/text-panel';
import type { Workspace } from '../workspace/workspace';

function connectionCells({
  name,
  address,
  schema = '',
  production,
}: SavedConnection): Record<string, string> {
  return { name, address, schema, production: production ? 'PRODUCTION' : '' };
}

async function open(workspace: Workspace, target: Target): Promise<true> {
  await workspace.open(target);
  const { name, source } = workspace.opened;
  if (source.readOnlyReason) workspace.dialog.warn(source.readOnlyReason);
  else workspace.dialog.say(`${name} is open.`);
  return true;
}

async function test({ dialog, openOptions }: Workspace, connection: SavedConnection): Promise<void> {
  dialog.task.progress('Connecting');
  const { engine, tables, milliseconds } = await testConnection(
    addressOf(checkedConnection(connection)),
    openOptions,
  );
  dialog.say(
    `${connection.name}: ${engine} answers, with ${counted(tables, 'table')}, in ${milliseconds} ms.`,
  );
}

async function editConnection(workspace: Workspace, existing?: SavedConnection): Promise<void> {
  const typed = (fields: FormFields): SavedConnection => ({
    name: fields.text('name'),
    address: fields.text('address'),
    schema: fields.text('schema') || undefined,
    tls: fields.text('tls') || undefined,
    rootCertificate: fields.text('rootCertificate') || undefined,
    production: fields.isOn('production'),
  });
  await showForm(workspace.dialog, 'connections/connection', {
    values: existing,
    handlers: ({ fields }) => ({ TEST: () => test(workspace, typed(fields)) }),
    submit(fields) {
      saveConnection(typed(fields), existing?.name);
      workspace.dialog.say(`${fields.text('name')} is saved. The settings apply when it is next opened.`);
      return true;
    },
  });
}

export async function manageConnections(workspace: Workspace): Promise<void> {
  const { dialog } = workspace;
  const each =
    (work: (connection: SavedConnection) => Promise<unknown>) => async (chosen: SavedConnection[]) => {
      for (const connection of chosen) await work(connection);
      list.items = savedConnections();
    };
  const list: ListPanel<SavedConnection> = new ListPanel(dialog, 'connections/list', {
    items: savedConnections(),
    cells: connectionCells,
    lineHandlers: () => ({
      S: each((connection) => editConnection(workspace, connection)),
      T: each((connection) => test(workspace, connection)),
      O: ([connection]) => dialog.jump([`CONNECT ${connection?.name ?? ''}`]),
      D: each(async ({ name }) => {
        if (
          await confirm(dialog, 'Forget a connection', `Forget ${name}? The database itself is not touched.`)
        )
          replaceConnection(name);
      }),
    }),
    handlers: () => ({
      async NEW() {
        await editConnection(workspace);
        list.items = savedConnections();
      },
    }),
  });
  await dialog.show(list);
}

/** Opens what a name, URL or path stands for. A blank or a pattern lists the saved connections and the sample. */
async function connect(workspace: Workspace, typed: string): Promise<true | undefined> {
  const { dialog } = workspace;
  if (isUrl(typed) || savedConnection(typed)) return open(workspace, { address: typed });
  if (typed === 'sample' && !existsSync(typed))
    return open(workspace, { address: await provideSample(dialog.task) });
  if (!isPattern(typed)) return open(workspace, { address: /^~/.test(typed) ? typedPath(typed) : typed });
  const sample = { name: 'sample', address: 'The sample database', production: false };
  const items = [...savedConnections(), sample].filter(({ name }) => matchesPattern(name, typed));
  const [chosen] = await pick<SavedConnection>(dialog, 'connections/choose', {
    items,
    cells: connectionCells,
  });
  return (
    chosen && open(workspace, { address: chosen === sample ? await provideSample(dialog.task) : chosen.name })
  );
}

export async function chooseDatabase(workspace: Workspace): Promise<void> {
  const openFile = async (path: string) =>
    (await import('../records/open-file')).openRecordFile(workspace, path);
  await showForm<true>(workspace.dialog, 'workspace/database', {
    startsIn: 'address',
    submit: (fields) =>
      connect(workspace, fields.text('address')).catch((error: unknown) => {
        if (!(error instanceof KinsetError) || !(FILE_OPTION_NAMES as string[]).includes(error.field ?? ''))
          throw inField('address', error);
        workspace.dialog.warn(error.message);
        return openFile(fields.text('address'));
      }),
    handlers: (form) => ({
      FILE: async () => (await openFile(form.fields.text('address'))) && form.close(true),
    }),
  });
}

/** The main menu's commands. They replace the connection, so they cannot run under an open session. */
export function connectionCommands(workspace: Workspace): Handlers {
  const { dialog } = workspace;
  return {
    async CONNECT(operands) {
      await connect(workspace, operands.last() ?? '');
    },

    async SCHEMA(operands) {
      const { source, target } = workspace.opened;
      const typed = operands.last() ?? '';
      const schemas = await source.schemas();
      if (schemas.length === 0) throw new KinsetError(`${source.engine} has no schemas to choose from.`);
      const items = schemas.filter((name) => !isPattern(typed) || matchesPattern(name, typed));
      const exact =
        schemas.find((name) => name === typed) ??
        schemas.find((name) => name.toLowerCase() === typed.toLowerCase());
      const [schema] = isPattern(typed)
        ? await pick(dialog, 'connections/schemas', { items, cells: (name) => ({ name }) })
        : [exact ?? typed];
      if (schema !== undefined) await open(workspace, { ...target, schema });
    },

    async ALLOW(operands) {
      const { name, target, isProduction } = workspace.opened;
      const allowProduction = operands.keyword('ON', 'OFF') !== 'OFF';
      if (!isProduction) throw new KinsetError(`${name} is not marked as production.`);
      const question = `${name} is a production database. Allow changes to it, on this screen and until you open another?`;
      if (!allowProduction || (await confirm(dialog, 'Allow changes', question)))
        await open(workspace, { ...target, allowProduction });
    },
  };
}
