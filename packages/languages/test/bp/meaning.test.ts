import { describe, expect, test } from 'vitest';
import { explore, lower, meets, randomIntegers, valuesAtL } from './programs.js';

const inMain = (body, rest = '') => `decl g; void main() begin decl x, y; ${body} end ${rest}`;

describe('the values of x and y at L', () => {
  test.each([
    ['start arbitrary', 'L: skip;', '00 01 10 11'],
    ['assignment is parallel', 'x, y := 0, 1; x, y := y, x; L: skip;', '10'],
    ['schoose', 'x := schoose[y, F]; L: skip;', '00 10 11'],
    ['schoose prefers its first operand', 'x := schoose[y, T]; L: skip;', '00 11'],
    ['constrain restricts an assignment', "y := 1; x := * constrain 'x != x & 'y & x; L: skip;", '01'],
    ['constrain after an assignment changes nothing else', "y := 0; x := 1 constrain 'y; L: skip;", ''],
    ['a bare constrain frees the rest', "x, y := 0, 0; constrain('x); L: skip;", '10 11'],
    ['a bare constrain keeps what it says', "x, y := 0, 1; constrain('y = y & 'x = 'y); L: skip;", '11'],
    ['x = x keeps nothing', "x, y := 0, 0; constrain(x = x & 'y = 'y); L: skip;", '00 01 10 11'],
    ['dead', 'x, y := 0, 0; dead y; L: skip;', '00 01'],
    ['assume and assert block', 'assume x; assert(!y); L: skip;', '10'],
    ['elsif', 'if x then skip; elsif y then L: skip; else skip; fi', '01'],
    ['else', 'if (x) then elseif (y) then else L: skip fi;', '00'],
    ['empty branches fall through', 'if x then elsif y then assume F; fi L: skip;', '00 10 11'],
    ['while', 'x, y := 0, 0; while !y do x, y := !x, x od; L: skip', '01'],
    ['a label holds on every visit', 'x, y := 0, 0; L: while (!x) do x := 1; od', '00 10'],
    ['an empty loop spins', 'while x do od L: skip;', '00 01'],
    ['goto takes any label', 'goto A, 14; A: x, y := 0, 1; goto L; 14: x, y := 1, 0; L: B: skip;', '01 10'],
    ['a decl among statements assigns each time', 'x := 0; A: decl z := x; y := z; L: x := 1; goto A;', '00 11'],
    ['a label before end', 'x, y := 1, 1; goto L; x := 0; L:', '11'],
    ['return ends the procedure', 'if x then return; fi L: print(x, y);', '00 01'],
    ['enforce holds from the start', 'enforce x != y; L: skip;', '01 10'],
    ['enforce holds after a step', 'enforce !(x & y); x := 1; L: skip;', '10'],
    ['an assigned name is a local', 'z := x; x := !z; y := z; L: skip;', '01 10'],
    ['comments', 'x /* ; */ := 1; // y := 1;\r y := 0; L: skip;', '10'],
  ])('%s', (_, body, expected) => expect(valuesAtL(inMain(body), 'x', 'y')).toBe(expected));

  test.each([
    ['arguments and results', 'x, y := f(1, 0); L: skip;', 'bool<2> f(y, x) begin return x, y; end', '01'],
    ['a call keeps the locals', 'x, y := 0, 1; f(1); L: skip;', 'f(x) begin y := 0; end', '01'],
    ['a discarded result', 'x := 0; _, y := f(); L: skip;', 'dfs bool<2> f() begin return 1, 1; end', '01'],
    ['ignored results', 'x, y := 0, 0; f(); L: skip;', 'bool f() begin return 1; end', '00'],
    ['no return', 'y := t(); x := f(); L: skip;', 'bool t() begin return 1; end bool f() begin t(); end', '01 11'],
    ['a bare return', 'y := 1; x := f(); L: skip;', 'bool f() begin return; end', '01 11'],
    ['a result overrides the global', 'g := f(); x, y := g, g; L: skip;', 'bool f() begin g := 0; return 1; end', '11'],
    ['shadowing', 'g := 0; f(); x, y := g, 0; L: skip;', "f() begin decl g; g := 1; constrain('g); end", '00'],
    [
      'one text, two variables',
      'g := 0; f(); x := g; h(); y := g; L: skip;',
      'f() begin decl g; g := 1; end h() begin g := 1; end',
      '01',
    ],
    ['enforce on entry', 'f(x); y := 0; L: skip;', 'f(a) begin enforce a; end', '10'],
    ['enforce at the end', 'g := 0; f(); L: skip;', 'f() begin enforce !g; g := 1; end', ''],
    ['enforce after a call', 'enforce g = x; f(); y := 0; L: skip;', 'f() begin g := 1; end', '10'],
    ['enforce on a result', 'enforce x = y; x := f(); L: skip;', 'bool f() begin return 1; end', '11'],
    [
      'recursion',
      'y := 0; x := f(0); L: skip;',
      'bool f(a) begin if a then return 0; fi decl r := f(1); return r = a; end',
      '10',
    ],
    [
      'contextual keywords as names',
      'dead := 1; dfs(); x := stack(dead); y := dead; L: skip;',
      'void dfs() begin end bool stack(a) begin return !a; end',
      '01',
    ],
  ])('%s', (_, body, rest, expected) => expect(valuesAtL(inMain(body, rest), 'x', 'y')).toBe(expected));
});

