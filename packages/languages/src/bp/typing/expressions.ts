import {
  type ComparisonOperator,
  type Copy,
  type Reference,
  reference,
  type Span,
  tick,
  type Variable,
} from '@moped/system';
import type * as form from '../../program/form.js';
import { ARBITRARY } from '../../program/form.js';
import { byHalves } from '../../program/halves.js';
import { counted, extentOf, type Identifier } from '../../program/reporter.js';
import type { ArrayVariable, Type } from '../../program/variables.js';
import { hasChoice, isComparison, tokenOf } from '../grammar/syntax.js';
import type * as bp from '../grammar/tree.js';
import { misplacedCall, mixedEquality, notACondition, notAnInteger, SYMBOLS, unknownName } from './mistakes.js';
import type { Namespace } from './namespace.js';

type Syntax<Kind> = bp.Formula & { readonly kind: Kind };

/** What a formula may contain in some statements only. `twins` are the `l$`. */
export interface Allowed {
  readonly primes?: boolean;
  readonly stackTests?: boolean;
  twins?(): boolean;
  /** The procedures that can be called. */
  readonly calls?: Callees;
}

export interface Callees {
  named(name: string): form.Signature | undefined;
  /** Reports if there is none, or it does not fit the call. */
  calleeOf(use: Identifier, valueCount: number, targetCount: number): form.Signature | undefined;
}

/** They stand in after a mistake. */
const NO_CONDITION: form.Condition = { kind: 'constant', value: false };
const NO_INTEGER: form.Integer = { kind: 'number', value: 0n, at: { start: 0, end: 0 } };

const not = (operand: form.Condition): form.Condition => ({ kind: 'not', operands: [operand] });

function bitwise(operator: form.Operator, chain: readonly form.Integer[], at: Span): form.Integer {
  return byHalves(chain, (first, second) => ({ kind: 'arithmetic', operator, operands: [first, second], at }));
}

export const holderOf = ({ name, index }: bp.Target) => `${index ? 'the element of ' : ''}'${name}'`;

/** The value, with the assertion that it fits its holder if that is an integer. */
export function fitted(value: form.Integer, type: Type | undefined, holder: string, at: Identifier): form.Integer {
  if (type?.type !== 'int') return value;
  const high = (1n << BigInt(type.bits)) - 1n;
  const check = { kind: 'overflow', at: extentOf(at), text: `${holder} gets a value from 0 to ${high}` } as const;
  return { kind: 'checked', operands: [value], low: 0n, high, check };
}

/** Resolves the names in formulas and checks their types. After a mistake, what it gives means nothing. */
export class ExpressionTyper {
  private counters: ReadonlyMap<string, form.Counter> | undefined = undefined;

  constructor(
    private readonly names: Namespace,
    private allowed: Allowed = {},
  ) {}

  /** `whole` is the formula that it is an operand of, for the message if it is an integer. */
  condition(formula: bp.Formula, whole?: bp.Formula): form.Condition {
    tick();
    const named =
      formula.kind === 'variable' && formula.depth === 0 && !formula.isPrimed
        ? this.meaningOf(formula.name)
        : undefined;
    // A Boolean scalar is by far the most frequent operand.
    if (typeof named === 'object' && 'isGlobal' in named && named.type === 'bool') return reference(named);
    if (this.typeOf(formula) === 'int') return this.refuse(...notACondition(formula, whole)) ?? NO_CONDITION;
    switch (formula.kind) {
      case 'constant':
      case 'number':
        return { kind: 'constant', value: Boolean(formula.value) };
      case 'arbitrary':
        return ARBITRARY;
      case 'stack':
        return this.stackTest(formula);
      case 'variable':
        return this.read(formula) ?? NO_CONDITION;
      case 'call':
        return this.results(formula, 1)[0] ?? NO_CONDITION;
      case 'not':
        return not(this.condition(formula.operands[0]));
      case 'binary':
        return this.compare(formula.operator as bp.Order, formula.operands, tokenOf(formula));
      case 'equality':
        return this.equality(formula);
      case 'quantified':
        return this.quantified(formula);
    }
    const operands: form.Condition[] = [];
    for (const operand of formula.operands) operands.push(this.condition(operand, formula));
    if (formula.kind === 'conditional')
      return { kind: 'conditional', operands: [operands[0], operands[1], operands[2]] };
    if (formula.kind !== 'schoose') return { kind: formula.kind, operands };
    return { kind: 'or', operands: [operands[0], { kind: 'and', operands: [not(operands[1]), ARBITRARY] }] };
  }

