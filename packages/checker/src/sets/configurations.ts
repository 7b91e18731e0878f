import { GlobalSearch, guardedAutomaton } from '@moped/pushdown';
import {
  buchiProduct,
  decideStackTests,
  type GuardedAutomaton,
  type GuardedEdge,
  intersectAutomata,
  type Layer,
  type Model,
  NONE,
  type PushdownSystem,
  relabelAutomaton,
  startingFrom,
  TRUE,
} from '@moped/system';
import type { ModelSource, Options } from '../api/request.js';
import type { ConfigurationSet, SetQuery } from '../api/sets.js';
import { Inquiry } from '../inquiry.js';
import { allHeads, Propositions } from '../properties/propositions.js';
import { propertyOf, subjectOf, targetOf } from '../properties/reading.js';
import { requireNoGap } from '../queries/gaps.js';
import { Runs } from '../queries/runs.js';
import { requireChoice, requireText } from '../validation.js';
import { RegularSet } from './regular-set.js';

/** Computes a set of configurations (Schwoon 2002, 2.5, problems II, IV and V). Throws as `check` does. */
export function configurations(model: string | ModelSource, query: SetQuery, options: Options = {}): ConfigurationSet {
  requireChoice('the set', query?.set ?? String(query), [
    'initial',
    'reachable',
    'predecessors',
    'violating',
    'reachable-violating',
  ]);
  const setOf = (inquiry: Inquiry) => {
    const automaton = automatonOf(query, inquiry);
    if (query.set !== 'initial') requireNoGap(inquiry);
    return new RegularSet(inquiry.model, automaton, inquiry.diagnostics.items, inquiry.statistics());
  };
  return Inquiry.run(model, options, setOf, { query });
}

/**
 * On a layer, pre* also accepts stacks whose annotations are inconsistent. So each set is cut down to what post*
 * reaches there; where all configurations are wanted, all are made initial, and their building is followed alone.
 */
function automatonOf(query: SetQuery, inquiry: Inquiry): GuardedAutomaton {
  const { meter, diagnostics } = inquiry;
  const search = new GlobalSearch(inquiry.options, meter);
  const propositions = new Propositions(inquiry.model, diagnostics);
  const reachableOn = (system: PushdownSystem) => guardedAutomaton(search.reachable(system));
  const initialOn = (layer: Layer) => {
    const beginning = layer.beginning(meter);
    return relabelAutomaton(reachableOn(beginning.system), {
      control: beginning.parentControl,
      symbol: beginning.parentSymbol,
    });
  };
  const common = (layer: Layer, a: GuardedAutomaton, b: GuardedAutomaton) =>
    inModelTerms(layer, intersectAutomata(a, b));
  const everywhere = (): Model => {
    diagnostics.throwErrors();
    return startingFrom(inquiry.model, { conditionAt: () => TRUE, heads: () => allHeads(inquiry.model) });
  };

  switch (query.set) {
    case 'initial':
    case 'reachable': {
      const layer = decideStackTests(subjectOf(inquiry, propositions), propositions.tests, meter);
      return inModelTerms(layer, query.set === 'reachable' ? reachableOn(layer.system) : initialOn(layer));
    }
    case 'predecessors': {
      const target = targetOf(inquiry, { kind: 'reach', target: query.target }, propositions);
      const layer = decideStackTests(everywhere(), propositions.tests, meter);
      const marked = layer.adopt(target);
      const within = initialOn(layer);
      const predecessors = guardedAutomaton(search.predecessors(layer.system, marked), {
        ...placesIn(within),
        emptyAt: (control) => marked.conditionAt(control, NONE),
      });
      return common(layer, within, predecessors);
    }
    default: {
      const { property, atoms } = propertyOf(
        inquiry,
        { kind: 'ltl', formula: requireText('the formula', query.formula) },
        propositions,
        { subject: 'for sets', takesPast: false },
      );
      const model = query.set === 'violating' ? everywhere() : subjectOf(inquiry, propositions);
      const layer = new Runs(inquiry, model, propositions.tests).layer.explored(meter);
      const product = buchiProduct(
        layer.system,
        property.violations,
        { atoms: atoms.map((atom) => layer.adopt(atom)), isHidden: layer.isHidden },
        meter,
        layer.heads?.(),
      );
      const within = query.set === 'violating' ? initialOn(layer) : reachableOn(layer.system);
      const { isTop, isLower } = placesIn(within);
      const isInitial = (control: number) => product.initialControl(product.parentControl(control)) === control;
      const accepted = guardedAutomaton(search.recurrent(product.system, product.accepting), {
        isTop: (control, symbol) =>
          isInitial(control) &&
          product.isPlain(symbol) &&
          isTop(product.parentControl(control), product.parentSymbol(symbol)),
        isLower: (symbol) => product.isPlain(symbol) && isLower(product.parentSymbol(symbol)),
      });
      const violating = relabelAutomaton(accepted, {
        control: (control) => (isInitial(control) ? product.parentControl(control) : undefined),
        symbol: product.parentSymbol,
      });
      return common(layer, within, violating);
    }
  }
}

/** Where symbols stand in a set. Few can wait below the top, and all others would only tell more values apart there. */
function placesIn({ first, rest }: GuardedAutomaton) {
  const symbolsOf = (edges: readonly GuardedEdge[]) => new Set(edges.map(({ symbol }) => symbol));
  const tops = new Map([...first].map(([control, edges]) => [control, symbolsOf(edges)]));
  const lower = symbolsOf(rest.flat());
  return {
    isTop: (control: number, symbol: number) => tops.get(control)?.has(symbol) ?? false,
    isLower: (symbol: number) => lower.has(symbol),
  };
}

function inModelTerms(layer: Layer, automaton: GuardedAutomaton): GuardedAutomaton {
  return relabelAutomaton(automaton, {
    control: (control, symbol) => (layer.isHidden(control, symbol) ? undefined : layer.modelControl(control)),
    symbol: (symbol) => layer.modelSymbol(symbol),
  });
}
