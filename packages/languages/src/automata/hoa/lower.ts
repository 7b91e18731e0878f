import { type Formula, type GeneralisedAutomaton, type GeneralisedEdge, negation } from '@moped/ltl';
import { type Diagnostics, LIMITS, limitExceeded, type SourceText, type Span } from '@moped/system';
import { type AtomTable, replaceAtoms } from '../../formulas/lower.js';
import { atomText, type FormulaTree } from '../../formulas/tree.js';
import type { HoaState, HoaTree, Spanned } from '../tree.js';

/** A set that no edge belongs to. */
const EMPTY_SET = -1;

export function automatonOfHoa(
  tree: HoaTree,
  source: SourceText,
  table: AtomTable,
  diagnostics: Diagnostics,
): GeneralisedAutomaton {
  return new HoaReader(tree, source, table, diagnostics).read();
}

class HoaReader {
  /** The file's numbers need not be dense. */
  private readonly states = new Map<number, number>();
  private readonly aliases = new Map<string, Formula>();
  private readonly depths = new Map<Formula, number>();

  constructor(
    private readonly tree: HoaTree,
    private readonly source: SourceText,
    private readonly table: AtomTable,
    private readonly diagnostics: Diagnostics,
  ) {}

  read(): GeneralisedAutomaton {
    const { acceptance, aliases, starts, states, stateCount = Infinity, span } = this.tree;
    if (!acceptance) this.fail("the header has no 'Acceptance:'", span, "'Acceptance: 1 Inf(0)' is Büchi acceptance");
    const required = [...new Set(this.requiredSets(acceptance.condition))];
    for (const { name, label } of aliases) this.defineAlias(name, label);
    for (const {
      state: { value, span },
    } of states) {
      if (value >= stateCount) this.fail(`there is no state ${value}: 'States:' announces ${stateCount}`, span);
      if (this.states.has(value)) this.fail(`state ${value} is defined twice`, span);
      this.states.set(value, this.states.size);
    }
    if (starts.length === 0)
      this.diagnostics.warning("without 'Start:', the automaton accepts nothing", this.source.locate(span));
    return {
      initial: starts.map((start) => this.stateOf(start)),
      required,
      edges: states.map((state) => this.edgesOf(state)),
    };
  }

  private requiredSets(condition: FormulaTree): number[] {
    const { span } = condition;
    if (condition.kind === 'constant') return condition.value ? [] : [EMPTY_SET];
    if (condition.kind === 'junction' && condition.operator === '&&')
      return condition.operands.flatMap((operand) => this.requiredSets(operand));
    const set = condition.kind === 'name' && /^Inf\s*\(\s*(\d+)/.exec(condition.name);
    if (set) return [this.setOf({ value: Number(set[1]), span })];
    this.fail('only Büchi and generalised Büchi acceptance is supported', span, "convert it with Spot's 'autfilt -B'");
  }

  private defineAlias({ value, span }: Spanned<string>, label: FormulaTree): void {
    if (this.aliases.has(value)) this.fail(`the alias '${value}' is defined twice`, span);
    const formula = this.formulaOf(label);
    if (this.depthOf(formula) > LIMITS.nesting)
      throw limitExceeded(`this alias is nested more than ${LIMITS.nesting} levels deep`, this.source.locate(span));
    this.aliases.set(value, formula);
  }

  private depthOf(label: Formula): number {
    if (!this.depths.has(label)) {
      const operands = label.kind === 'junction' ? label.operands : label.kind === 'unary' ? [label.operand] : [];
      this.depths.set(
        label,
        operands.reduce((depth, operand) => Math.max(depth, 1 + this.depthOf(operand)), 0),
      );
    }
    return this.depths.get(label) as number;
  }

  private edgesOf(from: HoaState): GeneralisedEdge[] {
    const guards = this.guardsOf(from);
    const ofState = from.sets.map((set) => this.setOf(set));
    return from.edges.map(({ state, sets }, index) => ({
      guard: guards[index],
      to: this.stateOf(state),
      sets: [...ofState, ...sets.map((set) => this.setOf(set))],
    }));
  }

  private guardsOf({ label, state, edges }: HoaState): Formula[] {
    const labels = edges.flatMap((edge) => edge.label ?? []);
    if (labels.length > 0 && (label || labels.length < edges.length))
      this.fail(`either state ${state.value} or all of its edges may have labels`, state.span);
    if (label) return new Array(edges.length).fill(this.formulaOf(label));
    if (labels.length === edges.length) return labels.map((ofEdge) => this.formulaOf(ofEdge));

    // Without labels, the edges go through the letters in binary order, proposition 0 being the lowest bit.
    const atoms = (this.tree.propositions ?? []).map((_, index) => this.propositionOf(index, state.span));
    if (edges.length !== 2 ** atoms.length)
      this.fail(
        `without labels, state ${state.value} needs ${2 ** atoms.length} edges, not ${edges.length}`,
        state.span,
      );
    return edges.map((_, letter) => ({
      kind: 'junction',
      operator: '&&',
      operands: atoms.map((atom, bit) => ((letter >> bit) & 1 ? atom : negation(atom))),
    }));
  }

  private formulaOf(label: FormulaTree): Formula {
    return replaceAtoms(label, (tree) => {
      const name = atomText({ tree, source: this.source });
      if (/^\d+$/.test(name)) return this.propositionOf(Number(name), tree.span);
      return this.aliases.get(name) ?? this.fail(`'${name}' is not an alias that is defined above`, tree.span);
    });
  }

  private propositionOf(index: number, span: Span): Formula {
    const { propositions = [] } = this.tree;
    if (index >= propositions.length)
      this.fail(`there is no proposition ${index}: 'AP:' names ${propositions.length}`, span, 'they count from 0');
    const { tree, source } = propositions[index];
    return { kind: 'atom', atom: this.table.indexOf(tree, source) };
  }

  private stateOf({ value, span }: Spanned<number>): number {
    return this.states.get(value) ?? this.fail(`state ${value} is not defined`, span, `add 'State: ${value}'`);
  }

  private setOf({ value, span }: Spanned<number>): number {
    const count = this.tree.acceptance?.setCount ?? 0;
    return value < count
      ? value
      : this.fail(`there is no set ${value}: 'Acceptance:' announces ${count}`, span, 'they count from 0');
  }

  private fail(message: string, span: Span, hint?: string): never {
    return this.diagnostics.fail(message, this.source.locate(span), hint);
  }
}
