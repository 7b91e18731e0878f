import type { Prover } from '@moped/prover';
import { areEqual, PRICES } from '@moped/system';
import type { Abstraction, Context, Description, Fact, Ledger } from '../execution/facts.js';
import type { ProgramPoint } from '../execution/points.js';
import { Projection } from '../execution/projection.js';
import { type State, type Values, withUnknowns } from '../execution/state.js';

/** An entangled unknown with no more values than this is split into them, and one state into no more than `MOST_PARTS`. */
const FEW_VALUES = 16n;
const MOST_PARTS = 256n;

/** Forgets nothing: each fact is exactly the set of configurations that some path leads to. */
export class ExactStates implements Abstraction {
  readonly forksBeforeJoin = 1;
  readonly skipsLoopHeads: boolean;
  private readonly byHash = new Map<number, Fact[]>();

  /** If `isThorough`, the facts can serve as a certificate, and have an edge for every round of a loop. */
  constructor(
    private readonly prover: Prover,
    private readonly isThorough: boolean,
  ) {
    this.skipsLoopHeads = !isThorough;
  }

  get bytes(): number {
    return 100 * this.byHash.size;
  }

  cover(point: ProgramPoint, context: Context | undefined, given: Values, state: State, ledger: Ledger): Fact[] {
    const { terms, formulas } = this.prover;
    // In a certificate, a summary serves every caller that fits its entry. So it must name each value that it depends on.
    const values = point.isEntry && this.isThorough ? withUnknowns(given, point.variables, state, terms) : given;
    this.prover.meter.spend(PRICES.storeFact + Math.floor(PRICES.storeValue * values.length));
    return this.describe(
      point,
      Projection.of(formulas, values, state.conditions, state.unknownCount + values.length),
      MOST_PARTS,
    ).map((description) => {
      const hash = hashOf(point, context, description);
      const alike = this.byHash.get(hash);
      const known = alike?.find(
        ({ point: at, context: within, version }) =>
          at === point &&
          within === context &&
          areEqual(version.values, description.values) &&
          areEqual(version.conjuncts, description.conjuncts),
      );
      if (known) return known;
      const fact = ledger.add(point, context, description);
      this.byHash.set(hash, alike ? [...alike, fact] : [fact]);
      return fact;
    });
  }

  /** Terms can grow for ever, while values repeat. So an unknown with few values is split once it is entangled. */
  private describe(point: ProgramPoint, projection: Projection, mostParts: bigint): Description[] {
    const { prover } = this;
    const { terms, formulas } = prover;
    const { values, conditions, unknownCount } = projection;
    for (const unknown of projection.entangled) {
      const domain = conditions.domainOf(unknown);
      const count = domain.reduce((sum, { low, high }) => sum + high - low + 1n, 0n);
      if (count === 1n || count > FEW_VALUES || count > mostParts) continue;
      const parts: Description[] = [];
      for (const { low, high } of domain)
        for (let value = low; value <= high; value++) {
          const isValue = formulas.equals(terms.of(unknown), value);
          if (!prover.admits(conditions, isValue)) continue;
          const part = conditions.copy();
          part.assume(isValue);
          parts.push(...this.describe(point, Projection.of(formulas, values, part, unknownCount), mostParts / count));
        }
      return parts;
    }
    // At an entry, the caller may still have a use for an unknown that is arbitrary.
    return [projection.describe(point.isEntry ? undefined : point.variables)];
  }
}

function hashOf(point: ProgramPoint, context: Context | undefined, { values, conjuncts }: Description): number {
  const mix = (hash: number, id: number) => Math.imul(hash ^ id, 0x9e3779b1) ^ (hash >>> 15);
  let hash = mix(mix(0, point.id), context?.id ?? -1);
  for (const value of values) hash = mix(hash, value?.id ?? -1);
  for (const { id } of conjuncts) hash = mix(hash, id);
  // V8 keeps such a number unboxed.
  return hash >> 1;
}
