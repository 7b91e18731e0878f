import { fileURLToPath } from 'node:url';
import { defaultExclude, defineConfig } from 'vitest/config';

const packages = fileURLToPath(new URL('packages', import.meta.url));

/** The share of each long campaign that `npm test` runs. */
const SAMPLE = '0.05';

/** Left to `npm run test:all`. Most of them start many processes or a browser, wait for a time limit, or build huge models. */
const SLOW = [
  'test/c/{full-width,random,variable-arrays}.test.ts',
  'test/cli/{built,files,jobs}.test.ts',
  'test/conformance/ltl.test.ts',
  'test/docs/commands.test.ts',
  'test/faults/partial-results.test.ts',
  'test/limits/{call-stack,polls,process}.test.ts',
  'test/playground/{drawings,keeping}.test.ts',
  'test/suite/running.test.ts',
  'test/threads/interleavings.test.ts',
  'test/viewer/viewer.test.ts',
];

export default defineConfig(({ mode }) => ({
  resolve: { alias: [{ find: /^@moped\/(\w+)$/, replacement: `${packages}/$1/src/index.ts` }] },
  test: {
    include: ['test/**/*.test.ts', 'packages/*/test/**/*.test.ts'],
    exclude: [...defaultExclude, ...(mode === 'all' ? [] : SLOW)],
    testTimeout: 120_000,
    env: { MOPED_TEST_SCALE: process.env.MOPED_TEST_SCALE ?? (mode === 'all' ? '1' : SAMPLE) },
    isolate: false,
    maxWorkers: '100%',
  },
}));
