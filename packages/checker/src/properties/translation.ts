import {
  AutomatonLimitError,
  type BuchiAutomaton,
  type Formula,
  type GeneralisedAutomaton,
  toBuchi,
  translate,
} from '@moped/ltl';
import { LIMITS, limitExceeded, pollNow } from '@moped/system';

export function translateFormula(formula: Formula, poll = pollNow): BuchiAutomaton {
  const build = () => translate(formula, { poll, maxStates: LIMITS.automatonStates });
  return withinLimits(build, "the formula's automaton", 'check the parts of the property one by one');
}

export function reduceAutomaton(automaton: GeneralisedAutomaton, name: string): BuchiAutomaton {
  const build = () => toBuchi(automaton, { poll: pollNow, maxStates: LIMITS.automatonStates });
  return withinLimits(build, `the automaton of ${name}`);
}

function withinLimits(build: () => BuchiAutomaton, subject: string, hint?: string): BuchiAutomaton {
  try {
    return build();
  } catch (error) {
    throw error instanceof AutomatonLimitError ? limitExceeded(`${subject} ${error.message}`, undefined, hint) : error;
  }
}
