import { type Bdd, type BddManager, FALSE } from '@moped/bdd';
import { type Head, NONE, type Variable } from '@moped/system';
import { CURRENT } from '../encoding/layout.js';
import type { Digit } from '../encoding/order.js';
import { ANYTHING, BOTTOM, isControl, type State } from '../saturation/p-automaton.js';
import type { Saturation } from '../saturation/saturation.js';

/**
 * The values that can occur at a head, in a frame that was entered in some context. With the symbol NONE it is a
 * summary: the globals with which such a frame can be popped.
 */
export interface Claim extends Head {
  readonly id: number;
  readonly context: State;
  readonly values: Bdd;
}

/** What a node of a claim's diagram tests: a digit as it is now, or as it was when the frame was entered. */
export interface Test extends Digit {
  readonly atEntry: boolean;
}

/** A solver gets through this many at once. Beyond, sifting pays: it often leaves a tenth. */
const FEW_NODES = 20_000;

/** An exhausted post*, with slots by name, read as an inductive invariant. Where it claims nothing, it is false. */
export class Invariant {
  /** The context of the bottom frame. */
  readonly root: State = BOTTOM;
  readonly bdd: BddManager;

  constructor(private readonly saturation: Saturation) {
    this.bdd = saturation.encoded.bdd;
    const { meter, strategy } = saturation.encoded;
    meter.phase = 'making the invariant small';
    this.bdd.collect();
    if (this.bdd.statistics().nodes > FEW_NODES && strategy.reorder !== 'never') this.bdd.sift();
  }

  *claims(): Iterable<Claim> {
    for (let transition = 0; transition < this.saturation.automaton.count; transition++) {
      const claim = this.claimOf(transition);
      if (claim) yield claim;
    }
  }

  claimAt(context: State, control: number, symbol: number): Claim | undefined {
    return this.claimOf(this.saturation.automaton.find(control, symbol, context));
  }

  /** Of a context other than the root. */
  summariesOf(context: State): Claim[] {
    return this.saturation.automaton.summariesOf(context).flatMap((transition) => this.claimOf(transition) ?? []);
  }

  contextEnteredBy(push: number): State {
    return this.saturation.contextOf(push);
  }

  /** The globals that keep their entry values throughout a context. Its diagrams take that for granted. */
  unchangedIn(context: State): Variable[] {
    if (context === BOTTOM) return [];
    const { automaton, encoded } = this.saturation;
    const { masks } = encoded.layout;
    return masks.variables([], masks.allGlobals & ~encoded.viewOf(automaton.entrySymbol(context)).touched);
  }

  testOf(node: Bdd): Test {
    const { layout } = this.saturation.encoded;
    const tested = this.bdd.topVariable(node);
    const digit = layout.digitOf(tested);
    return { ...digit, atEntry: tested !== layout.slotsOf([], digit.variable)[digit.position] + CURRENT };
  }

  /** Waiting frames, and those that a search for light paths follows a second time, add nothing to the claims. */
  private claimOf(transition: number): Claim | undefined {
    if (transition === NONE) return undefined;
    const { automaton } = this.saturation;
    const [control, context] = [automaton.from(transition), automaton.to(transition)];
    const values = automaton.label(transition);
    if (!isControl(control) || context === ANYTHING || values === FALSE) return undefined;
    return { id: transition, context, control, symbol: automaton.symbol(transition), values };
  }
}
