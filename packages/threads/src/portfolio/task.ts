import type { Spreading, Strategy } from '@moped/pushdown';
import { cached, type Meter } from '@moped/system';
import { StateSearch } from '../counting/search.js';
import { type Horizon, Space } from '../counting/space.js';
import type { Program } from '../program/program.js';
import type { Bounds, ThreadOutcome, ThreadQuestion } from '../question.js';
import type { OpenProbes } from '../stepping/merging.js';
import type { TooManyValues } from '../stepping/relations.js';
import { ThreadSemantics } from '../stepping/thread-semantics.js';

export interface ThreadTask {
  readonly program: Program;
  readonly question: ThreadQuestion;
  readonly bounds: Bounds;
  readonly symmetry: boolean;
  readonly partialOrder: boolean;
  /** If some of these apply, only they take turns. */
  readonly attempts?: readonly string[];
  /** For `counting`, which then lists all states and notes these, and looks for no fault. */
  readonly probes?: OpenProbes;
  /** For the searches over BDDs. */
  readonly strategy: Strategy;
  readonly meter: Meter;
  readonly spreading?: Spreading<ThreadOutcome>;
  /** Called when there is no fault with up to so many threads, contexts, or frames on a stack. */
  onCleared?(what: 'threads' | 'contexts' | 'frames', most: number): void;
}

/** A task, with what all attempts at it share. */
export class SharedTask {
  /** Has counting met a start that its present number of threads does not allow? */
  wantsThreads = () => true;
  /** Set once values have turned out to be too many to list. */
  tooManyValues: TooManyValues | undefined;
  private readonly semanticsByKind = new Map<boolean, ThreadSemantics>();

  constructor(readonly task: ThreadTask) {}

  /** The thread-modular proof has one of its own. */
  semantics(meter: Meter, isModular = false): ThreadSemantics {
    const { program, question, partialOrder: reduces, probes } = this.task;
    return cached(
      this.semanticsByKind,
      isModular,
      () =>
        new ThreadSemantics(
          program,
          question,
          { reduces, tellsOrigins: isModular, endsAtReturns: isModular, probes },
          meter,
        ),
    );
  }

  search(meter: Meter, horizon?: Horizon) {
    const { bounds, symmetry, partialOrder, probes } = this.task;
    // A stubborn set may pass over the only state in which a thread that is held up meets a probe.
    const isStubborn = partialOrder && !probes;
    const space = new Space(this.semantics(meter), { ...bounds, symmetry, isStubborn }, horizon);
    return { space, search: new StateSearch(space, meter, (count) => this.task.onCleared?.('contexts', count)) };
  }

  get endlessSection(): number | undefined {
    return this.semanticsByKind.get(false)?.merger.endlessSection;
  }
}
