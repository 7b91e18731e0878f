import { cached, type Variable } from '@moped/system';

export interface Shape {
  readonly name: string;
  readonly type: Variable['type'];
  readonly bits: number;
  /** Arrays only. */
  readonly indices?: { readonly first: number; readonly count: number };
}

/** A scalar or an array. */
export interface Declared extends Shape {
  readonly elements: readonly Variable[];
}

/** Variables by name: the globals, or the locals of a stack symbol. */
export class Namespace {
  readonly byName = new Map<string, Declared>();
  readonly variables: Variable[] = [];
  bits = 0;

  add(declared: Declared): void {
    this.byName.set(declared.name, declared);
    for (const element of declared.elements) this.variables.push(element);
    this.bits += bitsOf(declared);
  }
}

export type LocalNames = Namespace & { readonly scope: number };

export function bitsOf({ bits, indices }: Shape): number {
  return bits * (indices?.count ?? 1);
}

/** The constants and variables of a model. Locals of one shape are one object, and so are equal frames. */
export class Declarations {
  readonly constants: Map<string, bigint>;
  /** The constants that the model has defined or used. */
  readonly mentioned = new Set<string>();
  readonly globals = new Namespace();
  /** By scope. The first is empty. */
  readonly frames: LocalNames[] = [];
  /** The user's locals of all frames; of those that share a name, the last. */
  readonly allLocals = new Map<string, Declared>();
  private readonly framesByShape = new Map<string, LocalNames>();
  private readonly framesBySymbol = new Map<number, LocalNames>();
  private readonly locals = new Map<string, Declared>();

  constructor(defines: ReadonlyMap<string, bigint> = new Map()) {
    this.constants = new Map(defines);
    this.frame([]);
  }

  addGlobal(shape: Shape): void {
    this.globals.add(declare(shape, { isGlobal: true }));
  }

  local(shape: Shape, hidden = false): Declared {
    const local = cached(this.locals, keyOf(shape), () =>
      declare(shape, { isGlobal: false, ...(hidden && { hidden }) }),
    );
    if (!hidden) this.allLocals.set(local.name, local);
    return local;
  }

  frame(locals: readonly Declared[]): LocalNames {
    return cached(this.framesByShape, locals.map(keyOf).join(), () => {
      const frame = Object.assign(new Namespace(), { scope: this.frames.length });
      for (const local of locals) frame.add(local);
      this.frames.push(frame);
      return frame;
    });
  }

  hasFrame(symbol: number): boolean {
    return this.framesBySymbol.has(symbol);
  }

  setFrame(symbol: number, frame: LocalNames): void {
    this.framesBySymbol.set(symbol, frame);
  }

  frameOf(symbol: number): LocalNames {
    return this.framesBySymbol.get(symbol) ?? this.frames[0];
  }
}

function keyOf({ name, type, bits, indices }: Shape): string {
  return `${name} ${type} ${bits} ${indices?.first} ${indices?.count}`;
}

function declare(shape: Shape, role: Pick<Variable, 'isGlobal' | 'hidden'>): Declared {
  const { name, type, bits, indices } = shape;
  if (!indices) return { ...shape, elements: [{ name, type, bits, ...role }] };
  const element = (offset: number) => ({
    name: `${name}[${indices.first + offset}]`,
    type,
    bits,
    ...role,
    array: name,
  });
  return { ...shape, elements: Array.from({ length: indices.count }, (_, offset) => element(offset)) };
}
