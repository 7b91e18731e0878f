import { randomPattern, randomStackPattern } from '../queries/patterns.js';
import type { Random } from '../random.js';
import type { Features } from '../subject.js';
import { conjunction, Expressions, elementsOf, pinned, type Visible } from './generate-expressions.js';
import {
  cellsOf,
  type Expression,
  type Group,
  operation,
  type PlainRule,
  type RewritingRule,
  type System,
  type Variable,
} from './tree.js';

/** A name has one kind of type wherever it is declared, so that a `{condition}` makes sense in every scope. */
function randomVariable(random: Random, name: string): Variable {
  const from = random.pick([0, 0, 1]);
  if (['x', 'weight', 'i'].includes(name)) return { name, bits: random.pick([1, 2, 2, 2, 3]) };
  if (['a', 'r'].includes(name)) return { name, indices: [from, from + random.pick([0, 1, 1, 2])] };
  if (['m', 'n'].includes(name)) return { name, bits: random.between(1, 2), indices: [from, from + 1] };
  return { name };
}

export const GLOBAL_NAMES = ['b', 'c.d', 'x', 'weight', 'a', 'm'];
const LOCAL_NAMES = ['u', 'v', 'i', 'r', 'n', 'b', 'x'];

export function randomVariables(random: Random, names: readonly string[], maxBits: number): Variable[] {
  const variables: Variable[] = [];
  for (const name of random.sample(names, names.length)) {
    const variable = randomVariable(random, name);
    if (cellsOf([...variables, variable]).reduce((sum, { bits }) => sum + bits, 0) <= maxBits) variables.push(variable);
  }
  return variables;
}

/** The variables that this many primes refer to, given the locals of the symbol in that place. */
export function visible(globals: readonly Variable[], locals: readonly Variable[], primes: number): Visible[] {
  const unhidden = globals.filter(({ name }) => primes <= 1 && !locals.some((local) => local.name === name));
  return [...unhidden, ...locals].map((variable) => ({ ...variable, primes }));
}

/** Groups act as procedures: most rules step within one, call another or return. Some follow no such discipline. */
class SystemGenerator {
  private readonly controls: string[];
  private readonly globals: Variable[];
  private readonly groups: Group[];
  private readonly symbols: string[];
  private readonly weighted: boolean;
  private labels = 0;

  constructor(
    private readonly random: Random,
    private readonly features: Features,
  ) {
    const { explicit } = features;
    const prefix = random.pick(['s', 's', 'f.', 'S_']);
    this.controls = random.several(1, explicit ? 3 : random.pick([1, 2]), (index) => `p${index}`);
    this.globals = randomVariables(random, GLOBAL_NAMES, explicit ? 0 : random.pick([0, 1, 2, 2, 3, 3, 4]));
    this.groups = random.several(1, explicit ? 4 : 3, (group) => ({
      symbols: random.several(group === 0 ? 3 : 1, 4, (index) => `${prefix}${group}${index}`),
      locals: randomVariables(random, LOCAL_NAMES, explicit ? 0 : random.pick([0, 1, 1, 2, 2])),
    }));
    this.symbols = this.groups.flatMap(({ symbols }) => symbols);
    this.weighted = random.chance(0.5);
  }

  system(): System {
    const { random, controls, symbols } = this;
    const initial = this.initial();
    const rules = symbols.flatMap((symbol) =>
      controls.flatMap((control) =>
        random.several(random.chance(0.1) ? 0 : 1, random.pick([1, 2, 2, 3]), () => this.rule(control, symbol)),
      ),
    );
    // A name that no rule mentions would not be part of the model.
    for (const symbol of symbols) {
      const mentioned = rules.some(({ left, right }) => left === symbol || right.includes(symbol));
      if (!mentioned) rules.push(this.rule(controls[0], symbol));
    }
    for (const control of controls) {
      if (!rules.some(({ from, to }) => from === control || to === control)) rules.push(this.rule(control, symbols[0]));
    }
    return {
      controls,
      globals: this.globals,
      groups: this.groups,
      initial,
      atoms: random.several(0, 3, () => ({
        symbol: random.pick(symbols),
        names: random.sample(['ok', 'Busy', 'F'], random.between(1, 2)),
      })),
      rules: random.chance(0.3) ? random.sample(rules, rules.length) : rules,
      rewritings: this.features.rewriting ? random.several(1, 3, () => this.rewriting()) : [],
    };
  }

  private initial(): System['initial'] {
    const { random } = this;
    const below = random.chance(0.25) ? random.several(1, 2, () => random.pick(this.symbols)) : [];
    const symbols = random.chance(0.01) ? [] : [this.symbols[0], ...below];
    return {
      control: this.controls[0],
      symbols,
      onGlobals: this.constraint(this.globals),
      onLocals: symbols.length === 1 ? this.constraint(this.groups[0].locals) : undefined,
    };
  }

