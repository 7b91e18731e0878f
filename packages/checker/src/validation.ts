import { LANGUAGES, suggest } from '@moped/languages';
import { ATTEMPT_NAMES } from '@moped/pushdown';
import { type AssertionKind, InputError, inputError, LIMITS } from '@moped/system';
import { PROBING_ATTEMPT_NAMES, THREAD_ATTEMPT_NAMES } from '@moped/threads';
import type { ModelSource, Options, Query } from './api/request.js';

const CHOICES = {
  finiteRuns: ['ignore', 'stutter'],
  ltlPrecedence: ['textbook', 'moped', 'spot'],
  graph: ['automaton', 'heads', 'flow'],
  method: ['post', 'pre'],
  worklist: ['priority', 'stack', 'queue'],
  mapping: ['avaricious', 'generous', 'by-name'],
  order: ['interleaved', 'blockwise', 'dependency'],
  reorder: ['never', 'initially', 'always'],
  dataModel: ['LP64', 'ILP32'],
  cycles: ['owcty', 'emerson-lei', 'xie-beerel', 'closure', 'scc', 'nested-dfs'],
} as const satisfies { [Name in keyof Options]: readonly Options[Name][] };

const OTHERS = Object.keys({
  timeoutSeconds: 0,
  memoryMegabytes: 0,
  maxWork: 0,
  memoryInUse: 0,
  signal: 0,
  onProgress: 0,
  defines: 0,
  from: 0,
  allowAbsentAtoms: 0,
  noteFiniteRuns: 0,
  strict: 0,
  trace: 0,
  shortest: 0,
  each: 0,
  longest: 0,
  certificate: 0,
  abstractProgram: 0,
  exhaustive: 0,
  attempts: 0,
  turn: 0,
  modRef: 0,
  liveRanges: 0,
  abstraction: 0,
  inlining: 0,
  pruneIrreversible: 0,
  threads: 0,
  contexts: 0,
  fair: 0,
  stronglyFair: 0,
  symmetry: 0,
  partialOrder: 0,
  macros: 0,
  includePaths: 0,
  entry: 0,
  wrap: 0,
  instances: 0,
  checks: 0,
  harness: 0,
} satisfies Record<Exclude<keyof Options, keyof typeof CHOICES>, 0>);
export const CHECKS = [
  'assert',
  'overflow',
  'index',
  'division',
  'shift',
  'pointer',
] as const satisfies AssertionKind[];
export const QUERY_KINDS = [
  'reach',
  'assertions',
  'ltl',
  'automaton',
  'ctl',
  'deadlock',
  'stuck',
  'termination',
  'deepest',
] as const satisfies Query['kind'][];
const NAMES = [...Object.keys(CHOICES), ...OTHERS];

/** Callers without a type checker get an error for a misspelt name or choice, rather than the default. */
export function validateOptions(source: string | ModelSource, options: Options<unknown>): void {
  if (typeof source !== 'string') {
    if (source?.content === undefined) throw new InputError('the model must be a string, or an object with `content`');
    for (const automaton of [source.initial, source.final])
      if (automaton !== undefined && automaton?.content === undefined)
        throw new InputError('an initial or final automaton must be an object with `content`');
    requireChoice('language', source.language, LANGUAGES);
    if (source.includes instanceof Map || !['object', 'function', 'undefined'].includes(typeof source.includes))
      throw new InputError('includes must be a plain object or a function');
  }
  const unknown = Object.keys(options).find((name) => !NAMES.includes(name));
  if (unknown !== undefined) {
    const longer = NAMES.find((name) => name.startsWith(unknown));
    const hint = longer ? `did you mean '${longer}'?` : suggest(unknown, NAMES);
    throw inputError(`unknown option '${unknown}'`, hint);
  }
  for (const [name, choices] of Object.entries(CHOICES))
    requireChoice(name, options[name as keyof typeof CHOICES], choices);
  const { attempts = [], turn = 1 } = options;
  if (!Array.isArray(attempts)) throw new InputError('attempts must be a list of names');
  for (const name of attempts)
    requireChoice('an attempt', name, [...ATTEMPT_NAMES, ...THREAD_ATTEMPT_NAMES, ...PROBING_ATTEMPT_NAMES]);
  const { checks = [], includePaths = [], macros = {}, entry = '' } = options;
  if (!Array.isArray(checks) || !Array.isArray(includePaths))
    throw new InputError('checks and includePaths must be lists');
  if (Array.isArray(macros)) throw new InputError('macros must be an object, such as { N: "3" }');
  for (const kind of checks) requireChoice('a check', kind, CHECKS);
  for (const text of [...includePaths, ...Object.values(macros), entry])
    requireText('each include path, macro and entry', text);
  if ((options.instances ?? 0) > LIMITS.instances)
    throw new InputError(`instances must be at most ${LIMITS.instances}`);
  for (const name of ['threads', 'contexts', 'instances'] as const) {
    const { [name]: bound = 1 } = options;
    if (!Number.isSafeInteger(bound) || bound < 1) throw new InputError(`${name} must be a positive integer`);
  }
  if (typeof options.fair === 'string')
    throw inputError('fair must be true or false', 'strong fairness is stronglyFair');
  if (!(turn >= 1 && Number.isFinite(turn))) throw new InputError('turn must be a positive number');
}

