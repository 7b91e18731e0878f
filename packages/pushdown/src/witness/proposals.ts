import { type Bdd, BddManager, FALSE, TRUE } from '@moped/bdd';
import {
  and,
  type Copy,
  type Expression,
  Numbering,
  type Poll,
  type Proposer,
  RuleTable,
  referencesOf,
  SKIP,
  type Solution,
  variablesOf,
} from '@moped/system';
import { ExpressionEncoder } from '../encoding/expressions.js';
import { CURRENT, copies, Layout, NEXT, SAVED } from '../encoding/layout.js';
import type { Strategy } from '../strategy.js';

const ROLE_OF = { current: CURRENT, next: NEXT, saved: SAVED } as const satisfies Record<Copy, number>;
const ORDERS = ['dependency', 'blockwise', 'interleaved'] as const;
const FIRST_STEPS = 1 << 16;

/** Finds the values that saturation ignored, with diagrams as it would have. A trace often asks the same again. */
export function proposeByDiagrams(poll: Poll): Proposer {
  const numbers = new Numbering<Expression>();
  const answers = new Map<string, Solution | undefined>();
  return (conditions, known) => {
    const values = conditions.flatMap(referencesOf).map(({ variable, copy }) => known(variable, copy));
    const key = `${conditions.map((condition) => numbers.numberOf(condition))} ${values}`;
    if (!answers.has(key)) answers.set(key, solveInAnyOrder(and(conditions), known, poll));
    return answers.get(key);
  };
}

function solveInAnyOrder(condition: Expression, known: Solution, poll: Poll): Solution | undefined {
  for (let steps = FIRST_STEPS; ; steps *= 4) {
    for (const order of ORDERS) {
      const bdd = new BddManager({ poll });
      const outcome = bdd.withStepBudget(steps, () => ({ solution: solveInOrder(bdd, condition, known, order) }));
      if (outcome) return outcome.solution;
    }
  }
}

function solveInOrder(
  bdd: BddManager,
  condition: Expression,
  known: Solution,
  order: Strategy['order'],
): Solution | undefined {
  const system = {
    controlCount: 1,
    symbolCount: 1,
    globals: variablesOf(condition),
    scopes: [[]],
    scopeOf: [0],
    actions: [SKIP],
    rules: new RuleTable(),
    start: { control: 0, symbol: 0 },
    initial: condition,
  };
  const layout = new Layout(bdd, system, { order, mapping: 'by-name' });
  const digitsOf = (variable: (typeof system.globals)[number], copy: Copy) =>
    copies(layout.slotsOf([], variable), ROLE_OF[copy]);
  const fixed = new Map<number, Bdd>();
  for (const { variable, copy } of referencesOf(condition)) {
    const value = known(variable, copy);
    if (value === undefined) continue;
    for (const [position, digit] of digitsOf(variable, copy).entries())
      fixed.set(digit, (value >> BigInt(position)) & 1n ? TRUE : FALSE);
  }
  const encoder = new ExpressionEncoder(bdd, layout, ({ variable, copy }) => digitsOf(variable, copy), fixed);
  const model = bdd.pickModel(encoder.encode(condition));
  return (
    model &&
    ((variable, copy) =>
      digitsOf(variable, copy).reduceRight((value, digit) => 2n * value + (model.get(digit) ? 1n : 0n), 0n))
  );
}
