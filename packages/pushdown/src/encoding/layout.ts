import { type Bdd, type BddManager, type BddVariable, FALSE, type Renaming, type VariableSet } from '@moped/bdd';
import {
  cached,
  InternalError,
  type Mask,
  Masks,
  NO_VALUES,
  type PushdownSystem,
  type Scope,
  type Valuation,
  type Variable,
} from '@moped/system';
import type { Strategy } from '../strategy.js';
import type { Digit } from './order.js';

/**
 * Each digit of a program variable has four neighbouring BDD variables, in this order, which every frequent
 * renaming preserves. `entry` holds the value at the far end of a procedure: at its entry in post*, at its exit
 * in pre*. Calls and summaries hold the values that a caller passes in `next`.
 */
export const CURRENT = 0;
export const SAVED = 1;
export const NEXT = 2;
export const ENTRY = 3;
export type Role = typeof CURRENT | typeof SAVED | typeof NEXT | typeof ENTRY;
const ROLES = 4;

/** A digit's first BDD variable. */
export type Slot = number;

/** One value for each of some BDD variables. */
export interface Point {
  readonly cube: Bdd;
  /** A variable that is missing is false. */
  readonly model: ReadonlyMap<BddVariable, boolean>;
}

/** With more digits than this, locals share slots unless told otherwise. */
const MAX_DIGITS_BY_NAME = 100_000;

/** Which BDD variables stand for which program variables (Schwoon 2002, 5.9). */
export class Layout {
  readonly masks: Masks;
  /** By scope, or under one key where the scope makes no difference; least significant digit first. */
  private readonly tables = new Map<Scope | undefined, Map<Variable, Slot[]>>();
  private readonly isByName: boolean;
  readonly allSlots: Slot[] = [];
  private readonly digits = new Map<Slot, Digit>();
  private readonly elementSlots: Slot[] = [];
  private readonly slotLists = new Map<Scope, Map<Mask, Slot[]>>();
  private readonly wholeSets = new Array<VariableSet>(ROLES ** 2);
  private readonly wholeRenamings = new Array<Renaming>(ROLES ** 4);

  constructor(
    private readonly bdd: BddManager,
    system: PushdownSystem,
    digits: readonly Digit[],
    chosen: Strategy['mapping'],
  ) {
    this.masks = new Masks(system);
    const mapping = chosen ?? (digits.length > MAX_DIGITS_BY_NAME ? 'avaricious' : 'by-name');
    this.isByName = mapping === 'by-name';
    const scopesWith = new Map<Variable, Scope[]>();
    if (!this.isByName)
      for (const scope of system.scopes) for (const local of scope) cached(scopesWith, local, () => []).push(scope);
    const pool: Slot[] = [];
    const taken = new Map<Scope, number>();
    for (const digit of digits) {
      if (this.isByName || digit.variable.isGlobal) this.assign(undefined, digit, this.newSlot());
      for (const scope of scopesWith.get(digit.variable) ?? []) {
        const index = mapping === 'generous' ? pool.length : (taken.get(scope) ?? 0);
        taken.set(scope, index + 1);
        pool[index] ??= this.newSlot();
        this.assign(scope, digit, pool[index]);
      }
    }
  }

  /** Least significant first. */
  slotsOf(scope: Scope, variable: Variable): readonly Slot[] {
    const slots = this.tables.get(this.isByName || variable.isGlobal ? undefined : scope)?.get(variable);
    if (!slots) throw new InternalError(`the variable ${variable.name} has no BDD variables`);
    return slots;
  }

  /** Where slots are shared, one of the digits that a BDD variable stands for. */
  digitOf(variable: BddVariable): Digit {
    return this.digits.get(variable - (variable % ROLES)) as Digit;
  }

  slots(scope: Scope, mask: Mask): readonly Slot[] {
    const lists = cached(this.slotLists, scope, () => new Map<Mask, Slot[]>());
    return cached(lists, mask, () =>
      this.masks.variables(scope, mask).flatMap((variable) => this.slotsOf(scope, variable)),
    );
  }

  /** One or two copies of every variable. */
  everything(role: Role, other: Role = role): VariableSet {
    const key = role * ROLES + other;
    this.wholeSets[key] ??= this.bdd.variableSet([...copies(this.allSlots, role), ...copies(this.allSlots, other)]);
    return this.wholeSets[key];
  }

  /** The `current` and `next` copies of the slots that hold array elements. */
  arrayElements(): VariableSet {
    return this.bdd.variableSet([...copies(this.elementSlots, CURRENT), ...copies(this.elementSlots, NEXT)]);
  }

  /** Renames one copy of every variable, or two at once. */
  moving(from: Role, to: Role, alsoFrom: Role = from, alsoTo: Role = to): Renaming {
    const key = ((from * ROLES + to) * ROLES + alsoFrom) * ROLES + alsoTo;
    const { bdd, allSlots, wholeRenamings } = this;
    wholeRenamings[key] ??= bdd.renaming([...pairs(allSlots, from, to), ...pairs(allSlots, alsoFrom, alsoTo)]);
    return wholeRenamings[key];
  }

  /** Two copies of these slots agree. */
  identity(slots: readonly Slot[], a: Role, b: Role): Bdd {
    const { bdd } = this;
    return bdd.andAll(slots.map((slot) => bdd.iff(bdd.literal(slot + a), bdd.literal(slot + b))));
  }

  /** A member of a set, with a value for each of the variables and for no other. */
  pick(set: Bdd, variables: readonly BddVariable[]): Point {
    if (set === FALSE) throw new InternalError('a trace breaks off');
    const model = this.bdd.pickModel(set) as Point['model'];
    return this.narrow({ cube: set, model }, variables);
  }

  /** The part of a point that concerns these variables. */
  narrow({ model }: Point, variables: readonly BddVariable[]): Point {
    return {
      model,
      cube: this.bdd.cube(variables.map((variable) => [variable, model.get(variable) ?? false] as const)),
    };
  }

  valuation({ model }: Point, scope: Scope, mask: Mask, role: Role = CURRENT): Valuation {
    if (mask === 0n) return NO_VALUES;
    const lookUp = (variable: Variable) =>
      this.slotsOf(scope, variable).reduceRight((value, slot) => 2n * value + (model.get(slot + role) ? 1n : 0n), 0n);
    return new Map(this.masks.variables(scope, mask).map((variable) => [variable, lookUp(variable)]));
  }

  private newSlot(): Slot {
    const slot = this.bdd.addVariables(ROLES);
    this.bdd.addGroup(slot, ROLES);
    this.allSlots.push(slot);
    return slot;
  }

  private assign(scope: Scope | undefined, { variable, position }: Digit, slot: Slot): void {
    const table = cached(this.tables, scope, () => new Map<Variable, Slot[]>());
    cached(table, variable, () => new Array<Slot>(variable.bits).fill(0))[position] = slot;
    this.digits.set(slot, { variable, position });
    if (variable.array !== undefined) this.elementSlots.push(slot);
  }
}

export function roleOf(variable: BddVariable): Role {
  return (variable % ROLES) as Role;
}

export function copies(slots: readonly Slot[], role: Role): BddVariable[] {
  return slots.map((slot) => slot + role);
}

export function pairs(slots: readonly Slot[], from: Role, to: Role): [BddVariable, BddVariable][] {
  return slots.map((slot) => [slot + from, slot + to]);
}
