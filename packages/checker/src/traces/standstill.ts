import { type Location, NONE, type Outline, referencesOf } from '@moped/system';
import type { Examiner, Moment, Run, ThreadMachine, World } from '@moped/threads';
import type { StillThread } from '../api/result.js';

/**
 * At the end of a path, every thread, or those that are stuck. Of a lasso, those that have not ended and do not move in
 * its loop.
 */
export function stillThreads(
  { moments, loopStart, stuck }: Run,
  machine: ThreadMachine,
  examiner: Examiner,
): StillThread[] {
  const last = moments.slice(loopStart === undefined ? -1 : loopStart + 1);
  const worlds = last.map(({ world }) => world).filter((world) => machine.isSeen(world));
  const movers = new Set(loopStart === undefined ? [] : last.map(({ mover }) => mover));
  const { model } = machine.program;
  const outline = model.outline as Outline;

  function stateOf(thread: number, symbol: number): Pick<StillThread, 'state' | 'condition' | 'location'> {
    const blocked = (condition: string, location: Location) => ({ state: 'blocked', condition, location }) as const;
    const here = outline.locate(symbol);
    if (examiner.isIdle(worlds[0], thread)) return { state: 'idle', location: here };
    for (const world of worlds) {
      const holdup = examiner.holdupOf(world, thread);
      if (holdup?.by === 'a statement') {
        const { text, location } = outline.obstacleAt(holdup.symbol);
        return blocked(text, location);
      }
      if (holdup?.by === 'another thread')
        return blocked(`thread ${world.running} has ended inside an atomic section`, here);
      if (holdup) return blocked('this atomic section never ends', here);
    }
    return { state: stuck ? 'spinning' : 'passed over', location: here };
  }

  const { rules } = model.system;
  const hasHalted = moments.some(({ rule }) => rule !== NONE && model.haltsAt?.(rules.symbol[rule]));
  return worlds[0].threads.flatMap(({ top: frame }, thread): StillThread | [] => {
    const top = hasHalted ? undefined : frame;
    if (movers.has(thread) || stuck?.includes(thread) === false || (!top && loopStart !== undefined)) return [];
    return {
      thread,
      startedWith: originOf(thread, moments, machine),
      ...(top ? stateOf(thread, top.symbol) : { state: 'ended' }),
    };
  });
}

/**
 * Its procedure if it has no parent. Otherwise the statement that it was started with, and the values that this read.
 */
function originOf(thread: number, moments: readonly Moment[], machine: ThreadMachine): string {
  const { program } = machine;
  const birth = moments.find(({ world }) => thread < world.threads.length) as Moment;
  const entry = birth.world.threads[thread].top?.symbol ?? NONE;
  const { procedure = '', statement = '' } = program.model.describeSymbol(entry);
  if (birth.rule === NONE || program.birthOf(birth.rule) === NONE) return procedure;
  if (program.model.spelling) return routineOf(thread, moments, machine) ?? procedure;
  const start = program.model.describeSymbol(program.system.rules.symbol[birth.rule]).statement ?? '';
  const text = (start.startsWith('start_thread') ? start.replace(/^start_thread\s*/, '') : statement).replace(
    /\s*;$/,
    '',
  );
  const firstStep = moments.findIndex(({ mover }) => mover === thread);
  const values =
    firstStep < 0 || text.startsWith('goto')
      ? []
      : argumentsOf(thread, moments[firstStep - 1].world, moments[firstStep].rule, machine);
  return values.length > 0 ? `${text} with ${values.join(', ')}` : text;
}

/** In C, a thread begins by calling the function that it was created with. */
function routineOf(thread: number, moments: readonly Moment[], { program }: ThreadMachine): string | undefined {
  const top = moments.map(({ world }) => world.threads[thread]?.top).find((frame) => frame?.depth === 2);
  return top && program.model.describeSymbol(top.symbol).procedure;
}

function argumentsOf(thread: number, before: World, rule: number, machine: ThreadMachine): string[] {
  const { program } = machine;
  const { lookUp } = machine.machine.givensAt(machine.viewOf(before, thread));
  const read = program.isCall(rule)
    ? program.actionOf(rule).constraints.flatMap(({ condition }) => referencesOf(condition))
    : [];
  const variables = new Set(
    read.flatMap(({ variable, copy }) => (copy === 'current' && !variable.array ? variable : [])),
  );
  return Array.from(variables, (variable) => {
    const value = lookUp(variable, 'current');
    return `${variable.name} = ${variable.type === 'int' ? value : value ? 'T' : 'F'}`;
  });
}
