import { type Form, type Membership, soleUnknown, type Unknown, unknownsOf } from '@moped/prover';
import { cached, type Variable } from '@moped/system';
import type { ProgramPoint } from '../execution/points.js';
import type { Uses } from '../ranges/uses.js';
import type { Name, Vocabulary } from './vocabulary.js';

/** Predicates `form < cut`, for each of the ascending cuts. */
export interface Scale {
  readonly form: Form;
  readonly cuts: readonly bigint[];
}

const ascending = (values: Iterable<bigint>) => [...new Set(values)].sort((a, b) => (a < b ? -1 : 1));

/** The predicates that tell states apart, and what the program's text suggests for guesses. It grows by refinement. */
export class Precision {
  round = 0;
  /** Variables that are calculated with, or copied from or to such. Only they are guessed to be related. */
  readonly numeric: ReadonlySet<Variable>;
  private readonly cuts = new Map<Form, Set<bigint>>();
  private readonly thresholds = new Map<Variable, bigint[]>();
  private readonly byPoint = new Map<ProgramPoint, Scale[]>();

  constructor(
    readonly vocabulary: Vocabulary,
    private readonly uses: Uses,
  ) {
    const isNumeric = ({ type, array }: Variable) => type === 'int' && array === undefined;
    const related = uses.closure(
      (use, variable) => isNumeric(variable) && (use.isOperand || use.isResult),
      'sources',
      'targets',
    );
    this.numeric = new Set([...related].filter(isNumeric));
  }

  /** A predicate counts wherever all its variables are live. */
  scalesAt(point: ProgramPoint): readonly Scale[] {
    return cached(this.byPoint, point, () => {
      const names = new Set(this.vocabulary.unknownsAt(point));
      const applicable = [...this.cuts].filter(([form]) => unknownsOf(form).every((name) => names.has(name)));
      return applicable.map(([form, cuts]) => ({ form, cuts: ascending(cuts) }));
    });
  }

  /** The bounds worth guessing for a variable: around 0, and around the constants that it or its copies meet. */
  thresholdsOf(name: Unknown): readonly bigint[] {
    const { variable } = this.vocabulary.nameOf(name) as Name;
    return cached(this.thresholds, variable, () => {
      const copies = this.uses.reach([variable], 'sources', 'targets');
      const met = [...copies].flatMap((copy) => [...this.uses.of(copy).cuts, ...this.uses.of(copy).constants]);
      return ascending(
        [0n, 1n, 2n, ...met.map((value) => signed(variable, value))].flatMap((value) => [value - 1n, value]),
      );
    });
  }

  /**
   * Adds predicates that are new: those over fewer variables first, and more in later rounds. One on a single variable
   * brings all the constants with which the program compares that. Says whether there were any.
   */
  refine(candidates: Iterable<Membership>, most = 2 + this.round): boolean {
    const counts = new Map<Form, number>();
    let compound = 0;
    for (const { form, set } of [...candidates].sort((a, b) => unknownsOf(a).length - unknownsOf(b).length)) {
      const name = soleUnknown(form);
      const known = this.cuts.get(form) ?? new Set<bigint>();
      const isNew = (cut: bigint) => form.low < cut && cut <= form.high && !known.has(cut);
      const own = set.flatMap(({ low, high }) => [low, high + 1n]).filter(isNew);
      const count = counts.get(form) ?? 0;
      if (own.length === 0 || count >= most || (!name && count === 0 && compound++ >= most)) continue;
      const variable = name && this.vocabulary.nameOf(name)?.variable;
      const compared = variable ? Array.from(this.uses.of(variable).cuts, (cut) => signed(variable, cut)) : [];
      this.cuts.set(form, new Set([...known, ...own, ...compared.filter(isNew)]));
      counts.set(form, count + 1);
    }
    this.byPoint.clear();
    return counts.size > 0;
  }
}

function signed({ bits, isSigned }: Variable, value: bigint): bigint {
  return isSigned ? BigInt.asIntN(bits, value) : value;
}
