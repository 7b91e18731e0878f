import { defineLayout } from './definitions.js';
import { initialiser } from './initialisers.js';
import { extreme, literal } from './literals.js';
import { macroUse, pasted, stringified } from './macros.js';
import { negation, type Operation, product, shift, upTo, withoutOverflow, withoutZero } from './operations.js';
import { Scope, type Variable } from './scope.js';
import {
  type Bounds,
  binary,
  cast,
  conditional,
  operand,
  POSTFIX,
  PREFIX,
  small,
  type Term,
  TRUTH,
  term,
  unary,
} from './terms.js';
import { opaque, plainOf } from './twin.js';
import {
  cellsOf,
  declaration,
  INT,
  type Integer,
  integer,
  isWideBitField,
  longBits,
  memberOf,
  type Place,
  postfix,
  type Type,
} from './types.js';
import type { Unit } from './unit.js';

/**
 * How a full expression may fail. It has only one way, so that the kind of the first fault does not depend on the order
 * in which operands are evaluated. A shift or a division has two, but a full expression has only one of these.
 */
export type Risk = 'none' | 'overflow' | 'shift' | 'division' | 'index' | 'pointer';

export interface Cell extends Place<Integer> {
  readonly of: Variable;
}

/** How many variables of 32 bits or more one statement may mention. */
const WIDE_VARIABLES = 4;

const COMPARISONS = ['==', '!=', '<', '<=', '>', '>='];

function drawRisk({ unit, random, variables }: Scope): Risk {
  if (!random.chance(unit.daring)) return 'none';
  const hasArray = variables.some((variable) => cellsOf(variable).some((cell) => cell.text.includes('[')));
  return random.oneOf<Risk>(
    [9, () => 'overflow'],
    [2, () => 'shift'],
    [3, () => 'division'],
    [hasArray ? 2 : 0, () => 'index'],
    [variables.some((variable) => variable.mayBeNull) ? 8 : 0, () => 'pointer'],
  );
}

/** Writes the parts of one full expression that have no side effects, within what the checker can afford. */
export class Expressions {
  constructor(
    readonly scope: Scope,
    readonly risk: Risk = drawRisk(scope),
    private readonly budget = { variables: WIDE_VARIABLES, products: 1 },
  ) {}

  /** For another part of the same full expression. */
  in(scope: Scope): Expressions {
    return new Expressions(scope, this.risk, this.budget);
  }

  get mayOverflow(): boolean {
    return this.risk === 'overflow' || this.wraps;
  }

  /** -fwrapv does not make an overflow a constant expression, which a static initialiser must be. */
  private get wraps(): boolean {
    return this.scope.unit.dialect.wrap && this.scope.depth > 0;
  }

  any(depth = 2): Term {
    if (depth <= 0) return this.leaf();
    const { unit, random } = this.scope;
    const inner = () => this.any(depth - random.between(1, 2));
    const arithmetic = () => {
      const { left, operator, right } = this.operation(inner(), inner);
      return binary(left, operator, right);
    };
    return random.oneOf(
      [this.risk === 'none' ? 12 : 30, arithmetic],
      [2, () => this.condition(depth)],
      [3, () => cast(random.chance(0.5) ? unit.anyInteger() : random.pick(unit.integers), inner())],
      [2, () => unary(random.pick(['~', '~', '!', '+']), inner())],
      [1.5, () => negation(inner(), this.mayOverflow)],
      [2, () => conditional(this.condition(depth - 1), inner(), inner())],
      [this.scope.depth > 0 ? 1.5 : 0, () => macroUse(unit, () => this.leaf())],
      [1, () => this.leaf()],
    );
  }

  condition(depth = 1): Term {
    const { random } = this.scope;
    const inner = () => this.any(depth - 1);
    const junction = () => binary(this.condition(depth - 1), random.pick(['&&', '||']), this.condition(depth - 1));
    return random.oneOf(
      [5, () => binary(inner(), random.pick(COMPARISONS), inner())],
      [2, () => binary(inner(), '&', small(random.pick([1, 2, 4])))],
      [1, () => (random.chance(0.5) ? unary('!', inner()) : inner())],
      [depth > 0 ? 2 : 0, junction],
    );
  }

  /** Chooses an operator and a right operand. The left one may come back converted. */
  operation(left: Term, any: () => Term): Operation {
    const { unit, random } = this.scope;
    const { risk, budget } = this;
    const checked = (operation: Operation) => (this.mayOverflow ? operation : withoutOverflow(operation));
    const costly = (share: number, make: () => Operation): [number, () => Operation] => [
      budget.products > 0 ? share : 0,
      () => {
        budget.products--;
        return make();
      },
    ];
    const leaf = () => this.leaf();
    const shifted = () => {
      const operation = shift(unit, left, random.pick(['<<', '>>']), leaf, risk === 'shift');
      return risk === 'shift' || this.wraps ? operation : withoutOverflow(operation);
    };
    const divided = () => {
      const operation = product(unit, left, random.pick(['/', '%']), leaf);
      if (risk !== 'division' && risk !== 'overflow') return withoutOverflow(withoutZero(operation));
      const chosen = risk === 'division' ? operation : withoutZero(operation);
      // -fwrapv leaves INT_MIN / -1 without a value.
      return this.wraps ? withoutOverflow(chosen) : chosen;
    };
    return random.oneOf<Operation>(
      [6, () => checked({ left, operator: random.pick(['+', '-']), right: any() })],
      [3, () => ({ left, operator: random.pick(['&', '|', '^', '^']), right: any() })],
      costly(2, () => checked(product(unit, left, '*', leaf))),
      costly(risk === 'shift' ? 40 : 3, shifted),
      costly(risk === 'division' ? 40 : 3, divided),
    );
  }

