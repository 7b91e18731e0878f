import { randomStackPattern } from '../queries/patterns.js';
import type { Random } from '../random.js';
import type { Features } from '../subject.js';
import { randomExpression, randomValue, variable } from './generate-expressions.js';
import {
  type Action,
  type Branch,
  type Expression,
  type Procedure,
  type Program,
  type Signature,
  type Statement,
  scopeOf,
  statementsIn,
} from './tree.js';

const GLOBAL_NAMES = ['g', 'h', 'c$$f', '{x == 1}'];
const LOCAL_NAMES = ['a', 'b', 'p.q', '{*p>0}', 'g'];

/** Every procedure has this label, so a pattern can use it before the bodies are made. */
const COMMON_LABEL = 'L0';

class BodyGenerator {
  private readonly names: string[];
  private readonly leaves: Expression[];
  private readonly callees: Signature[];

  constructor(
    private readonly random: Random,
    private readonly features: Features,
    globals: readonly string[],
    private readonly signatures: readonly Signature[],
    private readonly signature: Signature,
  ) {
    this.names = [...new Set([...globals, ...scopeOf(signature)])];
    this.leaves = this.names.map((name) => variable(name));
    const first = features.bounded || random.chance(0.5) ? signatures.indexOf(signature) + 1 : random.pick([0, 1, 1]);
    this.callees = signatures.slice(first);
  }

  procedure(): Procedure {
    const { random, signature } = this;
    const isMain = signature.name === 'main';
    let body = this.block(2, 2, isMain ? 5 : 4);
    for (let calls = this.callees.length > 0 ? random.between(isMain ? 1 : 0, isMain ? 2 : 1) : 0; calls > 0; calls--) {
      body.splice(random.between(0, 2), 0, { ...this.call(), labels: [] });
    }
    if (this.features.checkpoints && !isMain) body.unshift({ ...this.conditional(0, 1), labels: [] });
    if (isMain && random.chance(0.5)) {
      const condition: Expression = random.chance(0.5) ? { op: '*' } : { op: 'constant', value: true };
      body = [{ kind: 'while', branches: [{ condition, body }], labels: [] }];
    }
    const unset = this.names.filter((name) => (isMain || signature.locals.includes(name)) && random.chance(0.8));
    if (unset.length > 0) {
      body.unshift({ kind: 'assign', targets: unset, values: unset.map(() => randomValue(random, [])), labels: [] });
    }
    if (signature.results > 0 && random.chance(0.8)) body.push({ ...this.return(), labels: [] });
    this.label(statementsIn(body));
    return { ...signature, body, enforce: random.chance(0.2) ? this.enforce() : undefined };
  }

  private enforce(): Expression {
    const operands = [0, 1].map((depth) => randomExpression(this.random, this.leaves, depth, 0));
    return { op: this.random.pick(['|', '=>']), operands };
  }

  private label(statements: Statement[]): void {
    const { random, signature } = this;
    const labels = [COMMON_LABEL];
    // On a call, it lets a pattern tell that call from others.
    const calls = statements.filter(({ kind }) => kind === 'call');
    random.pick(calls.length > 0 && random.chance(0.7) ? calls : statements).labels.push(COMMON_LABEL);
    for (const statement of statements) {
      for (let chance = 0.5; random.chance(chance); chance = 0.1) {
        const prefix = random.pick([`${signature.name}_`, `${signature.name}_`, `${signature.name}_`, 'L', '100']);
        labels.push(prefix + labels.length);
        statement.labels.push(labels.at(-1));
      }
    }
    // No goto may name a label that occurs several times.
    for (const statement of statements) if (random.chance(0.15)) statement.labels.push('again');
    for (const statement of statements) {
      if (statement.kind === 'goto') statement.destinations.push(...random.sample(labels, random.pick([1, 1, 2, 3])));
    }
  }

  private block(depth: number, least: number, most: number): Statement[] {
    return this.random.several(least, most, () => ({ ...this.action(depth), labels: [] }));
  }

  private action(depth: number): Action {
    const { random } = this;
    const assignable = this.names.length > 0 ? 1 : 0;
    return random.oneOf<Action>(
      [1, () => (random.chance(0.8) ? { kind: 'skip' } : { kind: 'print', values: this.values(random.between(1, 2)) })],
      [5 * assignable, () => this.assignment()],
      [0.4 * assignable, () => ({ kind: 'dead', targets: random.sample(this.names, random.between(1, 2)) })],
      [0.5, () => ({ kind: 'constrain', condition: this.relation(this.names.filter(() => random.chance(0.7))) })],
      [this.callees.length > 0 ? 2 : 0, () => this.call()],
      [1.5, () => ({ kind: random.pick(['assume', 'assert', 'assert', 'assert']), condition: this.condition() })],
      [0.7, () => ({ kind: 'goto', destinations: [] })],
      [depth < 2 ? 0.8 : 0.1, () => this.return()],
      [depth * 2, () => this.conditional(depth - 1)],
      [depth * 0.6, () => ({ kind: 'while', branches: [this.branch(depth - 1)] })],
    );
  }

