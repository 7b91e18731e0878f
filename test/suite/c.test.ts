import { expect, test } from 'vitest';
import { listIn, statuses, task, workspaces } from './harness.js';

const workspace = workspaces();

test("a task's data model, entry function and language become arguments", async () => {
  const space = workspace({
    'a.yml': task('a.c', ['no-overflow true', 'start false'], 'language: C, data_model: ILP32'),
    'b.yml': task('b.cil', ['unreach-call true'], 'language: C'),
    'start.prp': 'CHECK( init(start()), LTL(G ! call(fail())) )',
  });
  expect((await listIn(space)).cases).toEqual([
    'a.c --assertions --checks overflow --data-model ILP32 => NO',
    'a.c -r call(fail) --allow-absent-atoms --entry start --data-model ILP32 => YES',
    'b.cil -r call(reach_error) --allow-absent-atoms --language c => NO',
  ]);
  expect((await listIn(space, '--query', '-r E')).cases[0]).toBe('a.c --data-model ILP32 -r E');
});

test('tasks get the verdicts that they expect', async () => {
  const { suite } = workspace({
    'long.c': 'void reach_error(void) {}\nint main(void) { if (sizeof(long) == 4) reach_error(); return 0; }',
    'narrow.yml': task('long.c', ['unreach-call false', 'no-overflow true'], 'data_model: ILP32'),
    'wide.yml': task('long.c', ['unreach-call true', 'valid-memsafety true'], 'data_model: LP64'),
    'sum.c': 'int __VERIFIER_nondet_int(void);\nint main(void) { return __VERIFIER_nondet_int() + 1; }',
    'sum.yml': task('sum.c', ['unreach-call true', 'no-overflow false']),
  });
  const { status, stdout } = await suite('.');
  expect(stdout).toMatch(/\n5 cases: 5 passed.*; 1 property skipped\n$/);
  expect(status).toBe(0);
});

test('-I is relative to the file that states the case', async () => {
  const { suite, json } = workspace({
    'include/limit.h': '#define LIMIT 3\n',
    'src/a.c': `// moped: --assertions -I ../include => NO
      #include <assert.h>
      #include <limit.h>
      int main(void) { assert(LIMIT == 3); return 0; }`,
    'moped-suite.tsv': 'src/a.c\t--assertions -I include\tNO',
  });
  await suite('.', '--json', 'r.json');
  expect(statuses(json('r.json'))).toEqual([
    'src/a.c --assertions -I ../include: pass',
    'src/a.c --assertions -I include: pass',
  ]);
});

test('a case may not write a harness', async () => {
  const { status, stderr } = await listIn(workspace({ 'a.c': '// moped: --assertions --harness h.c => YES' }));
  expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringContaining('--harness writes a file') });
});
