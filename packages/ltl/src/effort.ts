export interface TranslationLimits {
  /** Called now and then; throws to stop. */
  readonly poll: () => void;
  /** Bounds the result and the automata on the way to it. */
  readonly maxStates: number;
}

/** An automaton would be too large. The message says in what way. */
export class AutomatonLimitError extends Error {
  override readonly name = 'AutomatonLimitError';
}

/** A step is about one comparison of two edges. Whatever is kept costs more, so this bounds memory too. */
const MAX_STEPS = 40_000_000;
const STEPS_PER_POLL = 20_000;

/** Counts work rather than time, so that a formula gets the same automaton, or the same refusal, on every machine. */
export class Effort {
  private steps = 0;
  private nextPoll = 0;

  constructor(private readonly limits: TranslationLimits) {}

  spend(steps: number): void {
    this.steps += steps;
    if (this.steps < this.nextPoll) return;
    if (this.steps > MAX_STEPS) throw new AutomatonLimitError('has too many transitions');
    this.nextPoll = this.steps + STEPS_PER_POLL;
    this.limits.poll();
  }

  admitStates(count: number): void {
    const { maxStates } = this.limits;
    if (count > maxStates) throw new AutomatonLimitError(`has more than ${maxStates} states`);
  }

  /** For work that can be left undone: tells whether it has used up its share of the steps that are left now. */
  share(): () => boolean {
    const end = this.steps + (MAX_STEPS - this.steps) / 8;
    return () => this.steps > end;
  }
}