test('globals take their initial values', () => {
  const text = 'decl {a == 1}; decl c$$f, d.e := !{a == 1}, 1; void main() begin L: skip; end';
  expect(valuesAtL(text, '{a == 1}', 'c$$f', 'd.e')).toBe('011 101');
});

test.each([
  ['assert(x | !x);', false],
  ['assume(x); assert(x);', false],
  ['assert(*);', true],
  ['x := 0; assert(x);', true],
  ['return; assert(F);', false],
])('can an assertion fail in %s', (body, expected) => {
  const model = lower(inMain(body));
  expect(meets(explore(model), model.failingAssertions)).toBe(expected);
});

describe('random expressions', () => {
  const [CONDITIONAL, ATOM] = [0, 8];
  const BINARY = [
    [['=>', '->'], 1, (a, b) => !a || b],
    [['|', '||'], 2, (a, b) => a || b],
    [['^'], 3, (a, b) => a !== b],
    [['&', '&&'], 4, (a, b) => a && b],
    [['!='], 5, (a, b) => a !== b],
    [['=', '=='], 6, (a, b) => a === b],
  ];
  const within = (part, level) => (part.level < level ? `(${part.text})` : part.text);
  const both = (left, right, operate) => (state) =>
    left.can(state).flatMap((a) => right.can(state).flatMap((b) => operate(a, b)));

  /** A text with as few parentheses as possible, and the values that it can have in a state. */
  function generate(random, depth) {
    const leaves = [
      ['a', (state) => [state[0]]],
      ['b', (state) => [state[1]]],
      ['c', (state) => [state[2]]],
      [['*', '?'][random(2)], () => [false, true]],
      [['T', '1', 'true'][random(3)], () => [true]],
      [['F', '0', 'false'][random(3)], () => [false]],
    ];
    if (depth === 0) {
      const [text, can] = leaves[random(2) ? random(3) : random(6)];
      return { text, can, level: ATOM };
    }
    const [p, q, r] = [0, 1, 2].map(() => generate(random, random(depth)));
    const form = random(10);
    if (form === 0)
      return { text: `${'!~'[random(2)]}${within(p, 7)}`, level: 7, can: (state) => p.can(state).map((a) => !a) };
    if (form === 1)
      return {
        text: `schoose[${p.text},${q.text}]`,
        level: ATOM,
        can: both(p, q, (a, b) => (a ? [true] : b ? [false] : [false, true])),
      };
    if (form === 2) {
      const can = (state) => p.can(state).flatMap((a) => (a ? q : r).can(state));
      return { text: `${within(p, 1)} ? ${q.text} : ${r.text}`, level: CONDITIONAL, can };
    }
    const [spellings, level, operate] = BINARY[random(BINARY.length)];
    return {
      text: `${within(p, level)} ${spellings[random(spellings.length)]} ${within(q, level + 1)}`,
      level,
      can: both(p, q, operate),
    };
  }

  test('have the values that their operators give, assigned or tested', () => {
    const random = randomIntegers(1);
    const states = ['000', '001', '010', '011', '100', '101', '110', '111'];
    for (let round = 0; round < 400; round++) {
      const { text, can } = generate(random, 5);
      const rows = states.flatMap((state) =>
        can([...state].map((digit) => digit === '1')).map((value) => state + +value),
      );
      for (const body of [`x := ${text};`, `if ${text} then x := 1; else x := 0; fi`]) {
        const program = `main() begin decl a, b, c; ${body} L: skip; end`;
        expect(valuesAtL(program, 'a', 'b', 'c', 'x'), body).toBe([...new Set(rows)].sort().join(' '));
      }
    }
  });
});
