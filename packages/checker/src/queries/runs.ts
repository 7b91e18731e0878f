import type { BuchiAutomaton } from '@moped/ltl';
import { findRun } from '@moped/pushdown';
import {
  buchiProduct,
  decideStackTests,
  type HeadSet,
  type Layer,
  type Meter,
  type Model,
  replayWitness,
  type StackTest,
  withStuttering,
} from '@moped/system';
import { type Answer, solve } from '../answer.js';
import { RUNS_END } from '../api/caveat-notes.js';
import { failedAssertion } from '../caveats/assertions.js';
import { cutOffPath, discardedPath } from '../caveats/cut-off.js';
import type { Look } from '../caveats/looking.js';
import { propositionLooks } from '../caveats/propositions.js';
import { type Counterexamples, uncheckedRuns, vacuousPremises } from '../caveats/runs.js';
import { StackExplorer } from '../caveats/stack-explorer.js';
import { reportIfNoStart } from '../caveats/starts.js';
import type { Inquiry } from '../inquiry.js';
import { endings, endingTests } from '../properties/endings.js';
import type { ReadFormula } from '../properties/propositions.js';
import { abridged } from '../replay/reasons.js';
import { driftingNames } from '../traces/naming.js';
import { runOf, traceOf } from '../traces/sequential.js';
import { withShortestStem } from './shortest-stem.js';

/** The runs of a model, as temporal formulas see them. */
export class Runs {
  /** Its infinite paths are the runs. */
  readonly layer: Layer;
  private readonly explorer: StackExplorer;

  constructor(
    private readonly inquiry: Inquiry,
    private readonly model: Model,
    private readonly tests: readonly StackTest[],
  ) {
    const { meter, options } = inquiry;
    const layer = decideStackTests(model, [...tests, ...endingTests(model)], meter);
    this.layer =
      options.finiteRuns === 'stutter' ? layer.extend(withStuttering(layer.system, endings(layer), meter)) : layer;
    this.explorer = new StackExplorer(inquiry, layer, this.layer);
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
    const { meter, options } = inquiry;
    inquiry.buchiStates = automaton.edges.length;
    const product = buchiProduct(
      layer.system,
      automaton,
      { atoms, isHidden: layer.isHidden, isEmptyStack: layer.isEmptyStack },
      meter,
    );
    const top = layer.extend(product);
    const spreading = inquiry.spreadingOver(top.system);
    const solved = solve(inquiry, findRun, top, {
      marked: product.accepting,
      traced: options.trace ?? true,
      spreading,
    });
    const { found, witness } = solved.outcome;
    const answer = { holds: found, solved };
    if (!witness) return answer;
    const machine = inquiry.interpreterOf(model, [...this.tests, ...endingTests(model)]);
    const execution = options.shortest
      ? withShortestStem(inquiry, machine, {
          witness,
          product,
          layer: top,
          automaton,
          atoms: automaton.links ? undefined : modelAtoms,
        })
      : replayWitness(machine, top.lift(witness));
    if (execution.drift)
      inquiry.diagnostics.note(
        `the values of ${abridged(driftingNames(execution.drift)).join(', ')} change from one round of the loop to the next, but cannot stop it`,
      );
    return {
      ...answer,
      trace: traceOf(machine, execution, inquiry.weightsFor(model)),
      replayed: { machine, execution },
      run: runOf(machine, execution),
    };
  }

  /** Tells the user if no configuration is initial, which leaves nothing else to look for. */
  hasNoStart(): boolean {
    return reportIfNoStart(this.inquiry, this.explorer.layer);
  }

  /** For a reassuring answer that makes these claims. It has counterexamples if it speaks of all runs. */
  looks(claims: readonly ReadFormula[], counterexamples: readonly Counterexamples[]): Look[] {
    const { inquiry, explorer } = this;
    const ofPropositions = claims.flatMap((claim) => propositionLooks(claim, inquiry.model, explorer));
    if (counterexamples.length === 0) return [...ofPropositions, ...this.noteOnEndings()];
    return [
      ...ofPropositions,
      uncheckedRuns(inquiry, explorer, counterexamples),
      ...failedAssertion(inquiry, explorer),
      ...counterexamples.flatMap((each) => cutOffPath(explorer, each)),
      ...claims.flatMap((claim) => vacuousPremises(claim, explorer)),
    ];
  }

  /** For the answer that there is no infinite run. A path that is discarded might have become one. */
  discardedPaths(): Look[] {
    return [...failedAssertion(this.inquiry, this.explorer), ...discardedPath(this.explorer)];
  }

  /** Runs that end are no caveat to any other answer, but they may explain it. So this search only leaves a note. */
  private noteOnEndings(): Look[] {
    const { inquiry, explorer } = this;
    const search = (meter: Meter) => {
      if (explorer.ending(undefined, meter)) inquiry.diagnostics.note(RUNS_END.message, undefined, RUNS_END.hint);
      return [];
    };
    return inquiry.options.finiteRuns === 'stutter' ? [] : [{ whether: 'some runs end', search }];
  }
}
