import { mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { main } from '@moped/cli';
import { afterAll } from 'vitest';

export const inRepository = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** Runs the command in this process. */
export async function mopedOn({ terminal = false, env = {}, onOutput = (_) => {} }, ...args) {
  const written = { stdout: '', stderr: '' };
  const channel = (name, watch) => ({
    isTerminal: () => terminal,
    write(text) {
      watch?.(text);
      written[name] += text;
    },
  });
  const status = await main(args, { stdout: channel('stdout', onOutput), stderr: channel('stderr', undefined), env });
  return { status, ...written };
}

export const moped = (...args) => mopedOn({}, ...args);

/** A folder for one test file. */
export function scratchFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'moped-cli-')));
  afterAll(() => rmSync(folder, { recursive: true }));
  return {
    folder,
    path: (name) => join(folder, name),
    read: (name) => readFileSync(join(folder, name), 'utf8'),
    write(name, content) {
      writeFileSync(join(folder, name), content);
      return join(folder, name);
    },
  };
}

export const TWO_RULES = '(q <a>)\nq <a> --> p <b a> "r1"\np <b> --> p <>\n';

/** The shortest way to `q:done` takes more than 2^levels steps. */
export function doublingCalls(levels) {
  const level = (n) => `q <f${n}> --> q <f${n + 1} g${n}>\nq <g${n}> --> q <f${n + 1} h${n}>\nq <h${n}> --> q <>\n`;
  const rules = Array.from({ length: levels }, (_, n) => level(n)).join('');
  return `(q <main>)\nq <main> --> q <f0 done> "go"\n${rules}q <f${levels}> --> q <>\n`;
}

/** `q:done` needs the factors of a prime, and no method can tell that there are none. */
export const ENDLESS = `global int x(60), y(60);
(q (x = 1 & y = 2) <s>)
q <s> --> q <s> ((x' = y & y' = x + y) | (x' = x + 7 & y' = y) | (x' = 3 * x & y' = y + 1))
q <s> --> q <done> (x > 1 & y > 1 & x * y = 2305843009213693951)
`;
