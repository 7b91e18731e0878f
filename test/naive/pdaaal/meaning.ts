import { range } from '../semantics/values.js';
import type { Automaton, Instance, Rule, StateName } from './generate.js';

/** Far below any least weight of a small instance. What falls under it is taken to fall for ever. */
const FLOOR = -400;
const floored = (weight: number) => (weight < FLOOR ? -Infinity : weight);

/** The least weight of each transition of an automaton, by its JSON. */
class WeightedEdges {
  readonly all = new Map<string, { from: string; symbol: string; to: string; weight: number }>();

  /** True if that is an improvement. */
  lower(from: string, symbol: string, to: string, given: number): boolean {
    const weight = floored(given);
    const key = JSON.stringify([from, symbol, to]);
    if (this.all.get(key)?.weight <= weight) return false;
    this.all.set(key, { from, symbol, to, weight });
    return true;
  }

  /** Where a word leads, and how cheaply. */
  read(start: string, word: readonly string[]): { to: string; weight: number }[] {
    if (word.length === 0) return [{ to: start, weight: 0 }];
    return [...this.all.values()]
      .filter(({ from, symbol }) => from === start && symbol === word[0])
      .flatMap((edge) =>
        this.read(edge.to, word.slice(1)).map(({ to, weight }) => ({ to, weight: edge.weight + weight })),
      );
  }
}

function closure({ edges }: Automaton, state: StateName): StateName[] {
  const members = new Set([state]);
  for (const member of members) for (const [from, symbol, to] of edges) if (from === member && !symbol) members.add(to);
  return [...members];
}

const movesOf = (automaton: Automaton, state: StateName) =>
  automaton.edges.filter(([from, symbol]) => symbol && closure(automaton, state).includes(from));

const accepts = (automaton: Automaton, state: StateName) =>
  closure(automaton, state).some((member) => automaton.accepting.includes(member));

function wordOf(key: string, { swap, push }: Rule, top: string): string[] {
  if (push !== undefined) return [push, top];
  if (swap === undefined) return [];
  return [key === '*' && swap === '*' ? top : swap];
}

/**
 * The least weight from an initial to a final configuration; `Infinity` if there is no way. The final automaton is
 * saturated backwards in rounds, and then read in step with the initial one. A `sign` of -1 negates the rules' weights.
 */
export function leastWeight([, { states }, initial, final]: Instance, sign = 1): number {
  const rules = Object.entries(states).flatMap(([from, byTop]) =>
    Object.entries(byTop).flatMap(([key, list]) => list.map((rule) => ({ from, key, rule }))),
  );
  const targets = rules.map(({ rule }) => rule.to);
  const controls: StateName[] = Array.isArray(states)
    ? range(0, Math.max(states.length - 1, ...targets.map(Number)))
    : [...Object.keys(states), ...targets];
  const symbols = new Set([
    ...rules.flatMap(({ key, rule }) => [key, rule.swap, rule.push]),
    ...[...initial.edges, ...final.edges].map(([, symbol]) => symbol),
  ]);

  // The final automaton's own edges lead to copies of its states, so that none enters a state that rules leave.
  const copy = (state: StateName) => `copy ${state}`;
  const saturated = new WeightedEdges();
  const accepting = new Set<string>();
  for (const state of [...controls, ...final.edges.map(([, , to]) => to)]) {
    for (const name of [copy(state), `${state}`]) {
      if (accepts(final, state)) accepting.add(name);
      for (const [, symbol, to] of movesOf(final, state)) saturated.lower(name, symbol, copy(to), 0);
    }
  }
  for (let changed = true; changed; ) {
    changed = false;
    for (const { from, key, rule } of rules)
      for (const top of key === '*' ? [...symbols].filter(Boolean) : [key])
        for (const { to, weight } of saturated.read(`${rule.to}`, wordOf(key, rule, top)))
          changed = saturated.lower(from, top, to, sign * rule.weight + weight) || changed;
  }

  const pairs = new Map(
    controls.map((control) => [
      JSON.stringify([control, `${control}`]),
      { left: control, right: `${control}`, weight: 0 },
    ]),
  );
  for (let changed = true; changed; ) {
    changed = false;
    for (const pair of pairs.values()) {
      for (const [, symbol, left] of movesOf(initial, pair.left)) {
        for (const { to: right, weight: step } of saturated.read(pair.right, [symbol])) {
          const [key, weight] = [JSON.stringify([left, right]), floored(pair.weight + step)];
          if (pairs.get(key)?.weight <= weight) continue;
          pairs.set(key, { left, right, weight });
          changed = true;
        }
      }
    }
  }
  const accepted = [...pairs.values()].filter(({ left, right }) => accepts(initial, left) && accepting.has(right));
  return Math.min(...accepted.map(({ weight }) => weight));
}
