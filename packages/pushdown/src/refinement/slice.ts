import {
  about,
  type Constraint,
  cached,
  type Expression,
  localsOf,
  type Meter,
  type Move,
  NONE,
  PRICES,
  type PushdownSystem,
  type Reference,
  reference,
  referencesOf,
  substitute,
  type Variable,
} from '@moped/system';

/** A condition of the path in SSA form: each of its variables stands for a program variable between two writes. */
export interface Step {
  readonly condition: Expression;
  /** As the system has it. */
  readonly original: Expression;
}

type Versions = Map<Variable, Variable>;

/** The rules of some moves and of their calls, the last first. */
export function* rulesBackwards(moves: readonly Move[]): Iterable<number> {
  const pending: (Move | number)[] = [...moves];
  for (let item = pending.pop(); item !== undefined; item = pending.pop()) {
    if (typeof item === 'number') yield item;
    else if (!item.call) yield item.rule;
    else {
      pending.push(item.rule);
      for (const move of item.call.moves) pending.push(move);
    }
  }
}

/**
 * A backward slice of a path. It has every condition of the last few tests, and the earlier ones that these depend on.
 * The last tests are the likeliest reason why the path is infeasible.
 */
export class Slice {
  /** The last first. */
  readonly steps: Step[] = [];
  /** Has no test been passed over? */
  isWhole = true;
  private readonly globals: Versions = new Map();
  /** The top frame is the last. */
  private readonly frames: Versions[] = [new Map()];
  /** At least the variables that have a version. */
  private readonly wanted: Set<Variable>;

  constructor(
    private readonly system: PushdownSystem,
    private readonly visible: ReadonlySet<Variable>,
    private tests: number,
    private readonly meter: Meter,
  ) {
    this.wanted = new Set(visible);
  }

  /** A condition on the configuration that has been reached. */
  demand(condition: Expression): void {
    this.add(condition, ({ variable }) => this.versionsOf(variable, this.frames[this.frames.length - 1]));
  }

  undo(rule: number): void {
    const { system, frames } = this;
    const { symbol, nextSymbol, savedSymbol, action } = system.rules;
    const continuingSymbol = savedSymbol[rule] === NONE ? nextSymbol[rule] : savedSymbol[rule];
    const callee = savedSymbol[rule] === NONE ? undefined : frames.pop();
    if (frames.length === 0 || nextSymbol[rule] === NONE) frames.push(new Map());
    const frame = frames[frames.length - 1];
    const { writes, constraints } = about(system.actions[action[rule]], this.tests > 0 ? undefined : this.wanted);
    this.isWhole &&= this.tests > 0;
    this.meter.spend(PRICES.undoRule * (1 + constraints.length));

    const scope = localsOf(system, symbol[rule]);
    const keepsScope = continuingSymbol === NONE || localsOf(system, continuingSymbol) === scope;
    const changed = keepsScope
      ? writes
      : [...writes, ...localsOf(system, continuingSymbol).filter((local) => !scope.includes(local))];
    if (changed.length + constraints.length === 0) return;
    const after: Versions = new Map();
    for (const variable of changed) {
      const versions = this.versionsOf(variable, frame);
      if (versions.has(variable)) after.set(variable, versions.get(variable) as Variable);
      versions.delete(variable);
    }
    const isChanged = new Set(changed);
    const holderOf = ({ variable, copy }: Reference) => {
      if (callee && copy === 'next' && !variable.isGlobal) return callee;
      return copy !== 'current' && isChanged.has(variable) ? after : this.versionsOf(variable, frame);
    };
    const isMet = (mentioned: Reference) => holderOf(mentioned).has(mentioned.variable);
    const isTaken = ({ condition, defines }: Constraint) => {
      if (defines) return isMet(defines);
      const mentioned = referencesOf(condition);
      return this.tests > 0 || mentioned.some(isMet) || mentioned.every(({ variable }) => this.visible.has(variable));
    };
    for (const each of constraints) if (!each.defines && isTaken(each)) this.add(each.condition, holderOf);
    for (const each of constraints) if (each.defines && isTaken(each)) this.add(each.condition, holderOf);
    if (constraints.some(({ defines }) => !defines)) this.tests--;
  }

  private versionsOf({ isGlobal }: Variable, frame: Versions): Versions {
    return isGlobal ? this.globals : frame;
  }

  private add(original: Expression, holderOf: (mentioned: Reference) => Versions): void {
    const versionOf = (mentioned: Reference) => {
      const { variable } = mentioned;
      this.wanted.add(variable);
      return reference(cached(holderOf(mentioned), variable, () => ({ ...variable, isGlobal: true })));
    };
    this.meter.spend(PRICES.renameCondition);
    this.steps.push({ original, condition: substitute(original, { reference: versionOf }) });
  }
}
