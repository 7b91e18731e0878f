import type { Calculation, Formula, Identifier, Order, VariableUse } from './tree.js';

const IMPLICATION = 0;
const EQUALITY = 4;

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
    case '=':
    case '==':
    case '!=':
      return EQUALITY;
    case '<<':
    case '>>':
      return 6;
    case '+':
    case '-':
      return 7;
    case '*':
    case '/':
    case '%':
      return 8;
    default:
      return 5;
  }
}

const KINDS = ['or', 'or', 'xor', 'and'] as const;

export function depthOf(formula: Formula): number {
  return 'depth' in formula ? formula.depth : 0;
}

export function depthAbove(operands: readonly Formula[]): number {
  let deepest = 0;
  for (const operand of operands) deepest = Math.max(deepest, depthOf(operand));
  return deepest + 1;
}

export function negation(operand: Formula, isTilde = false): Formula {
  return { kind: 'not', isTilde, operands: [operand], depth: depthOf(operand) };
}

export function variable(
  { name, start }: Identifier,
  isPrimed = false,
  operands: VariableUse['operands'] = [],
): VariableUse {
  return { kind: 'variable', name, start, isPrimed, operands, depth: operands.length > 0 ? depthAbove(operands) : 0 };
}

/** Two negations are kept, since they demand a Boolean. */
export function negated(operand: Formula, times: number, isTilde = false): Formula {
  if (times === 0) return operand;
  return negation(times % 2 === 1 ? operand : negation(operand, isTilde), isTilde);
}

export function binary(operator: Calculation | Order, start: number, ...operands: [Formula, Formula]): Formula {
  return { kind: 'binary', operator, start, operands, depth: depthAbove(operands) };
}

/** The tree of `operands[0] operators[0] operands[1] …`, whose operators stand at `starts`. It recurses over the levels only. */
export function applyPrecedence(
  operands: readonly Formula[],
  operators: readonly string[],
  starts: readonly number[] = [],
): Formula {
  const levels = operators.map(levelOf);
  let at = 0;

  /** Reads on from `operands[at]` while the operators are at least this tight. */
  function read(loosest: number): Formula {
    let left = operands[at];
    while (at < levels.length && levels[at] >= loosest) {
      const level = levels[at];
      const first = at;
      if (level > EQUALITY) {
        at++;
        left = binary(operators[first] as Calculation | Order, starts[first], left, read(level + 1));
        continue;
      }
      const parts = [level === IMPLICATION ? negation(left) : left];
      const relations: ('=' | '!=')[] = [];
      let isLogical = false;
      do {
        isLogical ||= operators[at].length > 1;
        if (level === EQUALITY) relations.push(operators[at] === '!=' ? '!=' : '=');
        at++;
        parts.push(read(level + 1));
      } while (level !== IMPLICATION && at < levels.length && levels[at] === level);
      const depth = depthAbove(parts);
      left =
        level === EQUALITY
          ? { kind: 'equality', operators: relations, operands: parts, depth }
          : { kind: KINDS[level], operands: parts, depth, isLogical };
    }
    return left;
  }

  return read(IMPLICATION);
}
