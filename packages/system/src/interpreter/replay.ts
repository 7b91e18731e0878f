import { InternalError } from '../errors/diagnostics.js';
import { tick } from '../errors/polling.js';
import { type Move, type Path, STAY } from '../system/path.js';
import { cached } from '../tables/memo.js';
import { advance, type Call, returnFrom, type Transition } from './execution.js';
import { type Configuration, depthOf, type Machine, type StackFrame } from './machine.js';

export function withoutCall({ rule, next, saved, call }: Move): Move {
  return { rule, saved, next: call ? new Map([...next, ...call.start]) : next };
}

/** All that a path which stays within the top `frames` frames can depend on. */
export function stateKey({ control, globals, top }: Configuration, frames: number, { values = true } = {}): string {
  let text = `${control} ${values && globals}`;
  let frame: StackFrame | undefined = top;
  for (let count = 0; frame && count < frames; count++, frame = frame.below)
    text += `|${frame.symbol} ${values && frame.locals}`;
  return `${text}|${frame?.matching}`;
}

export function rejectedTrace(reason: string): InternalError {
  return new InternalError(`the interpreter rejects the trace that was found: ${reason}`);
}

interface Activation {
  readonly moves: readonly Move[];
  readonly transitions: Transition[];
  /** Set in a call: the push that began it, and where its result is remembered. */
  readonly entry?: {
    readonly push: Transition;
    readonly depth: number;
    readonly known: Map<string, Call>;
    readonly key: string;
  };
}

/** Fires the rules of paths, and fills in the values that saturation ignored. */
export class Replay {
  readonly calls: Call[] = [];
  private readonly known = new Map<Path, Map<string, Call>>();

  constructor(private readonly machine: Machine) {}

  start(path: Path): Configuration {
    const start = this.machine.start(path.start);
    if (!start) throw rejectedTrace('it does not begin with an initial configuration');
    return start;
  }

  /** Also gives the least depth that the stack had on the way. */
  run(from: Configuration, moves: readonly Move[]): { transitions: Transition[]; end: Configuration; lowest: number } {
    const activations: Activation[] = [{ moves, transitions: [] }];
    let at = from;
    let lowest = depthOf(from.top);
    for (;;) {
      const { moves, transitions, entry } = activations[activations.length - 1];
      const depth = depthOf(at.top);
      const move = moves[transitions.length];
      lowest = Math.min(lowest, depth);
      if (entry && depth < entry.depth !== (move === undefined))
        throw rejectedTrace('a call does not end with its return');
      if (move) {
        const transition = this.fire(at, move);
        at = advance(this.machine, at, transition);
        if (!move.call) {
          transitions.push(transition);
          continue;
        }
        const known = cached(this.known, move.call, () => new Map<string, Call>());
        const key = stateKey(at, 1);
        const call = known.get(key);
        if (call) {
          transitions.push({ ...transition, call });
          at = returnFrom(at, call);
        } else
          activations.push({
            moves: move.call.moves,
            transitions: [],
            entry: { push: transition, depth: depth + 1, known, key },
          });
      } else if (entry) {
        const call = { transitions, exit: { control: at.control, globals: at.globals } };
        entry.known.set(entry.key, call);
        this.calls.push(call);
        activations.pop();
        activations[activations.length - 1].transitions.push({ ...entry.push, call });
      } else return { transitions, end: at, lowest };
    }
  }

  private fire(at: Configuration, move: Move): Transition {
    tick(8);
    const isVisible = !this.machine.isHidden(at);
    if (move.rule === STAY) {
      if (!isVisible || !this.machine.hasEnded(at))
        throw rejectedTrace('it repeats a configuration in which the run goes on');
      return { rule: STAY, globals: at.globals, next: [], saved: [], isVisible };
    }
    const firing = this.machine.fire(at, move.rule, withoutCall(move).next, move.saved);
    if (!firing)
      throw rejectedTrace(`the rule of line ${this.machine.model.describeRule(move.rule).line ?? '?'} cannot fire`);
    return { ...firing, isVisible };
  }
}
