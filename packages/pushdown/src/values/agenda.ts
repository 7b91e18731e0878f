import type { Meter } from '@moped/system';
import FlatQueue from 'flatqueue';
import type { Departure } from '../execution/facts.js';
import type { Agenda } from '../execution/tabulation.js';

interface Entry {
  departure: Departure | undefined;
  /** How many blocks lie before it. */
  readonly depth: number;
}

/** Goes breadth first, which finds every shallow fault, and depth first, which finds some deep ones, with equal work. */
export class AlternatingAgenda implements Agenda {
  private readonly byDepth = new FlatQueue<Entry>();
  private readonly stack: Entry[] = [];
  private isDiving = false;
  private depth = 0;
  /** How much more work the dives have had, as of when the meter stood at `counted`. */
  private lead = 0;
  private counted = 0;

  constructor(private readonly meter: Meter) {}

  add(departure: Departure): void {
    const entry = { departure, depth: this.depth + 1 };
    this.byDepth.push(entry, entry.depth);
    if (this.isDiving) this.stack.push(entry);
  }

  take(): Departure | undefined {
    const { work } = this.meter;
    this.lead += this.isDiving ? work - this.counted : this.counted - work;
    this.counted = work;
    this.isDiving = this.lead < 0;
    for (;;) {
      const entry = (this.isDiving && this.stack.pop()) || this.byDepth.pop();
      if (!entry) return undefined;
      const { departure } = entry;
      entry.departure = undefined;
      this.depth = entry.depth;
      if (departure) return departure;
    }
  }
}
