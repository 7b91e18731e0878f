import { cached, type Meter, PRICES, type Scope, type Work } from '@moped/system';
import { isMetBy, type ThreadInvariant } from '../question.js';
import { type Local, UNKNOWN } from '../stepping/locals.js';
import { FREE } from '../stepping/merging.js';
import type { ThreadSemantics, Transaction } from '../stepping/thread-semantics.js';
import { inTurns } from './search.js';

// Both proofs hold for any number of threads. They give the states that they have covered, or undefined if one may be a fault.

/** What all threads share: the globals, and the thread that keeps the others from moving. */
interface Shared {
  readonly key: string;
  readonly words: readonly number[];
  readonly holder: Local | undefined;
}

export interface Covered {
  readonly shared: Shared;
  readonly waiting: Iterable<Local>;
}

export function invariantOf(covered: readonly Covered[], { packing, program }: ThreadSemantics): ThreadInvariant {
  const known = (scope: Scope, values: readonly number[]) =>
    new Map(
      scope.flatMap((variable, at) =>
        values[at] === UNKNOWN ? [] : [[variable, program.codes.valueBehind(values[at])] as const],
      ),
    );
  const stackOf = ({ top }: Local) => {
    const stack = [];
    for (let frame = top; frame; frame = frame.below)
      stack.push({ symbol: frame.symbol, locals: known(program.localsOf(frame.symbol), frame.values) });
    return stack;
  };
  return covered.map(({ shared: { words, holder }, waiting }) => ({
    globals: known(program.system.globals, packing.unpack(words)),
    stacks: [...waiting, ...(holder ? [holder] : [])].map(stackOf),
  }));
}

function sharedOf(words: readonly number[], holder: Local | undefined): Shared {
  return { key: `${holder?.id} ${words}`, words, holder };
}

/** The shared state after a transaction, and the threads that wait in it and did not before. */
function after({ words }: Shared, { mask, written, local, lock, children = [] }: Transaction) {
  const next = words.map((bits, word) => (bits & ~mask[word]) | written[word]);
  const added = lock === FREE && local.top ? [local, ...children] : children;
  return { shared: sharedOf(next, lock === FREE ? undefined : local), added };
}

function beginnings({ stepper, packing }: ThreadSemantics) {
  return stepper.initialPoints().map(({ globals, children = [] }) => {
    const holder = children[0].isInit ? children[0] : undefined;
    return { shared: sharedOf(packing.pack(globals), holder), added: holder ? [] : children };
  });
}

/** Could some of these threads together, or none, be in the target? */
function mayMeetTarget(
  { question, letters, stepper }: ThreadSemantics,
  { words, holder }: Shared,
  waiting: Iterable<Local>,
) {
  if (question.kind !== 'reach') return false;
  const possible = new Set([0n]);
  for (const letter of new Set([...waiting, holder ?? []].flat().map((local) => letters.get(words, local))))
    for (const other of [...possible]) possible.add(letter | other);
  const [ended] = stepper.locals.all;
  // The letter without any atom needs a thread of which no atom holds.
  if (![...waiting, holder ?? ended].some((local) => letters.get(words, local) === 0n)) possible.delete(0n);
  return [...possible, letters.get(words, ended)].some((letter) => isMetBy(question, letter));
}

/** A thread-modular invariant: for each shared state, the locals that any thread may have with it. */
export function* proveModularly(semantics: ThreadSemantics, meter: Meter): Work<Covered[] | undefined> {
  const invariant = new Map<string, { shared: Shared; waiting: Set<Local> }>();
  const open = new Set<string>();
  let mayFail = false;
  const add = (shared: Shared, locals: Iterable<Local>) => {
    if (!invariant.has(shared.key)) open.add(shared.key);
    const { waiting } = cached(invariant, shared.key, () => ({ shared, waiting: new Set<Local>() }));
    for (const local of locals) if (waiting.size < waiting.add(local).size) open.add(shared.key);
  };
  const close = (shared: Shared, waiting: readonly Local[]) => {
    mayFail ||= mayMeetTarget(semantics, shared, waiting);
    for (const mover of shared.holder ? [shared.holder] : waiting) {
      // A thread without a parent has no twin.
      const others = waiting.filter(({ origin }) => origin !== mover.origin || origin % 2 === 0);
      for (const transaction of mover.top ? semantics.options.get(shared.words, mover).transactions : []) {
        const { message, fails } = transaction;
        const next = after(shared, transaction);
        meter.spend(PRICES.moveInProof * (others.length + 4));
        mayFail ||= fails;
        add(next.shared, [
          ...next.added,
          ...(message ? others.flatMap((other) => semantics.receive(other, message)) : others),
        ]);
      }
    }
  };
  let current: string | undefined;
  yield* inTurns(semantics, meter, () => {
    if (invariant.size === 0) for (const { shared, added } of beginnings(semantics)) add(shared, added);
    if (current === undefined) [current] = open;
    const entry = invariant.get(current);
    open.delete(current);
    if (entry) close(entry.shared, [...entry.waiting]);
    current = undefined;
    return !mayFail && open.size > 0;
  });
  return mayFail ? undefined : [...invariant.values()];
}

interface Marking {
  readonly shared: Shared;
  /** How many threads wait with each local. Infinity stands for as many as one likes. */
  readonly counts: Map<Local, number>;
  readonly parent: Marking | undefined;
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
  const add = ({ shared, added }: { shared: Shared; added: readonly Local[] }, parent?: Marking, mover?: Local) => {
    const counts = new Map(parent?.counts);
    const change = (local: Local, by: number) => counts.set(local, (counts.get(local) ?? 0) + by);
    for (const local of added) change(local, 1);
    if (mover && change(mover, -1).get(mover) === 0) counts.delete(mover);
    const marking = { shared, counts, parent };
    const siblings = cached(known, shared.key, () => []);
    if (siblings.some((sibling) => covers(sibling, marking))) return;
    for (let earlier = parent; earlier; earlier = earlier.parent) {
      meter.spend(1);
      if (earlier.shared.key !== shared.key || !covers(marking, earlier)) continue;
      for (const [local, count] of counts)
        if (count > (earlier.counts.get(local) ?? 0)) counts.set(local, Number.POSITIVE_INFINITY);
    }
    mayFail ||= mayMeetTarget(semantics, shared, [...counts.keys()]);
    known.set(shared.key, [...siblings.filter((sibling) => !covers(marking, sibling)), marking]);
    open.push(marking);
  };
  let [hasBegun, next] = [false, 0];
  yield* inTurns(semantics, meter, () => {
    if (!hasBegun) for (const beginning of beginnings(semantics)) add(beginning);
    hasBegun = true;
    const marking = open[next];
    if (marking && known.get(marking.shared.key)?.includes(marking)) {
      const { shared, counts } = marking;
      for (const mover of shared.holder ? [shared.holder] : counts.keys()) {
        for (const transaction of mover.top ? semantics.options.get(shared.words, mover).transactions : []) {
          mayFail ||= transaction.fails;
          add(after(shared, transaction), marking, shared.holder ? undefined : mover);
        }
      }
    }
    return !mayFail && ++next < open.length;
  });
  return mayFail
    ? undefined
    : [...known.values()].flat().map(({ shared, counts }) => ({ shared, waiting: counts.keys() }));
}
