import type { ModelSource, Options, Query } from '@moped/checker';

type Case = readonly [model: string | ModelSource, query: Query, options?: Options];

const around = (open: string, core: string, close: string, times: number) =>
  open.repeat(times) + core + close.repeat(times);

const asserting = (condition: string, statements = '', options: Options = { trace: true }): Case => [
  `decl x, y; decl int n(1), a[2](1);\nvoid main() begin ${statements} assert ${condition}; end`,
  { kind: 'assertions' },
  options,
];
const inC = (statements: string, globals = ''): Case => [
  { name: 'a.c', content: `_Bool x, y, a[2]; ${globals}\nint main(void) { ${statements} assert(x); }` },
  { kind: 'assertions' },
  { trace: true },
];
const guarded = (guard: string): Case => [
  `global bool x, y; int n(1), a[2](1);\n(q <a>)\nq <a> --> q <b> (${guard})\n`,
  { kind: 'reach', target: 'q:b' },
  { trace: true },
];
const LOOP = '(q <a>)\nq <a> --> q <b>\nq <b> --> q <a>\n';
const formula = (text: string, kind: 'ltl' | 'ctl' = 'ltl'): Case => [LOOP, { kind, formula: text }, { trace: true }];
const automaton = (text: string): Case => [LOOP, { kind: 'automaton', text }, { trace: true }];
const PDA = '{ "pda": { "states": { "p": { "a": { "to": "p", "pop": "" } } } } }';

/** A small call stack holds only half as many levels of C. */
const NESTED_IN_C: Record<string, (levels: number) => Case> = {
  'c: parentheses': (n) => inC(`x = ${around('(', 'y', ')', n)};`),
  'c: operators': (n) => inC(`x = ${around('x && (y || (', 'x', '))', n >> 1)};`),
  'c: a long sum': (n) => inC(`x = y${' + y'.repeat(n)};`),
  'c: prefixes': (n) => inC(`x = ${'~'.repeat(n)}y;`),
  'c: assignments': (n) => inC(`${'y = '.repeat(n)}x;`),
  'c: conditionals': (n) => inC(`x = ${'y ? x : '.repeat(n)}y;`),
  'c: indices': (n) => inC(`x = ${around('a[', 'y', ']', n)};`),
  'c: calls': (n) => inC(`x = ${around('f(', 'y', ')', n)};`, '_Bool f(_Bool b) { return b; }'),
  'c: statements': (n) => inC(around('if (x) { while (y) {', 'y = 0;', '} }', n >> 1)),
  'c: statement expressions': (n) => inC(around('({', 'y = 0;', '});', n >> 1)),
  'c: declarators': (n) => inC(`int ${around('(*', 'p', ')', n)} = 0;`),
  'c: structs': (n) => inC(`${around('struct { ', 'char c;', ' } m;', n)}`),
  'c: initialisers': (n) => inC(`char m${'[1]'.repeat(n)} = ${around('{', '1', '}', n)};`),
  'c: macros': (n) => inC(`x = ${around('F(', 'y', ')', n)};`, '\n#define F(a) a'),
};

