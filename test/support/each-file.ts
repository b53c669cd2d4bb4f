import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach } from 'vitest';
import { runCleanUps } from './clean-up';

// Every test gets a home of its own, so none can see the user's profile or another test's.
beforeEach(() => {
  process.env.KINSET_HOME = mkdtempSync(join(tmpdir(), 'kinset-test-'));
  delete process.env.KINSET_SITE;
  delete process.env.KINSET_DIRECTORY;
});

afterEach(async () => {
  await runCleanUps();
  rmSync(process.env.KINSET_HOME, { recursive: true, force: true });
});
