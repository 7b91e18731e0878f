import { CALL, type LassoWord, type Letter, RETURN } from '@moped/ltl';
import {
  type Configuration,
  type Diagnostic,
  depthOf,
  type HeadSet,
  InputError,
  type Machine,
  NONE,
  polling,
} from '@moped/system';
import type { Limits, ModelSource, Options } from '../api/request.js';
import { Inquiry } from '../inquiry.js';
import { Budget } from '../limits/budget.js';
import { endingTests } from '../properties/endings.js';
import type { Property } from '../properties/property.js';
import { Propositions } from '../properties/propositions.js';
import { type LinearQuery, propertyOf, subjectOf, targetOf } from '../properties/reading.js';
import { onlyForPrograms } from '../refusal.js';
import { acceptsAnyway, type LoopStep, openAtoms, requireIndependent } from './drifting.js';
import { type Round, requireRepeatable } from './loop.js';
import { describeStack } from './reasons.js';
import { Rejection } from './rejection.js';
import { readSaved, type Saved } from './saved.js';
import { firstFailureOfThreads } from './threads.js';
import { Walk } from './walk.js';
import { requireWeight } from './weight.js';

/** Constants and the settings of C override those that were saved with the trace. */
export interface ReplayOptions
  extends Limits,
    Pick<Options, 'defines' | 'macros' | 'includePaths' | 'dataModel' | 'entry' | 'wrap'> {
  /** What messages call the saved trace. */
  readonly traceName?: string;
}

export interface Replay {
  readonly valid: boolean;
  /** How many entries `trace.steps` has. The first is the initial configuration. */
  readonly steps: number;
  /** The first entry that is wrong, counted from 0. What is wrong with the whole trace is put down to its end. */
  readonly failure?: { readonly step: number; readonly reason: string };
  readonly notes: readonly Diagnostic[];
}

/**
 * Checks a saved trace against a model with the interpreter, without any saturation.
 *
 * @param saved What `--json` printed, as text or parsed.
 * @throws InputError if the model is wrong, or `saved` is malformed, has an unknown version or holds no trace.
 * @throws LimitError if time, memory or a stated size limit runs out, or the run is aborted.
 */
export function replay(model: string | ModelSource, saved: string | object, options: ReplayOptions = {}): Replay {
  const { traceName = 'the saved result', ...given } = options;
  const budget = new Budget(given);
  budget.meter.phase = 'reading the trace';
  const file = polling(budget.poll, () => readSaved(saved, traceName));
  const defines = { ...file.settings.defines, ...options.defines };
  const isKept = ([name]: [string, string]) => !Object.hasOwn(options.defines ?? {}, name);
  const macros = {
    ...Object.fromEntries(Object.entries(file.settings.macros ?? {}).filter(isKept)),
    ...options.macros,
  };
  const overrides = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
  return Inquiry.run(
    model,
    { ...file.settings, ...overrides, defines, macros },
    (inquiry) => {
      const { name, language } = inquiry.model;
      if (language !== file.language)
        throw new InputError(
          `${traceName} is about a model in the language ${file.language}, but ${name} is ${language}`,
        );
      const { threads } = inquiry.model;
      const failure = threads
        ? firstFailureOfThreads(inquiry, file, threads)
        : new Examination(inquiry, file).firstFailure();
      const steps = file.trace.steps.length;
      return { valid: !failure, steps, ...(failure && { failure }), notes: inquiry.diagnostics.items };
    },
    {
      query: file.query,
      hasOwnStart: file.language === 'c' && file.settings.from === undefined,
      takesThreads: true,
    },
  );
}

/** Does a saved trace show what its file claims? */
class Examination {
  private readonly machine: Machine;
  private readonly target: HeadSet | undefined;
  private readonly linear: { readonly property: Property; readonly atoms: readonly HeadSet[] } | undefined;
  /** The step that a rejection is about, and how often the loop has been gone round. */
  private step = 0;
  private rounds = 0;

  constructor(
    inquiry: Inquiry,
    private readonly saved: Saved,
  ) {
    const { query } = saved;
    const { diagnostics } = inquiry;
    const propositions = new Propositions(inquiry.model, diagnostics);
    if (query.kind === 'reach' || query.kind === 'assertions') this.target = targetOf(inquiry, query, propositions);
    else if (query.kind === 'deadlock' || query.kind === 'stuck') throw onlyForPrograms(query.kind);
    else if (query.kind === 'ctl')
      diagnostics.note('for CTL*, the replay checks that the trace is a run, and does not evaluate the formula');
    else if (query.kind !== 'deepest') this.linear = propertyOf(inquiry, query as LinearQuery, propositions);
    const model = subjectOf(inquiry, propositions);
    this.machine = inquiry.interpreterOf(model, [...propositions.tests, ...endingTests(model)]);
  }

  firstFailure(): Replay['failure'] {
    try {
      this.examine();
      return undefined;
    } catch (error) {
      if (!(error instanceof Rejection)) throw error;
      const when = this.rounds > 0 ? `in round ${this.rounds + 1} of the loop, ` : '';
      return { step: this.step, reason: when + error.message };
    }
  }

