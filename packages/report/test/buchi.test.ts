import { Diagnostics } from '@moped/system';
import { describe, expect, test } from 'vitest';
import { automatonOf } from '../../checker/src/properties/formula-tools.js';
import { readProperty } from '../../checker/src/properties/property.js';
import { atomText } from '../../languages/src/formulas/tree.js';
import { randomInts, randomWord } from '../../ltl/test/random.js';
import { renderBuchi, renderWord } from '../src/buchi.js';

const render = (formula, format) => [...renderBuchi(automatonOf(formula), format)].join('');
const read = (query) => readProperty(query, 'textbook', new Diagnostics(), () => {});
const keysOf = ({ atoms }) => atoms.map((atom) => `${atom.tree.kind} ${atomText(atom)}`);

describe.each(['hoa', 'never'])('%s reads back', (format) => {
  test.each([
    'true',
    'false',
    'G(a -> F(b | c & X d))',
    'GF a & GF b & FG c',
    '"F" U ("true" | 1 | skip)',
    '(p:F W {a<b&&"c\\"}) & X(stack(a .*) | "x */ y")',
    'f:{a"b} U ("{x" | "stack(a)" | "p : s")',
  ])('%s', (formula) => {
    const original = read({ kind: 'ltl', formula: `!(${formula})` });
    const copy = read({ kind: 'automaton', text: render(formula, format) });
    const [before, after] = [keysOf(original), keysOf(copy)];
    expect(after.toSorted()).toEqual(before.toSorted());
    const renumber = (letter) => new Set([...letter].map((atom) => after.indexOf(before[atom])));
    const below = randomInts(1);
    for (let round = 0; round < 100; round++) {
      const { stem, loop } = randomWord(below, before.length);
      const isAccepted = copy.isViolatedBy({ stem: stem.map(renumber), loop: loop.map(renumber) });
      expect(isAccepted).toBe(original.isViolatedBy({ stem, loop }));
    }
  });
});

test("a never claim has Spin's labels", () => {
  expect(render('<>a', 'never')).toBe(
    'never { /* <>a */\nT0_init:\n\tif\n\t:: (!a) -> goto T0_init\n\t:: (a) -> goto accept_S1\n\tfi;\n' +
      'accept_S1:\n\tif\n\t:: (1) -> goto accept_S1\n\tfi;\n}\n',
  );
});

test('propositions stay text in DOT', () => {
  expect(render('G {a<b&&"c"}', 'dot')).toContain('n0 -> n0 [label="{a<b&amp;&amp;\\"c\\"}"];');
});

test('a word has a letter on each line', () => {
  const text = [...renderWord({ stem: [['a', 'b']], loop: [[], ['b']] })].join('');
  expect(text).toBe('\n--- START ---\n{a, b}\n\n--- LOOP ---\n{}\n{b}\n');
});
