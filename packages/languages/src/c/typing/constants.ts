import { calculate, compare, literal, TRUE, wrap } from '@moped/system';
import type { Operator } from '../../program/form.js';
import type { Expression } from './tree.js';
import { isBoolean, sizeOf } from './types.js';

/** The value of an integer constant expression, or of an integer that is cast to a pointer. Overflow wraps, as in GCC. */
export function constantOf(expression: Expression): bigint | undefined {
  const { type } = expression;
  const value = type.kind === 'integer' || type.kind === 'pointer' ? exactly(expression) : undefined;
  if (value === undefined) return undefined;
  if (isBoolean(type)) return BigInt(value !== 0n);
  return wrap(value, type.kind === 'integer' ? type : { bits: 8 * (sizeOf(type) as number), isSigned: false });
}

function exactly(expression: Expression): bigint | undefined {
  switch (expression.kind) {
    case 'constant':
      return expression.value;
    case 'convert':
      return constantOf(expression.operands[0]);
    case 'address':
      return offsetOf(expression.operands[0]);
    case 'not':
      return both(expression.operands[0], expression.operands[0], (value) => BigInt(value === 0n));
    case 'arithmetic':
      return both(...expression.operands, (a, b) => operate(expression.operator, a, b));
    case 'compare':
      return both(...expression.operands, (a, b) =>
        BigInt(compare(expression.operator, literal(a).term, literal(b).term) === TRUE),
      );
    case 'conditional': {
      const condition = constantOf(expression.operands[0]);
      return condition === undefined ? undefined : constantOf(expression.operands[condition ? 1 : 2]);
    }
    case 'and':
    case 'or': {
      const decisive = expression.kind === 'or';
      for (const operand of expression.operands) {
        const value = constantOf(operand);
        if (value === undefined) return undefined;
        if (Boolean(value) === decisive) return BigInt(decisive);
      }
      return BigInt(!decisive);
    }
    default:
      return undefined;
  }
}

function both(left: Expression, right: Expression, combine: (a: bigint, b: bigint) => bigint | undefined) {
  const a = constantOf(left);
  const b = a === undefined || left === right ? a : constantOf(right);
  return a === undefined || b === undefined ? undefined : combine(a, b);
}

/** Undefined where it has no value, whatever the type. */
export function operate(operator: Operator, a: bigint, b: bigint): bigint | undefined {
  if (operator === '%') return b === 0n ? undefined : a % b;
  if ((operator === '<<' || operator === '>>') && (b < 0n || b >= 128n)) return undefined;
  return operator === '>>' ? a >> b : calculate(operator, a, b);
}

/** Of a part of an object at a constant address, as in `&((struct s *)0)->member`. */
function offsetOf(part: Expression): bigint | undefined {
  if (part.kind === 'member') {
    const base = offsetOf(part.operands[0]);
    return base === undefined ? undefined : base + BigInt(part.member.offset);
  }
  if (part.kind !== 'element' && part.kind !== 'dereference') return undefined;
  const base = (part.kind === 'element' ? offsetOf : constantOf)(part.operands[0]);
  const index = constantOf(part.operands[1]);
  return base === undefined || index === undefined ? undefined : base + index * BigInt(sizeOf(part.type) ?? 0);
}
