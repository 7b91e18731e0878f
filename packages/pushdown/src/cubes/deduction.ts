import { type Expression, grown, type Reference } from '@moped/system';
import { type Clause, clauseOf, hasClause, type Literal, type Log } from './clauses.js';
import type { Cube } from './cube.js';

/** A condition speaks of more than Boolean variables. */
export class NotBoolean extends Error {}

/** Below this, conjunctions are not taken apart: shared parts could be met exponentially often. */
const MAX_SPLIT_DEPTH = 4;

/** Works out what one step's conditions mean for a cube: which choices they fix or equate, and what stays to be met. */
export class Deduction {
  /** Where a mentioned value stands. */
  literalAt: (mentioned: Reference) => Literal = () => 0;
  /** Expressions and clauses that were looked at. */
  effort = 0;
  log: Log | undefined = undefined;
  private clauses: readonly Clause[] = [];
  private added: Clause[] = [];
  private choices = 0;
  private firstFresh = 0;
  private hasFixedOld = false;
  private hasFailed = false;
  /** By choice, the literal that it equals, plus one. */
  private bindings = new Int32Array(256);
  private readonly bound: number[] = [];
  private readonly known = new Map<Expression, Literal>();

  constructor(private readonly logs: boolean) {}

  begin({ clauses, choices }: Cube): void {
    while (this.bound.length > 0) this.bindings[this.bound.pop() as number] = 0;
    if (this.known.size > 0) this.known.clear();
    if (choices >= this.bindings.length) this.bindings = grown(this.bindings, choices + 1);
    this.clauses = clauses;
    this.added = [];
    this.choices = this.firstFresh = choices;
    this.hasFixedOld = this.hasFailed = false;
    this.log = this.logs ? [] : undefined;
  }

  fresh(): Literal {
    if (this.choices === this.bindings.length) this.bindings = grown(this.bindings, this.choices + 1);
    return 2 * this.choices++;
  }

  resolve(given: Literal): Literal {
    let literal = given;
    for (let next = this.bindings[literal >> 1]; next !== 0; next = this.bindings[literal >> 1])
      literal = (next - 1) ^ (literal & 1);
    return literal;
  }

  /** The later choice gives way, so a copy shares the choice that it was made from. */
  equate(left: Literal, right: Literal): void {
    const one = this.resolve(left);
    const other = this.resolve(right);
    if (one >> 1 === other >> 1) {
      this.hasFailed ||= one !== other;
      return;
    }
    const later = Math.max(one, other);
    const earlier = Math.min(one, other);
    this.bindings[later >> 1] = (earlier ^ (later & 1)) + 1;
    this.bound.push(later >> 1);
    this.hasFixedOld ||= later >> 1 < this.firstFresh;
    this.log?.push([later, earlier ^ 1], [later ^ 1, earlier]);
  }

  demandSome(literals: readonly Literal[]): void {
    const clause = clauseOf(literals);
    if (clause && clause.length > 1) this.added.push(clause);
    else if (clause) this.equate(clause.length === 0 ? 0 : clause[0], 1);
  }

  /** `sign` is 1 to demand the opposite. */
  demand(condition: Expression, sign = 0, depth = 0): void {
    this.effort++;
    if (this.hasFailed) return;
    if (condition.kind === 'not') this.demand(condition.operand, sign ^ 1, depth);
    else if (!('operands' in condition) || depth > MAX_SPLIT_DEPTH) this.equate(this.literalOf(condition), sign ^ 1);
    else if (condition.kind === 'xor')
      this.equate(this.parityOf(condition.operands, 1), this.literalOf(condition.operands[0]) ^ sign ^ 1);
    else if ((condition.kind === 'and') === (sign === 0))
      for (const part of condition.operands) this.demand(part, sign, depth + 1);
    else this.demandSome(this.alternatives(condition.operands, sign));
  }

