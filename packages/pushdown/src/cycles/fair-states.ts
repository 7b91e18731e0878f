import { FALSE } from '@moped/bdd';
import { ENTRY } from '../encoding/layout.js';
import type { Strategy } from '../strategy.js';
import { type Component, type Region, sameRegion } from './component.js';

/**
 * States of a region from which a cycle through an accepting node can be reached without leaving the result
 * (Schwoon 2002, 5.2). With `all`, every such cycle is in the result; without, at least one, if there is any.
 */
export function fairStates(component: Component, region: Region, algorithm: Strategy['cycles'], all: boolean): Region {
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

function greatestFixpoint(component: Component, start: Region, shrink: (region: Region) => Region): Region {
  for (let region = start; ; ) {
    const smaller = component.holding([region], () => shrink(region));
    if (sameRegion(smaller, region)) return region;
    region = smaller;
  }
}

function reachingAcceptance(component: Component, region: Region): Region {
  return component.reach('backward', component.accepting(region), region);
}

function owcty(component: Component, start: Region): Region {
  return greatestFixpoint(component, start, (region) => component.trim(reachingAcceptance(component, region)));
}

function emersonLei(component: Component, start: Region): Region {
  return greatestFixpoint(component, start, (region) =>
    component.step('backward', reachingAcceptance(component, region), region),
  );
}

/** Splits the region at the states that reach some accepting one: no cycle crosses that border. */
function xieBeerel(component: Component, start: Region, all: boolean): Region {
  const fair: Region = new Map();
  const regions = [fair, start];
  component.holding(regions, () => {
    while (regions.length > 1 && (all || fair.size === 0)) {
      const region = component.trim(regions.pop() as Region);
      const [accepting] = component.accepting(region);
      if (!accepting) continue;
      const [node] = accepting;
      const seed: Region = new Map([[node, component.pick(...accepting).cube]]);
      const ancestors = component.holding([seed], () => component.reach('backward', seed, region));
      regions.push(component.without(region, ancestors));
      if (component.step('forward', seed, ancestors).size === 0) regions.push(component.without(ancestors, seed));
      else for (const [member, values] of ancestors) component.include(fair, member, values);
    }
  });
  return fair;
}

/** Follows the paths from one accepting node at a time, with their first values remembered in `entry`. */
function byClosure(component: Component, region: Region): Region {
  const { bdd, encoded, graph } = component;
  const repeating: Region = new Map();
  const unexamined = new Map(region);
  component.holding([repeating, region], () => {
    for (const [node, values] of component.accepting(region)) {
      const { symbol } = graph.headOf(node);
      const unchanged = encoded.remembered(symbol, encoded.viewOf(symbol).live);
      const first = component.step('forward', new Map([[node, bdd.and(values, unchanged)]]), unexamined);
      const closure = component.reach('forward', first, unexamined).get(node) ?? FALSE;
      component.include(repeating, node, bdd.andExists(closure, unchanged, encoded.layout.everything(ENTRY)));
      unexamined.delete(node);
    }
  });
  return component.reach('backward', repeating, region);
}
