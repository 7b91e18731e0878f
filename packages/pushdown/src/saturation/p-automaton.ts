import type { Bdd } from '@moped/bdd';
import { grown, Lists, NONE, TripleIndex } from '@moped/system';

/**
 * A state of a P-automaton: a control location, from 0, or one of the negative states below. Those stand for what
 * lies under a frame.
 */
export type State = number;

/** Nothing lies below. */
export const BOTTOM: State = -1;
/** What lies below is never returned to. */
export const ANYTHING: State = -2;
const FIRST_CONTEXT = -3;

export function isControl(state: State): boolean {
  return state >= 0;
}

/** Is it the state of the callers that entered a procedure at one head? */
export function isContext(state: State): boolean {
  return state <= FIRST_CONTEXT;
}

/** A finite automaton over stack symbols whose transitions are labelled with sets of values (Schwoon 2002, 3.3). */
export class PAutomaton {
  private readonly transitions: TripleIndex;
  private readonly contexts = new TripleIndex();
  private readonly summaries = new Lists();
  private labels: Int32Array<ArrayBuffer>;

  /** `expected` is a guess at the number of transitions: tables that never grow are quicker. */
  constructor(readonly expected: number) {
    this.transitions = new TripleIndex(expected);
    this.labels = new Int32Array(expected);
  }

  get count(): number {
    return this.transitions.count;
  }

  get bytes(): number {
    // The agenda and the lists hold about as much again for each transition as the label does, four times over.
    return this.transitions.bytes + 5 * this.labels.byteLength;
  }

  /** The transition's number; it is added, with an empty label, if it is new. Its symbol is NONE for ε. */
  transition(from: State, symbol: number, to: State): number {
    const known = this.transitions.count;
    const transition = this.transitions.intern(from, symbol, to);
    if (transition === known) {
      if (known === this.labels.length) this.labels = grown(this.labels, known + 1);
      if (symbol === NONE && isContext(to)) this.summaries.add(contextNumber(to), transition);
    }
    return transition;
  }

  /** NONE if there is no such transition. */
  find(from: State, symbol: number, to: State): number {
    return this.transitions.find(from, symbol, to);
  }

  from(transition: number): State {
    return this.transitions.first(transition);
  }

  symbol(transition: number): number {
    return this.transitions.second(transition);
  }

  to(transition: number): State {
    return this.transitions.third(transition);
  }

  label(transition: number): Bdd {
    return this.labels[transition] as Bdd;
  }

  setLabel(transition: number, label: Bdd): void {
    this.labels[transition] = label;
  }

  context(control: number, entry: number, entryCondition: Bdd): State {
    return FIRST_CONTEXT - this.contexts.intern(control, entry, entryCondition);
  }

  entryControl(context: State): number {
    return this.contexts.first(contextNumber(context));
  }

  entrySymbol(context: State): number {
    return this.contexts.second(contextNumber(context));
  }

  entryCondition(context: State): Bdd {
    return this.contexts.third(contextNumber(context)) as Bdd;
  }

  /** The ε-transitions into a context: for each control location, how the procedure returns in it. */
  summariesOf(context: State): number[] {
    return this.summaries.items(contextNumber(context));
  }
}

/** Contexts count from 0. */
export function contextNumber(context: State): number {
  return FIRST_CONTEXT - context;
}
