import { inputError } from '@moped/system';
import type { Option } from 'commander';
import { OPTIONS_HINT } from './help.js';

/** The original's one-letter options in terms of the long ones. `''` stands for the letter alone. */
const SPELLINGS: Record<string, Record<string, string>> = {
  a: { '': '--reorder=always', a: '--reorder=initially' },
  b: { '': '--language=bp' },
  c: {
    T: '--prune-irreversible',
    N: '--no-prune-irreversible',
    O: '--cycles=owcty',
    0: '--cycles=owcty',
    E: '--cycles=emerson-lei',
    X: '--cycles=xie-beerel',
    C: '--cycles=closure',
    // The original's two ways to build the head graph are one here.
    S: '',
    D: '',
  },
  e: { 0: '--encoding=0', 1: '--encoding=1' },
  f: { '': '--claim' },
  F: { '': '--claim' },
  h: { '': '--help' },
  m: { 0: '--order=interleaved', 1: '--order=blockwise', 2: '--order=dependency' },
  o: {
    '': '--mod-ref --live-ranges',
    0: '--no-mod-ref --no-live-ranges',
    1: '--mod-ref --no-live-ranges',
    2: '--no-mod-ref --live-ranges',
    3: '--mod-ref --live-ranges',
  },
  p: {
    F: '--method=post',
    B: '--method=pre',
    D: '--no-exhaustive',
    E: '--exhaustive',
    0: '--method=pre',
    1: '--method=post --exhaustive',
    2: '--method=post --no-exhaustive',
  },
  q: { 0: '--worklist=stack', 1: '--worklist=queue' },
  r: {
    '': '--reach',
    0: '--reach',
    1: '--reach --print-automaton',
    2: '--reach --print-automaton',
    3: '--reach --print-automaton',
  },
  s: Object.fromEntries(['', ...'0123456789'].map((level) => [level, `--verbosity=${level || 1}`])),
  t: { '': '--trace', P: '--trace-format=pushdown', N: '--trace-format=newton', X: '--trace-format=xml' },
  v: { 0: '--mapping=avaricious', 1: '--mapping=generous', 2: '--mapping=by-name' },
  V: { '': '--version' },
};

/** These take the rest of their cluster, or else the next argument. */
const WITH_VALUE: Record<string, string | undefined> = { D: '--define', I: '--include-path' };

/** These take several suffixes at once, as in `-cEN`. */
const COMBINABLE = 'cp';

export function takesValue(word: string | undefined, options: readonly Option[]): boolean {
  return options.some(({ long, required }) => required && long === word);
}

/** Spells out clusters such as `-brt`, which Commander cannot read: a letter may or may not take a suffix. */
export function expandClusters(args: readonly string[], options: readonly Option[]): string[] {
  const expanded: string[] = [];
  for (const [index, arg] of args.entries()) {
    const isValue = takesValue(expanded.at(-1), options);
    if (arg === '--' && !isValue) return [...expanded, ...args.slice(index)];
    if (isValue || !/^-[^-]/.test(arg)) expanded.push(arg);
    else expanded.push(...expandCluster(arg));
  }
  return expanded;
}

function* expandCluster(cluster: string): Generator<string> {
  for (let at = 1; at < cluster.length; ) {
    const letter = cluster[at++];
    const long = WITH_VALUE[letter];
    if (long) return yield at < cluster.length ? `${long}=${cluster.slice(at)}` : long;
    const spellings = SPELLINGS[letter];
    if (!spellings) throw unknownLetter(cluster, at - 1);
    const suffixes: string[] = [];
    while (cluster[at] in spellings && (suffixes.length === 0 || COMBINABLE.includes(letter)))
      suffixes.push(cluster[at++]);
    if (suffixes.length === 0 && !('' in spellings)) {
      const fault = /\d/.test(cluster[at] ?? '')
        ? `unknown option '-${letter}${cluster[at]}'`
        : `incomplete option '-${letter}'`;
      throw inputError(`${fault} in '${cluster}'`, choices(letter));
    }
    for (const suffix of suffixes.length > 0 ? suffixes : ['']) yield* spellings[suffix].split(' ').filter(Boolean);
  }
}

function unknownLetter(cluster: string, at: number) {
  const message =
    cluster.length === 2 ? `unknown option '${cluster}'` : `unknown option '${cluster[at]}' in '${cluster}'`;
  const before = cluster[at - 1];
  const hasSuffixes = Object.keys(SPELLINGS[before] ?? {}).length > 1;
  return inputError(message, hasSuffixes && /[\dA-Z]/.test(cluster[at]) ? choices(before) : OPTIONS_HINT);
}

function choices(letter: string): string {
  const forms = Object.keys(SPELLINGS[letter]).map((suffix) => `-${letter}${suffix}`);
  return `write one of ${forms.sort().join(', ')}`;
}
