import { type Bdd, FALSE, TRUE } from '@moped/bdd';
import {
  cached,
  constant,
  type Expression,
  type GuardedAutomaton,
  type GuardedEdge,
  NONE,
  Numbering,
  tooManySetStates,
} from '@moped/model';
import { LIMITS } from '@moped/syntax';
import { CURRENT, copies } from '../encoding/layout.js';
import { BOTTOM, isControl, type State } from '../saturation/p-automaton.js';
import type { Saturation } from '../saturation/saturation.js';
import { Decoder } from './decoding.js';
import { ValueClasses } from './value-classes.js';

/**
 * The configurations that a saturated automaton accepts, as an automaton without diagrams. A state of the former
 * hands values from frame to frame; here each class of them is a state of its own.
 * `emptyAt` gives, for pre*, where the empty stack is in the goal. Stacks hold only symbols that `isRead`.
 */
export function guardedAutomaton(
  saturation: Saturation,
  emptyAt: (control: number) => Expression = () => constant(false),
  isRead: (symbol: number) => boolean = () => true,
): GuardedAutomaton {
  const { automaton, encoded, direction } = saturation;
  const { bdd, layout, system } = encoded;
  const isForward = direction === 'forward';
  const unseen = bdd.variableSet(
    copies(
      system.globals.filter(({ hidden }) => hidden).flatMap((variable) => layout.slotsOf([], variable)),
      CURRENT,
    ),
  );
  const decoder = new Decoder(encoded, 'current');

  const leaving = new Map<State, number[]>();
  const empty = new Map<number, Expression>();
  for (let transition = 0; transition < automaton.count; transition++) {
    const from = automaton.from(transition);
    const symbol = automaton.symbol(transition);
    if (symbol !== NONE && isRead(symbol)) cached(leaving, from, () => []).push(transition);
    if (symbol === NONE && automaton.to(transition) === BOTTOM)
      empty.set(from, decoder.decode(bdd.exists(automaton.label(transition), unseen)));
  }
  for (let control = 0; !isForward && control < system.controlCount; control++)
    empty.set(control, decoder.decode(encoded.condition(emptyAt(control), NONE)));
  const endsWith = (state: State) =>
    isForward ? (state === BOTTOM ? TRUE : FALSE) : isControl(state) ? encoded.condition(emptyAt(state), NONE) : TRUE;

  const classes = new ValueClasses(saturation, leaving, endsWith);
  const states = new Numbering<{ state: State; values: Bdd }>(({ state, values }) => `${state} ${values}`);
  const edgesOf = (transition: number, label: Bdd): GuardedEdge[] => {
    const state = automaton.to(transition);
    const edges = [];
    encoded.meter.poll();
    for (const { values, frames } of classes.reachedBy(label, state)) {
      const to = states.numberOf({ state, values });
      if (!encoded.isExplicit && to > LIMITS.automatonStates) throw tooManySetStates();
      edges.push({ symbol: automaton.symbol(transition), guard: decoder.decode(frames), to });
    }
    return edges;
  };

  const first = new Map<number, GuardedEdge[]>();
  for (const [from, transitions] of leaving)
    if (isControl(from))
      first.set(
        from,
        transitions.flatMap((transition) => edgesOf(transition, bdd.exists(automaton.label(transition), unseen))),
      );
  const rest: GuardedEdge[][] = [];
  const accepting: boolean[] = [];
  for (const { state, values } of states.values) {
    const acceptsAll = !isForward && !isControl(state);
    const loops = () =>
      Array.from({ length: system.symbolCount }, (_, symbol) => ({
        symbol,
        guard: constant(true),
        to: rest.length,
      })).filter(({ symbol }) => isRead(symbol));
    rest.push(
      acceptsAll
        ? loops()
        : (leaving.get(state) ?? []).flatMap((each) =>
            edgesOf(each, bdd.andExists(automaton.label(each), values, classes.handed)),
          ),
    );
    accepting.push(bdd.intersects(values, endsWith(state)));
  }
  return { first, empty, rest, accepting };
}
