import { Diagnostics, InputError, LIMITS, LimitError, polling } from '@moped/system';
import { describe, expect, test } from 'vitest';
import { DiagnosedError } from '../../../system/src/errors/diagnostics.js';
import { failureOf, lower, randomIntegers } from './programs.js';

const inMain = (body, rest = '') => `void main() begin decl x, locked;\n${body}\nend ${rest}`;
const errorsOf = (text) =>
  failureOf(text).diagnostics.map(
    ({ location, message, hint }) => `${location.line}:${location.column} ${message}; ${hint}`,
  );
const repeated = (count, piece, separator = ' ') =>
  Array.from({ length: count }, (_, index) => piece(index)).join(separator);

test.each([
  ['x := lokced;', "2:6 unknown variable 'lokced'; did you mean 'locked'?"],
  ['dead other;', "2:6 unknown variable 'other'; declare it: 'decl other;'"],
  ['x, x := 0, 1;', "2:4 'x' is assigned twice"],
  ['x, x := pair(0);', "2:4 'x' is assigned twice"],
  ['x := 0, 1;', '2:1 this assigns 2 values to 1 variable'],
  ["x := 'x;", "2:7 the new value of 'x' can be used only after 'constrain'"],
  ['decl x;', "2:6 'x' is declared twice"],
  ['skip; enforce x;', "2:7 'enforce' comes before"],
  ['retry: goto rerty;', "2:13 'main' has no label 'rerty'; did you mean 'retry'?"],
  ['A: skip; A: goto A;', "2:18 the label 'A' occurs twice"],
  ['if x then A: fi', "2:11 no statement follows the label 'A'"],
  ['return x;', "2:1 'main' returns no values, not 1"],
  ['pair();', "2:1 'pair' takes 1 argument, not 0; see its definition on line 3"],
  ['x := pair(x);', "2:6 'pair' returns 2 values, not 1"],
  ['pari(x);', "2:1 unknown procedure 'pari'; did you mean 'pair'?"],
  ['x := !stack(main);', "2:7 'stack(…)' can stand only in the condition"],
  ['assume stack(.* pari);', "2:17 unknown procedure or label 'pari'; did you mean 'pair'?"],
])('%s', (body, expected) => {
  expect(errorsOf(inMain(body, 'bool<2> pair(a) begin end'))).toEqual([expect.stringContaining(expected)]);
});

test.each([
  ['', "there is no procedure 'main'"],
  ['void Main() begin end', "should 'Main' be called 'main'?"],
  ['main() begin end main() begin end', "'main' is defined twice"],
  ['decl g, g; main() begin end', "'g' is declared twice"],
  ['decl g := !g; main() begin end', "unknown variable 'g'"],
  ['decl g := main(); main() begin end', 'can use neither a call'],
  ['decl g h; main() begin h := g; end', "expected ';', found 'h'"],
])('the program "%s"', (text, expected) => expect(errorsOf(text)).toEqual([expect.stringContaining(expected)]));

test('errors of all phases come in one run, in source order, and at each repetition', () => {
  const text = 'f() begin\n g();\n x := y;\nend\nh() begin x := ; end\nmain() begin h();\n  x := y;\n   g();\nend';
  expect(errorsOf(text).map((error) => error.split(' ')[0])).toEqual(['2:2', '3:2', '3:7', '5:16', '7:8', '8:4']);
});

test('a late local that hides a global is warned of', () => {
  const diagnostics = new Diagnostics();
  lower('decl g; main() begin g := 1; decl g; end', { diagnostics });
  expect(diagnostics.items).toMatchObject([{ severity: 'warning', location: { column: 35 } }]);
});