  /** A value from 0 to `most`. */
  upTo(most: number): Term {
    return upTo(this.scope.unit, this.read() ?? this.leaf(), most);
  }

  /** An integer part of one of the variables that this expression may use, if there is one. */
  cell(variables = this.scope.variables, hasFixedAddress = false): Cell | undefined {
    const { unit, random } = this.scope;
    const usable = variables.filter((variable) => !variable.mayBeNull || this.risk === 'pointer');
    if (usable.length === 0) return undefined;
    const share = (variable: Variable) => {
      if (variable.mayBeNull || (this.risk === 'index' && variable.type.kind === 'array')) return 10;
      return variable.indirect || variable.type.kind !== 'integer' ? 2 : 1;
    };
    const of = random.oneOf(...usable.map((each): [number, () => Variable] => [share(each), () => each]));
    let { text, type } = of;
    if (/^[a-z]\d+$/.test(text) && random.chance(0.02)) text = pasted(unit, text);
    // The statement mentions each cell that this one may be.
    let candidates = of.indirect ? 2 : 1;
    while (type.kind !== 'integer') {
      if (type.kind === 'struct') {
        const member = random.pick(type.members);
        [text, type] = [memberOf(text, member.name), member.type];
      } else {
        const isFixed = hasFixedAddress || this.budget.variables < 2 || random.chance(this.risk === 'index' ? 0 : 0.5);
        if (!isFixed) candidates *= type.length;
        const index = isFixed ? `${random.between(0, type.length - 1)}` : this.index(type.length, of);
        [text, type] = [`${postfix(text)}[${index}]`, type.element];
      }
    }
    this.budget.variables -= candidates * Math.min(1, Math.max(0.25, type.bits / 32));
    return { text, type, of };
  }

  valueOf({ text, type, of }: Cell): Term {
    const value = term(opaque(text), type, of.bounds, text.startsWith('*') ? PREFIX : POSTFIX);
    return isWideBitField(type) ? cast(type.base, value) : value;
  }

  initialiser(type: Type): string {
    const depth = type.kind === 'integer' ? 2 : 0;
    return initialiser(this.scope.unit, type, () => operand(this.any(depth)));
  }

  compoundLiteral(type: Type): string {
    const values = this.initialiser(type);
    return `(${declaration(type)})${values.startsWith('{') && type.kind !== 'integer' ? values : `{ ${values} }`}`;
  }

  /** The sanitizer knows the bounds of an array only where its type is at hand, so no pointer gets a bad index. */
  private index(length: number, array: Variable): string {
    const { random } = this.scope;
    const source = this.in(this.scope.only((variable) => variable !== array));
    if (this.risk !== 'index' || array.indirect) return opaque(source.upTo(length - 1).text);
    const index = source.upTo(length);
    return opaque((random.chance(0.3) ? binary(index, '-', small(1)) : index).text);
  }

  private read(): Term | undefined {
    const cell = this.budget.variables > 0 ? this.cell() : undefined;
    return cell && this.valueOf(cell);
  }

  private leaf(): Term {
    const { unit, random, variables } = this.scope;
    const pointers = this.budget.variables >= 2 ? variables.filter((variable) => variable.mayBeNull) : [];
    return random.oneOf(
      [28, () => this.read() ?? literal(unit)],
      [7, () => literal(unit)],
      [this.risk === 'overflow' ? 10 : 0, () => extreme(unit)],
      [1, () => this.size()],
      [pointers.length && 8, () => this.guardedRead(random.pick(pointers))],
    );
  }

  /** `p ? *p : 0` or `p && *p`. */
  private guardedRead(variable: Variable): Term {
    const { unit, random } = this.scope;
    const value = this.valueOf(this.cell([{ ...variable, mayBeNull: false }], true));
    const isSet = term(`(${variable.pointer}${random.pick(['', ' != 0'])})`, INT, TRUTH);
    const text = `(${isSet.text} && ${operand(value, PREFIX)})`;
    return random.chance(0.5) ? conditional(isSet, value, literal(unit)) : term(text, INT, TRUTH);
  }

  private size(): Term {
    const { unit, random } = this.scope;
    const parts = this.scope.parts();
    const unevaluated = () => new Expressions(this.scope, 'none');
    const text = random.oneOf(
      [2, () => `sizeof(${defineLayout(unit)})`],
      [unit.structs.length, () => `sizeof(${random.pick(unit.structs).name})`],
      [1, () => `sizeof(${unit.anyInteger().name}${random.pick(['', ' *', '[3]'])})`],
      [parts.length && 2, () => `sizeof ${random.pick(parts).text}`],
      [2, () => `sizeof(${plainOf(binary(unevaluated().any(1), '|', unevaluated().any(0)).text)})`],
      [1, () => `sizeof ${stringified(unit)}`],
    );
    const bounds: Bounds = { low: 1n, high: 4095n };
    return term(text, integer('size_t', longBits(unit.dialect.dataModel), false), bounds, PREFIX);
  }
}

/** For an object with static storage. The compiler evaluates it, so it must not fail and has no twin. */
export function constantInitialiser(unit: Unit, type: Type): string {
  const value = () => (unit.random.chance(0.85) ? literal(unit) : new Expressions(new Scope(unit), 'none').any(1));
  return initialiser(unit, type, () => plainOf(operand(value())));
}
