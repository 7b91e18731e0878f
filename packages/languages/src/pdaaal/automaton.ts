import {
  cached,
  constant,
  type Expression,
  FALSE,
  type HeadSet,
  type Location,
  NONE,
  Numbering,
  type StackAutomaton,
  TRUE,
} from '@moped/system';
import type { Draft } from '../pds/lowering/draft.js';

/** A P-automaton. Its first `controlCount` states are the control locations; an edge with symbol NONE reads nothing. */
export interface ConfigurationAutomaton {
  readonly controlCount: number;
  readonly accepting: ReadonlySet<number>;
  /** By source. */
  readonly edges: ReadonlyMap<number, readonly { readonly symbol: number; readonly to: number }[]>;
  readonly location: Location;
}

/** Starts the system with hidden rules that build any accepted configuration, from the bottom of its stack. */
export function startFrom(draft: Draft, { controlCount, accepting, edges }: ConfigurationAutomaton): void {
  const control = draft.controls.addUnnamed();
  const markers = new Map<number, number>();
  /** Lies on a stack that is accepted from the state. */
  const marker = (state: number) => cached(markers, state, () => draft.symbols.addUnnamed());
  draft.start = { control, symbol: draft.symbols.addUnnamed() };
  for (const state of accepting) draft.addHiddenRule(draft.start, control, [marker(state)]);
  // Any other state could build a stack for ever that no configuration ever gets.
  const useful = new Set([...edges.keys()].filter((state) => state < controlCount));
  for (const state of useful) for (const { to } of edges.get(state) ?? []) useful.add(to);
  for (const [from, leaving] of edges)
    for (const { symbol, to } of useful.has(from) ? leaving : [])
      draft.addHiddenRule({ control, symbol: marker(to) }, control, [marker(from), symbol]);
  for (const [state, symbol] of markers) if (state < controlCount) draft.addHiddenRule({ control, symbol }, state, []);
}

/** The accepted configurations. Heads after which the automaton is in the same states share one stack test. */
export class AcceptedSet implements HeadSet {
  private readonly closures = new Map<number, readonly number[]>();
  private readonly successors = new Map<number, Map<number, Set<number>>>();
  private readonly tests = new Map<string, Expression>();

  /** `symbolCount` is the number of the user's symbols. */
  constructor(
    private readonly automaton: ConfigurationAutomaton,
    private readonly symbolCount: number,
  ) {}

  conditionAt(control: number, symbol: number): Expression {
    if (control >= this.automaton.controlCount) return FALSE;
    if (symbol === NONE) return constant(this.accepts(control));
    const targets = this.movesFrom(control).get(symbol);
    if (!targets) return FALSE;
    const states = [...targets].sort((a, b) => a - b);
    return cached(this.tests, states.join(), () => this.testBelowTop(states));
  }

  *heads() {
    for (let control = 0; control < this.automaton.controlCount; control++) {
      if (this.accepts(control)) yield { control, symbol: NONE };
      for (const symbol of this.movesFrom(control).keys()) yield { control, symbol };
    }
  }

  /** Is the stack below its top accepted from one of the states? */
  private testBelowTop(states: readonly number[]): Expression {
    if (states.some((state) => this.acceptsEverything(state))) return TRUE;
    const reached = new Numbering<number>();
    const start = reached.numberOf(NONE);
    const edges: StackAutomaton['edges'][number][] = states.map((state) => ({
      from: start,
      to: reached.numberOf(state),
      symbols: new Set(),
      negated: true,
    }));
    const accepting: number[] = [];
    for (let from = start + 1; from < reached.values.length; from++) {
      const state = reached.values[from];
      if (this.accepts(state)) accepting.push(from);
      const symbolsTo = new Map<number, Set<number>>();
      for (const [symbol, targets] of this.movesFrom(state))
        for (const target of targets) cached(symbolsTo, reached.numberOf(target), () => new Set<number>()).add(symbol);
      for (const [to, symbols] of symbolsTo) edges.push({ from, to, symbols, negated: false });
    }
    if (accepting.length === 0) return FALSE;
    const pattern: StackAutomaton = { kind: 'automaton', initial: [start], accepting, edges };
    return { kind: 'stack', pattern, location: this.automaton.location };
  }

  /** Recognises only the usual way to say so: an accepting state with a loop for every symbol. */
  private acceptsEverything(state: number): boolean {
    const moves = this.movesFrom(state);
    return (
      moves.size === this.symbolCount &&
      this.accepts(state) &&
      [...moves.values()].every((targets) => targets.has(state))
    );
  }

  private accepts(state: number): boolean {
    return this.closure(state).some((member) => this.automaton.accepting.has(member));
  }

  /** By symbol, where reading it leads. */
  private movesFrom(state: number): Map<number, Set<number>> {
    return cached(this.successors, state, () => {
      const moves = new Map<number, Set<number>>();
      for (const member of this.closure(state))
        for (const { symbol, to } of this.automaton.edges.get(member) ?? [])
          if (symbol !== NONE) cached(moves, symbol, () => new Set<number>()).add(to);
      return moves;
    });
  }

  /** The states reached without reading. */
  private closure(state: number): readonly number[] {
    return cached(this.closures, state, () => {
      const members = new Set([state]);
      for (const member of members)
        for (const { symbol, to } of this.automaton.edges.get(member) ?? []) if (symbol === NONE) members.add(to);
      return [...members];
    });
  }
}
