import { type CostProbe, cached, NONE, type Variable } from '@moped/system';
import type { Space } from './space.js';
import type { VectorTable } from './vector-table.js';

const STATES_SAMPLED = 500;

/** A list of states is long where its threads have many places to be, and its variables many values. */
export function costsOf(space: Space, states: VectorTable): CostProbe {
  const { packing, program } = space.semantics;
  const topsIn = (state: number[]) =>
    Array.from({ length: space.threadCount(state) }, (_, position) => space.localAt(state, position).top);
  return {
    symbol() {
      const tops = states.count > 0 ? topsIn(states.get(states.count - 1)) : [];
      return tops[states.count % tops.length]?.symbol ?? NONE;
    },
    variables() {
      const seen = new Map<Variable, Set<number>>();
      const note = (scope: readonly Variable[], values: readonly number[]) => {
        for (const [at, variable] of scope.entries()) cached(seen, variable, () => new Set()).add(values[at]);
      };
      for (let id = 0; id < states.count; id += Math.ceil(states.count / STATES_SAMPLED)) {
        const state = states.get(id);
        note(program.system.globals, packing.unpack(state));
        for (const top of topsIn(state)) if (top) note(program.localsOf(top.symbol), top.values);
      }
      return Array.from(seen, ([variable, values]) => [variable, Math.log2(values.size)]);
    },
  };
}
