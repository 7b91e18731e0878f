import type { Formula, Walk } from '@moped/ltl';
import { InternalError, type SourceText } from '@moped/system';
import { type AtomTree, atomText, type FormulaTree, type SourcedAtom } from './tree.js';

/** Numbers the propositions of a property. Those of one kind and text share a number. */
export class AtomTable {
  readonly atoms: SourcedAtom[] = [];
  private readonly indices = new Map<string, number>();

  /** Quotes matter unless `"a"` can only mean the name `a`. */
  constructor(private readonly quotesMatter = true) {}

  indexOf(tree: AtomTree, source: SourceText): number {
    const isQuoted = this.quotesMatter && tree.kind === 'name' && tree.quoted === 'by choice';
    const key = `${isQuoted ? 'quoted' : tree.kind} ${atomText({ tree, source })}`;
    if (!this.indices.has(key)) this.indices.set(key, this.atoms.push({ tree, source }) - 1);
    return this.indices.get(key) as number;
  }
}

type QuantifiedTree = Extract<FormulaTree, { kind: 'unary' }>;

/** `quantified` gives the atom that stands for an outermost `A …` or `E …`. */
export function toFormula(
  tree: FormulaTree,
  source: SourceText,
  table: AtomTable,
  quantified?: (tree: QuantifiedTree) => number,
): Formula {
  return replaceAtoms(tree, (atom) => ({ kind: 'atom', atom: table.indexOf(atom, source) }), quantified);
}

export function replaceAtoms(
  root: FormulaTree,
  meaningOf: (atom: AtomTree) => Formula,
  quantified?: (tree: QuantifiedTree) => number,
): Formula {
  const walkOf = ({ walk }: { walk?: Walk }) => walk && { walk };
  function convert(tree: FormulaTree): Formula {
    switch (tree.kind) {
      case 'constant':
        return { kind: 'constant', value: tree.value };
      case 'junction':
        return { kind: 'junction', operator: tree.operator, operands: tree.operands.map(convert) };
      case 'binary':
        return {
          kind: 'binary',
          operator: tree.operator,
          ...walkOf(tree),
          left: convert(tree.left),
          right: convert(tree.right),
        };
      case 'unary':
        if (tree.operator !== 'A' && tree.operator !== 'E')
          return { kind: 'unary', operator: tree.operator, ...walkOf(tree), operand: convert(tree.operand) };
        if (!quantified) throw new InternalError('a path quantifier stands outside CTL*');
        return { kind: 'atom', atom: quantified(tree) };
      default:
        return meaningOf(tree);
    }
  }
  return convert(root);
}
