import { type Bdd, FALSE, TRUE } from '@moped/bdd';
import { and, type Expression, Meter, Numbering, type Proposer, referencesOf, type Solution } from '@moped/system';
import { Sketch } from '../encoding/sketch.js';

const ORDERS = ['dependency', 'blockwise', 'interleaved'] as const;
const FIRST_STEPS = 1 << 16;

/** Finds the values that saturation ignored, with diagrams as it would have. A trace often asks the same again. */
export function proposeByDiagrams(): Proposer {
  const numbers = new Numbering<Expression>();
  const answers = new Map<string, Solution | undefined>();
  return (conditions, known) => {
    const values = conditions.flatMap(referencesOf).map(({ variable, copy }) => known(variable, copy));
    const key = `${conditions.map((condition) => numbers.numberOf(condition))} ${values}`;
    if (!answers.has(key)) answers.set(key, solveInAnyOrder(and(conditions), known));
    return answers.get(key);
  };
}

function solveInAnyOrder(condition: Expression, known: Solution): Solution | undefined {
  for (let steps = FIRST_STEPS; ; steps *= 4) {
    for (const order of ORDERS) {
      const sketch = new Sketch([condition], new Meter(), order);
      const outcome = sketch.bdd.withStepBudget(steps, () => ({ solution: solveIn(sketch, condition, known) }));
      if (outcome) return outcome.solution;
    }
  }
}

function solveIn(sketch: Sketch, condition: Expression, known: Solution): Solution | undefined {
  const fixed = new Map<number, Bdd>();
  for (const { variable, copy } of referencesOf(condition)) {
    const value = known(variable, copy);
    if (value === undefined) continue;
    for (const [position, digit] of sketch.digitsOf(variable, copy).entries())
      fixed.set(digit, (value >> BigInt(position)) & 1n ? TRUE : FALSE);
  }
  const model = sketch.bdd.pickModel(sketch.encoder(fixed).encode(condition));
  return (
    model &&
    ((variable, copy) =>
      sketch.digitsOf(variable, copy).reduceRight((value, digit) => 2n * value + (model.get(digit) ? 1n : 0n), 0n))
  );
}
