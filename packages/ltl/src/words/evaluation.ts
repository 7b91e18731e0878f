import type { Formula } from '../formula.js';
import { type LassoWord, type Letter, readBackwards, type Word } from './lasso-word.js';

/** At one position: 1 for each subformula that holds there. */
type Truths = Uint8Array;

/** Evaluates the formula by its definition, with nothing in common with the translation. */
export function holdsOn(formula: Formula, { stem, loop }: LassoWord, poll?: () => void): boolean {
  const numbers = numberSubformulas(formula);
  const subformulas = [...numbers.keys()];
  const step = (letter: Letter, next: Truths) => {
    poll?.();
    const now = new Uint8Array(subformulas.length);
    const at = (truths: Truths) => (part: Formula) => truths[numbers.get(part) as number] === 1;
    const [holdsNow, holdsNext] = [at(now), at(next)];
    for (const [number, part] of subformulas.entries())
      now[number] = Number(truthOf(part, letter, holdsNow, holdsNext));
    return now;
  };
  const before = (word: Word, truths: Truths) => readBackwards(word, truths, step, (each) => each.join(''));

  // Once its operands are right at the loop's start, one turn from its extreme value makes a subformula right there.
  const depths = subformulas.map(() => 0);
  for (const [number, part] of subformulas.entries())
    depths[number] = operandsOf(part).reduce(
      (most, operand) => Math.max(most, depths[numbers.get(operand) as number] + 1),
      0,
    );
  let atLoop: Truths = new Uint8Array(subformulas.length);
  for (let depth = 0; depth <= depths[subformulas.length - 1]; depth++)
    atLoop = before(
      loop,
      atLoop.map((truth, number) => (depths[number] < depth ? truth : Number(isGreatestFixpoint(subformulas[number])))),
    );
  return before(stem, atLoop)[subformulas.length - 1] === 1;
}

/** For a formula without temporal operators. */
export function holdsIn(formula: Formula, letter: Letter): boolean {
  const known = new Map<Formula, boolean>();
  const holds = (part: Formula): boolean => {
    if (!known.has(part)) known.set(part, truthOf(part, letter, holds, holds));
    return known.get(part) === true;
  };
  return holds(formula);
}

function operandsOf(formula: Formula): readonly Formula[] {
  if (formula.kind === 'unary') return [formula.operand];
  return formula.kind === 'binary'
    ? [formula.left, formula.right]
    : formula.kind === 'junction'
      ? formula.operands
      : [];
}

/** Operands first. */
function numberSubformulas(formula: Formula, numbers = new Map<Formula, number>()): Map<Formula, number> {
  if (numbers.has(formula)) return numbers;
  for (const operand of operandsOf(formula)) numberSubformulas(operand, numbers);
  return numbers.set(formula, numbers.size);
}

function isGreatestFixpoint(formula: Formula): boolean {
  return 'operator' in formula && ['G', 'R', 'W'].includes(formula.operator);
}

function truthOf(
  formula: Formula,
  letter: Letter,
  now: (part: Formula) => boolean,
  next: (part: Formula) => boolean,
): boolean {
  if (formula.kind === 'constant') return formula.value;
  if (formula.kind === 'atom') return letter.has(formula.atom);
  switch (formula.operator) {
    case '&&':
      return formula.operands.every(now);
    case '||':
      return formula.operands.some(now);
    case '!':
      return !now(formula.operand);
    case 'X':
      return next(formula.operand);
    case 'F':
      return now(formula.operand) || next(formula);
    case 'G':
      return now(formula.operand) && next(formula);
    case '->':
      return !now(formula.left) || now(formula.right);
    case '<->':
      return now(formula.left) === now(formula.right);
    case 'U':
    case 'W':
      return now(formula.right) || (now(formula.left) && next(formula));
    case 'R':
    case 'M':
      return now(formula.right) && (now(formula.left) || next(formula));
  }
}
