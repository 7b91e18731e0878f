import { spawnSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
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

test('it fails on a circle between folders, be it of types or through a file beside them', () => {
  const files = {
    'a/one.ts': "import '../b/deep/two.js';\nimport './sibling.js';",
    'a/sibling.ts': "import './one.js';",
    'b/deep/two.ts': "import type { X } from '../../a/one.js';",
    'c/three.ts': "import '../hub.js';\nimport '../a/one.js';",
    'hub.ts': "export { x } from './c/three.js';",
  };
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(path(`circles/ltl/src/${name}`)), { recursive: true });
    write(`circles/ltl/src/${name}`, text);
  }
  write('circles/ltl/package.json', '{}');
  const { status, stderr } = spawnSync(process.execPath, [inRepository('scripts/check-imports.mjs'), path('circles')], {
    encoding: 'utf8',
  });
  expect(stderr.match(/circle: .*/g)).toEqual(['circle: a/ -> b/ -> a/', 'circle: c/ -> hub -> c/']);
  expect(status).toBe(1);
});
