import { InputError, isOneThread } from '@moped/system';
import type { Answer } from './answer.js';
import type { AssertionStatus } from './api/findings.js';
import type { ModelSource, Options, Query } from './api/request.js';
import type { Result, Trace } from './api/result.js';
import { lookForCaveats } from './caveats/looking.js';
import { certificateOf } from './certificate/certificate.js';
import { graphOf } from './graphs.js';
import { Inquiry } from './inquiry.js';
import { DEFAULT_TARGET } from './properties/reading.js';
import { checkBranchingTime } from './queries/branching-time.js';
import { refuseUnweighable } from './queries/extreme-paths.js';
import { checkLinearTime } from './queries/linear-time.js';
import { checkReachability } from './queries/reachability.js';
import { checkEachAssertion } from './queries/statuses.js';
import { checkThreads } from './threads/check.js';
import { validateQuery } from './validation.js';

/**
 * Answers a query about a model.
 *
 * @param model A Boolean Program, a pushdown system or a PDAAAL instance: its text, or a source with a name.
 * @throws InputError if the model, the query or an option is wrong.
 * @throws LimitError if time, memory or a stated size limit runs out, or the run is aborted.
 * @throws InternalError if the checker contradicts itself.
 */
export function check<W = bigint>(model: string | ModelSource, query: Query, options: Options<W> = {}): Result<W> {
  validateQuery(query);
  if (options.certificate && query.kind !== 'reach' && query.kind !== 'assertions')
    throw new InputError('only reachability and assertions have certificates');
  if (options.each && (query.kind !== 'assertions' || options.certificate || options.graph))
    throw new InputError("'each' goes with the query 'assertions', and with neither a certificate nor a graph");
  const use = {
    query,
    hasOwnStart: options.from === undefined,
    takesThreads: true,
    asThreads: query.kind === 'deadlock',
  };
  return Inquiry.run(model, options, (inquiry) => resultOf(query, inquiry), use);
}

function resultOf<W>(query: Query, inquiry: Inquiry<W>): Result<W> {
  const { options } = inquiry;
  const { name, language, text, isProgram } = inquiry.model;
  const answer = answerTo(query, inquiry);
  const { trace, looks, boundsMet, assertions, failure } = answer;
  const verdict = answer.holds ? 'YES' : 'NO';
  inquiry.established.verdict = verdict;
  warnOfIdleOptions(inquiry, query);
  if (looks && inquiry.looksForCaveats) lookForCaveats(inquiry, looks);
  const certificate = options.certificate && certificateOf(inquiry, answer);
  const isDefault = query.kind === 'reach' && query.target === undefined && isProgram;
  const { defines, from, finiteRuns, ltlPrecedence, shortest, threads, contexts, fair } = options;
  return {
    verdict,
    query: isDefault ? { ...query, target: DEFAULT_TARGET } : query,
    model: { name, language, ...(text !== undefined && { text }) },
    settings: {
      defines,
      from,
      finiteRuns,
      ltlPrecedence,
      hasCustomWeights: typeof shortest === 'object',
      ...(inquiry.model.threads && { threads, contexts, fair }),
    },
    ...(trace && { trace: trace as Trace<W> }),
    ...(boundsMet && { boundsMet }),
    ...(failure && { failedAssertion: failure }),
    ...(assertions && { assertions: assertions as AssertionStatus<W>[] }),
    ...(options.graph && { graph: graphOf(options.graph, inquiry, answer) }),
    ...(certificate && { certificate }),
    caveats: inquiry.caveats,
    notes: inquiry.diagnostics.items,
    statistics: inquiry.statistics(),
  };
}

function warnOfIdleOptions({ model, options, attempts = [], diagnostics }: Inquiry, query: Query): void {
  if (query.kind === 'deadlock' && model.threads && isOneThread(model.threads))
    diagnostics.warning(
      'the program starts no thread',
      undefined,
      "so a deadlock is only an 'assume', 'constrain' or 'enforce' that blocks it",
    );
  for (const name of new Set(options.attempts))
    if (!attempts.some((attempt) => attempt.name === name))
      diagnostics.warning(
        `the attempt '${name}' does not apply to this model and question`,
        undefined,
        '-s2 lists those that took turns',
      );
}

function answerTo(query: Query, inquiry: Inquiry): Answer {
  const { threads } = inquiry.model;
  if (!threads) refuseUnweighable(inquiry, query);
  if (inquiry.options.each) return checkEachAssertion(inquiry);
  if (threads) return checkThreads(inquiry, query, threads);
  switch (query.kind) {
    case 'reach':
    case 'assertions':
      return checkReachability(inquiry, query);
    case 'ltl':
    case 'automaton':
      return checkLinearTime(inquiry, query);
    case 'deadlock':
      throw new InputError('only Boolean Programs have threads that can deadlock');
    case 'ctl':
      return checkBranchingTime(inquiry, query.formula);
  }
}
