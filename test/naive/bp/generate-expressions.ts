import type { Random } from '../random.js';
import type { Expression } from './tree.js';

export function variable(name: string, primed = false): Expression {
  return { op: 'variable', name, primed };
}

/** `stars` is the share of `*` among its leaves, against 10 for `leaves`. */
export function randomExpression(random: Random, leaves: readonly Expression[], depth: number, stars = 1): Expression {
  if (depth === 0) {
    return random.oneOf<Expression>(
      [leaves.length > 0 ? 10 : 0, () => random.pick(leaves)],
      [1, () => ({ op: 'constant', value: random.chance(0.5) })],
      [stars, () => ({ op: '*' })],
    );
  }
  const operand = () => randomExpression(random, leaves, random.between(0, depth - 1), stars);
  return random.oneOf<Expression>(
    [4, () => ({ op: '!', operands: [operand()] })],
    [7, () => ({ op: random.pick(['=', '!=', '&', '&', '^', '|', '|', '=>']), operands: [operand(), operand()] })],
    [1, () => ({ op: '?:', operands: [operand(), operand(), operand()] })],
  );
}

/** What may be assigned, passed or returned. */
export function randomValue(random: Random, leaves: readonly Expression[]): Expression {
  const operand = () => randomExpression(random, leaves, random.pick([0, 0, 1, 1, 2]), 0.5);
  return random.oneOf<Expression>(
    [7, operand],
    [2, () => ({ op: 'constant', value: random.chance(0.5) })],
    [1, () => ({ op: 'schoose', operands: [operand(), operand()] })],
  );
}
