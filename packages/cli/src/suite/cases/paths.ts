import { realpathSync } from 'node:fs';
import { dirname, isAbsolute, join, normalize, relative, resolve, sep } from 'node:path';

/** One spelling for a file: relative if it lies in the working directory, so that other checkouts agree on it. */
export function nameOfPath(path: string): string {
  const fromHere = relative('.', path);
  const isOutside = isAbsolute(fromHere) || fromHere.split(sep)[0] === '..';
  const name = (isOutside ? normalize(path) : fromHere || '.').replaceAll(sep, '/');
  // Such a name would be taken for an option, or for standard input.
  return name.startsWith('-') ? `./${name}` : name;
}

/** A path that is written in `file`, and so relative to its folder. */
export function pathFrom(file: string, path: string): string {
  if (isAbsolute(path)) return nameOfPath(path);
  const joined = join(dirname(file), path);
  // If the folder was reached by a link, `..` does not lead back the same way.
  const real = path.includes('..') ? join(realpathSync(dirname(file)), path) : resolve(joined);
  return nameOfPath(real === resolve(joined) ? joined : real);
}
