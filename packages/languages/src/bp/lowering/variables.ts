import { cached, LIMITS, type Location, limitExceeded, type Scope, type Variable } from '@moped/system';

/** The locals of all the procedures that have the same ones. */
export class Frame {
  private byName: Map<string, Variable> | undefined = undefined;

  /** `index` is its place in `Variables.frames`. */
  constructor(
    readonly index: number,
    readonly scope: Scope,
  ) {}

  get locals(): ReadonlyMap<string, Variable> {
    this.byName ??= new Map(this.scope.map((local) => [local.name, local]));
    return this.byName;
  }
}

/** A program's variables. Locals of one name are one variable. */
export class Variables {
  readonly globals = new Map<string, Variable>();
  readonly globalSet = new Set<Variable>();
  readonly locals = new Map<string, Variable>();
  /** The hidden globals that carry returned values, by position. */
  readonly results: Variable[] = [];
  readonly frames: Frame[] = [];
  private readonly framesByNames = new Map<string, Frame>();
  /** Each `l$` that has been used, with its local. */
  readonly twins = new Map<Variable, Variable>();
  private readonly twinOf = new Map<Variable, Variable>();
  private mostLocals = 0;
  /** Stands for every frame in which no local hides a global. */
  readonly anyFrame = new Frame(-1, []);

  declareGlobal(name: string): Variable {
    const variable: Variable = { name, type: 'bool', bits: 1, isGlobal: true };
    this.globals.set(name, variable);
    this.globalSet.add(variable);
    return variable;
  }

  reserveResults(count: number): void {
    while (this.results.length < count)
      this.results.push({
        name: `result#${this.results.length + 1}`,
        type: 'bool',
        bits: 1,
        isGlobal: true,
        hidden: true,
      });
  }

  private declareLocal(name: string): Variable {
    return cached(this.locals, name, () => ({ name, type: 'bool', bits: 1, isGlobal: false }) as const);
  }

  frameOf(names: readonly string[]): Frame {
    return cached(this.framesByNames, names.join('\n'), () => {
      const frame = new Frame(
        this.frames.length,
        names.map((name) => this.declareLocal(name)),
      );
      this.mostLocals = Math.max(this.mostLocals, names.length);
      this.frames.push(frame);
      return frame;
    });
  }

  lookUp(name: string, frame: Frame | undefined): Variable | undefined {
    if (frame === this.anyFrame) return this.globals.get(name) ?? this.locals.get(name);
    return frame?.locals.get(name) ?? this.globals.get(name);
  }

  /** What stands for a local of each other thread, if the name is that local's and a `$`. */
  twinNamed(name: string, frame: Frame | undefined): Variable | undefined {
    const local = name.endsWith('$') ? frame?.locals.get(name.slice(0, -1)) : undefined;
    if (!local) return undefined;
    const twin = cached(this.twinOf, local, () => ({ ...local, name }));
    this.twins.set(twin, local);
    return twin;
  }

  /** The globals that no local hides, and the locals. */
  visibleIn(frame: Frame): Variable[] {
    return [...this.globals.values()].filter(({ name }) => !frame.locals.has(name)).concat(frame.scope);
  }

  checkSize(locate: () => Location): void {
    if (this.globals.size + this.results.length + this.mostLocals <= LIMITS.stateBits) return;
    throw limitExceeded(
      `globals, results and one procedure's locals are more than ${LIMITS.stateBits} variables`,
      locate(),
    );
  }
}
