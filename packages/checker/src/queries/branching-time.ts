import { AtomTable, type AtomTree, type FormulaTree, parseFormula, toFormula } from '@moped/languages';
import { type Formula, holdsOn } from '@moped/ltl';
import { findPath, GlobalSearch, RunValuation } from '@moped/pushdown';
import {
  annotateStack,
  buchiProduct,
  cached,
  type Expression,
  FALSE,
  type HeadSet,
  InternalError,
  type Layer,
  NONE,
  not,
  SourceText,
} from '@moped/system';
import { wordOf } from '../evidence/word.js';
import type { Inquiry } from '../inquiry.js';
import { translateFormula } from '../properties/translation.js';
import { type Answer, subjectOf } from './answer.js';
import { booleanLeaves, combine, isAtom, Propositions } from './propositions.js';
import { Runs } from './runs.js';

type Quantified = Extract<FormulaTree, { kind: 'unary' }>;

function isQuantified(tree: FormulaTree): tree is Quantified {
  return tree.kind === 'unary' && (tree.operator === 'A' || tree.operator === 'E');
}

function atomsOf(tree: FormulaTree): AtomTree[] {
  if (isAtom(tree)) return [tree];
  if (tree.kind === 'unary') return atomsOf(tree.operand);
  return (tree.kind === 'junction' ? tree.operands : tree.kind === 'binary' ? [tree.left, tree.right] : []).flatMap(
    atomsOf,
  );
}

/** CTL* (Schwoon 2002, 6.6): from the inside out, each quantified subformula becomes a regular valuation. */
export function checkBranchingTime(inquiry: Inquiry, text: string): Answer {
  const source = new SourceText('formula', text);
  const parsed = parseFormula(source, 'ctl', inquiry.options.ltlPrecedence ?? 'textbook', inquiry.diagnostics);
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
    const holds = evaluation.holdsInitially(tree);
    const isExplained = holds && isQuantified(outermost) && inquiry.options.trace !== false;
    answer = { ...(isExplained && evaluation.findDecisiveRun(outermost as Quantified)), holds };
  }
  evaluation.runs.noteGaps(answer.holds, 'always');
  return answer;
}

class Evaluation {
  readonly runs: Runs;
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
    for (const atom of atomsOf(tree)) this.table.indexOf(atom, source);
    this.plainAtoms = this.table.atoms.map((atom) => propositions.atom(atom.tree, source, inquiry.options));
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
      translateFormula(formula, this.inquiry.meter.poll),
      this.currentAtoms(),
      isPlain ? this.plainAtoms : undefined,
    );

    if (
      answer.trace &&
      isPlain &&
      !holdsOn(formula, wordOf(answer.trace.machine, answer.trace.execution, this.plainAtoms))
    )
      throw new InternalError('the run that was found does not decide the formula');
    return answer;
  }

  holdsInitially(tree: FormulaTree): boolean {
    const indexOf = (leaf: FormulaTree) => (isAtom(leaf) ? this.table.indexOf(leaf, this.source) : this.evaluate(leaf));
    for (const leaf of booleanLeaves(tree)) indexOf(leaf);
    const { layer, inquiry } = this;
    const atoms = this.currentAtoms();
    const holds = combine(
      { kind: 'unary', operator: '!', operand: tree, span: tree.span },
      (leaf) => atoms[indexOf(leaf)],
      () => [],
    );
    const top = layer.extend(layer.beginning(inquiry.meter));
    const violating = top.adoptFrom(layer, {
      ...holds,
      conditionAt: (...head) => (layer.isHidden(...head) ? FALSE : holds.conditionAt(...head)),
    });
    return !findPath({ system: top.system, marked: violating, strategy: inquiry.strategy, meter: inquiry.meter }).found;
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
    const automaton = translateFormula(this.decisiveFormula(tree), meter.poll);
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
