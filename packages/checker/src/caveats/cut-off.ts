import { universalStates } from '@moped/ltl';
import {
  and,
  cached,
  type Expression,
  FALSE,
  guardOf,
  type HeadSet,
  type Layer,
  type Meter,
  NONE,
  not,
  or,
  rulesAt,
  rulesByHead,
} from '@moped/system';
import type { Caveat } from '../api/caveats.js';
import { stuckHeads } from '../properties/endings.js';
import type { Look } from './looking.js';
import type { Counterexamples } from './runs.js';
import type { StackExplorer } from './stack-explorer.js';

/**
 * A path that has violated the formula, whatever may follow, and that `assume`, `constrain` or `enforce` then discards.
 * In the product with the automaton of counterexamples, it comes to a state that accepts every continuation.
 */
export function cutOffPath(explorer: StackExplorer, counterexamples: Counterexamples): Look[] {
  const { layer } = explorer;
  const { outline } = layer.model;
  if (!outline) return [];
  const look: Look = {
    whether: `a path that ${counterexamples.what} is cut off`,
    *search(meter) {
      const pattern = counterexamples.pattern(meter);
      // What a path has already violated would depend on the promises in all its frames.
      if (pattern.automaton.links) return yield* anyCutOff(explorer, meter, 'and the formula was not checked on it');
      const isUniversal = universalStates(pattern.automaton, () => meter.spend(1));
      if (!isUniversal.includes(true)) return;
      const product = explorer.product(layer, pattern, meter);
      const atoms = pattern.atoms.map((atom) => layer.adopt(atom));
      const blocked = blockedHeads(layer);
      const known = new Map<string, Expression>();
      const conditionAt = (control: number, symbol: number, state: number) => {
        const isBlocked = blocked(control, symbol);
        if (isBlocked === FALSE || isUniversal[state]) return isBlocked;
        if (layer.isHidden(control, symbol)) return FALSE;
        // The automaton has yet to read the configuration that is blocked.
        const letter = atoms.map((atom) => atom.conditionAt(control, symbol));
        const decisive = pattern.automaton.edges[state].filter(({ to }) => isUniversal[to]);
        return and([isBlocked, or(decisive.map(({ guard }) => guardOf(guard, letter)))]);
      };
      const marked: HeadSet = {
        heads: product.heads,
        conditionAt(control, symbol) {
          const parts = [
            product.parentControl(control),
            product.parentSymbol(symbol),
            product.automatonState({ control, symbol }),
          ] as const;
          return cached(known, parts.join(), () => conditionAt(...parts));
        },
      };
      const symbol = explorer.placeOf(layer.extend(product), marked, meter);
      if (symbol === undefined) return;
      const obstacle = symbol === NONE ? undefined : outline.obstacleAt(symbol);
      yield {
        kind: 'cut-off',
        message: `a path ${counterexamples.what}, and is then cut off by ${obstacle?.name ?? SOME_OBSTACLE}`,
        hint: "such a path is no run; ask with -r, or rule it out earlier, as with 'constrain'",
        ...(obstacle && { location: obstacle.location }),
      };
    },
  };
  return [look];
}

/** Any path that `assume`, `constrain` or `enforce` discards. */
export function discardedPath(explorer: StackExplorer): Look[] {
  const search = (meter: Meter) => anyCutOff(explorer, meter, 'and counts as neither ending nor going on');
  return explorer.layer.model.outline ? [{ whether: 'a path is cut off', search }] : [];
}

function* anyCutOff(explorer: StackExplorer, meter: Meter, consequence: string): Iterable<Caveat> {
  const explored = explorer.layer.explored(meter);
  const marked = { conditionAt: blockedHeads(explored), heads: explored.heads as HeadSet['heads'] };
  const symbol = explorer.placeOf(explored, marked, meter);
  if (symbol === undefined) return;
  const obstacle = symbol === NONE ? undefined : explored.model.outline?.obstacleAt(symbol);
  yield {
    kind: 'cut-off',
    message: `a path is cut off by ${obstacle?.name ?? SOME_OBSTACLE}, ${consequence}`,
    hint: 'see that it rules out only what cannot happen, and is not meant to wait',
    ...(obstacle && { location: obstacle.location }),
  };
}

const SOME_OBSTACLE = "an 'assume', 'constrain' or 'enforce'";

/** Where a program can take no step, though no assertion fails. */
function blockedHeads(layer: Layer): HeadSet['conditionAt'] {
  const { model } = layer;
  const index = rulesByHead(layer.system);
  const stuck = stuckHeads(layer);
  const failing = model.failingAssertions && layer.adopt(model.failingAssertions);
  return (control, symbol) => {
    // The other control locations build the stacks of `--from`.
    if (symbol === NONE || layer.modelControl(control) !== 0 || model.haltsAt?.(layer.modelSymbol(symbol)))
      return FALSE;
    // A statement with several rules is a test or a jump, and those go one way or another.
    if (rulesAt(index, control, symbol).length > 1) return FALSE;
    return and([stuck(control, symbol), not(failing?.conditionAt(control, symbol) ?? FALSE)]);
  };
}
