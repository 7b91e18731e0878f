import type { Random } from '../random.js';
import type { Features } from '../subject.js';
import { variable } from './generate-expressions.js';
import { number, TypedExpressions, type Types, typesOf } from './generate-typed-expressions.js';
import {
  type Action,
  type Expression,
  expressionsOf,
  type Program,
  partsOf,
  type Signature,
  type Statement,
  type Type,
} from './tree.js';

/** Each call multiplies the values that wait in a frame. */
const MOST_CALLS = 3;

/** Tries until the statement or the branch has few enough calls. */
export function withFewCalls<T>(make: () => T): T {
  const made = make();
  const calls = expressionsOf(made)
    .flatMap(partsOf)
    .filter(({ op }) => op === 'call');
  return calls.length <= MOST_CALLS ? made : withFewCalls(make);
}

class BodyGenerator {
  private readonly types: Types;
  private readonly expressions: TypedExpressions;
  /** For the indices of targets. */
  private readonly certain: TypedExpressions;
  private labels = 0;

  constructor(
    private readonly random: Random,
    private readonly features: Features,
    private readonly globals: Types,
    private readonly signature: Signature,
    private readonly callees: readonly Signature[],
  ) {
    this.types = { ...globals, ...typesOf(signature) };
    const call = features.innerCalls ? callees : [];
    this.expressions = new TypedExpressions(random, this.types, { choose: true, call });
    this.certain = new TypedExpressions(random, this.types, { call });
  }

  procedure() {
    const { random, signature, features } = this;
    const isMain = signature.name === 'main';
    const isShort = features.threads || (features.innerCalls && !isMain);
    let body = isShort ? this.block(1, 1, 2) : this.block(2, 2, 4);
    if (this.callees.length > 0 && (!isShort || random.chance(isMain ? 0.8 : 0.4)))
      body.splice(random.between(0, 2), 0, this.labelled(withFewCalls(() => this.call())));
    if (isShort && random.chance(0.7)) body.splice(random.between(0, 1), 0, this.labelled(this.sideEffect()));
    if (isMain && random.chance(0.5))
      body = [this.labelled({ kind: 'while', branches: [{ condition: { op: '*' }, body }] })];
    if (signature.results > 0 && random.chance(0.8)) body.push(this.labelled(withFewCalls(() => this.return())));
    return {
      ...signature,
      body,
      enforce:
        !features.threads && random.chance(0.1) ? new TypedExpressions(random, this.types).condition(1) : undefined,
    };
  }

  private labelled(action: Action): Statement {
    return {
      ...action,
      labels: this.labels === 0 || this.random.chance(0.5) ? [`${this.signature.name}_${this.labels++}`] : [],
    };
  }

  private block(depth: number, least: number, most: number): Statement[] {
    return this.random.several(least, most, () => this.labelled(withFewCalls(() => this.action(depth))));
  }

