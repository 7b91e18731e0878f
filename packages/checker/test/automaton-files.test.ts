import { AtomTable, parseFormula, toFormula } from '@moped/languages';
import { accepts, holdsOn } from '@moped/ltl';
import { Diagnostics, LimitError, SourceText } from '@moped/system';
import { describe, expect, test } from 'vitest';
import { atomText } from '../../languages/src/formulas/tree.js';
import { complaintOf } from '../../languages/test/formula-text.js';
import { randomInts, randomWord } from '../../ltl/test/random.js';
import { readProperty } from '../src/properties/property.js';

const read = (text, diagnostics = new Diagnostics()) =>
  readProperty({ kind: 'automaton', text }, 'textbook', diagnostics, () => {});

function expectLanguage(text, formulaText) {
  const { atoms, violations, isViolatedBy } = read(text);
  const table = new AtomTable();
  for (const { tree, source } of atoms) table.indexOf(tree, source);
  const source = new SourceText('formula', formulaText);
  const formula = toFormula(parseFormula(source, 'ltl', 'textbook', new Diagnostics()), source, table);
  const below = randomInts(1);
  const words = Array.from({ length: 200 }, () => randomWord(below, table.atoms.length));
  const expected = words.map((word) => holdsOn(formula, word));
  expect(words.map(isViolatedBy)).toEqual(expected);
  expect(words.map((word) => accepts(violations, word))).toEqual(expected);
}

const CURRENT_CLAIM = `never  {    /* p U q */
T0_init:
	do
	:: atomic { ((q)) -> assert(!((q))) }
	:: ((p)) -> goto T0_init // wait
	od;
accept_all:
	skip
}
`;

describe('never claims', () => {
  test.each([
    ['p U q', CURRENT_CLAIM],
    ['p U q', `\uFEFF${CURRENT_CLAIM.replaceAll('\n', '\r')}`],
    ['F !p', 'never { T0_init: if :: (! ((p))) -> goto accept_all :: (1) -> goto T0_init fi; accept_all: skip }'],
    ['G(p | q)', 'never name { accept_init: T0_init: do :: (p) || (q) -> goto T0_init od; }'],
    ['false', 'never { accept_init: do :: atomic { (false) -> assert(!(false)) } od; accept_all: skip }'],
    ['false', 'never { T0_init: false; }'],
    ['false', 'never { accept_init: do :: false od }'],
    ['true', 'never { accept_init: if :: (true); goto accept_init; fi }'],
    ['X(p U (q & X r))', 'never { skip; do :: p :: q -> break od; (r) }'],
    ['p & X G q', 'never { if :: p fi; accept: do :: q od }'],
    ['G(f:l & !{x > 1} | stack(a .*) & do)', 'never { accept: do :: f:l && !{x > 1} :: stack(a .*) && (do) od }'],
    ['GF p', 'never { S: if :: p -> goto accept :: !p -> goto S fi; accept: goto S }'],
    ['F p', 'never { S: if :: else -> goto S :: p -> goto accept fi; accept: skip }'],
    ['p & X q', 'never { goto A; B: q; goto C; A: p; goto B; C: }'],
    ['p & X X q', 'never { p; accept: goto A; A: q }'],
    ['X(p & X X q)', 'never { printf("(%d", f(x)); p -> printf("seen"); q }'],
    ['X p', 'never { do :: break od; p }'],
    ['p', 'never { p; end: false }'],
    ['p & X q | !p & !r & X r', 'never { if :: p -> q :: r -> false :: else -> r fi }'],
    ['p & X r | q & X r', 'never { if :: if :: p :: q fi; r fi }'],
    ['p & X(q & X r)', 'never { p -> { q; r } }'],
    ['F !p', 'never { do :: assert(p) od }'],
    ['p U (p & !q)', 'never { do :: d_step { (p) -> assert(q) } od }'],
    ['p & q & X r', 'never { atomic { p; q -> goto A }; false; A: r }'],
    ['p & X {x}', 'never { p -> {x} }'],
    ['F {x}', 'never { do :: atomic { {x} -> assert(!{x}) } :: skip od }'],
  ])('%s, case %#', (formula, claim) => expectLanguage(claim, formula));

  test.each([
    ['', /^1:1 expected a never claim or an automaton in HOA/],
    ['[]p', /must begin with 'never \{'/],
    ['never { }', /^1:9 expected a statement/],
    ['never { /* x', /^1:9 this '\/\*' is never closed/],
    ['never {\nT0: do :: (p) -> goto T1 od }', /^2:23 the claim has no label 'T1' \| did you mean 'T0'/],
    ['never { a: skip; a: skip }', /^1:18 the label 'a' is defined twice/],
    ['never { atomic { p; if :: q fi } }', /^1:21 an 'atomic' may hold only/],
    ['never { do :: else :: if :: p :: else fi od }', /^1:9 this 'do' has more than one 'else'/],
    ['never { p; break }', /^1:12 this 'break' is in no 'do'/],
    ['never { p; A: goto B; B: goto A }', /these jumps go round/],
    ['never { (x == 1) }', /goes in braces/],
    ['#define p q\nnever { p }', /macros are not read/],
    ['never { p unless q }', /'unless' is not supported/],
    [CURRENT_CLAIM.slice(0, 60), /expected/],
    [CURRENT_CLAIM + CURRENT_CLAIM, /^10:1 expected the end/],
  ])('%j is refused', (claim, complaint) => expect(complaintOf(() => read(claim))).toMatch(complaint));
});

const hoa = (header, body) => `HOA: v1\nAP: 2 "a" "b"\n${header}\n--BODY--\n${body}\n--END--\n`;
const BUCHI = 'Start: 0 Acceptance: 1 Inf(0)';

