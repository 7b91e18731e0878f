import {
  cached,
  type Expression,
  type Node,
  Numbering,
  nodesOf,
  Partition,
  type PushdownSystem,
  type Variable,
} from '@moped/system';
import type { Strategy } from '../strategy.js';
import { affinities } from './affinities.js';
import { place } from './placement.js';

/** A binary digit of a variable; position 0 is the least significant. */
export interface Digit {
  readonly variable: Variable;
  readonly position: number;
}

/** The digits of all variables, from the top of the diagrams down (Schwoon 2002, 5.8 and A.4). */
export function orderDigits(system: PushdownSystem, order: Strategy['order']): Digit[] {
  const variables = [...new Set([...system.globals, ...system.scopes.flat()])];
  if (variables.length === 0) return [];
  const scalars = variables.filter(({ array }) => array === undefined);
  const elements = variables.filter(({ array }) => array !== undefined);
  if (order === 'interleaved') return [...interleave(scalars), ...interleave(elements)];
  if (order === 'blockwise') return [...scalars, ...elements].flatMap(block);
  return byDependency(system, variables);
}

function block(variable: Variable): Digit[] {
  return Array.from({ length: variable.bits }, (_, at) => ({ variable, position: variable.bits - 1 - at }));
}

function interleave(variables: readonly Variable[]): Digit[] {
  return variables.flatMap(block).sort((a, b) => b.position - a.position);
}

/**
 * Integers that meet in arithmetic form a cluster and are interleaved. Clusters that share a constraint lie close
 * together. Arrays that are indexed by variables come last, below their indices.
 */
function byDependency(system: PushdownSystem, variables: readonly Variable[]): Digit[] {
  const numbers = new Map(variables.map((variable, number) => [variable, number]));
  const numbersIn = (used: readonly Variable[]) => used.flatMap((variable) => numbers.get(variable) ?? []);

  const partition = new Partition(variables.length);
  const roles: IndexRoles = { indices: new Set(), selected: new Set(), amounts: new Set() };
  if (variables.some(({ type, array }) => type === 'int' || array !== undefined)) {
    const constraints = system.actions.flatMap((action) => action.constraints);
    for (const condition of [system.initial, ...constraints.map((each) => each.condition)]) {
      for (const related of arithmeticRelations(condition, roles).map(numbersIn))
        for (const number of related) partition.join(related[0], number);
    }
  }
  const roots = new Numbering<number>();
  const clusters: Variable[][] = [];
  const clusterOf = variables.map((variable, number) => {
    const cluster = roots.numberOf(partition.find(number));
    clusters[cluster] ??= [];
    clusters[cluster].push(variable);
    return cluster;
  });

  const { groups, copies } = affinities(system, (variable) => clusterOf[numbers.get(variable) as number]);
  const placed = place(clusters.length, groups, copies).map((cluster) => clusters[cluster]);
  const isTable = (cluster: Variable[]) => cluster.some((variable) => roles.selected.has(variable));
  const arranged = (cluster: Variable[]) => withAmountsOnTop(arrange(cluster, roles.indices), roles.amounts);
  const tables = placed.filter(isTable).map(arranged);
  return [
    ...placed.filter((cluster) => !isTable(cluster)).flatMap((cluster) => arranged(cluster).flat()),
    ...tables.flatMap(([above]) => above),
    ...tables
      .map(([, below]) => below)
      .sort((a, b) => a.length - b.length)
      .flat(),
  ];
}

/** The variables that stand in an index, the elements that an index selects from, and the amounts of shifts. */
interface IndexRoles {
  readonly indices: Set<Variable>;
  readonly selected: Set<Variable>;
  readonly amounts: Set<Variable>;
}

/** The sets of variables whose digits meet in a condition. Also collects their roles. */
function arithmeticRelations(condition: Expression, roles: IndexRoles): (readonly Variable[])[] {
  // The digits of an index, and of the condition in `c ? x : y`, do not meet those of the value.
  const operands = (root: Node) =>
    [
      ...nodesOf(root, (node) =>
        node === root ? node.kind !== 'element' : ['arithmetic', 'wrap', 'conditional'].includes(node.kind),
      ),
    ]
      .flatMap((node) => (node.kind === 'variable' ? [node.variable] : node.kind === 'element' ? node.elements : []))
      .filter(({ type }) => type === 'int');
  return [...nodesOf(condition)].flatMap((node) => {
    if (node.kind === 'compare') return [operands(node)];
    if (node.kind === 'arithmetic' && node.operator === '<<')
      for (const variable of operands(node.right)) if (!variable.array) roles.amounts.add(variable);
    if (node.kind !== 'element') return [];
    for (const element of node.elements) roles.selected.add(element);
    for (const variable of operands(node.index)) roles.indices.add(variable);
    return [node.elements, operands(node.index)];
  });
}

/** Above this many digits, a diagram cannot afford to remember a whole value. */
const MAX_REMEMBERED_BITS = 6;
/** An index is remembered all the same, unless it is wider than any array needs. */
const MAX_INDEX_BITS = 12;
/** Where the two layouts of an array that is being sorted were measured to cost the same. */
const MAX_ELEMENTS_PER_BIT = 4;

/**
 * Relating two blockwise integers takes a node for each value of one; relating n interleaved ones takes about
 * 2^n. So many narrow elements stand one after another, below the scalars, and few or wide ones are interleaved.
 */
function arrange(cluster: readonly Variable[], indices: ReadonlySet<Variable>): [above: Digit[], below: Digit[]] {
  const scalars = cluster.filter(({ array }) => array === undefined);
  const elements = cluster.filter(({ array }) => array !== undefined);
  const bits = elements.reduce((widest, element) => Math.max(widest, element.bits), 0);
  if (bits > MAX_REMEMBERED_BITS) {
    const isAbove = (variable: Variable) => !variable.array && indices.has(variable) && variable.bits <= MAX_INDEX_BITS;
    return [interleave(cluster.filter(isAbove)), interleave(cluster.filter((variable) => !isAbove(variable)))];
  }
  if (elements.length <= MAX_ELEMENTS_PER_BIT * bits) return [interleave(scalars), interleave(elements)];
  const counts = new Map<string | undefined, { seen: number }>();
  const rows = elements.map((element) => ({ element, row: cached(counts, element.array, () => ({ seen: 0 })).seen++ }));
  return [interleave(scalars), rows.sort((a, b) => a.row - b.row).flatMap(({ element }) => block(element))];
}

/** Enough to shift the widest integer. */
const AMOUNT_BITS = 8;

/**
 * Like an index, the amount of a shift selects among digits. Interleaved, its low digits would come last, and a diagram
 * would have to remember the whole value that is shifted. That does no harm where all integers are narrow.
 */
function withAmountsOnTop(parts: [above: Digit[], below: Digit[]], amounts: ReadonlySet<Variable>): [Digit[], Digit[]] {
  if (amounts.size === 0 || parts.flat().every(({ position }) => position < AMOUNT_BITS)) return parts;
  const selects = ({ variable, position }: Digit) => amounts.has(variable) && position < AMOUNT_BITS;
  const [above, below] = parts.map((digits) => digits.filter((digit) => !selects(digit)));
  return [[...parts.flat().filter(selects), ...above], below];
}
