import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, relative, resolve } from 'node:path';
import { bundle } from './bundles.mjs';
import { separateSuite } from './suite.mjs';

/** Node takes milliseconds to load each of these, and most runs use none. */
const SLOW_MODULES = /^node:(child_process|net|tty|v8|worker_threads)$/;

/** Replaces each slow module by getters that load it on first use. */
const lazyModules = {
  name: 'lazy-modules',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: SLOW_MODULES }, ({ path, namespace }) =>
      namespace === 'lazy' ? { path, external: true } : { path, namespace: 'lazy' },
    );
    onLoad({ filter: /./, namespace: 'lazy' }, ({ path }) => ({
      contents: gettersFor(Object.keys(createRequire(import.meta.url)(path)), path),
    }));
  },
};

/** These bring in Chevrotain, whose set-up takes as long as reading a program that the skimmer takes whole. */
const GRAMMARS =
  /languages\/src\/(bp\/grammar\/program-grammar|c\/reader|pds\/lowering\/lower|pdaaal\/instance|automata\/parser|formulas\/formula-parser)\.ts$/;

/** Short checks never get to it. */
const EXECUTION = /pushdown\/src\/portfolio\/executing\.ts$/;

/** Sets each of them up when one of its exports is first used. */
const lazyParts = {
  name: 'lazy-parts',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^\.\.?\/.*\.js$/ }, ({ path, resolveDir, namespace }) => {
      const file = resolve(resolveDir, path).replaceAll('\\', '/').replace(/\.js$/, '.ts');
      return namespace === 'file' && (GRAMMARS.test(file) || EXECUTION.test(file))
        ? { path: relative('.', file), namespace: 'lazy-part' }
        : undefined;
    });
    onLoad({ filter: /./, namespace: 'lazy-part' }, ({ path }) => {
      const names = Array.from(
        readFileSync(path, 'utf8').matchAll(/^export (?:function\*?|class) (\w+)/gm),
        ([, name]) => name,
      );
      return { contents: gettersFor(names, `./${basename(path)}`), resolveDir: resolve(dirname(path)) };
    });
  },
};

const gettersFor = (names, path) => `for (const name of ${JSON.stringify(names)})
  Object.defineProperty(exports, name, { enumerable: true, get: () => require('${path}')[name] });`;

/**
 * All that runs in dist/moped.cjs. The program stands as a comment in `holder`: Node skips that quickest, and V8 gives
 * its text without a copy. Compiling would take longer than a small check, so V8's bytecode is kept in moped.cache.
 * V8 hardly verifies it, hence the header; without a fitting one, it compiles.
 */
function launch(header, holder) {
  const { readFileSync } = require('node:fs');
  const source = String(holder).slice('() => {//'.length, -'\n}'.length);
  let cachedData;
  try {
    const cache = readFileSync(`${__dirname}/moped.cache`);
    if (cache.toString('latin1', 0, header.length) === header) cachedData = cache.subarray(header.length);
  } catch {
    // The executable also works alone.
  }
  new (require('node:vm').Script)(source, { filename: __filename, cachedData }).runInThisContext()(require, __filename);
}

/** Padded so that the bytecode after it stays aligned. */
function headerOf(hash) {
  return `${hash} ${process.version} ${process.platform} ${process.arch}`.padEnd(128);
}

export async function bundleCommand() {
  const plugins = [lazyModules, lazyParts, separateSuite];
  const options = { platform: 'node', format: 'cjs', minify: true, legalComments: 'none', plugins };
  // Once minified, the program breaks lines only inside templates.
  const program = (await bundle('packages/cli/src/bin.ts', options)).trimEnd().replaceAll('\n', '\\n');
  const source = `(function(require,__filename){${program}})`;
  const hash = createHash('sha256').update(source).digest('hex');
  if (/[^\t -~]/.test(source)) throw new Error('the program must be printable ASCII to stand in a comment');
  const executable = `#!/usr/bin/env node\n(${launch})((${headerOf})('${hash}'), () => {//${source}\n});\n`;
  // Bytecode fits only a Node with the same flags, so it is made by one that has none.
  const env = { ...process.env, NODE_OPTIONS: '' };
  const bytecode = execFileSync(process.execPath, ['scripts/build/warm-up.mjs'], {
    input: source,
    env,
    maxBuffer: 1e8,
  });
  return [
    { name: 'moped.cache', content: Buffer.concat([Buffer.from(headerOf(hash)), bytecode]) },
    { name: 'moped.cjs', content: executable, mode: 0o755 },
  ];
}
