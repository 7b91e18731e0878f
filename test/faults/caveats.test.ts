import { check, LimitError, toJson } from '@moped/checker';
import { describe, expect, test } from 'vitest';
import { inRepository, moped, scratchFolder } from '../cli/harness.js';
import { thorough } from '../scale.js';

const input = (name) => inRepository(`test/faults/inputs/${name}.bp`);
const { path, read, write } = scratchFolder();
const json = async (...args) => JSON.parse((await moped('--json', ...args)).stdout);

const ltl = (formula) => ({ kind: 'ltl', formula });
const ctl = (formula) => ({ kind: 'ctl', formula });
const reach = (target) => ({ kind: 'reach', target });
const kindsOf = (text, query, options) => check(text, query, options).caveats.map(({ kind }) => kind);
const main = (body, globals = 'decl g := F; decl int n(2) := 0;') => `${globals}\nvoid main() begin\n${body}\nend\n`;
const FOR_EVER = 'while T do skip; od';
const OR_FOR_EVER = `if * then ${FOR_EVER} fi`;

test.each([
  ['silent-overflow', ['-r', 'ERROR'], 'NO', 'failed-assertion', 3, "'x' gets a value from 0 to 255"],
  ['silent-overflow-ltl', ['<>done'], 'YES', 'failed-assertion', 3, "the parameter 'n' of 'f'"],
  ['overflow-hides-violation', ['[]{n < 3}'], 'YES', 'failed-assertion', 4, 'runs through it were not checked'],
  ['overflow-hides-violation', ['--ctl', '[]{n < 3}'], 'YES', 'failed-assertion', 4, "'n' gets a value"],
  ['assert-hides-violation', ['X[]{n != 2}'], 'YES', 'failed-assertion', 2, 'this assertion can fail'],
  ['bound-hides', ['[]{n != 2}'], 'YES', 'cut-off', 4, "violates the formula, and is then cut off by this 'assume'"],
  ['bound-hides', ['--ctl', 'EF {n = 2}'], 'NO', 'cut-off', 4, 'a path satisfies the formula'],
  ['target-undefined', ['-r', '{a[3] = 1}'], 'NO', 'undefined', 1, 'has no value in some reachable state'],
  ['out-of-scope', ['-r', 'inc:ret && {r != x + 1}'], 'NO', 'out-of-scope', 1, "'r' is not in scope at 'inc:ret'"],
  ['invariant-passes-ltl', ['[]{x != 1}'], 'YES', 'runs-end', 3, 'nothing was checked; one of them violates'],
  ['deadlock-passes-ltl', ['[]<>(e1 || e2)', '--fair'], 'YES', 'runs-end', 2, 'in a deadlock, and violates'],
  ['never-requested', ['[](request -> <>grant)'], 'YES', 'vacuous', 1, "'request' never holds"],
  [
    'unfair-lock',
    ['--fair', '[]((wait && {id = 0}) -> <>(crit && {id = 0}))'],
    'YES',
    'different-threads',
    1,
    "'crit' and '{id = 0}' can hold of different threads",
  ],
  ['unclosed-atomic', ['[]!bad'], 'YES', 'endless-atomic', 2, 'entered and never left'],
  ['failed-check-as-deadlock', ['--deadlock'], 'NO', 'failed-assertion', 2, "'n' gets a value from 0 to 3"],
  ['two-threads', ['--assertions', '--threads', '1'], 'NO', 'bound', 10, 'at most 1 thread'],
  ['two-threads', ['--assertions', '--contexts', '1'], 'NO', 'bound', 10, 'at most 1 context'],
])('%s %j says %s, with the caveat %s', async (name, args, verdict, kind, line, words) => {
  const caveat = { kind, message: expect.stringContaining(words), hint: expect.any(String), location: { line } };
  expect(await json(input(name), ...args)).toMatchObject({ verdict, caveats: [caveat] });
  const [plain, strict] = [await moped(input(name), ...args), await moped(input(name), ...args, '--strict', '-s0')];
  expect(plain).toMatchObject({ status: 0, stdout: `${verdict}.\n`, stderr: expect.stringMatching(/^caveat: /) });
  expect(plain.stderr).not.toContain('note:');
  expect(strict).toEqual({ ...plain, status: 1 });
  expect(await moped(input(name), ...args, '-s0')).toEqual({ ...plain, stderr: '' });
});

