import {
  type Action,
  and,
  type Constraint,
  cached,
  type Expression,
  referencesOf,
  type Variable,
  variablesOf,
} from '@moped/system';
import { type ActionTable, isWanted, type Tables, type Wanted } from '../meaning/actions.js';

/** One conjunct of an `enforce` clause. It is lowered when a rule first writes one of its variables. */
export class Demand {
  private lowered: Expression | undefined = undefined;
  private primed: readonly Constraint[] | undefined = undefined;
  private byVariable: Map<Variable, Constraint[]> | undefined = undefined;

  private byConstant: Map<Expression, Constraint[]> | undefined = undefined;

  /** `variables` are at least those that the condition has. */
  constructor(
    readonly variables: readonly Variable[],
    private readonly lower: () => Expression,
    private readonly table: ActionTable,
  ) {}

  get condition(): Expression {
    this.lowered ??= this.lower();
    return this.lowered;
  }

  /** Over the `next` values. */
  get constraints(): readonly Constraint[] {
    this.primed ??= this.table.demands(this.table.pool.primed(this.condition));
    return this.primed;
  }

  /** Those that a variable's new value can break. `value` is given if it is a constant. */
  constraintsOn(variable: Variable, value: boolean | undefined): readonly Constraint[] {
    const { constraints } = this;
    if (constraints.length <= 1) return constraints;
    this.byVariable ??= grouped(constraints, ({ condition }) => variablesOf(condition));
    const all = this.byVariable.get(variable) ?? [];
    if (value === undefined) return all;
    const { pool } = this.table;
    const next = pool.next(variable);
    this.byConstant ??= new Map();
    return cached(this.byConstant, value ? next : pool.not(next), () => {
      const constant = new Map([[variable, value]]);
      return all.filter(({ condition }) => !isCertain(condition, true, constant));
    });
  }
}

/** What `enforce` demands in a procedure. It holds before each rule there, so a rule checks only what it can break. */
export class Enforcement {
  private listed: readonly Demand[] | undefined = undefined;
  private ofGlobals: readonly Demand[] | undefined = undefined;
  private mentioning: Map<Variable, Demand[]> | undefined = undefined;
  /** A set may grow between two questions. */
  private latest: { wanted: Wanted; size: number; demands: readonly Demand[] } | undefined = undefined;
  private readonly restricted = new Map<Action, Action>();
  private whole: Expression | undefined = undefined;
  private localPart: Expression | undefined = undefined;

  /** `list` gives the demands, or those of them that mention a wanted variable. Equal ones should be one object. */
  constructor(
    private readonly list: ((wanted: Wanted) => readonly Demand[]) | undefined,
    private readonly tables: Tables,
  ) {}

  get isTrivial(): boolean {
    return this.list === undefined;
  }

  get condition(): Expression {
    this.whole ??= this.tables.actions.pool.chain(
      'and',
      this.demands(undefined).map(({ condition }) => condition),
    );
    return this.whole;
  }

  /** What still holds of a frame while it waits for a callee. */
  get whileSuspended(): Expression {
    const isLocal = (part: Expression) => referencesOf(part).every(({ variable }) => !variable.isGlobal);
    this.localPart ??= and(this.tables.actions.pool.conjuncts(this.condition).filter(isLocal));
    return this.localPart;
  }

  /** What a call demands of the `next` values, given what holds in the caller. */
  onEntry(caller: Enforcement, wanted: Wanted): Constraint[] {
    const constraints: Constraint[] = [];
    for (const demand of this.demands(wanted))
      if (!caller.guarantees(demand)) for (const each of demand.constraints) constraints.push(each);
    return constraints;
  }

  /** The action, restricted so that the invariant holds after it. If it follows a call, that may have changed any global. */
  keptBy(action: Action, wanted: Wanted, callee?: Enforcement): Action {
    if (this.isTrivial || (action.writes.length === 0 && (!callee || this.isLeftAloneBy(callee)))) return action;
    return wanted || callee
      ? this.restrict(action, wanted, callee)
      : cached(this.restricted, action, () => this.restrict(action, wanted));
  }

