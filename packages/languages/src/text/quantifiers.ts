import { type Expression, LIMITS, type Location, limitExceeded } from '@moped/system';

/** Holds the quantifiers of one expression to the limits on their expansion. */
export class Expansion {
  /** The product of the enclosing quantifiers' ranges, and the bodies so far. */
  private copies = 1;
  private expanded = 0;
  private readonly conditions = new Set<Expression>();

  /** Makes `count` copies of a body, or stops when `copy` gives no condition. */
  expand(count: number, locate: () => Location, copy: (offset: number) => Expression | undefined): void {
    const { copies, expanded } = this;
    this.copies *= count;
    if (Math.max(this.copies, expanded + count) > LIMITS.quantifierExpansion)
      throw limitExceeded(`these quantifiers expand to more than ${LIMITS.quantifierExpansion} copies`, locate());
    for (let offset = 0; offset < count; offset++) {
      const condition = copy(offset);
      if (!condition) break;
      if (condition.kind === 'constant' || this.conditions.add(condition).size <= LIMITS.quantifiedConditions) continue;
      const message = `these quantifiers expand to more than ${LIMITS.quantifiedConditions} conditions on variables`;
      throw limitExceeded(message, locate(), 'narrow the range or its bounds, or test one arbitrary value in it');
    }
    [this.copies, this.expanded] = [copies, Math.max(this.expanded, expanded + count)];
  }
}
