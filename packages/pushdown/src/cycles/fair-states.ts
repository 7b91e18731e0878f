import { FALSE } from '@moped/bdd';
import type { Work } from '@moped/system';
import { ENTRY } from '../encoding/layout.js';
import type { Strategy } from '../strategy.js';
import { type Component, type Region, sameRegion } from './component.js';

/**
 * States of a region from which a cycle through an accepting node can be reached without leaving the result
 * (Schwoon 2002, 5.2). With `all`, every such cycle is in the result; without, at least one, if there is any.
 */
export function fairStates(
  component: Component,
  region: Region,
  algorithm: Strategy['cycles'],
  all: boolean,
): Work<Region> {
  switch (algorithm) {
    case 'emerson-lei':
      return emersonLei(component, region);
    case 'xie-beerel':
      return xieBeerel(component, region, all);
    case 'closure':
      return byClosure(component, region);
    default:
      return component.isWeak ? component.trim(region) : owcty(component, region);
  }
}

function* greatestFixpoint(
  component: Component,
  start: Region,
  shrink: (region: Region) => Work<Region>,
): Work<Region> {
  for (let region = start; ; ) {
    const smaller = yield* component.holding([region], shrink(region));
    if (sameRegion(smaller, region)) return region;
    region = smaller;
  }
}

function reachingAcceptance(component: Component, region: Region): Work<Region> {
  return component.reach('backward', component.accepting(region), region);
}

function owcty(component: Component, start: Region): Work<Region> {
  return greatestFixpoint(component, start, function* (region) {
    return yield* component.trim(yield* reachingAcceptance(component, region));
  });
}

function emersonLei(component: Component, start: Region): Work<Region> {
  return greatestFixpoint(component, start, function* (region) {
    return component.step('backward', yield* reachingAcceptance(component, region), region);
  });
}

/** Each variable that never changes doubles the states that may have to be tried. */
const MAX_SEEDS = 32;

/**
 * Splits the region at the states that reach one accepting state: no cycle crosses that border. That finds one cycle
 * at a time, so OWCTY takes over where all are wanted, or where many states have been tried in vain.
 */
function xieBeerel(component: Component, start: Region, all: boolean): Work<Region> {
  // The first stays, to be held; the others are still to be searched.
  const regions = [start, start];
  function* search(): Work<Region> {
    for (let seeds = 0; regions.length > 1; seeds++) {
      if (seeds === MAX_SEEDS) return yield* owcty(component, start);
      const region = yield* component.trim(regions.pop() as Region);
      const [accepting] = component.accepting(region);
      if (!accepting) continue;
      const seed: Region = new Map([[accepting[0], component.pick(...accepting).cube]]);
      const ancestors = yield* component.holding([seed], component.reach('backward', seed, region));
      if (component.step('forward', seed, ancestors).size > 0) return all ? yield* owcty(component, start) : ancestors;
      regions.push(component.without(ancestors, seed), component.without(region, ancestors));
    }
    return new Map();
  }
  return component.holding(regions, search());
}

/** Follows the paths from one accepting node at a time, with their first values remembered in `entry`. */
function byClosure(component: Component, region: Region): Work<Region> {
  const { bdd, encoded, graph } = component;
  const repeating: Region = new Map();
  const unexamined = new Map(region);
  function* search(): Work<Region> {
    for (const [node, values] of component.accepting(region)) {
      const { symbol } = graph.headOf(node);
      const unchanged = encoded.remembered(symbol, encoded.viewOf(symbol).live);
      const first = component.step('forward', new Map([[node, bdd.and(values, unchanged)]]), unexamined);
      const closure = (yield* component.reach('forward', first, unexamined)).get(node) ?? FALSE;
      component.include(repeating, node, bdd.andExists(closure, unchanged, encoded.layout.everything(ENTRY)));
      unexamined.delete(node);
    }
    return yield* component.reach('backward', repeating, region);
  }
  return component.holding([repeating, region], search());
}
