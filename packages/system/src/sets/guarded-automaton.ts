import { LIMITS, limitExceeded } from '../errors/limits.js';
import { pollNow } from '../errors/polling.js';
import { and, type Expression, FALSE, or } from '../system/expression.js';
import { cached, Numbering } from '../tables/memo.js';
import { NONE } from '../tables/none.js';
import { TripleIndex } from '../tables/triple-index.js';
import { isSatisfiable } from './solutions.js';

export interface GuardedEdge {
  readonly symbol: number;
  /** Over the frame's `current` locals and, on a first edge, the globals. Never unsatisfiable. */
  readonly guard: Expression;
  readonly to: number;
}

/** A regular set of configurations: a nondeterministic automaton that reads a stack from the top. */
export interface GuardedAutomaton {
  /** By control location, the edges that read the top frame. */
  readonly first: ReadonlyMap<number, readonly GuardedEdge[]>;
  /** By control location, the globals with which the empty stack is in the set. */
  readonly empty: ReadonlyMap<number, Expression>;
  /** By state. */
  readonly rest: readonly (readonly GuardedEdge[])[];
  readonly accepting: readonly boolean[];
}

export function tooManySetStates(): Error {
  return limitExceeded(
    `the set needs an automaton of more than ${LIMITS.automatonStates} states`,
    undefined,
    'it has a state for each value of the globals and parameters that callers can tell apart',
  );
}

export function intersectAutomata(a: GuardedAutomaton, b: GuardedAutomaton): GuardedAutomaton {
  const pairs = new Numbering<readonly [number, number]>((pair) => pair.join());
  const conjunctions = new Map<Expression, Map<Expression, Expression>>();
  const both = (left: Expression, right: Expression) =>
    cached(
      cached(conjunctions, left, () => new Map<Expression, Expression>()),
      right,
      () => {
        const whole = and([left, right]);
        return whole === left || whole === right || isSatisfiable(whole) ? whole : FALSE;
      },
    );
  const grouped = new Map<readonly GuardedEdge[], Map<number, GuardedEdge[]>>();
  const product = (lefts: readonly GuardedEdge[], rights: readonly GuardedEdge[] = []) => {
    pollNow();
    const bySymbol = cached(grouped, rights, () => {
      const groups = new Map<number, GuardedEdge[]>();
      for (const edge of rights) cached(groups, edge.symbol, () => []).push(edge);
      return groups;
    });
    return lefts.flatMap(({ symbol, guard, to }) =>
      (bySymbol.get(symbol) ?? []).flatMap((right) =>
        both(guard, right.guard) === FALSE
          ? []
          : [{ symbol, guard: both(guard, right.guard), to: pairs.numberOf([to, right.to]) }],
      ),
    );
  };
  const first = new Map([...a.first].map(([control, edges]) => [control, product(edges, b.first.get(control))]));
  const rest: GuardedEdge[][] = [];
  for (const [left, right] of pairs.values) rest.push(product(a.rest[left], b.rest[right]));
  const empty = new Map([...a.empty].map(([control, guard]) => [control, both(guard, b.empty.get(control) ?? FALSE)]));
  return trimmed({
    first,
    empty,
    rest,
    accepting: pairs.values.map(([left, right]) => a.accepting[left] && b.accepting[right]),
  });
}

export interface Relabelling {
  /** Undefined to leave out the configurations with this head; the symbol is NONE for the empty stack. */
  control(control: number, symbol: number): number | undefined;
  /** NONE for a symbol that stands for the empty stack. */
  symbol(symbol: number): number;
  guard?(guard: Expression): Expression;
}

