import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

/**
 * The cases of a folder of Boolean Programs, from its `cases.tsv`: a heading, then rows of a model (perhaps gzipped),
 * its arguments and its verdict, `?` if that is open. The peer has no assertions, so for those it gets the file
 * `NAME.moped.bp` with the label ERR, if there is one. A family is a subfolder and a verdict.
 */
export function realCases(folder) {
  const table = join(folder, 'cases.tsv');
  if (!existsSync(table)) throw new Error(`--real: there is no ${table}`);
  return readFileSync(table, 'utf8')
    .split(/\r?\n/)
    .flatMap((line, at) => {
      if (at === 0 || line.trim() === '') return [];
      const [path, given = '', verdict] = line.split('\t');
      const file = join(folder, path);
      if (!existsSync(file) || !['YES', 'NO', '?'].includes(verdict))
        throw new Error(`${table}:${at + 1}: expected a file, its arguments, and YES, NO or ?`);
      const words = given.split(' ').filter(Boolean);
      const twin = file.replace(/\.bp(\.gz)?$/, '.moped.bp$1');
      const isAssertions = words.includes('--assertions');
      return {
        family: `${dirname(path) === '.' ? 'real' : dirname(path)}-${verdict === '?' ? 'open' : verdict.toLowerCase()}`,
        name: basename(path).replace(/\.bp(\.gz)?$/, ''),
        model: file,
        flags: words.filter((word) => word.startsWith('-')),
        query: words.find((word) => !word.startsWith('-')),
        peerFlags: isAssertions && !existsSync(twin) ? undefined : ['-o'],
        forPeer: isAssertions
          ? { model: twin, flags: ['-br'], query: 'ERR' }
          : { flags: ['-br'], query: words.find((word) => !word.startsWith('-')) ?? 'SLIC_ERROR' },
        verdict: verdict === '?' ? undefined : verdict,
      };
    });
}
