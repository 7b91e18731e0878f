import { resolve } from 'node:path';
import { bundle } from './bundles.mjs';

const ENTRIES = {
  'suite.cjs': 'packages/cli/src/suite/main.ts',
  'suite-worker.cjs': 'packages/cli/src/suite/running/worker.ts',
};

/** Keeps `moped suite` and its libraries out of the executable, which every check must load. */
export const separateSuite = {
  name: 'separate-suite',
  setup({ initialOptions, onResolve }) {
    // The executable runs as a `vm.Script`, which can only `require`.
    initialOptions.supported = { 'dynamic-import': false };
    onResolve({ filter: /^\.\/main\.js$/ }, ({ resolveDir }) =>
      resolve(resolveDir, 'main.ts') === resolve(ENTRIES['suite.cjs'])
        ? { path: './suite.cjs', external: true }
        : undefined,
    );
  },
};

export function bundleSuite() {
  const options = { platform: 'node', format: 'cjs', minify: true };
  return Promise.all(
    Object.entries(ENTRIES).map(async ([name, entry]) => ({ name, content: await bundle(entry, options) })),
  );
}
