import {
  type AttemptReport,
  type Expression,
  type HeadSet,
  liftWitness,
  type Meter,
  type PushdownSystem,
  type Transformation,
  type Witness,
  type Work,
} from '@moped/system';
import type { RepeatingHeads } from './cycles/repeating-heads.js';
import type { EncodedSystem } from './encoding/encoded-system.js';
import type { AbstractProgram } from './proof/abstract-program.js';
import type { CutInvariant } from './proof/cut-invariant.js';
import type { Invariant } from './proof/invariant.js';
import type { Saturation, SaturationOptions } from './saturation/saturation.js';
import type { Spreading } from './scheduling/crew.js';
import type { Strategy } from './strategy.js';

/** One of many targets, at one head. */
export interface Probe {
  readonly id: number;
  readonly condition: Expression;
}

export interface Probes {
  at(control: number, symbol: number): readonly Probe[];
  /** How many ids there are. */
  readonly count: number;
  /** The ids to which a path is wanted. */
  readonly traced: ReadonlySet<number>;
  /** Called as soon as one is met, perhaps more than once. */
  onMet?(id: number): void;
}

/** A question about a system: is there a path to the marked configurations, or a run that meets them for ever? */
export interface Task extends SaturationOptions {
  readonly system: PushdownSystem;
  /** For a run, every condition is TRUE or FALSE. */
  readonly marked: HeadSet;
  /** If set, the question is which of these can be met. `marked` then only keeps the analyses from dropping them. */
  readonly probes?: Probes;
  /**
   * Squaring a loop leaves no witness. If this is set, the search for one gives up after as much work as the verdict
   * took.
   */
  readonly mayLackWitness?: boolean;
  /**
   * Hands the live diagrams to a drawing. It is sure to be called only if the strategy `keepsSymbols` and allows
   * nothing but saturation.
   */
  onSaturated?(saturated: Saturated): void;
  /** Whether the limit on bits allows diagrams. By default that goes by the system, but it may have copies of the user's. */
  readonly fitsDiagrams?: boolean;
  /** Hears of each predicate abstraction. It can describe one until the next begins. */
  onAbstraction?(describe: () => AbstractProgram): void;
  /** The user's name for a symbol's procedure, to tell locals apart in predicates. */
  procedureOf?(symbol: number): string | undefined;
  /** Only for a task whose outcome is all that is wanted of it. */
  readonly spreading?: Spreading<Outcome>;
  readonly strategy: Strategy;
  readonly meter: Meter;
}

/** What an attempt has found out, as plain data. `Evidence` and `Proof` differ for threads. */
export interface Outcome<Evidence = Witness, Proof = Invariant | CutInvariant> {
  readonly found: boolean;
  readonly witness?: Evidence;
  /** Why nothing can be found. Some attempts give it, if the strategy `certifies`. */
  readonly invariant?: Proof;
  /** By id, the probes that can be met. */
  readonly met?: ReadonlyMap<number, Evidence | undefined>;
  /** Those of the abstraction that gave the answer. */
  readonly predicates?: readonly string[];
  readonly attempts?: readonly AttemptReport[];
}

/** The live diagrams behind an outcome. */
export interface Saturated {
  readonly saturation: Saturation;
  readonly repeating?: RepeatingHeads;
}

/** Answers a task on its encoding. */
export type Solver = (task: Task, encoded: EncodedSystem) => Work<Outcome>;

export interface TransformedTask {
  readonly task: Task;
  /** Its outcome as one of the given task. */
  lift(outcome: Outcome): Outcome;
}

/** The same question about a transformed system. With weights, each of its rules must stand for one given rule. */
export function transformed(task: Task, transformation: Transformation): TransformedTask {
  const { system } = transformation;
  const weights = task.weights && {
    ...task.weights,
    of: (rule: number) => task.weights?.of(system.rules.origin[rule]),
  };
  const given = task.probes;
  const probes = given && {
    ...given,
    at: (control: number, symbol: number) =>
      given.at(transformation.parentControl?.(control) ?? control, transformation.parentSymbol?.(symbol) ?? symbol),
  };
  const { modelSymbol } = task;
  const lifted = modelSymbol && ((symbol: number) => modelSymbol(transformation.parentSymbol?.(symbol) ?? symbol));
  const lift = (witness: Witness | undefined) => witness && liftWitness(witness, transformation);
  return {
    task: {
      ...task,
      system,
      marked: transformation.adopt(task.marked),
      weights,
      probes,
      modelSymbol: lifted,
      onSaturated: undefined,
      onAbstraction: undefined,
    },
    lift: ({ found, witness, met }) => ({
      found,
      witness: lift(witness),
      met: met && new Map(Array.from(met, ([id, path]) => [id, lift(path)])),
    }),
  };
}
