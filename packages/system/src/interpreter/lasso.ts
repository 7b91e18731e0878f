import { pollNow } from '../errors/polling.js';
import type { Move, Witness } from '../system/path.js';
import { driftAfter, driftOfLoop } from './drift.js';
import { advance, type Execution, type Passage, type Transition, unfold } from './execution.js';
import { type Configuration, depthOf, type Machine } from './machine.js';
import { Replay, rejectedTrace, stateKey, withoutCall } from './replay.js';

const MAX_HIDDEN_STRETCH = 100_000;
/** A loop is gone round so often in the hope that the values which saturation ignored repeat as well. */
const ROUNDS_BEFORE_DRIFTING = 16;

/** Fires every rule of a witness. Unless it is to be `asFound`, a loop is turned until it starts visibly. */
export function replayWitness(machine: Machine, { stem, loop }: Witness, { asFound = false } = {}): Execution {
  const replay = new Replay(machine);
  const start = replay.start(stem);
  let { transitions, end } = replay.run(start, stem.moves);
  let moves = loop;
  for (let turns = 0; moves && !asFound && machine.isHidden(end); turns++) {
    if (turns > MAX_HIDDEN_STRETCH) throw rejectedTrace('its loop stays hidden');
    const [first, ...rest] = moves;
    const opened = withoutCall(first);
    const step = replay.run(end, [opened]);
    [transitions, end] = [transitions.concat(step.transitions), step.end];
    moves = [...(first.call?.moves ?? []), ...rest, opened];
  }
  const path = { start, stem: transitions, end, calls: replay.calls };
  return moves ? closeLoop(machine, replay, path, moves) : path;
}

function closeLoop(machine: Machine, replay: Replay, path: Execution, moves: readonly Move[]): Execution {
  const { system } = machine.model;
  const rounds: { from: Configuration; transitions: readonly Transition[] }[] = [];
  const roundOfState = new Map<string, number>();
  const lassoFrom = (first: number, limit: number): Execution => ({
    ...path,
    stem: path.stem.concat(rounds.slice(0, first).flatMap(({ transitions }) => transitions)),
    end: rounds[first].from,
    loop: rounds.slice(first, limit).flatMap(({ transitions }) => transitions),
  });
  for (let from = path.end; ; ) {
    const { transitions, end, lowest } = replay.run(from, moves);
    const { depth = 0 } = from.top ?? {};
    if (depthOf(end.top) < depth || moves.length === 0) throw rejectedTrace('its loop cannot repeat');
    const frames = depth - lowest + 1;
    const state = stateKey(withoutHidden(machine, from), frames);
    const earlier = roundOfState.get(state);
    if (earlier !== undefined) return lassoFrom(earlier, rounds.length);
    roundOfState.set(state, rounds.push({ from, transitions }) - 1);
    from = end;
    if (rounds.length !== ROUNDS_BEFORE_DRIFTING) continue;
    const shapes = rounds.map((round) => stateKey(round.from, frames, { values: false }));
    const limit = shapes.findIndex((shape, at) => shapes.indexOf(shape) < at);
    if (limit < 0) continue;
    const { loop = [], ...lasso } = lassoFrom(shapes.indexOf(shapes[limit]), limit);
    const turn = { from: lasso.end, to: rounds[limit].from, frames };
    const drift = driftOfLoop(system, turn, (before) => driftAfter(system, before, loop));
    if (drift) return { ...lasso, loop, drift };
  }
}

/** Hidden globals carry nothing from one step of the user's to the next. */
function withoutHidden(machine: Machine, at: Configuration): Configuration {
  const { globals } = machine.model.system;
  return machine.isHidden(at)
    ? at
    : { ...at, globals: at.globals.map((value, index) => (globals[index].hidden ? 0n : value)) };
}

/** The same run, with the end of its stem given to the loop as far as the two are alike. */
export function withEarliestLoop(machine: Machine, lasso: Execution): Execution {
  const passages = (from: Configuration, transitions: readonly Transition[]) => [
    ...unfold(machine, from, transitions, () => true),
  ];
  const keyOf = ({ before, transition: { rule, saved } }: Passage) =>
    `${rule} ${saved} ${stateKey(withoutHidden(machine, before), 1)}`;
  const openLast = (list: Passage[]) => {
    const { before, transition } = list.pop() as Passage;
    const { call, ...push } = transition;
    const after = advance(machine, before, push);
    for (const each of [{ before, transition: push, after }, ...passages(after, call?.transitions ?? [])])
      list.push(each);
  };
  const [stem, loop] = [passages(lasso.start, lasso.stem), passages(lasso.end, lasso.loop ?? [])];
  // The loop is `moved` backwards, and then `loop`.
  const moved: Passage[] = [];
  while (stem.length > 0) {
    pollNow();
    if (loop.length === 0) for (const each of moved.splice(0).reverse()) loop.push(each);
    const [last, closing] = [stem[stem.length - 1], loop[loop.length - 1]];
    if (last.transition.call === closing.transition.call && keyOf(last) === keyOf(closing)) {
      moved.push(stem.pop() as Passage);
      loop.pop();
    } else if (last.transition.call) openLast(stem);
    else if (closing.transition.call) openLast(loop);
    else break;
  }
  const turned = [...moved.reverse(), ...loop];
  const hidden = turned.splice(
    0,
    turned.findIndex(({ before }) => !machine.isHidden(before)),
  );
  const transitionsOf = (...lists: Passage[][]) => lists.flat().map(({ transition }) => transition);
  const end = (hidden.at(-1) ?? stem.at(-1))?.after ?? lasso.start;
  return { ...lasso, stem: transitionsOf(stem, hidden), end, loop: transitionsOf(turned, hidden) };
}
