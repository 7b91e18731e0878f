import { constant, type GuardedAutomaton, pollNow, SHARES, tooManySetStates } from '@moped/system';
import { Decoder } from '../encoding/decoding.js';
import type { Saturation } from '../saturation/saturation.js';
import { unfoldFromBottom } from './from-bottom.js';
import { unfoldFromTop } from './from-top.js';
import { type Edge, StackLanguage, type Stacks, type Unfolded, type Unfolding } from './stack-language.js';

const ALL_STACKS: Stacks = { isTop: () => true, isLower: () => true, emptyAt: () => constant(false) };

/**
 * The configurations that a saturated automaton accepts, as an automaton without diagrams. A state of the former
 * hands values from frame to frame, which the latter must have in its states. Either way of putting them there can be
 * exponentially larger than the other, so the two take turns until one is done.
 */
export function guardedAutomaton(saturation: Saturation, stacks: Partial<Stacks> = {}): GuardedAutomaton {
  const { encoded } = saturation;
  const language = new StackLanguage(saturation, { ...ALL_STACKS, ...stacks });
  const unfoldings = [unfoldFromTop(language), ...(encoded.isExplicit ? [] : [unfoldFromBottom(language)])];
  const { first, rest, accepting } = firstDone(unfoldings);
  const decoder = new Decoder(encoded, 'current');
  const decoded = (edges: readonly Edge[]) =>
    edges.map(({ symbol, guard, to }) => ({ symbol, guard: decoder.decode(guard), to }));
  return {
    first: new Map([...first].map(([control, edges]) => [control, decoded(edges)])),
    empty: new Map([...language.emptyStacks()].map(([control, globals]) => [control, decoder.decode(globals)])),
    rest: rest.map(decoded),
    accepting,
  };
}

function firstDone(unfoldings: Unfolding[]): Unfolded {
  for (let turn = 0; unfoldings.length > 0; turn++) {
    pollNow();
    const at = turn >= SHARES.sets.headStart && turn % SHARES.sets.turnsInRound === 0 ? unfoldings.length - 1 : 0;
    const { done, value } = unfoldings[at].next();
    if (done && value) return value;
    if (done) unfoldings.splice(at, 1);
  }
  throw tooManySetStates();
}
