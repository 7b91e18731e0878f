import type { BddVariable } from '../handles.js';
import { Tag } from '../kernel/cache.js';
import type { VariableOrder } from '../kernel/variable-order.js';

/** Variables to quantify. Equal sets of one manager are one object. */
export interface VariableSet {
  readonly variables: ReadonlySet<BddVariable>;
}

/** A simultaneous substitution of variables for variables. Equal ones of one manager are one object. */
export interface Renaming {
  readonly targets: ReadonlyMap<BddVariable, BddVariable>;
}

export enum Fate {
  Quantified = -1,
}

class PlannedSet implements VariableSet {
  readonly plans = new Map<Renaming, ProductPlan>();
  /** A set is mostly used with one renaming. */
  latest: ProductPlan | undefined;

  constructor(readonly variables: ReadonlySet<BddVariable>) {}
}

/** Sets, renamings and their combinations, interned so that the cache can tell them by a tag. */
export class ProductPlans {
  /**
   * Two words for each level: the tag of the plan that last asked about it, and the answer. All plans share it, so
   * neither making a plan nor switching to it costs time for the levels that an operation does not meet.
   */
  fates = new Int32Array(0);
  readonly noVariables: VariableSet;
  readonly identity: Renaming;
  private fatesVersion = 0;
  private nextTag = Tag.FirstProduct;
  private readonly sets = new Map<string, VariableSet>();
  private readonly renamings = new Map<string, Renaming>();

  constructor(readonly order: VariableOrder) {
    this.noVariables = this.variableSet([]);
    this.identity = this.renaming([]);
  }

  variableSet(members: Iterable<BddVariable>): VariableSet {
    const sorted = [...new Set(members)].sort((a, b) => a - b);
    for (const variable of sorted) this.order.levelOf(variable);
    return intern(this.sets, sorted.join(), () => new PlannedSet(new Set(sorted)));
  }

  renaming(pairs: Iterable<readonly [from: BddVariable, to: BddVariable]>): Renaming {
    const targets = new Map<BddVariable, BddVariable>();
    for (const [from, to] of pairs) {
      this.order.levelOf(from);
      this.order.levelOf(to);
      if ((targets.get(from) ?? to) !== to) throw new RangeError(`BDD variable ${from} is renamed twice`);
      targets.set(from, to);
    }
    const moves = [...targets].filter(([from, to]) => from !== to).sort(([a], [b]) => a - b);
    return intern(this.renamings, moves.join(), () => ({ targets: new Map(moves) }));
  }

  /** The plan, ready for the present order. */
  planFor(set: VariableSet, renaming: Renaming): ProductPlan {
    const { order } = this;
    const { latest } = set as PlannedSet;
    const plan = latest?.renaming === renaming ? latest : this.choosePlan(set as PlannedSet, renaming);
    if (plan.version !== order.version) plan.locate();
    if (this.fatesVersion !== order.version || this.fates.length < 2 * order.levels.length) {
      this.fates = new Int32Array(4 * order.levels.length);
      this.fatesVersion = order.version;
    }
    return plan;
  }

  private choosePlan(set: PlannedSet, renaming: Renaming): ProductPlan {
    set.latest = set.plans.get(renaming) ?? this.newPlan(set, renaming);
    return set.latest;
  }

  /** Not through `intern`, whose closure would be allocated at each change of plan. */
  private newPlan(set: PlannedSet, renaming: Renaming): ProductPlan {
    const plan = new ProductPlan(this, this.nextTag--, set, renaming);
    set.plans.set(renaming, plan);
    return plan;
  }
}

/** What a relational product does at each level. */
export class ProductPlan {
  /** The deepest level that is quantified or renamed; -1 if none is. */
  lastAffected = -1;
  version = -1;

  constructor(
    private readonly owner: ProductPlans,
    readonly tag: number,
    private readonly set: VariableSet,
    readonly renaming: Renaming,
  ) {}

  /** Fate.Quantified, or the level that the variable at `level` has in the result. */
  fate(level: number): number {
    const fates = this.owner.fates;
    return fates[level << 1] === this.tag ? fates[(level << 1) | 1] : this.decide(level);
  }

  locate(): void {
    const { levels, version } = this.owner.order;
    let last = -1;
    for (const variable of this.set.variables) last = Math.max(last, levels[variable]);
    for (const variable of this.renaming.targets.keys()) last = Math.max(last, levels[variable]);
    this.lastAffected = last;
    this.version = version;
  }

  private decide(level: number): number {
    const { fates, order } = this.owner;
    const variable = order.variables[level];
    const fate = this.set.variables.has(variable)
      ? Fate.Quantified
      : order.levels[this.renaming.targets.get(variable) ?? variable];
    fates[level << 1] = this.tag;
    fates[(level << 1) | 1] = fate;
    return fate;
  }
}

function intern<Key, Value>(known: Map<Key, Value>, key: Key, create: () => Value): Value {
  let value = known.get(key);
  if (value === undefined) {
    value = create();
    known.set(key, value);
  }
  return value;
}
