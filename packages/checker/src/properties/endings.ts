import {
  and,
  cached,
  constant,
  Effects,
  type Expression,
  equal,
  FALSE,
  type HeadSet,
  type Layer,
  type Model,
  NONE,
  not,
  or,
  reference,
  referencesOf,
  rulesAt,
  rulesByHead,
  type StackTest,
  stackTestsOf,
  TRUE,
} from '@moped/system';
import { allHeads } from './propositions.js';

/** The stack tests on which it depends whether a run ends. */
export function endingTests(model: Model): StackTest[] {
  const tests = new Set<StackTest>();
  for (let rule = 0; model.appliesWhen && rule < model.system.rules.count; rule++)
    for (const test of stackTestsOf(model.appliesWhen(rule))) tests.add(test);
  return [...tests];
}

/** Where runs end: with an empty stack, where a program halts or, outside programs, where no rule applies. */
export function endings(layer: Layer): HeadSet {
  const { model } = layer;
  const halts = (_: number, symbol: number) => constant(model.haltsAt?.(layer.modelSymbol(symbol)) ?? false);
  const stuck = model.isProgram ? halts : stuckHeads(layer);
  return {
    conditionAt: (control, symbol) =>
      layer.isHidden(control, symbol) ? FALSE : symbol === NONE ? TRUE : stuck(control, symbol),
    heads: layer.heads ?? (() => allHeads(model)),
  };
}

/** By head with a symbol, the values with which no rule applies. */
export function stuckHeads(layer: Layer): HeadSet['conditionAt'] {
  const { model, system } = layer;
  const index = rulesByHead(system);
  const possibilities = new Map<object, Expression>();
  const known = new Map<string, Expression>();

  function canFire(rule: number): Expression {
    const { constraints } = system.actions[system.rules.action[rule]];
    if (constraints.length === 0 || (model.isProgram && constraints.every(({ defines }) => defines))) return TRUE;
    const effect = Effects.of(system).ofRule(rule);
    return cached(possibilities, effect, () => {
      // Once a statement's checks have passed, its assignments can be made.
      const others = and(constraints.flatMap(({ condition, defines, update }) => (defines || update ? [] : condition)));
      if (model.isProgram && referencesOf(others).every(({ copy }) => copy === 'current')) return others;
      const operand = and(constraints.map(({ condition }) => condition));
      const later = referencesOf(operand).filter(({ copy }) => copy !== 'current');
      if (later.length === 0) return operand;
      const kept = later
        .filter((each) => effect.placeOf(each) === 'before')
        .map((each) => equal(each, reference(each.variable)));
      return {
        kind: 'possible',
        operand: and([operand, ...kept]),
        scopes: { next: effect.next ?? [], saved: effect.saved ?? [] },
      };
    });
  }

  const applies = (rule: number, symbol: number) =>
    and([canFire(rule), layer.decide(model.appliesWhen?.(layer.modelRule(rule)) ?? TRUE, symbol)]);
  return (control, symbol) => {
    const stuck = not(or(rulesAt(index, control, symbol).map((rule) => applies(rule, symbol))));
    return stuck.kind === 'constant' ? stuck : cached(known, `${control} ${symbol}`, () => stuck);
  };
}
