import type { Probe } from '@moped/pushdown';
import { cached, NONE } from '@moped/system';
import type { Program } from '../program/program.js';
import type { Usage } from '../program/usage.js';
import { EndlessSections, type TransactionNode } from './endless-sections.js';
import type { Local, PartialFrame } from './locals.js';
import { chainTo, type Point, type Stepper } from './stepper.js';

/**
 * Who may move next. FREE: any thread. ALONE: only `init`, or a thread amid its private steps. ATOMIC: only the last
 * mover, and formulas do not see the state.
 */
export const [FREE, ALONE, ATOMIC] = [0, 1, 2];

export interface Merging {
  /** Is a reachable state asked for? Then it does not matter where a thread is held up. */
  readonly seeksState: boolean;
  /** So many frames count as a failure. */
  readonly failsAtDepth?: number;
  /** Partial-order reduction: a thread's private steps are not interleaved with others' steps. */
  readonly reduces: boolean;
  /** Each transaction is one step, so that steps can be weighed. A thread keeps the turn after a private one if it `reduces`. */
  readonly isStepwise?: boolean;
  /** A transaction ends after the return from a recursive call, as it does after the call. */
  readonly endsAtReturns?: boolean;
  /** If set, no assertion ends a transaction. The probes that are met on the way are noted instead. */
  readonly probes?: OpenProbes;
}

export interface OpenProbes {
  at(symbol: number): readonly Probe[];
  /** By id. These need no test any more. */
  readonly met: ReadonlySet<number>;
  meet(id: number): void;
}

/** Where a point lies, seen from the shared step of its transaction. */
type Part = 'before' | 'within' | 'after' | 'after a jump back';

/**
 * Lipton's reduction: merges the steps of one thread into transactions, and other threads run only between those. A
 * transaction is an atomic section, or one shared step with private steps (movers) before and after it. The steps
 * after it jump back at most once, so that a private loop still shows as a cycle of transactions.
 */
export class Merger {
  /** The symbol at which a thread was first seen to enter an atomic section and never leave. */
  endlessSection: number | undefined;
  private readonly sections: EndlessSections;
  private readonly privacy = new Map<Local, boolean>();

  constructor(
    private readonly program: Program,
    private readonly usage: Usage,
    private readonly stepper: Stepper,
    private readonly merging: Merging,
    private readonly spend: () => void,
  ) {
    this.sections = new EndlessSections(program);
  }

  /**
   * The ends of the transactions, always in the same order, and whether an assertion can fail on the way. If it can and a
   * state is sought, the failure is the only end.
   */
  transactionsFrom(
    globals: readonly number[],
    local: Local,
  ): { ends: Point[]; fails: boolean; met?: readonly number[] } {
    const { seeksState, reduces, probes, failsAtDepth = Number.POSITIVE_INFINITY } = this.merging;
    const met = probes && new Set<number>();
    const ends: Point[] = [];
    let fails = false;
    const numbers = new Map<string, number>();
    const open: (TransactionNode & { point: Point; part: Part })[] = [];
    const enter = (point: Point, part: Part) =>
      open.push({ point, part, top: point.local.top as PartialFrame, next: [], isExit: false }) - 1;
    const add = (from: TransactionNode, point: Point, part: Part | 'end') => {
      const key = `${part} ${point.local.id} ${point.globals}`;
      const number = cached(numbers, key, () => (part === 'end' ? ends.push(point) : enter(point, part)));
      if (part === 'end') from.isExit = true;
      else from.next.push(number);
    };
    enter({ globals, local, cause: 'test' }, seeksState && reduces ? 'before' : 'within');
    for (const node of open) {
      const { point, part, top } = node;
      this.spend();
      if ((top as PartialFrame).depth >= failsAtDepth) return { ends: [point], fails: true };
      for (const { id, condition } of probes?.at(top.symbol) ?? [])
        if (!probes?.met.has(id) && this.stepper.test(point, condition).length > 0) met?.add(id);
      const [failure] = probes ? [] : this.usage.failuresAt(top.symbol);
      const failing = failure ? this.stepper.test(point, failure) : [];
      if (failing.length > 0 && seeksState) return { ends: [failing[0]], fails: true };
      if (failing.length > 0) fails = node.isExit = true;
      const steps = this.stepper.stepsFrom(point);
      if (part.startsWith('after') && (seeksState ? steps.length !== 1 : steps.length === 0)) {
        add(node, point, 'end');
        continue;
      }
      for (const next of steps) {
        if (next.children || next.message) {
          ends.push(next);
          node.isExit = true;
        } else add(node, next, this.partAfter(point, part, next));
      }
    }
    if (this.endlessSection === undefined) this.noteEndlessSection(open, ends);
    return { ends, fails, met: met?.size ? [...met] : undefined };
  }