  private isLeftAloneBy(callee: Enforcement): boolean {
    return this.globalDemands.every((demand) => callee.guarantees(demand));
  }

  private restrict(action: Action, wanted: Wanted, callee?: Enforcement): Action {
    const { writes, constraints } = action;
    const constants = constantsAfter(action);
    const atRisk = new Set<Constraint>();
    const protect = (variable: Variable, demand: Demand) => {
      if (wanted && !wanted.has(variable)) return;
      for (const each of demand.constraintsOn(variable, constants?.get(variable)))
        if (!constants || !isCertain(each.condition, true, constants)) atRisk.add(each);
    };
    for (const demand of callee ? this.globalDemands : [])
      if (!callee?.guarantees(demand))
        for (const variable of demand.variables) if (variable.isGlobal) protect(variable, demand);
    if (wanted)
      for (const demand of this.demands(wanted))
        for (const variable of writes) if (demand.variables.includes(variable)) protect(variable, demand);
    for (const variable of wanted ? [] : writes) {
      this.mentioning ??= grouped(this.demands(undefined), ({ variables }) => variables);
      for (const demand of this.mentioning.get(variable) ?? []) protect(variable, demand);
    }
    return atRisk.size === 0 ? action : { writes, constraints: [...constraints, ...atRisk] };
  }

  /** A demand on globals alone that holds here needs no check on the way to or from another procedure. */
  private guarantees(demand: Demand): boolean {
    return (
      this.tables.hasOwnStart &&
      demand.variables.every(({ isGlobal }) => isGlobal) &&
      this.globalDemands.includes(demand)
    );
  }

  private get globalDemands(): readonly Demand[] {
    this.ofGlobals ??= this.demands(this.tables.variables.globalCells);
    return this.ofGlobals;
  }

  private demands(wanted: Wanted): readonly Demand[] {
    if (!this.list) return [];
    if (wanted) {
      if (this.latest?.wanted !== wanted || this.latest.size !== wanted.size) {
        const demands = this.list(wanted).filter(
          ({ variables }) => variables.length === 0 || isWanted(variables, wanted),
        );
        this.latest = { wanted, size: wanted.size, demands };
      }
      return this.latest.demands;
    }
    this.listed ??= this.list(undefined);
    return this.listed;
  }
}

function grouped<T>(items: readonly T[], keysOf: (item: T) => readonly Variable[]): Map<Variable, T[]> {
  const groups = new Map<Variable, T[]>();
  for (const item of items) for (const variable of keysOf(item)) cached(groups, variable, () => []).push(item);
  return groups;
}

/** The variables that an action sets to constants, if any. */
function constantsAfter({ constraints }: Action): Map<Variable, boolean> | undefined {
  let constants: Map<Variable, boolean> | undefined;
  for (const { condition, defines } of constraints) {
    if (!defines || (condition.kind === 'not' ? condition.operand : condition) !== defines) continue;
    constants ??= new Map();
    constants.set(defines.variable, condition === defines);
  }
  return constants;
}

/**
 * Does a condition on `next` values have this value, once the constants are put in? Only two levels are looked at,
 * since most `enforce` conditions are clauses.
 */
function isCertain(
  condition: Expression,
  value: boolean,
  constants: ReadonlyMap<Variable, boolean>,
  depth = 2,
): boolean {
  if (condition.kind === 'not') return isCertain(condition.operand, !value, constants, depth);
  if ((condition.kind !== 'and' && condition.kind !== 'or') || depth === 0)
    return condition.kind === 'variable' && constants.get(condition.variable) === value;
  const isDecisive = (condition.kind === 'or') === value;
  for (const operand of condition.operands)
    if (isCertain(operand, value, constants, depth - 1) === isDecisive) return isDecisive;
  return !isDecisive;
}
