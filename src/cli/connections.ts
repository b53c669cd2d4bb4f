import { Option, type Command } from 'commander';
import { counted } from '../core/wording';
import { TLS_MODES } from '../sources/server/address';
import { jsonFlag, replaceFlag, SOURCE_HELP } from './flags';
import { tell } from './output';

interface AddFlags {
  schema?: string;
  tls?: string;
  rootCertificate?: string;
  production?: boolean;
  replace?: boolean;
}

const engine = () => import('../engines/connections/connections');
const store = () => import('../directory/connections');

async function list({ json }: { json?: boolean }): Promise<void> {
  const connections = (await store()).savedConnections();
  if (json) return console.log(JSON.stringify({ connections }));
  if (connections.length === 0) tell('No connection is saved. kinset connections add NAME URL saves one.');
  const width = Math.max(...connections.map(({ name }) => name.length));
  for (const { name, address, production } of connections)
    console.log(`${name.padEnd(width)}  ${address}${production ? '  production' : ''}`);
}

async function add(
  name: string,
  address: string,
  { replace, production = false, ...settings }: AddFlags,
): Promise<void> {
  (await engine()).saveConnection({ name, address, production, ...settings }, replace ? name : undefined);
  tell(`Saved ${name}.`);
}

async function remove(name: string): Promise<void> {
  (await store()).replaceConnection((await engine()).connectionNamed(name).name);
  tell(`Removed ${name}.`);
}

async function test(name: string, { json }: { json?: boolean }): Promise<void> {
  const [{ addressOf, testConnection }, { savedConnection }, { askPassword }] = await Promise.all([
    engine(),
    store(),
    import('./open'),
  ]);
  const saved = savedConnection(name);
  const report = await testConnection(saved ? addressOf(saved) : name, { askPassword });
  console.log(
    json
      ? JSON.stringify(report)
      : `${report.engine} answers, with ${counted(report.tables, 'table')}, in ${report.milliseconds} ms.`,
  );
}

export function addConnectionsCommand(program: Command): void {
  const group = program
    .command('connections')
    .description('keep named connections, which never hold a password');
  group
    .command('list', { isDefault: true })
    .description('list the connections')
    .addOption(jsonFlag())
    .action(list);
  group
    .command('add')
    .description('save a connection')
    .argument('<name>', 'what to call it')
    .argument('<address>', 'a URL without a password, or a SQLite file')
    .option('--schema <name>', 'the default schema')
    .addOption(new Option('--tls <mode>', 'how the connection is encrypted and checked').choices(TLS_MODES))
    .option('--root-certificate <file>', "the authority that signed the server's certificate")
    .option('--production', 'open it read-only unless --allow-production is given')
    .addOption(replaceFlag())
    .action(add);
  group.command('remove').description('forget a connection').argument('<name>', 'its name').action(remove);
  group
    .command('test')
    .description('connect, and read the catalog')
    .argument('<source>', SOURCE_HELP)
    .addOption(jsonFlag())
    .action(test);
}
