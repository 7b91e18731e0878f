import { cached, LIMITS, type Location, limitExceeded, type Scope, type Variable } from '@moped/system';

export type Type = Pick<Variable, 'type' | 'bits'>;

export interface ArrayVariable extends Type {
  readonly name: string;
  /** The index of its first cell. */
  readonly first: number;
  readonly cells: readonly Variable[];
}

/** A name with its type, and for an array its first index and length. A Boolean scalar is declared by its name alone. */
export type Declared =
  | string
  | (Type &
      Pick<Variable, 'name' | 'isTemporary' | 'isSigned'> & {
        readonly first?: number;
        readonly length: number;
        /** Of the cells, if they are not called `name[i]`. */
        readonly names?: readonly string[];
      });

export function declarationOf({ name, type, bits }: Pick<Variable, 'name' | 'type' | 'bits'>): Declared {
  return type === 'bool' ? name : { name, type, bits, length: 1 };
}

export function cellsOf(named: Variable | ArrayVariable): readonly Variable[] {
  return 'cells' in named ? named.cells : [named];
}

/** The locals of all the procedures that have the same ones. */
export class Locals {
  readonly scope: Scope;
  private byName: Map<string, Variable | ArrayVariable> | undefined = undefined;

  /** `index` is its place in `Variables.scopes`. */
  constructor(
    readonly index: number,
    readonly declared: readonly Declared[],
    private readonly named: readonly (Variable | ArrayVariable)[],
  ) {
    this.scope = named.flatMap(cellsOf);
  }

  get(name: string): Variable | ArrayVariable | undefined {
    this.byName ??= new Map(this.named.map((local) => [local.name, local]));
    return this.byName.get(name);
  }
}

/** A program's variables. Locals of one name and type are one variable, so that equal statements share their action. */
export class Variables {
  readonly globals = new Map<string, Variable | ArrayVariable>();
  /** With each cell of an array. */
  readonly globalCells = new Set<Variable>();
  /** The hidden globals that carry returned values, by position: the Boolean ones. */
  readonly results: Variable[] = [];
  readonly scopes: Locals[] = [];
  /** Each variable that stands for a local of the other threads, with that local. */
  readonly twins = new Map<Variable, Variable>();
  private readonly integerResults = new Map<string, Variable>();
  private readonly locals = new Map<string, Variable | ArrayVariable>();
  private readonly scopesByKey = new Map<string, Locals>();
  private readonly twinsByLocal = new Map<Variable, Variable>();
  private globalBits = 0;
  private mostLocalBits = 0;

  get allGlobals(): Variable[] {
    return [...this.globalCells, ...this.results, ...this.integerResults.values()];
  }

  declareGlobal(declared: Declared): Variable | ArrayVariable {
    const global = variableOf(declared, true);
    this.globals.set(global.name, global);
    for (const cell of cellsOf(global)) this.globalCells.add(cell);
    this.globalBits += bitsOf(declared);
    return global;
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

  local(declared: Declared): Variable | ArrayVariable {
    return cached(this.locals, keyOf(declared), () => variableOf(declared, false));
  }

  /** They are not made if they are too large. */
  localsOf(locals: readonly Declared[], locate: () => Location): Locals {
    return cached(this.scopesByKey, locals.map(keyOf).join('\n'), () => {
      this.mostLocalBits = Math.max(
        this.mostLocalBits,
        locals.reduce((sum, local) => sum + bitsOf(local), 0),
      );
      this.checkSize(locate);
      const made = new Locals(
        this.scopes.length,
        locals,
        locals.map((local) => this.local(local)),
      );
      this.scopes.push(made);
      return made;
    });
  }

  /** What stands for a local of each other thread. */
  twinOf(local: Variable, name: string): Variable {
    const twin = cached(this.twinsByLocal, local, () => ({ ...local, name }));
    this.twins.set(twin, local);
    return twin;
  }

  checkSize(locate: () => Location): void {
    if (this.globalBits + this.mostLocalBits <= LIMITS.stateBits) return;
    throw limitExceeded(
      `globals, results and one procedure's locals take more than ${LIMITS.stateBits} bits`,
      locate(),
    );
  }
}

function variableOf(declared: Declared, isGlobal: boolean): Variable | ArrayVariable {
  if (typeof declared === 'string') return { name: declared, type: 'bool', bits: 1, isGlobal };
  const { name, type, bits, first, length, isTemporary, isSigned, names } = declared;
  const common = { type, bits, isGlobal, ...(isTemporary && { isTemporary }), ...(isSigned && { isSigned }) };
  if (first === undefined) return { name, ...common };
  const cells = Array.from({ length }, (_, at) => ({
    name: names?.[at] ?? `${name}[${first + at}]`,
    ...common,
    array: name,
  }));
  return { name, type, bits, first, cells };
}

function bitsOf(declared: Declared): number {
  return typeof declared === 'string' ? 1 : declared.bits * declared.length;
}

function keyOf(declared: Declared): string {
  return typeof declared === 'string' ? declared : Object.values(declared).join('\r');
}
