import { readdirSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { attempt, codeOf, refusal } from '../../io/descriptors.js';
import { type Input, statInput, withInput } from '../../io/input.js';
import { type Case, unreadable } from './case.js';
import { nameOfPath } from './paths.js';

const WANTED = /\.(bp|pds)$|^moped-suite\.[ct]sv$/i;
const PASSED_OVER = /^\.|^node_modules$/;

export interface SuiteFiles {
  readonly models: readonly string[];
  readonly tables: readonly string[];
  /** One for each folder that cannot be listed. */
  readonly problems: readonly Case[];
}

/** The files that the paths name, and the models and tables below those that are folders. Links are followed. */
export function findFiles(paths: readonly string[]): SuiteFiles {
  const files = new Set<string>();
  const folders: string[] = [];
  for (const path of paths) {
    if (attempt(`read ${path}`, () => statSync(path)).isDirectory()) folders.push(path);
    else files.add(nameOfPath(path));
  }
  const visited = new Set<string>();
  const problems: Case[] = [];
  for (const folder of folders) {
    try {
      for (const name of attempt(`read ${folder}`, () => namesIn(folder, visited))) {
        const path = join(folder, name);
        if (isFolder(path)) folders.push(path);
        else if (WANTED.test(name)) files.add(nameOfPath(path));
      }
    } catch (error) {
      problems.push(unreadable(nameOfPath(folder), error));
    }
  }
  const isTable = (path: string) => /\.[ct]sv$/i.test(path);
  const sorted = [...files].sort();
  return { models: sorted.filter((path) => !isTable(path)), tables: sorted.filter(isTable), problems };
}

/** None on a second visit, to which links may lead. */
function namesIn(folder: string, visited: Set<string>): string[] {
  const real = realpathSync(folder);
  if (visited.has(real)) return [];
  visited.add(real);
  return readdirSync(folder)
    .filter((name) => !PASSED_OVER.test(name))
    .sort();
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch (error) {
    // A link that leads nowhere is reported only if it is named like a model.
    if (codeOf(error) === 'EACCES') throw refusal(`read ${path}`, 'permission denied');
    return false;
  }
}

/** A pipe is refused: it might never end, and the cases could not read it again. */
export function casesInFile(path: string, read: (input: Input) => Case[]): Case[] {
  try {
    if (!statInput(path).isFile()) throw refusal(`read ${path}`, 'it is not a regular file');
    return withInput(path, read);
  } catch (error) {
    return [unreadable(path, error)];
  }
}
