import type { Variable } from '@moped/system';
import type { Signature } from '../../program/form.js';
import type { Linker } from '../library/linker.js';
import type { Part } from '../memory/parts.js';
import type { PointsTo } from '../memory/points-to.js';
import type { Column, Storage } from '../memory/storage.js';
import type { Place } from '../preprocessing/tokens.js';
import type { DataModel } from '../typing/data-model.js';
import type { Block, CObject, Definition, Evaluation, Expression } from '../typing/tree.js';
import type { Value } from './holdings.js';
import type { Steps } from './steps.js';

/** What is known of a program before any of it is lowered. */
export interface Analysed {
  readonly model: DataModel;
  readonly linker: Linker;
  readonly pointsTo: PointsTo;
  readonly entry: Definition;
  /** Is signed overflow defined? */
  readonly wraps: boolean;
  readonly seeksDeadlock: boolean;
  /** The user's text, on one line. */
  textOf(at: Place): string;
}

/** What the lowering of all functions shares. */
export interface Program extends Analysed {
  readonly storage: Storage;
  readonly hasThreads: boolean;
  /** How many threads can be told apart, besides the first. Undefined if nothing needs to. */
  readonly threadSlots: number | undefined;
  /** The first access to a `volatile` object. */
  volatileAccess?: Place;
  /** The first `pthread_cond_wait`. */
  conditionWait?: Place;
  /** As `Storage.columnsOf`, once a static object has its initial value. */
  columnsOf(part: Part): readonly Column[];
  /** What puts each use of the object outside the fragment. */
  obstacleTo(object: CObject): string | undefined;
  /** Has these globals start at 0, and gives them back. */
  zeroed(cells: readonly Variable[]): readonly Variable[];
  /** The local in which a parameter arrives. That is itself, if it stays in the frame. */
  arrivalOf(parameter: CObject): CObject;
  /** Its variables. */
  passing(parameter: CObject): readonly Variable[];
  signatureOf(definition: Definition): Signature;
}

/** Expressions, calls and statements contain each other. Each is lowered in a file of its own, and finds the others here. */
export interface Lowering {
  readonly program: Program;
  readonly steps: Steps;
  value(expression: Expression): Value;
  /** Of a statement expression. */
  statements(block: Block, last: Evaluation | undefined): Value;
  /** Ends the lifetimes of all the function's locals. */
  unwind(): void;
}
