import type { State } from './space.js';
import { VectorTable } from './vector-table.js';

/**
 * The states that a deep search has yet to expand. Those go first whose globals have been seen least often, and among
 * them the latest. So it follows a counter as far as it goes, and is not lost in a loop that only starts threads.
 */
export class NovelFirst {
  private readonly valuations = new VectorTable();
  private readonly counts: number[] = [];
  /** A stack of ids for each power of two. */
  private readonly ranks: number[][] = Array.from({ length: 33 }, () => []);

  /** So many words of a state are its globals. */
  constructor(private readonly words: number) {}

  add(id: number, state: State): void {
    const valuation = this.valuations.intern(state.slice(0, this.words));
    const earlier = this.counts[valuation] ?? 0;
    this.counts[valuation] = earlier + 1;
    this.ranks[32 - Math.clz32(earlier)].push(id);
  }

  take(): number | undefined {
    return this.ranks.find(({ length }) => length > 0)?.pop();
  }
}
