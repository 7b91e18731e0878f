import { tick } from '../errors/polling.js';
import { cached } from '../tables/memo.js';
import { compare } from './bounded-terms.js';
import {
  and,
  type Copy,
  calculate,
  constant,
  type Element,
  type Expression,
  not,
  or,
  type Reference,
  reference,
  type StackTest,
  type Term,
  type Variable,
  wrap,
  xor,
} from './expression.js';

export type Node = Expression | Term;

function children(node: Node): readonly Node[] {
  switch (node.kind) {
    case 'element':
      return [node.index];
    case 'bit':
      return [node.of];
    case 'not':
    case 'possible':
    case 'wrap':
      return [node.operand];
    case 'conditional':
      return [node.condition, node.whenTrue, node.whenFalse];
    case 'and':
    case 'or':
    case 'xor':
      return node.operands;
    case 'compare':
    case 'arithmetic':
      return [node.left, node.right];
    case 'constant':
    case 'number':
    case 'variable':
    case 'stack':
      return [];
  }
}

/** Every node below and including the root, once, but not below those that `descend` refuses. */
export function nodesOf(root: Node, descend: (node: Node) => boolean = () => true): Set<Node> {
  const seen = new Set([root]);
  for (const node of seen) {
    tick();
    if (descend(node)) for (const child of children(node)) seen.add(child);
  }
  return seen;
}

const knownArrays = new WeakMap<readonly Variable[], Map<Copy, readonly Reference[]>>();

/** One list for all the nodes that select from an array, of which a quantifier can make thousands. */
function referencesToElements({ elements, copy }: Element): readonly Reference[] {
  const byCopy = cached(knownArrays, elements, () => new Map<Copy, readonly Reference[]>());
  return cached(byCopy, copy, () => elements.map((element) => reference(element, copy)));
}

const knownReferences = new WeakMap<Node, readonly Reference[]>();

/** The values that a node depends on, some perhaps more than once. */
export function referencesOf(root: Node): readonly Reference[] {
  const known = knownReferences.get(root);
  tick(known?.length);
  if (known) return known;
  const found: Reference[] = [];
  const arrays = new Set<readonly Reference[]>();
  for (const node of nodesOf(root, ({ kind }) => kind !== 'possible')) {
    if (node.kind === 'variable') found.push(node);
    else if (node.kind === 'element') arrays.add(referencesToElements(node));
    else if (node.kind === 'possible')
      for (const used of referencesOf(node.operand)) if (used.copy === 'current') found.push(used);
  }
  for (const array of arrays) for (const element of array) found.push(element);
  knownReferences.set(root, found);
  return found;
}

const knownVariables = new WeakMap<Node, readonly Variable[]>();

/** Each variable that a node mentions, once; also those that a `possible` quantifies. */
export function variablesOf(root: Node): readonly Variable[] {
  return cached(knownVariables, root, () => {
    const found = new Set<Variable>();
    const arrays = new Set<readonly Variable[]>();
    for (const node of nodesOf(root)) {
      if (node.kind === 'variable') found.add(node.variable);
      else if (node.kind === 'element' && arrays.size < arrays.add(node.elements).size)
        for (const element of node.elements) found.add(element);
    }
    return [...found];
  });
}

/** A test of whether a node mentions only these variables. It stops at the first other one. */
export function mentionsOnly(variables: ReadonlySet<Variable>): (node: Node) => boolean {
  const passed = new Set<Node>();
  const passes = (node: Node): boolean => {
    if (node.kind === 'variable') return variables.has(node.variable);
    if (node.kind === 'not') return passes(node.operand);
    if (node.kind === 'element' && !node.elements.every((element) => variables.has(element))) return false;
    if (!passed.has(node) && !children(node).every(passes)) return false;
    passed.add(node);
    return true;
  };
  return passes;
}

export function stackTestsOf(root: Expression): StackTest[] {
  return [...nodesOf(root)].filter((node) => node.kind === 'stack');
}

export interface Substitution {
  /** Must treat the elements of one array alike. Inside `possible`, only `current` references are offered. */
  reference?(reference: Reference): Reference;
  /** Replaces an integer variable by any term. It goes before the other two. */
  term?(reference: Reference): Term | undefined;
  /** A variable's present value, where that is known. */
  value?(variable: Variable): bigint | undefined;
  stack?(test: StackTest): Expression;
}

/** The expression with its leaves replaced and constants folded. */
export function substitute(root: Expression, substitution: Substitution): Expression;
export function substitute(root: Term, substitution: Substitution): Term;
export function substitute(root: Node, substitution: Substitution): Node;
export function substitute(root: Node, substitution: Substitution): Node {
  const done = new Map<Node, Node>();
  const movedArrays = new Map<readonly Reference[], Pick<Element, 'elements' | 'copy'>>();
  const move = substitution.reference ?? ((same: Reference) => same);

  function visit<T extends Node>(node: T): T {
    tick();
    if (!done.has(node)) done.set(node, rebuild(node));
    return done.get(node) as T;
  }

  function moveArray(node: Element): Pick<Element, 'elements' | 'copy'> {
    const moved = referencesToElements(node).map((element) => move(element));
    return { elements: moved.map(({ variable }) => variable), copy: moved[0].copy };
  }

  function known({ variable, copy }: Reference) {
    const value = copy === 'current' ? substitution.value?.(variable) : undefined;
    return value === undefined ? undefined : ({ kind: 'number', value } as const);
  }

  function rebuild(node: Node): Node {
    switch (node.kind) {
      case 'constant':
      case 'number':
        return node;
      case 'variable': {
        const given = substitution.term?.(node) ?? known(node);
        return given?.kind === 'number' && node.variable.type === 'bool'
          ? constant(given.value === 1n)
          : (given ?? move(node));
      }
      case 'element': {
        const index = visit(node.index);
        const selected =
          index !== node.index && index.kind === 'number' && node.elements[Number(index.value) - node.first];
        if (selected) return visit(reference(selected, node.copy));
        return { ...node, ...cached(movedArrays, referencesToElements(node), () => moveArray(node)), index };
      }
      case 'bit': {
        const whole = known(node.of);
        return whole ? constant(((whole.value >> BigInt(node.position)) & 1n) === 1n) : { ...node, of: move(node.of) };
      }
      case 'not':
        return not(visit(node.operand));
      case 'and':
        return and(node.operands.map(visit));
      case 'or':
        return or(node.operands.map(visit));
      case 'xor':
        return xor(node.operands.map(visit));
      case 'compare':
        return compare(node.operator, visit(node.left), visit(node.right));
      case 'arithmetic': {
        const [left, right] = [visit(node.left), visit(node.right)];
        const value =
          left.kind === 'number' && right.kind === 'number'
            ? calculate(node.operator, left.value, right.value)
            : undefined;
        return value === undefined ? { ...node, left, right } : { kind: 'number', value };
      }
      case 'wrap': {
        const operand = visit(node.operand);
        return operand.kind === 'number' ? { kind: 'number', value: wrap(operand.value, node) } : { ...node, operand };
      }
      case 'conditional': {
        const condition = visit(node.condition);
        if (condition.kind === 'constant') return visit(condition.value ? node.whenTrue : node.whenFalse);
        return { ...node, condition, whenTrue: visit(node.whenTrue), whenFalse: visit(node.whenFalse) };
      }
      case 'possible': {
        const free = (given: Reference) => (given.copy === 'current' ? move(given) : given);
        return { ...node, operand: substitute(node.operand, { ...substitution, reference: free }) };
      }
      case 'stack':
        return substitution.stack?.(node) ?? node;
    }
  }

  return visit(root);
}
