import { parseFormula } from '@moped/languages';
import { Diagnostics, LimitError, SourceText } from '@moped/system';
import { describe, expect, test } from 'vitest';
import { HoaParser } from '../src/automata/hoa/grammar.js';
import { ClaimParser } from '../src/automata/never-claim/grammar.js';
import { FormulaParser, parseByGrammar } from '../src/formulas/formula-parser.js';
import { complaintOf, shapeOf } from './formula-text.js';

function parse(text, dialect = 'ltl', precedence = 'textbook') {
  const diagnostics = new Diagnostics();
  const tree = parseFormula(new SourceText('formula', text), dialect, precedence, diagnostics);
  return { tree, warnings: diagnostics.items.map(({ message }) => message) };
}
const shape = (text, ...options) => shapeOf(parse(text, ...options).tree, text);

test.each([FormulaParser, ClaimParser, HoaParser])('grammar %# is unambiguous', (Parser) => {
  expect(() => new Parser({ validate: true })).not.toThrow();
});

describe('shapes', () => {
  test.each([
    ['[ ]<>a', '(G (F a))'],
    ['a /\\ b & c \\/ d | e', '(|| (&& a b c) d e)'],
    ['a U b V c W d M e R f', '(U a (R b (W c (M d (R e f)))))'],
    ['!a U X b && c', '(&& (U (! a) (X b)) c)'],
    ['a -> b -> c <-> d', '(<-> (-> a (-> b c)) d)'],
    ['a && (b && c)', '(&& a b c)'],
    ['GF p && XX!q', '(&& (G (F p)) (X (X (! q))))'],
    ['<>GF U XX', '(U (F GF) XX)'],
    ['F "F" U p:F || G:x', '(|| (U (F F) p:F) G:x)'],
    ['A U E', '(U A E)'],
    ['true -> "true" || false', '(-> ⊤ (|| true ⊥))'],
    ['<>(a.b && c$$f && f:14 && 1)', '(F (&& a.b c$$f f:14 1))'],
    ['{ {x} & (y } U f:{a<b&&"c"}', '(U condition={ {x} & (y } f:{a<b&&"c"})'],
    ['stack(a (b|{)})*) && stack', '(&& stack=stack(a (b|{)})*) stack)'],
  ])('LTL %s', (text, expected) => expect(shape(text)).toBe(expected));

  test.each([
    ['[]p && q', '(G (&& p q))'],
    ['![]p || q -> r', '(-> (! (G (|| p q))) r)'],
    ['a && b U c U d', '(U (U (&& a b) c) d)'],
    ['a -> b -> c', '(-> (-> a b) c)'],
    ['a && X b U c', '(&& a (X (U b c)))'],
  ])("Moped's precedence %s", (text, expected) => expect(shape(text, 'ltl', 'moped')).toBe(expected));

  test.each([
    ['error:E', 'error:E'],
    ['E && !F || X || U', '(|| (&& E (! F)) X U)'],
    ['14', '14'],
    ['p : s', 'p:s'],
  ])('target %s', (text, expected) => expect(shape(text, 'target')).toBe(expected));

  test.each([
    ['AG EF main1', '(A (G (E (F main1))))'],
    ['E[a U b] -> AX c', '(-> (E (U a b)) (A (X c)))'],
    ['A[]p && E<>q', '(&& (A (G p)) (E (F q)))'],
    ['A(GF p:E) || EGF "A"', '(|| (A (G (F p:E))) (E (G (F A))))'],
  ])('CTL* %s', (text, expected) => expect(shape(text, 'ctl')).toBe(expected));
});

