import type { Random } from '../random.js';
import { apply, FALSE, type Formula, type Proposition, stackProposition, TRUE } from '../semantics/formulas.js';
import type { Pattern } from '../semantics/patterns.js';
import type { Subject } from '../subject.js';
import { printPattern, randomFrameClass, randomStackPattern } from './patterns.js';

/** Makes the propositions of a query. */
export type Letters = () => Formula;

export function matching(pattern: Pattern): Proposition {
  return stackProposition(`stack(${printPattern(pattern)})`, pattern);
}

/** Draws from a few propositions, so that they recur within a formula. */
export function randomLetters(random: Random, subject: Subject, withPatterns: boolean): Letters {
  const pool = random.several(2, 4, () =>
    random.oneOf(
      [5, () => random.pick(subject.names)],
      [2, () => subject.condition(random)],
      [withPatterns ? 6 : 0, () => matching(randomStackPattern(random, subject.frameNames))],
    ),
  );
  return () => {
    const letter = random.pick(random.chance(0.04) ? [TRUE, FALSE] : pool);
    return random.chance(0.2) ? apply('!', letter) : letter;
  };
}

export function randomCombination(random: Random, letter: Letters, depth: number): Formula {
  if (depth === 0) return letter();
  const operand = () => randomCombination(random, letter, random.between(0, depth - 1));
  return apply(random.pick(['&&', '&&', '&&', '&&', '&&', '||', '->', '<->']), operand(), operand());
}

/** A value for `from` that admits no stack of more than two frames. */
export function randomShallowStart(random: Random, subject: Subject, letter: Letters): Formula {
  const parts = random.several(1, 2, () => randomFrameClass(random, subject.frameNames));
  return apply('&&', matching({ kind: 'sequence', parts }), letter());
}

function anyLtl(random: Random, letter: Letters, depth: number): Formula {
  if (depth === 0) return letter();
  const operand = () => anyLtl(random, letter, random.between(Math.max(0, depth - 2), depth - 1));
  return random.oneOf(
    [5, () => apply(random.pick(['!', 'X', 'X', 'F', 'F', 'G', 'G']), operand())],
    [3, () => apply(random.pick(['U', 'U', 'R', 'W', 'M']), operand(), operand())],
    [3, () => apply(random.pick(['&&', '||', '->', '<->']), operand(), operand())],
  );
}

/** A sequence of one shape, a chain of one operator, or many responses or fairness conditions. */
function longLtl(random: Random, letter: Letters): Formula {
  const nested = (most: number, around: (inner: Formula) => Formula) =>
    random.several(3, most, () => around).reduce((inner, wrap) => wrap(inner), letter());
  const and = (rest: Formula) => apply('&&', letter(), rest);
  const next = (rest: Formula) => apply('X', rest);
  const often = () => apply('G', apply('F', letter()));
  const whenever = (then: Formula) => apply('G', apply('->', letter(), then));
  const stage = random.pick<(rest: Formula) => Formula>([
    (rest) => apply('F', and(rest)),
    (rest) => apply('F', and(next(rest))),
    (rest) => apply('F', and(next(and(next(rest))))),
    (rest) => apply('U', letter(), and(next(rest))),
  ]);
  const operator = random.pick(['U', 'U', 'W', 'R'] as const);
  const formula = random.oneOf(
    [4, () => nested(5, stage)],
    [1, () => whenever(nested(3, stage))],
    [1, () => apply('G', nested(3, stage))],
    [1, () => nested(4, (inner) => apply(operator, letter(), inner))],
    [1, () => nested(4, (inner) => apply(operator, inner, letter()))],
    [1, () => nested(4, (others) => apply('&&', whenever(apply('F', letter())), others))],
    [1, () => nested(4, (goal) => apply('->', often(), goal))],
  );
  return random.chance(0.4) ? apply('!', formula) : formula;
}

/** Many are of any shape; the others are specification patterns, whose verdicts depend on more of the model. */
export function randomLtl(random: Random, letter: Letters): Formula {
  const often = () => apply('G', apply('F', letter()));
  const whenever = (then: Formula) => apply('G', apply('->', letter(), then));
  return random.oneOf(
    [8, () => anyLtl(random, letter, random.between(1, 4))],
    [2, () => longLtl(random, letter)],
    [1, often],
    [1, () => apply('F', apply('G', letter()))],
    [1, () => apply('->', random.chance(0.5) ? often() : apply('&&', often(), often()), often())],
    [1, () => whenever(apply('F', letter()))],
    [2, () => whenever(random.several(1, 3, () => 'X' as const).reduce((f: Formula, op) => apply(op, f), letter()))],
    [2, () => whenever(anyLtl(random, letter, 2))],
  );
}

/** With one to five suffixes. */
export function randomCaret(random: Random, letter: Letters): Formula {
  let count = 0;
  const withSuffixes = (part) => {
    if (part.op === 'proposition') return part;
    const suffix = /[A-Z]/.test(part.op) && random.chance(0.7) && count++ < 5 && random.pick(['^a', '^a', '^c', '^-']);
    return { ...part, suffix: suffix || undefined, operands: part.operands.map(withSuffixes) };
  };
  const inner = withSuffixes(anyLtl(random, letter, random.between(1, 3)));
  if (count === 0) return randomCaret(random, letter);
  const guarded = apply('->', letter(), inner);
  return random.pick([
    inner,
    apply('G', inner),
    apply('G', guarded),
    apply('F', inner),
    apply('G', apply('F', inner)),
    apply('F', apply('G', guarded)),
  ]);
}

function quantified(random: Random, letter: Letters, depth: number): Formula {
  const inner = () => (depth > 0 && random.chance(0.6) ? quantified(random, letter, depth - 1) : letter());
  const path = random.oneOf(
    [4, () => apply(random.pick(['X', 'F', 'G']), randomCombination(random, inner, random.pick([0, 0, 1])))],
    [1, () => apply('U', inner(), inner())],
    [2, () => anyLtl(random, inner, 2)],
  );
  return apply(random.pick(['A', 'E']), path);
}

export function randomCtl(random: Random, letter: Letters): Formula {
  const state = () => quantified(random, letter, random.between(0, 2));
  return random.oneOf(
    [6, state],
    [2, () => apply(random.pick(['&&', '||', '->', '<->']), random.chance(0.5) ? letter() : state(), state())],
    [1, () => apply('!', state())],
    [1, () => apply(random.pick(['X', 'F', 'G']), state())],
  );
}
