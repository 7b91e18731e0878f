import { InputError, LimitError, polling } from '@moped/system';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PdsGrammar } from '../../src/pds/grammar/grammar.js';
import { brief, contextWith, load, refusal } from './support.js';

const HEADER = 'global bool locked, a[2]; int x(2), wide(32);\nlocal (s) bool l;\n(p <s>)\n';
const rule = (expression) => `${HEADER}p <s> --> p <t> (${expression})`;

test('the grammar is unambiguous', () => expect(() => new PdsGrammar({ validate: true })).not.toThrow());

test.each([
  [rule('lokced'), "4:18 unknown variable 'lokced' | did you mean 'locked'?"],
  [rule("l'"), "4:18 'l' is not a local of 't'"],
  [rule("l''"), "4:18 this rule writes no symbol that l'' could belong to"],
  [rule("x'' = x"), "4:18 the global 'x' can have one prime at most | write x'"],
  [rule('x == 1'), "4:18 expected a condition, but found the integer 'x' | compare integers with '='"],
  [rule('l = true'), "4:18 expected an integer, but 'l' is a Boolean | for Booleans write '=='"],
  [rule('l == 1 & locked == 0'), "4:23 expected a condition, but found an integer | '==' binds more loosely than '&'"],
  [rule('a'), "4:18 the array 'a' needs an index"],
  [rule('l[0]'), "4:18 'l' is not an array"],
  [rule("a[0]'"), 'put the prime before the index'],
  [rule('A i (0, x) l'), "4:26 'x' is a variable, but a constant is needed here"],
  [rule('A i (1, 0) m'), "4:29 unknown variable 'm'"],
  [rule('l) & (l'), "a rule's whole expression stands in one pair of parentheses"],
  [rule('((l) l'), "4:23 expected ')', found 'l'"],
  [rule('a[(0]'), "4:22 expected ')', found ']'"],
  [rule('l -> l'), "write '=>' for implication"],
  [rule('stack(s .* ss)'), "4:29 unknown stack symbol 'ss' | did you mean 's'?"],
  [`${HEADER}p <s> --> p <t> "open`, '4:17 this label is not closed'],
  [`${HEADER}p <s> --> p <t> weight -1`, '4:24 a weight cannot be negative'],
  [`${HEADER}p <s*> --> p <t>`, "a rule with patterns takes the arrow '==>'"],
  [`${HEADER}p <s> --> p <t`, "4:14 expected '>', found the end of the input"],
  [`${HEADER}p <s | t> ==> p <> (l)`, "4:21 'l' is not a local of 't'"],
  [`${HEADER}(p <t>)`, '4:1 a second initial configuration'],
  [`${HEADER}global bool late;`, "4:13 'late' is declared too late"],
  ['global int x(N); (p <s>)', "1:14 unknown constant 'N' | define it, or pass -DN=…"],
  ['global int x; (p <s>)', 'give the number of bits'],
  ['global bool a[3,1]; (p <s>)', '1:17 an array cannot have -1 elements'],
  ['global bool b, b; (p <s>)', "1:16 'b' is declared twice"],
  ['local (s) bool a; local (s) bool b; (p <s>)', "1:26 's' already has locals"],
  ['define N 1 / 0 (p <s>)', '1:10 this constant has no value'],
  ['define N 1 global bool N; (p <s>)', "1:24 'N' is already a constant"],
  ['globl bool b; (p <s>)', "1:1 unknown word 'globl' | did you mean 'global'?"],
  ['// note\n(p <s>)', "comments start with '#' or '%'"],
  ["global bool g; (p (g') <s>)", "1:20 'g' cannot have a prime here"],
  ['p <s> --> p <t>\np <t> --> p <>\n', '1:1 the initial configuration must come before this'],
  ['# nothing\n', 'm.pds has no initial configuration'],
])('error %#', (text, expected) => {
  const error = refusal(text);
  expect(error).toBeInstanceOf(InputError);
  expect(brief(error.diagnostics[0])).toContain(expected);
});

