import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const packages = fileURLToPath(new URL('packages', import.meta.url));

/** The share of each long campaign that `npm test` runs. */
const SAMPLE = '0.05';

export default defineConfig(({ mode }) => ({
  resolve: { alias: [{ find: /^@moped\/(\w+)$/, replacement: `${packages}/$1/src/index.ts` }] },
  test: {
    include: ['test/**/*.test.ts', 'packages/*/test/**/*.test.ts'],
    testTimeout: 120_000,
    env: { MOPED_TEST_SCALE: process.env.MOPED_TEST_SCALE ?? (mode === 'all' ? '1' : SAMPLE) },
    isolate: false,
    maxWorkers: '100%',
  },
}));
