import assert from 'node:assert/strict';
import { type ConfigurationSet, configurations, type SetQuery } from '@moped/checker';
import { type Membership, predecessors, reachable, violating } from '../naive/checking/sets.js';
import { FAMILIES, randomSubject } from '../naive/families.js';
import { randomCombination, randomLetters, randomLtl } from '../naive/queries/generate.js';
import { printFormula } from '../naive/queries/print.js';
import type { Random } from '../naive/random.js';
import { framesOf, keyOf, show } from '../naive/semantics/configurations.js';
import { apply } from '../naive/semantics/formulas.js';
import type { Subject } from '../naive/subject.js';
import { differential, type Question } from './campaign.js';
import { type Probe, randomProbe } from './probes.js';
import { chooseRuns } from './questions.js';
import { fromReported } from './translation.js';

const MEMBERS_LISTED = 3;

interface Operand {
  readonly query: SetQuery;
  readonly has: Membership;
}

function checkMembers(subject: Subject, set: ConfigurationSet, has: Membership, hits: readonly Probe[]): void {
  const members = set.members(MEMBERS_LISTED).map((member) => fromReported(subject, member));
  assert.ok(members.length <= MEMBERS_LISTED, 'too many members are listed');
  assert.equal(set.isEmpty(), members.length === 0, 'isEmpty() contradicts members()');
  assert.equal(new Set(members.map(keyOf)).size, members.length, 'a member is listed twice');
  for (const member of members) {
    const callsBelow = framesOf(member.stack).every(
      (frame, index) => !index || subject.model.suspended.includes(frame),
    );
    assert.ok(callsBelow && subject.model.exists(member) && has(member), `${show(member)} should not be listed`);
  }
  const depths = members.map(({ stack }) => stack.depth);
  assert.deepEqual(
    depths,
    depths.toSorted((a, b) => a - b),
    'the members are not listed shortest first',
  );
  for (const { pattern } of hits) assert.ok(depths[0] <= pattern.stack.length, 'the shortest member is not listed');
}

/** About one set, or the intersection of two. */
function setQuestion(random: Random, subject: Subject): Question {
  const { model } = subject;
  const letter = randomLetters(random, subject, random.chance(0.3));
  const stutter = random.chance(0.5);
  const from = random.chance(0.1) ? apply('&&', random.pick(subject.targets), letter()) : undefined;
  const { runs, options } = chooseRuns(random, subject, { from, stutter });
  const target = random.chance(0.5) ? random.pick(subject.targets) : randomCombination(random, letter, 1);
  const ltl = randomLtl(random, letter);
  const formula = printFormula(ltl, random);
  const violates = violating(model, ltl, stutter);
  const sets: Operand[] = [
    { query: { set: 'initial' }, has: (at) => runs.isInitial(at) },
    { query: { set: 'reachable' }, has: reachable(runs) },
    { query: { set: 'predecessors', target: printFormula(target, random) }, has: predecessors(model, target) },
    { query: { set: 'violating', formula }, has: violates },
    { query: { set: 'reachable-violating', formula }, has: (at) => reachable(runs)(at) && violates(at) },
  ];
  const operands = random.sample(sets, random.pick([1, 1, 1, 2]));
  const has: Membership = (at) => operands.every((operand) => operand.has(at));
  const probes = random.several(5, 5, () => randomProbe(random, subject));
  const hits = probes.filter(({ fitting }) => fitting.some(has));

  return {
    asked: { intersectionOf: operands.map(({ query }) => query) },
    options,
    answers: probes.map((probe) => (hits.includes(probe) ? 'YES' : 'NO')),
    verify(source, allOptions) {
      const set = operands
        .map(({ query }) => configurations(source, query, allOptions))
        .reduce((a, b) => a.intersect(b));
      for (const probe of probes) {
        const expected = hits.includes(probe);
        assert.equal(set.has(probe.pattern), expected, `has(${JSON.stringify(probe.pattern)}) should be ${expected}`);
      }
      checkMembers(subject, set, has, hits);
    },
  };
}

for (const family of FAMILIES) {
  differential(`sets of configurations in ${family}`, {
    models: 20,
    questionsPerModel: 2,
    subject: (random) =>
      randomSubject(random, family, {
        bounded: random.chance(0.5),
        uniformResults: true,
        checkpoints: random.chance(0.15),
        rewriting: random.chance(0.15),
      }),
    question: setQuestion,
  });
}
