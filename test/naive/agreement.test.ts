import { expect, test } from 'vitest';
import { holdsInitially } from './checking/ctl.js';
import { configurationGraph, type Graph, type Node } from './checking/graph.js';
import { holdsOnAllRuns } from './checking/ltl.js';
import { leastWeight } from './checking/reachability.js';
import { Runs, TooLarge } from './checking/runs.js';
import { FAMILIES, randomSubject } from './families.js';
import { randomLetters, randomLtl } from './queries/generate.js';
import { Random } from './random.js';
import { apply, type Formula, satisfies, truthAlong } from './semantics/formulas.js';
import { range } from './semantics/values.js';

function fewestSteps(graph: Graph, target: Formula): number {
  const distances = new Map(graph.initial.map((node) => [node, 0]));
  for (const [node, distance] of distances) {
    if (satisfies(node.at, target)) return distance;
    for (const next of node.successors) if (!distances.has(next)) distances.set(next, distance + 1);
  }
  return Infinity;
}

test.each(FAMILIES)('summaries agree with a search of all configurations: %s', (family) => {
  const verdicts = [];
  for (const seed of range(1, 40)) {
    const random = new Random(seed);
    const subject = randomSubject(random, family, { bounded: true, checkpoints: true, rewriting: seed % 3 === 0 });
    const runs = new Runs(subject.model, { stutter: random.chance(0.5) });
    const letter = randomLetters(random, subject, true);
    const [target, formula] = [letter(), randomLtl(random, letter)];
    try {
      const graph = configurationGraph(runs, Infinity);
      expect(
        leastWeight(runs, target, () => 1),
        `seed ${seed}`,
      ).toBe(fewestSteps(graph, target));
      verdicts.push(holdsOnAllRuns(runs, formula));
      expect(verdicts.at(-1), `seed ${seed}`).toBe(holdsInitially(graph, apply('A', formula)));
    } catch (error) {
      if (!(error instanceof TooLarge)) throw error;
    }
  }
  expect(verdicts.filter((holds) => holds).length).toBeGreaterThan(5);
  expect(verdicts.filter((holds) => !holds).length).toBeGreaterThan(5);
});

test('the tableau agrees with direct evaluation on lassos', () => {
  const random = new Random(1);
  const subject = randomSubject(random, 'explicit systems', { bounded: true });
  const configurations = configurationGraph(new Runs(subject.model), Infinity).nodes.map(({ at }) => at);
  expect(configurations.length).toBeGreaterThan(3);
  for (const round of range(1, 400)) {
    const run = random.several(1, 6, () => random.pick(configurations));
    const loopStart = random.between(0, run.length - 1);
    const nodes = run.map((at, id): Node => ({ id, at, successors: new Set() }));
    for (const node of nodes) node.successors.add(nodes[node.id + 1] ?? nodes[loopStart]);
    const formula = randomLtl(random, randomLetters(random, subject, true));
    const [expected] = truthAlong(run, loopStart, formula);
    for (const quantifier of ['A', 'E'] as const) {
      expect(holdsInitially({ initial: [nodes[0]], nodes }, apply(quantifier, formula)), `round ${round}`).toBe(
        expected,
      );
    }
  }
});
