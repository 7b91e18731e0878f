import type { LassoWord, Letter } from '@moped/ltl';
import { constant, type HeadSet, NONE, TRUE } from '@moped/system';
import { Usage } from '../program/usage.js';
import type { ThreadQuestion } from '../question.js';
import { type Holdup, holdupOf } from './enabling.js';
import { deepestIn, grows } from './growth.js';
import { prospectOf } from './prospects.js';
import type { Moment, Run } from './run.js';
import type { ThreadMachine, World } from './thread-machine.js';

/** Tells whether a run, each step of which is known to be right, shows the fault that was asked for. */
export class Examiner {
  private knownUsage: Usage | undefined;

  constructor(
    readonly machine: ThreadMachine,
    readonly question: ThreadQuestion,
  ) {}

  /**
   * Why it does not. The word of a lasso is left to the caller. Threads are taken to be stuck once `mostSteps` have not
   * shown otherwise.
   */
  objectionTo({ moments, loopStart, stuck = [] }: Run, mostSteps: number): string | undefined {
    const { question } = this;
    const { world } = moments[moments.length - 1];
    if (question.kind === 'run')
      return loopStart === undefined ? 'the trace ends without a loop' : this.objectionToLoop(moments.slice(loopStart));
    if (question.kind === 'depth' && question.frames === Number.POSITIVE_INFINITY)
      return loopStart !== undefined && grows(this.machine, moments.slice(loopStart))
        ? undefined
        : 'it has no loop that can repeat and deepens a stack';
    if (loopStart !== undefined) return 'it has a loop, but a path to a target has none';
    if (question.kind === 'depth')
      return deepestIn(world) === question.frames
        ? undefined
        : `the deepest stack at its end has ${deepestIn(world)} frames, not ${question.frames}`;
    if (question.kind === 'stuck') return this.objectionToStuck(world, stuck, mostSteps);
    if (question.kind === 'assertions')
      return this.focusOf(world) === undefined ? 'no thread that may move is at an assertion that fails' : undefined;
    if (question.kind === 'reach') {
      const truths = question.atoms.map((atom) => constant(this.holds(atom, world)));
      return question.combine(truths) === TRUE ? undefined : 'the path ends outside the target';
    }
    if (world.threads.every(({ top }) => !top)) return 'all threads have ended, which is no deadlock';
    if (world.threads.every(({ top }, thread) => !top || this.isIdle(world, thread)))
      return 'all threads that are left are idle, which is no deadlock';
    return this.objectionToEnd(world);
  }

  isIdle(world: World, thread: number): boolean {
    const { question } = this;
    return 'idle' in question && question.idle !== undefined && this.holdsOf(question.idle, world, thread);
  }

  /** The thread that the end of a path is about. */
  focusOf(world: World): number | undefined {
    const { question, machine } = this;
    const living = [world.running, ...world.threads.keys()].filter((thread) => world.threads[thread]?.top);
    if (question.kind === 'assertions')
      return living.find((thread) => !machine.obstacleTo(world, thread) && machine.canFail(world, thread));
    if (question.kind === 'depth')
      return living.find((thread) => world.threads[thread].top?.depth === deepestIn(world));
    const atoms = question.kind === 'reach' ? question.atoms : [];
    return living.find((thread) => atoms.some((atom) => this.holdsOf(atom, world, thread))) ?? living[0];
  }

  wordOf({ moments, loopStart }: Run, atoms: readonly HeadSet[]): LassoWord {
    const spell = (part: readonly Moment[]): Letter[] =>
      part
        .filter(({ world }) => this.machine.isSeen(world))
        .map(({ world }) => new Set(atoms.flatMap((atom, index) => (this.holds(atom, world) ? index : []))));
    return { stem: spell(moments.slice(0, loopStart)), loop: spell(moments.slice(loopStart, -1)) };
  }

  /** Why the run could go on from there. */
  objectionToEnd(world: World): string | undefined {
    if (!this.machine.isSeen(world)) return 'it ends inside an atomic section';
    const able = world.threads.findIndex((_, thread) => this.canMove(world, thread));
    return able < 0 ? undefined : `thread ${able} can move`;
  }

  /** Of a thread that has not ended. */
  holdupOf(world: World, thread: number): Holdup | undefined {
    return holdupOf(this.machine, this.usage, world, thread);
  }

  private get usage(): Usage {
    const { machine, question } = this;
    this.knownUsage ??= new Usage(machine.program, question.kind === 'stuck' ? question : { kind: 'deadlock' });
    return this.knownUsage;
  }

  private objectionToStuck(world: World, stuck: readonly number[], mostSteps: number): string | undefined {
    if (stuck.length === 0) return 'it names no thread that is stuck';
    if (!this.machine.isSeen(world)) return 'it ends inside an atomic section';
    const gone = stuck.find((thread) => !world.threads[thread]?.top);
    if (gone !== undefined) return `thread ${gone} is not running`;
    return prospectOf(this.machine, this.usage, world, stuck, {
      isIdle: (at, thread) => this.isIdle(at, thread),
      mostSteps,
    });
  }

  private objectionToLoop([first, ...loop]: readonly Moment[]): string | undefined {
    const { machine, question } = this;
    const { world } = loop[loop.length - 1];
    const movers = new Set(loop.map(({ mover }) => mover));
    const seen = loop.map((moment) => moment.world).filter((each) => machine.isSeen(each));
    if (machine.keyOf(first.world) !== machine.keyOf(world))
      return 'the loop cannot repeat: it does not end as it began';
    if (seen.length === 0) return 'the loop never leaves an atomic section';
    if (machine.bounds.contexts !== undefined && movers.size > 1)
      return 'the loop cannot repeat within the bound on contexts';
    if (movers.has(NONE)) return this.objectionToEnd(world);
    const fairness = question.kind === 'run' ? question.fairness : undefined;
    const [often, howOften] =
      fairness === 'strong' ? (['some', 'again and again'] as const) : (['every', 'always'] as const);
    const isOwed = (thread: number) => !movers.has(thread) && seen[often]((each) => this.canMove(each, thread));
    const owed = fairness && [...world.threads.keys()].find(isOwed);
    return owed === undefined
      ? undefined
      : `the loop is unfair to thread ${owed}, which can ${howOften} move and never does`;
  }

  private canMove(world: World, thread: number): boolean {
    return world.threads[thread].top !== undefined && !this.holdupOf(world, thread);
  }

  private holds(atom: HeadSet, world: World): boolean {
    const living = [...world.threads.keys()].filter((thread) => world.threads[thread].top);
    return (living.length > 0 ? living : [NONE]).some((thread) => this.holdsOf(atom, world, thread));
  }

  private holdsOf(set: HeadSet, world: World, thread: number): boolean {
    const view = this.machine.viewOf(world, thread);
    return this.machine.machine.holds(set.conditionAt(0, view.top?.symbol ?? NONE), view);
  }
}