/** A macro that is also among the constants has a meaning in every language. */
export function refuseOptionsOfC(
  { macros = {}, defines = {}, dataModel, entry, wrap, includePaths, harness }: Options<unknown>,
  model: string,
): void {
  const text = Object.keys(macros).find((name) => !Object.hasOwn(defines, name));
  if (text !== undefined)
    throw inputError(
      `-D${text} needs a whole number, since ${model} is not C`,
      'give a name and a whole number, as in -DN=3',
    );
  const given = {
    '--data-model': dataModel,
    '--entry': entry,
    '--wrap': wrap,
    '-I': includePaths?.length,
    '--harness': harness,
  };
  const [flag] = Object.entries(given).find(([, value]) => value) ?? [];
  if (flag) throw inputError(`${flag} goes with C, which ${model} is not`);
}

export function validateQuery(query: Query): void {
  requireChoice("the query's kind", query?.kind ?? String(query), QUERY_KINDS);
  if ('idle' in query && query.idle !== undefined) requireText('idle', query.idle);
  if (query.kind === 'ltl' || query.kind === 'ctl') requireText('the formula', query.formula);
  const misspelt = Object.keys(query).find((name) => name !== 'idle' && suggest(name, ['idle']));
  if (misspelt) throw inputError(`unknown field '${misspelt}' in the query`, suggest(misspelt, ['idle']));
  if (query.kind === 'automaton') requireText("the automaton's text", query.text);
}

export function requireChoice(name: string, value: unknown, choices: readonly string[]): void {
  if (value !== undefined && !choices.includes(value as string))
    throw new InputError(`${name} must be one of ${choices.join(', ')}, not '${value}'`);
}

export function requireText(name: string, value: unknown): string {
  if (typeof value !== 'string') throw new InputError(`${name} must be a string`);
  return value;
}

/** Some options go only with some queries, or not with each other. */
export function refuseMisfits(query: Query, options: Options<unknown>): void {
  if (options.certificate && query.kind !== 'reach' && query.kind !== 'assertions')
    throw new InputError('only reachability and assertions have certificates');
  if (options.abstractProgram && ((query.kind !== 'reach' && query.kind !== 'assertions') || options.each))
    throw new InputError("only reachability and assertions, without 'each', have an abstraction to print");
  if (query.kind === 'termination' && options.finiteRuns === 'stutter')
    throw new InputError('nothing terminates if runs that end repeat their last configuration');
  if (options.each && (query.kind !== 'assertions' || options.certificate || options.graph))
    throw new InputError("'each' goes with the query 'assertions', and with neither a certificate nor a graph");
  if (query.kind === 'stuck' && options.contexts !== undefined)
    throw inputError(
      'whether a thread is stuck depends on all that may follow, which a bound on contexts would cut off',
      'bound the number of threads instead',
    );
  if (query.kind === 'deepest' && options.from !== undefined)
    throw new InputError("the deepest stack is found only from the model's own start");
  if (query.kind === 'deepest' && options.graph) throw new InputError('the deepest stack has no graph');
  if (options.checks && query.kind !== 'assertions') throw new InputError("'checks' goes with the query 'assertions'");
  if (options.harness && (options.each || options.trace === false || options.from !== undefined))
    throw new InputError(
      "a harness is made of one trace from the program's start, so it goes with neither 'each' nor 'from'",
    );
}
