import type { Strategy } from '@moped/pushdown';
import type { Meter } from '@moped/system';
import type { Program } from '../program/program.js';
import type { Bounds, Question } from '../question.js';

export interface ThreadTask {
  readonly program: Program;
  readonly question: Question;
  readonly bounds: Bounds;
  readonly symmetry: boolean;
  readonly partialOrder: boolean;
  /** If some of these apply, only they take turns. */
  readonly attempts?: readonly string[];
  /** For the searches over BDDs. */
  readonly strategy: Strategy;
  readonly meter: Meter;
  /** Called when there is no fault with up to so many threads, contexts, or frames on a stack. */
  onCleared?(what: 'threads' | 'contexts' | 'frames', most: number): void;
}
