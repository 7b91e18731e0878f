// Checks that imports follow the architecture:  node scripts/check-imports.mjs [folder of packages]
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, join, relative, sep } from 'node:path';
import { transformSync } from 'esbuild';

/** The packages that each may import. docs/architecture.md has the reasons. */
const MAY_IMPORT = {
  bdd: [],
  ltl: [],
  system: ['ltl'],
  languages: ['ltl', 'system'],
  prover: ['bdd', 'system'],
  pushdown: ['bdd', 'ltl', 'system', 'prover'],
  threads: ['bdd', 'ltl', 'system', 'pushdown'],
  checker: ['bdd', 'ltl', 'system', 'languages', 'prover', 'pushdown', 'threads'],
  report: ['checker'],
  cli: ['system', 'languages', 'checker', 'report'],
  playground: ['checker', 'report', 'cli'],
};
/** It takes no library either. */
const STANDALONE = 'bdd';
/** All other packages also run in a browser. */
const ON_NODE = 'cli';
const NODE_GLOBALS = ['process', 'console', 'Buffer'];

const IMPORT = /(?:^(?:import|export|\}).*\bfrom |^import |\b(?:import|require)\()['"]([^'"]+)['"]/gm;

function* problemsOf(folder, name) {
  const manifest = join(folder, 'package.json');
  const dependencies = Object.keys(JSON.parse(readFileSync(manifest, 'utf8')).dependencies ?? {});
  const allowed = (MAY_IMPORT[name] ?? []).map((each) => `@moped/${each}`);
  for (const dependency of dependencies) {
    const isAllowed = !dependency.startsWith('@moped/') || allowed.includes(dependency);
    if (!isAllowed || name === STANDALONE) yield `${manifest}: ${name} must not depend on ${dependency}`;
  }
  const imports = new Map();
  for (const path of readdirSync(join(folder, 'src'), { recursive: true }).filter((each) => each.endsWith('.ts'))) {
    const file = join(folder, 'src', path);
    const text = readFileSync(file, 'utf8');
    for (const { 1: specifier, index } of text.matchAll(IMPORT)) {
      const objection = objectionTo(specifier, { file, folder, name, dependencies });
      if (objection) yield `${file}:${text.slice(0, index).split('\n').length}: '${specifier}' ${objection}`;
      if (specifier.startsWith('.')) addImport(imports, path, join(dirname(path), specifier));
    }
    if (path === 'index.ts' && /^export (type )?\*/m.test(text)) yield `${file}: an index must name its exports`;
    if (name !== ON_NODE) for (const global of nodeGlobalsIn(text)) yield `${file}: only ${ON_NODE} may use ${global}`;
  }
  for (const circle of circlesAmong(imports))
    yield `${join(folder, 'src')}: these import each other in a circle: ${circle.join(' -> ')}`;
}

/** An import ties the two entries of the deepest folder that holds both files. Types count too. */
function addImport(imports, from, to) {
  const [a, b] = [from, to].map((path) => path.replace(/\.[jt]s$/, '').split(sep));
  let depth = 0;
  while (depth < Math.min(a.length, b.length) - 1 && a[depth] === b[depth]) depth++;
  const [source, target] = [a, b].map(
    (parts) => parts.slice(0, depth + 1).join('/') + (depth + 1 < parts.length ? '/' : ''),
  );
  imports.set(source, (imports.get(source) ?? new Set()).add(target));
}

/** For each folder that lies on a circle, a shortest one, unless an earlier circle has it. */
function* circlesAmong(imports) {
  const reported = new Set();
  for (const start of [...imports.keys()].filter((entry) => entry.endsWith('/')).sort()) {
    const paths = new Map([[start, [start]]]);
    for (const [entry, path] of paths)
      for (const next of imports.get(entry) ?? []) if (!paths.has(next)) paths.set(next, [...path, next]);
    const circle = [...paths.values()].find((path) => imports.get(path.at(-1))?.has(start));
    if (!circle || reported.has(start)) continue;
    for (const entry of circle) reported.add(entry);
    yield [...circle, start];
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
const problems = readdirSync(packages)
  .filter((name) => existsSync(join(packages, name, 'src')))
  .flatMap((name) => [...problemsOf(join(packages, name), name)]);
for (const problem of problems) console.error(problem);
process.exitCode = problems.length > 0 ? 1 : 0;
