import {
  type Bounded,
  bitsOf,
  type ComparisonOperator,
  type Copy,
  cached,
  combineBounded,
  conditional,
  type Element,
  type Expression,
  InternalError,
  literal,
  type Term,
  unsigned,
  type Variable,
  wrapped,
} from '@moped/system';
import { all, any } from './smt.js';

/** Gives a text of some sort a name. */
export type Namer = (sort: string, text: string) => string;

/** The texts for variables: a Boolean, or an unsigned bit-vector. */
export interface Reader {
  value(variable: Variable, copy: Copy): string;
  digit(variable: Variable, copy: Copy, position: number): string;
}

/** A signed bit-vector that is wide enough for every value of its term, so that nothing wraps. */
interface Vector {
  readonly text: string;
  readonly width: number;
  readonly bounds: Bounded;
  /** Where this is false, `text` means nothing. */
  readonly isDefined: string;
}

const OPERATIONS = {
  '+': 'bvadd',
  '-': 'bvsub',
  '*': 'bvmul',
  '/': 'bvsdiv',
  '<<': 'bvshl',
  '&': 'bvand',
  '|': 'bvor',
  '^': 'bvxor',
} as const;
const COMPARISONS = { '<': 'bvslt', '<=': 'bvsle', '=': '=', '!=': 'distinct', '>=': 'bvsge', '>': 'bvsgt' } as const;

/** A longer text gets a name, so that a shared subexpression is not written again and again. */
const MAX_INLINE_LENGTH = 160;

/** Stands for a term that never has a value. */
const NEVER: Vector = { ...constant(0n), isDefined: 'false' };

/** Writes the model's expressions in SMT-LIB. */
export class ExpressionWriter {
  private readonly truths = new Map<Expression, string>();
  private readonly vectors = new Map<Term, Vector | undefined>();

  constructor(
    private readonly reader: Reader,
    private readonly name: Namer,
  ) {}

  /** Connectives nest deepest, so each takes a single call. */
  truthOf(expression: Expression): string {
    let text = this.truths.get(expression);
    if (text !== undefined) return text;
    if (expression.kind === 'not') text = `(not ${this.truthOf(expression.operand)})`;
    else if ('operands' in expression) {
      text = `(${expression.kind}`;
      for (let at = 0; at < expression.operands.length; at++) text += ` ${this.truthOf(expression.operands[at])}`;
      text += ')';
    } else text = this.writeTruth(expression);
    text = this.shortened('Bool', text);
    this.truths.set(expression, text);
    return text;
  }

  private writeTruth(expression: Expression): string {
    const { reader } = this;
    switch (expression.kind) {
      case 'constant':
        return String(expression.value);
      case 'variable':
        return reader.value(expression.variable, expression.copy);
      case 'bit':
        return reader.digit(expression.of.variable, expression.of.copy, expression.position);
      case 'element':
        return any(this.choicesOf(expression).map(({ isChosen, value }) => all([isChosen, value])));
      case 'compare':
        return compare(expression.operator, this.vectorOf(expression.left), this.vectorOf(expression.right));
      default:
        throw new InternalError(`a certificate cannot state a condition of the kind '${expression.kind}'`);
    }
  }

  /** Undefined for a term that never has a value. */
  private vectorOf(term: Term): Vector | undefined {
    return cached(this.vectors, term, () => {
      const vector = this.writeVector(term);
      if (!vector) return undefined;
      const text = this.shortened(`(_ BitVec ${vector.width})`, vector.text);
      return { ...vector, text, isDefined: this.shortened('Bool', vector.isDefined) };
    });
  }

  private writeVector(term: Term): Vector | undefined {
    switch (term.kind) {
      case 'number':
        return constant(term.value);
      case 'variable':
        return stored(term, term.variable.bits, this.reader.value(term.variable, term.copy), 'true');
      case 'element': {
        const choices = this.choicesOf(term);
        const tests = choices.slice(1).map(({ isChosen, value }) => `(ite ${isChosen} ${value} `);
        const text = `${tests.join('')}${choices[0].value}${')'.repeat(tests.length)}`;
        return stored(term, term.elements[0].bits, text, any(choices.map(({ isChosen }) => isChosen)));
      }
      case 'wrap': {
        const operand = this.vectorOf(term.operand);
        if (!operand) return undefined;
        const kept = `((_ extract ${term.bits - 1} 0) ${widened(operand, Math.max(operand.width, term.bits))})`;
        const text = `((_ ${term.isSigned ? 'sign' : 'zero'}_extend 1) ${kept})`;
        return { text, width: term.bits + 1, bounds: wrapped(operand.bounds, term), isDefined: operand.isDefined };
      }
      case 'conditional': {
        const [first, second] = [term.whenTrue, term.whenFalse].map((each) => this.vectorOf(each) ?? NEVER);
        const choose = (a: string, b: string) => (a === b ? a : `(ite ${this.truthOf(term.condition)} ${a} ${b})`);
        const width = Math.max(first.width, second.width);
        const bounds = conditional(term.condition, first.bounds, second.bounds);
        const text = choose(widened(first, width), widened(second, width));
        return { text, width, bounds, isDefined: choose(first.isDefined, second.isDefined) };
      }
      case 'arithmetic': {
        const { operator } = term;
        const [left, right] = [this.vectorOf(term.left), this.vectorOf(term.right)];
        const bounds = combineBounded(operator, left?.bounds, right?.bounds, tooWide);
        if (!left || !right || !bounds) return undefined;
        const width = Math.max(left.width, right.width, widthOf(bounds));
        const demand = operator === '/' ? '!=' : operator === '<<' ? '>=' : undefined;
        const operands = `${widened(left, width)} ${widened(right, width)}`;
        return {
          text: operator === 'min' ? `(ite (bvslt ${operands}) ${operands})` : `(${OPERATIONS[operator]} ${operands})`,
          width,
          bounds,
          isDefined: all([left.isDefined, demand ? compare(demand, right, constant(0n)) : right.isDefined]),
        };
      }
    }
  }

  private choicesOf({ elements, first, index, copy }: Element): { isChosen: string; value: string }[] {
    const chosen = this.vectorOf(index);
    return elements.map((element, at) => ({
      isChosen: compare('=', chosen, constant(BigInt(first + at))),
      value: this.reader.value(element, copy),
    }));
  }

  private shortened(sort: string, text: string): string {
    return text.length > MAX_INLINE_LENGTH ? this.name(sort, text) : text;
  }
}

function constant(value: bigint): Vector {
  const bounds = literal(value);
  const width = widthOf(bounds);
  return { text: `(_ bv${BigInt.asUintN(width, value)} ${width})`, width, bounds, isDefined: 'true' };
}

function stored(term: Term, bits: number, text: string, isDefined: string): Vector {
  return { text: `(concat #b0 ${text})`, width: bits + 1, bounds: unsigned(term, bits), isDefined };
}

function compare(operator: ComparisonOperator, left: Vector | undefined, right: Vector | undefined): string {
  if (!left || !right) return 'false';
  const width = Math.max(left.width, right.width);
  const comparison = `(${COMPARISONS[operator]} ${widened(left, width)} ${widened(right, width)})`;
  return all([left.isDefined, right.isDefined, comparison]);
}

function widened({ text, width }: Vector, to: number): string {
  return to === width ? text : `((_ sign_extend ${to - width}) ${text})`;
}

/** The digits of the larger magnitude, and one for the sign. */
function widthOf(bounds: Bounded): number {
  return bitsOf(bounds) + 1;
}

function tooWide(): never {
  throw new InternalError('a term is wider than lowering allows');
}