  private examine(): void {
    const { machine, target, linear } = this;
    const { trace, settings, verdict, deepest } = this.saved;
    const isPath = target !== undefined || Number.isFinite(deepest);
    const { steps } = trace;
    if (steps[0].inLoop) throw new Rejection('the initial configuration is marked as part of the loop');
    const walk = new Walk(machine, steps[0], !isPath && settings.finiteRuns === 'stutter');
    const stem: Passage[] = [];
    const weights: bigint[][] = [];
    while (steps[this.step + 1]?.inLoop === false) {
      const from = walk.at;
      weights.push(walk.take(steps[++this.step]).map(({ weight }) => weight));
      if (linear) stem.push(this.passage(from, walk.at));
    }
    if (trace.weight !== undefined) requireWeight(trace.weight, weights);

    const hasLoop = this.step + 1 < steps.length;
    if (hasLoop && isPath) {
      this.step++;
      throw new Rejection('it is marked as part of a loop, but a path to a target has none');
    }
    if (target && !this.holds(target, walk.at))
      throw new Rejection(`the path ends at ${describeStack(walk.at, machine.model)}, outside the target`);
    const depth = depthOf(walk.at.top);
    if (!isPath) this.examineLoop(walk, stem);
    if (deepest !== undefined && isPath && depth !== deepest)
      throw new Rejection(`the path ends with ${depth} frames, not ${deepest}`);
    if (deepest !== undefined && !isPath && depthOf(walk.at.top) === depth)
      throw new Rejection('the loop does not deepen the stack');

    const kind = isPath ? 'path' : 'lasso';
    if (trace.kind !== kind) throw new Rejection(`the trace is a ${kind}, not a ${trace.kind}`);
    if (trace.length !== BigInt(steps.length - 1))
      throw new Rejection(`the stated length is ${trace.length}, but the trace ends here`);
    if (verdict === (isPath ? 'NO' : (linear ?? deepest) && 'YES'))
      throw new Rejection(`the trace refutes the stated verdict, ${verdict}`);
  }

  /** While the loop makes the stack grow, stack patterns may see its rounds differently, so it may take several. */
  private examineLoop(walk: Walk, stem: readonly Passage[]): void {
    const { steps, drifting } = this.saved.trace;
    const { model } = this.machine;
    const first = this.step + 1;
    if (first === steps.length) throw new Rejection('the trace ends without a loop');

    const taken: LoopStep[] = [];
    const roundStarts = new Map<string, number>();
    for (; ; this.rounds++) {
      const [from, start] = [walk.at, taken.length];
      for (let step = first; step < steps.length; step++) {
        this.step = step;
        if (!steps[step].inLoop) throw new Rejection('it follows a step of the loop, but is not marked as one');
        taken.push({ from: walk.at, ways: walk.take(steps[step]) });
      }
      const round = { from, to: walk.at, lowest: lowestOf(taken.slice(start)) };
      const state = requireRepeatable(round, model, drifting);
      const earlier = roundStarts.get(state);
      roundStarts.set(state, start);
      // The saved values fit only the first round of a loop that drifts.
      if (earlier === undefined && drifting.length === 0) continue;
      this.rounds = 0;
      const passages = taken.map(({ from }, at) => this.passage(from, taken[at + 1]?.from ?? walk.at));
      const lasso = {
        stem: [...stem, ...passages.slice(0, earlier ?? 0)],
        loop: passages.slice(earlier ?? 0, earlier === undefined ? undefined : start),
      };
      const isViolated = drifting.length === 0 || this.isViolatedAnyway(lasso, round, taken);
      if (!isViolated || this.linear?.property.isViolatedBy(wordOf(lasso)) === false)
        throw new Rejection('the run satisfies the property');
      return;
    }
  }

  private isViolatedAnyway({ stem, loop }: Lasso, round: Round, steps: readonly LoopStep[]): boolean {
    const drifts = requireIndependent(this.machine.model, round, steps);
    if (!this.linear) return true;
    const { atoms, property } = this.linear;
    const open = steps.map(({ from }, at) => openAtoms(atoms, from, drifts[at]));
    if (open.every(({ size }) => size === 0)) return true;
    const lettersOf = (passages: readonly Passage[]) => passages.map(({ letter }) => letter);
    if (!property.violations.links)
      return acceptsAnyway(property.violations, { stem: lettersOf(stem), loop: lettersOf(loop) }, open, atoms.length);
    const later = loop.map(({ letter, growth }) => ({ letter: new Set(letter), growth }));
    const unknown = new Map(later.map(({ letter }, at) => [letter, open[at]]));
    return property.isViolatedBy(wordOf({ stem: [...stem, ...loop], loop: later }), unknown);
  }

  private passage(from: Configuration, to: Configuration): Passage {
    const letter = new Set(this.linear?.atoms.flatMap((atom, index) => (this.holds(atom, from) ? index : [])));
    return { letter, growth: depthOf(to.top) - depthOf(from.top) };
  }

  private holds(set: HeadSet, at: Configuration): boolean {
    return this.machine.holds(set.conditionAt(at.control, at.top?.symbol ?? NONE), at);
  }
}

/** A step as a formula sees it: the atoms that hold before it, and how many frames it adds. */
interface Passage {
  readonly letter: Letter;
  readonly growth: number;
}

interface Lasso {
  readonly stem: readonly Passage[];
  readonly loop: readonly Passage[];
}

function wordOf({ stem, loop }: Lasso): LassoWord {
  const spell = ({ letter, growth }: Passage) => [
    letter,
    ...new Array(Math.abs(growth)).fill(growth > 0 ? CALL : RETURN),
  ];
  return { stem: stem.flatMap(spell), loop: loop.flatMap(spell) };
}

function lowestOf(steps: readonly LoopStep[]): number {
  const highestOf = ({ ways }: LoopStep) => ways.reduce((highest, way) => Math.max(highest, way.lowest), 0);
  return steps.reduce((lowest, step) => Math.min(lowest, highestOf(step)), Number.POSITIVE_INFINITY);
}
