import { cached, type Meter, PRICES, type Work } from '@moped/system';
import { inTurns } from '../counting/search.js';
import type { Local } from '../stepping/locals.js';
import { FREE } from '../stepping/merging.js';
import type { ThreadSemantics, Transaction } from '../stepping/thread-semantics.js';
import { beginnings, type Covered, mayMeetTarget, wordsAfter } from './covered.js';

interface Marking {
  /** Of `words` and `holder`. */
  readonly key: string;
  readonly words: readonly number[];
  /** The thread that keeps the others from moving. */
  readonly holder: Local | undefined;
  /** How many threads wait with each local. Infinity stands for as many as one likes. */
  readonly counts: Map<Local, number>;
  readonly parent: Marking | undefined;
}

function markingOf(
  words: readonly number[],
  holder: Local | undefined,
  added: readonly Local[],
  parent?: Marking,
): Marking {
  const counts = new Map(parent?.counts);
  for (const local of added) counts.set(local, (counts.get(local) ?? 0) + 1);
  return { key: `${holder?.id} ${words}`, words, holder, counts, parent };
}

function markingAfter(parent: Marking, mover: Local, transaction: Transaction): Marking {
  const { local, lock, children = [] } = transaction;
  const added = lock === FREE && local.top ? [local, ...children] : children;
  const marking = markingOf(wordsAfter(parent.words, transaction), lock === FREE ? undefined : local, added, parent);
  if (parent.holder) return marking;
  const left = (marking.counts.get(mover) as number) - 1;
  if (left > 0) marking.counts.set(mover, left);
  else marking.counts.delete(mover);
  return marking;
}

function coveredBy({ words, holder, counts }: Marking): Covered {
  return { words, locals: [...counts.keys(), ...(holder ? [holder] : [])] };
}

/** Karp and Miller's tree. It is exact without broadcasts, and ends without recursion. */
export function* proveByCoverability(semantics: ThreadSemantics, meter: Meter): Work<Covered[] | undefined> {
  const known = new Map<string, Marking[]>();
  const open: Marking[] = [];
  let mayFail = false;
  const covers = (large: Marking, small: Marking) => {
    meter.spend(PRICES.moveInProof);
    for (const [local, count] of small.counts) if ((large.counts.get(local) ?? 0) < count) return false;
    return true;
  };
  const add = (marking: Marking) => {
    const { key, counts, parent } = marking;
    const siblings = cached(known, key, () => []);
    if (siblings.some((sibling) => covers(sibling, marking))) return;
    for (let earlier = parent; earlier; earlier = earlier.parent) {
      meter.spend(1);
      if (earlier.key !== key || !covers(marking, earlier)) continue;
      for (const [local, count] of counts)
        if (count > (earlier.counts.get(local) ?? 0)) counts.set(local, Number.POSITIVE_INFINITY);
    }
    mayFail ||= mayMeetTarget(semantics, coveredBy(marking));
    known.set(key, [...siblings.filter((sibling) => !covers(marking, sibling)), marking]);
    open.push(marking);
  };
  let [hasBegun, next] = [false, 0];
  yield* inTurns(semantics, meter, () => {
    for (const { words, first } of hasBegun ? [] : beginnings(semantics))
      add(first.isInit ? markingOf(words, first, []) : markingOf(words, undefined, [first]));
    hasBegun = true;
    const marking = open[next];
    if (marking && known.get(marking.key)?.includes(marking)) {
      const { words, holder, counts } = marking;
      for (const mover of holder ? [holder] : counts.keys()) {
        for (const transaction of mover.top ? semantics.options.get(words, mover).transactions : []) {
          mayFail ||= transaction.fails;
          add(markingAfter(marking, mover, transaction));
        }
      }
    }
    return !mayFail && ++next < open.length;
  });
  return mayFail ? undefined : [...known.values()].flat().map(coveredBy);
}
