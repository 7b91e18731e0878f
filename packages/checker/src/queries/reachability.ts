import { findPath } from '@moped/pushdown';
import { decideStackTests, type HeadSet, type Layer, NONE, rejectedTrace, replayWitness } from '@moped/system';
import { type Answer, solve } from '../answer.js';
import { failedAssertion, marksOnlyErrors, UNREACHED, unreachedAssertions } from '../caveats/assertions.js';
import { propositionLooks } from '../caveats/propositions.js';
import { StackExplorer } from '../caveats/stack-explorer.js';
import { reportIfNoStart } from '../caveats/starts.js';
import { certifying } from '../certificate/certificate.js';
import type { Inquiry } from '../inquiry.js';
import { negated, Propositions, type Target } from '../properties/propositions.js';
import { type ReachQuery, subjectOf, targetOf } from '../properties/reading.js';
import { reportFailure } from '../traces/failure.js';
import { runOf, traceOf } from '../traces/sequential.js';
import { extremePath, needsFixedPoint, requireWeighs } from './extreme-paths.js';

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
  // Only a path tells an `assert` that fails from an overflow.
  const needsPath = traced || outline?.hasImplicitAssertions;
  const asked = {
    marked,
    strategy,
    weights,
    traced: needsPath,
    mayLackWitness: !traced,
    spreading: inquiry.spreadingOver(layer.system),
  };
  const solved = solve(inquiry, findPath, layer, asked);
  const { outcome } = solved;
  const answer = { holds: outcome.found, solved };
  const looks = () => looksFor(inquiry, query, target, layer);
  if (!outcome.found) return reportIfNoStart(inquiry, layer) ? answer : { ...answer, looks };
  inquiry.established.verdict = 'YES';
  const extreme = isWeighedAfter ? extremePath(inquiry, layer, marked) : undefined;
  const { witness } = extreme ?? outcome;
  if (!witness) return answer;

  const machine = inquiry.interpreterOf(model, propositions.tests);
  const execution = replayWitness(machine, layer.lift(witness));
  const { end } = execution;
  if (machine.isHidden(end) || !machine.holds(target.conditionAt(end.control, end.top?.symbol ?? NONE), end))
    throw rejectedTrace('it does not end in the target');
  if (extreme?.weight !== undefined) requireWeighs(model, execution, extreme.weight);
  const failure = outline && reportFailure(inquiry, end, machine);
  if (!traced && !extreme) return { ...answer, failure };
  const { unbounded } = extreme ?? {};
  const trace = traceOf(machine, execution, unbounded ? undefined : inquiry.weightsFor(model));
  return { ...answer, failure, run: runOf(machine, execution), trace: unbounded ? { ...trace, unbounded } : trace };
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
