import {
  type Copy,
  constant,
  type Element,
  type Expression,
  FALSE,
  LIMITS,
  limitExceeded,
  literal,
  type Reference,
  type Term,
  TRUE,
  unsigned,
  type Variable,
} from '@moped/system';
import { tooManyConditions } from '../../text/quantifiers.js';
import type * as bp from '../grammar/tree.js';
import { type Extras, Resolver, type Tables } from '../lowering/resolver.js';
import type { Frame, Typed } from '../lowering/variables.js';
import { Arithmetic } from './arithmetic.js';
import { type Amount, Outcomes, type Truth } from './outcomes.js';
import { tokenOf } from './syntax.js';

type Syntax<Kind> = bp.Formula & { readonly kind: Kind };
type Use = bp.VariableUse | Syntax<'element'>;
export type Twins = 'locals' | 'choices';

const NO_AMOUNT: Amount = { cases: [], failures: [] };
const EITHER: Truth = { canBeTrue: TRUE, canBeFalse: TRUE, failures: [] };
const STEPS_PER_POLL = 1024;

/** Checks the types in one phrase, and works out what its formulas can yield. After a mistake that means nothing. */
export class Evaluator {
  readonly outcomes: Outcomes;
  readonly arithmetic: Arithmetic;
  private readonly resolver: Resolver;
  private readonly bound = new Map<string, bigint>();
  private readonly reportedBefore: number;
  /** The product of the enclosing quantifiers' ranges, and the bodies so far. */
  private copies = 1;
  private expanded = 0;
  private readonly conditions = new Set<Expression>();
  private steps = 0;
  private twins: Twins | undefined;

  constructor(
    readonly tables: Tables,
    readonly frame: Frame | undefined,
    private readonly extras: Extras = 'none',
  ) {
    this.outcomes = new Outcomes(tables.actions.pool);
    this.arithmetic = new Arithmetic(this.outcomes, tables.reporter);
    this.resolver = new Resolver(tables, frame, extras);
    this.reportedBefore = tables.reporter.diagnostics.items.length;
  }

  /** From now on `l$` may stand: for another thread's local, or for either value. */
  allowTwins(as: Twins = 'locals'): this {
    this.resolver.allowsTwins = true;
    this.twins = as;
    return this;
  }

  get hasFailed(): boolean {
    return this.tables.reporter.diagnostics.items.length > this.reportedBefore;
  }

  truth(formula: bp.Formula): Truth {
    const { outcomes } = this;
    if (++this.steps % STEPS_PER_POLL === 0) this.tables.poll();
    if (this.typeOf(formula) === 'int') return this.notACondition(formula);
    switch (formula.kind) {
      case 'constant':
      case 'number':
        return outcomes.certain(constant(Boolean(formula.value)));
      case 'arbitrary':
        return EITHER;
      case 'stack':
        return outcomes.certain(this.resolver.stackTest(formula));
      case 'variable':
      case 'primed':
      case 'element': {
        if (this.twins === 'choices' && this.twinNamed(formula.name)) return EITHER;
        const { cases, failures } = this.read(formula);
        const tests = cases.map(({ guard, term }) => ({ guard, condition: term as Reference | Element }));
        return this.arithmetic.testing(tests, failures);
      }
      case 'not':
        return outcomes.negated(this.truth(formula.operand));
      case 'binary':
        return this.compare(formula.operator as bp.Order, formula.operands, tokenOf(formula));
      case 'equality':
        return this.equality(formula);
      case 'quantified':
        return this.expand(formula);
    }
    const operands = formula.operands.map((operand) => this.truth(operand));
    const [first, second, third] = operands;
    if (formula.kind === 'conditional') return outcomes.select(first, second, third);
    if (formula.kind === 'schoose') return outcomes.some([first, outcomes.all([outcomes.negated(second), EITHER])]);
    return formula.kind === 'xor'
      ? outcomes.parity(operands)
      : outcomes[formula.kind === 'and' ? 'all' : 'some'](operands);
  }

  amount(formula: bp.Formula): Amount {
    const { arithmetic } = this;
    const at = tokenOf(formula);
    if (this.typeOf(formula) === 'bool') return this.notAnInteger(formula);
    if (formula.kind === 'number') return arithmetic.exactly(literal(formula.value), at);
    if ('name' in formula) return this.read(formula);
    if (formula.kind === 'conditional') {
      const [condition, first, second] = formula.operands;
      return arithmetic.select(this.truth(condition), this.amount(first), this.amount(second));
    }
    if (formula.kind !== 'binary')
      return this.refuse(at, 'an arbitrary integer can only be assigned, passed or returned', "write 'x := *;' first");
    const [left, right] = formula.operands.map((operand) => this.amount(operand));
    return arithmetic.calculate(formula.operator as bp.Calculation, left, right, at);
  }

