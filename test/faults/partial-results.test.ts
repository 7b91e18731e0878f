import { readFileSync } from 'node:fs';
import { check } from '@moped/checker';
import Ajv from 'ajv';
import { describe, expect, test } from 'vitest';
import { ENDLESS, inRepository, moped, scratchFolder } from '../cli/harness.js';

const { path, read, write } = scratchFolder();
const EACH = ['--assertions', '--each', inRepository('test/faults/inputs/each-loses.bp'), '--timeout', '2'];
/** Predicates settle the slow assertion, and diagrams do not. */
const EACH_BY_DIAGRAMS = [...EACH, '--attempts', 'forwards'];

/** Stops the run by the size of its tables, which does not depend on the machine. */
function partialOf(model, query, options) {
  try {
    check(model, query, { memoryMegabytes: 8, ...options });
  } catch (error) {
    return error.partial;
  }
  return undefined;
}

describe('--each at a limit keeps what it had decided', () => {
  test('as text, with statistics, and in SARIF', async () => {
    const { status, stdout, stderr } = await moped(...EACH_BY_DIAGRAMS, '-s2', '--sarif', path('each.sarif'));
    expect(status).toBe(3);
    expect(stdout).toMatch(/^.*:7:3: assert x != 7; {2}can fail\n.*:12:5: assert .* {2}undecided\n$/);
    expect(stderr).toMatch(
      /^attempt: forwards .* stopped$.*^error: time limit.*^note: most of the work.*^note: things to try/ms,
    );
    expect(JSON.parse(read('each.sarif')).runs[0]).toMatchObject({
      invocations: [{ executionSuccessful: false }],
      results: [
        { level: 'error', locations: [{ physicalLocation: { region: { startLine: 7 } } }] },
        { kind: 'open', level: 'none', locations: [{ physicalLocation: { region: { startLine: 12 } } }] },
      ],
      properties: { established: { verdict: 'YES' }, statistics: { globalBits: 96 } },
    });
  });

  test('as JSON that fits the schema', async () => {
    const printed = JSON.parse((await moped(...EACH_BY_DIAGRAMS, '--json')).stdout);
    expect(printed).toMatchObject({
      failure: 'limit',
      assertions: [{ status: 'can fail' }, { status: 'undecided' }],
      advice: [expect.stringContaining('leave out --each'), expect.stringContaining('leave out --attempts')],
    });
    const ajv = new Ajv();
    expect(
      ajv.validate(JSON.parse(readFileSync(inRepository('docs/result.schema.json'), 'utf8')), printed),
      ajv.errorsText(),
    ).toBe(true);
  });
});

test('the procedure and the variables that cost most are named', () => {
  const text = `decl flag; decl int x(24), y(24), z(48), small(2);
    void cheap() begin flag := !flag; small := 1; end
    void costly() begin z := x * y; end
    void main() begin cheap(); costly(); cheap(); assert z != 140737488355213 | x < 2 | y < 2; end`;
  const { costliest, advice, statistics } = partialOf(text, { kind: 'assertions' }, { method: 'post' });
  expect(costliest.procedure).toBe('costly');
  expect(costliest.variables).toEqual(expect.arrayContaining(['x', 'y']));
  expect(costliest.variables).not.toContain('small');
  expect(advice.at(-1)).toMatch(/^give .*'x'.* fewer bits$/);
  expect(statistics.peakBddNodes).toBeGreaterThan(10_000);
  expect(partialOf(ENDLESS, { kind: 'reach', target: 'q:done' }, { method: 'post' }).costliest.symbol).toBe('s');
});

test('with threads, the bounds that were searched are kept', () => {
  const text = `decl int n(20) := 0;
    void w() begin atomic_begin; n := n + 1; atomic_end; assume F; end
    void main() begin while T do start_thread w(); od end`;
  const { established, advice } = partialOf(
    text,
    { kind: 'assertions' },
    { attempts: ['counting'], memoryMegabytes: 2 },
  );
  expect(established).toEqual({ threads: expect.any(Number) });
  expect(established.threads).toBeGreaterThan(5);
  expect(advice).toContain('ask a bounded question, with --threads N or --contexts K');
});

test('a set that is too long to print still has its statistics', async () => {
  const model =
    'decl seen[200] := F; decl int k(8) := 0; void main() begin while k < 200 do seen[k], k := T, k + 1; od end';
  const { status, stderr } = await moped('--set', 'reachable', write('set.bp', model), '--timeout', '2', '-s2');
  expect(status).toBe(3);
  expect(stderr).toMatch(/^global bits +208$.*^error: time limit.*^note: /ms);
});

test('a limit on size gives no advice on top of its own', async () => {
  const { stdout } = await moped('--assertions', '--json', write('wide.bp', 'decl int x(300); void main() begin end'));
  expect(JSON.parse(stdout)).toMatchObject({ failure: 'limit', advice: [], notes: [] });
});
