import { spawnSync } from 'node:child_process';
import { check, InputError, LimitError } from '@moped/checker';
import { buildSync } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { inRepository, scratchFolder } from '../cli/harness.js';
import { NESTED } from './nested.js';

const scratch = scratchFolder();
const ASSERTIONS = { kind: 'assertions' } as const;

test('threads share an array of 8,000 bits', () => {
  const text = `decl int a[2000](4) := 0; decl int i(11) := 0;
void main() begin
  start_thread a[i] := 1;
  assert a[1] = 0;
end`;
  expect(check(text, ASSERTIONS).verdict).toBe('NO');
});

describe('nesting', () => {
  /** About what Chromium gives to a worker, and half of what Node has. */
  const STACK_KILOBYTES = 480;

  test('of every kind gets a verdict just below the limit, with a small call stack', () => {
    const contents = `import { check } from '../../packages/checker/src/index.js';
import { NESTED } from './nested.js';
for (const [name, nested] of Object.entries(NESTED)) {
  try {
    const { trace, certificate = [] } = check(...nested(496));
    Array.from(trace?.steps() ?? certificate);
  } catch (error) {
    console.log(name, error.message);
  }
}`;
    const outfile = scratch.path('nested.cjs');
    buildSync({ stdin: { contents, resolveDir: inRepository('test/limits') }, bundle: true, outfile });
    const run = spawnSync(process.execPath, [`--stack-size=${STACK_KILOBYTES}`, outfile], { encoding: 'utf8' });
    expect(run).toMatchObject({ status: 0, stdout: '' });
  });

  test.each(Object.keys(NESTED))('%s is refused beyond the limit', (name) => {
    expect(() => check(...NESTED[name](1100))).toThrow(LimitError);
    expect(() => check(...NESTED[name](1100))).toThrow('more than 500 levels');
  });

  const deeply = (core: string, levels = 100) => `${'(x & '.repeat(levels)}${core}${')'.repeat(levels)}`;
  const program = (body: string) => `decl x := T;\nvoid main() begin\n${body}\nend`;

  test('keeps its meaning, with deep parts side by side and a long row at each depth', () => {
    for (let levels = 1; levels < 70; levels++) {
      const row = (last: string) => deeply(`${'(x) & '.repeat(50)}${deeply('x')} & ${deeply(last)}`, levels);
      const verdicts = ['x', '!x'].map((last) => check(program(`assert ${row(last)};`), ASSERTIONS).verdict);
      expect(verdicts).toEqual(['NO', 'YES']);
    }
  });

  test('has each mistake in it reported once, and reading goes on after it', () => {
    const text = program(`assume ${deeply(`stack(,) & ${deeply('x')}`, 20)};\nassume ${deeply('x x')};\nassume (;`);
    let lines: unknown[] = [];
    try {
      check(text, ASSERTIONS);
    } catch (error) {
      if (error instanceof InputError) lines = error.diagnostics.map(({ location }) => location?.line);
    }
    expect(lines).toEqual([3, 4, 5]);
  });
});
