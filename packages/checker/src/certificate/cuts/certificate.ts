import type { CutInvariant } from '@moped/pushdown';
import { cached, type Layer, Lists, NONE, type PushdownSystem, type Scope } from '@moped/system';
import type { Statement } from '../obligations.js';
import { describeHead, headingOf } from '../remarks.js';
import { Block, type Setting } from './block.js';
import { defineClaim, keyOf } from './claims.js';

/** A certificate from an invariant at loop heads, entries and exits. `layer` only names things in comments. */
export function* writeCutCertificate(statement: Statement, invariant: CutInvariant, layer: Layer): Generator<string> {
  const { claims } = invariant;
  const named = new Map(
    claims.map((claim, at) => [keyOf(claim), { claim, name: `${claim.symbol === NONE ? 'summary' : 'at'}${at}` }]),
  );
  const exits = claims.filter(({ symbol }) => symbol === NONE);
  const setting: Setting = {
    ...statement,
    invariant,
    claimAt: (place) => named.get(keyOf(place)),
    exitsOf: ({ control, symbol }) =>
      exits.filter(({ entry }) => entry?.control === control && entry.symbol === symbol),
    writtenBy: writtenGlobals(statement.system),
  };
  const hasQuantifiers = claims.some(({ cases }) => cases.some(({ hidden }) => hidden.length > 0));
  yield `${headingOf(layer)}(set-logic ${hasQuantifiers ? 'BV' : 'QF_BV'})\n`;
  yield '\n; The invariant at loop heads, and at the entries and exits of calls that are not followed in place.\n';
  yield '; It is false at those that are not listed.\n';
  for (const { claim, name } of named.values()) {
    const remark =
      claim.symbol === NONE && claim.entry
        ? `the exit of ${describeHead(layer, claim.entry)}`
        : describeHead(layer, claim);
    yield defineClaim(name, claim, remark);
  }
  yield "\n; The obligations, from the model's rules. Each says that a path from a claim breaks another, or meets the target.\n";
  for (const claim of [undefined, ...claims.filter(({ symbol }) => symbol !== NONE)]) {
    const remark = claim ? `from ${named.get(keyOf(claim))?.name}` : 'from the start';
    yield `(push 1) ; ${remark}\n${new Block(setting).write(claim)}(check-sat) (pop 1)\n`;
  }
}

function writtenGlobals({ rules, actions, symbolCount }: PushdownSystem): (symbol: number) => Scope {
  const rulesOf = Lists.grouping(symbolCount, rules.count, (rule) => rules.symbol[rule]);
  const known = new Map<number, Scope>();
  return (entry) =>
    cached(known, entry, () => {
      const symbols = new Set([entry]);
      const used = new Set<number>();
      for (const symbol of symbols)
        for (const rule of rulesOf.items(symbol)) {
          used.add(rules.action[rule]);
          for (const next of [rules.nextSymbol[rule], rules.savedSymbol[rule]]) if (next !== NONE) symbols.add(next);
        }
      return [...new Set([...used].flatMap((action) => actions[action].writes.filter(({ isGlobal }) => isGlobal)))];
    });
}
