import { spawnSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { inRepository, scratchFolder } from './harness.js';

const { folder, path, write } = scratchFolder();

function addPackage(name, dependencies, source) {
  mkdirSync(path(`${name}/src`), { recursive: true });
  write(
    `${name}/package.json`,
    JSON.stringify({ dependencies: Object.fromEntries(dependencies.map((each) => [each, '*'])) }),
  );
  write(`${name}/src/index.ts`, source);
}

test('the import check names each breach of the architecture, and nothing else', () => {
  addPackage('cli', ['@moped/report'], "import 'node:fs';\nimport '@moped/report';\nprocess.exit();");
  addPackage('bdd', ['left-pad'], "// the process\nexport const log = (console: string) => console + 'process';");
  addPackage('pushdown', ['@moped/languages'], 'console.log(globalThis.process.argv);');
  addPackage(
    'system',
    ['@moped/bdd'],
    "import type {\n  Token,\n} from 'chevrotain';\nexport * from '../../bdd/src/index.js';\nimport('fs');",
  );
  const { status, stderr } = spawnSync(process.execPath, [inRepository('scripts/check-imports.mjs'), folder], {
    encoding: 'utf8',
  });
  expect(stderr.replaceAll(`${folder}/`, '').trim().split('\n')).toEqual([
    'bdd/package.json: bdd must not depend on left-pad',
    'pushdown/package.json: pushdown must not depend on @moped/languages',
    'pushdown/src/index.ts: only cli may use process',
    'pushdown/src/index.ts: only cli may use console',
    'system/package.json: system must not depend on @moped/bdd',
    "system/src/index.ts:3: 'chevrotain' is not a dependency of system",
    "system/src/index.ts:4: '../../bdd/src/index.js' lies outside system",
    "system/src/index.ts:5: 'fs' is only for cli",
    'system/src/index.ts: an index must name its exports',
  ]);
  expect(status).toBe(1);
});
