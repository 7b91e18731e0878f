import type { Location, Model } from '@moped/system';
import type { Caveat } from '../api/caveats.js';
import type { Query } from '../api/request.js';

/** What the meaning of C takes for granted, and a reassuring answer rests on. These need no search. */
export function assumptionsOf({ volatileAccess, conditionWait }: Model, kind?: Query['kind']): Caveat[] {
  const isAboutProgress = kind === 'deadlock' || kind === 'stuck' || kind === 'ltl' || kind === 'automaton';
  return [
    ...(volatileAccess ? [volatileCaveat(volatileAccess)] : []),
    ...(conditionWait && isAboutProgress ? [wakeUpCaveat(conditionWait)] : []),
  ];
}

function volatileCaveat(location: Location): Caveat {
  return {
    kind: 'volatile',
    message: "'volatile' memory was taken for ordinary memory, which only the program changes",
    hint: 'if hardware or an interrupt changes it, model that with __VERIFIER_nondet_int() or a thread',
    location,
  };
}

function wakeUpCaveat(location: Location): Caveat {
  return {
    kind: 'spurious-wake-up',
    message:
      'a thread that waits here may wake without a signal, so it never counts as held up, even if no signal comes',
    hint: 'to find a lost signal, wait with __VERIFIER_assume for a flag that the signal sets',
    location,
  };
}
