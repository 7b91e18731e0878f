import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync } from 'node:fs';
import Ajv from 'ajv';
import { describe, expect, test } from 'vitest';
import { inRepository, moped, scratchFolder } from '../cli/harness.js';

const { path, read, write } = scratchFolder();
const fitsSchema = new Ajv().compile(JSON.parse(readFileSync(inRepository('docs/result.schema.json'), 'utf8')));

mkdirSync(path('inc'));
write('inc/put.h', 'static void put(char *to, int at) {\n  to[at] = 1; // </script>\n}\n');
const MAIN = write('main.c', '#include <put.h>\nchar buffer[SIZE];\nint main(void) {\n  put(buffer + 1, AT);\n}\n');
const FLAGS = ['-I', path('inc'), '-DSIZE=(1+1)', '-DAT'];

describe('a program of several files', () => {
  test('has a trace through them', async () => {
    const { stdout } = await moped('--assertions', '-t', MAIN, ...FLAGS);
    expect(stdout).toMatch(
      /main\.c:4 +main> put\(buffer \+ 1, AT\); +to = &buffer\[1\], at = 1\n.*put\.h:2 +put> to\[at\] = 1;/,
    );
  });

  test('is saved with its settings, and replayed', async () => {
    const { stdout } = await moped('--assertions', '--json', MAIN, ...FLAGS);
    expect(fitsSchema(JSON.parse(stdout))).toBe(true);
    expect(JSON.parse(stdout).trace.steps[1].push[0]).toMatchObject({
      file: path('inc/put.h'),
      shown: { to: '&buffer[1]' },
    });
    const saved = write('trace.json', stdout);
    expect((await moped('replay', MAIN, saved)).stdout).toContain('VALID.');
    expect((await moped('replay', MAIN, saved, '-DAT=0')).stdout).toContain('REJECTED.');
  });

  test('has its included files in the page and in SARIF', async () => {
    await moped('--assertions', MAIN, ...FLAGS, '--html', path('t.html'), '--sarif', path('t.sarif'));
    expect(read('t.html')).toContain('static void put(char *to, int at)');
    expect(read('t.html')).not.toContain('// </script>');
    expect(JSON.parse(read('t.sarif')).runs[0].results[0].locations[0].physicalLocation.artifactLocation.uri).toMatch(
      /inc\/put\.h$/,
    );
  });

  test('is not overwritten by an output', async () => {
    const { status, stderr } = await moped('--assertions', MAIN, ...FLAGS, '--harness', path('inc/put.h'));
    expect([status, read('inc/put.h').startsWith('static')], stderr).toEqual([2, true]);
  });
});

test('only a regular file is included', async () => {
  const { status, stderr } = await moped('--assertions', write('zero.c', '#include "/dev/zero"\n'));
  expect([status, stderr]).toEqual([2, expect.stringContaining('not a regular file')]);
});

test('a run that leaves the fragment gives 3, the place and a trace', async () => {
  const file = write('float.c', 'int main(void) {\n  int n = 1;\n  return n * 0.5;\n}\n');
  const text = await moped('--assertions', file);
  expect(text).toMatchObject({ status: 3, stderr: expect.stringMatching(/floating point\n.*float\.c:3:/) });
  expect(text.stdout).toMatch(/int n = 1; +n = 1\n.*return n \* 0\.5;/);
  const json = JSON.parse((await moped('--assertions', '--json', file)).stdout);
  expect(fitsSchema(json)).toBe(true);
  expect(json).toMatchObject({ failure: 'limit', outside: { construct: 'floating point' }, trace: { length: '1' } });
});

test.skipIf(spawnSync('z3', ['-version']).status !== 0)('Z3 confirms a certificate', async () => {
  await moped('--assertions', inRepository('examples/serial-driver.c'), '--certificate', path('proof.smt2'));
  const answers = spawnSync('z3', [path('proof.smt2')], { encoding: 'utf8' }).stdout.match(
    /^(un)?sat$|^unknown$|error/gm,
  );
  expect(new Set(answers)).toEqual(new Set(['unsat']));
});

describe('a harness', () => {
  const harnessFor = async (text, ...flags) => {
    const file = write('p.c', `#include <assert.h>\n${text}\n`);
    return { file, ...(await moped('--assertions', file, '--harness', path('h.c'), ...flags)) };
  };

  test.skipIf(spawnSync('gcc', ['--version']).status !== 0).each([
    [
      'int a(void); long b(void); int main(void) { int x = a(); if (x == -5 && a() == 7) assert(b() != -9223372036854775807L - 1); }',
      [],
      'Assertion',
    ],
    [
      'void reach_error(void); void __VERIFIER_assume(int); extern short e[2]; int main(void) { __VERIFIER_assume(e[1] < -3); reach_error(); }',
      [],
      'reach_error',
    ],
    [
      'struct m { char k; int v[2]; unsigned f : 3; } get(void); int main(void) { struct m m = get(); assert(m.v[1] != 9 || m.f != 5); }',
      [],
      'Assertion',
    ],
    ['char in(void); char a[2]; int n; int main(void) { for (;;) a[n++] = in(); }', [], 'out of bounds'],
    ['void *open(int); void log_it(int); int main(void) { log_it(1); assert(!open(1)); }', [], 'Assertion'],
    ['int f(int n, unsigned char c) { return c == 200 ? n + 1 : 0; }', ['--entry', 'f'], 'signed integer overflow'],
  ])('leads the compiled program to its fault: %s', async (text, flags, fault) => {
    const { file, stderr } = await harnessFor(text, ...flags);
    expect(stderr).not.toContain('may not be enough');
    const compiled = spawnSync('gcc', ['-fsanitize=undefined', '-o', path('p'), file, path('h.c')], {
      encoding: 'utf8',
    });
    expect(compiled.status, compiled.stderr).toBe(0);
    expect(spawnSync(path('p'), { encoding: 'utf8' }).stderr).toContain(fault);
  });

  test.each([
    ['int main(void) { int x, y = x; assert(y != 3); }', "a certain value of 'x'"],
    [
      'int in(void); int main(void) { int x, a[2] = {0}; a[in() & 1] = x; assert(a[1] != 3); }',
      "a certain value of 'x'",
    ],
    ['int f(void) {} int main(void) { assert(f() != 3); }', 'a function that returns none'],
    ['char in(void); int main(void) { assert(in() - in() != 1); }', 'from left to right'],
    ['int g; int set(void) { return g = 1; } int main(void) { assert(g + set() != 1); }', 'from left to right'],
    [
      '#include <pthread.h>\nvoid *f(void *a) { assert(0); } int main(void) { pthread_t t; pthread_create(&t, 0, f, 0); }',
      'its schedule',
    ],
  ])('says what else the trace needs: %s', async (text, need) => {
    expect((await harnessFor(text)).stderr).toContain(need);
    expect(read('h.c')).toContain(need);
  });

  test('does not mind a value that is unset but only copied, or calls whose order makes no difference', async () => {
    const text =
      'int id(int n) { return n; } int main(void) { struct { int a, b; } s, t; s.a = 1; t = s; assert(id(t.a) + id(1) != 2); }';
    expect(await harnessFor(text)).toMatchObject({ stdout: 'YES.\n', stderr: '' });
  });
});
