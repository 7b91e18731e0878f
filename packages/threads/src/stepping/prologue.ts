import { type Meter, type Variable, variablesOf } from '@moped/system';
import type { Program } from '../program/program.js';
import type { Usage } from '../program/usage.js';
import { Plans } from './plans.js';
import { chainTo, Stepper } from './stepper.js';

/** A longer prologue is not followed to its end. */
const MOST_STEPS = 2000;

/**
 * The globals that the first thread writes before it reads them or starts another, on every path. Their initial
 * values cannot matter, and so need not be listed.
 */
export function globalsSetInPrologue(program: Program, usage: Usage, meter: () => Meter): Set<Variable> {
  const stepper = new Stepper(program, usage, new Plans(program, usage, { isEager: false }, meter), false);
  const candidates = new Set(
    program.system.globals.filter((each) => !usage.observed.has(each) && !usage.pinned.has(each)),
  );
  const keepOnly = (written: ReadonlySet<Variable>) => {
    for (const global of candidates) if (!written.has(global)) candidates.delete(global);
  };
  for (const global of variablesOf(program.model.invariantAt(program.firstEntry))) candidates.delete(global);
  const open = stepper
    .initialPoints()
    .map(({ globals, children = [] }) => ({ globals, local: children[0], written: new Set<Variable>() }));
  const seen = new Set<string>();
  for (const { globals, local, written: earlier } of open) {
    if (seen.size > MOST_STEPS) keepOnly(earlier);
    if (seen.size > MOST_STEPS || [...candidates].every((global) => earlier.has(global))) continue;
    for (const end of stepper.stepsFrom({ globals, local, cause: 'test' })) {
      const written = new Set(earlier);
      for (const { relation, writes = [] } of chainTo(end)) {
        for (const { variable, copy } of relation?.slots ?? [])
          if (copy === 'current' && !written.has(variable)) candidates.delete(variable);
        for (const variable of writes) written.add(variable);
      }
      const key = `${end.local.id} ${end.globals} ${program.system.globals.map((each) => Number(written.has(each)))}`;
      if (end.children || !end.local.top) keepOnly(written);
      else if (seen.size < seen.add(key).size) open.push({ ...end, written });
    }
  }
  return candidates;
}
