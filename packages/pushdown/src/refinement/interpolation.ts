import { type Bdd, FALSE, TRUE } from '@moped/bdd';
import { type Meter, variablesOf } from '@moped/system';
import { CURRENT, copies } from '../encoding/layout.js';
import { Sketch } from '../encoding/sketch.js';
import type { Step } from './slice.js';

/**
 * Why no values get through some steps, which are given last first: up to `most` small sets of them that are
 * contradictions. None if some values do. Steps that are `isFree` are taken rather than others.
 *
 * Going backwards gives the weakest interpolants: the values from which the rest can be passed. Going forwards again,
 * a step is taken only if the values so far would meet those without it (Esparza, Kiefer and Schwoon 2006).
 */
export function refutations(
  steps: readonly Step[],
  isFree: (step: Step) => boolean,
  most: number,
  meter: Meter,
): Step[] {
  const sketch = new Sketch(
    steps.map(({ condition }) => condition),
    meter,
  );
  const { bdd, layout } = sketch;
  const encoder = sketch.encoder();
  const [latest, earliest] = [new Map<number, number>(), new Map<number, number>()];
  const digits = steps.map(({ condition }) =>
    variablesOf(condition).flatMap((variable) => copies(layout.slotsOf([], variable), CURRENT)),
  );
  for (const [at, own] of digits.entries()) {
    for (const digit of own) {
      if (!latest.has(digit)) latest.set(digit, at);
      earliest.set(digit, at);
    }
  }
  const ending = (at: number, ends: Map<number, number>) =>
    bdd.variableSet(digits[at].filter((digit) => ends.get(digit) === at));

  const needed: Step[] = [];
  const onward: Bdd[] = [TRUE];
  for (let last = 0, at = 0, found = 0; at < steps.length && found < most; at++) {
    const earlier = bdd.andExists(onward[at], encoder.encode(steps[at].condition), ending(at, earliest));
    onward.push(earlier === FALSE ? TRUE : earlier);
    if (earlier !== FALSE) continue;
    for (let step = at, reached = TRUE; step >= last; step--) {
      const isTaken = isFree(steps[step]) || bdd.intersects(reached, onward[step]);
      if (isTaken) needed.push(steps[step]);
      reached = bdd.andExists(reached, isTaken ? encoder.encode(steps[step].condition) : TRUE, ending(step, latest));
    }
    last = at + 1;
    found++;
  }
  return needed;
}
