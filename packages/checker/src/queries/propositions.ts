import {
  and,
  cached,
  constant,
  type Expression,
  FALSE,
  type Head,
  type HeadSet,
  iff,
  type Model,
  NONE,
  Numbering,
  not,
  or,
  type StackTest,
} from '@moped/model';
import {
  type AtomTree,
  type Diagnostics,
  type FormulaTree,
  frameNames,
  InternalError,
  parseFormula,
  SourceText,
} from '@moped/syntax';

const NOWHERE: HeadSet = { conditionAt: () => FALSE, heads: () => [] };

export function* allHeads({ system }: Model): Iterable<Head> {
  for (let control = 0; control < system.controlCount; control++)
    for (let symbol = NONE; symbol < system.symbolCount; symbol++) yield { control, symbol };
}

/** Gives a query's propositions their meaning in a model, and collects their stack tests. */
export class Propositions {
  readonly tests: StackTest[] = [];

  constructor(
    private readonly model: Model,
    private readonly diagnostics: Diagnostics,
  ) {}

  /** A faulty one is reported, and holds nowhere. */
  atom(tree: AtomTree, source: SourceText): HeadSet {
    const { model, diagnostics } = this;
    const location = source.locate(tree.span);
    const heads = () => allHeads(model);
    if (tree.kind === 'name') return model.proposition(tree.name, location, diagnostics) ?? NOWHERE;
    if (tree.kind === 'condition') {
      const condition = model.condition(source, tree.span, diagnostics);
      return condition ? { conditionAt: (_, symbol) => condition(symbol), heads } : NOWHERE;
    }
    for (const frame of frameNames(tree.pattern)) model.symbolsNamed(frame.name, frame.location, diagnostics);
    const test: StackTest = { kind: 'stack', pattern: tree.pattern, location };
    this.tests.push(test);
    return { conditionAt: () => test, heads };
  }

  /** A Boolean combination of propositions. */
  parse(text: string, name: string): HeadSet {
    const source = new SourceText(name, text);
    const tree = parseFormula(source, 'target', 'textbook', this.diagnostics);
    if (isAtom(tree)) return this.atom(tree, source);
    return combine(
      tree,
      (atom) => this.atom(atom as AtomTree, source),
      () => allHeads(this.model),
    );
  }
}

export function isAtom(tree: FormulaTree): tree is AtomTree {
  return tree.kind === 'name' || tree.kind === 'condition' || tree.kind === 'stack';
}

/** The parts of a formula that are neither constants nor Boolean connectives. */
export function booleanLeaves(tree: FormulaTree): FormulaTree[] {
  if (tree.kind === 'constant') return [];
  if (tree.kind === 'junction') return tree.operands.flatMap(booleanLeaves);
  if (tree.kind === 'unary' && tree.operator === '!') return booleanLeaves(tree.operand);
  if (tree.kind === 'binary' && (tree.operator === '->' || tree.operator === '<->'))
    return [tree.left, tree.right].flatMap(booleanLeaves);
  return [tree];
}

/** Where a Boolean combination holds, given where its leaves do. Equal conditions are one object. */
export function combine(
  tree: FormulaTree,
  meaningOf: (leaf: FormulaTree) => HeadSet,
  heads: HeadSet['heads'],
): HeadSet {
  const leaves = booleanLeaves(tree);
  const sets = leaves.map(meaningOf);
  const conditions = new Numbering<Expression>();
  const known = new Map<string, Expression>();
  return {
    heads,
    conditionAt(control, symbol) {
      const values = sets.map((set) => set.conditionAt(control, symbol));
      return cached(known, values.map((value) => conditions.numberOf(value)).join(), () =>
        fold(tree, new Map(leaves.map((leaf, at) => [leaf, values[at]]))),
      );
    },
  };
}

function fold(tree: FormulaTree, leaves: ReadonlyMap<FormulaTree, Expression>): Expression {
  const leaf = leaves.get(tree);
  if (leaf) return leaf;
  switch (tree.kind) {
    case 'constant':
      return constant(tree.value);
    case 'junction':
      return (tree.operator === '&&' ? and : or)(tree.operands.map((operand) => fold(operand, leaves)));
    case 'unary':
      return not(fold(tree.operand, leaves));
    case 'binary': {
      const [left, right] = [fold(tree.left, leaves), fold(tree.right, leaves)];
      return tree.operator === '->' ? or([not(left), right]) : iff(left, right);
    }
    default:
      throw new InternalError('a proposition has no meaning');
  }
}
