import { type Bdd, FALSE, TRUE } from '@moped/bdd';
import {
  type BuchiProduct,
  cached,
  type Expression,
  LIMITS,
  limitExceeded,
  NONE,
  Numbering,
  type StackReader,
} from '@moped/system';
import { Decoder } from '../encoding/decoding.js';
import { CURRENT, copies, ENTRY } from '../encoding/layout.js';
import { isControl } from '../saturation/p-automaton.js';
import type { PreStar } from '../saturation/pre-star.js';
import { type Acceptance, frameClasses, keyOfAcceptance } from './frames.js';

/**
 * "Some run from here is accepted" as a regular valuation (Schwoon 2002, 6.6): the automaton from pre*, reversed and
 * determinised as far as it is asked for.
 */
export class RunValuation implements StackReader {
  private readonly states = new Numbering<Acceptance>(keyOfAcceptance);
  private readonly transitions = new Map<number, Map<number, number[]>>();
  private readonly returnControls = new Set<number>();
  private readonly successors = new Map<string, { state: number; guard: Expression }[]>();
  private readonly conditions = new Map<string, Expression>();
  private readonly decoders: Record<'current' | 'saved', Decoder>;

  constructor(
    private readonly product: BuchiProduct,
    private readonly saturation: PreStar,
  ) {
    const { automaton, encoded } = saturation;
    this.decoders = { current: new Decoder(encoded, 'current'), saved: new Decoder(encoded, 'saved') };
    this.states.numberOf(new Map());
    for (let transition = 0; transition < automaton.count; transition++) {
      const symbol = automaton.symbol(transition);
      if (symbol === NONE) continue;
      cached(
        cached(this.transitions, symbol, () => new Map<number, number[]>()),
        automaton.from(transition),
        () => [],
      ).push(transition);
      if (isControl(automaton.to(transition))) this.returnControls.add(automaton.to(transition));
    }
  }

  push(below: number, symbol: number): { state: number; guard: Expression }[] {
    return cached(this.successors, `${below} ${symbol}`, () => {
      const { encoded } = this.saturation;
      const { bdd, layout } = encoded;
      const globals = bdd.variableSet(copies(layout.slots([], layout.masks.allGlobals), CURRENT));
      const plain = this.product.plainSymbol(symbol);
      const controls = [...(this.transitions.get(plain)?.keys() ?? [])].filter((each) => this.returnControls.has(each));
      const accepted = new Map(controls.map((control) => [control, this.accepted(control, plain, below)]));
      return Array.from(frameClasses(encoded, accepted, globals), ({ locals, acceptance }) => {
        const state = this.states.numberOf(acceptance);
        if (state >= LIMITS.automatonStates) throw tooManyStates();
        return { state, guard: this.decoders.saved.decode(locals) };
      });
    });
  }

  /** Over the globals and the top frame's locals, at a head of the product's parent with this state below it. */
  conditionAt(control: number, symbol: number, below: number): Expression {
    return cached(this.conditions, `${control} ${symbol} ${below}`, () =>
      this.decoders.current.decode(
        this.accepted(this.product.initialControl(control), this.product.plainSymbol(symbol), below),
      ),
    );
  }

  private accepted(control: number, symbol: number, below: number): Bdd {
    const { automaton, encoded } = this.saturation;
    const { bdd, layout } = encoded;
    const ways = (this.transitions.get(symbol)?.get(control) ?? []).map((transition) => {
      const to = automaton.to(transition);
      const rest = isControl(to) ? (this.states.values[below].get(to) ?? FALSE) : TRUE;
      return bdd.andExists(
        automaton.label(transition),
        bdd.rename(rest, layout.moving(CURRENT, ENTRY)),
        layout.everything(ENTRY),
      );
    });
    return bdd.orAll(ways);
  }
}

function tooManyStates(): Error {
  return limitExceeded(
    `a nested path quantifier needs an automaton of more than ${LIMITS.automatonStates} states`,
    undefined,
    'its size is exponential in the control locations and the values of the globals; a formula with one outermost A needs none',
  );
}
