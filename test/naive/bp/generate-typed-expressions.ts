import type { Random } from '../random.js';
import { type Expression, QUANTIFIED, type Signature, scopeOf, type Type } from './tree.js';

export type Types = Record<string, Type | undefined>;

export const number = (value: number): Expression => ({ op: 'number', value });

/** Could it be read as a Boolean, as `0` and `1` can? */
function mayBeBoolean({ op, value, operands }: Expression): boolean {
  return op === '?:' ? operands.slice(1).every(mayBeBoolean) : op === 'number' && value < 2;
}

interface Permissions {
  readonly choose?: boolean;
  readonly prime?: boolean;
  /** The procedures that may be called, if they have one result. */
  readonly call?: readonly Signature[];
}

/** Makes well-typed expressions over some variables. */
export class TypedExpressions {
  constructor(
    private readonly random: Random,
    private readonly types: Types,
    private readonly may: Permissions = {},
  ) {}

  integer(depth: number): Expression {
    const { random } = this;
    const operand = () => this.integer(random.between(0, depth - 1));
    if (depth === 0) return this.call(true) || (random.chance(0.7) && this.use(true)) || number(random.between(0, 3));
    return random.oneOf<Expression>(
      [8, () => ({ op: random.pick(['+', '+', '-', '-', '*.', '/', '%']), operands: [operand(), operand()] })],
      [
        2,
        () => ({
          op: random.pick(['<<', '>>', '>>']),
          operands: [operand(), { op: '-', operands: [this.integer(0), number(1)] }],
        }),
      ],
      [4, () => this.bitwise(operand(), operand())],
      [1, () => ({ op: 'minus', operands: [operand()] })],
      [2.5, () => ({ op: '?:', operands: [this.condition(depth - 1), operand(), operand()] })],
    );
  }

  condition(depth: number): Expression {
    const { random } = this;
    const operand = () => this.condition(random.between(0, depth - 1));
    const side = () => this.integer(random.between(0, depth));
    const deeper = Math.sign(depth);
    const call = depth === 0 && this.call(false);
    if (call) return call;
    return random.oneOf<Expression>(
      [5, () => ({ op: random.pick(['=', '!=', '<', '<=', '>=', '>']), operands: [side(), side()] })],
      [2, () => this.use(false) ?? { op: 'constant', value: random.chance(0.5) }],
      [this.may.choose ? 1 : 0, () => ({ op: '*' })],
      [deeper, () => ({ op: '!', operands: [operand()] })],
      [
        6 * deeper,
        () => ({ op: random.pick(['&', '&', '|', '|', '=>', '^', '=', '!=']), operands: [operand(), operand()] }),
      ],
      [deeper, () => ({ op: '?:', operands: [operand(), operand(), operand()] })],
      [this.may.choose ? deeper / 2 : 0, () => ({ op: 'schoose', operands: [operand(), operand()] })],
      [1.5 * deeper, () => this.quantified(depth - 1)],
      [this.may.call?.length > 0 ? 3 + 6 * deeper : 0, () => this.guardedCall(operand)],
    );
  }

  value(type: Type | undefined): Expression {
    const { random } = this;
    if (this.may.choose && random.chance(0.15)) return { op: '*', bits: type?.bits };
    if (!type?.bits) return this.condition(random.pick([0, 0, 1, 2]));
    const value = this.integer(random.pick([0, 0, 1, 1, 2]));
    return random.oneOf<Expression>(
      [4, () => value],
      [3, () => ({ op: '%', operands: [value, number(2 ** type.bits)] })],
      [3, () => this.bitwise(value, number(2 ** type.bits - 1), '&.')],
    );
  }

  argumentsOf({ parameters, types }: Signature): Expression[] {
    const may = { ...this.may, call: this.random.chance(0.3) ? this.may.call : [] };
    return parameters.map((name) => new TypedExpressions(this.random, this.types, may).value(types[name]));
  }

  index({ first = 0, length }: Type): Expression {
    const { random } = this;
    const scalars = Object.entries(this.types).filter(([, type]) => !type?.length || random.chance(0.2));
    const plain = new TypedExpressions(random, Object.fromEntries(scalars), this.may);
    return random.chance(0.3)
      ? number(first + random.between(0, length - 1))
      : plain.integer(random.pick([0, 0, 0, 1]));
  }

  private quantified(depth: number): Expression {
    const { random } = this;
    const inner = new TypedExpressions(
      random,
      { ...this.types, [QUANTIFIED]: { bits: 2 } },
      { choose: this.may.choose },
    );
    const certain = new TypedExpressions(random, this.types, { ...this.may, choose: false });
    const bound = (most: number) =>
      random.chance(0.5) ? number(random.between(0, most)) : certain.integer(random.pick([0, 0, 1]));
    return { op: random.pick(['A', 'E']), name: QUANTIFIED, operands: [bound(1), bound(2), inner.condition(depth)] };
  }

  /** A call that is made only if it is needed. */
  private guardedCall(operand: () => Expression): Expression {
    const { random } = this;
    const op = random.pick(['&', '&', '|', '|', '=>', '?:', this.may.choose ? 'schoose' : '=>']);
    const call = this.call(false, 1) ?? {
      op: random.pick(['=', '<']),
      operands: [this.integer(0), this.call(true, 1) ?? number(1)],
    };
    return { op, operands: [operand(), ...(op === '?:' ? random.sample([call, operand()], 2) : [call])] };
  }

  private bitwise(left: Expression, right: Expression, only?: '&.'): Expression {
    const { random } = this;
    const needsMask = [left, right].every(mayBeBoolean) || (!only && random.chance(0.2));
    const operands = [left, needsMask ? number(random.pick([2, 3, 10, 13, 30])) : right];
    if (!only && random.chance(0.3)) operands[0] = { op: 'minus', operands: [left] };
    return { op: only ?? random.pick(['&.', '^.', '|.']), operands };
  }

  /** Sometimes a call that gives an integer, or a Boolean. */
  call(isInteger: boolean, chance = 0.3): Expression | undefined {
    const callees = this.may.call?.filter(
      ({ results, resultTypes }) => results === 1 && !!resultTypes[0] === isInteger,
    );
    if (!callees?.length || !this.random.chance(chance)) return undefined;
    const callee = this.random.pick(callees);
    return { op: 'call', callee: callee.name, operands: this.argumentsOf(callee) };
  }

  private use(isInteger: boolean): Expression | undefined {
    const { random, types } = this;
    const name = random.pick(Object.keys(types).filter((each) => !!types[each]?.bits === isInteger));
    const primed = !!this.may.prime && random.chance(0.5);
    return name && { op: 'variable', name, primed, index: types[name]?.length ? this.index(types[name]) : undefined };
  }
}

export function typesOf(signature: Signature): Types {
  return Object.fromEntries(scopeOf(signature).map((name) => [name, signature.types?.[name]]));
}
