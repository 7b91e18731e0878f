import { execFile } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, posix, resolve } from 'node:path';
import { promisify } from 'node:util';

const SPECIFIER = /(?<=\bfrom ['"]|\bimport[ (]['"])(\.|@moped\/)[^'"]*/g;

/** The .d.ts files that the entries reach, with the workspace's package names turned into relative paths. */
export async function declarations(entries) {
  const scratch = mkdtempSync(join('node_modules', '.declarations-'));
  try {
    await emit(entries, scratch);
    const reached = new Set(entries.map((entry) => posix.relative('packages', entry).replace(/\.ts$/, '')));
    const files = [];
    for (const module of reached) {
      const folder = posix.dirname(module);
      const content = readFileSync(join(scratch, `${module}.d.ts`), 'utf8').replace(SPECIFIER, (specifier) => {
        const name = /^@moped\/(.*)/.exec(specifier)?.[1];
        const target = name ? `${name}/src/index` : posix.join(folder, specifier.replace(/\.js$/, ''));
        reached.add(target);
        return name ? `${posix.relative(folder, target)}.js` : specifier;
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
