import { tick } from '@moped/system';

/** Items that should lie close together. */
export type Group = readonly number[];

const MAX_ROUNDS = 30;
const ENOUGH_GAIN = 0.98;

/**
 * An order of the items 0 … count-1 in which little has to be remembered from one end to the other. It is the best that
 * FORCE (Aloul, Markov and Sakallah 2003) makes of three: the given order, a depth-first search as in Schwoon 2002, 5.8,
 * and one along the copies alone.
 */
export function place(count: number, groups: readonly Group[], copies: readonly Group[]): number[] {
  const groupsOf = membership(count, groups);
  const starts = [[...groupsOf.keys()], depthFirst(groupsOf), depthFirst(membership(count, copies))];
  const results = starts.map((order) => force(order, groups, groupsOf));
  return results.reduce((best, result) => (result.width < best.width ? result : best)).order;
}

function membership(count: number, groups: readonly Group[]): Group[][] {
  const groupsOf: Group[][] = Array.from({ length: count }, () => []);
  for (const group of groups) for (const item of group) groupsOf[item].push(group);
  return groupsOf;
}

function depthFirst(groupsOf: readonly Group[][]): number[] {
  const order = new Set<number>();
  const entered = new Set<Group>();
  const pending = [...groupsOf.keys()].reverse();
  for (let item = pending.pop(); item !== undefined; item = pending.pop()) {
    if (order.has(item)) continue;
    order.add(item);
    for (const group of groupsOf[item].toReversed()) {
      if (!entered.has(group)) for (const neighbour of group.toReversed()) pending.push(neighbour);
      entered.add(group);
    }
  }
  return [...order];
}

/** Moves each item to the mean centre of its groups, for as long as that shortens them. Keeps the narrowest order. */
function force(
  start: number[],
  groups: readonly Group[],
  groupsOf: readonly Group[][],
): { order: number[]; width: number } {
  const count = start.length;
  let best = { order: start, width: Number.POSITIVE_INFINITY };
  const position = new Int32Array(count);
  for (let round = 0, order = start, shortest = Number.POSITIVE_INFINITY; round < MAX_ROUNDS; round++) {
    for (let at = 0; at < count; at++) position[order[at]] = at;
    const [first, last, pull] = [position.slice(), position.slice(), new Float64Array(count)];
    let span = 0;
    for (let index = 0; index < groups.length; index++) span += measure(groups[index], position, first, last, pull);
    const width = widthOf(position, first, last);
    if (width < best.width) best = { order, width };
    if (span >= ENOUGH_GAIN * shortest) break;
    shortest = span;
    for (let item = 0; item < count; item++)
      pull[item] = groupsOf[item].length > 0 ? pull[item] / groupsOf[item].length : position[item];
    order = order.toSorted((a, b) => pull[a] - pull[b]);
  }
  return best;
}

/** Gives a group's span, and notes for its items how far it reaches and where it pulls them. */
function measure(group: Group, position: Int32Array, first: Int32Array, last: Int32Array, pull: Float64Array): number {
  tick(group.length);
  let low = position.length;
  let high = 0;
  let sum = 0;
  for (let at = 0; at < group.length; at++) {
    low = Math.min(low, position[group[at]]);
    high = Math.max(high, position[group[at]]);
    sum += position[group[at]];
  }
  for (let at = 0; at < group.length; at++) {
    const item = group[at];
    first[item] = Math.min(first[item], low);
    last[item] = Math.max(last[item], high);
    pull[item] += sum / group.length;
  }
  return high - low;
}

/**
 * Summed over all cuts: how many items have a partner across the cut, on the side where they are fewer. So an item that
 * meets all others, such as a carry, counts once, wherever it stands.
 */
function widthOf(position: Int32Array, first: Int32Array, last: Int32Array): number {
  const [above, below] = [new Int32Array(position.length), new Int32Array(position.length)];
  for (let item = 0; item < position.length; item++) {
    above[position[item]]++;
    above[last[item]]--;
    below[first[item]]++;
    below[position[item]]--;
  }
  let width = 0;
  for (let cut = 0, upper = 0, lower = 0; cut < position.length; cut++) {
    upper += above[cut];
    lower += below[cut];
    width += Math.min(upper, lower);
  }
  return width;
}
