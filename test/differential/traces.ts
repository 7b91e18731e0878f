import assert from 'node:assert/strict';
import type { Step, Trace } from '@moped/checker';
import { unroll } from '../naive/checking/lassos.js';
import type { Runs } from '../naive/checking/runs.js';
import { type Configuration, type Rule, show } from '../naive/semantics/configurations.js';
import { type Formula, patternsIn, satisfies, truthAlong } from '../naive/semantics/formulas.js';
import type { Subject } from '../naive/subject.js';
import { fromStep } from './translation.js';

interface Replayed {
  readonly stem: Configuration[];
  readonly loop: Configuration[];
  /** Those of the stem. Stuttering counts as a rule of the default weight. */
  readonly rules: Rule[];
}

function isReportedAs(rule: Rule | undefined, reported: Step['rule']): boolean {
  if (!rule || !reported) return !rule && !reported;
  return rule.line === undefined || (rule.line === reported.line && rule.label === reported.label);
}

function showAll(configurations: readonly Configuration[]): string {
  return configurations.map((configuration) => `\n  ${show(configuration)}`).join('');
}

/** Checks that a trace starts in an initial configuration and takes only steps of the model. */
export function replay(subject: Subject, runs: Runs, trace: Trace<unknown> | undefined): Replayed {
  assert.ok(trace, 'there is no trace');
  const steps = [...trace.steps()];
  const run = steps.map((step) => fromStep(subject, step));
  assert.equal(trace.length, BigInt(run.length - 1), `the trace's length is not ${trace.length}`);
  if (!runs.isInitial(run[0])) assert.fail(`the trace starts in ${show(run[0])}`);
  const rules = run.slice(1).map((to, index) => {
    const { rule } = steps[index + 1];
    const fitting = runs.rulesBetween(run[index], to).filter((each) => isReportedAs(each, rule));
    if (fitting.length === 0)
      assert.fail(`no last step by ${JSON.stringify(rule)}:${showAll(run.slice(0, index + 2))}`);
    return fitting[0] ?? { weight: 1 };
  });
  const stemLength = steps.findLastIndex(({ inLoop }) => !inLoop) + 1;
  assert.ok(stemLength > 0 && steps.slice(0, stemLength).every(({ inLoop }) => !inLoop), 'the loop is not last');
  assert.equal(trace.kind, stemLength < run.length ? 'lasso' : 'path');
  return {
    stem: run.slice(0, stemLength),
    loop: run.slice(stemLength),
    rules: rules.slice(0, stemLength - 1),
  };
}

export function checkWitness({ stem, loop }: Replayed, target: Formula): void {
  assert.equal(loop.length, 0, 'a witness has a loop');
  if (!satisfies(stem.at(-1), target)) assert.fail(`the trace misses the target:${showAll(stem)}`);
}

/** A shortest stem does not end with a step that ends the loop as well. */
export function checkEarliestLoop({ stem, loop }: Replayed): void {
  const run = [...stem, ...loop].map(show);
  if (stem.length > 1 && run[stem.length - 2] === run.at(-2) && run[stem.length - 1] === run.at(-1))
    assert.fail(`the stem goes into the loop:${showAll(stem)}\nloop:${showAll(loop)}`);
}

export function checkCounterexample({ stem, loop }: Replayed, runs: Runs, formula: Formula): void {
  assert.ok(loop.length > 0, 'a counterexample has no loop');
  const fail = (reason: string) => assert.fail(`${reason}:${showAll(stem)}\nloop:${showAll(loop)}`);
  const { run, loopStart } = unroll(runs, stem, loop, patternsIn(formula)) ?? fail('the loop cannot repeat');
  if (truthAlong(run, loopStart, formula)[0]) fail('the lasso satisfies the formula');
}
