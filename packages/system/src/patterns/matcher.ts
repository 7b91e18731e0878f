import { Diagnostics } from '../errors/diagnostics.js';
import type { StackAutomaton, StackTest } from '../system/expression.js';
import type { Model } from '../system/model.js';
import { cached, Numbering } from '../tables/memo.js';
import { patternAutomaton } from './nfa.js';

/** The automaton of a test whose names are known to exist. */
export function automatonOfTest({ pattern }: StackTest, model: Model): StackAutomaton {
  if (pattern.kind === 'automaton') return pattern;
  const { positions, first, last, follow, matchesEmpty } = patternAutomaton(pattern, ({ name, location }) =>
    model.symbolsNamed(name, location, new Diagnostics()),
  );
  const start = positions.length;
  return {
    kind: 'automaton',
    initial: [start],
    accepting: matchesEmpty ? [...last, start] : last,
    edges: [...follow, first].flatMap((targets, from) => targets.map((to) => ({ from, to, ...positions[to] }))),
  };
}

/**
 * Reads a stack from the bottom, deterministically: a state is the set of the automaton's states that accept the
 * frames read so far. State 0 is that of the empty stack; the others are made when they are first reached.
 */
export class StackMatcher {
  private readonly subsets = new Numbering<readonly number[]>((members) => members.join());
  private readonly successors: Map<number, number>[] = [];
  private readonly edgesInto = new Map<number, StackAutomaton['edges'][number][]>();
  private readonly initial: ReadonlySet<number>;

  constructor(readonly automaton: StackAutomaton) {
    for (const edge of automaton.edges) cached(this.edgesInto, edge.to, () => []).push(edge);
    this.initial = new Set(automaton.initial);
    this.stateOf(automaton.accepting);
  }

  get stateCount(): number {
    return this.subsets.values.length;
  }

  push(state: number, symbol: number): number {
    this.successors[state] ??= new Map();
    return cached(this.successors[state], symbol, () => {
      const edges = this.subsets.values[state].flatMap((member) => this.edgesInto.get(member) ?? []);
      return this.stateOf(
        edges.filter(({ symbols, negated }) => symbols.has(symbol) !== negated).map(({ from }) => from),
      );
    });
  }

  accepts(state: number): boolean {
    return this.subsets.values[state].some((member) => this.initial.has(member));
  }

  private stateOf(members: readonly number[]): number {
    return this.subsets.numberOf([...new Set(members)].sort((a, b) => a - b));
  }
}
