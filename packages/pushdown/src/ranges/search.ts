import { cached, PRICES, simplifyActions, type Work } from '@moped/system';
import { fitsDiagrams } from '../encoding/analyses.js';
import { Preparation } from '../solvers/preparation.js';
import { type Outcome, type Probe, type Solver, type Task, transformed } from '../task.js';
import { cellsOf } from './cells.js';
import { bitsFor, Narrowing } from './narrowing.js';
import { Uses } from './uses.js';

/** Saturation, with each variable encoded by the intervals that matter. It gives up if that saves no bit. */
export function* solveByRanges(
  given: Task,
  solver: Solver,
  onNarrowed: (savedBits: number) => void,
): Work<Outcome | undefined> {
  const { meter, marked, probes } = given;
  yield* meter.pay(PRICES.visitRule * given.system.rules.count + PRICES.analyseAction * given.system.actions.length);
  const system = simplifyActions(given.system);
  const uses = Uses.of(system, marked);
  const cells = new Map([...cellsOf(uses)].filter(([{ bits }, cuts]) => bitsFor(cuts) < bits));
  if (cells.size === 0 || uses.hasQuantifiers) return undefined;
  const narrowing = new Narrowing(system, cells);
  onNarrowed([...cells].reduce((sum, [{ bits }, cuts]) => sum + bits - bitsFor(cuts), 0));
  const known = new Map<readonly Probe[], Probe[]>();
  const at = (control: number, symbol: number) => {
    const own = probes?.at(control, symbol) ?? [];
    return cached(known, own, () =>
      own.map(({ id, condition }) => ({ id, condition: narrowing.condition(condition) })),
    );
  };
  const { task, lift } = transformed({ ...given, probes: probes && { ...probes, at } }, narrowing);
  return given.fitsDiagrams || fitsDiagrams(task.system)
    ? lift(yield* Preparation.solveOnce({ ...task, weights: given.weights }, solver))
    : undefined;
}
