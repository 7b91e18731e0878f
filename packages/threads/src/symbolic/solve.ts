import { fitsDiagrams, proposeByDiagrams, type Strategy, searchPath } from '@moped/pushdown';
import { localsOf, Machine, type Meter, NONE, replayWitness, unfold, type Witness, type Work } from '@moped/system';
import { valuationOf } from '../interpreter/thread-machine.js';
import type { Program } from '../program/program.js';
import { outcomeOf, type ThreadOutcome } from '../question.js';
import type { Sequential } from './sequential.js';

/** Leaves a system with one stack to the attempts for those, within this attempt's turns. */
export function* solveSequential(
  program: Program,
  sequential: Sequential,
  strategy: Strategy,
  meter: Meter,
): Work<ThreadOutcome> {
  const { system, marked, met } = sequential;
  const search = searchPath({
    system,
    marked,
    strategy,
    meter,
    traced: true,
    fitsDiagrams: fitsDiagrams(program.system),
  });
  for (const { phase } = meter; ; yield) {
    const { done, value } = search.next();
    meter.phase = phase;
    if (!done) continue;
    meter.release();
    return outcomeOf(value.witness && scheduleOf(program, sequential, value.witness), met);
  }
}

function scheduleOf({ model }: Program, sequential: Sequential, witness: Witness) {
  const { system } = sequential;
  const bare = { ...model, system, checkpoints: new Map(), isHidden: () => false, describeRule: () => ({}) };
  const machine = new Machine(bare, [], proposeByDiagrams());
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
