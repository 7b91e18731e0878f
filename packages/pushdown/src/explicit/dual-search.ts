import { FALSE, type HeadSet, Lists, NONE, PRICES, TripleIndex, type Work } from '@moped/system';
import { ANYTHING, isControl } from '../saturation/p-automaton.js';
import type { Outcome, Task } from '../task.js';
import { BackwardSearch } from './backward-search.js';
import { Conditions } from './conditions.js';
import { Derivations } from './derivations.js';
import { ForwardSearch } from './forward-search.js';

/**
 * dual* (Jensen et al., ATVA 2021), for a system without variables: post* and pre* share the work evenly, until they
 * meet or one of them is complete.
 */
export function* searchBothEnds({ system, marked, meter, traced }: Task): Work<Outcome> {
  // Annotating the stack leaves out the heads that cannot be reached, which may be all that are marked.
  if (isEmpty(marked)) return { found: false };
  yield* meter.pay(PRICES.visitRule * system.rules.count);
  meter.phase = 'searching from both ends';
  const conditions = new Conditions(system, marked);
  const derivations = new Derivations();
  const forward = new ForwardSearch(conditions, derivations);
  const backward = new BackwardSearch(conditions, derivations);
  const meetings = new Meetings(derivations, forward);
  meter.watchAutomaton(derivations);
  for (let forwardLead = 0; forward.arrival === NONE && !forward.isDone && !backward.isDone; ) {
    const { offered } = derivations;
    const side = forwardLead > 0 ? backward : forward;
    side.advance();
    meetings.update();
    const work = 1 + derivations.offered - offered;
    forwardLead += side === forward ? work : -work;
    meter.spend(PRICES.offerDerivation * work);
    if (meter.isTurnOver) yield;
  }
  const found = forward.arrival !== NONE;
  return { found, witness: found && traced ? { stem: derivations.pathOf(forward.arrival) } : undefined };
}

function isEmpty(set: HeadSet): boolean {
  for (const { control, symbol } of set.heads()) if (set.conditionAt(control, symbol) !== FALSE) return false;
  return true;
}

/** The product of the two automata: a frame and a lead at one head give an exit. */
class Meetings {
  private readonly heads = new TripleIndex();
  private readonly frames = new Lists();
  private readonly leads = new Lists();
  private seen = 0;

  constructor(
    private readonly derivations: Derivations,
    private readonly forward: ForwardSearch,
  ) {}

  /** Joins the new facts, and those that follow from that. */
  update(): void {
    const { automaton } = this.derivations;
    while (this.seen < automaton.count && this.forward.arrival === NONE) {
      const fact = this.seen++;
      if (automaton.symbol(fact) === NONE) continue;
      const head = this.heads.intern(automaton.from(fact), automaton.symbol(fact), 0);
      const isLead = isControl(automaton.to(fact)) || automaton.to(fact) === ANYTHING;
      const others = isLead ? this.frames : this.leads;
      (isLead ? this.leads : this.frames).add(head, fact);
      for (let other = others.first(head); other !== NONE; other = others.next(other))
        if (isLead) this.join(other, fact);
        else this.join(fact, other);
    }
  }

  private join(frame: number, lead: number): void {
    this.forward.leave(frame, this.derivations.automaton.to(lead), NONE, lead);
  }
}
