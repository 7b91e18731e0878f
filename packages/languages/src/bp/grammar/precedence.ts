import type { Formula } from './tree.js';

const IMPLICATION = 0;

/** From the loosest operator to the tightest. */
function levelOf(operator: string): number {
  switch (operator) {
    case '=>':
    case '->':
      return IMPLICATION;
    case '|':
    case '||':
      return 1;
    case '^':
      return 2;
    case '&':
    case '&&':
      return 3;
    default:
      return 4;
  }
}

const KINDS = ['or', 'or', 'xor', 'and', 'xor'] as const;

export function depthOf(formula: Formula): number {
  if (formula.kind === 'not') return depthOf(formula.operand);
  return 'depth' in formula ? formula.depth : 0;
}

export function depthAbove(operands: readonly Formula[]): number {
  let deepest = 0;
  for (const operand of operands) deepest = Math.max(deepest, depthOf(operand));
  return deepest + 1;
}

export function negation(operand: Formula): Formula {
  return operand.kind === 'not' ? operand.operand : { kind: 'not', operand };
}

/** The tree of `operands[0] operators[0] operands[1] …`. It recurses over the levels only. */
export function applyPrecedence(operands: readonly Formula[], operators: readonly string[]): Formula {
  const levels = operators.map(levelOf);
  let at = 0;

  /** Reads on from `operands[at]` while the operators are at least this tight. */
  function read(loosest: number): Formula {
    let left = operands[at];
    while (at < levels.length && levels[at] >= loosest) {
      const level = levels[at];
      const parts = [level === IMPLICATION ? negation(left) : left];
      let isNegated = false;
      do {
        if (operators[at] === '=' || operators[at] === '==') isNegated = !isNegated;
        at++;
        parts.push(read(level + 1));
      } while (level !== IMPLICATION && at < levels.length && levels[at] === level);
      const chain: Formula = { kind: KINDS[level], operands: parts, depth: depthAbove(parts) };
      left = isNegated ? negation(chain) : chain;
    }
    return left;
  }

  return read(IMPLICATION);
}
