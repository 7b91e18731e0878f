import { InternalError } from '../errors/diagnostics.js';
import { conjuncts, constant, type Expression, reference, type Variable } from '../system/expression.js';
import { localsOf, type PushdownSystem, type Scope } from '../system/system.js';
import { referencesOf, substitute } from '../system/traversal.js';
import { cached } from '../tables/memo.js';
import { NONE } from '../tables/none.js';
import { Partition } from '../tables/partition.js';
import type { Chain, Outline } from './chain.js';
import type { Configuration, Machine, StackFrame, Values } from './machine.js';
import { solve } from './solve.js';

/** A value in the configuration that a chain is to reach. */
export interface Stated {
  readonly variable: Variable;
  /** Of a local. */
  readonly frame: StackFrame | undefined;
  readonly value: bigint;
}

export interface Mismatch {
  /** Values that the chain cannot give together. None if it cannot be taken at all. */
  readonly wrong: readonly Stated[];
  /** If one value is to blame, what would do in its place. */
  readonly instead?: bigint;
}

/** Why a chain does not lead to the values of `to`; undefined if it does. Without `from`, it starts the run. */
export function mismatchOf(
  machine: Machine,
  from: Configuration | undefined,
  chain: Chain,
  to: Configuration,
): Mismatch | undefined {
  return new ChainSystem(machine, from, chain, to).mismatch();
}

/** One value of a variable: a copy that stands for it from one write to the next. */
type Version = Variable;
type Versions = Map<Variable, Version>;

/**
 * The conditions of all the rules of a chain as one system. Its unknowns are the values between the rules and those
 * of hidden globals, which carry nothing from one step to the next.
 */
class ChainSystem {
  private readonly system: PushdownSystem;
  private readonly conditions: Expression[] = [];
  private readonly given = new Map<Version, bigint>();
  private readonly stated = new Map<Version, Stated>();
  private globals: Versions;
  private locals: Versions;

  constructor(
    private readonly machine: Machine,
    from: Configuration | undefined,
    { rules, outlines }: Chain,
    to: Configuration,
  ) {
    const { system } = machine.model;
    this.system = system;
    this.globals = this.versions(system.globals, from?.globals);
    this.locals = this.versions(this.scopeOf(outlines[0].symbol), from?.top?.locals);
    if (!from) this.demand(system.initial, outlines[0], { current: this.locals });
    for (const [at, rule] of rules.entries()) this.fire(rule, outlines[at], outlines[at + 1]);
    this.state(this.globals, to.globals, undefined);
    if (to.top) this.state(this.locals, to.top.locals, to.top);
  }

  mismatch(): Mismatch | undefined {
    const changed = [...this.stated].find(([version, { value }]) => this.valueOf(version) !== value);
    if (!changed && this.solve(this.conditions)) return undefined;
    const failing = this.independentParts()
      .filter((part) => !this.solve(part))
      .map((part) => versionsIn(part).filter((version) => this.isChosen(version)));
    if (failing.some((suspects) => suspects.length === 0)) return { wrong: [] };
    if (changed) return { wrong: [changed[1]], instead: this.valueOf(changed[0]) };
    const [suspects] = failing;
    const statedAs = (version: Version) => this.stated.get(version) as Stated;
    for (const suspect of suspects) {
      const instead = this.solve(this.conditions, suspect)?.(suspect, 'current');
      if (instead !== undefined) return { wrong: [statedAs(suspect)], instead };
    }
    return { wrong: suspects.map(statedAs) };
  }

  private fire(rule: number, before: Outline, after: Outline): void {
    const { action, nextSymbol, savedSymbol } = this.system.rules;
    const { writes, constraints } = this.system.actions[action[rule]];
    const written = new Set(writes);
    const continued = (scope: Scope, old: Versions): Versions =>
      new Map(scope.map((variable) => [variable, (!written.has(variable) && old.get(variable)) || { ...variable }]));
    const isPush = savedSymbol[rule] !== NONE;
    const globals = continued(this.system.globals, this.globals);
    const next = continued(this.scopeOf(nextSymbol[rule]), isPush ? new Map() : this.locals);
    const saved = continued(this.scopeOf(savedSymbol[rule]), this.locals);
    for (const { condition } of constraints)
      this.demand(condition, before, { current: this.locals, next, saved }, globals);
    if (isPush && after.below) this.state(saved, after.below.locals, after.below);
    this.globals = globals;
    this.locals = nextSymbol[rule] === NONE ? this.versions(this.scopeOf(after.symbol), before.below?.locals) : next;
  }

  private demand(
    condition: Expression,
    { control, symbol, below }: Outline,
    locals: { current: Versions; next?: Versions; saved?: Versions },
    laterGlobals = this.globals,
  ): void {
    const { machine } = this;
    const versioned = substitute(condition, {
      reference: ({ variable, copy }) => {
        const versions = variable.isGlobal ? (copy === 'current' ? this.globals : laterGlobals) : locals[copy];
        return reference(versions?.get(variable) as Version);
      },
      stack: (test) => constant(machine.holds(test, { control, globals: [], top: machine.frame(symbol, [], below) })),
    });
    for (const conjunct of conjuncts(versioned)) this.conditions.push(conjunct);
  }

  private versions(scope: Scope, values: Values | undefined): Versions {
    return new Map(
      scope.map((variable, at) => {
        const version = { ...variable };
        if (values && !variable.hidden) this.given.set(version, values[at]);
        return [variable, version];
      }),
    );
  }

  private state(versions: Versions, values: Values, frame: StackFrame | undefined): void {
    for (const [at, [variable, version]] of [...versions].entries())
      if (!variable.hidden) this.stated.set(version, { variable, frame, value: values[at] });
  }

  private scopeOf(symbol: number): Scope {
    return symbol === NONE ? [] : localsOf(this.system, symbol);
  }

  private valueOf(version: Version): bigint | undefined {
    return this.given.get(version) ?? this.stated.get(version)?.value;
  }

  /** Is it a stated value that the chain writes, rather than keeps? */
  private isChosen(version: Version): boolean {
    return this.stated.has(version) && !this.given.has(version);
  }

  private solve(conditions: readonly Expression[], freed?: Version) {
    return solve(conditions, {
      lookUp: (version) => (version === freed ? undefined : this.valueOf(version)),
      matches: () => {
        throw new InternalError('a stack test was left in a chain');
      },
      propose: this.machine.propose,
    });
  }

  /** The conditions, in groups that share no unknown. */
  private independentParts(): Expression[][] {
    const partition = new Partition(this.conditions.length);
    const firstMention = new Map<Version, number>();
    for (const [at, condition] of this.conditions.entries())
      for (const version of versionsIn([condition]))
        if (this.valueOf(version) === undefined)
          partition.join(
            at,
            cached(firstMention, version, () => at),
          );
    const parts = new Map<number, Expression[]>();
    for (const [at, condition] of this.conditions.entries())
      cached(parts, partition.find(at), () => []).push(condition);
    return [...parts.values()];
  }
}

function versionsIn(conditions: readonly Expression[]): Version[] {
  return [...new Set(conditions.flatMap((condition) => referencesOf(condition).map(({ variable }) => variable)))];
}
