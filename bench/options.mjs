import { accessSync, constants, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';

export const USAGE = `Usage: npm run bench -- [options]

  --peer PATH        also time this Moped 1.0.15, with the flags that suit it best
  --real FOLDER      time the programs of its cases.tsv instead (see bench/real.mjs)
  --tasks FOLDER     time the cases of the suite tables in and below it, such as C tasks, and count the right verdicts
  --only REGEX       the cases whose family/name matches (default: all but the family beyond)
  --runs N           runs of each case; the table shows medians (default 3)
  --seed N           generate the drivers and networks from this seed
  --timeout SECONDS  for each run (default 120)`;

/** Throws an error whose message is for the user. */
export function parseOptions() {
  const text = { type: 'string' };
  const { values } = parseArgs({
    options: {
      peer: text,
      real: text,
      tasks: text,
      only: text,
      runs: text,
      seed: text,
      timeout: text,
      help: { type: 'boolean', short: 'h' },
    },
  });
  function positive(name) {
    if (values[name] === undefined) return undefined;
    if (!/^[1-9]\d{0,5}$/.test(values[name])) throw new Error(`--${name} takes a whole number from 1 to 999999`);
    return Number(values[name]);
  }
  return {
    help: values.help,
    peer: values.peer && executable(values.peer),
    real: values.real && resolve(values.real),
    tasks: values.tasks && resolve(values.tasks),
    only: new RegExp(values.only ?? '^(?!beyond/)'),
    runs: positive('runs') ?? 3,
    seed: positive('seed'),
    timeoutSeconds: positive('timeout') ?? 120,
  };
}

function executable(path) {
  try {
    accessSync(path, constants.X_OK);
    if (statSync(path).isFile()) return resolve(path);
  } catch {}
  throw new Error(`--peer: ${path} is not an executable file`);
}
