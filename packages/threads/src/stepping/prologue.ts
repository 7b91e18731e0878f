import { type Meter, NONE, tick, type Variable, variablesOf } from '@moped/system';
import type { Program } from '../program/program.js';
import type { Usage } from '../program/usage.js';
import { UNKNOWN } from './locals.js';
import { Plans } from './plans.js';
import { chainTo, Stepper } from './stepper.js';

/** A longer prologue is not followed to its end. */
const MOST_STEPS = 2000;

/**
 * The globals that begin with any value, and that the first thread writes before it reads them or starts another, on
 * every path. Their initial values cannot matter, and so need not be listed.
 */
export function globalsSetInPrologue(program: Program, usage: Usage, meter: Meter): Set<Variable> {
  const { globals: scope } = program.system;
  const stepper = new Stepper(program, usage, new Plans(program, usage, { isEager: false }, () => meter), false);
  const beginnings = stepper.initialPoints();
  const watched = new Set([
    ...usage.observed,
    ...usage.pinned,
    ...variablesOf(program.model.invariantAt(program.firstEntry)),
  ]);
  const unread = new Set(
    scope.filter((global, at) => !watched.has(global) && beginnings.every(({ globals }) => globals[at] === UNKNOWN)),
  );
  const keepOnly = (written: ReadonlySet<Variable>) => {
    for (const global of unread) if (!written.has(global)) unread.delete(global);
  };
  const open = beginnings.map(({ globals, children = [] }) => ({
    globals,
    local: children[0],
    written: new Set<Variable>(),
  }));
  const seen = new Set<string>();
  for (const { globals, local, written: earlier } of open) {
    if (seen.size > MOST_STEPS) keepOnly(earlier);
    if ([...unread].every((global) => earlier.has(global))) continue;
    for (const variable of usage.failuresAt(local.top?.symbol ?? NONE).flatMap(variablesOf))
      if (!earlier.has(variable)) unread.delete(variable);
    for (const end of stepper.stepsFrom({ globals, local, cause: 'test' })) {
      tick(scope.length);
      const written = new Set(earlier);
      for (const { relation, writes = [] } of chainTo(end)) {
        tick(relation?.slots.length);
        for (const { variable, copy } of relation?.slots ?? [])
          if (copy === 'current' && !written.has(variable)) unread.delete(variable);
        for (const variable of writes) written.add(variable);
      }
      const key = `${end.local.id} ${end.globals} ${scope.map((global) => Number(written.has(global)))}`;
      if (end.children || !end.local.top) keepOnly(written);
      else if (seen.size < seen.add(key).size) open.push({ ...end, written });
    }
  }
  return unread;
}
