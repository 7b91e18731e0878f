import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { bundle } from './bundles.mjs';

const SOURCES = 'packages/playground/src';
const read = (path) => readFileSync(path, 'utf8');

/** Commander reads the questions. To parse arguments it needs events, and nothing else of what it loads from Node. */
const withoutNode = {
  name: 'without-node',
  setup({ onResolve, onLoad }) {
    const events = createRequire(resolve(SOURCES, 'main.ts')).resolve('events/');
    onResolve({ filter: /^node:/ }, ({ path }) =>
      path === 'node:events' ? { path: events } : { path, namespace: 'absent' },
    );
    onLoad({ filter: /./, namespace: 'absent' }, () => ({ contents: 'module.exports = {};' }));
  },
};

/** The models in examples/, by file name. */
function examples() {
  const names = readdirSync('examples').filter((name) => /\.(bp|pds|json|c)$/.test(name));
  return Object.fromEntries(names.sort().map((name) => [name, read(`examples/${name}`).replaceAll('\r\n', '\n')]));
}

/** One page that holds its styles, its script, its worker's script and the examples. */
export async function bundlePlayground() {
  const options = {
    platform: 'browser',
    target: 'es2023',
    minify: true,
    legalComments: 'none',
    plugins: [withoutNode],
  };
  const [worker, styles] = await Promise.all([
    bundle(`${SOURCES}/worker/main.ts`, options),
    bundle(`${SOURCES}/page.css`, options),
  ]);
  const define = { WORKER_SCRIPT: JSON.stringify(worker), EXAMPLES: JSON.stringify(examples()) };
  // esbuild escapes the end tag of a script, but not the opening of a comment, which would hide the real one.
  const script = (await bundle(`${SOURCES}/main.ts`, { ...options, define })).replaceAll('<!--', '\\x3c!--');
  const content = read(`${SOURCES}/page.html`)
    .replace('<link rel="stylesheet" href="page.css">', () => `<style>${styles}</style>`)
    .replace('<script src="main.ts"></script>', () => `<script>${script}</script>`);
  return { name: 'playground.html', content };
}