  integer(formula: bp.Formula): form.Integer {
    tick();
    if (this.typeOf(formula) === 'bool') return this.refuse(...notAnInteger(formula)) ?? NO_INTEGER;
    const at = extentOf(tokenOf(formula));
    if (formula.kind === 'number') return { kind: 'number', value: formula.value, at };
    if ('name' in formula) {
      const named = !formula.isPrimed && formula.operands.length === 0 ? this.meaningOf(formula.name) : undefined;
      if (typeof named === 'bigint') return { kind: 'number', value: named, at };
      return named && 'kind' in named ? named : (this.read(formula) ?? NO_INTEGER);
    }
    if (formula.kind === 'conditional') {
      const [condition, first, second] = formula.operands;
      return { kind: 'conditional', operands: [this.condition(condition), this.integer(first), this.integer(second)] };
    }
    if (formula.kind === 'not')
      return bitwise('^', [this.integer(formula.operands[0]), { kind: 'number', value: -1n, at }], at);
    if (formula.kind === 'call') return this.results(formula, 1)[0] ?? NO_INTEGER;
    if (formula.kind === 'and' || formula.kind === 'or' || formula.kind === 'xor')
      return bitwise(
        SYMBOLS[formula.kind],
        formula.operands.map((operand) => this.integer(operand)),
        at,
      );
    if (formula.kind !== 'binary')
      return (
        this.refuse(at, 'an arbitrary integer can only be assigned, passed or returned', "write 'x := *;' first") ??
        NO_INTEGER
      );
    const [left, right] = formula.operands;
    return {
      kind: 'arithmetic',
      operator: formula.operator as bp.Calculation,
      operands: [this.integer(left), this.integer(right)],
      at,
    };
  }

  /** What a holder of some type is given. `holder` names it. Without a type the value is discarded, and may have either. */
  value(formula: bp.Formula, type: Type | undefined, holder = '', at?: Identifier): form.Expression {
    if (formula.kind === 'arbitrary') return ARBITRARY;
    if ((type?.type ?? this.typeOf(formula)) !== 'int') return this.condition(formula);
    return fitted(this.integer(formula), type, holder, at ?? tokenOf(formula));
  }

  argumentsOf(values: readonly bp.Formula[], { name, parameters }: form.Signature): form.Expression[] {
    const holder = (parameter: Variable) =>
      parameter.type === 'int' ? `the parameter '${parameter.name}' of '${name}'` : '';
    return values.map((formula, at) => this.value(formula, parameters[at], holder(parameters[at])));
  }

  /** So many results of a call within an expression. After a mistake there are none. */
  results({ callee: use, operands, end }: Omit<Syntax<'call'>, 'kind' | 'depth'>, count: number): form.Result[] {
    const { allowed } = this;
    if (!allowed.calls) this.refuse(...misplacedCall(use));
    const callee = allowed.calls?.calleeOf(use, operands.length, count);
    if (!callee) return [];
    this.allowed = { calls: allowed.calls };
    const values = this.argumentsOf(operands, callee);
    this.allowed = allowed;
    const at = { start: use.start, end };
    return callee.results.map((_, position) => ({
      kind: 'result',
      callee,
      position,
      operands: position === 0 ? values : [],
      at,
    }));
  }

  /** One for each target. */
  assignedValues({ targets, values }: bp.Assignment, types: readonly (Type | undefined)[]): form.Expression[] {
    if (values.length === targets.length)
      return targets.map((target, at) =>
        this.value(values[at], types[at], types[at]?.type === 'int' ? holderOf(target) : '', target),
      );
    const message = `this assigns ${counted(values.length, 'value')} to ${counted(targets.length, 'variable')}`;
    this.refuse(targets[0], message, 'give one value for each variable');
    for (const value of values) this.value(value, undefined);
    return targets.map(() => ARBITRARY);
  }

  /** The type of `0`, `1`, `*` and an unknown name is that of their place. `&`, `|`, `^` and `~` have that of their operands. */
  typeOf(formula: bp.Formula): Type['type'] | undefined {
    switch (formula.kind) {
      case 'number':
        return formula.value > 1n ? 'int' : undefined;
      case 'arbitrary':
        return undefined;
      case 'binary':
        return isComparison(formula) ? 'bool' : 'int';
      case 'call':
        return this.allowed.calls?.named(formula.callee.name)?.results[0]?.type;
      case 'and':
      case 'or':
      case 'xor': {
        let type: Type['type'] | undefined;
        for (let at = 0; at < formula.operands.length && type !== 'bool'; at++)
          type = this.typeOf(formula.operands[at]) ?? type;
        return type && formula.isLogical ? 'bool' : type;
      }
      case 'not':
        return formula.isTilde ? this.typeOf(formula.operands[0]) : 'bool';
      case 'conditional':
        return this.typeOf(formula.operands[1]) ?? this.typeOf(formula.operands[2]);
      case 'variable': {
        const named = this.meaningOf(formula.name);
        return typeof named === 'bigint' || (named && 'kind' in named) ? 'int' : named?.type;
      }
      default:
        return 'bool';
    }
  }

