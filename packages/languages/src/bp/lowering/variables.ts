import { cached, LIMITS, type Location, limitExceeded, type Scope, type Variable } from '@moped/system';

/** A name with its declared type. */
export interface Shape extends Pick<Variable, 'name' | 'type' | 'bits'> {
  /** The first index, if it is an array. */
  readonly first: number | undefined;
  readonly length: number;
}

/** An integer or an array, with its variables. */
export interface Typed extends Omit<Shape, 'length'> {
  readonly cells: readonly Variable[];
}

/** A Boolean scalar is declared by its name alone. */
export type Declared = string | Shape;

const NO_TYPES: ReadonlyMap<string, Typed> = new Map();

/** The locals of all the procedures that have the same ones. */
export class Frame {
  private byName: Map<string, Variable> | undefined = undefined;

  /** `index` is its place in `Variables.frames`. */
  constructor(
    readonly index: number,
    readonly scope: Scope,
    readonly typed = NO_TYPES,
  ) {}

  get locals(): ReadonlyMap<string, Variable> {
    this.byName ??= new Map(this.scope.map((local) => [local.name, local]));
    return this.byName;
  }

  has(name: string): boolean {
    return this.typed.has(name) || this.locals.has(name);
  }
}

/** A program's variables and constants. Locals of one name and type are one variable. */
export class Variables {
  /** With an entry for each element of an array. */
  readonly globals = new Map<string, Variable>();
  readonly globalSet = new Set<Variable>();
  /** The Boolean scalars. */
  readonly locals = new Map<string, Variable>();
  readonly typedGlobals = new Map<string, Typed>();
  readonly constants = new Map<string, bigint>();
  /** The hidden globals that carry returned values, by position: the Boolean ones. */
  readonly results: Variable[] = [];
  readonly frames: Frame[] = [];
  /** Each `l$` that has been used, with its local. */
  readonly twins = new Map<Variable, Variable>();
  /** Stands for every frame of Boolean scalars in which no local hides a global. */
  readonly anyFrame = new Frame(-1, []);
  private readonly integerResults = new Map<string, Variable>();
  private readonly typedLocals = new Map<string, Typed>();
  private readonly framesByNames = new Map<string, Frame>();
  private readonly twinOf = new Map<Variable, Variable>();
  private globalBits = 0;
  private mostLocalBits = 0;

  get allGlobals(): Variable[] {
    return [...this.globals.values(), ...this.results, ...this.integerResults.values()];
  }

  /** Gives its variables. */
  declareGlobal(declared: Declared): readonly Variable[] {
    const typed = typeof declared === 'string' ? undefined : withCells(declared, true);
    if (typed) this.typedGlobals.set(typed.name, typed);
    const cells = typed?.cells ?? [{ name: declared as string, type: 'bool', bits: 1, isGlobal: true }];
    for (const cell of cells) {
      this.globals.set(cell.name, cell);
      this.globalSet.add(cell);
    }
    this.globalBits += bitsOf(declared);
    return cells;
  }

  /** `widths` has the bits of those that are integers. */
  resultsOf(count: number, widths?: readonly (number | undefined)[]): Variable[] {
    const carrier = (name: string, type: Variable['type'], bits: number): Variable => {
      this.globalBits += bits;
      return { name: `result#${name}`, type, bits, isGlobal: true, hidden: true };
    };
    const booleans = widths ? widths.lastIndexOf(undefined) + 1 : count;
    while (this.results.length < booleans) this.results.push(carrier(`${this.results.length + 1}`, 'bool', 1));
    if (!widths) return this.results.slice(0, count);
    return widths.map((bits, at) => {
      const name = `${at + 1}(${bits})`;
      return bits === undefined
        ? this.results[at]
        : cached(this.integerResults, name, () => carrier(name, 'int', bits));
    });
  }

  /** The frame is not made if it is too large. */
  frameOf(locals: readonly Declared[], locate: () => Location): Frame {
    return cached(this.framesByNames, locals.map(keyOf).join('\n'), () => {
      const bits = locals.reduce((sum, local) => sum + bitsOf(local), 0);
      this.mostLocalBits = Math.max(this.mostLocalBits, bits);
      this.checkSize(locate);
      const scope: Variable[] = [];
      let typed: Map<string, Typed> | undefined;
      for (const local of locals) {
        if (typeof local === 'string') scope.push(this.declareLocal(local));
        else {
          const made = cached(this.typedLocals, keyOf(local), () => withCells(local, false));
          typed = (typed ?? new Map<string, Typed>()).set(local.name, made);
          scope.push(...made.cells);
        }
      }
      const frame = new Frame(this.frames.length, scope, typed);
      this.frames.push(frame);
      return frame;
    });
  }

  /** For a name that is not `typedNamed`. */
  lookUp(name: string, frame: Frame | undefined): Variable | undefined {
    if (frame === this.anyFrame) return this.globals.get(name) ?? this.locals.get(name);
    return frame?.locals.get(name) ?? this.globals.get(name);
  }

  /** The integer, array or constant that a name stands for, if it does. */
  typedNamed(name: string, frame: Frame | undefined): Typed | bigint | undefined {
    return frame?.has(name) ? frame.typed.get(name) : (this.typedGlobals.get(name) ?? this.constants.get(name));
  }

  isKnown(name: string, frame?: Frame): boolean {
    return frame?.has(name) || this.isGlobalVariable(name) || this.constants.has(name);
  }

  isGlobalVariable(name: string, frame?: Frame): boolean {
    return !frame?.has(name) && (this.globals.has(name) || this.typedGlobals.has(name));
  }

  /** The names of the variables and constants in scope. */
  namesIn(frame: Frame | undefined): string[] {
    const variables = [...(frame?.scope ?? []), ...this.globals.values()];
    return [...new Set(variables.map(({ name, array }) => array ?? name)), ...this.constants.keys()];
  }

  /** What stands for a Boolean local of each other thread, if the name is that local's and a `$`. */
  twinNamed(name: string, frame: Frame | undefined): Variable | undefined {
    const local = name.endsWith('$') ? frame?.locals.get(name.slice(0, -1)) : undefined;
    if (local?.type !== 'bool') return undefined;
    const twin = cached(this.twinOf, local, () => ({ ...local, name }));
    this.twins.set(twin, local);
    return twin;
  }

  /** The globals that no local hides, and the locals. */
  visibleIn(frame: Frame): Variable[] {
    return [...this.globals.values()].filter(({ name, array }) => !frame.has(array ?? name)).concat(frame.scope);
  }

  checkSize(locate: () => Location): void {
    if (this.globalBits + this.mostLocalBits <= LIMITS.stateBits) return;
    throw limitExceeded(
      `globals, results and one procedure's locals take more than ${LIMITS.stateBits} bits`,
      locate(),
    );
  }

  private declareLocal(name: string): Variable {
    return cached(this.locals, name, () => ({ name, type: 'bool', bits: 1, isGlobal: false }) as const);
  }
}

function withCells(shape: Shape, isGlobal: boolean): Typed {
  const { name, type, bits, first, length } = shape;
  if (first === undefined) return { ...shape, cells: [{ name, type, bits, isGlobal }] };
  const cells = Array.from({ length }, (_, at) => ({
    name: `${name}[${first + at}]`,
    type,
    bits,
    isGlobal,
    array: name,
  }));
  return { ...shape, cells };
}

function bitsOf(declared: Declared): number {
  return typeof declared === 'string' ? 1 : declared.bits * declared.length;
}

function keyOf(declared: Declared): string {
  return typeof declared === 'string' ? declared : Object.values(declared).join('\r');
}
