import type { Random } from '../random.js';
import { unroll } from './lassos.js';
import type { Runs } from './runs.js';

const [WALKS, LONGEST_WALK, DEEPEST] = [25, 50, 9];

/** Some runs, as a stem and a loop that may deepen the stack. They are found by walking at random. */
export function sampleLassos(runs: Runs, random: Random) {
  const lassos = [];
  const starts = runs.steps(runs.start, DEEPEST);
  for (let walk = 0; walk < WALKS && starts.length > 0; walk++) {
    const path = [random.pick(starts).to];
    while (path.length < LONGEST_WALK) {
      const steps = runs.steps(path.at(-1), DEEPEST);
      if (steps.length === 0) break;
      const { to } = random.pick(steps);
      const knots = [...path.keys()].filter(
        (at) => path[at].state.key === to.state.key && path[at].stack.top === to.stack.top,
      );
      path.push(to);
      if (knots.length === 0) continue;
      const cut = random.pick(knots) + 1;
      const [stem, loop] = [path.slice(0, cut), path.slice(cut)];
      if (!unroll(runs, stem, loop, [])) continue;
      lassos.push({ stem, loop });
      if (random.chance(0.4)) break;
    }
  }
  return lassos;
}
