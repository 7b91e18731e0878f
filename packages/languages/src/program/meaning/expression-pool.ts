import {
  and,
  cached,
  type Expression,
  FALSE,
  not,
  or,
  type Reference,
  reference,
  substitute,
  TRUE,
  TripleIndex,
  tick,
  type Variable,
  xor,
} from '@moped/system';

/** Builds each expression once, so that equal ones are identical. All operands must come from the same pool. */
export class ExpressionPool {
  private readonly ids = new Map<Expression, number>();
  private readonly chains = new Map<string, Expression>();
  /** The chains of two operands, which most are, by their kind and those operands' ids. */
  private readonly pairNumbers = new TripleIndex();
  private readonly pairs: Expression[] = [];
  private readonly negations = new Map<Expression, Expression>();
  private readonly tests = new Map<Variable, Map<string, Expression>>();
  private readonly currents = new Map<Variable, Reference>();
  private readonly primes = new Map<Expression, Expression>();

  idOf(expression: Expression): number {
    tick();
    let id = this.ids.get(expression);
    if (id === undefined) {
      id = this.ids.size;
      this.ids.set(expression, id);
    }
    return id;
  }

  current(variable: Variable): Reference {
    let made = this.currents.get(variable);
    if (!made) {
      made = reference(variable);
      this.currents.set(variable, made);
      this.primes.set(made, reference(variable, 'next'));
    }
    return made;
  }

  next(variable: Variable): Reference {
    return this.primes.get(this.current(variable)) as Reference;
  }

  reference({ variable, copy }: Omit<Reference, 'kind'>): Reference {
    return copy === 'current' ? this.current(variable) : this.next(variable);
  }

  /** A condition on one variable, made once for each key. */
  named(variable: Variable, key: string, make: () => Expression): Expression {
    return cached(
      cached(this.tests, variable, () => new Map()),
      key,
      make,
    );
  }

  not(operand: Expression): Expression {
    let made = this.negations.get(operand);
    if (!made) {
      made = not(operand);
      this.negations.set(operand, made);
    }
    return made;
  }

  chain(kind: 'and' | 'or' | 'xor', operands: readonly Expression[]): Expression {
    if (
      operands.length === 2 &&
      operands[0].kind !== 'constant' &&
      operands[1].kind !== 'constant' &&
      operands[0] !== operands[1]
    )
      return this.pair(kind, operands[0], operands[1]);
    if (kind === 'xor') return this.share(xor(operands));
    const neutral = kind === 'and' ? TRUE : FALSE;
    if (operands.length === 2)
      return operands[0] === neutral
        ? operands[1]
        : operands[1] === neutral || operands[1].kind !== 'constant'
          ? operands[0]
          : operands[1];
    const distinct = [...new Set(operands)];
    return this.share(kind === 'and' ? and(distinct) : or(distinct));
  }

  and(...operands: Expression[]): Expression {
    return this.chain('and', operands);
  }

  or(...operands: Expression[]): Expression {
    return this.chain('or', operands);
  }

  iff(left: Expression, right: Expression): Expression {
    if (right.kind === 'constant') return right.value ? left : this.not(left);
    return this.not(this.chain('xor', [left, right]));
  }

  /** The same condition on the values after a rule. It must be over `current` values only. */
  primed(expression: Expression): Expression {
    let made = this.primes.get(expression);
    if (made) return made;
    if (expression.kind === 'not') made = this.not(this.primed(expression.operand));
    else if ('operands' in expression)
      made = this.chain(
        expression.kind,
        expression.operands.map((part) => this.primed(part)),
      );
    else made = substitute(expression, { reference: ({ variable }) => this.next(variable) });
    this.primes.set(expression, made);
    return made;
  }

  /** The parts of a conjunction or of a negated disjunction. */
  conjuncts(condition: Expression): Expression[] {
    const isSplit =
      condition === TRUE || condition.kind === 'and' || (condition.kind === 'not' && condition.operand.kind === 'or');
    if (!isSplit) return [condition];
    const seen = new Set<Expression>();
    const parts: Expression[] = [];
    const split = (part: Expression) => {
      if (part === TRUE || seen.has(part)) return;
      seen.add(part);
      if (part.kind === 'and') for (const operand of part.operands) split(operand);
      else if (part.kind === 'not' && part.operand.kind === 'or')
        for (const operand of part.operand.operands) split(this.not(operand));
      else parts.push(part);
    };
    split(condition);
    return parts;
  }

  private pair(kind: 'and' | 'or' | 'xor', left: Expression, right: Expression): Expression {
    const number = this.pairNumbers.intern(kind.charCodeAt(0), this.idOf(left), this.idOf(right));
    if (number === this.pairs.length) this.pairs.push({ kind, operands: [left, right] });
    return this.pairs[number];
  }

  private share(made: Expression): Expression {
    if (made.kind === 'not') return this.not(this.share(made.operand));
    if (!('operands' in made)) return made;
    if (made.operands.length === 2) return this.pair(made.kind, made.operands[0], made.operands[1]);
    let key: string = made.kind;
    for (const operand of made.operands) key += ` ${this.idOf(operand)}`;
    const known = this.chains.get(key);
    if (!known) this.chains.set(key, made);
    return known ?? made;
  }
}