describe("the warning about Moped's reading", () => {
  test('shows both readings', () => {
    expect(parse('[]p && q').warnings).toEqual(["this is read as '([]p) && q', but Moped 1.0.15 reads '[](p && q)'"]);
  });

  test.each(['<>a || b', 'a U b U c', 'a -> b -> c', '!X a U !b && c'])('gives unambiguous readings of %s', (text) => {
    const [, ours, theirs] = /as '(.*)', but .* reads '(.*)'/.exec(parse(text).warnings[0]);
    expect([shape(ours), shape(theirs)]).toEqual([shape(text), shape(text, 'ltl', 'moped')]);
    expect([...parse(ours).warnings, ...parse(theirs).warnings]).toEqual([]);
  });

  test.each(['[](a -> (!b U c))', '[]a -> <>b', 'a && (b && c) && d', 'G p && q', '[]{x} && q', '[]p & q'])(
    'is absent for %s',
    (text) => expect(parse(text).warnings).toEqual([]),
  );

  test('is absent once that reading is chosen', () => expect(parse('[]p && q', 'ltl', 'moped').warnings).toEqual([]));
});

test.each([
  ['', 'ltl', /^1:1 expected a formula, found the end/],
  ['[](a -> ', 'ltl', /^1:6 expected a formula/],
  ['[](a', 'ltl', /^1:4 expected '\)'/],
  ['a)', 'ltl', /^1:2 .*closes nothing/],
  ['a b', 'ltl', /^1:3 expected an operator, found 'b'/],
  ['<>F', 'ltl', /^1:3 .*write "F"/],
  ['[]!M', 'ltl', /^1:4 .*write "M"/],
  ['[](x == 1)', 'ltl', /^1:6 .*goes in braces/],
  ['[](x != 1)', 'ltl', /^1:6 .*goes in braces/],
  ['a => b', 'ltl', /^1:3 .*write '->'/],
  ['a and b', 'ltl', /^1:3 .*write '&&'/],
  ['not a', 'ltl', /write '!'/],
  ['<>{x', 'ltl', /^1:3 this '\{' is never closed/],
  ['<>stack(a', 'ltl', /^1:3 this 'stack\(' is never closed/],
  ['<>stack(a, b)', 'ltl', /^1:10 .*by spaces/],
  ['AG p', 'ltl', /need --ctl/],
  ['E[a U b]', 'ltl', /need --ctl/],
  ['<>p', 'target', /^1:1 .*without -r/],
  ['G p', 'target', /without -r/],
  ['a U b', 'target', /^1:3 .*without -r/],
  ['p:', 'target', /^1:2 .*a name on each side/],
  ['E[a U b)', 'ctl', /^1:8 expected '\]', found '\)' \| is '\]' missing/],
  ['EF E', 'ctl', /write "E"/],
])('%j as %s is refused', (text, dialect, complaint) => {
  expect(complaintOf(() => parse(text, dialect))).toMatch(complaint);
});

describe('size', () => {
  test.each([
    ['parentheses', `${'('.repeat(100_000)}a${')'.repeat(100_000)}`],
    ['negations', `${'!'.repeat(100_000)}a`],
    ['letters', `${'X'.repeat(100_000)} a`],
    ['untils', `${'a U '.repeat(100_000)}a`],
  ])('100,000 nested %s exceed the limit', (_, text) => expect(() => parse(text)).toThrow(LimitError));

  test('nesting up to the limit is read', () => {
    expect(parse(`${'X('.repeat(500)}a${')'.repeat(500)}`).tree.operator).toBe('X');
  });

  test("a long conjunction is flat, though Moped's reading of it is deep", () => {
    const { tree, warnings } = parse(Array(100_000).fill('[]a').join(' && '));
    expect(tree.operands).toHaveLength(100_000);
    expect(warnings[0].length).toBeLessThan(1000);
  });
});

test.each(['x', 'T', 'U', 'GF', 'stack', 'true', 'false', 'true_', '_1', 'SLIC_ERROR'])(
  'the target %s is what the grammar makes of it',
  (text) => {
    const given = [new SourceText('target', text), 'target', 'textbook', new Diagnostics()] as const;
    expect(parseFormula(...given)).toEqual(parseByGrammar(...given));
  },
);
