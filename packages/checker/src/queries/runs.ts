import type { BuchiAutomaton } from '@moped/ltl';
import { findPath, findPathWithin, findRun, findRunWithin } from '@moped/pushdown';
import type { Diagnostics } from '@moped/system';
import {
  buchiProduct,
  decideStackTests,
  type HeadSet,
  type Layer,
  type Model,
  replayWitness,
  type StackTest,
  withStuttering,
} from '@moped/system';
import { driftingNames } from '../evidence/trace.js';
import type { Inquiry } from '../inquiry.js';
import { abridged } from '../replay/reasons.js';
import type { Answer } from './answer.js';
import { endings, endingTests } from './endings.js';
import { withShortestStem } from './shortest-stem.js';
import { noteIfNoStart, QUICK_STEPS } from './starts.js';

const EVERY_WORD: BuchiAutomaton = { initial: 0, accepting: [true], edges: [[{ guard: [[]], to: 0 }]] };

/** The runs of a model, as temporal formulas see them. */
export class Runs {
  /** Its infinite paths are the runs. */
  readonly layer: Layer;
  private readonly unstuttered: Layer;

  constructor(
    private readonly inquiry: Inquiry,
    private readonly model: Model,
    private readonly tests: readonly StackTest[],
  ) {
    const { meter, options } = inquiry;
    const layer = decideStackTests(model, [...tests, ...endingTests(model)], meter);
    this.unstuttered = layer;
    this.layer =
      options.finiteRuns === 'stutter' ? layer.extend(withStuttering(layer.system, endings(layer), meter)) : layer;
  }

  /**
   * Looks for a run of a layer that the automaton accepts: `holds` says whether there is one. `modelAtoms` are the
   * atoms as sets of the model's own configurations, if they are such.
   */
  findAccepted(
    layer: Layer,
    automaton: BuchiAutomaton,
    atoms: readonly HeadSet[],
    modelAtoms?: readonly HeadSet[],
  ): Answer {
    const { inquiry, model } = this;
    const { meter, options, strategy } = inquiry;
    inquiry.buchiStates = automaton.edges.length;
    const product = buchiProduct(layer.system, automaton, { atoms, isHidden: layer.isHidden }, meter);
    const top = layer.extend(product);
    const outcome = findRun({
      system: product.system,
      marked: product.accepting,
      strategy,
      meter,
      traced: options.trace ?? true,
    });
    inquiry.attempts = outcome.attempts;
    const answer = { holds: outcome.found, work: { layer: top, marked: product.accepting, outcome } };
    const { witness } = outcome;
    if (!witness) return answer;
    const machine = inquiry.interpreterOf(model, [...this.tests, ...endingTests(model)]);
    const execution = options.shortest
      ? withShortestStem(inquiry, machine, { witness, product, layer: top, automaton, atoms: modelAtoms })
      : replayWitness(machine, top.lift(witness));
    if (execution.drift)
      inquiry.diagnostics.note(
        `the loop repeats for ever, though not the values of ${abridged(driftingNames(execution.drift)).join(', ')}, on which it does not depend`,
      );
    return { ...answer, trace: { machine, execution } };
  }

  /**
   * Tells the user what a verdict about all runs leaves out. A formula that every word satisfies is not worth a long
   * search for runs that end.
   */
  noteGaps(holds: boolean, endings: 'always' | 'if quick'): void {
    if (holds && noteIfNoStart(this.inquiry, this.unstuttered)) return;
    if (this.inquiry.options.noteFiniteRuns === false) return;
    if (!this.noteEndings(endings) && holds) this.noteIfNone();
  }

  private noteEndings(when: 'always' | 'if quick'): boolean {
    const { options, meter, diagnostics, sideStrategy: strategy } = this.inquiry;
    if (options.finiteRuns === 'stutter') return false;
    const task = { system: this.unstuttered.system, marked: endings(this.unstuttered), strategy, meter };
    if (!(when === 'always' ? findPath(task) : findPathWithin(QUICK_STEPS, task))?.found) return false;
    noteThatRunsEnd(diagnostics);
    return true;
  }

  private noteIfNone(): void {
    const { meter, diagnostics, sideStrategy: strategy } = this.inquiry;
    const { system, accepting } = buchiProduct(
      this.layer.system,
      EVERY_WORD,
      { atoms: [], isHidden: this.layer.isHidden },
      meter,
    );
    if (findRunWithin(QUICK_STEPS, { system, marked: accepting, strategy, meter })?.found === false)
      diagnostics.note(
        'there is no run, so the verdict says nothing about the model',
        undefined,
        'every path is blocked sooner or later',
      );
  }
}

export function noteThatRunsEnd(diagnostics: Diagnostics): void {
  diagnostics.note(
    'some runs end, and only infinite runs were checked',
    undefined,
    'with --finite-runs stutter, such a run repeats its last configuration for ever',
  );
}
