import { AtomTable, type FormulaTree, parseFormula, toFormula } from '@moped/languages';
import { type Formula, holdsOn } from '@moped/ltl';
import { findPath, GlobalSearch, type Outcome, RunValuation } from '@moped/pushdown';
import {
  annotateStack,
  buchiProduct,
  cached,
  type Expression,
  FALSE,
  type HeadSet,
  InternalError,
  type Layer,
  type Meter,
  NONE,
  not,
  pollNow,
  SourceText,
} from '@moped/system';
import type { Answer } from '../answer.js';
import type { RunPattern } from '../caveats/explorer.js';
import type { Look } from '../caveats/looking.js';
import { type Counterexamples, patternOf } from '../caveats/runs.js';
import type { Inquiry } from '../inquiry.js';
import {
  isQuantified,
  isUniversal,
  linearConsequence,
  partsOf,
  type Quantified,
  signedParts,
} from '../properties/formula-parts.js';
import {
  booleanLeaves,
  combineSets,
  connectivesOf,
  isAtom,
  negated,
  Propositions,
  quote,
  type ReadFormula,
} from '../properties/propositions.js';
import { subjectOf } from '../properties/reading.js';
import { translateFormula } from '../properties/translation.js';
import { refuseWalks } from '../properties/walks.js';
import { wordOf } from '../traces/word.js';
import { Runs } from './runs.js';

/** CTL* (Schwoon 2002, 6.6): from the inside out, each quantified subformula becomes a regular valuation. */
export function checkBranchingTime(inquiry: Inquiry, text: string): Answer {
  const source = new SourceText('formula', text);
  const parsed = parseFormula(source, 'ctl', inquiry.options.ltlPrecedence ?? 'textbook', inquiry.diagnostics);
  refuseWalks(parsed, source, { subject: 'in CTL*', takesPast: false }, inquiry.diagnostics);
  const isStateFormula = booleanLeaves(parsed).every((leaf) => isAtom(leaf) || isQuantified(leaf));
  const tree: FormulaTree = isStateFormula
    ? parsed
    : { kind: 'unary', operator: 'A', operand: parsed, span: parsed.span };
  const evaluation = new Evaluation(inquiry, source, tree);

  let [outermost, isPositive] = [tree, true];
  while (outermost.kind === 'unary' && outermost.operator === '!')
    [outermost, isPositive] = [outermost.operand, !isPositive];
  let answer: Answer;
  if (isQuantified(outermost) && (outermost.operator === 'A') === isPositive) {
    const violation = evaluation.findDecisiveRun(outermost);
    answer = { ...violation, holds: !violation.holds };
  } else {
    const violation = evaluation.findInitial(negated(evaluation.formula).tree, inquiry.meter);
    inquiry.attempts = violation.attempts;
    const holds = !violation.found;
    const isExplained = holds && isQuantified(outermost) && inquiry.options.trace !== false;
    answer = { ...(isExplained && evaluation.findDecisiveRun(outermost as Quantified)), holds };
  }
  if (answer.holds && evaluation.runs.hasNoStart()) return answer;
  return { ...answer, looks: (meter) => (answer.holds ? looksIfTrue(evaluation) : looksIfFalse(evaluation, meter)) };
}

function looksIfTrue({ formula, runs }: Evaluation): Look[] {
  const existential = signedParts(formula.tree).filter((part) => isQuantified(part.tree) && !isUniversal(part));
  const speaksOfAllRuns = partsOf(formula.tree).filter(isQuantified).length > existential.length;
  return runs.looks([formula], speaksOfAllRuns ? [counterexamplesOf(formula, 'violates the formula')] : []);
}

/** The answer reassures as far as it rests on parts `E…` that are false, or on parts `A…` that are true. */
function looksIfFalse(evaluation: Evaluation, meter: Meter): Look[] {
  const { formula, runs } = evaluation;
  const leaves = booleanLeaves(formula.tree);
  const claims = signedParts(negated(formula).tree)
    .filter((part) => leaves.includes(part.tree) && isUniversal(part))
    .map(({ tree, isTrue }) => (isTrue ? negated({ ...formula, tree }) : { ...formula, tree }))
    .filter(({ tree }) => leaves.length === 1 || evaluation.findInitial(tree, meter).found);
  const whatOf = ({ tree }: ReadFormula) => {
    if (leaves.length === 1) return 'satisfies the formula';
    return `${isQuantified(tree) ? 'violates' : 'satisfies'} ${quote(formula, tree)}`;
  };
  return runs.looks(
    claims,
    claims.map((claim) => counterexamplesOf(claim, whatOf(claim))),
  );
}

function counterexamplesOf(claim: ReadFormula, what: string): Counterexamples {
  const { tree } = negated({ ...claim, tree: linearConsequence(claim.tree) });
  let pattern: RunPattern | undefined;
  return { what, pattern: (meter) => (pattern ??= patternOf(claim, tree, meter)) };
}

