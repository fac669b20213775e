import { defineConfig } from 'vitest/config';

export default defineConfig({ test: { include: ['test/sweep/*.sweep.ts'], testTimeout: 3_600_000 } });
