import { cached, LIMITS, type Location, limitExceeded, type Scope, type Variable } from '@moped/system';

/** The locals of all the procedures that have the same ones. */
export interface Frame {
  /** Its place in `Variables.frames`. */
  readonly index: number;
  readonly scope: Scope;
  readonly locals: ReadonlyMap<string, Variable>;
}

/** A program's variables. Locals of one name are one variable. */
export class Variables {
  readonly globals = new Map<string, Variable>();
  readonly locals = new Map<string, Variable>();
  /** The hidden globals that carry returned values, by position. */
  readonly results: Variable[] = [];
  readonly frames: Frame[] = [];
  private readonly framesByNames = new Map<string, Frame>();
  private mostLocals = 0;

  declareGlobal(name: string): Variable {
    const variable: Variable = { name, type: 'bool', bits: 1, isGlobal: true };
    this.globals.set(name, variable);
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

  frameOf(names: readonly string[]): Frame {
    return cached(this.framesByNames, names.join('\n'), () => {
      const scope = names.map((name) =>
        cached(this.locals, name, () => ({ name, type: 'bool', bits: 1, isGlobal: false }) as const),
      );
      const frame = { index: this.frames.length, scope, locals: new Map(scope.map((local) => [local.name, local])) };
      this.mostLocals = Math.max(this.mostLocals, scope.length);
      this.frames.push(frame);
      return frame;
    });
  }

  lookUp(name: string, frame: Frame | undefined): Variable | undefined {
    return frame?.locals.get(name) ?? this.globals.get(name);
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
