import assert from 'node:assert/strict';
import { type AssertionStatus, check, deadCode, type ModelSource, type Options, type Result } from '@moped/checker';
import type { ProgramMeaning } from '../naive/bp/meaning.js';
import { deadCodeOf, statusesOf } from '../naive/bp/survey.js';
import { leastWeight, representatives } from '../naive/checking/reachability.js';
import type { Random } from '../naive/random.js';
import type { Configuration } from '../naive/semantics/configurations.js';
import { proposition } from '../naive/semantics/formulas.js';
import type { Subject } from '../naive/subject.js';
import type { Question } from './campaign.js';
import { chooseRuns } from './questions.js';
import { checkWitness, replay } from './traces.js';

/** `inspect` is given each assertion that can fail, if traces were asked for. */
export function statusesAmong(
  expected: string[],
  asked: Options,
  inspect: (failure: AssertionStatus, result: Result, source: ModelSource) => void,
): Question {
  return {
    asked: { each: true },
    options: { each: true, ...asked },
    answers: expected.flatMap((line) => line.split(': ').slice(1)),
    verify(source, options) {
      const result = check(source, { kind: 'assertions' }, options);
      const { verdict, assertions } = result;
      const lines = assertions.map(({ location }) => location.line);
      assert.deepEqual(
        lines,
        lines.toSorted((a, b) => a - b),
      );
      const found = assertions.map(({ location, kind, status }) => `${location.line} ${kind}: ${status}`);
      assert.deepEqual([...new Set(found)].sort(), expected);
      assert.equal(verdict, expected.some((line) => line.endsWith('can fail')) ? 'YES' : 'NO');
      for (const assertion of assertions) {
        const { location, status, trace } = assertion;
        assert.equal(trace !== undefined, asked.trace && status === 'can fail', `the trace of line ${location.line}`);
        if (trace) inspect(assertion, result, source);
      }
    },
  };
}

export function statusesQuestion(random: Random, subject: Subject): Question {
  const model = subject.model as ProgramMeaning;
  const { runs } = chooseRuns(random, subject, {});
  const shortest = random.chance(0.2);
  const trace = shortest || random.chance(0.7);
  return statusesAmong(
    statusesOf(model, representatives(runs)),
    { trace, shortest },
    ({ location, kind, trace: own }) => {
      const failing = proposition(
        `a failure on line ${location.line}`,
        (at) => model.placeAt(at)?.line === location.line && model.failures(at).includes(kind),
      );
      checkWitness(replay(subject, runs, own), failing);
      if (shortest && kind === 'assert')
        assert.equal(
          Number(own.length),
          leastWeight(runs, failing, () => 1),
        );
    },
  );
}

export function deadCodeQuestion(random: Random, subject: Subject): Question {
  return deadCodeAmong(subject.model as ProgramMeaning, representatives(chooseRuns(random, subject, {}).runs));
}

export function deadCodeAmong(model: ProgramMeaning, reached: Configuration[]): Question {
  const { unreached, conditions } = deadCodeOf(model, reached);
  return {
    asked: { deadCode: true },
    answers: [...unreached.map(() => 'unreached'), ...conditions.map(({ always }) => `always ${always}`)],
    verify(source, options) {
      const report = deadCode(source, options as Options);
      assert.deepEqual(
        report.unreached.map(({ column: _, ...stretch }) => stretch),
        unreached,
      );
      assert.deepEqual(
        report.conditions.map(({ location: { line }, always }) => ({ line, always })),
        conditions,
      );
    },
  };
}