test('one run reports several errors, each once', () => {
  const text = `${HEADER}p <s> --> p <t> (x = )\np <s> --> p <t> (A i (0, 9) y = i)\np <s> -> p <t>\np <s> --> p <t> (z)`;
  expect(refusal(text).diagnostics.map(({ location }) => location.line)).toEqual([4, 5, 6, 7]);
});

test('a faulty declaration does not make every use an error', () => {
  expect(refusal('global bool b int x(2);\n(p <s>) p <s> --> p <s> (b & x = 1)').diagnostics).toHaveLength(1);
});

test('warnings', () => {
  const context = contextWith({ SIZE: 1n, SIZF: 1n });
  load(`define SIZE 2 ${rule('a[2] | E i (0, 5) a[i]')}`, 'm.pds', context);
  expect(context.diagnostics.items.map(brief)).toEqual([
    '4:20 index 2 is outside a[0..1] | the element is false',
    "-DSIZF has no effect: m.pds never mentions 'SIZF' | did you mean 'SIZE'?",
  ]);
});

test.each([
  ['an array', 'global bool a[1000000000]; (p <s>)', 'at most 65536 elements'],
  ['an integer', 'global int x(100000); (p <s>)', 'at most 256 bits'],
  ['a state', 'global int a[4096](40); local (s) int b[4096](30); (p <s>)', 'more than 262144 bits'],
  ['a quantifier', rule('A i (0, 1000000000) l'), 'copies'],
  ['nested quantifiers', rule('A i (0, 999) A j (0, 999) A k (0, 999) l'), 'copies'],
  ['a constant shift', rule('x = (1 << 1000000000) + 1'), '4096 bits'],
  ['a variable shift', rule('x = (1 << wide) + 1'), '4096 bits'],
  ['a product', rule(`x = wide${' * wide'.repeat(200)}`), '4096 bits'],
  ['a number', rule(`x = ${'9'.repeat(1_000_000)}`), '4096 bits'],
  ['parentheses', rule(`${'('.repeat(100_000)}l${')'.repeat(100_000)}`), 'nested'],
  ['indices', rule(`${'a['.repeat(100_000)}0`), 'nested'],
  ['negations', rule(`${'!'.repeat(100_000)}l`), 'nested'],
  ['implications', rule(`l${' => l'.repeat(100_000)}`), 'nested'],
  ['a pattern', `${HEADER}p <${'s? '.repeat(5000)}> ==> p <>`, 'transitions'],
])('limit: %s', (_, text, expected) => {
  const error = refusal(text);
  expect(error).toBeInstanceOf(LimitError);
  expect(error.diagnostics[0]).toMatchObject({
    message: expect.stringContaining(expected),
    location: { file: 'm.pds' },
  });
});

test('nesting just below the limit works', () => {
  expect(load(rule(`${'(l == (locked | '.repeat(245)}l${'))'.repeat(245)}`)).system.rules.count).toBe(1);
});

test('a long expansion polls', () => {
  const context = contextWith();
  let polls = 0;
  const poll = () => {
    if (++polls > 20) throw new LimitError('stop');
  };
  expect(() => polling(poll, () => load(rule('A i (1, 900000) wide != i'), 'm.pds', context))).toThrow('stop');
});

test('a damaged model is loaded or refused, and nothing else', () => {
  const sound = `define N 2 global bool b[N]; int x(N); local g (s, t) int l[1,N](2);
    (p (x = 0) <s (l[1] < 2) t>) atoms s one, two
    p <s> --> q <t s t> "r" (A i (0, N-1) b'[i] == b[x / i] & l'''[1] = -{x << 1} | stack(.* [^t])) weight N
    q <(s | t)+ .> ==> p <s?> (x' = l[x])`;
  const pieces = sound.match(/\s+|\w+|[-=]+>|./g);
  const edits = fc.array(fc.tuple(fc.nat(pieces.length - 1), fc.constantFrom('', ...pieces)), { maxLength: 3 });
  const property = fc.property(edits, (changes) => {
    const text = changes.reduce((parts, [at, piece]) => parts.with(at, piece), pieces).join('');
    try {
      expect(load(text).system.symbolCount).toBeGreaterThan(0);
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
    }
  });
  fc.assert(property, { seed: 5, numRuns: 600 });
});
