import { findPath, isControl, type Saturated } from '@moped/pushdown';
import { cached, decideStackTests, FALSE, NONE, type StackTest, TRUE } from '@moped/system';
import { solve } from '../answer.js';
import type { ModelSource, Options } from '../api/request.js';
import type { CheckpointReport } from '../api/sets.js';
import { Inquiry } from '../inquiry.js';
import { Propositions } from '../properties/propositions.js';
import { subjectOf } from '../properties/reading.js';

/** Finds the `stack(…)` conditions of a model that could be removed (Schwoon 2002, 6.5). Throws as `check` does. */
export function redundantChecks(source: string | ModelSource, options: Options = {}): CheckpointReport {
  return Inquiry.run(source, options, (inquiry) => {
    const { meter, diagnostics } = inquiry;
    const propositions = new Propositions(inquiry.model, diagnostics);
    const model = subjectOf(inquiry, propositions);
    const layer = decideStackTests(model, propositions.tests, meter);
    const strategy = { ...options, method: 'post', abstraction: false, inlining: false, keepsSymbols: true } as const;
    const marked = { conditionAt: () => FALSE, heads: () => [] };
    const { automaton } = (solve(inquiry, findPath, layer, { marked, strategy }).saturated as Saturated).saturation;

    const testsAt = new Map<string, StackTest[]>();
    const outcomes = new Map<StackTest, Set<boolean>>();
    for (const [test, heads] of model.checkpoints) {
      outcomes.set(test, new Set());
      for (const { control, symbol } of heads) cached(testsAt, `${control} ${symbol}`, () => []).push(test);
    }
    for (let transition = 0; transition < automaton.count; transition++) {
      const [control, symbol] = [automaton.from(transition), automaton.symbol(transition)];
      if (!isControl(control) || symbol === NONE) continue;
      for (const test of testsAt.get(`${layer.modelControl(control)} ${layer.modelSymbol(symbol)}`) ?? [])
        outcomes.get(test)?.add(layer.decide(test, symbol) === TRUE);
    }
    const checks = [...outcomes]
      .map(
        ([{ location }, seen]) =>
          ({
            location,
            outcome: seen.size === 2 ? 'needed' : seen.size === 0 ? 'unreached' : seen.has(true) ? 'always' : 'never',
          }) as const,
      )
      .sort((a, b) => a.location.line - b.location.line || a.location.column - b.location.column);
    return { checks, notes: diagnostics.items, statistics: inquiry.statistics() };
  });
}
