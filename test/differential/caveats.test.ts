import assert from 'node:assert/strict';
import { check } from '@moped/checker';
import { linesThatCutOffViolations } from '../naive/checking/cut-off.js';
import { holdsOnAllRuns } from '../naive/checking/ltl.js';
import { representatives, someRunEnds } from '../naive/checking/reachability.js';
import { Runs } from '../naive/checking/runs.js';
import { randomSubject } from '../naive/families.js';
import { printFormula } from '../naive/queries/print.js';
import { apply, FALSE } from '../naive/semantics/formulas.js';
import { differential } from './campaign.js';

/**
 * Formulas over distinct propositions, so that a path has violated one exactly if its negation has no obligation left.
 * With each comes its premise.
 */
function randomClaim(random, subject) {
  const [a, b] = [random.pick(subject.names), subject.condition(random)].map((letter) =>
    random.chance(0.6) ? apply('!', letter) : letter,
  );
  const always = (formula) => apply('G', formula);
  return random.pick([
    [always(a)],
    [always(b)],
    [apply('X', always(b))],
    [apply('W', b, a)],
    [apply('U', a, b)],
    [apply('&&', always(b), apply('F', a))],
    [always(apply('F', a))],
    [always(apply('->', a, apply('X', b))), a],
    [always(apply('->', b, apply('F', a))), b],
  ]);
}

function caveatQuestion(random, subject) {
  const { model } = subject;
  const [formula, premise] = randomClaim(random, subject);
  const stutter = random.chance(0.3);
  const [runs, plain] = [new Runs(model, { stutter }), new Runs(model)];
  const holds = holdsOnAllRuns(runs, formula);
  const lineAt = (at) => model.placeAt(at)?.line;
  const failing = representatives(plain).filter((at) => model.canFailAssertion(at));
  const cutOff = linesThatCutOffViolations(plain, formula, lineAt);
  const hasRun = !holdsOnAllRuns(runs, FALSE);
  const ignoresRuns = !stutter && someRunEnds(plain);
  const predicted = {
    'cut-off': cutOff.size > 0,
    'failed-assertion': failing.length > 0,
    'no-run': !hasRun && !ignoresRuns,
    'runs-end': ignoresRuns,
    vacuous: premise && hasRun && holdsOnAllRuns(runs, apply('G', apply('!', premise))),
  };
  const kinds =
    model.initial.length === 0 ? ['no-start'] : Object.keys(predicted).filter((kind) => holds && predicted[kind]);
  const endViolates = ignoresRuns && !holdsOnAllRuns(new Runs(model, { stutter: true }), formula);
  const query = { kind: random.chance(0.3) ? 'ctl' : 'ltl', formula: printFormula(formula, random) };
  return {
    asked: query,
    options: { strict: true, finiteRuns: stutter ? 'stutter' : undefined },
    answers: kinds.length > 0 ? kinds : ['none'],
    verify(source, options) {
      const { verdict, caveats } = check(source, query, options);
      assert.equal(verdict, holds ? 'YES' : 'NO');
      const aboutRuns = caveats.filter(({ kind }) => kind !== 'undefined' && kind !== 'out-of-scope');
      assert.deepEqual(aboutRuns.map(({ kind }) => kind).sort(), kinds);
      for (const { kind, message, location } of caveats) {
        if (kind === 'cut-off')
          assert(cutOff.has(Number(/statement on line (\d+)/.exec(message)?.[1] ?? location.line)), message);
        if (kind === 'failed-assertion')
          assert(
            failing.some((at) => lineAt(at) === location.line),
            message,
          );
        if (kind !== 'runs-end') continue;
        assert.equal(message.includes('every run ends'), !hasRun, message);
        assert.equal(message.includes('violates'), endViolates, message);
      }
    },
  };
}

for (const family of ['Boolean Programs', 'programs with integers']) {
  differential(`caveats in ${family}`, {
    models: 150,
    answers: ['none', 'cut-off', 'failed-assertion', 'runs-end'],
    variants: () => [{}],
    subject: (random) => randomSubject(random, family, { bounded: random.chance(0.5) }),
    question: caveatQuestion,
  });
}
