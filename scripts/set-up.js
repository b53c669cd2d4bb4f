// Installs and builds whatever is missing or stale, so that a fresh clone needs no other step.
import { spawnSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

function run(command, ...args) {
  const { status } = spawnSync(command, args, { stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

const installedAt = changedAt('node_modules/.package-lock.json');
if (installedAt < changedAt('package-lock.json')) {
  console.error('Installing packages. Compiling SQLite can take two minutes.');
  run('npm', 'ci', '--include=dev');
}

const sources = ['src', 'kernels', 'scripts'].flatMap((folder) =>
  readdirSync(folder, { recursive: true }).map((file) => changedAt(join(folder, file))),
);
if (changedAt('dist/kinset.cjs') < Math.max(installedAt, ...sources)) {
  run(process.execPath, 'scripts/build.js');
}
