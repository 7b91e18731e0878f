import {
  cached,
  type Expression,
  Numbering,
  nodesOf,
  Partition,
  type PushdownSystem,
  referencesOf,
  type Variable,
} from '@moped/model';
import type { Strategy } from '../strategy.js';
import { place } from './placement.js';

/** A binary digit of a variable; position 0 is the least significant. */
export interface Digit {
  readonly variable: Variable;
  readonly position: number;
}

/** The digits of all variables, from the top of the diagrams down (Schwoon 2002, 5.8 and A.4). */
export function orderDigits(system: PushdownSystem, variables: readonly Variable[], order: Strategy['order']): Digit[] {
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
  const conditions = [
    system.initial,
    ...system.actions.flatMap(({ constraints }) => constraints.map(({ condition }) => condition)),
  ];

  const partition = new Partition(variables.length);
  const indexed = new Set<Variable>();
  if (variables.some(({ type, array }) => type === 'int' || array !== undefined)) {
    for (const condition of conditions) {
      for (const related of arithmeticRelations(condition, indexed).map(numbersIn))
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

  const groups = new Numbering<number[]>((group) => group.join());
  for (const condition of new Set(conditions)) {
    const used = numbersIn(referencesOf(condition).map(({ variable }) => variable));
    const group = [...new Set(used.map((number) => clusterOf[number]))].sort((a, b) => a - b);
    if (group.length > 1) groups.numberOf(group);
  }
  const placed = place(clusters.length, groups.values).map((cluster) => clusters[cluster]);
  const isTable = (cluster: Variable[]) => cluster.some((variable) => indexed.has(variable));
  return [...placed.filter((cluster) => !isTable(cluster)), ...placed.filter(isTable)].flatMap(arrange);
}

/** The sets of variables whose digits meet in a condition. Also collects the elements that a variable selects. */
function arithmeticRelations(condition: Expression, indexed: Set<Variable>): (readonly Variable[])[] {
  const operands = (root: Parameters<typeof nodesOf>[0]) =>
    [...nodesOf(root, ({ kind }) => kind !== 'element')].flatMap((node) =>
      node.kind === 'variable' ? [node.variable] : node.kind === 'element' ? node.elements : [],
    );
  return [...nodesOf(condition)].flatMap((node) => {
    if (node.kind === 'compare') return [operands(node)];
    if (node.kind !== 'element') return [];
    for (const element of node.elements) indexed.add(element);
    return [node.elements, operands(node.index)];
  });
}

/** Above this many digits, a diagram cannot afford to remember a whole value. */
const MAX_REMEMBERED_BITS = 6;

/**
 * Relating two blockwise integers takes a node for each value of one; relating n interleaved ones takes about
 * 2^n. So many narrow elements stand one after another, below the scalars, and few or wide ones are interleaved.
 */
function arrange(cluster: readonly Variable[]): Digit[] {
  const scalars = cluster.filter(({ array }) => array === undefined);
  const elements = cluster.filter(({ array }) => array !== undefined);
  const bits = elements.reduce((widest, element) => Math.max(widest, element.bits), 0);
  if (bits > MAX_REMEMBERED_BITS) return interleave(cluster);
  const counts = new Map<string | undefined, { seen: number }>();
  const rows = elements.map((element) => ({ element, row: cached(counts, element.array, () => ({ seen: 0 })).seen++ }));
  return [...interleave(scalars), ...rows.sort((a, b) => a.row - b.row).flatMap(({ element }) => block(element))];
}
