import { execFileSync, spawnSync } from 'node:child_process';
import {
  chmodSync,
  copyFileSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';

import { Script } from 'node:vm';
import { build } from 'esbuild';

const PROGRAMS = {
  'sqlite-process': 'src/sources/sqlite/process-main.ts',
  'job-process': 'src/engines/jobs/process-main.ts',
  kinset: 'src/cli/main.ts',
};

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
rmSync('dist', { recursive: true, force: true });

const asc = fileURLToPath(import.meta.resolve('assemblyscript/bin/asc.js'));
for (const file of readdirSync('kernels')) {
  const flags = ['--outFile', `dist/${basename(file, '.ts')}.wasm`, '-O3', '--runtime', 'stub'];
  execFileSync(process.execPath, [asc, `kernels/${file}`, ...flags], { stdio: ['ignore', 2, 2] });
}

// One script for each program, since Node takes longer to find and link many modules than to run them.
// What an import() names is still only initialised on first use.
await build({
  entryPoints: PROGRAMS,
  absWorkingDir: process.cwd(),
  outdir: 'dist',
  outExtension: { '.js': '.bundle.js' },
  bundle: true,
  format: 'cjs',
  platform: 'node',
  target: 'node20',
  supported: { 'dynamic-import': false },
  define: { 'import.meta.url': 'launcherUrl' },
  external: ['better-sqlite3', '@faker-js/faker', 'pg-native', 'mysql2', 'wasmoon'],
  banner: { js: "(function (require, launcherUrl) { 'use strict';" },
  footer: { js: '})' },
  logLevel: 'warning',
});

for (const name of Object.keys(PROGRAMS)) {
  // ASCII needs no decoding. esbuild leaves other characters in regular expressions and comments.
  const code = readFileSync(`dist/${name}.bundle.js`, 'utf8').replace(
    /[\u0080-\uffff]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  writeFileSync(`dist/${name}.bundle.js`, code);
  writeFileSync(
    `dist/${name}.${process.version}-${process.arch}.cache`,
    new Script(code, { filename: `${name}.bundle.js` }).createCachedData(),
  );
  copyFileSync('scripts/launcher.cjs', `dist/${name}.cjs`);
  chmodSync(`dist/${name}.cjs`, 0o755);
}

// A cache holds only the functions that have run, so a small conversion adds those that every command needs.
const warmUp = `const { script, cache } = require('./dist/kinset.cjs');
  process.on('exit', () => require('node:fs').writeFileSync(cache, script.createCachedData()));`;
const home = mkdtempSync(join(tmpdir(), 'kinset-build-'));
spawnSync(process.execPath, ['--eval', warmUp, '--', 'convert', '-', '--to', 'csv'], {
  input: 'id,name\n1,one\n',
  env: { KINSET_HOME: home },
});
rmSync(home, { recursive: true });
