import {
  AnalysedRelevance,
  cached,
  FullRelevance,
  type HeadSet,
  hasVariables,
  type PushdownSystem,
  type Relevance,
} from '@moped/system';
import type { Strategy } from '../strategy.js';
import { type Digit, orderDigits } from './order.js';

/** Sets over so few digits are small anyway, and the analyses would cost more than they save. */
const FEW_DIGITS = 4;

/** What encodings of one system need to know of it. Each part is worked out once, however many attempts ask. */
export class Analyses {
  private readonly orders = new Map<Strategy['order'], Digit[]>();
  private known: Relevance | undefined;

  /** `observed` is what the query reads. The order comes from `guide`, which has the same variables. */
  constructor(
    readonly system: PushdownSystem,
    private readonly strategy: Strategy,
    private readonly observed?: HeadSet,
    private readonly guide = system,
  ) {}

  digits(order: Strategy['order']): readonly Digit[] {
    return cached(this.orders, order, () => orderDigits(this.guide, order));
  }

  get hasFewDigits(): boolean {
    return this.digits(this.strategy.order).length <= FEW_DIGITS;
  }

  /** Undefined if there are no variables. */
  get relevance(): Relevance | undefined {
    const { system, observed } = this;
    if (this.known || !(hasVariables(system) || system.actions.some(({ constraints }) => constraints.length > 0)))
      return this.known;
    const { modRef = !this.hasFewDigits, liveRanges = !this.hasFewDigits } = this.strategy;
    this.known =
      modRef || liveRanges
        ? new AnalysedRelevance(system, { modRef, liveRanges, observed })
        : new FullRelevance(system);
    return this.known;
  }
}
