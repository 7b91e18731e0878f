import type { AtomTree, FormulaTree } from '@moped/languages';
import { and, type Expression, FALSE, type HeadSet, type Model, NONE, not, or } from '@moped/system';
import type { Caveat } from '../api/caveats.js';
import { joinedAtoms, partsOf, propositionalParts } from '../properties/formula-parts.js';
import { allHeads, combineSets, isAtom, type Meaning, type ReadFormula } from '../properties/propositions.js';
import type { Explorer } from './explorer.js';
import type { Look } from './looking.js';

/** What may make the propositions of a formula that is claimed to hold mean less than they seem to. */
export function propositionLooks(claim: ReadFormula, model: Model, explorer: Explorer): Look[] {
  const propositions = new ClaimedPropositions(claim, model, explorer);
  return [...propositions.outOfScope(), ...propositions.undefinedValues(), ...propositions.differentThreads()];
}

class ClaimedPropositions {
  /** One symbol for each scope, and NONE for the empty stack. */
  private readonly frames: readonly number[];

  constructor(
    private readonly claim: ReadFormula,
    private readonly model: Model,
    private readonly explorer: Explorer,
  ) {
    const { scopeOf, symbolCount } = model.system;
    const byScope = new Map<number, number>();
    const hasConditions = claim.atoms.some(({ condition }) => condition);
    for (let symbol = 0; hasConditions && symbol < symbolCount; symbol++) byScope.set(scopeOf[symbol], symbol);
    this.frames = [NONE, ...byScope.values()];
  }

  /** A condition that is asked about only where one of its locals is missing. With threads, another may have that. */
  outOfScope(): Look[] {
    const caveats = new Map<Meaning, Caveat>();
    const report = (atom: AtomTree, message: string) => {
      const hint = 'a condition sees the globals and the locals of the top frame, and is false where one is missing';
      if (!caveats.has(this.meaningOf(atom)))
        caveats.set(this.meaningOf(atom), { kind: 'out-of-scope', message, hint, location: this.locate(atom) });
    };
    const conditions = this.atomsIn(this.claim.tree).filter((atom) => this.readsLocals(atom));
    for (const { first, second, needsBoth } of this.model.threads || conditions.length === 0
      ? []
      : joinedAtoms(this.claim.tree)) {
      const missing =
        needsBoth && first.isTrue && second.isTrue && this.missingAt(second.tree, this.placesOf(first.tree));
      if (missing) {
        const where =
          first.tree.kind === 'condition'
            ? `where ${this.textOf(first.tree)} can hold`
            : `at ${this.textOf(first.tree)}`;
        report(second.tree, `'${missing}' is not in scope ${where}, so the two cannot hold together`);
      }
    }
    for (const atom of conditions)
      if (this.missingAt(atom, this.frames))
        report(atom, `no frame has all the variables of ${this.textOf(atom)}, so it never holds`);
    return Array.from(caveats.values(), (caveat) => ({ search: () => [caveat] }));
  }

  /** A condition without a value, in a state where its value would have made a difference. */
  undefinedValues(): Look[] {
    const { atoms, indexOf, tree } = this.claim;
    const isPartial = ({ condition }: Meaning) =>
      condition && this.frames.some((symbol) => condition.undefinedAt(symbol) !== FALSE);
    if (!atoms.some(isPartial)) return [];
    const gaps = atoms.map(
      ({ condition }): HeadSet => ({
        conditionAt: (_, symbol) => condition?.undefinedAt(symbol) ?? FALSE,
        heads: () => allHeads(this.model),
      }),
    );
    const lookAt = (atom: AtomTree, part: FormulaTree): Look => ({
      whether: `${this.textOf(atom)} always has a value`,
      search: (meter) => {
        const decidesPart = (values: readonly Expression[]) => {
          const truthsOf = (each: AtomTree): Truths => {
            const [holds, isUndefined] = [values[indexOf(each)], values[atoms.length + indexOf(each)]];
            return [or([holds, isUndefined]), not(holds)];
          };
          return and([...truthsOf(atom), ...possibleTruths(part, truthsOf)]);
        };
        const caveat: Caveat = {
          kind: 'undefined',
          message: `${this.textOf(atom)} has no value in some reachable state, and counts as false there`,
          hint: 'guard it against an index out of range, a division by zero or a negative shift',
          location: this.locate(atom),
        };
        return this.explorer.reaches([...atoms, ...gaps], decidesPart, meter) ? [caveat] : [];
      },
    });
    return propositionalParts(tree).flatMap((part) =>
      this.atomsIn(part).flatMap((atom) => (isPartial(this.meaningOf(atom)) ? lookAt(atom, part) : [])),
    );
  }

  /** As in `crit && {id = 0}` or `crit -> {id = 0}`, which another thread with that local can make true. */
  differentThreads(): Look[] {
    const looks = new Map<string, Look>();
    for (const { first, second, needsBoth } of this.model.threads ? joinedAtoms(this.claim.tree) : []) {
      const isOfThread = !this.meaningOf(first.tree).condition || this.readsLocals(first.tree);
      if (second.isTrue || first.isTrue !== needsBoth || !isOfThread || !this.readsLocals(second.tree)) continue;
      const texts = [first, second].map(({ tree }) => this.textOf(tree));
      const key = texts.toSorted().join();
      const sets = [first, second].map(({ tree }) => this.meaningOf(tree));
      const together = combineSets(sets, and, () => allHeads(this.model));
      const caveat: Caveat = {
        kind: 'different-threads',
        message: `${texts.join(' and ')} can hold of different threads, and that counts as both holding`,
        hint: 'to speak of one thread, use one condition, with a local that is true at that place',
        location: this.locate(second.tree),
      };
      const areApart = ([one, other, both]: readonly Expression[]) => and([one, other, not(both)]);
      if (!looks.has(key))
        looks.set(key, {
          whether: `${texts.join(' and ')} can hold of different threads`,
          search: (meter) => (this.explorer.reaches([...sets, together], areApart, meter) ? [caveat] : []),
        });
    }
    return [...looks.values()];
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
    if (set.condition) yield* this.frames.filter((symbol) => !set.condition?.missingAt(symbol));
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

  private textOf({ span }: AtomTree): string {
    return `'${this.claim.source.text.slice(span.start, span.end)}'`;
  }

  private locate({ span }: AtomTree) {
    return this.claim.source.locate(span);
  }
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
