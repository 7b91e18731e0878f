import { type Diagnostic, InputError, type Location } from '@moped/checker';
import type { SuiteQuestion } from '@moped/report';
import { inputError } from '@moped/system';
import { split } from 'shlex';
import { parseRequest } from '../../arguments/parse-request.js';
import { Answered } from '../../arguments/parser.js';
import { type CheckRequest, requireFittingVerdict } from '../../arguments/request.js';
import { depthIn } from '../../arguments/values.js';
import { failureOf } from '../../failure.js';
import { pathFrom } from './paths.js';

/** A question with the check that answers it, or with the reason why it cannot be asked. */
export type Case = {
  readonly question: SuiteQuestion;
  /** About the file that asks it. They are reported with its outcome. */
  readonly warnings?: readonly Diagnostic[];
} & ({ readonly request: CheckRequest } | { readonly problem: readonly Diagnostic[] });

/** What a comment, a table's row or `--query` says. */
export interface Expectation {
  readonly arguments: string;
  readonly verdict?: string;
  /** Set if the text around those two is already wrong. */
  readonly mistake?: { readonly message: string; readonly hint: string };
  readonly location?: Location;
}

/** Splits `ARGUMENTS => VERDICT`. An arrow inside quotes belongs to a formula. */
export function splitAtArrow(text: string): Expectation {
  const arrow = text.lastIndexOf('=>');
  const verdict = text.slice(arrow + 2).trim();
  if (arrow < 0 || /["']$|["']\s+-/.test(verdict)) return { arguments: text.trim() };
  return { arguments: text.slice(0, arrow).trim(), verdict };
}

export function verdictIn(text: string): SuiteQuestion['expected'] {
  const word = text.toUpperCase().replace(/\.$/, '');
  return word === 'YES' || word === 'NO' ? word : undefined;
}

export function caseOf(model: string, expectation: Expectation): Case {
  const { verdict, mistake, location } = expectation;
  const origin = location && { file: location.file, line: location.line };
  const expected = verdict === undefined ? undefined : (verdictIn(verdict) ?? depthIn(verdict));
  const question = { model, arguments: expectation.arguments, expected, origin };
  try {
    if (mistake) throw inputError(mistake.message, mistake.hint);
    if (verdict !== undefined && !expected) {
      throw inputError(
        verdict ? `'${verdict}' is not a verdict` : 'the expected verdict is missing',
        expectation.arguments.includes('--deepest') ? "write a number of frames, or 'unbounded'" : 'write YES or NO',
      );
    }
    const { query, expect = expected, ...request } = requestFor(expectation.arguments);
    if (expected) requireFittingVerdict(expected, query.kind === 'deepest');
    if (expected && expect !== expected) throw inputError(`--expect ${expect?.toLowerCase()} contradicts ${expected}`);
    const beside = (path: string) => (origin ? pathFrom(origin.file, path) : path);
    const { initial, final } = request.model;
    return {
      question: { ...question, expected: expect },
      request: {
        ...request,
        model: { ...request.model, path: model, initial: initial && beside(initial), final: final && beside(final) },
        options: { ...request.options, includePaths: request.options.includePaths?.map(beside) },
        query: query.kind === 'claim' ? { ...query, path: beside(query.path) } : query,
      },
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { question, problem: error.diagnostics.map((diagnostic) => ({ ...diagnostic, location })) };
  }
}

/** Stands for the cases that a file or folder might hold if it could be read. */
export function unreadable(path: string, error: unknown): Case {
  return { question: { model: path, arguments: '' }, problem: failureOf(error).diagnostics };
}

/** Most cases of a suite ask the same few questions. */
const requests = new Map<string, CheckRequest>();

/** Reads the arguments as the command line would, with a stand-in for the model. */
function requestFor(text: string): CheckRequest {
  const request = requests.get(text) ?? parseCheck(wordsOf(text));
  requests.set(text, request);
  return request;
}

function wordsOf(text: string): string[] {
  try {
    return split(text);
  } catch {
    throw inputError('the arguments end inside quotes or after a backslash', 'quote them as in a shell');
  }
}

function parseCheck(words: readonly string[]): CheckRequest {
  const noVerdict = () => inputError('a case must ask for a verdict and nothing else');
  try {
    const request = parseRequest(['model', ...words]);
    if (request.kind !== 'check' || request.output.form !== 'text' || request.options.graph) throw noVerdict();
    const { html, sarif, certificate, harness, traceFormat } = request.output;
    const files = { '--html': html, '--sarif': sarif, '--certificate': certificate, '--harness': harness };
    const writer = traceFormat === 'newton' ? '-tN' : Object.entries(files).find(([, path]) => path !== undefined)?.[0];
    if (writer) throw inputError(`${writer} writes a file, which a case may not do`);
    return request;
  } catch (error) {
    throw error instanceof Answered ? noVerdict() : error;
  }
}
