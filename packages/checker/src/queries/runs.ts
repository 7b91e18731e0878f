import type { BuchiAutomaton } from '@moped/ltl';
import { type HeadSet, Machine, type Model, replayWitness, type StackTest } from '@moped/model';
import { buchiProduct, findPath, findPathWithin, findRun, withStuttering } from '@moped/pushdown';
import type { Inquiry } from '../inquiry.js';
import type { Answer } from './answer.js';
import { endings, endingTests } from './endings.js';
import type { Layer } from './layer.js';
import { decideStackTests } from './stack-tests.js';
import { noteIfNoStart } from './starts.js';

const QUICK_STEPS = 500_000;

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

  /** Looks for a run of a layer that the automaton accepts: `holds` says whether there is one. */
  findAccepted(layer: Layer, automaton: BuchiAutomaton, atoms: readonly HeadSet[]): Answer {
    const { inquiry, model } = this;
    const { meter, options } = inquiry;
    inquiry.buchiStates = automaton.edges.length;
    const product = buchiProduct(layer.system, automaton, { atoms, isHidden: layer.isHidden }, meter);
    const top = layer.extend(product);
    const traced = options.trace ?? true;
    const weights = traced ? top.adoptWeights(inquiry.weightsFor(model)) : undefined;
    // A loop that ignores dead variables may have to be gone round before they repeat, which lengthens the stem.
    const strategy = weights ? { ...inquiry.strategy, liveRanges: false } : inquiry.strategy;
    const outcome = findRun({ system: product.system, marked: product.accepting, strategy, meter, traced, weights });
    const answer = { holds: outcome.found, work: { layer: top, marked: product.accepting, outcome } };
    if (!outcome.witness) return answer;
    meter.phase = 'replaying the trace';
    const machine = new Machine(model, [...this.tests, ...endingTests(model)], meter.poll);
    return { ...answer, trace: { machine, execution: replayWitness(machine, top.lift(outcome.witness)) } };
  }

  noteIfNone(): void {
    noteIfNoStart(this.inquiry, this.unstuttered);
  }

  /** Tells the user if runs were ignored. A formula that every word satisfies is not worth a long search for them. */
  noteEndings(when: 'always' | 'if quick'): void {
    const { options, meter, diagnostics } = this.inquiry;
    if (options.finiteRuns === 'stutter' || options.noteFiniteRuns === false) return;
    const { system } = this.unstuttered;
    const { mapping, order, reorder } = options;
    const task = { system, marked: endings(this.unstuttered), strategy: { mapping, order, reorder }, meter };
    if ((when === 'always' ? findPath(task) : findPathWithin(QUICK_STEPS, task))?.found)
      diagnostics.note(
        'some runs end, and only infinite runs were checked',
        undefined,
        'with --finite-runs stutter, such a run repeats its last configuration for ever',
      );
  }
}
