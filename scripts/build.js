import { chmodSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
rmSync('dist', { recursive: true, force: true });

// Bundling spares Node hundreds of small files at start-up; each import() stays a chunk that loads on first use.
await build({
  entryPoints: {
    kinset: 'src/cli/main.ts',
    'sqlite-process': 'src/sources/sqlite/process-main.ts',
    'job-process': 'src/engines/jobs/process-main.ts',
  },
  absWorkingDir: process.cwd(),
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  external: [
    'better-sqlite3',
    'blessed',
    'blessed-contrib',
    '@faker-js/faker',
    'pg-native',
    'mysql2',
    'wasmoon',
  ],
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
  logLevel: 'warning',
});
chmodSync('dist/kinset.js', 0o755);
