import { Arithmetic, type Bdd, type BddManager, type BddVariable, type BitVector, FALSE, TRUE } from '@moped/bdd';
import {
  type Element,
  type Expression,
  InternalError,
  LIMITS,
  type Possibility,
  type Reference,
  reference,
  type Term,
  tick,
} from '@moped/system';
import { copies, type Layout, NEXT, SAVED } from './layout.js';

/** The BDD variables of a mentioned value, least significant first. */
export type Binding = (mentioned: Reference) => readonly BddVariable[];

const OPERATIONS = {
  '+': 'add',
  '-': 'subtract',
  '*': 'multiply',
  '/': 'divide',
  '<<': 'shiftLeft',
  min: 'minimum',
  '&': 'and',
  '|': 'or',
  '^': 'xor',
} as const;

/** Turns expressions into diagrams. It remembers its results, so it must not outlive a safe point. */
export class ExpressionEncoder {
  private readonly arithmetic: Arithmetic;
  private readonly known = new Map<Expression, Bdd>();

  constructor(
    private readonly bdd: BddManager,
    private readonly layout: Layout,
    private readonly bind: Binding,
    /** Constants in place of some BDD variables. */
    private readonly fixed?: ReadonlyMap<BddVariable, Bdd>,
  ) {
    this.arithmetic = new Arithmetic(bdd, LIMITS.termBits + 2);
  }

  /** Connectives nest deepest, so each takes a single call. */
  encode(expression: Expression): Bdd {
    const { bdd, known } = this;
    tick();
    let made = known.get(expression);
    if (made !== undefined) return made;
    if (expression.kind === 'and' || expression.kind === 'or') {
      const operands: Bdd[] = [];
      for (let at = 0; at < expression.operands.length; at++) operands.push(this.encode(expression.operands[at]));
      made = expression.kind === 'and' ? bdd.andAll(operands) : bdd.orAll(operands);
    } else made = expression.kind === 'not' ? bdd.not(this.encode(expression.operand)) : this.build(expression);
    known.set(expression, made);
    return made;
  }

  private build(expression: Expression): Bdd {
    const { arithmetic } = this;
    switch (expression.kind) {
      case 'constant':
        return expression.value ? TRUE : FALSE;
      case 'variable':
        return this.digit(this.bind(expression)[0]);
      case 'bit':
        return this.digit(this.bind(expression.of)[expression.position]);
      case 'element':
        return arithmetic.equalsConstant(this.select(expression), 1n);
      case 'xor':
        return this.parity(expression.operands);
      case 'compare':
        return arithmetic.compare(expression.operator, this.term(expression.left), this.term(expression.right));
      case 'possible':
        return this.possibility(expression);
      default:
        throw new InternalError('a stack test was left in a system');
    }
  }

  /** By halves, since one operand after another may each have to pass through all the others. */
  private parity(operands: readonly Expression[]): Bdd {
    if (operands.length === 1) return this.encode(operands[0]);
    const middle = operands.length >> 1;
    return this.bdd.xor(this.parity(operands.slice(0, middle)), this.parity(operands.slice(middle)));
  }

  private digit(variable: BddVariable): Bdd {
    return this.fixed?.get(variable) ?? this.bdd.literal(variable);
  }

  private term(term: Term): BitVector {
    tick(term.kind === 'variable' ? term.variable.bits : 1);
    switch (term.kind) {
      case 'number':
        return this.arithmetic.constant(term.value);
      case 'variable':
        return this.arithmetic.unsigned(this.bind(term).map((variable) => this.digit(variable)));
      case 'element':
        return this.select(term);
      case 'arithmetic': {
        const [operation, left, right] = [OPERATIONS[term.operator], this.term(term.left), this.term(term.right)];
        const isBitwise = operation === 'and' || operation === 'or' || operation === 'xor';
        return isBitwise ? this.arithmetic.bitwise(operation, left, right) : this.arithmetic[operation](left, right);
      }
      case 'wrap':
        return this.arithmetic.wrap(this.term(term.operand), term.bits, term.isSigned);
      case 'conditional':
        return this.arithmetic.choose(this.encode(term.condition), this.term(term.whenTrue), this.term(term.whenFalse));
    }
  }

  private select({ elements, first, index, copy }: Element): BitVector {
    return this.arithmetic.select(
      this.term(index),
      first,
      elements.map((element) => this.term(reference(element, copy))),
    );
  }

  private possibility({ operand, scopes }: Possibility): Bdd {
    const { bdd, layout } = this;
    const inner = new ExpressionEncoder(
      bdd,
      layout,
      (mentioned) =>
        mentioned.copy === 'current'
          ? this.bind(mentioned)
          : copies(
              layout.slotsOf(scopes[mentioned.copy], mentioned.variable),
              mentioned.copy === 'next' ? NEXT : SAVED,
            ),
      this.fixed,
    );
    return bdd.exists(inner.encode(operand), layout.everything(NEXT, SAVED));
  }
}
