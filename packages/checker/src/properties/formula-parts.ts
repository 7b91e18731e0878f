import { type AtomTree, type FormulaTree, operandsOf } from '@moped/languages';
import { booleanLeaves, isAtom } from './propositions.js';

/** A part of a formula, with the truth value that it would have in a counterexample. */
export interface Signed<Tree = FormulaTree> {
  readonly tree: Tree;
  readonly isTrue: boolean;
}

export type Quantified = Extract<FormulaTree, { kind: 'unary' }> & { readonly operator: 'A' | 'E' };

export function isQuantified(tree: FormulaTree): tree is Quantified {
  return tree.kind === 'unary' && (tree.operator === 'A' || tree.operator === 'E');
}

/** In the order of the text. */
export function partsOf(tree: FormulaTree): FormulaTree[] {
  return [tree, ...operandsOf(tree).flatMap(partsOf)];
}

/** Does it speak of one state? */
export function isPropositional(tree: FormulaTree): boolean {
  return booleanLeaves(tree).every(isAtom);
}

/** The largest parts that speak of one state. */
export function propositionalParts(tree: FormulaTree): FormulaTree[] {
  if (isPropositional(tree)) return [tree];
  const operands = operandsOf(tree);
  const plain = operands.filter(isPropositional);
  if (tree.kind !== 'junction' || plain.length < 2) return operands.flatMap(propositionalParts);
  return [
    { ...tree, operands: plain },
    ...operands.filter((each) => !isPropositional(each)).flatMap(propositionalParts),
  ];
}

/** Those of `<->` have no one sign, and are left out. */
export function signedOperands({ tree, isTrue }: Signed): Signed[] {
  const operator = 'operator' in tree ? tree.operator : undefined;
  if (operator === '<->') return [];
  const flipsFirst = operator === '!' || operator === '->';
  return operandsOf(tree).map((operand, at) => ({ tree: operand, isTrue: isTrue !== (flipsFirst && at === 0) }));
}

/** Of a formula that is claimed to hold. */
export function signedParts(claim: FormulaTree): Signed[] {
  const parts: Signed[] = [{ tree: claim, isTrue: false }];
  for (const part of parts) for (const operand of signedOperands(part)) parts.push(operand);
  return parts;
}

/** Does a counterexample need all of its signed operands, or only one? Undefined unless it is `&&`, `||` or `->`. */
export function needsAll({ tree, isTrue }: Signed): boolean | undefined {
  if (tree.kind === 'junction') return (tree.operator === '&&') === isTrue;
  return tree.kind === 'binary' && tree.operator === '->' ? !isTrue : undefined;
}

/** The atoms that speak of the same state as the part itself. */
function atomsAtOnce(part: Signed): Signed<AtomTree>[] {
  const { tree, isTrue } = part;
  if (isAtom(tree)) return [{ tree, isTrue }];
  const isBoolean = needsAll(part) !== undefined || (tree.kind === 'unary' && tree.operator === '!');
  return isBoolean ? signedOperands(part).flatMap(atomsAtOnce) : [];
}

/** Two atoms that a connective joins, in both orders. `needsBoth` is about a counterexample. */
export function* joinedAtoms(claim: FormulaTree) {
  for (const part of signedParts(claim)) {
    const needsBoth = needsAll(part);
    const groups = needsBoth === undefined ? [] : signedOperands(part).map(atomsAtOnce);
    for (const group of groups)
      for (const others of groups)
        for (const first of group === others ? [] : group)
          for (const second of others) yield { first, second, needsBoth };
  }
}

/**
 * A formula without path quantifiers that every run satisfies if the CTL* formula holds. Where that speaks of all runs,
 * the quantifier is dropped; where it asks for some run, the part is taken for granted.
 */
export function linearConsequence(claim: FormulaTree): FormulaTree {
  const weaken = (part: Signed): FormulaTree => {
    const { tree, isTrue } = part;
    const operands = signedOperands(part).map(weaken);
    const granted = { kind: 'constant', value: !isTrue, span: tree.span } as const;
    if (isQuantified(tree)) return isUniversal(part) ? operands[0] : granted;
    if (operands.length === 0) return partsOf(tree).some(isQuantified) ? granted : tree;
    if (tree.kind === 'unary') return { ...tree, operand: operands[0] };
    return tree.kind === 'binary'
      ? { ...tree, left: operands[0], right: operands[1] }
      : ({ ...tree, operands } as FormulaTree);
  };
  return weaken({ tree: claim, isTrue: false });
}

/** Is it a quantifier through which the claim speaks of all runs? */
export function isUniversal({ tree, isTrue }: Signed): boolean {
  return isQuantified(tree) && (tree.operator === 'E') === isTrue;
}