  private values(count: number): Expression[] {
    return Array.from({ length: count }, () => randomValue(this.random, this.leaves));
  }

  private assignment(): Action {
    const { random } = this;
    const targets = random.sample(this.names, random.pick([1, 1, 1, 2, 2, 3]));
    if (!random.chance(0.15)) return { kind: 'assign', targets, values: this.values(targets.length) };
    const values = this.values(targets.length).map((value): Expression => (random.chance(0.6) ? { op: '*' } : value));
    return { kind: 'assign', targets, values, constraint: this.relation([]) };
  }

  /** A condition on old and new values that also keeps some variables as they are. */
  private relation(kept: readonly string[]): Expression {
    const primed = this.names.map((name) => variable(name, true));
    const free = randomExpression(this.random, [...this.leaves, ...primed, ...primed], this.random.between(0, 2), 0.3);
    return kept.reduce<Expression>(
      (rest, name) => ({ op: '&', operands: [rest, { op: '=', operands: [variable(name, true), variable(name)] }] }),
      free,
    );
  }

  private call(): Action {
    const { random } = this;
    const { name, parameters, results } = random.pick(this.callees);
    const spare = random.sample(this.names, results);
    const targets = Array.from({ length: results }, () => (random.chance(0.15) ? '_' : (spare.pop() ?? '_')));
    return {
      kind: 'call',
      callee: name,
      values: this.values(parameters.length),
      targets: random.chance(0.15) ? [] : targets,
    };
  }

  private return(): Action {
    return { kind: 'return', values: this.values(this.signature.results) };
  }

  private conditional(depth: number, checkpointShare?: number): Action {
    const { random } = this;
    const branches = random.several(1, random.pick([1, 1, 2, 3]), () => this.branch(depth, checkpointShare));
    return { kind: 'if', branches, otherwise: random.chance(0.4) ? this.block(depth, 0, 2) : undefined };
  }

  private branch(depth: number, checkpointShare?: number): Branch {
    return { condition: this.condition(checkpointShare), body: this.block(depth, this.random.chance(0.1) ? 0 : 1, 2) };
  }

  private condition(checkpointShare = 0.15): Expression {
    const { random } = this;
    if (this.features.checkpoints && random.chance(checkpointShare)) {
      const names = [COMMON_LABEL, ...this.signatures.flatMap(({ name }) => [name, name, `${name}:${COMMON_LABEL}`])];
      const test: Expression = { op: 'stack', pattern: randomStackPattern(random, [...new Set(names)]) };
      const other = randomExpression(random, this.leaves, 0);
      return random.pick<Expression>([
        test,
        { op: '!', operands: [test] },
        { op: random.pick(['&', '|', '^']), operands: [test, other] },
      ]);
    }
    return random.chance(0.15) ? { op: '*' } : randomExpression(random, this.leaves, random.pick([0, 0, 1, 1, 2, 3]));
  }
}

export function randomProgram(random: Random, features: Features): Program {
  const globals = random.sample(GLOBAL_NAMES, random.pick([0, 1, 2, 2, 2, 3]));
  const results = () => random.pick([0, 0, 1, 1, 2]);
  const common = features.uniformResults ? results() : undefined;
  const signatures = random.several(random.pick([1, 2, 2]), random.pick([2, 3, 4]), (index): Signature => {
    const scope = random.sample(LOCAL_NAMES, random.pick([0, 1, 1, 2, 2, 3]));
    const parameters = index === 0 ? [] : scope.splice(0, random.between(0, 2));
    const name = index === 0 ? 'main' : `f${index}`;
    return { name, parameters, locals: scope, results: common ?? (index === 0 ? 0 : results()) };
  });
  const procedures = signatures.map((signature) =>
    new BodyGenerator(random, features, globals, signatures, signature).procedure(),
  );
  // Tools give every procedure but `main` the same clause on the globals.
  const plain = globals.filter((name) => !LOCAL_NAMES.includes(name)).map((name) => variable(name));
  if (plain.length > 1 && random.chance(0.25))
    for (const procedure of procedures.filter(() => random.chance(0.8)))
      Object.assign(procedure, { enforce: { op: '|', operands: plain.slice(0, 2) } });
  return {
    globals: globals.map((name) => ({ name, initially: random.chance(0.15) ? random.chance(0.5) : undefined })),
    procedures: random.sample(procedures, procedures.length),
  };
}
