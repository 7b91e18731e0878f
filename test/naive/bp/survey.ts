import type { Configuration } from '../semantics/configurations.js';
import type { Place } from './flow.js';
import type { ProgramMeaning } from './meaning.js';

/** Each place in the order of the text, with what is reached there. */
export function visits(model: ProgramMeaning, reached: Configuration[]): [Place, Configuration[]][] {
  return model.places.map((place) => [place, reached.filter((at) => model.placeAt(at) === place)]);
}

/** Sorted lines such as `12 assert: holds` and `14 index: can fail`. */
export function statusesOf(model: ProgramMeaning, configurations: Configuration[]): string[] {
  const lines = visits(model, configurations).flatMap(([{ line, action }, reached]) => {
    const failures = new Set(reached.flatMap((at) => model.failures(at)));
    const failing = [...failures].map((kind) => `${line} ${kind}: can fail`);
    if (action.kind !== 'assert' || failures.has('assert')) return failing;
    const getsValue = reached.some((at) => model.truths(at).length > 0);
    return [...failing, `${line} assert: ${getsValue ? 'holds' : 'never reached'}`];
  });
  return lines.sort();
}

export function deadCodeOf(model: ProgramMeaning, configurations: Configuration[]) {
  const all = visits(model, configurations);
  const stretches: Place[][] = [[]];
  for (const [index, [place, reached]] of all.entries()) {
    const isEnd = all[index + 1]?.[0].procedure !== place.procedure;
    if (isEnd || reached.length > 0) stretches.push([]);
    else stretches.at(-1).push(place);
  }
  const unreached = stretches
    .filter((places) => places.length > 0)
    .map((places) => ({
      procedure: places[0].procedure.name,
      line: places[0].line,
      lastLine: places.at(-1).line,
      statements: places.length,
    }));
  const conditions = all.flatMap(([{ line, action }, reached]) => {
    const ways = new Set(action.kind === 'test' ? reached.flatMap((at) => model.truths(at)) : []);
    return ways.size === 1 ? [{ line, always: ways.has(1) }] : [];
  });
  return { unreached, conditions };
}
