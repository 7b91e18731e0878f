import { type Expression, NONE, type PushdownSystem, type Reference, type Scope, type Variable } from '@moped/system';
import type { Literal } from './clauses.js';
import type { Cube } from './cube.js';
import { Deduction } from './deduction.js';

/** A frame's locals, with their places in a cube. */
interface FrameLayout {
  readonly scope: Scope;
  readonly places: ReadonlyMap<Variable, number>;
}

const NO_FRAME: FrameLayout = { scope: [], places: new Map() };
const NO_LITERALS: readonly Literal[] = [];

/** Fires rules on cubes. A cube's values are the globals, the top frame's locals, and any others, which pass through. */
export class Stepper {
  readonly deduction: Deduction;
  private readonly globals: ReadonlyMap<Variable, number>;
  private readonly frames: (FrameLayout | undefined)[];
  /** The rule that is being fired: its frames, and the values before and after it. */
  private from = NO_FRAME;
  private continuing = NO_FRAME;
  private callee: FrameLayout | undefined = undefined;
  private before = NO_LITERALS;
  private after = NO_LITERALS;

  constructor(
    private readonly system: PushdownSystem,
    logs: boolean,
  ) {
    this.globals = new Map(system.globals.map((variable, at) => [variable, at]));
    this.frames = system.scopes.map(() => undefined);
    this.deduction = new Deduction(logs);
    this.deduction.literalAt = (mentioned) => this.literalAt(mentioned);
  }

  /** The initial configurations. */
  start(): Cube | undefined {
    const { globals, start, initial } = this.system;
    const values: Literal[] = [];
    while (values.length < globals.length + this.frameOf(start.symbol).scope.length) values.push(2 * values.length + 2);
    return this.restrict({ values, clauses: [], choices: values.length + 1 }, start.symbol, initial);
  }

  restrict(cube: Cube, symbol: number, condition: Expression): Cube | undefined {
    this.from = this.frameOf(symbol);
    this.before = cube.values;
    this.deduction.begin(cube);
    this.deduction.demand(condition);
    return this.deduction.conclude(cube.values, false);
  }

  /** The cube of the continuing frame. After a push, the callee's locals follow at the end. */
  fire(cube: Cube, rule: number): Cube | undefined {
    const { deduction } = this;
    const { rules, actions } = this.system;
    const { writes, constraints } = actions[rules.action[rule]];
    const isPush = rules.savedSymbol[rule] !== NONE;
    this.from = this.frameOf(rules.symbol[rule]);
    this.continuing = this.frameOf(isPush ? rules.savedSymbol[rule] : rules.nextSymbol[rule]);
    this.callee = isPush ? this.frameOf(rules.nextSymbol[rule]) : undefined;
    this.before = cube.values;
    deduction.begin(cube);
    const hasFresh = writes.length > 0 || isPush || this.from !== this.continuing;
    this.after = hasFresh ? this.valuesAfter(writes) : cube.values;
    for (let at = 0; at < constraints.length; at++) deduction.demand(constraints[at].condition);
    return deduction.conclude(this.after, hasFresh);
  }

  /** Of the rule that was just fired: the globals and continuing locals that it chose, with their values. */
  chosen({ values }: Cube, rule: number): [Variable, Literal][] {
    const { writes } = this.system.actions[this.system.rules.action[rule]];
    const variables = this.from === this.continuing ? writes : [...writes, ...this.continuing.scope];
    const placed = variables.filter((variable) => this.placeIn(this.continuing, variable) !== undefined);
    return placed.map((variable) => [variable, values[this.placeIn(this.continuing, variable) as number]]);
  }

  private valuesAfter(writes: readonly Variable[]): Literal[] {
    const { before, from, continuing, callee, deduction } = this;
    const globalCount = this.globals.size;
    const after = before.slice(0, from === continuing ? before.length : globalCount);
    if (from !== continuing) {
      for (const local of continuing.scope)
        after.push(before[from.places.get(local) ?? before.length] ?? deduction.fresh());
      for (let at = globalCount + from.scope.length; at < before.length; at++) after.push(before[at]);
    }
    for (let at = 0; at < writes.length; at++) {
      const place = this.placeIn(continuing, writes[at]);
      if (place !== undefined) after[place] = deduction.fresh();
    }
    for (let count = callee?.scope.length ?? 0; count > 0; count--) after.push(deduction.fresh());
    return after;
  }

  private literalAt({ variable, copy }: Reference): Literal {
    const { after, callee } = this;
    if (copy === 'current') return this.before[this.placeIn(this.from, variable) as number];
    if (!callee || copy === 'saved' || variable.isGlobal)
      return after[this.placeIn(this.continuing, variable) as number];
    return after[after.length - callee.scope.length - this.globals.size + (callee.places.get(variable) as number)];
  }

  private placeIn(frame: FrameLayout, variable: Variable): number | undefined {
    return (variable.isGlobal ? this.globals : frame.places).get(variable);
  }

  private frameOf(symbol: number): FrameLayout {
    if (symbol === NONE) return NO_FRAME;
    const number = this.system.scopeOf[symbol];
    return this.frames[number] ?? this.newFrame(number);
  }

  private newFrame(number: number): FrameLayout {
    const scope = this.system.scopes[number];
    const places = new Map<Variable, number>();
    for (let at = 0; at < scope.length; at++) places.set(scope[at], this.globals.size + at);
    this.frames[number] = { scope, places };
    return this.frames[number];
  }
}
