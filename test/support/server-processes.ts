import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, chownSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import mysql from 'mysql2/promise';
import pg from 'pg';
import { findProgram, MYSQL, OWN_POSTGRES, postgresFolder } from './programs';

export const PASSWORD = 'pw-7c1e9d';

const NOBODY = 65_534;
const isRoot = process.getuid() === 0;

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** A throwaway server on loopback, which can be stopped and started again. */
class Server {
  folder = mkdtempSync(join(tmpdir(), 'kinset-server-'));
  data = join(this.folder, 'data');

  async start() {
    this.child = spawn(this.command[0], this.command.slice(1), { stdio: 'ignore', ...this.spawnOptions });
    for (let tries = 0; ; tries++) {
      try {
        return await this.ping();
      } catch (error) {
        if (tries > 600) await this.stop();
        if (tries > 600 || this.child.exitCode !== null) throw error;
        await delay(50);
      }
    }
  }

  async stop() {
    if (this.child.exitCode !== null || this.child.signalCode !== null) return;
    this.child.kill(this.stopSignal);
    await once(this.child, 'exit');
  }

  async remove() {
    await this.stop();
    rmSync(this.folder, { recursive: true, force: true });
  }
}

/** Makes a certificate for localhost, and returns the paths of it and its key. */
function selfSigned(folder) {
  const [certificate, key] = [join(folder, 'server.crt'), join(folder, 'server.key')];
  const subject = ['-subj', '/CN=localhost', '-addext', 'subjectAltName=DNS:localhost'];
  execFileSync(
    'openssl',
    [
      'req',
      '-x509',
      '-newkey',
      'rsa:2048',
      '-nodes',
      '-days',
      '2',
      ...subject,
      '-out',
      certificate,
      '-keyout',
      key,
    ],
    { stdio: 'ignore' },
  );
  chmodSync(key, 0o600);
  return { certificate, key };
}

export async function startPostgres({ tls = false } = {}) {
  const server = Object.assign(new Server(), { port: await freePort(), stopSignal: 'SIGINT' });
  const passwordFile = join(server.folder, 'password');
  writeFileSync(passwordFile, PASSWORD);
  const files = tls && selfSigned(server.folder);
  let bin = postgresFolder();
  // PostgreSQL will not run as root, and nobody may be able to reach the project's folder.
  if (isRoot) {
    if (bin.startsWith(OWN_POSTGRES)) {
      execFileSync('cp', ['-a', OWN_POSTGRES, join(server.folder, 'native')]);
      execFileSync('chmod', ['-R', 'a+rX', join(server.folder, 'native')]);
      bin = join(server.folder, 'native', 'bin');
    }
    for (const path of [server.folder, passwordFile, ...Object.values(files)])
      chownSync(path, NOBODY, NOBODY);
    server.spawnOptions = { uid: NOBODY, gid: NOBODY, cwd: server.folder };
  }
  const initdb = [
    '-D',
    server.data,
    '-U',
    'postgres',
    `--pwfile=${passwordFile}`,
    '-A',
    'scram-sha-256',
    '-E',
    'UTF8',
    '--locale=C',
    '--no-sync',
  ];
  execFileSync(join(bin, 'initdb'), initdb, server.spawnOptions);
  const settings = [
    'fsync=off',
    'listen_addresses=127.0.0.1',
    'unix_socket_directories=',
    'max_locks_per_transaction=512',
    'timezone=UTC',
  ];
  if (files) settings.push('ssl=on', `ssl_cert_file=${files.certificate}`, `ssl_key_file=${files.key}`);
  server.command = [
    join(bin, 'postgres'),
    '-D',
    server.data,
    '-p',
    server.port,
    ...settings.flatMap((setting) => ['-c', setting]),
  ];
  server.url = `postgres://postgres:${PASSWORD}@127.0.0.1:${server.port}`;
  server.certificate = files.certificate;
  server.ping = async () => {
    const client = new pg.Client(`${server.url}/postgres`);
    await client.connect();
    await client.end();
  };
  await server.start();
  return server;
}

export async function startMariadb({ tls = false } = {}) {
  const server = Object.assign(new Server(), { port: await freePort(), stopSignal: 'SIGTERM' });
  const common = [
    '--no-defaults',
    `--datadir=${server.data}`,
    MYSQL ? '--innodb-redo-log-capacity=32M' : '--innodb-log-file-size=16M',
    ...(isRoot ? ['--user=root'] : []),
  ];
  const program = MYSQL ? join(MYSQL, 'mysqld') : findProgram('mariadbd');
  if (MYSQL) execFileSync(program, [...common, '--initialize-insecure'], { stdio: 'ignore' });
  else execFileSync(findProgram('mariadb-install-db'), [...common, '--skip-test-db'], { stdio: 'ignore' });
  const grants = join(server.folder, 'grants.sql');
  writeFileSync(
    grants,
    `CREATE USER IF NOT EXISTS tester IDENTIFIED BY '${PASSWORD}';\nGRANT ALL ON *.* TO tester WITH GRANT OPTION;\n`,
  );
  const files = tls && selfSigned(server.folder);
  server.command = [
    ...[
      program,
      ...common,
      ...(MYSQL ? ['--mysqlx=OFF', '--skip-log-bin', '--cte-max-recursion-depth=100000000'] : []),
      `--port=${server.port}`,
      '--bind-address=127.0.0.1',
      `--socket=${join(server.folder, 'socket')}`,
    ],
    ...[
      `--init-file=${grants}`,
      '--skip-name-resolve',
      '--innodb-flush-log-at-trx-commit=2',
      '--character-set-server=utf8mb4',
    ],
    ...(files ? [`--ssl-cert=${files.certificate}`, `--ssl-key=${files.key}`] : []),
  ];
  server.url = `mariadb://tester:${PASSWORD}@127.0.0.1:${server.port}`;
  server.certificate = files.certificate;
  server.ping = async () =>
    (await mysql.createConnection({ uri: server.url, allowPublicKeyRetrieval: true })).end();
  await server.start();
  return server;
}
