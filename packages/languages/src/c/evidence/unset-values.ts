import {
  type ArrayUpdate,
  calculated,
  compare,
  type Environment,
  type Expression,
  evaluate,
  localsOf,
  type Model,
  NONE,
  positionIn,
  type Snapshot,
  type Term,
  type Variable,
} from '@moped/system';

/** By variable that holds nothing a compiled program would also hold, the one that this goes back to. */
type Origins = Map<Variable, Variable>;

/** A condition whose evaluation reads what the term does. */
const reading = (term: Term) => compare('=', term, term);

/** Follows a run, and finds whether it rests on a value that nothing has set. */
export class UnsetValues {
  /** The first such value that decides a step, with the symbol of that step. */
  found: { readonly variable: Variable; readonly symbol: number } | undefined;
  private readonly globals: Origins = new Map();
  private readonly frames: Origins[] = [];

  /** `isSupplied` says whether a harness gives a value to this local of a new frame at that symbol. */
  constructor(
    private readonly model: Model,
    private readonly isSupplied: (variable: Variable, entry: number) => boolean,
  ) {
    this.frames.push(this.newFrame(model.system.start.symbol));
  }

  pass(before: Snapshot, rule: number): void {
    const { rules, actions } = this.model.system;
    const { writes, constraints } = actions[rules.action[rule]];
    const isPush = rules.savedSymbol[rule] !== NONE;
    const changes = new Map<Variable, Variable | undefined>(writes.map((variable) => [variable, variable]));
    const updates = new Set(constraints.flatMap(({ update }) => update ?? []));
    for (const update of updates) this.store(update, before, changes);
    for (const { condition, defines, update } of constraints) {
      if (update) continue;
      if (!defines) this.test(condition, before);
      // Anything but an equation is a choice.
      else
        changes.set(
          defines.variable,
          condition.kind === 'compare' ? this.originIn(condition, before) : defines.variable,
        );
    }
    if (isPush) this.frames.push(this.newFrame(rules.nextSymbol[rule]));
    for (const [variable, origin] of changes) {
      const origins = this.originsOf(variable);
      if (origin) origins.set(variable, origin);
      else origins.delete(variable);
    }
    if (rules.nextSymbol[rule] === NONE) this.frames.pop();
  }

  test(condition: Expression, at: Snapshot): void {
    const variable = this.found ? undefined : this.originIn(condition, at);
    if (variable && at.top) this.found = { variable, symbol: at.top.symbol };
  }

  /** A store at a variable index changes one cell, though its action writes them all. */
  private store({ elements, first, stores }: ArrayUpdate, at: Snapshot, changes: Map<Variable, Variable | undefined>) {
    for (const cell of elements) changes.delete(cell);
    for (const { index, alternatives } of stores) {
      const cell = elements[Number(calculated(index, this.environmentAt(at))) - first];
      const { value } = alternatives?.find(({ guard }) => evaluate(guard, this.environmentAt(at))) ?? {};
      const stored = cell.type === 'bool' ? (value as Expression) : reading(value as Term);
      this.test(reading(index), at);
      changes.set(cell, value ? this.originIn(stored, at) : cell);
    }
  }

  /** Only the operands that an evaluation comes to count. */
  private originIn(condition: Expression, at: Snapshot): Variable | undefined {
    let origin: Variable | undefined;
    evaluate(
      condition,
      this.environmentAt(at, (variable) => (origin ??= this.originsOf(variable).get(variable))),
    );
    return origin;
  }

  private environmentAt({ globals, top }: Snapshot, onRead?: (variable: Variable) => void): Environment {
    const { system } = this.model;
    return {
      decide: () => false,
      rangeOf: (variable, copy) => {
        if (copy !== 'current' || !top) return { low: 0n, high: 0n };
        const [scope, values] = variable.isGlobal
          ? [system.globals, globals]
          : [localsOf(system, top.symbol), top.locals];
        const value = values[positionIn(scope, variable) as number];
        onRead?.(variable);
        return { low: value, high: value };
      },
    };
  }

  private originsOf({ isGlobal }: Variable): Origins {
    return isGlobal ? this.globals : this.frames[this.frames.length - 1];
  }

  private newFrame(entry: number): Origins {
    const unset = localsOf(this.model.system, entry).filter((variable) => !this.isSupplied(variable, entry));
    return new Map(unset.map((variable) => [variable, variable]));
  }
}
