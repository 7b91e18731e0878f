import { pollNow } from '@moped/system';
import { Rejection } from './rejection.js';

/** Where rules of different weights can make one step, any choice among them may give the stated total. */
export function requireWeight(stated: bigint, choices: readonly (readonly bigint[])[]): void {
  let least = 0n;
  const surcharges: Set<bigint>[] = [];
  for (const weights of choices) {
    const [lightest] = weights.toSorted((a, b) => Number(a - b));
    least += lightest;
    if (weights.length > 1) surcharges.push(new Set(weights.map((weight) => weight - lightest)));
  }
  const wanted = stated - least;
  const sums = new Set([0n]);
  for (const extras of surcharges) {
    if (sums.has(wanted)) return;
    pollNow();
    for (const sum of [...sums]) for (const extra of extras) if (sum + extra <= wanted) sums.add(sum + extra);
  }
  if (!sums.has(wanted)) throw new Rejection(`the stated weight is ${stated}, but the steps up to here weigh ${least}`);
}
