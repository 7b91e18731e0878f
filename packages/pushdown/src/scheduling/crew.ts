// What the scheduler needs of a host that has several cores. A model holds closures, so it cannot be handed over. Each
// helper runs the whole check again, up to the race that it is to help with.

/** The teams of one race whose turns a helper takes. It is plain data. */
export interface Duty {
  readonly race: string;
  readonly teams: readonly number[];
}

/** The thread that the user's check runs in. */
export interface Leader {
  /** How many helpers it may have at a time. */
  readonly mostHelpers: number;
  /** Is it all the same to the user which attempt gives this verdict? */
  takesFirst(found: boolean): boolean;
  /** In milliseconds since the check began. */
  now(): number;
  start(duty: Duty): Helper;
  /** Returns once a helper has sent something, or after a short while. */
  wait(): void;
}

/** A helper, as the leader sees it. */
export interface Helper {
  /** False until it has come to its race, and if it has ended or been silent for long. */
  isWorking(): boolean;
  /** The next thing that it has sent, if any. */
  receive(): unknown;
  stop(): void;
}

/** A helper, as it sees itself. */
export interface Helping {
  readonly duty: Duty;
  send(message: unknown): void;
  /** Ends its check. */
  leave(): never;
}

/** How one task may be spread over cores. */
export interface Spreading<Outcome> {
  readonly role: Leader | Helping;
  /** It is the same in every thread, and differs from that of any other task. */
  readonly id: string;
  /** The objects that an outcome may refer to, in the same order in every thread. */
  objects(): readonly object[];
  isFound(outcome: Outcome): boolean;
  /** Each of these numbers is raised to the largest that any thread has. */
  readonly maxima: Record<string, unknown>;
}
