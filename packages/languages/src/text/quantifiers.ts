import { type Expression, LIMITS, type Location, limitExceeded } from '@moped/system';

/** Holds the quantifiers of one expression to the limits on their expansion. */
export class Expansion {
  /** The product of the enclosing quantifiers' ranges, and the bodies so far. */
  private copies = 1;
  private expanded = 0;
  private readonly conditions = new Set<Expression>();

  /** The offsets of so many copies of a body. It is a generator, so that nested quantifiers need no more call stack. */
  *offsets(count: number, locate: () => Location): Iterable<number> {
    const { copies, expanded } = this;
    this.copies *= count;
    if (Math.max(this.copies, expanded + count) > LIMITS.quantifierExpansion)
      throw limitExceeded(`these quantifiers expand to more than ${LIMITS.quantifierExpansion} copies`, locate());
    try {
      for (let offset = 0; offset < count; offset++) yield offset;
    } finally {
      [this.copies, this.expanded] = [copies, Math.max(this.expanded, expanded + count)];
    }
  }

  /** The same where the number of copies is not known before. */
  *openOffsets(locate: () => Location): Iterable<number> {
    for (let offset = 0; ; offset++) for (const _ of this.offsets(1, locate)) yield offset;
  }

  /** Takes note of the condition that a copy stands for. */
  count(condition: Expression, locate: () => Location): void {
    if (condition.kind === 'constant' || this.conditions.add(condition).size <= LIMITS.quantifiedConditions) return;
    const message = `these quantifiers expand to more than ${LIMITS.quantifiedConditions} conditions on variables`;
    throw limitExceeded(message, locate(), 'narrow the range or its bounds, or test one arbitrary value in it');
  }
}
