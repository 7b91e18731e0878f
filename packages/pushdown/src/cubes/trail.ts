import {
  type Move,
  NO_VALUES,
  NONE,
  type Path,
  type PushdownSystem,
  type Valuation,
  type Variable,
} from '@moped/system';
import { type Assignment, extend, isTrue, type Literal, type Log, makeTrue } from './clauses.js';

type Chosen = readonly (readonly [Variable, Literal])[];

/** How a frame came to a cube, from its end back to the frame's entry. */
export interface Trail {
  readonly earlier: Trail | undefined;
  readonly log: Log;
  /** NONE where no rule was fired. */
  readonly rule: number;
  /** The values that the rule chose for the globals and the continuing frame. At the entry, all values. */
  readonly chosen: Chosen;
  /** Set where a call ends. The link before this one is its push. */
  readonly call?: CallTrail;
}

export interface CallTrail {
  readonly trail: Trail;
  /** Does it end in the target, and not with a return? */
  readonly isPending: boolean;
  /** The choices of the callee's last cube, with the caller's literals for them. */
  readonly exit: ReadonlyMap<number, Literal>;
  /** By choice of the callee's first cube, the caller's. */
  readonly entry: readonly number[];
}

interface Unwound extends Path {
  /** As it stands at the entry. */
  readonly assignment: Assignment;
}

/** A path along a trail, given a solution for its last cube. Calls that go the same way share one. */
export function pathAlong(system: PushdownSystem, trail: Trail, assignment: Assignment): Path {
  const known = new Map<Trail, Map<string, Unwound>>();

  /** Yields the calls that it needs, so that depth costs no stack. Gives its moves last first. */
  function* unwind(last: Trail, assignment: Assignment): Generator<[Trail, Assignment], Unwound, Unwound> {
    let moves: Move[] = [];
    let callee: Unwound | undefined;
    let isPending = false;
    for (let link = last; ; link = link.earlier) {
      const { rule, call, chosen } = link;
      extend(assignment, link.log);
      if (!link.earlier) return { start: valuesOf(chosen, assignment), moves, assignment };
      if (call) {
        const exit = [...call.exit].filter(([, literal]) => isTrue(literal, assignment)).map(([choice]) => choice);
        const ways = known.get(call.trail) ?? new Map<string, Unwound>();
        isPending = call.isPending;
        callee = ways.get(`${exit}`);
        if (!callee) {
          callee = yield [call.trail, new Set(exit)];
          if (isPending) moves = callee.moves;
          else callee.moves.reverse();
          known.set(call.trail, ways.set(`${exit}`, callee));
        }
        for (let choice = 1; choice < call.entry.length; choice++)
          makeTrue(2 * call.entry[choice] + (callee.assignment.has(choice) ? 0 : 1), assignment);
      } else if (rule === NONE) continue;
      else if (system.rules.savedSymbol[rule] === NONE)
        moves.push({ rule, next: valuesOf(chosen, assignment), saved: NO_VALUES });
      else {
        const saved = valuesOf(
          chosen.filter(([{ isGlobal }]) => !isGlobal),
          assignment,
        );
        moves.push({ rule, next: (callee as Path).start, saved, call: isPending ? undefined : callee });
      }
    }
  }

  const open = [unwind(trail, assignment)];
  for (let finished: Unwound | undefined; ; ) {
    const { done, value } = open[open.length - 1].next(finished as Unwound);
    if (!done) open.push(unwind(...value));
    else if (open.length === 1) return { start: value.start, moves: value.moves.reverse() };
    else {
      open.pop();
      finished = value;
    }
  }
}

function valuesOf(chosen: Chosen, assignment: Assignment): Valuation {
  if (chosen.length === 0) return NO_VALUES;
  return new Map(chosen.map(([variable, literal]) => [variable, isTrue(literal, assignment) ? 1n : 0n]));
}
