import {
  AnalysedRelevance,
  cached,
  FullRelevance,
  type HeadSet,
  hasVariables,
  LIMITS,
  type LimitError,
  limitExceeded,
  type PushdownSystem,
  type Relevance,
  type Scope,
  SHARES,
} from '@moped/system';
import type { Strategy } from '../strategy.js';
import { type Digit, orderDigits } from './order.js';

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
    return this.digits(this.strategy.order).length <= SHARES.fewBits;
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

/** Do the globals and each frame's locals have few enough bits for diagrams? */
export function fitsDiagrams({ globals, scopes }: PushdownSystem): boolean {
  const bitsIn = (scope: Scope) => scope.reduce((sum, { bits }) => sum + bits, 0);
  return bitsIn(globals) + scopes.reduce((most, scope) => Math.max(most, bitsIn(scope)), 0) <= LIMITS.encodedBits;
}

export function tooWideForDiagrams(): LimitError {
  const message = `this takes decision diagrams, and the globals and one frame's locals have more than ${LIMITS.encodedBits} bits`;
  return limitExceeded(message, undefined, 'check the model with smaller arrays');
}
