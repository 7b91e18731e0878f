import { type Configuration, framesOf } from '../semantics/configurations.js';
import { apply, type Formula, proposition, stackProposition } from '../semantics/formulas.js';
import type { Model } from '../semantics/model.js';
import type { Pattern } from '../semantics/patterns.js';
import { holdsOnAllRuns } from './ltl.js';
import { reaches } from './reachability.js';
import { Runs } from './runs.js';

/** A set of configurations, as a filter. */
export type Membership = (configuration: Configuration) => boolean;

function exactly({ state, stack }: Configuration): Formula {
  const parts = framesOf(stack).map(({ key }): Pattern => ({ kind: 'frame', names: [key], negated: false }));
  const sameState = proposition('the state', (at) => at.state.key === state.key);
  return apply('&&', sameState, stackProposition('the stack', { kind: 'sequence', parts }));
}

export function reachable(runs: Runs): Membership {
  return (configuration) => reaches(runs, exactly(configuration));
}

export function predecessors(model: Model, target: Formula): Membership {
  return (configuration) => reaches(new Runs(model, { from: [configuration] }), target);
}

export function violating(model: Model, formula: Formula, stutter: boolean): Membership {
  return (configuration) => !holdsOnAllRuns(new Runs(model, { from: [configuration], stutter }), formula);
}
