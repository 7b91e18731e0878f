import { NONE, type PushdownSystem, rulesByHead } from '@moped/system';

/**
 * Does a rule stay among the procedures that a witness runs through, and those that they call? A real witness often
 * has to take another branch than a spurious one, and so to make other calls.
 */
export function isNear(system: PushdownSystem, witness: Iterable<number>): (rule: number) => boolean {
  const { control, symbol, nextControl, nextSymbol, savedSymbol } = system.rules;
  const index = rulesByHead(system);
  const inSameFrames = new Set<number>();
  const include = (first: number) => {
    for (let rule = first; rule !== NONE; rule = index.next(rule)) inSameFrames.add(rule);
  };
  for (const rule of witness) include(index.first(control[rule], symbol[rule]));
  const entries = new Set<number>();
  for (const rule of inSameFrames) {
    const isCall = savedSymbol[rule] !== NONE;
    if (isCall) entries.add(nextSymbol[rule]);
    const continuing = isCall ? savedSymbol[rule] : nextSymbol[rule];
    if (continuing !== NONE) include(index.first(nextControl[rule], continuing));
  }
  return (rule) => savedSymbol[rule] === NONE || entries.has(nextSymbol[rule]);
}
