import { defineConfig } from 'vitest/config';

/** It replaces a module, which would leak into other files. */
const MOCKING = ['test/design/planning/by-look.test.ts'];

export default defineConfig({
  test: {
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: '100%',
    projects: [
      // Loading the service anew for each file would take as long as the tests do.
      {
        extends: true,
        test: { name: 'shared', include: ['test/**/*.test.ts'], exclude: MOCKING, isolate: false },
      },
      { extends: true, test: { name: 'isolated', include: MOCKING } },
    ],
  },
});
