import type { ModelSource, Options, Query } from '@moped/checker';
import { Help } from 'commander';
import { inputError } from '../failure.js';
import { VERSION } from '../version.js';
import { EPILOGUE, overview, type Synopsis } from './help.js';
import { checkOptions, type Flags, type TraceFormat } from './options.js';
import { createCommand, parseArguments } from './parser.js';

/** One check, as the arguments describe it. It is plain data, and no file has been looked at. */
export interface CheckRequest {
  readonly model: { readonly path: string; readonly language?: ModelSource['language'] };
  readonly query: Exclude<Query, { kind: 'automaton' }> | { readonly kind: 'claim'; readonly path: string };
  readonly options: Options;
  readonly expect?: 'YES' | 'NO';
  readonly output: {
    /** What standard output shows. */
    readonly form: 'text' | 'json' | 'dot';
    readonly verbosity: number;
    /** False if the query only serves to draw a graph. */
    readonly showsVerdict: boolean;
    readonly showsTrace: boolean;
    readonly traceFormat?: TraceFormat;
    readonly maxSteps?: number;
    readonly html?: string;
    readonly sarif?: string;
    readonly certificate?: string;
  };
}

/** Reads `[options] <model> [query]`. Throws InputError, or Answered with a help that lists `subcommands`. */
export function parseCheckArguments(args: readonly string[], subcommands: readonly Synopsis[] = []): CheckRequest {
  const command = createCommand('moped', checkOptions())
    .version(VERSION, '-V, --version', 'show the version')
    .allowExcessArguments()
    .configureHelp({
      formatHelp: (self, help) =>
        overview(subcommands) + Help.prototype.formatHelp.call(help, self, help).replace(/.*\n/, ''),
    })
    .addHelpText('after', EPILOGUE);
  const { flags, operands } = parseArguments<Flags>(command, args);
  const [path, text, excess] = operands;
  if (path === undefined) throw inputError('no model is given', 'for example: moped -r lock.bp error:E');
  if (excess !== undefined) throw inputError(`unexpected argument '${excess}'`, 'put a query with spaces in quotes');
  return requestOf(flags, path, text);
}

/** The queries that make the checker build a graph of the model alone. */
const WHOLE_MODEL = {
  automaton: { kind: 'reach', target: 'false' },
  heads: { kind: 'ltl', formula: 'false' },
  flow: { kind: 'ltl', formula: 'true' },
} as const;

function requestOf(flags: Flags, path: string, text: string | undefined): CheckRequest {
  const { reach, assertions, claim, ctl, expect, language, define, timeout, memory, ...others } = flags;
  const {
    trace,
    traceFormat,
    shortest,
    maxSteps,
    json,
    dot,
    printAutomaton,
    html,
    sarif,
    certificate,
    verbosity = 1,
    encoding: _,
    ...options
  } = others;
  const onlyDraws = dot && text === undefined && !(reach || assertions || claim || ctl || expect || html || sarif);
  const query = onlyDraws ? WHOLE_MODEL[dot] : queryOf(flags, text);
  const isReachability = query.kind === 'reach' || query.kind === 'assertions';
  if (certificate !== undefined && !(reach || assertions)) throw inputError('--certificate needs -r or --assertions');

  const isAsked = trace ?? (traceFormat ? true : shortest);
  const showsTrace = !dot && (isAsked ?? (json || (!isReachability && verbosity > 0)));
  const needsTrace = showsTrace || html !== undefined || sarif !== undefined;
  const form = json ? 'json' : dot ? 'dot' : 'text';
  return {
    model: { path, language },
    query,
    options: {
      ...options,
      defines: define,
      noteFiniteRuns: verbosity > 0 && !onlyDraws,
      trace: needsTrace,
      shortest: needsTrace && (shortest ?? (isAsked === true && options.worklist === 'queue')),
      certificate: certificate !== undefined,
      graph: printAutomaton ? 'automaton' : dot,
      timeoutSeconds: timeout,
      memoryMegabytes: memory,
    },
    expect,
    output: { form, verbosity, showsVerdict: !onlyDraws, showsTrace, traceFormat, maxSteps, html, sarif, certificate },
  };
}

function queryOf({ reach, assertions, claim, ctl }: Flags, text: string | undefined): CheckRequest['query'] {
  if (assertions) {
    if (text !== undefined) throw inputError(`--assertions takes no query, but '${text}' is given`);
    return { kind: 'assertions' };
  }
  if (reach) return text === undefined ? { kind: 'reach' } : { kind: 'reach', target: text };
  if (text !== undefined) return claim ? { kind: 'claim', path: text } : { kind: ctl ? 'ctl' : 'ltl', formula: text };
  if (claim) throw inputError("the automaton's file is missing", 'name it after the model');
  throw inputError(
    'no query is given',
    'give a formula after the model, or ask for reachability with -r or --assertions',
  );
}
