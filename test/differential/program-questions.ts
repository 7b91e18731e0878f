import assert from 'node:assert/strict';
import { check, deadCode, type Options } from '@moped/checker';
import type { ProgramMeaning } from '../naive/bp/meaning.js';
import { deadCodeOf, statusesOf } from '../naive/bp/survey.js';
import { leastWeight } from '../naive/checking/reachability.js';
import type { Random } from '../naive/random.js';
import { proposition } from '../naive/semantics/formulas.js';
import type { Subject } from '../naive/subject.js';
import type { Question } from './campaign.js';
import { chooseRuns } from './questions.js';
import { checkWitness, replay } from './traces.js';

export function statusesQuestion(random: Random, subject: Subject): Question {
  const model = subject.model as ProgramMeaning;
  const { runs } = chooseRuns(random, subject, {});
  const expected = statusesOf(model, runs);
  const shortest = random.chance(0.2);
  const trace = shortest || random.chance(0.7);
  return {
    asked: { each: true },
    options: { each: true, trace, shortest },
    answers: expected.flatMap((line) => line.split(': ').slice(1)),
    verify(source, options) {
      const { verdict, assertions } = check(source, { kind: 'assertions' }, options);
      const lines = assertions.map(({ location }) => location.line);
      assert.deepEqual(
        lines,
        lines.toSorted((a, b) => a - b),
      );
      const found = assertions.map(({ location, kind, status }) => `${location.line} ${kind}: ${status}`);
      assert.deepEqual([...new Set(found)].sort(), expected);
      assert.equal(verdict, expected.some((line) => line.endsWith('can fail')) ? 'YES' : 'NO');
      for (const { location, kind, status, trace: own } of assertions) {
        assert.equal(own !== undefined, trace && status === 'can fail', `the trace of line ${location.line}`);
        if (!own) continue;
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
      }
    },
  };
}

export function deadCodeQuestion(random: Random, subject: Subject): Question {
  const { unreached, conditions } = deadCodeOf(subject.model as ProgramMeaning, chooseRuns(random, subject, {}).runs);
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
