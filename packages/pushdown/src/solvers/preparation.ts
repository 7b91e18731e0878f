import { Contraction, hasVariables, PRICES, simplifyActions, type Work } from '@moped/system';
import { Analyses } from '../encoding/analyses.js';
import { EncodedSystem } from '../encoding/encoded-system.js';
import type { Strategy } from '../strategy.js';
import { type Outcome, type Solver, type Task, type TransformedTask, transformed } from '../task.js';

/** So many actions are paid for at a time. */
const INSTALMENT = 100;

/** A task made ready for saturation: contracted and analysed once, for all the attempts that saturate it. */
export class Preparation {
  private ready: (TransformedTask & { readonly analyses: Analyses }) | undefined;

  constructor(private readonly given: Task) {}

  static solveOnce(task: Task, solver: Solver): Work<Outcome> {
    return new Preparation(task).solve(task, solver);
  }

  /** Takes the meter, the direction, the worklist and the order of the variables from an attempt's own task. */
  *solve({ meter, strategy }: Task, solver: Solver, variation?: Strategy): Work<Outcome> {
    const { rules, actions, globals, scopes } = this.given.system;
    const variables = globals.length + scopes.reduce((most, { length }) => Math.max(most, length), 0);
    const actionPrice = Math.ceil(PRICES.analyseAction * Math.min(1, variables / PRICES.variablesOfFullAction) ** 2);
    yield* meter.pay(PRICES.visitRule * rules.count);
    // It cannot be interrupted, so it is paid for in advance, unless another attempt has done it meanwhile.
    for (let left = actions.length; left > 0 && !this.ready; left -= INSTALMENT)
      yield* meter.pay(actionPrice * Math.min(left, INSTALMENT));
    meter.phase = 'analysing the model';
    this.ready ??= this.prepare();
    const task = { ...this.ready.task, meter, strategy: { ...strategy, ...variation } };
    const encoded = new EncodedSystem(this.ready.analyses, task.strategy, meter);
    yield* meter.persist(() => encoded.prepare());
    let outcome = yield* solver(task, encoded);
    if (outcome.found && task.traced && !outcome.witness) {
      const turnByTurn = solver({ ...task, takesEveryTurn: true }, encoded);
      outcome = (task.mayLackWitness ? meter.briefly(meter.work, turnByTurn) : yield* turnByTurn) ?? outcome;
    }
    return this.ready.lift(outcome);
  }

  private prepare(): TransformedTask & { analyses: Analyses } {
    const { system, marked, strategy, weights, traced } = this.given;
    const mayContract = !weights && !strategy.keepsSymbols && strategy.liveRanges !== false;
    // Even where the contracted system is not searched, it tells the variable order which variables are tested
    // together.
    const contraction =
      system.controlCount === 1 && (mayContract || hasVariables(system))
        ? new Contraction(hasVariables(system) ? simplifyActions(system) : system, marked)
        : undefined;
    const reduced: TransformedTask =
      contraction && mayContract
        ? transformed({ ...this.given, isUnseen: !traced }, contraction)
        : { task: this.given, lift: (outcome) => outcome };
    return {
      ...reduced,
      analyses: new Analyses(reduced.task.system, strategy, reduced.task.marked, contraction?.system),
    };
  }
}
