import type { Random } from '../random.js';
import type { Features } from '../subject.js';
import { variable } from './generate-expressions.js';
import {
  type Action,
  type Expression,
  type Program,
  type Signature,
  type Statement,
  scopeOf,
  type Type,
} from './tree.js';

export type Types = Record<string, Type | undefined>;

const number = (value: number): Expression => ({ op: 'number', value });

/** Makes well-typed expressions over some variables. */
export class TypedExpressions {
  constructor(
    private readonly random: Random,
    private readonly types: Types,
    private readonly may: { readonly choose?: boolean; readonly prime?: boolean } = {},
  ) {}

  integer(depth: number): Expression {
    const { random } = this;
    const operand = () => this.integer(random.between(0, depth - 1));
    if (depth === 0) return (random.chance(0.7) && this.use(true)) || number(random.between(0, 3));
    return random.oneOf<Expression>(
      [8, () => ({ op: random.pick(['+', '+', '-', '-', '*.', '/', '%']), operands: [operand(), operand()] })],
      [
        2,
        () => ({
          op: random.pick(['<<', '>>', '>>']),
          operands: [operand(), { op: '-', operands: [this.integer(0), number(1)] }],
        }),
      ],
      [1, () => ({ op: 'minus', operands: [operand()] })],
      [1.5, () => ({ op: '?:', operands: [this.condition(depth - 1), operand(), operand()] })],
    );
  }

  condition(depth: number): Expression {
    const { random } = this;
    const operand = () => this.condition(random.between(0, depth - 1));
    const side = () => this.integer(random.between(0, depth));
    const deeper = Math.sign(depth);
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
    );
  }

  value(type: Type | undefined): Expression {
    const { random } = this;
    if (random.chance(0.15)) return { op: '*', bits: type?.bits };
    if (!type?.bits) return this.condition(random.pick([0, 0, 1, 2]));
    const value = this.integer(random.pick([0, 0, 1, 1, 2]));
    return random.chance(0.5) ? { op: '%', operands: [value, number(2 ** type.bits)] } : value;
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
    const inner = new TypedExpressions(random, { ...this.types, k: { bits: 2 } }, { choose: this.may.choose });
    const [low, high] = [random.between(0, 1), random.between(0, 2)];
    return { op: random.pick(['A', 'E']), name: 'k', low, high, operands: [inner.condition(depth)] };
  }

  private use(isInteger: boolean): Expression | undefined {
    const { random, types } = this;
    const name = random.pick(Object.keys(types).filter((each) => !!types[each]?.bits === isInteger));
    const primed = !!this.may.prime && random.chance(0.5);
    return name && { op: 'variable', name, primed, index: types[name]?.length ? this.index(types[name]) : undefined };
  }
}

class BodyGenerator {
  private readonly types: Types;
  private readonly expressions: TypedExpressions;
  private labels = 0;

  constructor(
    private readonly random: Random,
    globals: Types,
    private readonly signature: Signature,
    private readonly callees: readonly Signature[],
  ) {
    this.types = { ...globals, ...typesOf(signature) };
    this.expressions = new TypedExpressions(random, this.types, { choose: true });
  }

  procedure() {
    const { random, signature } = this;
    let body = this.block(2, 2, 4);
    if (this.callees.length > 0) body.splice(random.between(0, 2), 0, this.labelled(this.call()));
    if (signature.name === 'main' && random.chance(0.5))
      body = [this.labelled({ kind: 'while', branches: [{ condition: { op: '*' }, body }] })];
    if (signature.results > 0 && random.chance(0.8)) body.push(this.labelled(this.return()));
    return {
      ...signature,
      body,
      enforce: random.chance(0.1) ? new TypedExpressions(random, this.types).condition(1) : undefined,
    };
  }

  private labelled(action: Action): Statement {
    return {
      ...action,
      labels: this.labels === 0 || this.random.chance(0.5) ? [`${this.signature.name}_${this.labels++}`] : [],
    };
  }

  private block(depth: number, least: number, most: number): Statement[] {
    return this.random.several(least, most, () => this.labelled(this.action(depth)));
  }

