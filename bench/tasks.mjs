import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

const TABLE = 'moped-suite.tsv';

/**
 * The cases of all suite tables in and below a folder. A table has a heading, then rows of a model, its arguments and its
 * verdict. A family is the folder of a table.
 */
export function taskCases(folder) {
  const tables = existsSync(folder)
    ? readdirSync(folder, { recursive: true }).filter((path) => basename(path) === TABLE)
    : [];
  if (tables.length === 0) throw new Error(`--tasks: there is no ${TABLE} in or below ${folder}`);
  return tables.sort().flatMap((path) => casesOf(join(folder, path)));
}

function casesOf(table) {
  return readFileSync(table, 'utf8')
    .split(/\r?\n/)
    .flatMap((line, at) => {
      if (at === 0 || line.trim() === '') return [];
      const [name, given = '', verdict] = line.split('\t');
      const model = join(dirname(table), name);
      if (!existsSync(model) || !['YES', 'NO'].includes(verdict))
        throw new Error(`${table}:${at + 1}: expected a file, its arguments, and YES or NO`);
      // The model comes first, so that it does not matter which of the words is the query.
      return {
        family: basename(dirname(table)),
        name,
        model,
        flags: [],
        query: given.split(' ').filter(Boolean),
        verdict,
      };
    });
}

/** How many of each family have got their verdict in time, and how many another. */
export function* tally(rows) {
  for (const family of new Set(rows.map((row) => row.family))) {
    const failures = rows.filter((row) => row.family === family).map(({ ours }) => ours.failure);
    const wrong = failures.filter((failure) => failure?.includes(' instead of ')).length;
    yield `${family}: ${failures.filter((failure) => !failure).length} of ${failures.length} right, ${wrong} wrong`;
  }
}