  /** The type of `0`, `1`, `*` and an unknown name is that of their place. */
  typeOf(formula: bp.Formula): 'bool' | 'int' | undefined {
    if (formula.kind === 'number') return formula.value > 1n ? 'int' : undefined;
    if (formula.kind === 'arbitrary') return undefined;
    if (formula.kind === 'binary') return /^[<>]=?$/.test(formula.operator) ? 'bool' : 'int';
    if (formula.kind === 'conditional') return this.typeOf(formula.operands[1]) ?? this.typeOf(formula.operands[2]);
    if (!('name' in formula)) return 'bool';
    const meaning = this.meaningOf(formula.name);
    if (typeof meaning === 'bigint') return 'int';
    return (meaning ?? this.tables.variables.lookUp(formula.name, this.frame) ?? this.twinNamed(formula.name))?.type;
  }

  /** Undefined after a mistake. `what` names the value in the message. */
  constant(formula: bp.Formula, what: string): bigint | undefined {
    const { cases, failures } = this.amount(formula);
    if (this.hasFailed) return undefined;
    const [only] = cases;
    if (cases.length === 1 && only.guard === TRUE && only.term.kind === 'number') return only.term.value;
    const certain = failures.find(({ condition }) => condition === TRUE);
    if (certain) this.refuse(certain.at, `${what} has no value`, `it is needed that ${certain.text}`);
    else this.refuse(tokenOf(formula), `${what} must be a constant`, "use numbers, and names from 'define'");
    return undefined;
  }

  /** The variable or array with this name, or undefined after a mistake. */
  variableOf(use: bp.Identifier, hasIndex: boolean): Typed | undefined {
    const { name } = use;
    const meaning = this.meaningOf(name);
    if (typeof meaning === 'bigint') {
      this.refuse(use, `'${name}' is a constant`, 'it takes no index, no prime and no new value');
      return undefined;
    }
    const plain = meaning ? undefined : this.resolver.lookUp(use);
    const typed = plain ? { ...plain, cells: [plain], first: undefined } : meaning;
    if (!typed || !hasIndex || typed.first !== undefined) return typed;
    this.refuse(use, `'${name}' is not an array`, 'remove the index');
    return undefined;
  }

  /** The values of an index that are in range. */
  index(formula: bp.Formula, { name, first = 0, cells }: Typed, at: bp.Identifier): Amount {
    const last = first + cells.length - 1;
    const text = `the index of '${name}' is from ${first} to ${last}`;
    return this.arithmetic.within(this.amount(formula), BigInt(first), BigInt(last), { kind: 'index', at, text });
  }

  /** The index must be in range. */
  cell({ first = 0, cells }: Typed, index: Term, copy: Copy): Reference | Element {
    if (index.kind !== 'number') return { kind: 'element', elements: cells, first, index, copy };
    return this.outcomes.pool[copy === 'current' ? 'current' : 'next'](cells[Number(index.value) - first]);
  }

  refuse(at: bp.Identifier, message: string, hint: string): Amount {
    this.tables.reporter.atName(at, message, hint);
    return NO_AMOUNT;
  }

  private meaningOf(name: string): Typed | bigint | undefined {
    return this.bound.get(name) ?? this.tables.variables.typedNamed(name, this.frame);
  }

  private twinNamed(name: string): Variable | undefined {
    const { variables } = this.tables;
    const mayBeTwin = this.twins && name.endsWith('$') && !variables.isKnown(name, this.frame);
    return mayBeTwin && this.tables.mayStartThreads() ? variables.twinNamed(name, this.frame) : undefined;
  }

  private read(use: Use): Amount {
    const { name } = use;
    const meaning = this.meaningOf(name);
    if (typeof meaning === 'bigint' && use.kind === 'variable') return this.arithmetic.exactly(literal(meaning), use);
    const typed = this.variableOf(use, use.kind === 'element');
    if (!typed) return NO_AMOUNT;
    const isPrimed = use.kind === 'element' ? use.isPrimed : use.kind === 'primed';
    if (isPrimed && this.extras !== 'primes')
      return this.refuse(use, `the new value of '${name}' can be used only after 'constrain'`, 'remove the prime');
    if (use.kind !== 'element' && typed.first !== undefined)
      return this.refuse(use, `the array '${name}' needs an index`, `as in '${name}[${typed.first}]'`);
    const { cases, failures } =
      use.kind === 'element' ? this.index(use.operands[0], typed, use) : this.arithmetic.exactly(literal(0n), use);
    const copy = isPrimed ? 'next' : 'current';
    return {
      cases: cases.map((each) => ({ ...each, ...unsigned(this.cell(typed, each.term, copy), typed.bits) })),
      failures,
    };
  }

