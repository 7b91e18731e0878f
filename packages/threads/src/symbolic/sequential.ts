import {
  type Action,
  type ArrayUpdate,
  type Copy,
  cached,
  type Expression,
  equal,
  type HeadSet,
  type PushdownSystem,
  type Reference,
  reference,
  substitute,
  type Valuation,
  type Variable,
} from '@moped/system';
import type { Schedule, ThreadOutcome } from '../question.js';

/** A rule of a sequential system, with all the values after it. */
export interface Fired {
  readonly rule: number;
  /** Of the globals and the new top frame. */
  readonly next: Valuation;
  readonly saved: Valuation;
}

/** A system with one stack that reaches a marked head if the threads reach a fault. */
export interface Sequential {
  readonly system: PushdownSystem;
  readonly marked: HeadSet;
  /** The bounds that the flow of control can meet, whatever the values. */
  readonly met: ThreadOutcome['boundsMet'];
  /** Where it leaves out runs that the bounds allow, if the flow of control has such places. */
  readonly cutOff?: HeadSet;
  scheduleOf(start: Valuation, path: readonly Fired[]): Schedule;
}

/** Makes globals that stand for other variables. */
export class Copies {
  readonly all: Variable[] = [];
  private readonly known = new Map<string, Map<Variable, Variable>>();

  of(variable: Variable, owner: string): Variable {
    const own = this.known.get(owner) ?? new Map<Variable, Variable>();
    let copy = own.get(variable);
    if (!copy) {
      const array = variable.array && `${variable.array}@${owner}`;
      copy = { ...variable, name: `${variable.name}@${owner}`, isGlobal: true, ...(array && { array }) };
      this.all.push(copy);
      this.known.set(owner, own.set(variable, copy));
    }
    return copy;
  }

  /** The values that an owner's copies have, as those of the variables themselves. */
  read(owner: string, values: Valuation): Valuation {
    return new Map([...(this.known.get(owner) ?? [])].map(([variable, copy]) => [variable, values.get(copy) ?? 0n]));
  }
}

export function renamed(condition: Expression, rename: (used: Reference) => Reference): Expression {
  return substitute(condition, { reference: rename });
}

/** Both at once. They write different variables. */
export function together(...actions: readonly Action[]): Action {
  return {
    writes: actions.flatMap(({ writes }) => writes),
    constraints: actions.flatMap(({ constraints }) => constraints),
  };
}

export function guard(condition: Expression): Action {
  return { writes: [], constraints: condition.kind === 'constant' && condition.value ? [] : [{ condition }] };
}

/** Gives each target the value of its source. */
export function copying(pairs: readonly (readonly [target: Reference, source: Reference])[]): Action {
  return {
    writes: pairs.map(([{ variable }]) => variable),
    constraints: pairs.map(([target, source]) => ({ condition: equal(target, source), defines: target })),
  };
}

/** `written` is the copy in which the action leaves its locals. */
export function renamedAction(
  { writes, constraints }: Action,
  rename: (used: Reference) => Reference,
  written: Copy,
): Action {
  const variableOf = (variable: Variable) => rename(reference(variable, written)).variable;
  const updates = new Map<ArrayUpdate, ArrayUpdate>();
  const renamedUpdate = ({ elements, first, stores }: ArrayUpdate): ArrayUpdate => ({
    elements: elements.map(variableOf),
    first,
    stores: stores.map(({ index, alternatives }) => ({
      index: substitute(index, { reference: rename }),
      alternatives: alternatives?.map(({ guard, value }) => ({
        guard: renamed(guard, rename),
        value: substitute(value, { reference: rename }),
      })),
    })),
  });
  return {
    writes: writes.map(variableOf),
    constraints: constraints.map(({ condition, defines, update, isFrame }) => ({
      condition: renamed(condition, rename),
      ...(defines && { defines: rename(defines) }),
      ...(update && { update: cached(updates, update, () => renamedUpdate(update)), isFrame }),
    })),
  };
}