export function relabelAutomaton(automaton: GuardedAutomaton, relabelling: Relabelling): GuardedAutomaton {
  const guards = new Map<Expression, Expression>();
  const guardOf = (guard: Expression) => cached(guards, guard, () => relabelling.guard?.(guard) ?? guard);
  const relabel = ({ symbol, guard, to }: GuardedEdge) => ({
    symbol: relabelling.symbol(symbol),
    guard: guardOf(guard),
    to,
  });
  const first = new Map<number, GuardedEdge[]>();
  const empty = new Map<number, Expression>();
  const addEmpty = (control: number | undefined, guard: Expression) =>
    control !== undefined && empty.set(control, or([empty.get(control) ?? FALSE, guardOf(guard)]));
  for (const [control, guard] of automaton.empty) addEmpty(relabelling.control(control, NONE), guard);
  for (const [given, edges] of automaton.first) {
    for (const edge of edges) {
      const control = relabelling.control(given, edge.symbol);
      if (relabelling.symbol(edge.symbol) === NONE)
        addEmpty(automaton.accepting[edge.to] ? control : undefined, edge.guard);
      else if (control !== undefined) cached(first, control, () => []).push(relabel(edge));
    }
  }
  const rest = automaton.rest.map((edges) => edges.map(relabel).filter(({ symbol }) => symbol !== NONE));
  return trimmed({ first, empty, rest, accepting: automaton.accepting });
}

/** Without useless states, with bisimilar ones merged, and with one edge for each symbol and target. */
function trimmed(automaton: GuardedAutomaton): GuardedAutomaton {
  const { first, empty, rest, accepting } = automaton;
  const predecessors = rest.map((): number[] => []);
  for (const [from, edges] of rest.entries()) for (const { to } of edges) predecessors[to].push(from);
  const useful = new Set([...accepting.keys()].filter((state) => accepting[state]));
  for (const state of useful) for (const from of predecessors[state]) useful.add(from);

  const guards = new Numbering<Expression>();
  const blockOf = bisimulation(automaton, useful);
  const states = new Numbering<number>((state) => blockOf[state]);
  const unions = new Map<string, Expression>();
  const unionOf = (edges: readonly GuardedEdge[]) => {
    if (edges.length === 1) return edges[0].guard;
    const parts = [...new Set(edges.map(({ guard }) => guard))];
    return cached(unions, parts.map((guard) => guards.numberOf(guard)).join(), () => or(parts));
  };
  const merge = (edges: readonly GuardedEdge[]) => {
    const parallel = new Map<number, GuardedEdge[]>();
    for (const edge of edges)
      if (useful.has(edge.to)) cached(parallel, edge.symbol * rest.length + blockOf[edge.to], () => []).push(edge);
    return Array.from(parallel.values(), (same) => ({
      symbol: same[0].symbol,
      guard: unionOf(same),
      to: states.numberOf(same[0].to),
    }));
  };
  const byControl = <T>(map: ReadonlyMap<number, T>) => [...map].sort(([a], [b]) => a - b);
  const merged = byControl(first).map(([control, edges]) => [control, merge(edges)] as const);
  const others: GuardedEdge[][] = [];
  for (const state of states.values) others.push(merge(rest[state]));
  return {
    first: new Map(merged.filter(([, edges]) => edges.length > 0)),
    empty: new Map(byControl(empty).filter(([, guard]) => guard !== FALSE)),
    rest: others,
    accepting: states.values.map((state) => accepting[state]),
  };
}

/** Long chains would take a round for each state; such automata are left unmerged. */
const MAX_ROUNDS = 50;

function bisimulation({ rest, accepting }: GuardedAutomaton, useful: ReadonlySet<number>): number[] {
  const guards = new Numbering<Expression>();
  const letters = new TripleIndex();
  const moves = rest.map((edges) =>
    edges
      .filter(({ to }) => useful.has(to))
      .map(({ symbol, guard, to }) => ({ letter: letters.intern(symbol, guards.numberOf(guard), 0), to })),
  );
  let blockOf = accepting.map(Number);
  for (let round = 0, blocks = 0; round < MAX_ROUNDS; round++) {
    const signatures = new Numbering<string>();
    const previous = blockOf;
    blockOf = moves.map((own, state) => {
      const distinct = new Set(own.map(({ letter, to }) => letter * rest.length + previous[to]));
      return signatures.numberOf(`${previous[state]}|${new Float64Array(distinct).sort()}`);
    });
    if (signatures.values.length === blocks) return blockOf;
    blocks = signatures.values.length;
  }
  return [...rest.keys()];
}