describe('size', () => {
  const HUGE = 100_000;
  const nested = {
    parentheses: (depth) => `x := ${'('.repeat(depth)}x${')'.repeat(depth)};`,
    negations: (depth) => `x := ${'!('.repeat(depth)}x${')'.repeat(depth)};`,
    choices: (depth) => `enforce ${'(* ^ x & '.repeat(depth >> 1)}x${')'.repeat(depth >> 1)};`,
    implications: (depth) => `x := ${'locked => x => '.repeat(depth >> 1)}x;`,
    conditionals: (depth) => `x := ${'x ? * : '.repeat(depth)}x;`,
    ifs: (depth) => `${'if x then elsif x then '.repeat(depth)}${' fi'.repeat(depth)}`,
    loops: (depth) => `${'while x do '.repeat(depth)}${' od'.repeat(depth)}`,
  };

  test.each(Object.keys(nested))('%s nest up to the limit', (kind) => {
    expect(lower(inMain(nested[kind](LIMITS.nesting))).system.symbolCount).toBeGreaterThan(0);
    for (const depth of [LIMITS.nesting + 2, HUGE])
      expect(failureOf(inMain(nested[kind](depth)))).toBeInstanceOf(LimitError);
  });

  test.each([
    ['results', 'bool<99999999999999999999> main() begin end'],
    ['globals', `decl ${repeated(LIMITS.stateBits + 1, (n) => `g${n}`, ',')}; main() begin end`],
    ['all together', `decl g; bool<${LIMITS.stateBits - 1}> f() begin end main() begin x := 1; end`],
  ])('too many %s are refused', (_, text) => expect(failureOf(text)).toBeInstanceOf(LimitError));

  test('long chains need no stack', () => {
    const symbolCount = (text) => lower(text).system.symbolCount;
    expect(symbolCount(inMain(`if x then ${'elsif locked then skip; '.repeat(10_000)}fi`))).toBe(20_002);
    for (const operator of ['&', '|', '^', '='])
      expect(
        symbolCount(inMain(`assume ${repeated(HUGE, (n) => ['x', '!locked', '*'][n % 3], operator.padEnd(2))};`)),
      ).toBe(2);
    const chain = repeated(HUGE, (n) => `p${n}() begin p${n + 1}(); end`);
    expect(symbolCount(`main() begin p0(); end ${chain} p${HUGE}() begin end`)).toBe(3 * HUGE + 4);
  });

  test.each([' skip;'.repeat(HUGE), `x := x${' & x'.repeat(HUGE)};`])('a long program can be stopped', (body) => {
    const poll = () => {
      throw new LimitError('stopped');
    };
    expect(() => polling(poll, () => lower(inMain(body)))).toThrow('stopped');
    expect(lower(inMain('skip;')).system.symbolCount).toBe(2);
  });
});

describe('damaged programs', () => {
  const WHOLE = `decl g , {a b} := 1 , * ; dfs bool < 2 > f ( p ) begin enforce g | p ; /* c */ A : while stack ( f .* ) do
    if ( p ? g : * ) then goto A , 1 ; elsif ! g then 1 : dead p ; else g := schoose [ p , F ] constrain ' g ; fi od
    return p , g ; end void main ( ) begin decl x ; _ , x := f ( T ) ; assert ( x ) ; end`;

  test('every truncation is refused', () => {
    lower(WHOLE);
    for (let length = 0; length < WHOLE.length; length++)
      expect(failureOf(WHOLE.slice(0, length))).toBeInstanceOf(InputError);
  });

  test('mutations give a complete system or a diagnostic', () => {
    const random = randomIntegers(3);
    const words = WHOLE.split(' ');
    for (let round = 0; round < 1500; round++) {
      const mutant = [...words];
      for (let edits = 1 + random(3); edits > 0; edits--)
        mutant.splice(random(mutant.length), random(2), ...(random(3) ? [words[random(words.length)]] : []));
      try {
        const { rules, symbolCount, actions } = lower(mutant.join(' ')).system;
        for (let rule = 0; rule < rules.count; rule++) {
          expect(rules.nextSymbol[rule]).toBeLessThan(symbolCount);
          expect(actions[rules.action[rule]]).toBeDefined();
        }
      } catch (error) {
        expect(error, mutant.join(' ')).toBeInstanceOf(DiagnosedError);
      }
    }
  });
});
