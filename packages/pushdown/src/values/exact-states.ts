import { type Prover, soleUnknown, type Term } from '@moped/prover';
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
  readonly forksBeforeJoin = 2;
  readonly skipsLoopHeads: boolean;
  /** By the places and values of its constants, the largest fact so far in which each other value varies on its own. */
  private readonly boxes = new Map<number, Fact>();
  private readonly byHash = new Map<number, Fact[]>();

  /**
   * A certificate needs a fact for every round of a loop, and summaries that name each value that they depend on. A search
   * for cycles needs the former, and edges that lead to exactly what is reached.
   */
  constructor(
    private readonly prover: Prover,
    private readonly purpose: 'paths' | 'certificate' | 'cycles',
  ) {
    this.skipsLoopHeads = purpose === 'paths';
  }

  get bytes(): number {
    return 100 * (this.byHash.size + this.boxes.size);
  }

  cover(point: ProgramPoint, context: Context | undefined, given: Values, state: State, ledger: Ledger): Fact[] {
    const { terms, formulas } = this.prover;

    const values =
      point.isEntry && this.purpose === 'certificate' ? withUnknowns(given, point.variables, state, terms) : given;
    this.prover.meter.spend(PRICES.storeFact + Math.floor(PRICES.storeValue * values.length));
    return this.describe(
      point,
      Projection.of(formulas, values, state.conditions, state.unknownCount + values.length),
      MOST_PARTS,
    ).map((description) => {
      const { values, conjuncts, unknownCount } = description;
      const hash =
        hashOf(point, context, values, (value) => value?.id ?? -1) ^ conjuncts.reduce((sum, { id }) => mix(sum, id), 0);
      const alike = this.byHash.get(hash);
      const isHere = (fact: Fact) => fact.point === point && fact.context === context;
      const known = alike?.find(
        (fact) => isHere(fact) && areEqual(fact.version.values, values) && areEqual(fact.version.conjuncts, conjuncts),
      );
      if (known) return known;
      const mayBeCovered =
        this.purpose !== 'cycles' && !point.isEntry && (unknownCount > 0 || values.includes(undefined));
      const shape = mayBeCovered
        ? hashOf(point, context, values, (value) => (!value || value.form ? -1 : value.id))
        : undefined;
      const box = shape === undefined ? undefined : this.boxes.get(shape);
      if (box && isHere(box) && includes(box.version.values, values)) return box;
      const fact = ledger.add(point, context, description);
      this.byHash.set(hash, alike ? [...alike, fact] : [fact]);
      if (shape !== undefined && isBox(description) && (!box || includes(values, box.version.values)))
        this.boxes.set(shape, fact);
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

/** Its values are constants, and unknowns that occur once and meet no condition. */
function isBox({ values, conjuncts }: Description): boolean {
  const open = values.filter((value) => value?.form) as Term[];
  const areUnknowns = open.every(({ form, scale }) => scale === 1n && soleUnknown(form));

  return conjuncts.length === 0 && areUnknowns && new Set(open.map(({ form }) => form)).size === open.length;
}

function includes(box: Values, values: Values): boolean {
  return box.every((outer, at) => {
    const inner = values[at];
    return outer === inner || !outer || (inner !== undefined && outer.low <= inner.low && inner.high <= outer.high);
  });
}

/** V8 keeps a number of 31 bits unboxed. */
const mix = (hash: number, id: number) => (Math.imul(hash ^ id, 0x9e3779b1) ^ (hash >>> 13)) >> 1;

function hashOf(
  point: ProgramPoint,
  context: Context | undefined,
  values: Values,
  idOf: (value: Term | undefined) => number,
): number {
  let hash = mix(mix(0, point.id), context?.id ?? -1);
  for (let at = 0; at < values.length; at++) hash = mix(hash, idOf(values[at]));
  return hash;
}
