import type { Options, Query, SetQuery } from '@moped/checker';
import type { Verdict } from '@moped/report';
import { inputError } from '@moped/system';
import { type Flags, LIBRARY_FLAGS, limitsOf, PLAIN_QUESTIONS, readingOf, type TraceFormat } from './options.js';
import { depthIn } from './values.js';

export interface ModelFile extends Pick<Flags, 'language' | 'initial' | 'final'> {
  readonly path: string;
}

export function modelFileOf(path: string, { language, initial, final }: Omit<ModelFile, 'path'>): ModelFile {
  return { path, language, initial, final };
}

/** The paths of all that a check reads. */
export function inputsOf({ model, query }: Pick<CheckRequest, 'model' | 'query'>): string[] {
  const paths = [model.path, model.initial, model.final, query.kind === 'claim' ? query.path : undefined];
  return paths.filter((path) => path !== undefined);
}

/** What the arguments ask for. It is plain data, and no file has been looked at. */
export type Request = CheckRequest | SurveyRequest;

interface Output {
  /** What standard output shows. */
  readonly form: 'text' | 'json' | 'dot';
  readonly verbosity: number;
}

/** A question whose answer is no verdict. */
export interface SurveyRequest {
  readonly kind: 'survey';
  readonly model: ModelFile;
  readonly query: SetQuery | 'redundant-checks' | 'dead-code';
  readonly options: Options;
  readonly output: Output;
}

export interface CheckRequest {
  readonly kind: 'check';
  readonly model: ModelFile;
  readonly query: Exclude<Query, { kind: 'automaton' }> | { readonly kind: 'claim'; readonly path: string };
  readonly options: Options;
  readonly expect?: Verdict;
  readonly jobs?: number;
  readonly output: Output & {
    /** False if the query only serves to draw a graph. */
    readonly showsVerdict: boolean;
    readonly showsTrace: boolean;
    readonly traceFormat?: TraceFormat;
    readonly maxSteps?: number;
    readonly html?: string;
    readonly sarif?: string;
    readonly certificate?: string;
    readonly harness?: string;
  };
}

/** The queries that make the checker build a graph of the model alone. */
const WHOLE_MODEL = {
  automaton: { kind: 'reach', target: 'false' },
  heads: { kind: 'ltl', formula: 'false' },
  flow: { kind: 'ltl', formula: 'true' },
} as const;

export function requestOf(flags: Flags, path: string, text: string | undefined): Request {
  const { json, dot, verbosity = 1 } = flags;
  const model = modelFileOf(path, flags);
  const output = { form: json ? 'json' : dot ? 'dot' : 'text', verbosity } as const;
  const options: Options = {
    ...Object.fromEntries(LIBRARY_FLAGS.map((name) => [name, flags[name]])),
    ...limitsOf(flags),
    ...readingOf(flags),
  };
  if (flags.each && !flags.assertions) throw inputError('--each needs --assertions');
  if (flags.checks && !flags.assertions) throw inputError('--checks needs --assertions');
  if (flags.idle !== undefined && !flags.deadlock && !flags.stuck)
    throw inputError('--idle needs --deadlock or --stuck');
  if (flags.expect) requireFittingVerdict(flags.expect, flags.deepest === true);
  if (flags.each && (flags.traceFormat === 'newton' || flags.traceFormat === 'xml'))
    throw inputError(
      `the format ${flags.traceFormat} holds one trace, and --each gives several`,
      '--json holds them all',
    );
  if (flags.set || flags.redundantChecks || flags.deadCode)
    return { kind: 'survey', model, query: surveyOf(flags, text), options, output };
  return { kind: 'check', model, ...checkOf(flags, text, options, output) };
}

export function requireFittingVerdict(expected: Verdict, isDeepest: boolean): void {
  if (isDeepest && !depthIn(expected))
    throw inputError(`--deepest does not answer ${expected}`, "expect a number of frames, or 'unbounded'");
  if (!isDeepest && depthIn(expected)) throw inputError(`'${expected}' is not a verdict`, 'write YES or NO');
}

function checkOf(flags: Flags, text: string | undefined, options: Options, output: Output) {
  const { reach, assertions, claim, ctl, expect, json, dot, traceFormat, maxSteps, html, sarif, certificate, harness } =
    flags;
  const isReachability = reach || assertions || flags.deadlock || flags.stuck;
  if (certificate !== undefined && !isReachability) throw inputError('--certificate needs -r or --assertions');
  if (flags.printAbstraction && !reach && !assertions) throw inputError('--print-abstraction needs -r or --assertions');
  const onlyDraws =
    dot &&
    text === undefined &&
    !(isReachability || flags.termination || flags.deepest || claim || ctl || expect || html || sarif);
  const isTraceAsked = flags.trace ?? (traceFormat ? true : (flags.shortest ?? flags.longest));
  const showsTrace = !dot && (isTraceAsked ?? json ?? (!isReachability && output.verbosity > 0));
  const trace = showsTrace || html !== undefined || sarif !== undefined || harness !== undefined;
  return {
    query: onlyDraws ? WHOLE_MODEL[dot] : queryOf(flags, text),
    options: {
      ...options,
      noteFiniteRuns: output.verbosity > 0 && !onlyDraws,
      trace,
      each: flags.each,
      shortest: trace && (flags.shortest ?? (isTraceAsked === true && flags.worklist === 'queue' && !flags.longest)),
      longest: flags.longest,
      certificate: certificate !== undefined,
      harness: harness !== undefined,
      abstractProgram: flags.printAbstraction,
      graph: flags.printAutomaton ? 'automaton' : dot,
    },
    expect,
    jobs: flags.jobs,
    output: {
      ...output,
      showsVerdict: !onlyDraws,
      showsTrace,
      traceFormat,
      maxSteps,
      html,
      sarif,
      certificate,
      harness,
    },
  };
}

function surveyOf({ set, dot, deadCode }: Flags, text: string | undefined): SurveyRequest['query'] {
  if (dot && dot !== 'automaton') throw inputError('a set is drawn by --dot automaton');
  if (set === 'predecessors') return { set, target: text };
  if (set === 'violating' || set === 'reachable-violating') {
    if (text === undefined) throw inputError(`--set ${set} needs an LTL formula after the model`);
    return { set, formula: text };
  }
  const survey = deadCode ? 'dead-code' : 'redundant-checks';
  refuseQuery(set ? `--set ${set}` : `--${survey}`, text);
  return set ? { set } : survey;
}

function refuseQuery(option: string, text: string | undefined): void {
  const hint = /\.[ci]$/.test(text ?? '') ? 'one file is checked; have it #include the others' : undefined;
  if (text !== undefined) throw inputError(`${option} takes no query, but '${text}' is given`, hint);
}

function queryOf(flags: Flags, text: string | undefined): CheckRequest['query'] {
  const { reach, claim, ctl } = flags;
  const kind = ([...PLAIN_QUESTIONS, 'assertions'] as const).find((each) => flags[each]);
  if (kind) {
    refuseQuery(`--${kind}`, text);
    return { kind, ...(flags.idle !== undefined && { idle: flags.idle }) };
  }
  if (reach) return text === undefined ? { kind: 'reach' } : { kind: 'reach', target: text };
  if (text !== undefined) return claim ? { kind: 'claim', path: text } : { kind: ctl ? 'ctl' : 'ltl', formula: text };
  if (claim) throw inputError("the automaton's file is missing", 'name it after the model');
  throw inputError(
    'no query is given',
    'give a formula after the model, or ask for reachability with -r or --assertions',
  );
}
