import { type Bdd, FALSE, TRUE, type VariableSet } from '@moped/bdd';
import { and, type Copy, cached, constant, type Expression, not, or, reference } from '@moped/model';
import type { EncodedSystem } from '../encoding/encoded-system.js';

/** Turns diagrams over `current` variables back into expressions, for systems without liveness and with slots by name. */
export class Decoder {
  private readonly known = new Map<Bdd, Expression>();

  constructor(
    private readonly encoded: EncodedSystem,
    private readonly copy: Copy,
  ) {}

  /** Equal diagrams give one object, so there must be no safe point between calls. */
  decode(set: Bdd): Expression {
    if (set === TRUE || set === FALSE) return constant(set === TRUE);
    return cached(this.known, set, () => {
      const { bdd, layout } = this.encoded;
      const { variable, position } = layout.digitOf(bdd.topVariable(set));
      const value = reference(variable, this.copy);
      const test: Expression = variable.type === 'bool' ? value : { kind: 'bit', of: value, position };
      const [high, low] = [this.decode(bdd.high(set)), this.decode(bdd.low(set))];
      if (high === constant(true)) return or([test, low]);
      return low === constant(true) ? or([not(test), high]) : or([and([test, high]), and([not(test), low])]);
    });
  }
}

/**
 * Splits the values outside `hidden` into classes by the set of hidden values that goes with them. Those with
 * none are left out.
 */
export function* classesOf(
  { bdd, meter }: EncodedSystem,
  set: Bdd,
  hidden: VariableSet,
): Iterable<{ members: Bdd; partners: Bdd }> {
  const variables = set === TRUE || set === FALSE ? [] : bdd.support(set);
  const outside = variables.filter((variable) => bdd.exists(bdd.literal(variable), hidden) !== TRUE);
  for (let rest = bdd.exists(set, hidden); rest !== FALSE; ) {
    meter.poll();
    const model = bdd.pickModel(rest);
    const partners = bdd.cofactor(
      set,
      bdd.cube(outside.map((variable) => [variable, model?.get(variable) ?? false] as const)),
    );
    const members = bdd.forall(bdd.iff(set, partners), hidden);
    rest = bdd.andNot(rest, members);
    yield { members, partners };
  }
}
