import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/bench/*.bench.ts'],
    testTimeout: 900_000,
    hookTimeout: 900_000,
    fileParallelism: false,
    setupFiles: ['test/support/each-file.ts'],
    reporters: ['verbose'],
    disableConsoleIntercept: true,
  },
});