describe('a path that is cut off', () => {
  const cutOff = (text, query = ltl('[]{!g}')) => check(text, query).caveats.find(({ kind }) => kind === 'cut-off');

  test.each([
    ["this 'assume'", 4, main(`${OR_FOR_EVER} g := T;\nassume !g;`)],
    ["this 'constrain'", 4, main(`${OR_FOR_EVER} g := T;\nn := * constrain 'n < n;`)],
    ["this 'enforce', at the statement on line 4", 3, main(`enforce n < 2;\n${OR_FOR_EVER} g := T; n := 2;`)],
    [
      "this 'enforce', at the statement on line 3",
      5,
      `${main(`${OR_FOR_EVER} g := T; f();`)}void f() begin enforce !g; end`,
    ],
    [
      "this 'enforce', at the statement on line 4",
      3,
      `${main(`enforce !g;\n${OR_FOR_EVER} f();`, 'decl g := F;')}void f() begin g := T; end`,
    ],
  ])('names %s on line %i', (words, line, text) => {
    expect(cutOff(text)).toMatchObject({ message: expect.stringContaining(words), location: { line } });
  });

  test('has no caveat if it has not violated the formula yet', () => {
    expect(kindsOf(main(`n := *; assume n < 2; ${FOR_EVER}`), ltl('[]{!g}'))).toEqual([]);
    expect(kindsOf(main(`n := *; assume n < 2; done: goto done;`), ltl('<>done'))).toEqual([]);
    expect(kindsOf(main(`n := *; assume n < 2; done: goto done;`), ctl('AG EF done'))).toEqual([]);
    expect(kindsOf(main(`n := *; assume n < 2; if n = 3 then L: skip; fi ${FOR_EVER}`), reach('L'))).toEqual([]);
  });

  test('is found under nested quantifiers, and with an automaton', () => {
    const text = main(`${OR_FOR_EVER} n := 1; g := T; assume F;`);
    expect(cutOff(text, ctl('AG({n = 1} -> AX {!g})'))).toBeDefined();
    expect(cutOff(text, ctl('!EF EX {g}'))).toBeDefined();
    expect(cutOff(text, { kind: 'automaton', text: 'never { do :: skip :: {g} -> break od }' })).toBeDefined();
  });
});

test('each part E… that fails gets its own caveats', () => {
  const text = main(`if * then g := T; ${FOR_EVER} fi n := 2; assume F;`);
  for (const formula of ['EF {n = 2} && EF {g}', 'AG {n < 3} && EF {n = 2}'])
    expect(check(text, ctl(formula)).caveats).toMatchObject([
      { kind: 'cut-off', message: expect.stringContaining("a path satisfies 'EF {n = 2}'") },
    ]);
  expect(kindsOf(text, ctl('EF {g} && AG {!g}'))).toEqual([]);
});

describe('a proposition', () => {
  const array = main(
    'while n < 3 do L: a[n] := 0; n := n + 1; od done: goto done;',
    'decl int n(2) := 0; decl int a[3](2) := 0;',
  );
  const system =
    "global int n(2), a[3](2); local (s) bool b; (q (n = 3) <t>)\nq <t> --> q <t> (n' = n)\nq <s> --> q <>";

  test.each([
    [array, reach('{a[n] = 1}'), ['undefined']],
    [array, reach('done && {3 / (n - 3) = 9}'), ['undefined']],
    [array, ltl('[]!{a[n] = 1}'), ['undefined']],
    [array, { kind: 'automaton', text: 'never { do :: {a[n] = 1} -> break :: else od }' }, ['undefined']],
    [array, { kind: 'automaton', text: 'never { do :: L && {a[n] = 1} -> break :: else od }' }, []],
    [array, reach('L && {a[n] = 1}'), []],
    [array, reach('{n < 3 & a[n] = 1}'), []],
    [array, ltl('[](L -> {a[n] = 0})'), []],
    [system, reach('{a[n] = 1}'), ['undefined']],
    [system, reach('{n < 3 & a[n] = 1}'), []],
    [system, reach('t && {b}'), ['out-of-scope']],
    [system, reach('s && {b}'), []],
  ])('in case %#, %j', (text, query, kinds) => expect(kindsOf(text, query)).toEqual(kinds));

  const scopes = `void f(x) begin L: skip; end void main() begin decl r := F; while T do M: f(F); od end`;

  test.each([
    [ltl('[]!(L && {r})'), ['out-of-scope']],
    [ltl('[](L -> !{r})'), ['out-of-scope']],
    [reach('{x} && {r}'), ['out-of-scope']],
    [{ kind: 'automaton', text: 'never { do :: L && {r} -> break :: else od }' }, ['out-of-scope']],
    [reach('{x & r}'), ['out-of-scope']],
    [reach('(M && {r}) || (L && {x})'), []],
    [reach('{x}'), []],
  ])('with locals, %j', (query, kinds) => expect([...new Set(kindsOf(scopes, query))]).toEqual(kinds));
});

