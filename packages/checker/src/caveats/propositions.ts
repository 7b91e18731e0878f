import type { AtomTree, FormulaTree } from '@moped/languages';
import {
  and,
  cached,
  type Expression,
  FALSE,
  type HeadSet,
  type Meter,
  type Model,
  NONE,
  not,
  or,
  PRICES,
} from '@moped/system';
import type { Caveat } from '../api/caveats.js';
import { joinedAtoms, partsOf, propositionalParts } from '../properties/formula-parts.js';
import { allHeads, combineSets, isAtom, type Meaning, quote, type ReadFormula } from '../properties/propositions.js';
import type { Explorer } from './explorer.js';
import type { Look } from './looking.js';

/** What may make the propositions of a formula that is claimed to hold mean less than they seem to. */
export function propositionLooks(claim: ReadFormula, model: Model, explorer: Explorer): Look[] {
  if (!partsOf(claim.tree).some((part) => isAtom(part) && claim.atoms[claim.indexOf(part)].condition)) return [];
  const propositions = new ClaimedPropositions(claim, model, explorer);
  const look = (whether: string, find: (meter: Meter) => Caveat | undefined): Look => ({
    whether,
    search: (meter) => [find(meter) ?? []].flat(),
  });
  return [
    look('the locals of each condition are in scope', (meter) => propositions.outOfScope(meter)),
    look('each condition always has a value', (meter) => propositions.undefinedValue(meter)),
    ...(model.threads
      ? [look('propositions can hold of different threads', (meter) => propositions.differentThreads(meter))]
      : []),
  ];
}

/** Each method gives the first caveat of its kind. */
class ClaimedPropositions {
  constructor(
    private readonly claim: ReadFormula,
    private readonly model: Model,
    private readonly explorer: Explorer,
  ) {}

  /** A condition that is asked about only where one of its locals is missing. With threads, another may have that. */
  outOfScope(meter: Meter): Caveat | undefined {
    const hint = 'a condition sees the globals and the locals of the top frame, and is false where one is missing';
    const caveatOn = (atom: AtomTree, message: string): Caveat => ({
      kind: 'out-of-scope',
      message,
      hint,
      location: this.locate(atom),
    });
    const conditions = this.atomsIn(this.claim.tree).filter((atom) => this.readsLocals(atom));
    if (conditions.length === 0) return undefined;
    for (const { first, second, needsBoth } of this.model.threads ? [] : joinedAtoms(this.claim.tree)) {
      meter.spend(PRICES.inspectAtom);
      const missing =
        needsBoth && first.isTrue && second.isTrue && this.missingAt(second.tree, this.placesOf(first.tree));
      if (!missing) continue;
      const where =
        first.tree.kind === 'condition' ? `where ${this.textOf(first.tree)} can hold` : `at ${this.textOf(first.tree)}`;
      return caveatOn(second.tree, `'${missing}' is not in scope ${where}, so the two cannot hold together`);
    }
    const homeless = conditions.find((atom) => this.missingAt(atom, framesOf(this.model)));
    return (
      homeless && caveatOn(homeless, `no frame has all the variables of ${this.textOf(homeless)}, so it never holds`)
    );
  }

  /** A condition without a value, in a state where its value would have made a difference. */
  undefinedValue(meter: Meter): Caveat | undefined {
    const { atoms, indexOf, tree } = this.claim;
    const isPartial = ({ condition }: Meaning) =>
      framesOf(this.model).some((symbol) => condition && condition.undefinedAt(symbol) !== FALSE);
    const gaps = atoms.map(
      ({ condition }): HeadSet => ({
        conditionAt: (_, symbol) => condition?.undefinedAt(symbol) ?? FALSE,
        heads: () => allHeads(this.model),
      }),
    );
    const canDecide = (atom: AtomTree, part: FormulaTree) => {
      const bothAreOpen = (values: readonly Expression[]) => {
        const truthsOf = (each: AtomTree): Truths => {
          const [holds, isUndefined] = [values[indexOf(each)], values[atoms.length + indexOf(each)]];
          return [or([holds, isUndefined]), not(holds)];
        };
        return and([...truthsOf(atom), ...possibleTruths(part, truthsOf)]);
      };
      return this.explorer.reaches([...atoms, ...gaps], bothAreOpen, meter);
    };
    for (const part of propositionalParts(tree)) {
      const atom = this.atomsIn(part).find((each) => isPartial(this.meaningOf(each)) && canDecide(each, part));
      if (atom)
        return {
          kind: 'undefined',
          message: `${this.textOf(atom)} has no value in some reachable state, and counts as false there`,
          hint: this.model.spelling
            ? 'guard it against undefined behaviour, an arbitrary pointer, and a union member that was not written last'
            : 'guard it against an index out of range, a division by zero, or a shift that is negative or too long',
          location: this.locate(atom),
        };
    }
    return undefined;
  }

