import { type Formula, junction, negation, type Walk } from './formula.js';
import { stronglyConnectedComponents } from './graphs/components.js';

export interface Literal {
  readonly atom: number;
  readonly positive: boolean;
}

/** A disjunction of conjunctions; `[[]]` is true. */
export type Cover = readonly (readonly Literal[])[];

/** Reads the current letter. */
export interface BuchiEdge {
  readonly guard: Cover;
  readonly to: number;
}

/**
 * State-based, with at most one edge between two states. Every state can reach an accepting cycle, except that the
 * empty language is one non-accepting state without edges.
 */
export interface BuchiAutomaton {
  readonly initial: number;
  readonly accepting: readonly boolean[];
  readonly edges: readonly (readonly BuchiEdge[])[];
  /**
   * Set for a formula about calls and returns. Its guards then have atoms of links too, and only an `Observer` can run
   * it.
   */
  readonly links?: readonly Link[];
}

/** Carries one bit between the letters that a walk joins. See `linked`. */
export interface Link {
  readonly walk: Walk;
  /** Its formula holds where the walk ends. */
  readonly isWeak: boolean;
}

/** `guard` has no temporal operators. `sets` are the acceptance sets that the edge belongs to. */
export interface GeneralisedEdge {
  readonly guard: Formula;
  readonly to: number;
  readonly sets: readonly number[];
}

/** Accepts the runs that take an edge of each required set infinitely often. */
export interface GeneralisedAutomaton {
  readonly initial: readonly number[];
  readonly required: readonly number[];
  readonly edges: readonly (readonly GeneralisedEdge[])[];
}

/** Are the states of every strongly connected component all accepting or all not? */
export function isWeak({ accepting, edges }: BuchiAutomaton): boolean {
  const components = stronglyConnectedComponents(edges.length, (state) => edges[state].map(({ to }) => to));
  return components.every((states) => states.every((state) => accepting[state] === accepting[states[0]]));
}

export function formulaOf(cover: Cover): Formula {
  const literalOf = ({ atom, positive }: Literal): Formula =>
    positive ? { kind: 'atom', atom } : negation({ kind: 'atom', atom });
  return { kind: 'junction', operator: '||', operands: cover.map((cube) => junction('&&', ...cube.map(literalOf))) };
}
