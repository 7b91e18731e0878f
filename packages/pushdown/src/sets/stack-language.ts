import { type Bdd, FALSE, TRUE, type VariableSet } from '@moped/bdd';
import { cached, type Expression, NONE } from '@moped/system';
import { CURRENT, copies, NEXT, type Role, type Slot } from '../encoding/layout.js';
import { BOTTOM, isControl, type State } from '../saturation/p-automaton.js';
import { PreStar } from '../saturation/pre-star.js';
import type { Saturation } from '../saturation/saturation.js';

export interface Edge {
  readonly symbol: number;
  readonly guard: Bdd;
  readonly to: number;
}

/** A `GuardedAutomaton` for the stacks that are not empty, with diagrams as guards. */
export interface Unfolded {
  readonly first: ReadonlyMap<number, readonly Edge[]>;
  readonly rest: readonly (readonly Edge[])[];
  readonly accepting: readonly boolean[];
}

/** Yields after each edge or so. It ends with undefined if it needs too many states. */
export type Unfolding = Generator<void, Unfolded | undefined>;

export interface Transition {
  readonly from: State;
  readonly symbol: number;
  readonly to: State;
  readonly label: Bdd;
  /** Whether it reads a top frame, and whether a lower one. */
  readonly isFirst: boolean;
  readonly isLower: boolean;
}

/** The configurations of interest. Of the others, an automaton may accept any. */
export interface Stacks {
  isTop(control: number, symbol: number): boolean;
  isLower(symbol: number): boolean;
  /** For pre*, where the empty stack is in the goal. */
  emptyAt(control: number): Expression;
}

/** How a saturated automaton reads stacks: from the top, each state handing values to the frames below. */
export class StackLanguage {
  /** The symbols that stacks may hold below the top. */
  readonly lowerSymbols: readonly number[];
  /** The transitions that read a top frame. */
  readonly first: Transition[] = [];
  /** Those that read a lower frame, by their source. */
  readonly leaving = new Map<State, Transition[]>();
  /** Both kinds, by their target. */
  readonly entering = new Map<State, Transition[]>();
  /** The transitions out of a state expect its values in this copy of these slots. Those into it have them in `entry`. */
  readonly role: Role;
  readonly slots: readonly Slot[];
  readonly handed: VariableSet;
  private readonly isForward: boolean;
  private readonly hiddenGlobals: VariableSet;

  constructor(
    readonly saturation: Saturation,
    private readonly stacks: Stacks,
  ) {
    const { automaton, encoded, direction } = saturation;
    const { bdd, layout, system } = encoded;
    this.isForward = direction === 'forward';
    this.role = this.isForward ? NEXT : CURRENT;
    this.slots = this.isForward ? layout.allSlots : layout.slots([], layout.masks.allGlobals);
    this.handed = bdd.variableSet(copies(this.slots, this.role));
    const hidden = system.globals.filter(({ hidden }) => hidden).flatMap((variable) => layout.slotsOf([], variable));
    this.hiddenGlobals = bdd.variableSet(copies(hidden, CURRENT));
    this.lowerSymbols = Array.from({ length: system.symbolCount }, (_, symbol) => symbol).filter(stacks.isLower);
    for (let transition = 0; transition < automaton.count; transition++) {
      const [from, symbol] = [automaton.from(transition), automaton.symbol(transition)];
      if (symbol === NONE) continue;
      const [isFirst, isLower] = [isControl(from) && stacks.isTop(from, symbol), stacks.isLower(symbol)];
      if (!isFirst && !isLower) continue;
      const label = bdd.andNot(automaton.label(transition), this.acceptedAnyway(transition));
      if (label === FALSE) continue;
      const kept = { from, symbol, to: automaton.to(transition), label, isFirst, isLower };
      if (isFirst) this.first.push(kept);
      if (isLower) cached(this.leaving, from, () => []).push(kept);
      cached(this.entering, kept.to, () => []).push(kept);
    }
  }

  /** Such a state has no transitions for it. */
  acceptsAll(state: State): boolean {
    return !this.isForward && !isControl(state);
  }

  /** The values with which a stack may end in a state. */
  endsWith(state: State): Bdd {
    if (this.isForward) return state === BOTTOM ? TRUE : FALSE;
    return isControl(state) ? this.saturation.encoded.condition(this.stacks.emptyAt(state), NONE) : TRUE;
  }

  /** By control location, the globals with which the empty stack is accepted. */
  emptyStacks(): Map<number, Bdd> {
    const { automaton, encoded } = this.saturation;
    const empty = new Map<number, Bdd>();
    for (let transition = 0; transition < automaton.count; transition++)
      if (automaton.symbol(transition) === NONE && automaton.to(transition) === BOTTOM)
        empty.set(automaton.from(transition), this.shown(automaton.label(transition)));
    for (let control = 0; !this.isForward && control < encoded.system.controlCount; control++)
      empty.set(control, this.endsWith(control));
    return empty;
  }

  /** Without the globals that the user does not see. */
  shown(set: Bdd): Bdd {
    return this.saturation.encoded.bdd.exists(set, this.hiddenGlobals);
  }

  /** Where pre* reaches the goal without popping a frame, it does not matter how the frame can be popped. */
  private acceptedAnyway(transition: number): Bdd {
    const { saturation } = this;
    const { automaton } = saturation;
    if (!(saturation instanceof PreStar) || !isControl(automaton.to(transition))) return FALSE;
    const direct = automaton.find(automaton.from(transition), automaton.symbol(transition), saturation.accepting);
    return direct === NONE ? FALSE : automaton.label(direct);
  }
}