  private compare(operator: bp.Order | '=' | '!=', operands: readonly bp.Formula[], at: bp.Identifier): Truth {
    const [left, right] = operands.map((operand) => this.amount(operand));
    return this.arithmetic.compare(operator, left, right, at);
  }

  /** Integers are compared in pairs. What is left is a parity, in which the order does not matter. */
  private equality({ operands, operators }: Syntax<'equality'>): Truth {
    const truths: Truth[] = [];
    let isNegated = false;
    for (let at = 0; at < operands.length; at++) {
      const pair = operands.slice(at, at + 2);
      const types = pair.map((operand) => this.typeOf(operand));
      const isClaimed = operators[at] === '!=' && operators[at + 1] === '=';
      if (pair.length === 2 && !isClaimed && types.includes('int') && !types.includes('bool'))
        truths.push(this.compare(operators[at++], pair, tokenOf(pair[0])));
      else if (types[0] === 'int' || (types[1] === 'int' && operands.length === 2)) return this.mismatch(pair[0]);
      else truths.push(this.truth(pair[0]));
      if (operators[at] === '=') isNegated = !isNegated;
    }
    const parity = this.outcomes.parity(truths);
    return isNegated ? this.outcomes.negated(parity) : parity;
  }

  private expand({ variable: { name }, operands: [from, to, body], isUniversal, start }: Syntax<'quantified'>): Truth {
    const low = this.constant(from, "a quantifier's bound") ?? 0n;
    const high = this.constant(to, "a quantifier's bound") ?? low;
    const { copies, expanded, bound } = this;
    // An empty range still has its body checked, once.
    const count = high < low ? 1 : Number(high - low + 1n);
    this.copies = copies * count;
    if (this.copies > LIMITS.quantifierExpansion || expanded + count > LIMITS.quantifierExpansion)
      throw limitExceeded(
        `the quantifiers of this statement expand to more than ${LIMITS.quantifierExpansion} copies`,
        this.tables.reporter.locate({ name: 'A', start }),
      );
    const outer = bound.get(name);
    const truths: Truth[] = [];
    while (truths.length < count && (truths.length === 0 || !this.hasFailed)) {
      bound.set(name, low + BigInt(truths.length));
      const truth = this.truth(body);
      truths.push(truth);
      if (
        truth.canBeTrue.kind !== 'constant' &&
        this.conditions.add(truth.canBeTrue).size > LIMITS.quantifiedConditions
      )
        throw tooManyConditions(this.tables.reporter.locate({ name: 'A', start }));
    }
    if (outer === undefined) bound.delete(name);
    else bound.set(name, outer);
    [this.copies, this.expanded] = [copies, Math.max(this.expanded, expanded + count)];
    return this.outcomes[isUniversal ? 'all' : 'some'](high < low ? [] : truths);
  }

  private mismatch(left: bp.Formula): Truth {
    const hint =
      left.kind === 'not' ? "'!' binds tightly: write '!(x = y)'" : "write 'x != 0' to make a Boolean of an integer";
    this.refuse(tokenOf(left), 'this compares an integer with a Boolean', hint);
    return this.outcomes.certain(FALSE);
  }

  private notACondition(formula: bp.Formula): Truth {
    const name = formula.kind === 'variable' ? formula.name : undefined;
    const hint =
      formula.kind === 'number'
        ? "an integer variable is declared as in 'decl int x(8);'"
        : `compare it, as in '${name ?? 'x'} != 0'`;
    this.refuse(tokenOf(formula), `expected a Boolean, but ${name ? `'${name}'` : 'this'} is an integer`, hint);
    return this.outcomes.certain(FALSE);
  }

  private notAnInteger(formula: bp.Formula): Amount {
    const name = formula.kind === 'variable' ? formula.name : undefined;
    const remedy = name ? `declare it as in 'int ${name}(8)', or write '${name} ? 1 : 0'` : "write 'condition ? 1 : 0'";
    const hint =
      formula.kind === 'not'
        ? "'!' binds tightly: write '!(x < y)'"
        : formula.kind === 'binary'
          ? "write 'x < y & y < z', or 'condition ? 1 : 0'"
          : remedy;
    return this.refuse(tokenOf(formula), `expected an integer, but ${name ? `'${name}'` : 'this'} is a Boolean`, hint);
  }
}
