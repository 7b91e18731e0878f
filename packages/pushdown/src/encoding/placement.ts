/** Items that should lie close together. */
export type Group = readonly number[];

const MAX_ROUNDS = 30;

/**
 * An order of the items 0 … count-1 that keeps groups short: the better of two runs of FORCE (Aloul, Markov and
 * Sakallah 2003), one from the given order and one from a depth-first search as in Schwoon 2002, 5.8.
 */
export function place(count: number, groups: readonly Group[]): number[] {
  const groupsOf: Group[][] = Array.from({ length: count }, () => []);
  for (const group of groups) for (const item of group) groupsOf[item].push(group);
  const [given, searched] = [[...groupsOf.keys()], depthFirst(groupsOf)].map((order) => force(order, groups, groupsOf));
  return searched.span < given.span ? searched.order : given.order;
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

/** Moves each item to the mean centre of its groups, for as long as that shortens them. */
function force(
  start: number[],
  groups: readonly Group[],
  groupsOf: readonly Group[][],
): { order: number[]; span: number } {
  let best = { order: start, span: Number.POSITIVE_INFINITY };
  let order = start;
  const position = new Float64Array(start.length);
  for (let round = 0; round < MAX_ROUNDS; round++) {
    for (let at = 0; at < order.length; at++) position[order[at]] = at;
    const pull = new Float64Array(start.length);
    let span = 0;
    for (const group of groups) {
      let low = start.length;
      let high = 0;
      let sum = 0;
      for (const item of group) {
        low = Math.min(low, position[item]);
        high = Math.max(high, position[item]);
        sum += position[item];
      }
      span += high - low;
      for (const item of group) pull[item] += sum / group.length;
    }
    if (span >= best.span) break;
    best = { order, span };
    const target = (item: number) => (groupsOf[item].length > 0 ? pull[item] / groupsOf[item].length : position[item]);
    order = order.toSorted((a, b) => target(a) - target(b));
  }
  return best;
}
