import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { attempt, codeOf, refusal } from '../../io/descriptors.js';
import { type Input, statInput, withInput } from '../../io/input.js';
import { type Case, unreadable } from './case.js';
import { linesOf } from './lines.js';
import { nameOfPath } from './paths.js';

const WANTED = /\.(bp|pds|c|i|ya?ml)$|^moped-suite\.[ct]sv$/i;
const PASSED_OVER = /^\.|^node_modules$/;

export const isC = (path: string) => /\.[ci]$/i.test(path);
const isTable = (path: string) => /\.[ct]sv$/i.test(path);
const isYaml = (path: string) => /\.ya?ml$/i.test(path);

export interface SuiteFiles {
  readonly models: readonly string[];
  readonly tables: readonly string[];
  /** These may be SV-COMP's tasks. */
  readonly yaml: readonly string[];
  /** The files that were named themselves, and not just found in a folder. */
  readonly named: ReadonlySet<string>;
  /** One for each folder that cannot be listed. */
  readonly problems: readonly Case[];
}

/** The files that the paths name, and the models, tables and YAML files below those that are folders. Links are followed. */
export function findFiles(paths: readonly string[]): SuiteFiles {
  const files = new Set<string>();
  const folders: string[] = [];
  for (const path of paths) {
    if (attempt(`read ${path}`, () => statSync(path)).isDirectory()) folders.push(path);
    else files.add(nameOfPath(path));
  }
  const named = new Set(files);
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
  const sorted = [...files].sort();
  const models = sorted.filter((path) => !isTable(path) && !isYaml(path));
  return { models, tables: sorted.filter(isTable), yaml: sorted.filter(isYaml), named, problems };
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
export function withRegularFile<T>(path: string, read: (input: Input) => T): T {
  if (!statInput(path).isFile()) throw refusal(`read ${path}`, 'it is not a regular file');
  return withInput(path, read);
}

export function casesInFile(path: string, read: (input: Input) => Case[]): Case[] {
  try {
    return withRegularFile(path, read);
  } catch (error) {
    return [unreadable(path, error)];
  }
}

/**
 * A quick look at a file that may have nothing to do with the suite. One that is empty, binary or no regular file
 * mentions nothing. One that cannot be opened may, so that its reader reports it.
 */
export function mayMention(path: string, word: RegExp): boolean {
  try {
    return existsSync(path) && statSync(path).isFile() && withInput(path, (input) => mentions(input, word));
  } catch {
    return true;
  }
}

function mentions(input: Input, word: RegExp): boolean {
  try {
    return !linesOf(input, (stretch) => word.test(stretch)).next().done;
  } catch {
    return false;
  }
}