test.each([
  [ltl('[](!never || <>always)'), ['vacuous']],
  [ltl('[](never -> {g})'), ['vacuous']],
  [ltl('[]<>never -> []<>{g}'), ['vacuous']],
  [ltl('[]!(never && []!always)'), ['vacuous']],
  [ctl('EF(never && EG !always)'), ['vacuous']],
  [ctl('AG(never -> EF always)'), ['vacuous']],
  [ltl('[](always -> <>always)'), []],
  [ltl('[]!never'), []],
  [ltl('[](never -> false)'), []],
  [ltl('[](!never || !{g})'), []],
])('premises: %j has %j', (query, kinds) => {
  expect(kindsOf(main('while T do always: if g then never: skip; fi od'), query)).toEqual(kinds);
});

describe('with threads', () => {
  const worker = (body) =>
    `decl lock, g := F, F; void w(id) begin while T do ${body} od end void main() begin start_thread w(F); w(T); end`;

  test.each([
    ['atomic_begin; assume !lock; lock := T; atomic_end; lock := F;', []],
    ['atomic_begin; if g then assume F; fi while * do skip; od atomic_end;', []],
    [`atomic_begin; if * then ${FOR_EVER} fi atomic_end;`, ['endless-atomic']],
    [
      'if * then atomic_begin; assume g; goto out; fi skip; if F then out: goto out; fi',
      ['endless-atomic', 'runs-end'],
    ],
  ])('%s has %j', (body, kinds) => expect(kindsOf(worker(body), ltl('[]{!g}'))).toEqual(kinds));

  test('a label and a local get a caveat only where another thread can help the formula', () => {
    expect(kindsOf(worker('L: skip;'), ltl('X X X X X X [](L -> {id})'))).toEqual([]);
    expect(kindsOf(worker('L: skip;'), ltl('[](L -> {id | !id} && {!g})'))).toEqual([]);
    const text = worker('L: skip;').replace('start_thread w(F); w(T);', 'decl id := T; start_thread w(F); M: goto M;');
    expect(kindsOf(text, ltl('[](L -> {id})'))).toEqual(['different-threads']);
    expect(kindsOf(text, reach('L && {id} && {g}'))).toEqual([]);
  });

  test('a thread that ends inside an atomic section', () => {
    const text =
      'decl g; void w() begin\natomic_begin; g := F; end\nvoid main() begin start_thread w(); L: goto L; end';
    expect(check(text, ltl('<>[]!L'), { fair: true }).caveats[0]).toMatchObject({
      kind: 'endless-atomic',
      location: { line: 2 },
    });
  });

  test.each(['', FOR_EVER])('an open section hides what other threads would do: %s', (rest) => {
    const text = `decl g := F; void w() begin skip;\natomic_begin;\ng := T; ${rest} end
      void main() begin start_thread w(); assume g; bad: assert F; end`;
    for (const query of [reach('bad'), { kind: 'assertions' }])
      expect(check(text, query)).toMatchObject({
        verdict: 'NO',
        caveats: [{ kind: 'endless-atomic', location: { line: 2 } }],
      });
  });

  test("Getafix's flag opens a section where it is set, and not where it only starts as true", () => {
    const program = (body) =>
      `decl atomic; void init() begin end void thread1() begin ${body} if F then L: skip; fi end`;
    expect(kindsOf(program('atomic := T;'), reach('L'))).toEqual(['endless-atomic']);
    expect(kindsOf(program('skip;'), reach('L'))).toEqual([]);
  });

  test('no initial state', () => {
    expect(kindsOf(main('enforce g; start_thread goto L; L: skip;'), reach('L'))).toEqual(['no-start']);
  });

  test('that there is no run is said of the runs that count', () => {
    const { caveats } = check(worker('lock := !lock;'), ltl('[]{g}'), { fair: true, contexts: 3 });
    expect(caveats.find(({ kind }) => kind === 'no-run')).toMatchObject({
      message: expect.stringContaining('no fair run within the bounds'),
      hint: expect.stringContaining('--contexts'),
    });
  });

  test('an assertion that no thread reaches', () => {
    expect(kindsOf(worker('if g then assert lock; fi'), { kind: 'assertions' })).toEqual(['no-assertion']);
    expect(kindsOf(worker('if g then assert F; fi'), { kind: 'assertions' })).toEqual([]);
  });
});