  /** The cube with these values, after all that follows by unit propagation. Undefined if that is a contradiction. */
  conclude(values: readonly Literal[], hasFresh: boolean): Cube | undefined {
    for (let seen = 0; seen !== this.bound.length && !this.hasFailed; ) {
      seen = this.bound.length;
      if (this.hasFixedOld) this.clauses = this.simplified(this.clauses);
      if (this.added.length > 0) this.added = this.simplified(this.added) as Clause[];
    }
    if (this.hasFailed) return undefined;
    const isNew = (clause: Clause) => {
      if (clause[clause.length - 1] >> 1 >= this.firstFresh) return true;
      this.effort += this.clauses.length >> 3;
      return !hasClause(this.clauses, clause);
    };
    const clauses = this.added.length > 0 ? this.clauses.concat(this.added.filter(isNew)) : this.clauses;
    const isChanged = this.hasFixedOld || (hasFresh && this.bound.length > 0);
    return { values: isChanged ? this.resolveAll(values) : values, clauses, choices: this.choices };
  }

  private resolveAll(values: readonly Literal[]): Literal[] {
    const resolved = values.slice();
    for (let at = 0; at < values.length; at++)
      if (this.bindings[values[at] >> 1] !== 0) resolved[at] = this.resolve(values[at]);
    return resolved;
  }

  private simplified(clauses: readonly Clause[]): readonly Clause[] {
    const { bindings } = this;
    let changed: Clause[] | undefined;
    this.effort += clauses.length >> 2;
    for (let at = 0; at < clauses.length; at++) {
      const clause = clauses[at];
      let index = 0;
      while (index < clause.length && bindings[clause[index] >> 1] === 0) index++;
      if (index === clause.length) changed?.push(clause);
      else {
        changed ??= clauses.slice(0, at);
        const rest = clauseOf(this.resolveAll(clause));
        if (rest && rest.length > 1) changed.push(rest);
        else if (rest) this.demandSome(rest);
      }
    }
    return changed ?? clauses;
  }

  /** Stops at one that holds. */
  private alternatives(operands: readonly Expression[], sign: number): Literal[] {
    const literals: Literal[] = [];
    for (let at = 0; at < operands.length; at++) {
      const literal = this.literalOf(operands[at]) ^ sign;
      if (literal === 1) return [1];
      literals.push(literal);
    }
    return literals;
  }

  /** An open condition gets a new choice, with clauses that tie it to its operands. So no cube is ever split. */
  private literalOf(expression: Expression): Literal {
    this.effort++;
    if (expression.kind === 'variable') return this.resolve(this.literalAt(expression));
    if (expression.kind === 'not') return this.literalOf(expression.operand) ^ 1;
    if (expression.kind === 'constant') return expression.value ? 1 : 0;
    if (!('operands' in expression)) throw new NotBoolean();
    let literal = this.known.get(expression);
    if (literal === undefined) {
      const sign = expression.kind === 'and' ? 1 : 0;
      literal =
        expression.kind === 'xor'
          ? this.parityOf(expression.operands, 0)
          : this.anyOf(this.alternatives(expression.operands, sign)) ^ sign;
      this.known.set(expression, literal);
    }
    return this.resolve(literal);
  }

  private anyOf(literals: readonly Literal[]): Literal {
    const clause = clauseOf(literals);
    if (!clause || clause.length <= 1) return clause ? (clause[0] ?? 0) : 1;
    const gate = this.fresh();
    this.added.push([...clause, gate ^ 1]);
    for (const literal of clause) this.added.push([literal ^ 1, gate]);
    return gate;
  }

  private parityOf(operands: readonly Expression[], first: number): Literal {
    let parity = 0;
    for (let at = first; at < operands.length; at++) {
      const literal = this.literalOf(operands[at]);
      if (parity < 2 || literal < 2 || parity >> 1 === literal >> 1) parity ^= literal;
      else {
        const gate = this.fresh();
        for (const signs of [0, 1, 2, 3])
          this.demandSome([parity ^ (signs & 1), literal ^ (signs >> 1), gate ^ (signs === 0 || signs === 3 ? 1 : 0)]);
        parity = gate;
      }
    }
    return parity;
  }
}