  private action(depth: number): Action {
    const { random } = this;
    const condition = () => this.expressions.condition(random.pick([0, 1, 1, 2]));
    const branch = () => ({ condition: condition(), body: this.block(depth - 1, 1, 2) });
    return random.oneOf<Action>(
      [6, () => this.assignment()],
      [0.3, () => ({ kind: 'dead', targets: random.sample(Object.keys(this.types), 1) })],
      [0.3, () => ({ kind: 'constrain', condition: this.relation() })],
      [this.callees.length > 0 ? 1 : 0, () => this.call()],
      [1.5, () => ({ kind: random.pick(['assume', 'assert', 'assert']), condition: condition() })],
      [depth < 2 ? 0.6 : 0, () => this.return()],
      [
        depth * 1.5,
        () => ({
          kind: 'if',
          branches: random.several(1, 2, branch),
          otherwise: random.chance(0.4) ? this.block(depth - 1, 1, 1) : undefined,
        }),
      ],
      [depth * 0.5, () => ({ kind: 'while', branches: [branch()] })],
    );
  }

  private relation(): Expression {
    const { random, types } = this;
    const free = new TypedExpressions(random, types, { prime: true }).condition(1);
    const [kept] = random.sample(
      Object.keys(types).filter((name) => !types[name]?.length),
      1,
    );
    return kept ? { op: '&', operands: [{ op: '=', operands: [variable(kept, true), variable(kept)] }, free] } : free;
  }

  private assignment(): Action {
    const { random, types } = this;
    const names = random.sample(Object.keys(types), random.pick([1, 1, 2, 3]));
    const targets = names.flatMap((name) => (types[name]?.length && random.chance(0.4) ? [name, name] : [name]));
    const certain = new TypedExpressions(random, types);
    const isWhole = (name: string, at: number) =>
      !types[name]?.length || (targets.indexOf(name) === at && random.chance(0.15));
    const indices = targets.map((name, at) => (isWhole(name, at) ? undefined : certain.index(types[name])));
    // Each element of a whole array would choose for itself.
    const values = targets.map((name, at) =>
      types[name]?.length && !indices[at] ? number(random.between(0, 1)) : this.expressions.value(types[name]),
    );
    return { kind: 'assign', targets, indices, values, constraint: random.chance(0.1) ? this.relation() : undefined };
  }

  private call(): Action {
    const { random, types } = this;
    const callee = random.pick(this.callees);
    const spare = new Set(random.sample(Object.keys(types), 9));
    const targets = callee.resultTypes.map((result) => {
      const name = [...spare].find((each) => (result ? types[each]?.bits >= result.bits : !types[each]?.bits));
      spare.delete(name);
      return name ?? '_';
    });
    const local = new TypedExpressions(random, typesOf(this.signature));
    const indices = targets.map((name) => (types[name]?.length ? local.index(types[name]) : undefined));
    const values = callee.parameters.map((name) => this.expressions.value(callee.types[name]));
    return { kind: 'call', callee: callee.name, targets, indices, values };
  }

  private return(): Action {
    return { kind: 'return', values: this.signature.resultTypes.map((type) => this.expressions.value(type)) };
  }
}

export function typesOf(signature: Signature): Types {
  return Object.fromEntries(scopeOf(signature).map((name) => [name, signature.types?.[name]]));
}

/** Small enough for the naive checker, which lists every value. */
export function randomIntegerProgram(random: Random, features: Features): Program {
  const scalar = (): Type | undefined => random.pick([undefined, { bits: 1 }, { bits: 2 }, { bits: 2 }]);
  const array = (): Type => ({ bits: random.pick([undefined, 1, 1]), length: 2, first: random.pick([0, 0, 1]) });
  const globals: Types = random.pick<Types>([
    { g: { bits: 2 } },
    { g: array() },
    { g: array(), int: scalar() },
    { g: { bits: 2, length: 2 } },
    { g: undefined },
  ]);
  const signatures = random.several(1, 3, (index): Signature => {
    const parameters = index > 0 && random.chance(0.8) ? [random.pick(['x', 'x', 'g'])] : [];
    const locals = parameters.length === 0 || random.chance(0.4) ? [random.pick(['y', 'define'])] : [];
    const types = Object.fromEntries([
      ...parameters.map((name) => [name, scalar()]),
      ...locals.map((name) => [name, random.chance(0.2) ? array() : scalar()]),
    ]);
    const resultTypes = index === 0 ? [] : random.several(0, 2, scalar);
    return {
      name: index === 0 ? 'main' : `f${index}`,
      parameters,
      locals,
      types,
      results: resultTypes.length,
      resultTypes,
    };
  });
  return {
    globals: Object.entries(globals).map(([name, type]) => ({
      name,
      type,
      initially: random.chance(0.5) ? random.chance(0.5) : undefined,
    })),
    procedures: signatures.map((signature, index) => {
      const callees = signatures.slice(features.bounded || random.chance(0.6) ? index + 1 : 1);
      return new BodyGenerator(random, globals, signature, callees).procedure();
    }),
  };
}
