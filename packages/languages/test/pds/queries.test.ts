import { Diagnostics, FALSE, NONE, SourceText, TRUE } from '@moped/system';
import { expect, test } from 'vitest';
import { brief, evaluate, load } from './support.js';

const model = load(`global bool g; local (main) int n(2); local (p) bool n, m;
  (p <main>) atoms main early, any  ATOMS done any
  p <main> --> q <p done done>  r <done> --> r <> (false)`);
const names = ({ control, symbol }) =>
  `${model.controlName(control)}:${symbol === NONE ? '' : model.describeSymbol(symbol).name}`;
const heads = [0, 1, 2].flatMap((control) => [0, 1, 2, NONE].map((symbol) => ({ control, symbol })));

function ask(name) {
  const diagnostics = new Diagnostics();
  const set = model.proposition(name, undefined, diagnostics);
  const holding = set && heads.filter(({ control, symbol }) => set.conditionAt(control, symbol) === TRUE).map(names);
  if (set) expect([...set.heads()].map(names).sort()).toEqual(holding.toSorted());
  return { holding: holding?.join(' '), said: diagnostics.items.map((item) => `${item.severity}: ${brief(item)}`) };
}

test.each([
  ['q', 'q:main q:p q:done q:'],
  ['done', 'p:done q:done r:done'],
  ['p', 'p:main p:p p:done p: q:p r:p'],
  ['any', 'p:main p:done q:main q:done r:main r:done'],
  ['r:main', 'r:main'],
])('the proposition %s', (name, holding) => expect(ask(name)).toEqual({ holding, said: [] }));

test('an absent name is a warning in a head, and an error elsewhere', () => {
  expect(ask('p:mian')).toEqual({ holding: '', said: [expect.stringMatching(/^warning: .*did you mean 'main'/)] });
  expect(ask('earl')).toEqual({
    holding: undefined,
    said: ["error: unknown proposition 'earl' | did you mean 'early'?"],
  });
});

test('hidden symbols do not occur', () => {
  expect([0, 1, 2, 3].map((symbol) => model.occurs(symbol, 'top'))).toEqual([true, true, true, false]);
  expect([2, 3, NONE].map((symbol) => model.isHidden(1, symbol))).toEqual([false, true, false]);
});

function condition(text) {
  const diagnostics = new Diagnostics();
  const found = model.condition(
    new SourceText('query', `<>${text} U x`),
    { start: 2, end: 2 + text.length },
    diagnostics,
  )?.holdsAt;
  const whenAllOne =
    found && [0, 1, 2, NONE].map((symbol) => found(symbol) !== FALSE && Boolean(evaluate(found(symbol), () => 1n)));
  return { whenAllOne, said: diagnostics.items.map(brief) };
}

test.each([
  ['{g}', [true, true, true, true]],
  ['{g | !m}', [false, true, false, false]],
  ['{n + 1 = 2}', [true, false, false, false]],
])('%s is false where its locals are out of scope', (text, whenAllOne) => {
  expect(condition(text)).toEqual({ whenAllOne, said: [] });
});

test.each([
  ['{gg}', "1:4 unknown variable 'gg'"],
  ["{g'}", "1:4 'g' cannot have a prime here"],
  ['{g &}', '1:7 expected a variable'],
])('%s is reported', (text, message) => {
  expect(condition(text)).toEqual({ whenAllOne: undefined, said: [expect.stringContaining(message)] });
});