  private noteEndlessSection(
    nodes: readonly (TransactionNode & { point: Point; part: Part })[],
    ends: readonly Point[],
  ): void {
    const isInside = (point: Point) => point.before !== undefined && this.lockOf(point) === ATOMIC;
    const inside = nodes.map(({ point, part }) => part === 'within' && isInside(point));
    if (!inside.includes(true)) return;
    const trapped =
      ends.find((end) => !end.local.top && isInside(end)) ?? nodes[this.sections.trapAmong(nodes, inside)]?.point;
    const entry =
      trapped && chainTo(trapped).findLast((point) => !isInside(point) && !this.program.isHidden(point.local.top));
    // Where Getafix's flag is true from the start, no statement has begun a section.
    const { atomicFlag } = this.program.threading;
    if (entry && !(atomicFlag && this.stepper.valueOf(atomicFlag, entry, undefined) === 1))
      this.endlessSection = entry.local.top?.symbol;
  }

  /** Where a step leads that neither starts a thread nor broadcasts. */
  private partAfter(from: Point, part: Part, to: Point): Part | 'end' {
    const { seeksState, reduces, isStepwise, endsAtReturns } = this.merging;
    const chain = chainTo(to, from);
    const rules = rulesOf(chain);
    const lock = this.lockOf(to);
    if (isStepwise || !to.local.top || rules.some((rule) => this.program.recursiveCalls.has(rule))) return 'end';
    if (endsAtReturns && chain.some(this.resumesRecursion)) return 'end';
    if (lock === ATOMIC || (lock === ALONE && seeksState))
      return seeksState && this.isSeen(from, to) ? 'end' : 'within';
    if (part === 'before' && this.isPrivate(from.local)) return 'before';
    if (!reduces || !this.isPrivate(to.local)) return 'end';
    if (!rules.some(this.jumpsBack)) return part === 'after a jump back' ? part : 'after';
    return part === 'after a jump back' ? 'end' : 'after a jump back';
  }

  /** After a step of the point's thread. */
  lockOf(point: Point): number {
    const { top, isAtomic, isInit } = point.local;
    const { atomicFlag } = this.program.threading;
    if (isInit && !top) return FREE;
    const isFlagged = atomicFlag && this.stepper.valueOf(atomicFlag, point, undefined) === 1;
    return isAtomic || isFlagged || this.program.isInAtomicCall(top) ? ATOMIC : isInit ? ALONE : FREE;
  }

  /** May an atom change anywhere in the transaction? */
  isEverSeen(end: Point): boolean {
    const isNoticed = (top: PartialFrame | undefined) => this.usage.noticesThreadAt((top as PartialFrame).symbol);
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

  /**
   * May the transaction close a cycle or deepen a recursion? It may unless it ends further on in the text, without a
   * recursive call.
   */
  goesBack(start: Local, end: Point): boolean {
    const [before, after] = [start, end.local].map(({ top }) => symbolsOf(top));
    const at = before.findIndex((symbol, depth) => symbol !== after[depth]);
    const isFurther = at >= 0 && (at === after.length || after[at] > before[at]);
    return !isFurther || rulesOf(chainTo(end)).some((rule) => this.program.recursiveCalls.has(rule));
  }

  isPrivate(local: Local): boolean {
    return cached(this.privacy, local, () => this.usage.isPrivate(local.top as PartialFrame));
  }

  private readonly jumpsBack = (rule: number): boolean => {
    const continuation = this.program.continuationOf(rule);
    return continuation !== NONE && continuation <= this.program.system.rules.symbol[rule];
  };

  private readonly resumesRecursion = ({ cause, local: { top } }: Point): boolean =>
    typeof cause === 'number' &&
    this.program.continuationOf(cause) === NONE &&
    this.program.recursiveReturns.has(top?.symbol ?? NONE);

  /** May the step change an atom? */
  private isSeen(from: Point, to: Point): boolean {
    return (
      this.usage.tellsApart(from.local.top as PartialFrame, to.local.top as PartialFrame) ||
      this.writesObserved(from, to)
    );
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
function symbolsOf(top: PartialFrame | undefined): number[] {
  const symbols = [];
  for (let frame = top; frame; frame = frame.below) symbols.push(frame.symbol);
  return symbols.reverse();
}