  private action(depth: number): Action {
    const { random } = this;
    const condition = () => this.expressions.condition(random.pick([0, 1, 1, 2]));
    const branch = () => ({ ...withFewCalls(() => ({ condition: condition() })), body: this.block(depth - 1, 1, 2) });
    return random.oneOf<Action>(
      [6, () => this.assignment()],
      [0.3, () => ({ kind: 'dead', targets: random.sample(Object.keys(this.types), 1) })],
      [this.features.innerCalls ? 0.4 : 0, () => this.print()],
      [0.3, () => ({ kind: 'constrain', condition: this.relation() })],
      [this.callees.length > 0 ? 1 : 0, () => this.call()],
      [1.5, () => ({ kind: random.pick(['assume', 'assert', 'assert']), condition: condition() })],
      // It holds more often, so that runs get further.
      [1, () => ({ kind: 'assert', condition: { op: '|', operands: [condition(), condition()] } })],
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

  /** Changes a global, which shows when it is read. */
  private sideEffect(): Action {
    const { random } = this;
    const name = random.pick(Object.keys(this.globals));
    const { bits, length, first } = this.types[name] ?? {};
    const index = length && number((first ?? 0) + random.between(0, 1));
    const old = () => ({ op: 'variable', name, index: index && { ...index } });
    const value = bits ? { op: '-', operands: [number(2 ** bits - 1), old()] } : { op: '!', operands: [old()] };
    return { kind: 'assign', targets: [name], indices: [index], values: [value] };
  }

  /** Only the calls of a `print` are evaluated. */
  private print(): Action {
    const values = this.random.several(1, 2, () => this.expressions.call(this.random.chance(0.5), 1) ?? number(0));
    return { kind: 'print', values };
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
    const isWhole = (name: string, at: number) =>
      !types[name]?.length || (targets.indexOf(name) === at && random.chance(0.15));
    const indices = targets.map((name, at) => (isWhole(name, at) ? undefined : this.certain.index(types[name])));
    // Each element of a whole array would choose for itself.
    const values = targets.map((name, at) =>
      types[name]?.length && !indices[at] ? number(random.between(0, 1)) : this.expressions.value(types[name]),
    );
    const constraint = random.chance(0.1) ? this.relation() : undefined;
    const [{ op, callee, operands }] = values;
    if (values.length === 1 && op === 'call') return { kind: 'call', callee, targets, indices, values: operands };
    return { kind: 'assign', targets, indices, values, constraint };
  }

  private call(): Action {
    const { random, types } = this;
    const callee = random.pick(this.callees);
    const { innerCalls } = this.features;
    const arrays = Object.keys(types).filter((name) => innerCalls && types[name]?.length);
    const spare = new Set([...arrays, ...random.sample(Object.keys(types), 9)]);
    const targets = callee.resultTypes.map((result) => {
      const least = innerCalls ? 1 : result?.bits;
      const name = [...spare].find((each) => (result ? types[each]?.bits >= least : !types[each]?.bits));
      spare.delete(name);
      return name ?? '_';
    });
    const indexing = innerCalls ? this.certain : new TypedExpressions(random, typesOf(this.signature));
    const indices = targets.map((name) => (types[name]?.length ? indexing.index(types[name]) : undefined));
    return { kind: 'call', callee: callee.name, targets, indices, values: this.expressions.argumentsOf(callee) };
  }

  private return(): Action {
    const { random, signature, expressions } = this;
    const kindsOf = ({ resultTypes }: Signature) => String(resultTypes.map(Boolean));
    const alike = this.callees.filter((each) => each.results > 0 && kindsOf(each) === kindsOf(signature));
    const callee = this.features.innerCalls && random.chance(0.5) && random.pick(alike);
    if (!callee) return { kind: 'return', values: signature.resultTypes.map((type) => expressions.value(type)) };
    return { kind: 'return', values: [{ op: 'call', callee: callee.name, operands: expressions.argumentsOf(callee) }] };
  }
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
  const { innerCalls, threads } = features;
  // Where two procedures have results of the same kinds, one can pass on those of the other.
  const pair = innerCalls && random.chance(0.25) && [scalar(), scalar()];
  const resultsOf = (index: number) => {
    if (pair && index < 3) return pair.map((type) => type && { bits: random.between(1, 2) });
    return innerCalls ? [scalar()] : random.several(0, 2, scalar);
  };
  const signatures = random.several(
    innerCalls ? 3 : threads ? 2 : 1,
    innerCalls && !threads ? 4 : 3,
    (index): Signature => {
      const parameters = index > 0 && random.chance(threads ? 0.5 : 0.8) ? [random.pick(['x', 'x', 'g'])] : [];
      if (innerCalls && parameters.length > 0 && random.chance(0.25)) parameters.push('z');
      const hasLocal = threads ? random.chance(0.3) : parameters.length === 0 || random.chance(0.4);
      const locals = hasLocal && parameters.length < 2 ? [random.pick(['y', 'define'])] : [];
      const types = Object.fromEntries([
        ...parameters.map((name) => [name, scalar()]),
        ...locals.map((name) => [name, random.chance(0.2) ? array() : scalar()]),
      ]);
      const resultTypes = index === 0 ? [] : resultsOf(index);
      return {
        name: index === 0 ? 'main' : `f${index}`,
        parameters,
        locals,
        types,
        results: resultTypes.length,
        resultTypes,
      };
    },
  );
  return {
    globals: Object.entries(globals).map(([name, type]) => ({
      name,
      type,
      initially: random.chance(threads ? 0.8 : 0.5) ? random.chance(0.5) : undefined,
    })),
    procedures: signatures.map((signature, index) => {
      const callees = signatures.slice(features.bounded || random.chance(0.6) ? index + 1 : 1);
      return new BodyGenerator(random, features, globals, signature, callees).procedure();
    }),
  };
}
