import { findPathWithin, proposeByDiagrams, type Strategy } from '@moped/pushdown';
import { localsOf, Machine, type Meter, NONE, replayWitness, unfold, type Witness, type Work } from '@moped/system';
import { valuationOf } from '../interpreter/thread-machine.js';
import type { Program } from '../program/program.js';
import type { Finding } from '../question.js';
import type { Sequential } from './sequential.js';

/** In steps of the BDD kernel. Each try has four times as many as the one before. */
const FIRST_TRY = 200_000;

/** Leaves a system to the sequential attempts. Those cannot be suspended from here, so each try is paid for first. */
export function* solveSequential(
  program: Program,
  sequential: Sequential,
  strategy: Strategy,
  meter: Meter,
): Work<Finding> {
  const { system, marked, met } = sequential;
  for (let work = FIRST_TRY + 100 * system.rules.count; ; work *= 4) {
    yield* meter.pay(work);
    const [own, { phase }] = [meter.branch(), meter];
    const outcome = findPathWithin(work, { system, marked, strategy, meter: own, traced: true });
    own.close(false);
    meter.phase = phase;
    if (outcome) return { met, schedule: outcome.witness && scheduleOf(program, sequential, outcome.witness, meter) };
  }
}

function scheduleOf({ model }: Program, sequential: Sequential, witness: Witness, { poll }: Meter) {
  const { system } = sequential;
  const bare = { ...model, system, checkpoints: new Map(), isHidden: () => false, describeRule: () => ({}) };
  const machine = new Machine(bare, [], poll, proposeByDiagrams(poll));
  const { start, stem } = replayWitness(machine, witness);
  const scopeOf = (symbol: number) => (symbol === NONE ? [] : localsOf(system, symbol));
  const valuesOf = (globals: readonly bigint[], symbol: number, locals: readonly bigint[]) =>
    valuationOf([...system.globals, ...scopeOf(symbol)], [...globals, ...locals]);
  const path = Array.from(
    unfold(machine, start, stem, () => false),
    ({ transition: { rule, globals, next, saved } }) => ({
      rule,
      next: valuesOf(globals, system.rules.nextSymbol[rule], next),
      saved: valuationOf(scopeOf(system.rules.savedSymbol[rule]), saved),
    }),
  );
  return sequential.scheduleOf(valuesOf(start.globals, system.start.symbol, start.top?.locals ?? []), path);
}
