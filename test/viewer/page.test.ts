import { describe, expect, test } from 'vitest';
import { renderTraceHtml } from '../../packages/report/src/html/index.js';
import { lockRun, Recorder } from './synthetic.js';

const render = (result, options = {}) => [...renderTraceHtml(result, options)].join('');

describe('the page as text', () => {
  test.each([
    [{ kind: 'reach', target: 'f:E' }, 'YES', 'bad', '<code>f:E</code> is reachable'],
    [{ kind: 'reach' }, 'NO', 'good', 'The target is unreachable'],
    [{ kind: 'assertions' }, 'YES', 'bad', 'An assertion can fail'],
    [{ kind: 'assertions' }, 'NO', 'good', 'No assertion can fail'],
    [{ kind: 'ltl', formula: 'G p' }, 'YES', 'good', 'Every run satisfies <code>G p</code>'],
    [{ kind: 'ltl', formula: 'G p' }, 'NO', 'bad', 'A run violates <code>G p</code>'],
    [{ kind: 'automaton', text: '' }, 'YES', 'good', 'No run is accepted by the automaton'],
    [{ kind: 'automaton', text: '', name: 'n' }, 'NO', 'bad', 'A run is accepted by <code>n</code>'],
    [{ kind: 'ctl', formula: 'EF p' }, 'NO', 'bad', '<code>EF p</code> does not hold'],
  ])('words the verdict on %j, %s', (query, verdict, colour, words) => {
    const html = render(lockRun().result({ query, verdict, trace: undefined }));
    expect(html).toContain(`<span class="badge ${colour}">${verdict}</span>\n<h1>${words}</h1>`);
  });

  test('without a trace it has the reason, the notes and the statistics, and no script', () => {
    const notes = [{ severity: 'warning', message: 'odd', hint: 'even', location: { file: 'a.bp', line: 3 } }];
    const html = render(lockRun().result({ verdict: 'NO', trace: undefined, notes }));
    expect(html).toContain('There is no trace');
    expect(html).toContain('a.bp:3: odd (even)');
    expect(html).toContain('<dd>12,345</dd>');
    expect(html).not.toContain('<script');
    expect(render(lockRun().result({ trace: undefined }))).toContain('came without a trace');
  });

  test('asks the trace to fold past maxSteps, and past what a page holds', () => {
    const result = lockRun().result();
    const asked = [];
    const steps = ({ maxSteps }) => asked.push(maxSteps) && result.trace.steps();
    for (const maxSteps of [7, undefined, Infinity])
      render({ ...result, trace: { ...result.trace, steps } }, { maxSteps });
    expect(asked).toEqual([7, 500_000, 500_000]);
  });

  test('cuts a trace that folding leaves too long, and says so', () => {
    const result = lockRun().result();
    const [first] = result.trace.steps();
    function* steps() {
      for (;;) yield first;
    }
    const html = render({ ...result, trace: { kind: 'path', length: 2n ** 1000n, steps } });
    expect(html).toContain('path of about 1.0e301 steps');
    expect(html).toContain('only the first 500,000 steps');
    expect(html).not.toContain('target reached');
  });

  test('a step costs what it changes, however many variables and frames there are', () => {
    const globals = Object.fromEntries(Array.from({ length: 200 }, (_, index) => [`g${index}`, 0n]));
    const run = new Recorder('skip;', globals);
    for (let depth = 0; depth < 500; depth++) run.call('f', 1, { x: true });
    const before = render(run.result()).length;
    for (let step = 0; step < 2000; step++) run.next(1, { [`g${step % 200}`]: BigInt(step % 7) });
    expect((render(run.result()).length - before) / 2000).toBeLessThan(32);
  });
});
