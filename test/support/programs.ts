import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const DEBIAN_POSTGRES = '/usr/lib/postgresql';
export const OWN_POSTGRES = fileURLToPath(new URL('../../node_modules/.cache/postgresql', import.meta.url));

/** The folder of MySQL's programs, if it is to stand in for MariaDB. */
export const MYSQL = process.env.KINSET_TEST_MYSQL;

export function findProgram(name) {
  const folders = [...process.env.PATH.split(':'), '/usr/sbin', '/usr/local/sbin'];
  return folders.map((folder) => join(folder, name)).find(existsSync);
}

/** The folder of the server's programs. Debian keeps them off the path. */
export function postgresFolder() {
  const versions = existsSync(DEBIAN_POSTGRES) ? readdirSync(DEBIAN_POSTGRES).sort((a, b) => b - a) : [];
  const onPath = findProgram('initdb');
  return [
    ...(onPath ? [dirname(realpathSync(onPath))] : []),
    ...versions.map((version) => join(DEBIAN_POSTGRES, version, 'bin')),
    join(OWN_POSTGRES, 'bin'),
  ].find((folder) => existsSync(join(folder, 'postgres')));
}

export function providePostgres() {
  if (postgresFolder() || !findProgram('micromamba')) return;
  console.error('Installing PostgreSQL from conda-forge.');
  const args = [
    'create',
    '-qy',
    '-p',
    OWN_POSTGRES,
    '--override-channels',
    '-c',
    'conda-forge',
    'postgresql',
  ];
  execFileSync('micromamba', args, { stdio: ['ignore', 2, 2] });
}

export const lacks = (engine) =>
  engine === 'MariaDB' ? !MYSQL && !findProgram('mariadbd') : engine === 'PostgreSQL' && !postgresFolder();
