import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { bundledFiles, bundleLibraries } from './bundles.mjs';
import { bundleCommand } from './command.mjs';
import { declarations } from './declarations.mjs';
import { notices } from './notices.mjs';
import { bundlePlayground } from './playground.mjs';
import { bundleSuite } from './suite.mjs';

/** What package.json exports, by its name in dist/. */
const LIBRARIES = {
  index: 'packages/checker/src/index.ts',
  bdd: 'packages/bdd/src/index.ts',
  node: 'packages/cli/src/library/index.ts',
};
const WORKER = 'packages/cli/src/library/worker.ts';

/** Builds dist/. Paths are relative to the repository's root, which must be the working directory. */
export async function build() {
  const parts = [
    bundleCommand(),
    bundleSuite(),
    bundlePlayground(),
    bundleLibraries({ ...LIBRARIES, worker: WORKER }),
    declarations(Object.values(LIBRARIES)),
  ];
  const files = (await Promise.all(parts)).flat();
  for (const { name, content, mode } of [...files, notices(bundledFiles)]) publish(join('dist', name), content, mode);
}

/** Replaces a file in one step, so that neither a reader nor another build meets half of it. */
export function publish(file, content, mode) {
  const draft = `${file}.${process.pid}.tmp`;
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(draft, content, { mode });
  renameSync(draft, file);
}