/** Each way to nest, in each language, about so many levels deep. */
export const NESTED: Record<string, (levels: number) => Case> = {
  ...Object.fromEntries(Object.entries(NESTED_IN_C).map(([name, nest]) => [name, (n: number) => nest(n >> 1)])),
  'bp: parentheses': (n) => asserting(around('(', 'x', ')', n)),
  'bp: operators': (n) => asserting(around('!(x & !(y | ', 'x', '))', n >> 1)),
  'bp: choices': (n) => asserting('x', `x := ${around('(* ^ x & ', 'y', ')', n >> 1)};`),
  'bp: implications': (n) => asserting(`${'x => '.repeat(n)}y`),
  'bp: conditionals': (n) => asserting(around('x ? y : ', 'x', '', n)),
  'bp: conditionals in the middle': (n) => asserting(around('x ? ', 'y', ' : n = 1', n)),
  'bp: schoose': (n) => asserting('x', `x := ${around('schoose[', 'y', ', x]', n)};`),
  'bp: indices': (n) => asserting(`${around('a[', 'n', ']', n)} = 0`),
  'bp: indices in a target': (n) => asserting('x', `${around('a[', 'n', ']', n)} := 1;`),
  'bp: sums': (n) => asserting(`${around('n + (', 'n', ')', n)} = 0`),
  'bp: operators on integers': (n) => asserting(around('(n = 1 & (a[n + n] = 0 | ', 'x', '))', (n >> 1) - 1)),
  'bp: quantifiers': (n) => asserting(around('A i (0, 0) ', 'n = i', '', n)),
  'bp: statements': (n) => asserting('x', around('if x then while y do ', 'y := *;', ' od fi', n >> 1)),
  'bp: with threads': (n) => asserting(`${around('a[', 'n', ']', n)} = 0`, 'start_thread n := 1;'),
  'bp: with a certificate': (n) =>
    asserting(`${around('a[', 'n', ']', n)} != n + 1 | !x`, 'x := F;', { certificate: true }),
  'bp: conditionals with threads': (n) =>
    asserting(
      'x',
      `start_thread y := ${around('!(x ? ', 'y', ' : a[n] = 1)', n >> 1)}; x := ${around('y ? ', 'x', ' : n = 1', n)};`,
    ),
  'bp: conditionals with a certificate': (n) =>
    asserting('x', `x, y := T, T; x := ${around('y ? ', 'x', ' : n = 1', n)};`, { certificate: true }),
  'bp: conditionals in a loop': (n) => [
    asserting('x', `while T do x := ${around('y ? ', '!x', ' : n = 1', n)}; od`)[0],
    { kind: 'ltl', formula: '<>[]{x}' },
    { trace: true },
  ],
  'bp: in a proposition': (n) => [asserting('T')[0], { kind: 'reach', target: `{${around('a[', 'n', ']', n)} = 0}` }],

  'pds: operators': (n) => guarded(around("(x' & (y | ", 'x', '))', n >> 1)),
  'pds: sums': (n) => guarded(`${around('n + (', 'n', ')', n)} = 0`),
  'pds: quantifiers': (n) => guarded(around('A i (0, 0) ', 'n = i', '', n)),
  'pds: indices': (n) => guarded(`${around('a[', 'n', ']', n)} = 0`),
  'formula: parentheses': (n) => formula(around('(', '[]a', ')', n)),
  'formula: connectives': (n) => formula(around('(a && (X b || ', 'X a', '))', n >> 1)),
  'formula: next': (n) => formula(around('X(', 'b', ')', n)),
  'formula: always': (n) => formula(around('[](', 'b', ')', n)),
  'formula: until': (n) => formula(around('a U (', 'b', ')', n)),
  'formula: path quantifiers': (n) => formula(around('E(X(', 'b', '))', n >> 1), 'ctl'),
  'formula: a target': (n) => [LOOP, { kind: 'reach', target: around('(b && (a || ', 'b', '))', n >> 1) }],
  'stack pattern': (n) => [
    LOOP,
    { kind: 'reach', target: `stack(${around('(b | a ', 'b', ')?', n)})` },
    { trace: true },
  ],
  'never claim: blocks': (n) => automaton(`never { ${around('{ skip; ', 'skip', ' }', n)} }`),
  'never claim: options': (n) => automaton(`never { ${around('if :: ', 'a', ' fi', n)} }`),
  'never claim: a guard': (n) => automaton(`never { ${around('(a && (b || ', 'a', '))', n >> 1)} }`),
  'HOA: a label': (n) =>
    automaton(`HOA: v1 States: 1 Start: 0 AP: 2 "a" "b" Acceptance: 1 Inf(0)
--BODY-- State: 0 {0} [${around('(0 | (1 & ', '1', '))', n >> 1)}] 0 --END--`),
  'PDAAAL: an expression': (n) => [
    {
      language: 'pdaaal',
      content: PDA,
      initial: { content: `< p, ${around('([a] | [a] ', '[a]', ')?', n)} >` },
      final: { content: '< p, [a] >' },
    },
    { kind: 'reach' },
  ],
  'PDAAAL: JSON': (n) => [
    {
      language: 'pdaaal',
      content: PDA.replace('{ "states"', `{ "other": ${around('[', '', ']', n)}, "states"`),
      initial: { content: '< p, [a] >' },
      final: { content: '< p, [a] >' },
    },
    { kind: 'reach' },
  ],
};
