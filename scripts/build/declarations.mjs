import { execFile } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, posix, resolve } from 'node:path';
import { promisify } from 'node:util';

// The forms in which tsc writes references to other modules.
const NAMED = /^((?:import|export)(?: type)?) \{ (.*) \} from ['"](.*)['"];$/gm;
const INLINE = /import\(['"](@moped\/\w+)['"]\)\.(\w+)/g;
const RE_EXPORT = /^export(?: type)? (?:\*|\{ (.*) \}) from ['"](.*)['"];$/gm;
const SPECIFIER = /(?<=\bfrom ['"]|\bimport\(['"])[^'"]*/g;

/**
 * The .d.ts files that the entries reach. A name from another workspace package is taken straight from the module
 * that declares it: that package's index would bring in the types of dependencies that users do not install.
 */
export async function declarations(entries) {
  const scratch = mkdtempSync(join('node_modules', '.declarations-'));
  try {
    await emit(entries, scratch);
    const read = (module) => readFileSync(join(scratch, `${module}.d.ts`), 'utf8');
    const reached = new Set(entries.map((entry) => posix.relative('packages', entry).replace(/\.ts$/, '')));
    const files = [];
    for (const module of reached) {
      const content = bypassIndexes(module, read).replace(SPECIFIER, (specifier) => {
        const target = resolveModule(module, specifier);
        reached.add(target);
        return specifierOf(module, target);
      });
      files.push({ name: `types/${module}.d.ts`, content });
    }
    return files;
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

async function emit(entries, folder) {
  const project = join(folder, 'tsconfig.json');
  // Reached through node_modules, the workspace's packages would count as other people's and not be emitted.
  const paths = { '@moped/*': [resolve('packages/*/src/index.ts')] };
  const emission = { noEmit: false, noCheck: true, declaration: true, emitDeclarationOnly: true, outDir: '.' };
  const compilerOptions = { paths, ...emission };
  const files = entries.map((entry) => resolve(entry));
  writeFileSync(project, JSON.stringify({ extends: resolve('tsconfig.json'), compilerOptions, files, include: [] }));
  await promisify(execFile)(process.execPath, ['node_modules/typescript/bin/tsc', '-p', project]).catch((error) => {
    throw new Error(`${error.message}${error.stdout}`);
  });
}

function bypassIndexes(module, read) {
  const source = (specifier, name) => {
    const index = resolveModule(module, specifier);
    return specifierOf(module, declarerOf(name, index, read) ?? index);
  };
  return read(module)
    .replace(INLINE, (_, specifier, name) => `import('${source(specifier, name)}').${name}`)
    .replace(NAMED, (line, keyword, list, specifier) => {
      if (!specifier.startsWith('@moped/')) return line;
      const alone = (item) => `${keyword} { ${item} } from '${source(specifier, nameOf(item))}';`;
      return list.split(', ').map(alone).join('\n');
    });
}

/** Follows re-exports from `module` to the declaration of `name`. */
function declarerOf(name, module, read) {
  const text = read(module);
  if (new RegExp(`^export [a-z ]+ ${name}\\b`, 'm').test(text)) return module;
  for (const [, list, specifier] of text.matchAll(RE_EXPORT)) {
    const passes = !list || list.split(', ').map(nameOf).includes(name);
    const declarer = passes && declarerOf(name, resolveModule(module, specifier), read);
    if (declarer) return declarer;
  }
}

/** The exported name in `type A as B`. */
const nameOf = (item) => item.replace(/^type /, '').split(' ')[0];

function resolveModule(importer, specifier) {
  if (specifier.startsWith('@moped/')) return `${specifier.slice('@moped/'.length)}/src/index`;
  if (specifier.startsWith('.')) return posix.join(posix.dirname(importer), specifier.replace(/\.js$/, ''));
  throw new Error(`packages/${importer}.ts has public types that need '${specifier}', which users do not install`);
}

const specifierOf = (importer, target) =>
  `./${posix.relative(posix.dirname(importer), target)}.js`.replace('./..', '..');
