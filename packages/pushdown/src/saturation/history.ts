import { type Bdd, type BddManager, FALSE } from '@moped/bdd';
import { cached, grown, InternalError, Lists } from '@moped/system';

/** In place of a rule: a procedure was entered. What it weighs so far is nothing, whatever its caller does. */
export const ENTERED = -2;

/** Why a transition's label grew. */
export interface Event {
  /** Its timestamp. */
  readonly time: number;
  readonly transition: number;
  /** All that its fact held afterwards. */
  readonly known: Bdd;
  /** The rule applied, NONE or ENTERED. */
  readonly rule: number;
  /** The facts that it follows from, or NONE. */
  readonly first: number;
  readonly second: number;
}

const FIELDS = 5;

/** The timestamps from which traces are rebuilt (Schwoon 2002, 5.3). Going to the earliest cause always ends. */
export class History {
  private count = 0;
  private fields = new Int32Array(16 * FIELDS);
  private readonly byFact = new Lists();
  private readonly timelines = new Map<number, number[]>();

  constructor(private readonly bdd: BddManager) {
    bdd.addRoots((keep) => {
      for (let time = 0; time < this.count; time++) keep(this.knownAt(time));
    });
  }

  record(fact: number, transition: number, known: Bdd, rule: number, first: number, second: number): void {
    const at = FIELDS * this.count;
    const fields = grown(this.fields, at + FIELDS);
    fields[at] = known;
    fields[at + 1] = transition;
    fields[at + 2] = rule;
    fields[at + 3] = first;
    fields[at + 4] = second;
    this.fields = fields;
    this.byFact.add(fact, this.count++);
  }

  /** The event that first brought one of these values into a fact. */
  earliest(fact: number, wanted: Bdd): Event {
    const times = this.timeline(fact);
    const time = times[firstWhere(times, (each) => this.bdd.intersects(this.knownAt(each), wanted))];
    if (time === undefined) throw new InternalError('a trace needs values that were never derived');
    return this.eventAt(time);
  }

  *events(): Iterable<Event> {
    for (let time = 0; time < this.count; time++) yield this.eventAt(time);
  }

  knownBefore(fact: number, time: number): Bdd {
    const times = this.timeline(fact);
    const later = firstWhere(times, (each) => each >= time);
    return later === 0 ? FALSE : this.knownAt(times[later - 1]);
  }

  private eventAt(time: number): Event {
    const [known, transition, rule, first, second] = this.fields.subarray(FIELDS * time, FIELDS * (time + 1));
    return { time, transition, known: known as Bdd, rule, first, second };
  }

  private knownAt(time: number): Bdd {
    return this.fields[FIELDS * time] as Bdd;
  }

  private timeline(fact: number): number[] {
    if (this.timelines.get(fact)?.at(-1) !== this.byFact.first(fact)) this.timelines.delete(fact);
    return cached(this.timelines, fact, () => this.byFact.items(fact).reverse());
  }
}

/** The first index from which a monotone test holds. */
function firstWhere(items: readonly number[], holds: (item: number) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (holds(items[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}
