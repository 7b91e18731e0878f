import { isOneThread } from '@moped/system';
import { abstractProgramOf } from './abstract-program.js';
import type { Answer } from './answer.js';
import type { AssertionStatus } from './api/findings.js';
import type { ModelSource, Options, Query } from './api/request.js';
import type { Result, Trace } from './api/result.js';
import { assumptionsOf } from './caveats/assumptions.js';
import { lookForCaveats } from './caveats/looking.js';
import { certificateOf } from './certificate/certificate.js';
import { fairnessOf } from './fairness.js';
import { graphOf } from './graphs.js';
import { Inquiry } from './inquiry.js';
import { DEFAULT_TARGET } from './properties/reading.js';
import { checkBranchingTime } from './queries/branching-time.js';
import { checkDeepest } from './queries/deepest.js';
import { refuseUnweighable } from './queries/extreme-paths.js';
import { requireNoGap, uncheckedFailures } from './queries/gaps.js';
import { checkLinearTime } from './queries/linear-time.js';
import { checkReachability } from './queries/reachability.js';
import { checkEachAssertion } from './queries/statuses.js';
import { onlyForPrograms } from './refusal.js';
import { checkThreads } from './threads/check.js';
import { refuseMisfits, validateQuery } from './validation.js';

/**
 * Answers a query about a model.
 *
 * @param model A Boolean Program, a C file, a pushdown system or a PDAAAL instance: its text, or a source with a name.
 * @throws InputError if the model, the query or an option is wrong.
 * @throws LimitError if time, memory or a stated size limit runs out, or the run is aborted. It is an `OutsideFragmentError` if a
 * run of a C program comes to what cannot be checked.
 * @throws InternalError if the checker contradicts itself.
 */
export function check<W = bigint>(model: string | ModelSource, query: Query, options: Options<W> = {}): Result<W> {
  validateQuery(query);
  refuseMisfits(query, options);

  const use = {
    query,
    hasOwnStart: options.from === undefined,
    takesThreads: true,
  };
  return Inquiry.run(model, options, (inquiry) => resultOf(query, inquiry), use);
}

function resultOf<W>(query: Query, inquiry: Inquiry<W>): Result<W> {
  const { options } = inquiry;

  const answer = answerTo(query, inquiry);
  const { trace, boundsMet, assertions, failure, deepest, repeatingCalls } = answer;
  const verdict = answer.holds ? 'YES' : 'NO';
  const isAboutAllRuns = speaksOfAllRuns(query, answer);
  if (isAboutAllRuns) requireNoGap(inquiry);
  inquiry.established.verdict = verdict;
  warnOfIdleOptions(inquiry, query);
  if (inquiry.looksForCaveats) addCaveats(inquiry, query, answer, isAboutAllRuns);
  const harness = options.harness && answer.run && inquiry.model.harness?.(answer.run);
  if (harness) inquiry.diagnostics.items.push(...harness.needs);
  const certificate = options.certificate && certificateOf(inquiry, answer);
  const abstractProgram = options.abstractProgram && abstractProgramOf(inquiry, answer);
  const isDefault = query.kind === 'reach' && query.target === undefined && inquiry.model.isProgram;
  return {
    verdict,
    query: isDefault ? { ...query, target: DEFAULT_TARGET } : query,
    model: inquiry.modelInResult,
    settings: settingsOf(inquiry),
    ...(trace && { trace: trace as Trace<W> }),
    ...(deepest !== undefined && { deepest }),
    ...(repeatingCalls && { repeatingCalls }),
    ...(boundsMet && { boundsMet }),
    ...(failure && { failedAssertion: failure }),
    ...(assertions && { assertions: assertions as AssertionStatus<W>[] }),
    ...(options.graph && { graph: graphOf(options.graph, inquiry, answer) }),
    ...(harness && { harness: harness.text }),
    ...(certificate && { certificate }),
    ...(abstractProgram && { abstractProgram }),
    caveats: inquiry.caveats,
    notes: inquiry.diagnostics.items,
    statistics: inquiry.statistics(),
  };
}

/** A fault does not: it stands whatever the other runs do. Nor does the answer to a constant, which drawings ask. */
function speaksOfAllRuns(query: Query, { holds, assertions = [] }: Answer): boolean {
  if (query.kind === 'ctl') return true;
  if (query.kind === 'termination' || query.kind === 'deepest') return holds;
  if (query.kind === 'ltl' || query.kind === 'automaton')
    return holds && !('formula' in query && query.formula === 'true');
  if (query.kind === 'reach' && query.target === 'false') return false;
  return !holds || assertions.some(({ status }) => status !== 'can fail');
}

function addCaveats(inquiry: Inquiry, query: Query, { looks }: Answer, isAboutAllRuns: boolean): void {
  if (isAboutAllRuns) for (const caveat of assumptionsOf(inquiry.model, query.kind)) inquiry.addCaveat(caveat);
  const unchecked = isAboutAllRuns && query.kind === 'assertions' ? uncheckedFailures(inquiry) : [];
  if (looks || unchecked.length > 0) lookForCaveats(inquiry, (meter) => [...unchecked, ...(looks?.(meter) ?? [])]);
}

function settingsOf({ model, options }: Inquiry): Result['settings'] {
  const { defines, from, finiteRuns, ltlPrecedence, shortest, threads, contexts, fair, stronglyFair, checks } = options;
  const { macros, includePaths, dataModel, entry, wrap } = options;
  return {
    defines,
    from,
    finiteRuns,
    ltlPrecedence,
    hasCustomWeights: typeof shortest === 'object',
    ...(model.threads && { threads, contexts, fair, ...(stronglyFair && { stronglyFair }) }),
    ...(checks && { checks }),
    ...(model.language === 'c' && { macros, includePaths, dataModel, entry, wrap, instances: model.instances }),
  };
}

function warnOfIdleOptions({ model, options, attempts = [], diagnostics }: Inquiry, query: Query): void {
  if (query.kind === 'deadlock' && model.threads && isOneThread(model.threads))
    diagnostics.warning(
      'the program starts no thread',
      undefined,
      "so a deadlock is only a statement that blocks it, such as an 'assume'",
    );
  if ((query.kind === 'stuck' || query.kind === 'deepest') && fairnessOf(options))
    diagnostics.warning(
      'fairness plays no part in this question',
      undefined,
      'it counts for formulas and --termination',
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
  if (query.kind === 'deepest') return checkDeepest(inquiry);
  if (threads) return checkThreads(inquiry, query, threads);
  switch (query.kind) {
    case 'reach':
    case 'assertions':
      return checkReachability(inquiry, query);
    case 'ltl':
    case 'automaton':
    case 'termination':
      return checkLinearTime(inquiry, query);
    case 'deadlock':
    case 'stuck':
      throw onlyForPrograms(query.kind);
    case 'ctl':
      return checkBranchingTime(inquiry, query.formula);
  }
}
