import { cached, NONE } from '@moped/system';
import type { Program } from '../program/program.js';
import type { Usage } from '../program/usage.js';
import type { Frame, Local } from './locals.js';
import { chainTo, type Point, type Stepper } from './stepper.js';

/** Who may move next: any thread; only `init`; or only the last mover, and the state is not seen. */
export const [FREE, ALONE, ATOMIC] = [0, 1, 2];

export interface Merging {
  /** Is a reachable state asked for? Then it does not matter where a thread is held up. */
  readonly seeksState: boolean;
  /** Partial-order reduction: a thread's private steps are not interleaved with others' steps. */
  readonly reduces: boolean;
}

/** Where a point lies, seen from the shared step of its segment. */
type Part = 'before' | 'within' | 'after' | 'after a jump back';

/**
 * Merges the steps of one thread into segments, between which all threads get their chance. A segment holds an atomic
 * section, or one shared step with private ones around it. Those after it jump back at most once, so that a private
 * loop shows as a cycle of segments.
 */
export class Merger {
  private readonly privacy = new Map<Local, boolean>();

  constructor(
    private readonly program: Program,
    private readonly usage: Usage,
    private readonly stepper: Stepper,
    private readonly merging: Merging,
    private readonly spend: () => void,
  ) {}

  /** The ends of the segments, always in the same order. If an assertion can fail on the way, only that. */
  segmentsFrom(globals: readonly number[], local: Local): { ends: Point[]; fails: boolean } {
    const { seeksState, reduces } = this.merging;
    const ends: Point[] = [];
    const seen = new Set<string>();
    const open: { point: Point; part: Part }[] = [];
    const add = (point: Point, part: Part | 'end') => {
      const key = `${part} ${point.local.id} ${point.globals}`;
      if (seen.has(key)) return;
      seen.add(key);
      if (part === 'end') ends.push(point);
      else open.push({ point, part });
    };
    open.push({ point: { globals, local, cause: 'test' }, part: seeksState && reduces ? 'before' : 'within' });
    for (const { point, part } of open) {
      this.spend();
      const [failure] = this.usage.failuresAt((point.local.top as Frame).symbol);
      const failing = failure ? this.stepper.test(point, failure) : [];
      if (failing.length > 0) return { ends: [failing[0]], fails: true };
      const steps = this.stepper.stepsFrom(point);
      if (part.startsWith('after') && (seeksState ? steps.length !== 1 : steps.length === 0)) {
        add(point, 'end');
        continue;
      }
      for (const next of steps) {
        const rules = rulesOf(chainTo(next, point));
        const lock = this.lockOf(next);
        if (next.children || next.message) ends.push(next);
        else if (!next.local.top || rules.some((rule) => this.program.recursiveCalls.has(rule))) add(next, 'end');
        else if (lock === ATOMIC || (lock === ALONE && seeksState))
          add(next, seeksState && this.isSeen(point, next) ? 'end' : 'within');
        else if (part === 'before' && this.isPrivate(point.local)) add(next, 'before');
        else if (!reduces || !this.isPrivate(next.local)) add(next, 'end');
        else if (!rules.some(this.jumpsBack)) add(next, part === 'after a jump back' ? part : 'after');
        else add(next, part === 'after a jump back' ? 'end' : 'after a jump back');
      }
    }
    return { ends, fails: false };
  }

  /** After a step of the point's thread. */
  lockOf(point: Point): number {
    const { top, isAtomic, isInit } = point.local;
    const { atomicFlag } = this.program.threading;
    if (isInit && !top) return FREE;
    const isFlagged = atomicFlag && this.stepper.valueOf(atomicFlag, point, undefined) === 1;
    return isAtomic || isFlagged || this.program.isInAtomicCall(top) ? ATOMIC : isInit ? ALONE : FREE;
  }

  /** May an atom change anywhere in the segment? */
  isEverSeen(end: Point): boolean {
    const isNoticed = (top: Frame | undefined) => this.usage.noticesThreadAt((top as Frame).symbol);
    if (end.children?.some(({ top }) => isNoticed(top))) return true;
    for (let [to, from] = [end, end.before]; from; from = from.before) {
      if (this.program.isHidden(from.local.top)) continue;
      if (
        from.local.top &&
        (to.local.top ? this.isSeen(from, to) : isNoticed(from.local.top) || this.writesObserved(from, to))
      )
        return true;
      to = from;
    }
    return false;
  }

  /** Every cycle has a segment that does not get further in the text, and every endless descent a recursive call. */
  goesBack(start: Local, end: Point): boolean {
    const [before, after] = [start, end.local].map(({ top }) => symbolsOf(top));
    const at = before.findIndex((symbol, depth) => symbol !== after[depth]);
    const isFurther = at >= 0 && (at === after.length || after[at] > before[at]);
    return !isFurther || rulesOf(chainTo(end)).some((rule) => this.program.recursiveCalls.has(rule));
  }

  private isPrivate(local: Local): boolean {
    return cached(this.privacy, local, () => this.usage.isPrivate(local.top as Frame));
  }

  private readonly jumpsBack = (rule: number): boolean => {
    const continuation = this.program.continuationOf(rule);
    return continuation !== NONE && continuation <= this.program.system.rules.symbol[rule];
  };

  /** May the step change an atom? */
  private isSeen(from: Point, to: Point): boolean {
    return this.usage.tellsApart(from.local.top as Frame, to.local.top as Frame) || this.writesObserved(from, to);
  }

  private writesObserved(from: Point, to: Point): boolean {
    const { observed } = this.usage;
    return chainTo(to, from).some(({ writes }) => writes?.some((variable) => observed.has(variable)));
  }
}

function rulesOf(chain: readonly Point[]): number[] {
  return chain.flatMap(({ cause }) => (typeof cause === 'number' ? cause : []));
}

/** Bottom first. */
function symbolsOf(top: Frame | undefined): number[] {
  const symbols = [];
  for (let frame = top; frame; frame = frame.below) symbols.push(frame.symbol);
  return symbols.reverse();
}
