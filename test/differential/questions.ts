import assert from 'node:assert/strict';
import { check, type Options, type Query, type Result, type Weights } from '@moped/checker';
import { holdsOnAllRuns } from '../naive/checking/ltl.js';
import { leastWeight, someRunEnds } from '../naive/checking/reachability.js';
import { Runs } from '../naive/checking/runs.js';
import { printFormula } from '../naive/queries/print.js';
import type { Random } from '../naive/random.js';
import type { Rule } from '../naive/semantics/configurations.js';
import { type Formula, proposition } from '../naive/semantics/formulas.js';
import type { Subject } from '../naive/subject.js';
import type { Question } from './campaign.js';
import { checkCounterexample, checkEarliestLoop, checkWitness, replay } from './traces.js';

/** A monoid of the caller's own, which ignores the model's weights. */
export const STEP_COUNT: Weights<number> = {
  identity: 0,
  combine: (a, b) => a + b,
  compare: (a, b) => a - b,
  of: () => 1,
};

function byModel({ weight }: Rule): number {
  return weight;
}

function total(rules: readonly Rule[], weigh: (rule: Rule) => number): number {
  return rules.reduce((sum, rule) => sum + weigh(rule), 0);
}

/** The runs that a question is about, and the options that select them. */
export function chooseRuns(random: Random, subject: Subject, setting: { from?: Formula; stutter?: boolean }) {
  const options: Options = {
    from: setting.from && printFormula(setting.from, random),
    finiteRuns: setting.stutter ? 'stutter' : undefined,
  };
  return { runs: new Runs(subject.model, setting), options };
}

export function verdictQuestion(
  query: Query,
  options: Options<unknown>,
  yes: boolean,
  inspect: (result: Result<unknown>) => void,
): Question {
  const expected = yes ? 'YES' : 'NO';
  return {
    asked: query,
    options,
    answers: [expected],
    verify(source, allOptions) {
      const result = check(source, query, allOptions);
      assert.equal(result.verdict, expected, `the verdict should be ${expected}`);
      inspect(result);
    },
  };
}

function witnessQuestion(random: Random, subject: Subject, query: Query, target: Formula, from?: Formula): Question {
  const { runs, options } = chooseRuns(random, subject, { from });
  const shortest = random.pick([false, false, false, true, true, STEP_COUNT]);
  const trace = !!shortest || random.chance(0.8);
  const weigh = shortest === STEP_COUNT ? () => 1 : byModel;
  const least = leastWeight(runs, target, weigh);
  return verdictQuestion(query, { ...options, shortest, trace }, least < Infinity, (result) => {
    if (least === Infinity || !trace) return assert.equal(result.trace, undefined, 'there should be no trace');
    const replayed = replay(subject, runs, result.trace);
    checkWitness(replayed, target);
    if (!shortest) return;
    const weight = total(replayed.rules, weigh);
    assert.equal(weight, least, `the trace weighs ${weight}, but one weighs ${least}`);
    assert.equal(Number(result.trace.weight), least, `the weight is ${least}, not ${result.trace.weight}`);
  });
}

export function reachQuestion(random: Random, subject: Subject, target: Formula, from?: Formula): Question {
  return witnessQuestion(random, subject, { kind: 'reach', target: printFormula(target, random) }, target, from);
}

export function assertionsQuestion(random: Random, subject: Subject): Question {
  const failing = proposition('a failing assertion', (at) => subject.model.canFailAssertion(at));
  return witnessQuestion(random, subject, { kind: 'assertions' }, failing);
}

export function ltlQuestion(random: Random, subject: Subject, formula: Formula, from?: Formula): Question {
  const stutter = random.chance(0.5);
  const { runs, options } = chooseRuns(random, subject, { from, stutter });
  const ltlPrecedence = !from && random.chance(0.15) ? 'moped' : undefined;
  const shortest = random.chance(0.2);
  const trace = shortest || random.chance(0.9);
  const holds = holdsOnAllRuns(runs, formula);
  const ignoresRuns = holds && !stutter && someRunEnds(runs);
  const query: Query = { kind: 'ltl', formula: printFormula(formula, random, ltlPrecedence) };
  return verdictQuestion(query, { ...options, ltlPrecedence, shortest, trace }, holds, (result) => {
    const noted = result.notes.some(({ message }) => message.includes('run') && message.includes('end'));
    assert.equal(noted, ignoresRuns, `there should be ${ignoresRuns ? 'a' : 'no'} note on runs that end`);
    if (holds || !trace) return assert.equal(result.trace, undefined, 'there should be no trace');
    const replayed = replay(subject, runs, result.trace);
    checkCounterexample(replayed, runs, formula);
    if (!shortest) return;
    assert.equal(Number(result.trace.weight), total(replayed.rules, byModel), "the stem's weight");
    checkEarliestLoop(replayed);
  });
}
