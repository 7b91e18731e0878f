import { type Meter, NONE } from '@moped/system';
import type { Program, ThreadOutcome } from '@moped/threads';
import type { Caveat } from '../api/caveats.js';
import { failedAssertion, unreachedAssertions } from '../caveats/assertions.js';
import type { Look } from '../caveats/looking.js';
import { propositionLooks } from '../caveats/propositions.js';
import { counterexamplesTo, uncheckedRuns, vacuousPremises } from '../caveats/runs.js';
import type { Inquiry } from '../inquiry.js';
import { ThreadExplorer } from './explorer.js';
import type { ThreadQuery } from './question.js';

export function reportBounds(
  inquiry: Inquiry,
  program: Program,
  met: ThreadOutcome['boundsMet'],
  hint = 'a fault may need more',
): void {
  if (met.length === 0) return;
  const limits = met.map((bound) => counted(inquiry.options[bound] as number, bound));
  const start = program.rules.find((rule) => program.birthOf(rule) !== NONE);
  const symbol = start === undefined ? program.threading.entries[0] : program.system.rules.symbol[start];
  inquiry.addCaveat({
    kind: 'bound',
    message: `this answer is bounded: it speaks only of runs with at most ${limits.join(' and ')}`,
    hint,
    location: program.model.outline?.locate(symbol),
  });
}

/** Of an atomic section that is never left, by question. */
const CONSEQUENCES = {
  reach: 'no other thread moves from then on',
  assertions: 'no other thread moves from then on',
  depth: 'no other thread moves from then on',
  stuck: 'the search for a thread that is stuck sees nothing inside',
  deadlock: 'the search for a deadlock sees nothing inside',
  run: 'the formula sees nothing inside',
};

/** For an outcome without a fault. */
export function threadLooks(inquiry: Inquiry, asked: ThreadQuery, outcome: ThreadOutcome): Look[] {
  const { question, machine, property } = asked;
  const claims = asked.claims();
  const explorer = new ThreadExplorer(inquiry, machine);
  const sections = endlessSection(inquiry, outcome.endlessSection, CONSEQUENCES[question.kind]);
  if (question.kind === 'assertions') return [...sections, ...unreachedAssertions(inquiry, explorer)];
  const looks = [
    ...sections,
    ...claims.flatMap((claim) => propositionLooks(claim, inquiry.model, explorer)),
    ...failedAssertion(inquiry, explorer),
  ];
  if (question.kind !== 'run' || !property) return looks;
  if (asked.isTermination) return [...looks, deadlock(explorer)];
  return [
    ...looks,
    uncheckedRuns(inquiry, explorer, [counterexamplesTo(property, question.atoms)], outcome.hasSeenEnd),
    ...claims.flatMap((claim) => vacuousPremises(claim, explorer)),
  ];
}

/** For threads that are stuck. That is no caveat, but it may be the reason, so this search only leaves a note. */
export function noteOnFailures(inquiry: Inquiry, { machine }: ThreadQuery): Look[] {
  const search = (meter: Meter) => {
    const failure = new ThreadExplorer(inquiry, machine).failingAssertion(meter);
    const hint = 'a thread that waits for that one is stuck; ask with --assertions first';
    if (failure)
      inquiry.diagnostics.note(
        'a thread can fail this assertion, and no run goes on past that',
        failure.location,
        hint,
      );
    return [];
  };
  return machine.program.model.failingAssertions ? [{ whether: 'an assertion can fail', search }] : [];
}

/** Threads that are held up for ever have no infinite run, and yet do not end. */
function deadlock(explorer: ThreadExplorer): Look {
  return {
    whether: 'the threads can deadlock',
    *search(meter) {
      const { isDeadlock, location } = explorer.ending(undefined, meter) ?? {};
      const message = 'a run stops in a deadlock, though some thread has not ended';
      if (isDeadlock) yield { kind: 'cut-off', message, hint: '--deadlock shows how', location };
    },
  };
}

/** The check itself has come across it. */
function endlessSection({ model }: Inquiry, symbol: number | undefined, consequence: string): Look[] {
  if (symbol === undefined || model.haltsAt?.(symbol)) return [];
  const caveat: Caveat = {
    kind: 'endless-atomic',
    message: `this atomic section can be entered and never left, and ${consequence}`,
    hint: 'end it on every path, also before a return or a goto',
    location: model.outline?.locate(symbol),
  };
  return [{ whether: 'every atomic section ends', search: () => [caveat] }];
}

export function counted(count: number, plural: string): string {
  return `${count} ${count === 1 ? plural.slice(0, -1) : plural}`;
}