  private constraint(declared: readonly Variable[]): Expression | undefined {
    const { random } = this;
    const variables = visible([], declared, 0);
    if (variables.length === 0 || random.chance(0.3)) return undefined;
    if (random.chance(0.2)) return new Expressions(random, variables).condition(1);
    return conjunction(
      variables.flatMap((variable) => elementsOf(variable).map((each) => pinned(variable, each, random.between(0, 1)))),
    );
  }

  private groupOf(symbol: string | undefined): Group | undefined {
    return this.groups.find(({ symbols }) => symbols.includes(symbol));
  }

  private rightSide(symbol: string): string[] {
    const { random, groups, features } = this;
    const group = this.groupOf(symbol);
    const following = group.symbols[group.symbols.indexOf(symbol) + 1];
    const next = () => (following && random.chance(0.6) ? following : random.pick(group.symbols));
    const callees = features.bounded ? groups.slice(groups.indexOf(group) + 1) : groups;
    const entry = () => random.pick(callees).symbols[0];
    const calls = callees.length > 0 ? 1 : 0;
    return random.oneOf(
      [5, () => [next()]],
      [(following ? 0.7 : 6) * (group === groups[0] ? 0.5 : 1), () => []],
      [3 * calls, () => [entry(), next()]],
      [0.3 * calls, () => [entry()]],
      [0.5 * calls, () => [...random.several(2, group.locals.length > 0 ? 2 : 3, entry), next()]],
      [features.bounded ? 0 : 0.7, () => random.several(1, 3, () => random.pick(this.symbols))],
    );
  }

  private rule(from: string, left: string): PlainRule {
    const { random } = this;
    const right = this.rightSide(left);
    const places = [left, right[0], ...right.slice(1)];
    const scopes = places.map((symbol, primes) => visible(this.globals, this.groupOf(symbol)?.locals ?? [], primes));
    const parts = this.relation(scopes[0], scopes.slice(1).flat());
    if (this.features.checkpoints && random.chance(0.25)) parts.unshift(this.checkpoint(scopes[0]));
    return { from, left, right, ...this.ending(parts) };
  }

  private rewriting(): RewritingRule {
    const { random, symbols } = this;
    const { bounded } = this.features;
    // Which locals such a rule could see is not defined, so it keeps clear of every name that a local has.
    const globals = this.globals.filter(({ name }) => !LOCAL_NAMES.includes(name));
    return {
      from: random.pick(this.controls),
      left: randomPattern(random, symbols, random.between(0, 2)),
      right: randomPattern(random, symbols, random.between(0, bounded ? 1 : 2), bounded),
      ...this.ending(this.relation(visible(globals, [], 0), visible(globals, [], 1))),
    };
  }

  private ending(parts: Expression[]): Pick<PlainRule, 'to' | 'label' | 'condition' | 'weight'> {
    const { random } = this;
    return {
      to: random.pick(this.controls),
      label: random.chance(0.6) ? `r${this.labels++}${random.pick(['', '', ' # <a> %'])}` : undefined,
      condition: conjunction(random.chance(0.3) ? random.sample(parts, parts.length) : parts),
      weight: this.weighted && random.chance(0.7) ? random.pick([0, 0, 1, 2, 3, 7, 20]) : undefined,
    };
  }

  private relation(before: Visible[], afterwards: Visible[]): Expression[] {
    const { random } = this;
    const expressions = new Expressions(random, before);
    const guard = random.chance(before.length > 0 ? 0.45 : 0.05) ? [expressions.condition(random.between(0, 2))] : [];
    const updates = afterwards.flatMap((target) =>
      random.oneOf(
        [before.some(({ name }) => name === target.name) ? 12 : 0, () => expressions.preservation(target)],
        [4, () => expressions.assignment(target)],
        [0.7, () => []],
        [0.5, () => [new Expressions(random, [...before, ...afterwards]).condition(2)]],
      ),
    );
    return [...guard, ...updates];
  }

  private checkpoint(before: Visible[]): Expression {
    const { random } = this;
    const test = (): Expression => ({ op: 'stack', pattern: randomStackPattern(random, this.symbols) });
    return random.oneOf(
      [3, test],
      [3, () => operation('!', test())],
      [1, () => operation(random.pick(['|', '^', '==']), test(), test())],
      [1, () => operation(random.pick(['|', '^', '==']), test(), new Expressions(random, before).condition(0))],
    );
  }
}

export function randomSystem(random: Random, features: Features): System {
  return new SystemGenerator(random, features).system();
}
