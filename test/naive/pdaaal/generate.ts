import type { Random } from '../random.js';
import { range } from '../semantics/values.js';

export type StateName = string | number;

export interface Rule {
  readonly to: StateName;
  readonly weight: number;
  readonly pop?: '';
  readonly swap?: string;
  readonly push?: string;
}

export interface Automaton {
  readonly accepting: readonly StateName[];
  readonly edges: readonly (readonly [from: StateName, symbol: string, to: StateName])[];
}

type RulesByTop = Record<string, Rule[]>;

export type Instance = readonly [
  meta: object,
  system: { readonly states: RulesByTop[] | Record<string, RulesByTop> },
  initial: Automaton,
  final: Automaton,
];

/** Has wildcard rules, `*` as a plain symbol, states that are not listed, and a symbol that only automata know. */
export function randomInstance(random: Random, leastWeight = 0): Instance {
  const isNamed = random.chance(0.5);
  const listed = random.between(2, 3);
  const controls = range(0, listed + random.pick([-1, -1, 0, 1])).map((index) => (isNamed ? `p${index}` : index));
  const written = () => random.pick(['A', 'A', 'B', 'B', '*']);
  const rule = (top: string): Rule => ({
    to: random.pick(controls),
    weight: random.between(leastWeight, leastWeight + 5),
    ...random.oneOf<object>(
      [2, () => ({ pop: '' })],
      [2, () => ({ swap: written() })],
      [2, () => ({ push: written() })],
      [top === '*' ? 3 : 0, () => ({ swap: '*' })],
    ),
  });
  const rulesByTop = () =>
    Object.fromEntries(
      random
        .sample(['A', 'B', '*'], random.pick([0, 2, 2, 3, 3]))
        .map((top) => [top, random.several(1, 2, () => rule(top))]),
    );
  const rules = range(1, listed).map(rulesByTop);
  const states = isNamed ? Object.fromEntries(rules.map((each, index) => [controls[index], each])) : rules;

  /** Most words begin at `home`, so that the two automata seldom share one. */
  function automaton(home: StateName): Automaton {
    const own = isNamed ? [0, 'extra'] : [7, 8];
    const state = () => random.pick<StateName>(random.chance(0.1) ? controls : own);
    const symbol = () => random.pick(['A', 'A', 'B', 'B', 'C', 'C', '*', '']);
    const edges = (from: () => StateName) => random.several(1, 4, () => [from(), symbol(), state()] as const);
    return { accepting: random.several(1, 3, state), edges: [...edges(() => home), ...edges(state)] };
  }
  const meta = { 'state-names': isNamed, 'weight-type': leastWeight < 0 ? 'int' : 'uint' };
  return [meta, { states }, automaton(controls[0]), automaton(controls.at(-1))];
}
