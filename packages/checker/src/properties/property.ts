import {
  AtomTable,
  automatonOfClaim,
  automatonOfHoa,
  type FormulaTree,
  type Precedence,
  parseAutomaton,
  parseFormula,
  type SourcedAtom,
  toFormula,
} from '@moped/languages';
import {
  acceptsGeneralised,
  type BuchiAutomaton,
  type Cover,
  type Formula,
  failsOn,
  type LassoWord,
  negation,
  type OpenAtoms,
  subformulasOf,
} from '@moped/ltl';
import { type Diagnostics, SourceText, tick } from '@moped/system';
import type { Query } from '../api/request.js';
import type { ReadFormula } from './propositions.js';
import { reduceAutomaton, translateFormula } from './translation.js';
import { refuseWalks, type WalkLimit, warnOfSkippedCalls } from './walks.js';

/** What every run must satisfy. */
export interface Property {
  /** Indexed by the atoms of `violations` and of words. */
  readonly atoms: readonly SourcedAtom[];
  /** The formula as it was written. For an automaton, one that has each of its guards as a part. */
  claim(): Omit<ReadFormula, 'atoms'>;
  /** Accepts the words that violate the property. */
  readonly violations: BuchiAutomaton;
  /** May it depend on how often a letter repeats? */
  readonly countsSteps: boolean;
  /**
   * Answers from the formula or the file as it was read, so it can catch a fault in `violations`. Only a formula takes
   * `open`.
   */
  isViolatedBy(word: LassoWord, open?: OpenAtoms): boolean;
}

export function readProperty(
  query: Extract<Query, { kind: 'ltl' | 'automaton' }>,
  precedence: Precedence,
  diagnostics: Diagnostics,
  limit?: WalkLimit,
): Property {
  const table = new AtomTable();
  if (query.kind === 'ltl') {
    const source = new SourceText('formula', query.formula);
    const tree = parseFormula(source, 'ltl', precedence, diagnostics);
    if (limit) refuseWalks(tree, source, limit, diagnostics);
    warnOfSkippedCalls(tree, source, diagnostics);
    const formula = toFormula(tree, source, table);
    const violations = translateFormula(negation(formula));
    return {
      atoms: table.atoms,
      claim: () => ({ tree, sourceOf: () => source, indexOf: (atom) => table.indexOf(atom, source) }),
      violations,
      countsSteps: hasNext(formula),
      isViolatedBy: (word, open) => failsOn(formula, word, () => tick(4), open),
    };
  }
  const source = new SourceText(query.name ?? 'automaton', query.text);
  const tree = parseAutomaton(source, diagnostics);
  const asRead =
    tree.kind === 'hoa'
      ? automatonOfHoa(tree, source, table, diagnostics)
      : automatonOfClaim(tree, source, table, diagnostics);
  const violations = reduceAutomaton(asRead, source.name);
  return {
    atoms: table.atoms,
    claim: () => claimOf(violations, table.atoms),
    violations,
    countsSteps: true,
    isViolatedBy: (word) => acceptsGeneralised(asRead, word, () => tick(8)),
  };
}

/** `[]!g1 && []!g2 && …` over the guards. It is not equivalent, but joins the propositions as the automaton does. */
function claimOf({ edges }: BuchiAutomaton, atoms: readonly SourcedAtom[]): Omit<ReadFormula, 'atoms'> {
  const span = { start: 0, end: 0 };
  const unary = (operator: '!' | 'G', operand: FormulaTree) => ({ kind: 'unary', operator, operand, span }) as const;
  const junction = (operator: '&&' | '||', operands: FormulaTree[]) =>
    ({ kind: 'junction', operator, operands, span }) as const;
  const literalOf = ({ atom, positive }: Cover[number][number]) =>
    positive ? atoms[atom].tree : unary('!', atoms[atom].tree);
  const termOf = (term: Cover[number]) => junction('&&', term.map(literalOf));
  const never = ({ guard }: { guard: Cover }) => unary('G', unary('!', junction('||', guard.map(termOf))));
  const numbers = new Map(atoms.map(({ tree }, at): [FormulaTree, number] => [tree, at]));
  const indexOf = (atom: FormulaTree) => numbers.get(atom) as number;
  const tree = junction('&&', edges.flat().map(never));
  return { tree, indexOf, sourceOf: (atom) => atoms[indexOf(atom)].source };
}

export function hasNext(formula: Formula): boolean {
  return [...subformulasOf(formula)].some((part) => part.kind === 'unary' && part.operator === 'X');
}
