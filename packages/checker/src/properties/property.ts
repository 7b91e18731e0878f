import {
  AtomTable,
  type AtomTree,
  automatonOfClaim,
  automatonOfHoa,
  type FormulaTree,
  type Precedence,
  parseAutomaton,
  parseFormula,
  type SourcedAtom,
  toFormula,
} from '@moped/languages';
import type { Formula } from '@moped/ltl';
import { acceptsGeneralised, type BuchiAutomaton, holdsOn, type LassoWord, negation } from '@moped/ltl';
import { type Diagnostics, type Poll, SourceText, tick } from '@moped/system';
import type { Query } from '../api/request.js';
import { reduceAutomaton, translateFormula } from './translation.js';

interface SourcedTree {
  readonly tree: FormulaTree;
  readonly source: SourceText;
}

/** What every run must satisfy. */
export interface Property {
  /** Indexed by the atoms of `violations` and of words. */
  readonly atoms: readonly SourcedAtom[];
  /** As it was written: the formula, or of an automaton each atom by itself. */
  readonly parts: readonly SourcedTree[];
  indexOf(atom: AtomTree, source: SourceText): number;
  /** Accepts the words that violate the property. */
  readonly violations: BuchiAutomaton;
  /** May it depend on how often a letter repeats? */
  readonly countsSteps: boolean;
  /** Answers from the formula or the file as it was read, so it can catch a fault in `violations`. */
  isViolatedBy(word: LassoWord): boolean;
}

export function readProperty(
  query: Extract<Query, { kind: 'ltl' | 'automaton' }>,
  precedence: Precedence,
  diagnostics: Diagnostics,
  poll: Poll,
): Property {
  const table = new AtomTable();
  const indexOf = table.indexOf.bind(table);
  if (query.kind === 'ltl') {
    const source = new SourceText('formula', query.formula);
    const tree = parseFormula(source, 'ltl', precedence, diagnostics);
    const formula = toFormula(tree, source, table);
    const violations = translateFormula(negation(formula), poll);
    return {
      atoms: table.atoms,
      parts: [{ tree, source }],
      indexOf,
      violations,
      countsSteps: hasNext(formula),
      isViolatedBy: (word) => !holdsOn(formula, word, poll),
    };
  }
  const source = new SourceText(query.name ?? 'automaton', query.text);
  const tree = parseAutomaton(source, diagnostics);
  const asRead =
    tree.kind === 'hoa'
      ? automatonOfHoa(tree, source, table, diagnostics)
      : automatonOfClaim(tree, source, table, diagnostics);
  const violations = reduceAutomaton(asRead, source.name, poll);
  return {
    atoms: table.atoms,
    parts: table.atoms,
    indexOf,
    violations,
    countsSteps: true,
    isViolatedBy: (word) => acceptsGeneralised(asRead, word, () => tick(8)),
  };
}

export function hasNext(formula: Formula): boolean {
  const parts = new Set([formula]);
  for (const part of parts) {
    if (part.kind === 'unary' && part.operator === 'X') return true;
    if (part.kind === 'unary') parts.add(part.operand);
    if (part.kind === 'binary') parts.add(part.left).add(part.right);
    if (part.kind === 'junction') for (const operand of part.operands) parts.add(operand);
  }
  return false;
}
