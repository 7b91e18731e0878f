import { findPath } from '@moped/pushdown';
import {
  type Configuration,
  decideStackTests,
  type HeadSet,
  InputError,
  InternalError,
  type Layer,
  type Machine,
  NONE,
  replayWitness,
  type StackTest,
  stackTestsOf,
} from '@moped/system';
import type { AssertionPlace } from '../api/findings.js';
import type { Query } from '../api/request.js';
import { failedAssertion, marksOnlyErrors, UNREACHED, unreachedAssertions } from '../caveats/assertions.js';
import { propositionLooks } from '../caveats/propositions.js';
import { StackExplorer } from '../caveats/stack-explorer.js';
import { reportIfNoStart } from '../caveats/starts.js';
import { certifying } from '../certificate/certificate.js';
import type { Inquiry } from '../inquiry.js';
import { negated, Propositions, type Target } from '../properties/propositions.js';
import { requireText } from '../validation.js';
import { type Answer, subjectOf } from './answer.js';
import { extremePath, needsFixedPoint, requireWeighs } from './extreme-paths.js';

export type ReachQuery = Extract<Query, { kind: 'reach' | 'assertions' }>;

export const DEFAULT_TARGET = 'SLIC_ERROR';

/** The configurations that a query asks about. Their stack tests are added to those of `propositions`. */
export function targetOf(inquiry: Inquiry, query: ReachQuery, propositions: Propositions): HeadSet | Target {
  const { model, diagnostics, options } = inquiry;
  if (query.kind === 'reach' && query.target !== undefined)
    return propositions.parse(requireText('the target', query.target), 'target', options);
  if (query.kind === 'reach' && model.language === 'bp') {
    const target = propositions.parse(DEFAULT_TARGET, 'default target', options);
    if (diagnostics.hasErrors) diagnostics.note('no target is given', undefined, 'name a label after the model');
    return target;
  }
  const builtIn = query.kind === 'assertions' ? model.failingAssertions : model.target;
  if (!builtIn) {
    if (query.kind === 'assertions') throw new InputError('only Boolean Programs have assertions');
    return diagnostics.fail(
      'a pushdown system needs a target',
      undefined,
      'name a control location and a stack symbol, as in q:err',
    );
  }
  const conditions = new Set([...builtIn.heads()].map(({ control, symbol }) => builtIn.conditionAt(control, symbol)));
  for (const test of new Set<StackTest>([...conditions].flatMap(stackTestsOf))) propositions.tests.push(test);
  return builtIn;
}

export function checkReachability(inquiry: Inquiry, query: ReachQuery): Answer {
  const { meter, options } = inquiry;
  const propositions = new Propositions(inquiry.model, inquiry.diagnostics);
  const target = targetOf(inquiry, query, propositions);
  const model = subjectOf(inquiry, propositions);
  const layer = decideStackTests(model, propositions.tests, meter);
  const marked = layer.adopt(target);
  const outline = query.kind === 'assertions' ? model.outline : undefined;
  const isWeighedAfter = (options.trace ?? true) && needsFixedPoint(inquiry);
  const traced = (options.trace ?? true) && !isWeighedAfter;
  const weights = traced ? layer.adoptWeights(inquiry.weightsFor(model)) : undefined;
  const strategy = { ...inquiry.strategy, ...(options.certificate && certifying(options)) };
  const outcome = findPath({
    system: layer.system,
    marked,
    strategy,
    meter,
    modelSymbol: (symbol) => layer.modelSymbol(symbol),
    // Only a path tells an `assert` that fails from an overflow.
    traced: traced || outline?.hasImplicitAssertions,
    mayLackWitness: !traced,
    weights,
  });
  inquiry.attempts = outcome.attempts;
  const answer = { holds: outcome.found, work: { layer, marked, outcome } };
  if (!outcome.found)
    return reportIfNoStart(inquiry, layer)
      ? answer
      : { ...answer, looks: () => looksFor(inquiry, query, target, layer) };
  inquiry.established.verdict = 'YES';
  const extreme = isWeighedAfter ? extremePath(inquiry, layer, marked) : undefined;
  const { witness } = extreme ?? outcome;
  if (!witness) return answer;

  const machine = inquiry.interpreterOf(model, propositions.tests);
  const execution = replayWitness(machine, layer.lift(witness));
  const { end } = execution;
  if (machine.isHidden(end) || !machine.holds(target.conditionAt(end.control, end.top?.symbol ?? NONE), end))
    throw new InternalError('the interpreter rejects the trace that was found: it does not end in the target');
  if (extreme?.weight !== undefined) requireWeighs(model, execution, extreme.weight);
  const failure = outline && reportFailure(inquiry, end, machine);
  return {
    ...answer,
    failure,
    ...((traced || extreme) && { trace: { machine, execution, unbounded: extreme?.unbounded } }),
  };
}

function looksFor(inquiry: Inquiry, query: ReachQuery, target: HeadSet | Target, layer: Layer) {
  const explorer = new StackExplorer(inquiry, layer);
  if (query.kind === 'assertions') {
    if (marksOnlyErrors(inquiry.model)) inquiry.diagnostics.note(UNREACHED);
    return unreachedAssertions(inquiry, explorer);
  }
  const ofPropositions = 'formula' in target ? propositionLooks(negated(target.formula), inquiry.model, explorer) : [];
  return [...ofPropositions, ...failedAssertion(inquiry, explorer)];
}

/** The assertion that fails at the end of a path. */
export function failureAt(end: Configuration, machine: Machine): AssertionPlace | undefined {
  const failed = machine.model.outline?.assertions(end.top?.symbol).find(({ failure }) => machine.holds(failure, end));
  return failed && { kind: failed.kind, location: failed.location, text: failed.text };
}

/** The same, and an implicit one gets a note. */
export function reportFailure(
  { diagnostics }: Inquiry,
  end: Configuration,
  machine: Machine,
): AssertionPlace | undefined {
  const failed = failureAt(end, machine);
  if (failed && failed.kind !== 'assert')
    diagnostics.note(`this implicit assertion can fail: ${failed.text}`, failed.location);
  return failed;
}
