import type { Collector } from '../kernel/collector.js';
import type { Kernel } from '../kernel/kernel.js';
import { SiftingPass } from './sifting.js';

/**
 * When `safePoint` sifts. 'always': from a few thousand live nodes, each time they double. 'whenLarge': only past
 * three million, with an effort in proportion to the work done since, and more rarely once it has not helped.
 */
export type AutoSift = 'never' | 'whenLarge' | 'always';

const SMALL = 1 << 12;
const LARGE = 3_000_000;

/* Effort is counted in visits to a node. Its limit keeps a pass over very many variables from taking quadratic time. */
const BASE_EFFORT = 1 << 22;
const THOROUGH_EFFORT_PER_NODE = 1000;
const BRIEF_EFFORT_PER_STEP = 2;

/** Decides when to sift and how hard, from counts alone, so that every run is the same. */
export class Reorderer {
  siftings = 0;
  private regrownAt = 0;
  private stepsAtLastPass = 0;

  constructor(
    private readonly kernel: Kernel,
    private readonly collector: Collector,
  ) {}

  /** Counts garbage too, so ask again after collecting. */
  isDue(mode: AutoSift): boolean {
    const { count } = this.kernel.table;
    return mode !== 'never' && count >= this.regrownAt && count >= (mode === 'always' ? SMALL : LARGE);
  }

  /** The table must hold no garbage. */
  sift(thorough: boolean): void {
    const { kernel } = this;
    const before = kernel.table.count;
    const effort = thorough
      ? THOROUGH_EFFORT_PER_NODE * before
      : BRIEF_EFFORT_PER_STEP * (kernel.steps - this.stepsAtLastPass);
    this.siftings++;
    this.stepsAtLastPass = kernel.steps;
    new SiftingPass(kernel, this.collector).run(BASE_EFFORT + effort);
    const after = kernel.table.count;
    this.regrownAt = (thorough || after < 0.75 * before ? 2 : 4) * after;
    this.collector.schedule(0);
  }
}
