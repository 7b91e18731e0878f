import { tick } from '../errors/polling.js';
import {
  type ArithmeticOperator,
  type ComparisonOperator,
  type Copy,
  calculate,
  type Element,
  type Expression,
  type Possibility,
  type StackTest,
  type Term,
  type Variable,
} from '../system/expression.js';
import { bitwiseRange, hullOf, isBitwise, type Range, wrappedRange } from '../system/ranges.js';

/** Undefined where the ranges leave both answers open. */
export type Truth = boolean | undefined;

export interface Environment {
  rangeOf(variable: Variable, copy: Copy): Range;
  /** Decides the conditions that depend on more than the variables' values. */
  decide(condition: StackTest | Possibility): Truth;
}

export function exactly(value: bigint): Range {
  return { low: value, high: value };
}

export function fullRange(variable: Variable): Range {
  return { low: 0n, high: (1n << BigInt(variable.bits)) - 1n };
}

/** What is known of a term: bounds for it, that it is certainly undefined, or nothing. */
type Estimate = Range | 'undefined' | 'unknown';

/** Evaluates over ranges of values. The answer is definite whenever every range is a single value. */
export function evaluate(root: Expression, environment: Environment): Truth {
  return new Evaluation(environment).truthOf(root);
}

/** Undefined unless the ranges settle it. */
export function calculated(term: Term, environment: Environment): bigint | undefined {
  const estimate = new Evaluation(environment).estimate(term);
  return typeof estimate !== 'string' && estimate.low === estimate.high ? estimate.low : undefined;
}

class Evaluation {
  private readonly known = new Map<Expression, Truth>();

  constructor(private readonly environment: Environment) {}

  truthOf(expression: Expression): Truth {
    tick();
    switch (expression.kind) {
      case 'constant':
        return expression.value;
      case 'variable':
      case 'element': {
        const estimate = this.estimate(expression);
        return estimate === 'undefined' ? false : estimate === 'unknown' ? undefined : digit(estimate, 0);
      }
      case 'bit':
        return digit(this.environment.rangeOf(expression.of.variable, expression.of.copy), expression.position);
      case 'not':
        return negate(this.truthOf(expression.operand));
      case 'compare':
        return compare(expression.operator, this.estimate(expression.left), this.estimate(expression.right));
      case 'possible':
      case 'stack':
        return this.environment.decide(expression);
      default:
        if (!this.known.has(expression)) this.known.set(expression, this.combine(expression.kind, expression.operands));
        return this.known.get(expression);
    }
  }

  private combine(kind: 'and' | 'or' | 'xor', operands: readonly Expression[]): Truth {
    let result: Truth = kind === 'and';
    for (const operand of operands) {
      const truth = this.truthOf(operand);
      if (kind !== 'xor' && truth === (kind === 'or')) return truth;
      if (truth === undefined) result = undefined;
      else if (kind === 'xor' && truth) result = negate(result);
    }
    return result;
  }

  estimate(term: Term): Estimate {
    tick();
    switch (term.kind) {
      case 'number':
        return exactly(term.value);
      case 'variable':
        return this.environment.rangeOf(term.variable, term.copy);
      case 'element':
        return this.element(term);
      case 'arithmetic':
        return arithmetic(term.operator, this.estimate(term.left), this.estimate(term.right));
      case 'wrap': {
        const operand = this.estimate(term.operand);
        return typeof operand === 'string' ? operand : wrappedRange(operand, term);
      }
      case 'conditional': {
        const truth = this.truthOf(term.condition);
        if (truth !== undefined) return this.estimate(truth ? term.whenTrue : term.whenFalse);
        const [first, second] = [this.estimate(term.whenTrue), this.estimate(term.whenFalse)];
        return typeof first === 'string' || typeof second === 'string' ? 'unknown' : hullOf(first, second);
      }
    }
  }

  private element({ elements, first, index, copy }: Element): Estimate {
    const at = this.estimate(index);
    if (typeof at === 'string') return at;
    if (at.high < first || at.low >= first + elements.length) return 'undefined';
    return at.low === at.high ? this.environment.rangeOf(elements[Number(at.low) - first], copy) : 'unknown';
  }
}

function negate(truth: Truth): Truth {
  return truth === undefined ? undefined : !truth;
}

function digit({ low, high }: Range, position: number): Truth {
  const shifted = low >> BigInt(position);
  return shifted === high >> BigInt(position) ? (shifted & 1n) === 1n : undefined;
}

function arithmetic(operator: ArithmeticOperator, left: Estimate, right: Estimate): Estimate {
  if (left === 'undefined' || right === 'undefined') return 'undefined';
  if (left === 'unknown' || right === 'unknown') return 'unknown';
  if (isBitwise(operator)) return bitwiseRange(operator, left, right);
  const isPartial = operator === '/' ? right.low <= 0n && right.high >= 0n : operator === '<<' && right.low < 0n;
  if (isPartial) return right.low === right.high ? 'undefined' : 'unknown';
  // Each other operator is monotone in one argument while the other is fixed, so the extremes lie in the corners.
  const corners = [left.low, left.high].flatMap((a) =>
    [right.low, right.high].map((b) => calculate(operator, a, b) as bigint),
  );
  corners.sort((a, b) => Number(a - b));
  return { low: corners[0], high: corners[3] };
}

function compare(operator: ComparisonOperator, left: Estimate, right: Estimate): Truth {
  if (left === 'undefined' || right === 'undefined') return false;
  if (left === 'unknown' || right === 'unknown') return undefined;
  const canBeLess = left.low < right.high;
  const canBeEqual = left.low <= right.high && right.low <= left.high;
  const canBeGreater = left.high > right.low;
  const [less, equal, greater] = OUTCOMES[operator];
  const canHold = (canBeLess && less) || (canBeEqual && equal) || (canBeGreater && greater);
  const canFail = (canBeLess && !less) || (canBeEqual && !equal) || (canBeGreater && !greater);
  return canHold && canFail ? undefined : canHold;
}

/** Whether a comparison holds when its left side is less, equal, greater. */
const OUTCOMES: Record<ComparisonOperator, readonly [boolean, boolean, boolean]> = {
  '<': [true, false, false],
  '<=': [true, true, false],
  '=': [false, true, false],
  '!=': [true, false, true],
  '>=': [false, true, true],
  '>': [false, false, true],
};
