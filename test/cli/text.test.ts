import { describe, expect, test } from 'vitest';
import { doublingCalls, inRepository, moped, mopedOn, scratchFolder, TWO_RULES } from './harness.js';

const { write, read } = scratchFolder();
const twoRules = write('two.pds', TWO_RULES);
const program = write(
  'p.bp',
  `decl g;
bool flip(x) begin
  return !x;
end
void main() begin
  assume(g); g := flip(T);
  L: M: skip;
end
`,
);

describe('the pushdown form', () => {
  test('is what P-Rex reads', async () => {
    const stdout = 'YES.\n\n--- START ---\nq <a>\n  [ r1 ]\np <b a>\n  [ target reached ]\n';
    expect(await moped(twoRules, '-s0', '-tr', 'p:b')).toEqual({ status: 0, stdout, stderr: '' });
    expect((await moped(twoRules, '-r', 'p:b')).stdout).toBe('YES.\n');
  });

  test('shows values, and sets the loop apart', async () => {
    const model = write(
      'lasso.pds',
      `global int x(3); bool b; local (t) bool a[2];
(q (x = 5 & !b) <s>)
q <s> --> q <t> (x' = x & b' & a'[0] & !a'[1])
q <t> --> q <t> "again" (x' = x & b' & a'[0] & !a'[1])`,
    );
    const looping = 'q (x=5 & b) <t (a[0] & !a[1])>';
    const { stdout } = await moped(model, '[]s', '--shortest');
    expect(stdout).toContain(`NO.\n\n--- START ---\nq (x=5 & !b) <s>\n${looping}\n`);
    expect(stdout).toContain(`${looping}\n\n--- LOOP ---\n  [ again ]\n${looping}\n`);
    expect((await moped(model, '[]s', '-s0')).stdout).toBe('NO.\n');
  });

  test("names a program's procedures, lines and labels", async () => {
    const { stdout } = await moped('-rtP', program, 'L');
    expect(stdout).toMatch(/<flip:3 \(x\) main:6>\nq \(!g\) <main:7:L:M>\n {2}\[ target reached \]\n$/);
  });

  test('reports the least weight', async () => {
    const model = write(
      'w.pds',
      '(q <a>)\nq <a> --> q <c> weight 9\nq <a> --> q <b> weight 3\nq <b> --> q <c> weight 4',
    );
    const { stdout } = await moped('-r', '--shortest', model, 'q:c');
    expect(stdout).toContain('q <a>\nq <b>\nq <c>\n  [ target reached ]\n\nTotal weight: 7\n');
  });

  test('folds an exponentially long trace, says so, and brackets only rules', async () => {
    const { stdout, stderr } = await moped('-s0', '-rt', write('long.pds', doublingCalls(80)), 'q:done');
    expect(stderr).toMatch(/^warning: .* folded/);
    expect(stdout).toContain('steps, folded');
    expect(stdout.match(/\[.*\]/g)).toEqual(['[ go ]', '[ target reached ]']);
  });

  test('abridges very deep stacks, unless all is asked for', async () => {
    const rules = Array.from({ length: 1005 }, (_, n) => `q <f${n}> --> q <f${n + 1} r>\n`);
    const args = ['-rt', write('deep.pds', `(q <f0>)\n${rules.join('')}`), 'q:f1005'];
    expect((await moped(...args)).stdout).toContain(`q <f1005${' r'.repeat(9)} ... 996 more>\n`);
    expect((await moped(...args, '--max-steps', 'all')).stdout).toContain(`q <f1005${' r'.repeat(1005)}>\n`);
  });
});

describe('the source form', () => {
  test('shows each statement at its depth, with what it changes', async () => {
    const { stdout } = await moped('-rt', program, 'L');
    const lines = stdout
      .replaceAll(program, 'p.bp')
      .replace(/^ {5,}/m, '')
      .replace(/ {5,}/g, ' | ')
      .split('\n');
    expect(lines.slice(3)).toEqual([
      'initially | g = T',
      'p.bp:6  main> assume(g);',
      'p.bp:6  main> g := flip(T); | x = T',
      'p.bp:3    flip> return !x; | g = F',
      'p.bp:7  main> L: M: skip;',
      '  [ target reached ]',
      '',
    ]);
  });

  test('puts the statements of the loop after the marker', async () => {
    const model = write('loop.bp', 'void main() begin\nskip;\nE: goto E;\nend');
    const [stem, loop] = (await moped(model, 'false', '--shortest')).stdout.split('--- LOOP ---');
    expect(stem).toContain('skip;');
    expect(loop.trim()).toBe(`${model}:3  main> E: goto E;`);
  });

  test('has colour only on a terminal without NO_COLOR', async () => {
    const hasColour = async (host) => (await mopedOn(host, '-rt', program, 'L')).stdout.includes('\x1b[');
    expect(await hasColour({ terminal: true })).toBe(true);
    expect(await hasColour({ terminal: true, env: { NO_COLOR: '1' } })).toBe(false);
    expect(await hasColour({ terminal: false })).toBe(false);
  });
});

