import assert from 'node:assert/strict';
import { statusesAmong } from '../differential/program-questions.js';
import { STEP_COUNT, verdictQuestion } from '../differential/questions.js';
import { checkByReplay, checkFailedAssertion, checkOwnTrace } from '../differential/replayed-questions.js';
import { statusesOf } from '../naive/bp/survey.js';
import { holdsInitially } from '../naive/checking/ctl.js';
import { printFormula } from '../naive/queries/print.js';
import { apply, satisfies } from '../naive/semantics/formulas.js';
import { showValues } from '../naive/semantics/values.js';

// A subject here also has its `interleavings`, and says whether the naive checker `countsSteps` as the product does.

const randomWeights = (random) => random.pick([false, true, true, STEP_COUNT]);

function checkLength({ countsSteps }, trace, least) {
  if (!countsSteps) return;
  assert.equal(Number(trace.length), least, `the shortest trace has ${least} steps, not ${trace.length}`);
  assert.equal(Number(trace.weight), least, `the weight is ${least}, not ${trace.weight}`);
}

/** The assertion must fail with the very values of the trace's last step. */
function checkLastStep({ model, countsSteps, interleavings }, { kind, location }, trace) {
  if (!countsSteps) return;
  const { globals, top } = [...trace.steps()].at(-1);
  const shown = (values) => showValues(Object.fromEntries([...values].map(([cell, value]) => [cell, Number(value)])));
  const isLast = (at) =>
    at.state.key === shown(globals) &&
    showValues(at.stack.top.locals) === shown(top.locals) &&
    at.stack.depth === top.depth;
  const fails = (at) => model.placeAt(at).line === location.line && model.failures(at).includes(kind);
  assert.ok(
    interleavings.reached().some((at) => isLast(at) && fails(at)),
    `no ${kind} fails where the trace ends`,
  );
}

function stateQuestion(random, subject, query, isFault, inspect = () => {}) {
  const least = subject.interleavings.fewestSteps(isFault);
  const shortest = randomWeights(random);
  return verdictQuestion(query, { shortest }, least < Infinity, (result) => {
    if (least === Infinity) return;
    checkByReplay(subject.text, result);
    if (shortest) checkLength(subject, result.trace, least);
    inspect(result);
  });
}

export function reachQuestion(random, subject, target) {
  const lifted = subject.interleavings.lifted(target);
  const query = { kind: 'reach', target: printFormula(target, random) };
  return stateQuestion(random, subject, query, (state) => satisfies(state, lifted));
}

export function deadlockQuestion(random, subject) {
  return stateQuestion(random, subject, { kind: 'deadlock' }, (state) => subject.interleavings.isDeadlock(state));
}

export function assertionsQuestion(random, subject) {
  const { model, interleavings } = subject;
  return stateQuestion(
    random,
    subject,
    { kind: 'assertions' },
    (state) => interleavings.isFailing(state),
    (result) => {
      checkFailedAssertion(result, statusesOf(model, interleavings.reached()));
      checkLastStep(subject, result.failedAssertion, result.trace);
    },
  );
}

export function statusesQuestion(random, subject) {
  const { model, interleavings, text } = subject;
  const shortest = random.chance(0.4);
  const asked = { trace: shortest || random.chance(0.7), shortest };
  return statusesAmong(statusesOf(model, interleavings.reached()), asked, (failure, result) => {
    checkOwnTrace(text, failure, result);
    checkLastStep(subject, failure, failure.trace);
    // A line may hold several implicit assertions of one kind.
    if (!shortest || failure.kind !== 'assert') return;
    const fails = (at) => model.placeAt(at).line === failure.location.line && model.failures(at).includes('assert');
    const least = interleavings.fewestSteps((state) =>
      interleavings.movers(state).some((thread) => fails(interleavings.viewOf(state, thread))),
    );
    checkLength(subject, failure.trace, least);
  });
}

export function ltlQuestion(random, { interleavings, text }, formula) {
  const stutters = random.chance(0.6);
  const holds = holdsInitially(interleavings.graph(stutters), apply('A', interleavings.lifted(formula)));
  const options = { finiteRuns: stutters ? 'stutter' : undefined, shortest: randomWeights(random) };
  return verdictQuestion({ kind: 'ltl', formula: printFormula(formula, random) }, options, holds, (result) => {
    if (!holds) checkByReplay(text, result);
  });
}