describe('HOA', () => {
  test.each([
    [
      'a U b',
      hoa(
        `${BUCHI} States: 2 acc-name: Buchi tool: "x" "1" properties: state-acc t 1`,
        'State: 0 "first" [0&!1] 0 [1] 1 State: 1 {0} [t] 1',
      ),
    ],
    ['GF a & GF b', hoa('Start: 0 Acceptance: 2 (Inf(0) & Inf(1))', 'State: 0 [0] 0 {0} [1] 0 {1} [t] 0 {}')],
    ['GF(a & !b)', hoa('Start: 0 Acceptance: 2 Inf(1)', 'State: 0 0 0 {1} 0 {0} 0')],
    [
      'GF a',
      hoa(
        'Start: 0 Start: 7000000000 Acceptance: 1 Inf(0)',
        'State: [0] 0 {0} 0 7000000000 State: [!0] 7000000000 0 7000000000',
      ),
    ],
    [
      'G(a | b)',
      `/* a /* nested */ comment */ ${hoa('Alias: @x !0 Alias: @y !(@x & !1) | f Start: 0 Acceptance: 0 t', 'State: 0 [@y] 0')}`,
    ],
    ['G a', hoa(`${BUCHI} properties: !complete ! weak`, 'State: 0 [0] 0 {0}').replace('v1', 'v1.1')],
    ['false', hoa('Start: 0 Acceptance: 0 f', 'State: 0 [t] 0')],
  ])('%s', (formula, text) => expectLanguage(text, formula));

  test('propositions are written as in formulas', () => {
    const names = String.raw`6 "f:l" "{x > 1}" "stack(a .*)" "true" "x > 1" "{a&&\"c\"}"`;
    const { atoms } = read(hoa(BUCHI, 'State: 0 [0&1&2&3&4&5] 0 {0}').replace('2 "a" "b"', names));
    expect(atoms.map((atom) => `${atom.tree.kind} ${atomText(atom)}`)).toEqual([
      'name f:l',
      'condition {x > 1}',
      'stack stack(a .*)',
      'name true',
      'name x > 1',
      'condition {a&&"c"}',
    ]);
  });

  test('an automaton without a start gets a warning', () => {
    const diagnostics = new Diagnostics();
    expect(read(hoa('Acceptance: 0 t', ''), diagnostics).violations.edges).toEqual([[]]);
    expect(diagnostics.items).toMatchObject([{ severity: 'warning' }]);
  });

  test.each([
    [hoa('Acceptance: 2 Fin(0) & Inf(1)', ''), /^3:15 only Büchi and generalised Büchi/],
    [hoa('Acceptance: 2 Inf(0) | Inf(1)', ''), /only Büchi/],
    [hoa('Acceptance: 1 Inf(!0)', ''), /only Büchi/],
    [hoa('Acceptance: 1 Inf(1)', ''), /there is no set 1/],
    [hoa('Start: 0', ''), /no 'Acceptance:'/],
    [hoa('Start: 0&1', ''), /^3:9 alternating/],
    [hoa(BUCHI, 'State: 0 [t] 0&0'), /alternating/],
    [hoa(`${BUCHI} Extra: 1`, ''), /'Extra:' is not supported/],
    [hoa(`${BUCHI} AP: 0`, ''), /'AP:' is given twice/],
    [hoa(`${BUCHI} States: 1`, 'State: 0 State: 1'), /there is no state 1/],
    [hoa(BUCHI, 'State: 0 State: 0'), /defined twice/],
    [hoa(BUCHI, 'State: 0 [t] 1'), /^5:14 state 1 is not defined/],
    [hoa(BUCHI, 'State: 0 [2] 0'), /there is no proposition 2/],
    [hoa(BUCHI, 'State: 0 [@x] 0'), /'@x' is not an alias/],
    [hoa(BUCHI, 'State: 0 [t] 0 {1}'), /there is no set 1/],
    [hoa(BUCHI, 'State: 0 [t] 0 0'), /either state 0 or all of its edges/],
    [hoa(BUCHI, 'State: 0 0 0'), /needs 4 edges, not 2/],
    [hoa(BUCHI, 'State: 0 --ABORT--'), /gave up/],
    [hoa(BUCHI, 'State: 0').repeat(2), /more than one automaton/],
    ['HOA: v2', /only version v1/],
    ['HOA: v1 AP: 2 "a" --BODY--', /announces 2 propositions, but names 1/],
  ])('refusal %#', (text, complaint) => expect(complaintOf(() => read(text))).toMatch(complaint));

  test('aliases are shared, and their depth is limited', () => {
    const chain = (length) => {
      const aliases = Array.from({ length }, (_, i) => `Alias: @${i + 1} @${i} & @${i}`);
      return hoa(`${BUCHI} Alias: @0 0 ${aliases.join(' ')}`, `State: 0 [@${length}] 0 {0}`);
    };
    expectLanguage(chain(100), 'G a');
    expect(() => read(chain(5000))).toThrow(LimitError);
  });
});

test('mutated files give an automaton or a diagnostic', () => {
  const below = randomInts(2);
  const originals = [CURRENT_CLAIM, hoa(`${BUCHI} Alias: @x 0|1`, 'State: 0 [@x] 0 [!1] 1 State: 1 {0} 0 1 1 1')];
  const outcomes = new Set();
  for (let round = 0; round < 2000; round++) {
    const text = originals[round % 2];
    const [at, from] = [below(text.length), below(text.length)];
    const mutant = text.slice(0, at) + text.slice(from, from + below(8)) + text.slice(at + below(4));
    outcomes.add(complaintOf(() => read(mutant)).replace(/^\d+:\d+ .*/s, 'located'));
  }
  expect([...outcomes].sort()).toEqual(['located', 'no error']);
});
