import assert from 'node:assert/strict';
import { replay, toJson } from '@moped/checker';
import { beginsWithOperands } from '../naive/bp/inner-calls.js';
import { statusesOf } from '../naive/bp/survey.js';
import { holdsOnAllRuns } from '../naive/checking/ltl.js';
import { leastWeight, representatives } from '../naive/checking/reachability.js';
import { randomLetters } from '../naive/queries/generate.js';
import { printFormula } from '../naive/queries/print.js';
import { EMPTY, pushAll } from '../naive/semantics/configurations.js';
import { statusesAmong } from './program-questions.js';
import { chooseRuns, verdictQuestion } from './questions.js';

// Questions about programs whose frames hold more than the naive checker can read from a trace. `replay` checks these.

export function checkByReplay(text, result) {
  assert.ok(result.trace, 'there is no trace');
  assert.equal(replay(text, toJson(result)).failure, undefined);
}

/** An assertion with the trace that it has among all. */
export function checkOwnTrace(text, { location, trace }, result) {
  checkByReplay(text, { ...result, assertions: undefined, failedAssertion: undefined, trace });
  assert.equal([...trace.steps()].at(-1).top.line, location.line, 'the line where the trace ends');
}

/** Letters without the names that could tell whether the checker has left out a step for operands. */
export function steadyLetters(random, subject) {
  const { model } = subject;
  const unsteady = model.frames
    .map((frame) => ({ state: model.states[0], stack: pushAll([frame], EMPTY) }))
    .filter((at) => beginsWithOperands(model.actionAt(at), model.declarationsOf(model.placeAt(at).procedure)));
  const names = subject.names.filter(({ holds }) => !unsteady.some(holds));
  return names.length > 0 ? randomLetters(random, { ...subject, names }, false) : () => subject.condition(random);
}

export function withoutNext(formula) {
  if (formula.op === 'X') return withoutNext(formula.operands[0]);
  return formula.operands ? { ...formula, operands: formula.operands.map(withoutNext) } : formula;
}

/** With `countsSteps`, a shortest trace must be as long as the naive checker's. */
export function replayedReachQuestion(random, subject, target, { from, countsSteps } = {}) {
  const { runs, options } = chooseRuns(random, subject, { from });
  const least = leastWeight(runs, target, () => 1);
  const shortest = random.chance(0.4);
  const query = { kind: 'reach', target: printFormula(target, random) };
  return verdictQuestion(query, { ...options, shortest }, least < Infinity, (result) => {
    if (least === Infinity) return;
    checkByReplay(subject.text, result);
    if (shortest && countsSteps)
      assert.equal(Number(result.trace.length), least, `the shortest trace has ${least} steps`);
  });
}

export function replayedLtlQuestion(random, subject, formula, from) {
  const { runs, options } = chooseRuns(random, subject, { from, stutter: random.chance(0.6) });
  const holds = holdsOnAllRuns(runs, formula);
  return verdictQuestion({ kind: 'ltl', formula: printFormula(formula, random) }, options, holds, (result) => {
    if (!holds) checkByReplay(subject.text, result);
  });
}

/** `statuses` are the naive checker's. */
export function checkFailedAssertion({ failedAssertion: { kind, location }, trace }, statuses) {
  assert.ok(statuses.includes(`${location.line} ${kind}: can fail`), `no ${kind} fails on line ${location.line}`);
  assert.equal([...trace.steps()].at(-1).top.line, location.line, 'the line where the trace ends');
}

export function replayedAssertionsQuestion(random, subject) {
  const statuses = statusesOf(subject.model, representatives(chooseRuns(random, subject, {}).runs));
  if (random.chance(0.75))
    return statusesAmong(statuses, { trace: random.chance(0.5) }, (failure, result) =>
      checkOwnTrace(subject.text, failure, result),
    );
  const fails = statuses.some((status) => status.endsWith('can fail'));
  return verdictQuestion({ kind: 'assertions' }, {}, fails, (result) => {
    if (!fails) return;
    checkByReplay(subject.text, result);
    checkFailedAssertion(result, statuses);
  });
}
