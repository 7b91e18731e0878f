import { cached, type Meter, Numbering, type Work } from '@moped/system';
import { costOf, inTurns } from '../counting/search.js';
import type { Move, Space, State } from '../counting/space.js';
import { VectorTable } from '../counting/vector-table.js';
import { outcomeOf, type ThreadOutcome } from '../question.js';
import { type Context, Summaries } from './summaries.js';

/**
 * Shows that recursive threads cannot deadlock. Whether a thread can move depends only on the top of its stack, so it
 * lists the states of all threads with their stacks summarised. Those are finitely many, and cover the real ones. It
 * gives up if one of them is a deadlock, since a return may have gone to a caller that was not there.
 */
export function* proveDeadlockFree(space: Space, meter: Meter): Work<ThreadOutcome | undefined> {
  const search = new SummarisedSearch(space, meter);
  yield* inTurns(space.semantics, meter, () => search.advance());
  return search.hasFailed ? undefined : outcomeOf(undefined, space.boundsMet(search.hasMetContexts));
}

/** A thread's origin is the number of the context that stands for the rest of its stack. */
class SummarisedSearch {
  hasFailed = false;
  hasMetContexts = false;
  private readonly states = new VectorTable();
  private readonly summaries: Summaries;
  private readonly contexts = new Numbering<Context>();
  private expanded = 0;
  /** The states that have returned into a context which has gained a caller since. */
  private readonly again = new Set<number>();
  private readonly reopeners = new Map<number, () => void>();
  /** It is kept until it is expanded, since that may be broken off. */
  private current: number | undefined;

  constructor(
    private readonly space: Space,
    private readonly meter: Meter,
  ) {
    this.summaries = new Summaries(space.semantics, meter);
    this.contexts.numberOf(this.summaries.bottom);
    meter.watchAutomaton(this.states);
  }

  /** Says whether there is more to do. */
  advance(): boolean {
    const { space, states, again } = this;
    for (const { state } of states.count === 0 ? space.initialStates() : []) states.intern(state);
    this.current ??= this.expanded < states.count ? this.expanded++ : again.values().next().value;
    if (this.current === undefined) return false;
    again.delete(this.current);
    this.expand(this.current);
    this.current = undefined;
    return !this.hasFailed;
  }

  private expand(id: number): void {
    const { space, states } = this;
    const state = states.get(id);
    const all = space.movesOf(state, 'all');
    const moves = space.withinContexts(all);
    this.meter.spend(costOf(state, all));
    this.hasMetContexts ||= moves.length < all.length;
    this.hasFailed ||= space.cutCount > 0 || (all.length === 0 && space.isDeadlock(state));
    for (const move of moves)
      for (const next of move.fails ? [] : this.summarised(move, id)) states.intern(space.normalise(next));
  }

  private summarised({ from, position, to }: Move, id: number): State[] {
    const { space, summaries, contexts } = this;
    const { stepper, packing } = space.semantics;
    const context = contexts.values[space.localAt(from, position).origin];
    const moved = space.localAt(to, position);
    // An atomic section may return through all the frames that were kept. That only looks like the end of the thread.
    this.hasFailed ||= !moved.top && context !== summaries.bottom;
    if (!moved.top) return [to];
    const reopen = cached(this.reopeners, id, () => () => this.again.add(id));
    const threads = summaries.after(
      stepper.locals.local({ ...moved, origin: 0 }),
      context,
      to.slice(0, packing.words),
      reopen,
    );
    return threads.map(({ local, context: below }) =>
      to.with(space.first + position, 2 * stepper.locals.local({ ...local, origin: contexts.numberOf(below) }).id),
    );
  }
}
