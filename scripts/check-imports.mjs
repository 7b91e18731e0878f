// Checks that imports follow the architecture:  node scripts/check-imports.mjs [folder of packages]
import { readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, join, relative } from 'node:path';
import { transformSync } from 'esbuild';

/** Data flows from left to right: a package may depend only on earlier ones. */
const FLOW = ['syntax', 'model', 'bdd', 'ltl', 'pushdown', 'checker', 'report', 'cli'];
const STANDALONE = 'bdd';
/** All other packages also run in a browser. */
const ON_NODE = 'cli';
const NODE_GLOBALS = ['process', 'console', 'Buffer'];

const IMPORT = /(?:^(?:import|export|\}).*\bfrom |^import |\b(?:import|require)\()['"]([^'"]+)['"]/gm;

function* problemsOf(folder, name) {
  const manifest = join(folder, 'package.json');
  const dependencies = Object.keys(JSON.parse(readFileSync(manifest, 'utf8')).dependencies ?? {});
  const earlier = FLOW.slice(0, Math.max(0, FLOW.indexOf(name))).map((each) => `@moped/${each}`);
  for (const dependency of dependencies) {
    const isUpstream = !dependency.startsWith('@moped/') || earlier.includes(dependency);
    if (!isUpstream || name === STANDALONE) yield `${manifest}: ${name} must not depend on ${dependency}`;
  }
  for (const path of readdirSync(join(folder, 'src'), { recursive: true }).filter((each) => each.endsWith('.ts'))) {
    const file = join(folder, 'src', path);
    const text = readFileSync(file, 'utf8');
    for (const { 1: specifier, index } of text.matchAll(IMPORT)) {
      const objection = objectionTo(specifier, { file, folder, name, dependencies });
      if (objection) yield `${file}:${text.slice(0, index).split('\n').length}: '${specifier}' ${objection}`;
    }
    if (name !== ON_NODE) for (const global of nodeGlobalsIn(text)) yield `${file}: only ${ON_NODE} may use ${global}`;
  }
}

function objectionTo(specifier, { file, folder, name, dependencies }) {
  if (isBuiltin(specifier)) return name !== ON_NODE && `is only for ${ON_NODE}`;
  const isWithin = (dependency) => `${specifier}/`.startsWith(`${dependency}/`);
  if (!specifier.startsWith('.')) return !dependencies.some(isWithin) && `is not a dependency of ${name}`;
  return relative(folder, join(dirname(file), specifier)).startsWith('..') && `lies outside ${name}`;
}

/** esbuild replaces only real uses of a global: not a word in a comment or a string, nor a local of that name. */
function nodeGlobalsIn(text) {
  const spellings = NODE_GLOBALS.flatMap((global) => [global, `globalThis.${global}`].map((use) => [use, global]));
  const define = Object.fromEntries(spellings.map(([use, global]) => [use, `__used_${global}`]));
  const { code } = transformSync(text, { loader: 'ts', define });
  return NODE_GLOBALS.filter((global) => code.includes(`__used_${global}`));
}

const packages = process.argv[2] ?? 'packages';
const problems = readdirSync(packages).flatMap((name) => [...problemsOf(join(packages, name), name)]);
for (const problem of problems) console.error(problem);
process.exitCode = problems.length > 0 ? 1 : 0;