test("Newton's path is the one that Moped 1.0.15 writes", async () => {
  const model = write(
    'c2bp.out.bp',
    `decl g, {a<b}, {z};
void f({p}) begin
  c2bp_b_70: {p} := F;
  c2bp_i_70_1: {z} := T;
end
void main() begin
  decl x, {y}, {w};
  g, {a<b}, {z}, x, {y}, {w} := F, F, F, F, F, F;
  c2bp_b_1: {a<b} := T;
  c2bp_i_1_0: {y} := T;
  c2bp_i_1_1: f(T);
  c2bp_b_2: skip;
  SLIC_ERROR: assume(F);
  NEVER: skip;
end`,
  );
  expect((await moped('-brtN', model, 'NEVER')).stdout).toBe('NO; Label NEVER unreachable.\n');
  expect(() => read('c2bp.out.p')).toThrow('ENOENT');
  expect((await moped('-brtN', model)).stdout).toBe('YES; Label SLIC_ERROR reachable.\n');
  const path = ['2', '{z}=0 {a<b}=1 {p}=0 ;', '70', '{z}=0 {a<b}=1 {w}=0 {y}=1 ;', '{z}=0 {a<b}=1 {w}=0 {y}=0 ;', '1'];
  expect(read('c2bp.out.p')).toBe(`${path.join('\n')}\n`);
});

test('-r1 prints the automaton after the verdict', async () => {
  expect((await moped('-r1', twoRules, 'p:b')).stdout).toMatch(
    /^YES\.\n\n--- START FA ---\nq -\[a\]-> .*--- END FA ---\n$/s,
  );
});

test('an error shows its line, with tabs widened and control characters defused', async () => {
  const model = write('e.bp', 'decl locked;\nvoid main() begin\n\tif (lokced) then skip; fi // \x1b[2J\nend');
  const { status, stdout, stderr } = await moped('-r', model);
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toBe(`error: unknown variable 'lokced'
 --> ${model}:3:6
  |
3 |     if (lokced) then skip; fi // \ufffd[2J
  |         ^^^^^^ did you mean 'locked'?
`);
});

test('caveats and statistics go to standard error, by verbosity', async () => {
  const at = (level) => moped(level, program, 'false');
  expect(await at('-s0')).toEqual({ status: 0, stdout: 'YES.\n', stderr: '' });
  expect(await at('-s1')).toEqual({ status: 0, stdout: 'YES.\n', stderr: expect.stringMatching(/^caveat: /) });
  expect((await at('-s2')).stderr).toMatch(/^peak BDD nodes +\d+$/m);
});

test('--expect sets the exit code', async () => {
  expect(await moped('-r', twoRules, 'p:b', '--expect', 'yes')).toMatchObject({ status: 0, stdout: 'YES.\n' });
  expect(await moped('-r', twoRules, 'p:b', '--expect', 'NO')).toMatchObject({ status: 1, stdout: 'YES.\n' });
});

test('moped ltl prints automata that -f reads, and sample words', async () => {
  for (const format of ['hoa', 'never']) {
    const claim = write(format, (await moped('ltl', '!<>main1', '--format', format)).stdout);
    expect((await moped('-s0', '-f', inRepository('examples/plot.pds'), claim)).stdout).toBe('NO.\n');
  }
  expect((await moped('ltl', '[]a', '--satisfiable')).stdout).toMatch(/^YES\.\n.*--- LOOP ---\n\{a\}\n$/s);
  expect((await moped('ltl', '[]<>a', '--equivalent', '!<>[]!a')).stdout).toBe('YES.\n');
  const differing = await moped('ltl', 'a U b', '--equivalent', 'a W b', '--expect', 'yes');
  expect(differing).toMatchObject({ status: 1, stdout: expect.stringContaining('Only the second') });
});

test('--set prints members and an automaton', async () => {
  const { stdout } = await moped('--set', 'reachable', twoRules);
  const [members, automaton] = stdout.split('\n\n');
  expect(members.split('\n').sort()).toEqual(['Shortest members:', 'p <a>', 'p <b a>', 'q <a>']);
  expect(automaton).toContain('p -[b]-> ');
  expect((await moped('--set', 'violating', twoRules, 'false')).stdout).toBe('The set is empty.\n');
});

test('--redundant-checks lists the conditions that cannot vary', async () => {
  const model = write('checks.pds', '(q <a>)\nq <a> --> q <b a> (stack(a))\nq <b> --> q <> (stack(. b))');
  const { stdout } = await moped('--redundant-checks', model);
  expect(stdout).toBe(`${model}:2:20: always true: stack(a)\n${model}:3:17: never true: stack(. b)\n`);
});