  /** As in `crit && {id = 0}` or `crit -> {id = 0}`, which another thread with that local can make true. */
  differentThreads(meter: Meter): Caveat | undefined {
    const areApart = ([one, other, both]: readonly Expression[]) => and([one, other, not(both)]);
    for (const { first, second, needsBoth } of joinedAtoms(this.claim.tree)) {
      meter.spend(PRICES.inspectAtom);
      const isOfThread = !this.meaningOf(first.tree).condition || this.readsLocals(first.tree);
      if (second.isTrue || first.isTrue !== needsBoth || !isOfThread || !this.readsLocals(second.tree)) continue;
      const sets = [first, second].map(({ tree }) => this.meaningOf(tree));
      const together = combineSets(sets, and, () => allHeads(this.model));
      if (this.explorer.reaches([...sets, together], areApart, meter))
        return {
          kind: 'different-threads',
          message: `${this.textOf(first.tree)} and ${this.textOf(second.tree)} can hold of different threads, and that counts as both holding`,
          hint: 'to speak of one thread, use one condition, with a local that is true at that place',
          location: this.locate(second.tree),
        };
    }
    return undefined;
  }

  /** One of the locals that a condition lacks, if it lacks one at each of the symbols. */
  private missingAt(atom: AtomTree, symbols: Iterable<number>): string | undefined {
    const { condition } = this.meaningOf(atom);
    let missing: string | undefined;
    for (const symbol of condition ? symbols : []) {
      missing = condition?.missingAt(symbol);
      if (!missing) return undefined;
    }
    return missing;
  }

  /** The symbols at which an atom can hold; of a condition, one for each scope. */
  private *placesOf(atom: AtomTree): Iterable<number> {
    const set = this.meaningOf(atom);
    if (set.condition) yield* framesOf(this.model).filter((symbol) => !set.condition?.missingAt(symbol));
    else if (atom.kind === 'name')
      for (const { control, symbol } of set.heads()) if (set.conditionAt(control, symbol) !== FALSE) yield symbol;
  }

  private readsLocals(atom: AtomTree): boolean {
    return this.meaningOf(atom).condition?.missingAt(NONE) !== undefined;
  }

  private atomsIn(tree: FormulaTree): AtomTree[] {
    return partsOf(tree).filter(isAtom);
  }

  private meaningOf(atom: AtomTree): Meaning {
    return this.claim.atoms[this.claim.indexOf(atom)];
  }

  private textOf(atom: AtomTree): string {
    return quote(this.claim, atom);
  }

  private locate(atom: AtomTree) {
    return this.claim.sourceOf(atom).locate(atom.span);
  }
}

const knownFrames = new WeakMap<Model, readonly number[]>();

/** One symbol for each scope, and NONE for the empty stack. In C, other names are in scope from step to step. */
function framesOf(model: Model): readonly number[] {
  return cached(knownFrames, model, () => {
    const { scopeOf, symbolCount } = model.system;
    const byScope = new Map<number, number>();
    for (let symbol = 0; symbol < symbolCount; symbol++) byScope.set(model.spelling ? symbol : scopeOf[symbol], symbol);
    return [NONE, ...byScope.values()];
  });
}

type Truths = readonly [canBeTrue: Expression, canBeFalse: Expression];

/** Kleene's logic, in which an atom without a value may be either. */
function possibleTruths(tree: FormulaTree, truthsOf: (atom: AtomTree) => Truths): Truths {
  const of = (part: FormulaTree) => possibleTruths(part, truthsOf);
  const negated = ([canBeTrue, canBeFalse]: Truths): Truths => [canBeFalse, canBeTrue];
  const all = (parts: readonly Truths[]): Truths => [
    and(parts.map(([each]) => each)),
    or(parts.map(([, each]) => each)),
  ];
  const some = (parts: readonly Truths[]) => negated(all(parts.map(negated)));
  if (isAtom(tree)) return truthsOf(tree);
  if (tree.kind === 'constant') return tree.value ? all([]) : some([]);
  if (tree.kind === 'unary') return negated(of(tree.operand));
  if (tree.kind === 'junction') return (tree.operator === '&&' ? all : some)(tree.operands.map(of));
  const [left, right] = [of(tree.left), of(tree.right)];
  const forwards = some([negated(left), right]);
  return tree.operator === '->' ? forwards : all([forwards, some([left, negated(right)])]);
}
