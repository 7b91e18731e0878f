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
import { CURRENT, copies, ENTRY, NEXT } from '../encoding/layout.js';
import { BOTTOM, isControl, type State } from '../saturation/p-automaton.js';
import type { Saturation } from '../saturation/saturation.js';
import { classesOf, Decoder } from './decoding.js';

/**
 * The configurations that a saturated automaton accepts, as an automaton without diagrams. A state of the former
 * passes values from frame to frame; here each set of them that can be told apart is a state of its own.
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
  /** The copy in which the transitions out of a state expect those values. */
  const role = isForward ? NEXT : CURRENT;
  const globals = layout.slots([], layout.masks.allGlobals);
  const passed = isForward ? layout.everything(NEXT) : bdd.variableSet(copies(globals, CURRENT));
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
  for (let control = 0; !isForward && control < system.controlCount; control++) empty.set(control, emptyAt(control));
  const endsWith = (state: State) =>
    isForward ? (state === BOTTOM ? TRUE : FALSE) : isControl(state) ? encoded.condition(emptyAt(state), NONE) : TRUE;

  const irrelevant = new Map<State, ReturnType<typeof bdd.variableSet>>();
  const irrelevantTo = (state: State) =>
    cached(irrelevant, state, () => {
      if (encoded.isExplicit) return bdd.variableSet([]);
      const read = new Set(
        [endsWith(state), ...(leaving.get(state) ?? []).map((each) => automaton.label(each))].flatMap((label) =>
          bdd.support(label),
        ),
      );
      return bdd.variableSet(
        copies(
          layout.allSlots.filter((slot) => !read.has(slot + role)),
          ENTRY,
        ),
      );
    });

  const states = new Numbering<{ state: State; values: Bdd }>(({ state, values }) => `${state} ${values}`);
  const edgesOf = (transition: number, label: Bdd): GuardedEdge[] => {
    const state = automaton.to(transition);
    const edges = [];
    for (const { members, partners } of classesOf(
      encoded,
      bdd.exists(label, irrelevantTo(state)),
      layout.everything(ENTRY),
    )) {
      const to = states.numberOf({ state, values: bdd.rename(partners, layout.moving(ENTRY, role)) });
      if (!encoded.isExplicit && to > LIMITS.automatonStates) throw tooManySetStates();
      edges.push({ symbol: automaton.symbol(transition), guard: decoder.decode(members), to });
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
            edgesOf(each, bdd.andExists(automaton.label(each), values, passed)),
          ),
    );
    accepting.push(bdd.intersects(values, endsWith(state)));
  }
  return { first, empty, rest, accepting };
}