  /** The variable, array or element that is named, or undefined after a mistake. */
  target(use: Identifier, index: bp.Formula | undefined, copy: Copy = 'current'): form.Target | undefined {
    const { name } = use;
    const named = this.meaningOf(name);
    if (named === undefined)
      return this.refuse(...unknownName(use, this.names, this.allowed.calls?.named(name) !== undefined));
    if (typeof named === 'bigint' || 'kind' in named)
      return this.refuse(use, `'${name}' is a constant`, 'it takes no index, no prime and no new value');
    if (!index) return named;
    if (!('cells' in named)) return this.refuse(use, `'${name}' is not an array`, 'remove the index');
    return { kind: 'element', array: named, copy, operands: [this.integer(index)], at: extentOf(use) };
  }

  refuse(at: Identifier | Span, message: string, hint: string): undefined {
    this.names.globals.reporter.error(at, message, hint);
  }

  private meaningOf(name: string): Variable | ArrayVariable | form.Counter | bigint | undefined {
    return (
      this.counters?.get(name) ??
      this.names.lookUp(name) ??
      (this.allowed.twins?.() ? this.names.twinNamed(name) : undefined)
    );
  }

  private read(use: bp.VariableUse): Reference | form.Element | undefined {
    const { name } = use;
    const copy = use.isPrimed ? 'next' : 'current';
    const target = this.target(use, use.operands[0], copy);
    if (copy === 'next' && !this.allowed.primes)
      return this.refuse(use, `the new value of '${name}' can be used only after 'constrain'`, 'remove the prime');
    if (target && 'cells' in target)
      return this.refuse(use, `the array '${name}' needs an index`, `as in '${name}[${target.first}]'`);
    return !target || 'kind' in target ? target : reference(target, copy);
  }

  private compare(operator: ComparisonOperator, [left, right]: readonly bp.Formula[], at: Identifier): form.Condition {
    return { kind: 'compare', operator, operands: [this.integer(left), this.integer(right)], at: extentOf(at) };
  }

  /** Integers are compared in pairs. What is left is a parity, in which the order does not matter. */
  private equality({ operands, operators }: Syntax<'equality'>): form.Condition {
    const parts: form.Condition[] = [];
    let isNegated = false;
    for (let at = 0; at < operands.length; at++) {
      const pair = operands.slice(at, at + 2);
      const types = pair.map((operand) => this.typeOf(operand));
      const isClaimed = operators[at] === '!=' && operators[at + 1] === '=';
      if (pair.length === 2 && !isClaimed && types.includes('int') && !types.includes('bool'))
        parts.push(this.compare(operators[at++], pair, tokenOf(pair[0])));
      else if (types[0] === 'int' || (types[1] === 'int' && operands.length === 2))
        return this.refuse(...mixedEquality(pair[0])) ?? NO_CONDITION;
      else parts.push(this.condition(pair[0]));
      if (operators[at] === '=') isNegated = !isNegated;
    }
    const parity = { kind: 'xor', operands: parts } as const;
    return isNegated ? not(parity) : parity;
  }

  private quantified({ variable, operands, isUniversal, start }: Syntax<'quantified'>): form.Condition {
    const [low, high] = [this.integer(operands[0]), this.integer(operands[1])];
    const { counters, allowed } = this;
    const choosing = operands.slice(0, 2).find(hasChoice);
    if (choosing)
      this.refuse(
        tokenOf(choosing),
        "a quantifier's bound cannot contain a choice",
        'store the bound in a variable first',
      );
    this.allowed = { ...allowed, calls: undefined };
    const counter = { kind: 'counter' } as const;
    this.counters = new Map(counters).set(variable.name, counter);
    const body = this.condition(operands[2]);
    [this.counters, this.allowed] = [counters, allowed];
    return { kind: 'quantified', isUniversal, counter, operands: [low, high, body], at: { start, end: start + 1 } };
  }

  private stackTest({ pattern, span }: Syntax<'stack'>): form.Condition {
    if (this.allowed.stackTests)
      return pattern ? { kind: 'stack', pattern, location: this.names.globals.reporter.locate(span) } : NO_CONDITION;
    const message = "'stack(…)' can stand only in the condition of 'if', 'elsif', 'while', 'assume' or 'assert'";
    return this.refuse({ name: 'stack', start: span.start }, message, "test it with 'if'") ?? NO_CONDITION;
  }
}
