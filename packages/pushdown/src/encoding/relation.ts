import { type Bdd, type BddManager, type BddVariable, type Renaming, TRUE, type VariableSet } from '@moped/bdd';

export interface RelationShape {
  /** The values before the move that are gone after it. */
  readonly dropped: readonly BddVariable[];
  /** The values that the move chooses. */
  readonly produced: readonly BddVariable[];
  /** Where values go once the dropped ones are out of the way. */
  readonly renamed: readonly (readonly [BddVariable, BddVariable])[];
}

/** A move between sets of values. It says only what changes: any variable that it does not name passes through. */
export class Relation {
  readonly isIdentity: boolean;
  /** Both are made on first use, but set here so that all relations have one shape for V8. */
  private forward: { dropped: VariableSet; renaming: Renaming } | undefined = undefined;
  private backward: { produced: VariableSet; renaming: Renaming } | undefined = undefined;

  constructor(
    private readonly bdd: BddManager,
    readonly condition: Bdd,
    readonly shape: RelationShape,
  ) {
    this.isIdentity = condition === TRUE && shape.dropped.length + shape.produced.length + shape.renamed.length === 0;
  }

  image(before: Bdd): Bdd {
    if (this.isIdentity) return before;
    const { bdd, shape } = this;
    this.forward ??= { dropped: bdd.variableSet(shape.dropped), renaming: bdd.renaming(shape.renamed) };
    return bdd.relationalProduct(before, this.condition, this.forward.dropped, this.forward.renaming);
  }

  preimage(after: Bdd): Bdd {
    if (this.isIdentity) return after;
    const { bdd, shape } = this;
    this.backward ??= {
      produced: bdd.variableSet(shape.produced),
      renaming: bdd.renaming(shape.renamed.map(([from, to]) => [to, from] as const)),
    };
    return bdd.andExists(bdd.rename(after, this.backward.renaming), this.condition, this.backward.produced);
  }

  restrictedTo(condition: Bdd): Relation {
    return new Relation(this.bdd, this.bdd.and(this.condition, condition), this.shape);
  }
}
