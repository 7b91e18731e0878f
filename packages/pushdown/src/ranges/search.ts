import { cached, PRICES, simplifyActions, type Work } from '@moped/system';
import { fitsDiagrams } from '../encoding/analyses.js';
import { type Outcome, type Probe, type Task, transformed } from '../task.js';
import { cellsOf } from './cells.js';
import { dataBitsOf } from './data-independence.js';
import { bitsFor, Narrowing } from './narrowing.js';
import { Uses } from './uses.js';

/**
 * Encodes each variable by the values or intervals that matter, and has the narrower task solved. It gives up if that
 * saves no bit.
 */
export function* solveByRanges(
  given: Task,
  solve: (task: Task, savedBits: number) => Work<Outcome | undefined>,
): Work<Outcome | undefined> {
  const { meter, marked, probes } = given;
  yield* meter.pay(PRICES.visitRule * given.system.rules.count + PRICES.analyseAction * given.system.actions.length);
  const system = simplifyActions(given.system);
  const uses = Uses.of(system, marked);
  if (uses.hasQuantifiers) return undefined;
  const shortened = dataBitsOf(system, marked);
  const cells = new Map([...cellsOf(uses)].filter(([each, cuts]) => !shortened.has(each) && bitsFor(cuts) < each.bits));
  const savings = [
    ...Array.from(shortened, ([{ bits }, fewer]) => bits - fewer),
    ...Array.from(cells, ([{ bits }, cuts]) => bits - bitsFor(cuts)),
  ];
  if (savings.length === 0) return undefined;

  const narrowing = new Narrowing(system, cells, shortened);
  const known = new Map<readonly Probe[], Probe[]>();
  const narrowed = (own: readonly Probe[]) =>
    cached(known, own, () => own.map(({ id, condition }) => ({ id, condition: narrowing.condition(condition) })));
  const at = probes && ((control: number, symbol: number) => narrowed(probes.at(control, symbol)));
  const { task, lift } = transformed({ ...given, probes: probes && at && { ...probes, at } }, narrowing);
  if (!given.fitsDiagrams && !fitsDiagrams(task.system)) return undefined;
  const outcome = yield* solve(
    { ...task, weights: given.weights },
    savings.reduce((sum, bits) => sum + bits),
  );
  return outcome && lift(outcome);
}
