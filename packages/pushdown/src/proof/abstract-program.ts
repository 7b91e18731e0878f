/** A predicate abstraction, as far as it has been explored. Predicates go by their text. */
export interface AbstractProgram {
  /** The first is the bottom frame's. */
  readonly procedures: readonly AbstractProcedure[];
}

export interface AbstractProcedure {
  /** Where it is entered. */
  readonly symbol: number;

  readonly states: readonly AbstractState[];
}

/** A combination of predicates at a place, within the context that another one is the entry of. */
export interface AbstractState {
  /** It is the same for the states at one place. */
  readonly place: number;
  /** NONE for an exit. */
  readonly symbol: number;
  readonly procedure: AbstractProcedure;
  readonly isInitial: boolean;
  /** Undefined in the bottom frame. An entry is its own. */
  entry: AbstractState | undefined;
  /** The predicates that tell it from the others at its place, and those that were guessed and hold. */
  readonly cube: readonly string[];
  readonly guesses: readonly string[];
  readonly steps: AbstractStep[];
}

/** Some calls that return by these exits, and then a state of the same procedure, the entry of a callee, or the target. */
export interface AbstractStep {
  readonly exits: readonly AbstractState[];
  readonly to: AbstractState | 'target';
}