test('an answer that finds a fault, or rests on a run, has none', () => {
  const text = main(`${OR_FOR_EVER} n := n - 1;`);
  for (const query of [reach('{n = 0}'), { kind: 'assertions' }, ltl('<>{g}'), ctl('EG {!g}'), ctl('AF {g}')])
    expect(check(text, query).caveats).toEqual([]);
});

test('a run of a pushdown system ends after its last rule', () => {
  const system = '(q <a>)\nq <a> --> q <a>\nq <a> --> q <b>\nq <a> --> q <bad>\n';
  expect(check(system, ltl('[]!bad')).caveats).toMatchObject([
    {
      kind: 'runs-end',
      message: expect.stringContaining('violates'),
      location: { line: 4, excerpt: 'q <a> --> q <bad>' },
    },
  ]);
});

test('`notes` keeps its entries on bounds and on runs that end', () => {
  const result = check(main('skip;'), ltl('false'));
  expect(result.caveats).toMatchObject([{ kind: 'runs-end', message: expect.stringContaining('every run ends') }]);
  expect(JSON.parse(toJson(result)).notes).toMatchObject([
    { severity: 'note', message: 'some runs end, and only infinite runs were checked' },
  ]);
});

describe('the search for caveats', () => {
  /** The target is dead code, but whether the assertion can fail is a question about factors. */
  const hard = (bits, product) =>
    main(`assert x < 2 | y < 2 | x * y != ${product};\nif F then L: skip; fi`, `decl int x(${bits}), y(${bits});`);
  const options = { attempts: ['refinement'] };

  test('is given up, with a note, where it would cost far more than the verdict', () => {
    expect(check(hard(40, 2n ** 61n - 1n), reach('L'), options)).toMatchObject({
      verdict: 'NO',
      caveats: [],
      notes: [{ message: expect.stringMatching(/not settled whether an assertion can fail$/) }],
    });
  });

  thorough('goes to the end if it is strict, and then a limit says that the verdict was known', () => {
    const text = hard(11, 2039 * 2029);
    expect(kindsOf(text, reach('L'), options)).toEqual([]);
    expect(kindsOf(text, reach('L'), { ...options, strict: true })).toEqual(['failed-assertion']);
    const limited = () => check(hard(40, 2n ** 61n - 1n), reach('L'), { ...options, strict: true, maxWork: 1e6 });
    expect(limited).toThrow(LimitError);
    expect(limited).toThrow(
      expect.objectContaining({ partial: expect.objectContaining({ established: { verdict: 'NO' } }) }),
    );
  });

  test('counts the pairs of propositions as work', () => {
    const many = Array.from({ length: 1000 }, (_, at) => `{k != ${at}}`).join(' && ');
    const { notes } = check(main('decl int k(12); if F then L: skip; fi'), reach(`L && ${many}`));
    expect(notes).toMatchObject([{ message: expect.stringContaining('not settled whether the locals') }]);
  });

  test('does not cost the verdict when it meets a limit', () => {
    const result = check(hard(40, 2n ** 61n - 1n), reach('L'), { ...options, memoryMegabytes: 2 });
    expect(result).toMatchObject({ verdict: 'NO', notes: [{ message: expect.stringContaining('not settled') }] });
  });
});

describe('a caveat shows', () => {
  const args = ['-r', input('silent-overflow'), 'ERROR'];
  const words = 'the runs through it were not checked';

  test('in SARIF, and as a result only if the check is strict', async () => {
    const runOf = async (...more) => JSON.parse((await moped(...args, '--sarif', '-', ...more)).stdout).runs[0];
    const entry = {
      message: { text: expect.stringContaining(words) },
      locations: [{ physicalLocation: { region: { startLine: 3 } } }],
    };
    expect(await runOf()).toMatchObject({
      results: [],
      invocations: [{ toolExecutionNotifications: [{ ...entry, level: 'warning' }] }],
      properties: { verdict: 'NO', caveats: [{ kind: 'failed-assertion' }] },
    });
    expect((await runOf('--strict')).results).toMatchObject([{ ...entry, ruleId: 'caveat', level: 'error' }]);
  });

  test("in the viewer's headline, where the user's text stays text", async () => {
    await moped(
      write('p.bp', main(`if g then {<b>}: skip; fi ${FOR_EVER}`)),
      '[]("{<b>}" -> {g})',
      '--html',
      path('p.html'),
    );
    const [headline] = read('p.html').match(/<header class="verdict">.*?<\/header>/s);
    expect(headline).toMatch(/, with a caveat<\/h1>.*caveat:<\/b> .*\{&#60;b&#62;\}.* never holds/s);
  });
});
