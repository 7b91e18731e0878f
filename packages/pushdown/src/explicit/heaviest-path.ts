import { stronglyConnectedComponents } from '@moped/ltl';
import { Lists, type Meter, NONE, type Path, PRICES, tick } from '@moped/system';
import type { Task } from '../task.js';
import { Conditions } from './conditions.js';
import { Derivations } from './derivations.js';
import { ForwardSearch } from './forward-search.js';

export interface HeaviestPath {
  /** Any path, if there is no heaviest. */
  readonly path: Path;
  /** Undefined if paths are as heavy as one likes. */
  readonly weight: bigint | undefined;
}

/** The heaviest path to a marked configuration in a system without variables. Weights may have either sign. */
export function findHeaviestPath(
  { system, marked, meter }: Pick<Task, 'system' | 'marked' | 'meter'>,
  weightOf: (rule: number) => bigint,
): HeaviestPath | undefined {
  meter.phase = 'weighing the paths';
  const derivations = new Derivations(true);
  const search = new ForwardSearch(new Conditions(system, marked), derivations);
  meter.watchAutomaton(derivations);
  while (!search.isDone) {
    const { offered } = derivations;
    search.advance();
    meter.spend(1 + derivations.offered - offered);
  }
  const { arrival } = search;
  if (arrival === NONE) return undefined;
  const weighing = new Weighing(derivations, weightOf, meter);
  if (!weighing.settles(arrival)) return { path: derivations.pathOf(arrival), weight: undefined };
  return { path: derivations.pathOf(arrival, weighing.best), weight: weighing.weights[arrival] };
}

/**
 * The greatest weight of each fact, by Bellman and Ford's algorithm on one component of the derivations after another.
 * The best derivations form a circle only if going round it adds weight, and if anything does, they come to form one.
 */
class Weighing {
  readonly weights: (bigint | undefined)[];
  /** By fact, the derivation that last made it heavier. */
  readonly best: Int32Array;
  private readonly derivationsOf: Lists;

  constructor(
    private readonly derivations: Derivations,
    private readonly weightOf: (rule: number) => bigint,
    private readonly meter: Meter,
  ) {
    const facts = derivations.automaton.count;
    this.weights = new Array(facts).fill(undefined);
    this.best = new Int32Array(facts).fill(NONE);
    this.derivationsOf = Lists.grouping(facts, derivations.count, (derivation) => derivations.fact(derivation));
  }

  /** Weighs the facts that the goal depends on. False if one of them has no bound, for then the goal has none. */
  settles(goal: number): boolean {
    const { derivations, derivationsOf } = this;
    const premisesOf = (fact: number) => {
      this.meter.spend(1);
      tick();
      return derivationsOf.items(fact).flatMap((derivation) => derivations.premises(derivation));
    };
    // The search begins at node 0, so the goal changes places with it. Nothing is weighed after its component.
    const swap = (fact: number) => (fact === goal ? 0 : fact === 0 ? goal : fact);
    const components = stronglyConnectedComponents(this.best.length, (node) => premisesOf(swap(node)).map(swap));
    for (const component of components) {
      if (!this.settlesComponent(component.map(swap).sort((a, b) => a - b))) return false;
      if (this.weights[goal] !== undefined) break;
    }
    return true;
  }

  private settlesComponent(facts: readonly number[]): boolean {
    const { derivations } = this;
    const numbers = new Map(facts.map((fact, number) => [fact, number]));
    const inside = (derivation: number) => derivations.premises(derivation).flatMap((fact) => numbers.get(fact) ?? []);
    const users = facts.map((): number[] => []);
    let pending = new Set(facts.flatMap((fact) => this.derivationsOf.items(fact)));
    for (const derivation of pending) for (const premise of inside(derivation)) users[premise].push(derivation);
    for (let sinceLook = 0; pending.size > 0; ) {
      const round = pending;
      pending = new Set();
      for (const derivation of round) {
        round.delete(derivation);
        if (!this.improves(derivation)) continue;
        sinceLook++;
        for (const user of users[numbers.get(derivations.fact(derivation)) as number])
          if (!round.has(user)) pending.add(user);
      }
      if (sinceLook < facts.length || pending.size === 0) continue;
      sinceLook = 0;
      if (hasCircle(facts.map((fact) => (this.best[fact] === NONE ? [] : inside(this.best[fact]))))) return false;
    }
    return true;
  }

  private improves(derivation: number): boolean {
    const { derivations, weights } = this;
    this.meter.spend(PRICES.weighDerivation);
    const rule = derivations.rule(derivation);
    let weight = rule === NONE ? 0n : this.weightOf(rule);
    for (const premise of derivations.premises(derivation)) {
      const part = weights[premise];
      if (part === undefined) return false;
      weight += part;
    }
    const fact = derivations.fact(derivation);
    const known = weights[fact];
    if (known !== undefined && known >= weight) return false;
    weights[fact] = weight;
    this.best[fact] = derivation;
    return true;
  }
}

function hasCircle(successors: readonly (readonly number[])[]): boolean {
  const components = stronglyConnectedComponents(successors.length, (node) => successors[node]);
  return components.length < successors.length || successors.some((next, node) => next.includes(node));
}
