import { OperationCache } from './cache.js';
import { CallStack } from './call-stack.js';
import { NodeTable } from './node-table.js';
import { VariableOrder } from './variable-order.js';

const POLL_INTERVAL = 1 << 15;
/** The part of the memory limit that the cache may take. */
const CACHE_SHARE = 0.25;
const MAX_CACHE_SIZE = 1 << 25;
/** Any long run gets a cache of this size, however few its nodes. */
const CHEAP_CACHE_SIZE = 1 << 18;

/** Thrown through the operations, and caught by the `withStepBudget` that made it. */
class StepBudget {
  constructor(readonly deadline: number) {}
}

/** The state that all operations share, and the count of their work. */
export class Kernel {
  readonly table: NodeTable;
  readonly cache: OperationCache;
  readonly order = new VariableOrder();
  readonly calls: CallStack = new CallStack(this);
  /** For traversals, so that one over a small function allocates nothing large. */
  scratch: Int32Array = new Int32Array(16);
  /** Whether the current operation began after the last checkpoint. */
  operationIsNew = true;
  private operationStart = 0;
  /** Steps left until the next checkpoint, which is at step `checkpointAt`. */
  private fuel = 0;
  private checkpointAt = 0;
  private pollAt = POLL_INTERVAL;
  private budget = new StepBudget(Number.POSITIVE_INFINITY);

  constructor(
    readonly poll: () => void,
    maxBytes: number,
  ) {
    this.table = new NodeTable(maxBytes * (1 - CACHE_SHARE));
    this.cache = new OperationCache(Math.min(MAX_CACHE_SIZE, Math.floor((maxBytes * CACHE_SHARE) / 16)));
  }

  get steps(): number {
    return this.checkpointAt - this.fuel;
  }

  /** Counts a cache miss. May throw, and may replace the cache's array. */
  step(): void {
    if (--this.fuel < 0) this.checkpoint();
  }

  withStepBudget<T>(steps: number, work: () => T): T | undefined {
    const outer = this.budget;
    const budget = new StepBudget(this.steps + Math.max(0, Math.ceil(steps)));
    if (budget.deadline < outer.deadline) this.budget = budget;
    this.scheduleCheckpoint();
    try {
      return work();
    } catch (error) {
      if (error === budget) return undefined;
      throw error;
    } finally {
      this.budget = outer;
    }
  }

  private checkpoint(): void {
    const steps = this.steps;
    if (steps > this.budget.deadline) throw this.budget;
    if (this.operationIsNew) this.operationStart = steps;
    this.operationIsNew = false;
    // The cache follows the node table, and outgrows it when one operation keeps overwriting its own results.
    const earned = Math.min(steps / 8, CHEAP_CACHE_SIZE);
    this.cache.growTo(Math.max(this.table.end, earned, (steps - this.operationStart) / 4));
    if (steps >= this.pollAt) {
      this.pollAt = steps + POLL_INTERVAL;
      this.poll();
    }
    this.scheduleCheckpoint();
  }

  private scheduleCheckpoint(): void {
    const steps = this.steps;
    this.fuel = Math.max(0, Math.min(this.cache.size, this.pollAt - steps, this.budget.deadline - steps)) | 0;
    this.checkpointAt = steps + this.fuel;
  }
}
