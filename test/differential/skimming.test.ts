import { isDeepStrictEqual } from 'node:util';
import { about, Diagnostics, InputError, LimitError, SourceText, variablesOf } from '@moped/system';
import { expect, test } from 'vitest';
import { lowerProgram } from '../../packages/languages/src/bp/reader.js';
import { randomSubject } from '../naive/families.js';
import { mutated } from '../naive/mutate.js';
import { seededTest } from './campaign.js';

const lower = (text, skims, diagnostics = new Diagnostics()) =>
  lowerProgram(new SourceText('test.bp', text), { diagnostics, defines: new Map() }, { skims });

/** All that reading gives, in a form that does not depend on what is shared. */
function reading(text, skims) {
  const diagnostics = new Diagnostics();
  try {
    const { system, describeSymbol, failingAssertions } = lower(text, skims, diagnostics);
    const { symbol, nextSymbol, savedSymbol, action, count } = system.rules;
    const rules = Array.from({ length: count }, (_, rule) => {
      const { writes, constraints } = system.actions[action[rule]];
      const parts = new Set(
        constraints.map((constraint) =>
          JSON.stringify(constraint, (_, value) => (value instanceof Set ? [...value] : value)),
        ),
      );
      return [symbol[rule], nextSymbol[rule], savedSymbol[rule], writes, [...parts].sort()];
    });
    const symbols = Array.from(system.scopeOf, (scope, at) => [
      describeSymbol(at),
      system.scopes[scope],
      failingAssertions.conditionAt(0, at),
    ]);
    return { rules, symbols, globals: system.globals, notes: diagnostics.items };
  } catch (error) {
    if (error instanceof InputError || error instanceof LimitError) return { errors: error.diagnostics };
    throw error;
  }
}

const seen = { refused: 0, deferring: 0 };

seededTest(
  'skimming changes neither the system nor a message',
  1500,
  (random) => {
    const { text } = randomSubject(random, 'Boolean Programs');
    const variants = [text, mutated(random, text), mutated(random, text)];
    return variants.filter((variant) => {
      const skimmed = reading(variant, true);
      if (skimmed.errors) seen.refused++;
      else if (lower(variant, true).system.actions.some(({ constructor: { name } }) => name === 'StatementAction'))
        seen.deferring++;
      return !isDeepStrictEqual(skimmed, reading(variant, false));
    });
  },
  () => expect(Math.min(seen.refused, seen.deferring)).toBeGreaterThan(200),
);

seededTest(
  'an action about some variables has all its writes and constraints over them',
  300,
  (random) => {
    const { text } = randomSubject(random, 'Boolean Programs');
    const { actions, globals, scopes } = lower(text, true).system;
    const wanted = new Set([...globals, ...scopes.flat()].filter(() => random.chance(0.5)));
    const over = ({ writes, constraints }) => [
      writes.filter((variable) => wanted.has(variable)),
      new Set(
        constraints
          .map(({ condition }) => condition)
          .filter(
            (condition) =>
              variablesOf(condition).length > 0 && variablesOf(condition).every((variable) => wanted.has(variable)),
          ),
      ),
    ];
    return actions.every((action) => isDeepStrictEqual(over(about(action, wanted)), over(action))) ? [] : [text];
  },
  () => {},
);

test('a definition that only the grammar reads leaves the others to the skimmer', () => {
  const text = 'decl g; void f() begin decl x := g; g := x; end void main() begin g := !g; f(); end';
  const { actions, rules, start } = lower(text, true).system;
  const isDeferred = (symbol) => actions[rules.action[rules.symbol.indexOf(symbol)]].about !== undefined;
  expect([isDeferred(0), isDeferred(start.symbol)]).toEqual([false, true]);
});
