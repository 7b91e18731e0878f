import { readFileSync } from 'node:fs';
import { parseRequest } from '@moped/cli';
import { describe, expect, test } from 'vitest';
import { inRepository, moped } from './harness.js';

const parse = (line) => parseRequest(line.split(' '));

describe('short options', () => {
  test.each([
    ['-pB', { method: 'pre' }],
    ['-pBE', { method: 'pre', exhaustive: true }],
    ['-pE -pFD', { method: 'post', exhaustive: false }],
    ['-p0', { method: 'pre' }],
    ['-p1', { method: 'post', exhaustive: true }],
    ['-p2', { method: 'post', exhaustive: false }],
    ['-cEN', { cycles: 'emerson-lei', pruneIrreversible: false }],
    ['-c0T', { cycles: 'owcty', pruneIrreversible: true }],
    ['-cX -cO', { cycles: 'owcty' }],
    ['-cX', { cycles: 'xie-beerel' }],
    ['-cC', { cycles: 'closure' }],
    ['-a', { reorder: 'always' }],
    ['-aa', { reorder: 'initially' }],
    ['-m0v0', { order: 'interleaved', mapping: 'avaricious' }],
    ['-m1v1e1', { order: 'blockwise', mapping: 'generous' }],
    ['-m2v2e0', { order: 'dependency', mapping: 'by-name' }],
    ['-o0', { modRef: false, liveRanges: false }],
    ['-o1', { modRef: true, liveRanges: false }],
    ['-o2', { modRef: false, liveRanges: true }],
    ['-o0 -bro', { modRef: true, liveRanges: true }],
    ['-q0', { worklist: 'stack' }],
    ['-rq1', { worklist: 'queue', trace: false, shortest: false }],
    ['-q1', { trace: true, shortest: false }],
    ['-q1 -tr', { trace: true, shortest: true }],
    ['-r2', { graph: 'automaton' }],
    ['-DN=3 -rDM=-4 -D K=5 --define N=6', { defines: { N: 6n, M: -4n, K: 5n } }],
    ['-s0', { noteFiniteRuns: false, trace: false }],
    ['-s0t', { trace: true }],
    ['--timeout 2m --memory 1.5G', { timeoutSeconds: 120, memoryMegabytes: 1536 }],
    [
      '--no-abstraction --inlining --finite-runs stutter',
      { abstraction: false, inlining: true, finiteRuns: 'stutter' },
    ],
  ])('%s', (flags, options) => expect(parse(`${flags} m x`).options).toMatchObject(options));

  test('leave to the library what is not said', () => {
    const { modRef, abstraction, exhaustive, pruneIrreversible } = parse('m x').options;
    expect([modRef, abstraction, exhaustive, pruneIrreversible]).toEqual([undefined, undefined, undefined, undefined]);
  });

  test('stand anywhere and in any order', () => {
    const spelt = parse('--language bp --reach --trace m x');
    for (const line of ['-brt m x', 'm -tr x -b', 'm x -rbt']) expect(parse(line)).toEqual(spelt);
  });

  test('are not looked for in a value or after --', () => {
    expect(parse('--html -brt -r -- -m -x')).toMatchObject({
      model: { path: '-m' },
      query: { kind: 'reach', target: '-x' },
      output: { html: '-brt' },
    });
  });
});

test.each([
  ['m x', { kind: 'ltl', formula: 'x' }],
  ['-r m', { kind: 'reach' }],
  ['--assertions m', { kind: 'assertions' }],
  ['-f m c', { kind: 'claim', path: 'c' }],
  ['-tF m c', { kind: 'claim', path: 'c' }],
  ['--ctl m x', { kind: 'ctl', formula: 'x' }],
  ['--set violating m x', { set: 'violating', formula: 'x' }],
])('the query of %s', (line, query) => expect(parse(line).query).toEqual(query));

test.each([
  ['-r', 'no model'],
  ['m', 'no query'],
  ['m a b', "unexpected argument 'b'"],
  ['-f m', "automaton's file is missing"],
  ['-rz m', "unknown option 'z' in '-rz'"],
  ['-m3 m x', '-m0, -m1, -m2'],
  ['-o4 m x', '-o, -o0, -o1, -o2, -o3'],
  ['-D=3 m x', '-DN=3'],
  ['--shortes m x', 'did you mean --shortest?'],
  ['--timeout 0 m x', 'positive time'],
  ['--memory 4Q m x', 'positive size'],
  ['--max-steps -1 m x', 'whole number'],
  ['--expect maybe m x', 'yes or no'],
  ['-r --ctl m x', 'cannot be used with'],
  ['--json --dot flow m', 'cannot be used with'],
  ['--assertions m x', 'takes no query'],
  ['--set reachable m x', 'takes no query'],
  ['--set violating m', 'needs an LTL formula'],
  ['--certificate c m x', 'needs -r'],
  ['ltl', 'formula'],
  ['ltl a --expect yes', 'needs --satisfiable'],
])('%s is refused', async (line, reason) => {
  const { status, stderr } = await moped(...line.split(' '));
  expect(stderr).toMatch(/^error: /);
  expect(stderr).toContain(reason);
  expect(status).toBe(2);
});

test("the version is the package's", async () => {
  const { version } = JSON.parse(readFileSync(inRepository('package.json'), 'utf8'));
  expect(await moped('--version')).toEqual({ status: 0, stdout: `${version}\n`, stderr: '' });
});
