import type { Claim, Invariant } from '@moped/pushdown';
import {
  cached,
  FALSE,
  type HeadSet,
  NONE,
  type PushdownSystem,
  rulesAt,
  rulesByHead,
  TripleIndex,
} from '@moped/system';
import { predicateOf } from './predicates.js';
import type { Semantics } from './semantics.js';
import { apply, ENTRY, NOW, type Snapshot } from './smt.js';

/** The values with which a callee returns. */
export const EXIT: Snapshot = { globals: 'G1', locals: 'L1' };

/** For all values, the premises imply the conclusion. */
export interface Obligation {
  readonly kind: 'initial' | 'step' | 'call' | 'return' | 'pop' | 'target';
  /** The rule that it is about, if any. */
  readonly rule?: number;
  readonly premises: readonly string[];
  readonly conclusion: string;
}

/** That no configuration of a system which can be reached is a marked one. */
export interface Statement {
  readonly system: PushdownSystem;
  readonly marked: HeadSet;
}

/** Together these prove the statement, whatever the invariant claims and whichever contexts it names. */
export function* obligationsOf(
  { system, marked }: Statement,
  { root, claims, callees }: Invariant,
  semantics: Semantics,
): Iterable<Obligation> {
  const { rules, start } = system;
  const index = rulesByHead(system);
  const heads = new TripleIndex();
  const summaries = new Map<number, Claim[]>();
  for (const claim of claims) {
    heads.intern(claim.context, claim.control, claim.symbol);
    if (claim.symbol === NONE) cached(summaries, claim.context, () => []).push(claim);
  }
  const holds = (context: number, control: number, symbol: number, entry: Snapshot, now: Snapshot) => {
    const claim = claims[heads.find(context, control, symbol)];
    return claim ? apply(predicateOf(claim), entry, now) : 'false';
  };

  function* preservation(claim: Claim, rule: number): Iterable<Obligation> {
    const [control, symbol, returnSymbol] = [rules.nextControl[rule], rules.nextSymbol[rule], rules.savedSymbol[rule]];
    const { condition, next, saved } = semantics.firingOf(rule);
    const premises = [apply(predicateOf(claim)), condition];
    if (returnSymbol === NONE) {
      const conclusion = holds(claim.context, control, symbol, ENTRY, next);
      yield { kind: symbol === NONE ? 'pop' : 'step', rule, premises, conclusion };
      return;
    }
    const callee = callees.get(rule) as number;
    yield { kind: 'call', rule, premises, conclusion: holds(callee, control, symbol, next, next) };
    for (const summary of summaries.get(callee) ?? []) {
      const returns = apply(predicateOf(summary), next, EXIT);
      const conclusion = holds(claim.context, summary.control, returnSymbol, ENTRY, { ...EXIT, locals: saved });
      yield { kind: 'return', rule, premises: [...premises, returns], conclusion };
    }
  }

  const initially = holds(root, start.control, start.symbol, NOW, NOW);
  yield { kind: 'initial', premises: [semantics.condition(system.initial)], conclusion: initially };
  for (const claim of claims)
    if (claim.symbol !== NONE)
      for (const rule of rulesAt(index, claim.control, claim.symbol)) yield* preservation(claim, rule);

  let isTargetClaimed = false;
  for (const claim of claims) {
    // Only the bottom frame's summaries stand for configurations: those with an empty stack.
    if (claim.symbol === NONE && claim.context !== root) continue;
    const condition = marked.conditionAt(claim.control, claim.symbol);
    if (condition === FALSE) continue;
    isTargetClaimed = true;
    yield {
      kind: 'target',
      premises: [apply(predicateOf(claim)), semantics.condition(condition)],
      conclusion: 'false',
    };
  }
  // The invariant is false at every head of the target.
  if (!isTargetClaimed) yield { kind: 'target', premises: ['false'], conclusion: 'false' };
}