class Evaluation {
  readonly runs: Runs;
  readonly formula: ReadFormula;
  /** It grows by an annotation for each quantified subformula that is evaluated. */
  private layer: Layer;
  private readonly table = new AtomTable();
  private readonly plainAtoms: HeadSet[];
  /** The plain atoms, then the quantified subformulas, each on the layer where it was evaluated. */
  private readonly atoms: { readonly layer: Layer; readonly set: HeadSet }[];
  private readonly evaluated = new Map<FormulaTree, number>();

  constructor(
    private readonly inquiry: Inquiry,
    private readonly source: SourceText,
    tree: FormulaTree,
  ) {
    const propositions = new Propositions(inquiry.model, inquiry.diagnostics);
    for (const atom of partsOf(tree).filter(isAtom)) this.table.indexOf(atom, source);
    this.plainAtoms = this.table.atoms.map((atom) => propositions.atom(atom.tree, source, inquiry.options));
    this.formula = {
      tree,
      sourceOf: () => source,
      atoms: this.plainAtoms,
      indexOf: (atom) => this.table.indexOf(atom, source),
    };
    this.runs = new Runs(inquiry, subjectOf(inquiry, propositions), propositions.tests);
    this.layer = this.runs.layer;
    this.atoms = this.plainAtoms.map((atom) => ({ layer: this.layer, set: this.layer.adopt(atom) }));
  }

  /** Looks for a run from an initial configuration that proves an E, or refutes an A. */
  findDecisiveRun(tree: Quantified): Answer {
    const formula = this.decisiveFormula(tree);
    const isPlain = this.evaluated.size <= (this.evaluated.has(tree) ? 1 : 0);
    const answer = this.runs.findAccepted(
      this.layer,
      translateFormula(formula),
      this.currentAtoms(),
      isPlain ? this.plainAtoms : undefined,
    );

    if (answer.replayed && isPlain && !holdsOn(formula, wordOf(answer.replayed, this.plainAtoms), pollNow))
      throw new InternalError('the run that was found does not decide the formula');
    return answer;
  }

  /** Looks for an initial configuration that satisfies a state formula. */
  findInitial(tree: FormulaTree, meter: Meter): Outcome {
    const indexOf = (leaf: FormulaTree) => (isAtom(leaf) ? this.table.indexOf(leaf, this.source) : this.evaluate(leaf));
    const leaves = booleanLeaves(tree).map(indexOf);
    const { layer, inquiry } = this;
    const atoms = this.currentAtoms();
    const holds = combineSets(
      leaves.map((leaf) => atoms[leaf]),
      connectivesOf(tree),
      () => [],
    );
    const top = layer.extend(layer.beginning(meter));
    const marked = top.adoptFrom(layer, {
      ...holds,
      conditionAt: (...head) => (layer.isHidden(...head) ? FALSE : holds.conditionAt(...head)),
    });
    return findPath({ system: top.system, marked, strategy: inquiry.strategy, meter });
  }

  private currentAtoms(): HeadSet[] {
    return this.atoms.map(({ layer, set }) => this.layer.adoptFrom(layer, set));
  }

  private decisiveFormula(tree: Quantified): Formula {
    const formula = toFormula(tree.operand, this.source, this.table, (inner) => this.evaluate(inner));
    return tree.operator === 'E' ? formula : { kind: 'unary', operator: '!', operand: formula };
  }

  /** The number of the atom that holds where a quantified subformula does. */
  private evaluate(subformula: FormulaTree): number {
    const tree = subformula as Quantified;
    const known = this.evaluated.get(tree);
    if (known !== undefined) return known;
    const { meter, strategy } = this.inquiry;
    const automaton = translateFormula(this.decisiveFormula(tree));
    const below = this.layer.explored(meter);
    this.layer = below;
    const product = buchiProduct(
      below.system,
      automaton,
      { atoms: this.currentAtoms(), isHidden: below.isHidden },
      meter,
      below.heads?.(),
    );
    const valuation = new RunValuation(
      product,
      new GlobalSearch(strategy, meter).recurrent(product.system, product.accepting),
    );
    const annotated = annotateStack(below.system, valuation, meter);
    const negations = new Map<Expression, Expression>();
    const conditionAt = (control: number, symbol: number) => {
      const exists =
        symbol === NONE
          ? FALSE
          : valuation.conditionAt(
              annotated.parentControl(control),
              annotated.parentSymbol(symbol),
              annotated.symbolTag(symbol),
            );
      return tree.operator === 'E' ? exists : cached(negations, exists, () => not(exists));
    };
    this.layer = below.extend(annotated);
    this.evaluated.set(tree, this.atoms.push({ layer: this.layer, set: { conditionAt, heads: annotated.heads } }) - 1);
    return this.atoms.length - 1;
  }
}
